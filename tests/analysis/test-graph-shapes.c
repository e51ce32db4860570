/* Heaps whose size or shape breaks recursive or quadratic analyses, and whose answers are plain. */

#include "analysis/dominators/hs-chain.h"
#include "analysis/paths/hs-path.h"
#include "support/hs-test-heap.h"

#define NODE_BYTES 24U

static HsHeap *
chain_new (uint32_t length, bool linked_back)
{
  HsHeap *heap = hs_test_heap_new ();
  const HsTypeId node = hs_heap_add_type (heap, "Node", NULL);

  for (HsObject object = 0; object < length; object++)
    {
      hs_test_heap_add_object (heap, node, NODE_BYTES);
      if (object > 0)
        hs_test_heap_add_reference (heap, object - 1, object, HS_STRENGTH_STRONG, "next");
      if (object > 0 && linked_back)
        hs_test_heap_add_reference (heap, object, object / 2, HS_STRENGTH_STRONG, "back");
    }
  hs_heap_add_root (heap, 0, HS_STRENGTH_STRONG, "head", NULL);
  return heap;
}

static HsAnalysis *
finish_and_analyse (HsHeap *heap)
{
  hs_test_heap_finish (heap);
  return hs_analysis_new (heap, HS_INDEX_IGNORE, NULL, NULL);
}

static void
test_chain_of_five_million (void)
{
  const uint32_t length = 5000000;
  g_autoptr (HsHeap) heap = chain_new (length, true);
  g_autoptr (HsAnalysis) analysis = finish_and_analyse (heap);

  for (HsObject object = 1; object < length; object += 997)
    {
      g_assert_cmpuint (hs_analysis_dominator (analysis, object), ==, object - 1);
      g_assert_cmpuint (hs_analysis_retained (analysis, object), ==,
                        (uint64_t) NODE_BYTES * (length - object));
    }
  g_assert_cmpuint (hs_analysis_type_retained (analysis, 0), ==, (uint64_t) NODE_BYTES * length);

  g_autoptr (GArray) path = hs_path_to (analysis, length - 1, HS_PATH_FOLDED, NULL, NULL);
  g_assert_cmpuint (path->len, ==, 2);
  g_assert_cmpuint (g_array_index (path, HsPathStep, 1).n_folded, ==, length - 2);
  g_assert_cmpstr (g_array_index (path, HsPathStep, 1).via, ==, "next");

  g_autoptr (HsObjectList) chain = hs_list_chain (analysis, 0, NULL, NULL);
  g_assert_cmpuint (chain->length, ==, length);
}

static HsObject
add_held (HsHeap *heap, HsObject holder, HsTypeId type, uint64_t size)
{
  const HsObject held = hs_test_heap_add_object (heap, type, size);

  hs_test_heap_add_reference (heap, holder, held, HS_STRENGTH_STRONG, "held");
  return held;
}

/* The heavy link's load outweighs the rest of the chain, and must not lead the walk astray. */
static void
test_links_count_without_the_rest (void)
{
  const uint32_t length = 20;
  const HsObject heavy = 13;
  g_autoptr (HsHeap) heap = chain_new (length, false);
  const HsObject load = add_held (heap, heavy, hs_heap_add_type (heap, "Load", NULL), 5000);
  g_autoptr (HsAnalysis) analysis = finish_and_analyse (heap);
  g_autoptr (HsObjectList) chain = hs_list_chain (analysis, 1, NULL, NULL);
  hs_autobig uint32_t *positions =
      hs_chain_sort (analysis, chain, HS_LARGEST_RETAINED_FIRST, NULL, NULL);

  g_assert_cmpuint (chain->length, ==, length - 1);
  for (uint32_t i = 0; i < chain->length; i++)
    {
      const HsObject link = chain->objects[positions[i]];

      g_assert_cmpuint (link, ==, i == 0 ? heavy : i + (i >= heavy));
      g_assert_cmpuint (hs_chain_link_totals (analysis, chain, positions[i]).retained, ==,
                        NODE_BYTES + (link == heavy ? 5000 : 0));
      g_assert_cmpuint (hs_chain_find_owner (analysis, chain, link), ==, link);
    }
  g_assert_cmpuint (hs_chain_find_owner (analysis, chain, load), ==, heavy);
  g_assert_cmpuint (hs_chain_find_owner (analysis, chain, 0), ==, HS_NO_OBJECT);
}

static uint32_t
count_links (HsHeap *heap)
{
  g_autoptr (HsAnalysis) analysis = finish_and_analyse (heap);
  g_autoptr (HsObjectList) chain = hs_list_chain (analysis, 0, NULL, NULL);

  return chain->length;
}

static void
test_chain_may_repeat_a_pattern (void)
{
  for (uint32_t period = 1; period <= HS_LONGEST_PATTERN + 1; period++)
    {
      g_autoptr (HsHeap) heap = chain_new (1, false);
      const HsTypeId holder = hs_heap_add_type (heap, "Holder", NULL);

      for (HsObject object = 1; object < 10 * period; object++)
        add_held (heap, object - 1, object % period == 0 ? 0 : holder, NODE_BYTES);
      g_assert_cmpuint (count_links (heap), ==, period <= HS_LONGEST_PATTERN ? 9 * period + 1 : 0);
    }
}

static void
test_trees_and_short_lists_are_no_chains (void)
{
  g_autoptr (HsHeap) list = chain_new (7, false);
  g_autoptr (HsHeap) tree = chain_new (1, false);

  for (HsObject object = 1; object < 4095; object++)
    add_held (tree, (object - 1) / 2, 0, NODE_BYTES);
  g_assert_cmpuint (count_links (list), ==, 0);
  g_assert_cmpuint (count_links (tree), ==, 0);
}

/* Plain Semi-NCA would climb the whole list for every item, and never finish this. */
static void
test_list_whose_items_are_shared (void)
{
  const uint32_t length = 500000;
  g_autoptr (HsHeap) heap = chain_new (length, false);
  const HsObject array = hs_test_heap_add_object (heap, 0, NODE_BYTES);

  hs_test_heap_add_reference (heap, 0, array, HS_STRENGTH_STRONG, "index");
  for (HsObject node = 0; node < length; node++)
    {
      const HsObject item = hs_test_heap_add_object (heap, 0, NODE_BYTES);

      hs_test_heap_add_reference (heap, node, item, HS_STRENGTH_STRONG, "item");
      hs_test_heap_add_reference (heap, array, item, HS_STRENGTH_STRONG, NULL);
    }

  g_autoptr (HsAnalysis) analysis = finish_and_analyse (heap);
  for (HsObject item = array + 1; item < heap->n_objects; item++)
    g_assert_cmpuint (hs_analysis_dominator (analysis, item), ==, 0);
  g_assert_cmpuint (hs_analysis_retained (analysis, 1), ==, (uint64_t) NODE_BYTES * (length - 1));
}

static void
assert_last_step (HsHeap *heap, HsObject object, uint32_t n_folded, const char *via)
{
  g_autoptr (HsAnalysis) analysis = finish_and_analyse (heap);
  g_autoptr (GArray) path = hs_path_to (analysis, object, HS_PATH_FOLDED, NULL, NULL);

  g_assert_cmpuint (path->len, ==, 2);
  g_assert_cmpuint (g_array_index (path, HsPathStep, 1).n_folded, ==, n_folded);
  g_assert_cmpstr (g_array_index (path, HsPathStep, 1).via, ==, via);
}

static void
test_folded_chain_shows_its_weak_link (void)
{
  const HsObject last = 9;

  for (HsObject softly_held = 1; softly_held <= last; softly_held++)
    {
      g_autoptr (HsHeap) heap = chain_new (1, false);

      for (HsObject object = 1; object <= last; object++)
        hs_test_heap_add_reference (heap, object - 1, hs_test_heap_add_object (heap, 0, NODE_BYTES),
                                    object == softly_held ? HS_STRENGTH_SOFT : HS_STRENGTH_STRONG,
                                    "next");
      assert_last_step (heap, last, last - 1, "next (soft)");
    }
}

/* Object 0 is a map whose only key is object 2. */
static bool
measure_map (const HsHeap *heap, HsObject object, HsCollection *collection)
{
  collection->kind = HS_COLLECTION_MAP;
  collection->size = 1;
  return true;
}

static void
read_map (const HsHeap *heap, HsObject object, HsEntryFunc func, void *data)
{
  func ((HsValue){ HS_VALUE_OBJECT, .object = 2 }, (HsValue){ .kind = HS_VALUE_NULL }, data);
}

static void
test_folded_map_shows_its_weak_key (void)
{
  static const HsTypeFlags flags[] = { HS_TYPE_COLLECTION, HS_TYPE_COLLECTION_PART, 0 };
  static const HsLibraryOps library = { .collection = measure_map, .entries = read_map };
  g_autoptr (HsHeap) heap = hs_test_heap_new ();

  heap->library = &library;
  for (HsTypeId type = 0; type < G_N_ELEMENTS (flags); type++)
    {
      hs_heap_edit_type (heap, hs_heap_add_type (heap, "Type", NULL))->flags = flags[type];
      hs_test_heap_add_object (heap, type, NODE_BYTES);
    }
  hs_heap_add_root (heap, 0, HS_STRENGTH_STRONG, "map", NULL);
  hs_test_heap_add_reference (heap, 0, 1, HS_STRENGTH_STRONG, "first");
  hs_test_heap_add_reference (heap, 1, 2, HS_STRENGTH_WEAK, "referent");
  assert_last_step (heap, 2, 1, "key (weak)");
}

static void
test_empty_heap (void)
{
  g_autoptr (HsHeap) heap = hs_test_heap_new ();
  g_autoptr (HsAnalysis) analysis = finish_and_analyse (heap);

  g_assert_cmpuint (hs_analysis_retained (analysis, HS_NODE_TOP), ==, 0);
  g_assert_false (hs_analysis_has_children (analysis, HS_NODE_TOP));
}

static void
test_lost_roots_are_assumed (void)
{
  g_autoptr (HsHeap) heap = hs_test_heap_new ();
  const HsTypeId type = hs_heap_add_type (heap, "Shop", NULL);
  const HsObject in_static = hs_test_heap_add_object (heap, type, 100);
  const HsObject class_object = hs_test_heap_add_object (heap, type, 10);
  const HsObject held = hs_test_heap_add_object (heap, type, 1000);
  const HsObject unheld = hs_test_heap_add_object (heap, type, 1);

  hs_heap_edit_type (heap, type)->class_object = class_object;
  hs_test_heap_add_reference (heap, class_object, in_static, HS_STRENGTH_STRONG, "static shop");
  hs_test_heap_add_reference (heap, unheld, held, HS_STRENGTH_STRONG, "held");
  heap->roots_lost = true;

  g_autoptr (HsAnalysis) analysis = finish_and_analyse (heap);
  g_autoptr (GArray) path = hs_path_to (analysis, held, HS_PATH_EVERY_STEP, NULL, NULL);
  g_assert_cmpuint (hs_analysis_retained (analysis, class_object), ==, 110);
  g_assert_cmpuint (hs_analysis_retained (analysis, unheld), ==, 1001);
  g_assert_cmpuint (hs_analysis_strength_total (analysis, HS_STRENGTH_GUESSED).count, ==, 4);
  g_assert_nonnull (strstr (g_array_index (path, HsPathStep, 0).via, "assumed"));
}

static void
test_cancel_stops_the_analysis (void)
{
  g_autoptr (HsHeap) heap = chain_new (1000, false);
  g_autoptr (GCancellable) cancellable = g_cancellable_new ();
  g_autoptr (HsProgress) progress = hs_progress_new (cancellable);
  g_autoptr (GError) error = NULL;

  hs_test_heap_finish (heap);
  g_cancellable_cancel (cancellable);
  g_assert_null (hs_analysis_new (heap, HS_INDEX_IGNORE, progress, &error));
  g_assert_error (error, G_IO_ERROR, G_IO_ERROR_CANCELLED);
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/shapes/chain-of-five-million", test_chain_of_five_million);
  g_test_add_func ("/shapes/links-count-without-the-rest", test_links_count_without_the_rest);
  g_test_add_func ("/shapes/chain-may-repeat-a-pattern", test_chain_may_repeat_a_pattern);
  g_test_add_func ("/shapes/trees-are-no-chains", test_trees_and_short_lists_are_no_chains);
  g_test_add_func ("/shapes/list-whose-items-are-shared", test_list_whose_items_are_shared);
  g_test_add_func ("/shapes/folded-chain-with-weak-link", test_folded_chain_shows_its_weak_link);
  g_test_add_func ("/shapes/folded-map-with-weak-key", test_folded_map_shows_its_weak_key);
  g_test_add_func ("/shapes/empty-heap", test_empty_heap);
  g_test_add_func ("/shapes/lost-roots-are-assumed", test_lost_roots_are_assumed);
  g_test_add_func ("/shapes/cancel-stops-the-analysis", test_cancel_stops_the_analysis);
  return g_test_run ();
}
