#include "diagram/hs-scene-output.h"
#include "diagram/hs-treemap.h"
#include "hs-diagram-tests.h"
#include "support/hs-test-heap.h"

#define MAX_WEIGHTS 60

static void
test_rectangles_tile_the_area (void)
{
  for (int round = 0; round < 200; round++)
    {
      const HsRect area = { 3, 5, g_test_rand_double_range (30, 900),
                            g_test_rand_double_range (30, 900) };
      const size_t count = (size_t) g_test_rand_int_range (1, MAX_WEIGHTS);
      double weights[MAX_WEIGHTS];
      HsRect rects[MAX_WEIGHTS];
      double sum = 0;

      for (size_t i = 0; i < count; i++)
        sum += weights[i] = (double) (1 << g_test_rand_int_range (0, 24));
      hs_squarify (area, weights, count, rects);
      for (size_t i = 0; i < count; i++)
        {
          g_assert_true (hs_rect_holds (area, rects[i]));
          g_assert_cmpfloat_with_epsilon (rects[i].width * rects[i].height,
                                          area.width * area.height * weights[i] / sum, 0.01);
          for (size_t j = 0; j < i; j++)
            g_assert_false (hs_rects_overlap (rects[i], rects[j]));
        }
    }
}

static void
test_equal_weights_become_squares (void)
{
  const double weights[] = { 1, 1, 1, 1, 1, 1 };
  HsRect rects[G_N_ELEMENTS (weights)];

  hs_squarify ((HsRect){ 0, 0, 300, 200 }, weights, G_N_ELEMENTS (weights), rects);
  for (size_t i = 0; i < G_N_ELEMENTS (weights); i++)
    g_assert_cmpfloat_with_epsilon (rects[i].width, 100, 0.01);
}

static HsObject
add_held (HsHeap *heap, HsObject holder, const char *field, HsTypeId type, uint64_t size)
{
  const HsObject object = hs_test_heap_add_object (heap, type, size);

  hs_test_heap_add_reference (heap, holder, object, HS_STRENGTH_STRONG, field);
  return object;
}

/* A shop of 16 bytes holds a cache of 50,000 and a chain of 1,000 nodes of 24, each with an item of
 * 40. Two small objects of other classes hang from it too, and 3,000 bytes are unreachable. */
static HsOutline *
outline_shop (void)
{
  g_autoptr (HsHeap) heap = hs_test_heap_new ();
  const HsTypeId node_type = hs_heap_add_type (heap, "Node", NULL);
  const HsTypeId item_type = hs_heap_add_type (heap, "Item<&>", NULL);
  const HsTypeId cache_type = hs_heap_add_type (heap, "Cache", NULL);
  const HsObject shop = hs_test_heap_add_object (heap, hs_heap_add_type (heap, "Shop", NULL), 16);
  HsObject link = shop;

  hs_heap_add_root (heap, shop, HS_STRENGTH_STRONG, "root", NULL);
  add_held (heap, shop, "cache", cache_type, 50000);
  add_held (heap, shop, "lock", hs_heap_add_type (heap, "Lock", NULL), 16);
  add_held (heap, shop, "log", hs_heap_add_type (heap, "Log", NULL), 32);
  for (int i = 0; i < 1000; i++)
    {
      link = add_held (heap, link, "next", node_type, 24);
      add_held (heap, link, "item", item_type, 40);
    }
  hs_test_heap_add_object (heap, cache_type, 3000);
  hs_test_heap_finish (heap);

  g_autoptr (HsAnalysis) analysis = hs_analysis_new (heap, HS_INDEX_IGNORE, NULL, NULL);
  return hs_outline_new (analysis, NULL, NULL);
}

static uint32_t
assert_child (const HsOutline *outline, uint32_t parent, uint32_t rank, const char *label,
              uint64_t retained)
{
  const uint32_t index = hs_outline_entry (outline, parent)->first_child + rank;

  g_assert_cmpuint (rank, <, hs_outline_entry (outline, parent)->n_children);
  g_assert_true (g_str_has_prefix (hs_outline_entry (outline, index)->label, label));
  g_assert_cmpuint (hs_outline_entry (outline, index)->retained, ==, retained);
  return index;
}

static void
test_chains_fold_and_small_objects_group (void)
{
  g_autoptr (HsOutline) outline = outline_shop ();
  const uint32_t shop = assert_child (outline, 0, 0, "Shop", 114064);
  const uint32_t chain = assert_child (outline, shop, 0, "next: Node", 64000);
  const uint32_t cache = assert_child (outline, shop, 1, "cache: Cache", 50000);
  const uint32_t rest = assert_child (outline, shop, 2, "2 other objects", 48);

  assert_child (outline, 0, 1, "Unreachable objects", 3000);
  assert_child (outline, chain, 0, "Item<&> × 1,000", 40000);
  g_assert_cmpuint (hs_outline_entry (outline, chain)->n_children, ==, 1);
  g_assert_false (hs_outline_can_open (outline, cache));
  g_assert_true (hs_outline_can_open (outline, rest));

  g_autoptr (HsOutline) inner = hs_outline_new_within (outline, rest, NULL, NULL);
  assert_child (inner, 0, 0, "Log", 32);
  assert_child (inner, 0, 1, "Lock", 16);
}

static HsRect
tile_of (const HsScene *scene, uint32_t entry)
{
  g_assert_cmpuint (g_array_index (scene->cells, HsCell, entry - 1).item, ==, entry);
  return g_array_index (scene->cells, HsCell, entry - 1).rect;
}

static void
test_tiles_nest_at_every_size (void)
{
  g_autoptr (HsOutline) outline = outline_shop ();

  for (int side = 0; side < 900; side += 37)
    {
      g_autoptr (HsScene) scene = hs_treemap_draw (
          outline, &(HsCanvas){ .width = 900 - side, .height = side, .font_family = "sans-serif" });

      g_assert_cmpuint (scene->cells->len, ==, outline->entries->len - 1);
      hs_assert_labels_fit (scene);
      for (uint32_t i = 1; i < outline->entries->len; i++)
        for (uint32_t j = 0; j < hs_outline_entry (outline, i)->n_children; j++)
          {
            const HsRect child = tile_of (scene, hs_outline_entry (outline, i)->first_child + j);

            g_assert_true (child.width == 0 || hs_rect_holds (tile_of (scene, i), child));
          }
    }
}

static void
test_export_names_the_tiles (void)
{
  g_autoptr (HsOutline) outline = outline_shop ();
  g_autoptr (HsScene) scene = hs_scene_for_export (hs_treemap_draw, outline);
  g_autoptr (GBytes) bytes = hs_scene_to_svg (scene);
  g_autofree char *svg = g_strndup (g_bytes_get_data (bytes, NULL), g_bytes_get_size (bytes));

  hs_assert_labels_fit (scene);
  g_assert_nonnull (strstr (svg, ">Whole heap</text>"));
  g_assert_nonnull (strstr (svg, ">Item&lt;&amp;&gt; × 1,000</text>"));
  g_assert_nonnull (strstr (svg, ">40.0 kB</text>"));
}

void
hs_add_treemap_tests (void)
{
  g_test_add_func ("/treemap/rectangles-tile-the-area", test_rectangles_tile_the_area);
  g_test_add_func ("/treemap/equal-weights-become-squares", test_equal_weights_become_squares);
  g_test_add_func ("/treemap/chains-fold-and-small-objects-group",
                   test_chains_fold_and_small_objects_group);
  g_test_add_func ("/treemap/tiles-nest-at-every-size", test_tiles_nest_at_every_size);
  g_test_add_func ("/treemap/export-names-the-tiles", test_export_names_the_tiles);
}
