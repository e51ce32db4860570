/* The analyses of leaks and waste. Each of the files beside this one adds its tests. */

#include "insight-tests.h"

#include "analysis/classes/hs-breakdown.h"
#include "analysis/compare/hs-comparison.h"
#include "analysis/objects/hs-search.h"
#include "analysis/paths/hs-freed.h"
#include "analysis/paths/hs-merged-paths.h"
#include "analysis/suspects/hs-suspects.h"
#include "analysis/waste/hs-waste.h"
#include "support/hs-test-checks.h"
#include "support/hs-test-files.h"

HsAnalysis *
analyse (HsHeap *heap)
{
  g_autoptr (GError) error = NULL;
  HsAnalysis *analysis = hs_analysis_new (heap, HS_INDEX_IGNORE, NULL, &error);

  g_assert_no_error (error);
  return analysis;
}

HsHeap *
open_sample (void)
{
  g_autofree char *path = hs_test_sample_dump ();

  return hs_test_open (path, NULL);
}

static void
assert_cancelled (bool succeeded, GError **error)
{
  g_assert_false (succeeded);
  g_assert_error (*error, G_IO_ERROR, G_IO_ERROR_CANCELLED);
  g_clear_error (error);
}

static void
test_each_can_be_cancelled (void)
{
  g_autoptr (HsHeap) heap = open_sample ();
  g_autoptr (HsAnalysis) analysis = analyse (heap);
  g_autoptr (GCancellable) cancellable = g_cancellable_new ();
  g_autoptr (HsProgress) progress = hs_progress_new (cancellable);
  const HsTypeId order = hs_test_type (heap, "com.example.shop.Order");
  GError *error = NULL;
  HsUseTotals uses;
  HsTotals freed;

  /* With the graph and the paths at hand, each has to notice by itself. */
  g_array_unref (hs_path_to (analysis, 0, HS_PATH_FOLDED, NULL, NULL));
  g_cancellable_cancel (cancellable);
  assert_cancelled (hs_heap_breakdown (heap, &uses, progress, &error), &error);
  assert_cancelled (hs_find_suspects (analysis, progress, &error) != NULL, &error);
  assert_cancelled (hs_waste_new (analysis, progress, &error) != NULL, &error);
  assert_cancelled (hs_search (heap, "a", progress, &error) != NULL, &error);

  g_autoptr (GArray) orders = hs_type_array_of (order);
  assert_cancelled (hs_merged_paths_new (analysis, orders, progress, &error) != NULL, &error);
  assert_cancelled (hs_freed_with_classes (analysis, orders, &freed, progress, &error), &error);
  assert_cancelled (hs_heap_threads (heap, progress, &error) != NULL, &error);
  assert_cancelled (hs_name_reference (heap, HS_NODE_TOP, 0, progress, &error) != NULL, &error);
  assert_cancelled (hs_comparison_new (heap, NULL, heap, NULL, NULL, progress, &error) != NULL,
                    &error);
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/insights/each-can-be-cancelled", test_each_can_be_cancelled);
  add_comparison_tests ();
  add_holder_tests ();
  add_reading_tests ();
  add_suspect_tests ();
  add_waste_tests ();
  return g_test_run ();
}
