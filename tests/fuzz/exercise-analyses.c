#include "exercise.h"

#include "analysis/classes/hs-breakdown.h"
#include "analysis/classes/hs-class-tree.h"
#include "analysis/classes/hs-largest-class.h"
#include "analysis/compare/hs-comparison.h"
#include "analysis/dominators/hs-chain.h"
#include "analysis/objects/hs-search.h"
#include "analysis/paths/hs-freed.h"
#include "analysis/paths/hs-merged-paths.h"
#include "analysis/suspects/hs-suspects.h"
#include "analysis/waste/hs-waste.h"

#define N_PATHS 6U
#define N_WASTE_ITEMS 6U

static void
check_path (const GArray *path, HsObject end)
{
  g_assert_cmpuint (g_array_index (path, HsPathStep, path->len - 1).object, ==, end);
  for (guint i = 0; i < path->len; i++)
    check_text (g_array_index (path, HsPathStep, i).via);
}

static void
exercise_chain (const HsAnalysis *analysis, HsObject head)
{
  g_autoptr (HsObjectList) chain = hs_list_chain (analysis, head, NULL, NULL);
  uint64_t sum = 0;

  for (uint32_t i = 0; i < chain->length; i++)
    sum += hs_chain_link_totals (analysis, chain, i).retained;
  g_assert_cmpuint (sum, ==, chain->length > 0 ? hs_analysis_retained (analysis, head) : 0);
}

static void
exercise_ownership (HsAnalysis *analysis)
{
  const HsHeap *heap = hs_analysis_heap (analysis);
  g_autoptr (HsObjectList) top = hs_list_children (analysis, HS_NODE_TOP, NULL, NULL);
  uint64_t sum = 0;

  g_assert_true (hs_object_list_sort (top, heap, analysis, HS_LARGEST_RETAINED_FIRST, NULL, NULL));
  for (uint32_t i = 0; i < top->length; i++)
    sum += hs_analysis_retained (analysis, top->objects[i]);
  g_assert_cmpuint (sum, ==, heap->total.shallow);
  g_array_unref (hs_object_list_group (top, analysis, NULL, NULL));

  for (HsObject object = 0; object < heap->n_objects;
       object += sample_step (heap->n_objects, N_PATHS))
    {
      g_autoptr (GArray) path = hs_path_to (analysis, object, HS_PATH_FOLDED, NULL, NULL);

      check_path (path, object);
      exercise_chain (analysis, object);
      hs_object_list_unref (hs_list_referrers (analysis, object, NULL, NULL));
    }
}

static void
exercise_classes (HsHeap *heap, HsAnalysis *analysis)
{
  const HsClassQuery query = { .grouping = (HsGrouping) (heap->n_objects % (HS_GROUP_FLAT + 1)),
                               .space = HS_ALL_SPACES,
                               .order = HS_LARGEST_RETAINED_FIRST };
  g_autoptr (HsClassTree) tree = hs_class_tree_new (heap, analysis, &query, NULL, NULL);
  const HsTypeId largest = hs_largest_class (heap, NULL);
  HsTotals freed;

  g_assert_cmpuint (hs_class_tree_root (tree)->totals.shallow, ==, heap->total.shallow);
  hs_comparison_unref (hs_comparison_new (heap, analysis, heap, analysis, NULL, NULL, NULL));
  if (largest == HS_NO_TYPE)
    return;

  g_autoptr (GArray) types = hs_type_array_of (largest);
  hs_merged_paths_unref (hs_merged_paths_new (analysis, types, NULL, NULL));
  g_assert_true (hs_freed_with_classes (analysis, types, &freed, NULL, NULL));
  g_assert_cmpuint (freed.shallow, <=, heap->total.shallow);
}

static void
exercise_waste (HsAnalysis *analysis)
{
  g_autoptr (HsWaste) waste = hs_waste_new (analysis, NULL, NULL);
  const uint32_t n_items = hs_waste_n_items (waste);

  for (uint32_t i = 0; i < n_items; i += sample_step (n_items, N_WASTE_ITEMS))
    {
      const HsWasteItem *item = hs_waste_item (waste, i);

      g_assert_cmpuint (item->bytes, <=, hs_analysis_heap (analysis)->total.shallow);
      check_and_free_text (hs_waste_preview (waste, item));
      check_and_free_text (hs_waste_advice (waste, item));
      check_and_free_text (hs_waste_describe_holders (waste, item));
    }
}

static void
exercise_suspects (HsAnalysis *analysis)
{
  g_autoptr (GArray) suspects = hs_find_suspects (analysis, NULL, NULL);

  for (guint i = 0; i < suspects->len; i++)
    {
      const HsSuspect *suspect = &g_array_index (suspects, HsSuspect, i);

      check_text (suspect->reason);
      check_text (suspect->detail);
      check_path (suspect->path, suspect->object);
    }
}

static void
exercise_breakdown (const HsHeap *heap)
{
  HsUseTotals totals;
  uint64_t sum = 0;

  g_assert_true (hs_heap_breakdown (heap, &totals, NULL, NULL));
  for (size_t use = 0; use < HS_N_USES; use++)
    {
      g_assert_cmpuint (totals.bytes[use], <=, heap->total.shallow);
      sum += totals.bytes[use];
    }
  g_assert_cmpuint (sum, ==, heap->total.shallow);
}

void
exercise_analyses (HsHeap *heap)
{
  g_autoptr (GError) error = NULL;
  g_autoptr (HsAnalysis) analysis = hs_analysis_new (heap, HS_INDEX_IGNORE, NULL, &error);

  g_assert_no_error (error);
  exercise_ownership (analysis);
  exercise_classes (heap, analysis);
  exercise_waste (analysis);
  exercise_suspects (analysis);
  exercise_breakdown (heap);
  hs_object_list_unref (hs_search (heap, heap->n_objects % 2 ? "é" : "0x1008", NULL, NULL));
}
