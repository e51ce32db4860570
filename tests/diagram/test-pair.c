#include "diagram/hs-diagram-pair.h"
#include "diagram/hs-scene-output.h"
#include "hs-diagram-tests.h"

static void
test_both_are_whole_and_apart (void)
{
  g_autoptr (HsDiagram) left = hs_test_diagram_take (hs_test_order_layout ());
  g_autoptr (HsDiagram) right = hs_test_diagram_take (hs_test_wide_layout (30));
  g_autoptr (HsDiagramPair) pair = hs_diagram_pair_new (left, "Before", right, "After");
  g_autoptr (HsScene) left_alone = hs_scene_for_export (hs_diagram_draw, left);
  g_autoptr (HsScene) right_alone = hs_scene_for_export (hs_diagram_draw, right);
  g_autoptr (HsScene) both = hs_scene_for_export (hs_diagram_pair_draw, pair);

  g_assert_cmpuint (both->labels->len, ==, left_alone->labels->len + right_alone->labels->len + 2);
  g_assert_cmpuint (both->boxes->len, ==, left_alone->boxes->len + right_alone->boxes->len);
  for (guint i = 0; i < both->boxes->len; i++)
    g_assert_cmpint (g_array_index (both->boxes, HsBox, i).rect.x < both->width / 2, ==,
                     i < left_alone->boxes->len);
  g_assert_cmpfloat (hs_find_label (both, "Before")->rect.x, <, both->width / 2);
  g_assert_cmpfloat (hs_find_label (both, "After")->rect.x, >, both->width / 2);
  hs_assert_labels_fit (both);
}

void
hs_add_pair_tests (void)
{
  g_test_add_func ("/pair/both-are-whole-and-apart", test_both_are_whole_and_apart);
}
