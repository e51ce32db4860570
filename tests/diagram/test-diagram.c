#include "diagram/hs-grid.h"
#include "hs-diagram-tests.h"

#include <math.h>

static HsScene *
draw (const HsDiagram *diagram, double width, bool is_export)
{
  return hs_diagram_draw (
      diagram, &(HsCanvas){ .width = width, .font_family = "sans-serif", .is_export = is_export });
}

static HsRect
find_cell (const HsScene *scene, const HsDiagram *diagram, const char *path)
{
  for (guint i = 0; i < scene->cells->len; i++)
    {
      const HsCell *cell = &g_array_index (scene->cells, HsCell, i);

      if (g_str_equal (g_array_index (diagram->drawn, HsPart, cell->item).path, path))
        return cell->rect;
    }
  g_error ("No cell shows %s", path);
}

/* The rows run without a break over the object, pieces cover each of its bytes and no other, and
 * the pieces of a part add up to the part. */
static void
assert_bytes_covered (const HsDiagram *diagram, int64_t start)
{
  g_autoptr (HsGrid) grid = hs_grid_new (diagram->drawn);
  g_autofree uint64_t *drawn = g_new0 (uint64_t, diagram->drawn->len);
  g_autofree uint8_t *columns = g_new0 (uint8_t, grid->rows->len);
  uint64_t covered = 0;

  for (guint i = 0; i < grid->pieces->len; i++)
    {
      const HsPiece *piece = &g_array_index (grid->pieces, HsPiece, i);

      drawn[piece->part] +=
          g_array_index (grid->rows, HsGridRow, piece->row).size / 8 * (uint64_t) piece->n_columns;
      if (g_array_index (diagram->drawn, HsPart, piece->part).role != HS_PART_STRUCT)
        columns[piece->row] |= ((1U << piece->n_columns) - 1) << piece->column;
    }
  for (guint i = 0; i < grid->rows->len; i++)
    {
      const HsGridRow *row = &g_array_index (grid->rows, HsGridRow, i);

      g_assert_cmpint (row->offset, ==, start + (int64_t) covered);
      covered += row->size / 8 * (uint64_t) __builtin_popcount (columns[i]);
    }
  g_assert_cmpuint (covered, ==, diagram->size);
  for (guint i = 0; i < diagram->drawn->len; i++)
    g_assert_cmpuint (drawn[i], ==, g_array_index (diagram->drawn, HsPart, i).size);
}

static void
assert_tidy (const HsDiagram *diagram, double width, bool is_export)
{
  g_autoptr (HsScene) scene = draw (diagram, width, is_export);

  hs_assert_labels_fit (scene);
  for (guint i = 0; i < scene->cells->len; i++)
    for (guint j = 0; j < i; j++)
      g_assert_false (hs_rects_overlap (g_array_index (scene->cells, HsCell, i).rect,
                                        g_array_index (scene->cells, HsCell, j).rect));
}

static void
test_cells_are_in_proportion (void)
{
  g_autoptr (HsDiagram) diagram = hs_test_diagram_take (hs_test_order_layout ());
  g_autoptr (HsScene) scene = draw (diagram, 700, false);
  const HsRect word = find_cell (scene, diagram, "mark word");
  const HsRect version = find_cell (scene, diagram, "version");
  const HsRect region = find_cell (scene, diagram, "region");

  g_assert_cmpfloat_with_epsilon (version.width, word.width / 2, 3);
  g_assert_cmpfloat_with_epsilon (version.x, word.x + word.width / 2, 3);
  g_assert_cmpfloat_with_epsilon (region.width, word.width / 4, 3);
  g_assert_cmpfloat (region.y - word.y, ==, 3 * (version.y - word.y));
  g_assert_true (hs_rect_holds (version, hs_find_label (scene, "int version")->rect));
  g_assert_nonnull (hs_find_label (scene, "→ Customer 0x1000"));

  /* The gutters name the row's offset and the class that declares it. */
  g_assert_true (hs_rects_overlap (hs_find_label (scene, "24")->rect,
                                   (HsRect){ 0, region.y, region.x, region.height }));
  g_assert_cmpfloat (hs_find_label (scene, "Entity")->rect.y, >, version.y);
  g_assert_cmpfloat (hs_find_label (scene, "Entity")->rect.y, <, region.y);
  g_assert_cmpfloat (hs_find_label (scene, "Order")->rect.y, >, region.y);
}

static void
test_only_unused_bytes_are_hatched (void)
{
  g_autoptr (HsDiagram) diagram = hs_test_diagram_take (hs_test_order_layout ());
  g_autoptr (HsScene) scene = draw (diagram, 700, false);
  const HsRect gap = find_cell (scene, diagram, "gap");
  const HsRect padding = find_cell (scene, diagram, "alignment padding");
  guint n_hatched = 0;

  for (guint i = 0; i < scene->boxes->len; i++)
    {
      const HsBox *box = &g_array_index (scene->boxes, HsBox, i);

      if ((box->fill == HS_FILL_RISING || box->fill == HS_FILL_FALLING) && box->rect.y <= padding.y)
        {
          g_assert_true (hs_rect_holds (box->fill == HS_FILL_RISING ? gap : padding, box->rect));
          n_hatched++;
        }
    }
  g_assert_cmpuint (n_hatched, ==, 2);
}

static void
test_structs_nest_and_unions_stack (void)
{
  g_autoptr (HsDiagram) diagram = hs_test_diagram_take (hs_test_struct_layout ());
  g_autoptr (HsScene) scene = draw (diagram, 700, false);
  const HsRect whole = find_cell (scene, diagram, "whole");
  const HsRect low = find_cell (scene, diagram, "low");

  assert_bytes_covered (diagram, -8);
  g_assert_nonnull (hs_find_label (scene, "-8"));
  g_assert_nonnull (hs_find_label (scene, "… edge"));
  g_assert_cmpfloat (find_cell (scene, diagram, "edge").y, <,
                     find_cell (scene, diagram, "edge.start").y);
  g_assert_cmpfloat (find_cell (scene, diagram, "edge.start").y, <,
                     find_cell (scene, diagram, "edge.start.x").y);
  g_assert_cmpfloat (low.x, ==, whole.x);
  g_assert_cmpfloat (low.y, >=, whole.y + whole.height);
  g_assert_cmpfloat (find_cell (scene, diagram, "high").y, ==, low.y);
}

static void
test_long_arrays_fold (void)
{
  g_autoptr (HsDiagram) diagram = hs_test_diagram_take (hs_test_array_layout (2000000001, 4));
  g_autoptr (HsScene) scene = draw (diagram, 700, false);

  assert_bytes_covered (diagram, 0);
  assert_tidy (diagram, 260, false);
  g_assert_cmpfloat (scene->height, <, 500);
  g_assert_nonnull (hs_find_label (scene, "[3]"));
  g_assert_nonnull (hs_find_label (scene, "1,999,999,997 more elements"));
  g_assert_nonnull (hs_find_label (scene, "7,999,999,988 bytes, folded"));
  g_assert_nonnull (hs_find_label (scene, "8000000016"));
}

static void
test_arrays_of_every_short_length (void)
{
  for (uint64_t element_size = 1; element_size <= 8; element_size *= 2)
    for (uint64_t length = 0; length < 70; length++)
      {
        g_autoptr (HsDiagram) diagram =
            hs_test_diagram_take (hs_test_array_layout (length, element_size));

        assert_bytes_covered (diagram, 0);
      }
}

static void
test_thousands_of_fields_fold (void)
{
  g_autoptr (HsDiagram) diagram = hs_test_diagram_take (hs_test_wide_layout (5001));
  g_autoptr (HsScene) scene = draw (diagram, 700, false);

  assert_bytes_covered (diagram, 0);
  assert_tidy (diagram, 880, true);
  g_assert_nonnull (hs_find_label (scene, "field198"));
  g_assert_nonnull (hs_find_label (scene, "4,802 more fields"));
  g_assert_nonnull (hs_find_label (scene, "alignment padding"));
}

static void
test_a_huge_union_folds (void)
{
  HsLayout *layout = hs_layout_new ("Union", 0, 0, 8);

  for (int i = 0; i < 3000; i++)
    hs_layout_add (layout, NULL, &(HsSpan){ .size = 8, .kind = HS_SPAN_FIELD, .name = "view" });

  g_autoptr (HsDiagram) diagram = hs_test_diagram_take (layout);
  g_autoptr (HsScene) scene = draw (diagram, 700, false);
  g_assert_cmpfloat (scene->height, <, 1000);
  assert_bytes_covered (diagram, 0);
}

static void
test_random_layouts (void)
{
  for (int i = 0; i < 60; i++)
    {
      g_autoptr (GRand) random = g_rand_new_with_seed ((guint32) g_test_rand_int ());
      HsLayout *layout = hs_test_random_layout (random);
      const int64_t start = layout->start;
      g_autoptr (HsDiagram) diagram = hs_test_diagram_take (layout);

      assert_bytes_covered (diagram, start);
      assert_tidy (diagram, g_rand_double_range (random, 250, 1000), i % 4 == 0);
    }
}

/* As the Web Content Accessibility Guidelines define it. */
static double
luminance (HsColor color)
{
  static const double weights[] = { 0.0722, 0.7152, 0.2126 };
  double sum = 0;

  for (int i = 0; i < 3; i++)
    {
      const double channel = (color >> 8 * i & 0xff) / 255.0;

      sum += weights[i] *
             (channel <= 0.04045 ? channel / 12.92 : pow ((channel + 0.055) / 1.055, 2.4));
    }
  return sum;
}

static void
test_text_is_legible_in_every_palette (void)
{
  for (int theme = 0; theme < 4; theme++)
    {
      const bool is_high_contrast = theme & 1;
      const HsPalette palette = hs_palette (theme >> 1, is_high_contrast);

      for (int tint = 0; tint < HS_N_TINTS; tint++)
        for (int ink = 0; ink < HS_N_INKS; ink++)
          {
            const double a = luminance (palette.inks[ink]) + 0.05;
            const double b = luminance (palette.tints[tint].fill) + 0.05;

            g_assert_cmpfloat (MAX (a, b) / MIN (a, b), >=, is_high_contrast ? 7 : 4.5);
          }
    }
}

void
hs_add_diagram_tests (void)
{
  g_test_add_func ("/diagram/cells-are-in-proportion", test_cells_are_in_proportion);
  g_test_add_func ("/diagram/only-unused-bytes-are-hatched", test_only_unused_bytes_are_hatched);
  g_test_add_func ("/diagram/structs-nest-and-unions-stack", test_structs_nest_and_unions_stack);
  g_test_add_func ("/diagram/long-arrays-fold", test_long_arrays_fold);
  g_test_add_func ("/diagram/arrays-of-every-short-length", test_arrays_of_every_short_length);
  g_test_add_func ("/diagram/thousands-of-fields-fold", test_thousands_of_fields_fold);
  g_test_add_func ("/diagram/a-huge-union-folds", test_a_huge_union_folds);
  g_test_add_func ("/diagram/random-layouts", test_random_layouts);
  g_test_add_func ("/diagram/text-is-legible-in-every-palette",
                   test_text_is_legible_in_every_palette);
}
