#include "analysis/dominators/hs-group-sum.h"
#include "analysis/hs-analysis-private.h"
#include "analysis/hs-key-sort.h"
#include "analysis/objects/hs-object-list.h"
#include "heap/hs-object.h"

/* The passes of hs_key_sort () have a fixed cost, which many small groups would each pay. */
#define FEW_OBJECTS 64U

uint64_t
hs_totals_figure (const HsTotals *totals, HsSortKey key)
{
  const uint64_t figures[] = {
    [HS_SORT_NAME] = 0,
    [HS_SORT_COUNT] = totals->count,
    [HS_SORT_SHALLOW] = totals->shallow,
    [HS_SORT_PADDING] = totals->padding,
    [HS_SORT_RETAINED] = totals->retained > 0 ? totals->retained : totals->shallow,
    [HS_SORT_NATIVE] = MAX (totals->retained_native, totals->native),
  };

  return figures[key];
}

static int
compare_keys (const void *left, const void *right)
{
  return HS_COMPARE (((const HsKeyed *) left)->key, ((const HsKeyed *) right)->key);
}

static bool
total_retained (const HsObject *nodes, uint32_t count, const HsAnalysis *analysis, HsTotals *totals,
                HsProgress *progress, GError **error)
{
  const HsDominatorTree *tree = hs_analysis_tree (analysis);
  hs_autobig HsKeyed *places = hs_big_new (HsKeyed, count, error);
  HsGroupSum sum = { 0 };

  if (places == NULL)
    return false;
  for (uint32_t i = 0; i < count; i++)
    places[i] = (HsKeyed){ hs_dominator_tree_place (tree, nodes[i]), i };
  if (count <= FEW_OBJECTS)
    qsort (places, count, sizeof *places, compare_keys);
  else if (!hs_key_sort (&places, count, progress, error))
    return false;
  for (uint32_t i = 0; i < count; i++)
    {
      hs_group_sum_add (&sum, tree, (HsPlace) places[i].key);
      if (!hs_progress_step (progress, i, error))
        return false;
    }
  totals->retained = sum.retained;
  totals->retained_native = sum.retained_native;
  return true;
}

bool
hs_object_list_total (const HsObjectList *list, uint32_t first, const HsHeap *heap,
                      const HsAnalysis *analysis, HsTotals *totals, HsProgress *progress,
                      GError **error)
{
  *totals = (HsTotals){ 0 };
  if (first >= list->length)
    return true;

  const HsObject *nodes = list->objects + first;
  const uint32_t count = list->length - first;
  totals->count = count;
  for (uint32_t i = 0; i < count; i++)
    {
      if (!hs_progress_step (progress, i, error))
        return false;
      if (!hs_node_is_object (nodes[i]))
        continue;
      totals->shallow += hs_heap_shallow (heap, nodes[i]);
      totals->padding += hs_object_padding (heap, nodes[i]);
      totals->native += hs_heap_native (heap, nodes[i]);
    }
  if (!hs_heap_check_file (heap, error))
    return false;
  return analysis == NULL || total_retained (nodes, count, analysis, totals, progress, error);
}

static void
clear_group (void *data)
{
  hs_object_list_unref (((HsObjectGroup *) data)->members);
}

static int
compare_groups (const void *left, const void *right)
{
  const HsObjectGroup *a = left;
  const HsObjectGroup *b = right;

  return HS_COMPARE (b->totals.retained, a->totals.retained);
}

/* @by_type has the type for its key and an index into @list for its item. */
static bool
add_group (GArray *groups, const HsKeyed *by_type, uint32_t count, const HsObjectList *list,
           const HsAnalysis *analysis, HsProgress *progress, GError **error)
{
  HsVector members = { hs_big_new (HsObject, count, error), count, count };

  if (members.items == NULL)
    return false;
  for (uint32_t i = 0; i < count; i++)
    hs_vector_at (&members, HsObject, i) = list->objects[by_type[i].item];

  HsObjectGroup group = { .type = (HsTypeId) by_type->key,
                          .members = hs_object_list_take (&members) };
  const bool totalled = hs_object_list_total (group.members, 0, hs_analysis_heap (analysis),
                                              analysis, &group.totals, progress, error);
  g_array_append_val (groups, group);
  return totalled;
}

GArray *
hs_object_list_group (const HsObjectList *list, const HsAnalysis *analysis, HsProgress *progress,
                      GError **error)
{
  const HsHeap *heap = hs_analysis_heap (analysis);
  g_autoptr (GArray) groups = g_array_new (FALSE, FALSE, sizeof (HsObjectGroup));
  hs_autobig HsKeyed *by_type = hs_big_new (HsKeyed, list->length, error);

  if (by_type == NULL)
    return NULL;
  g_array_set_clear_func (groups, clear_group);
  for (uint32_t i = 0; i < list->length; i++)
    {
      const HsObject node = list->objects[i];

      by_type[i] =
          (HsKeyed){ hs_node_is_object (node) ? hs_heap_type_id (heap, node) : HS_NO_TYPE, i };
    }
  if (!hs_key_sort (&by_type, list->length, progress, error))
    return NULL;
  for (uint32_t first = 0, end = 0; first < list->length; first = end)
    {
      while (end < list->length && by_type[end].key == by_type[first].key)
        end++;
      if (!add_group (groups, by_type + first, end - first, list, analysis, progress, error))
        return NULL;
    }
  g_array_sort (groups, compare_groups);
  return g_steal_pointer (&groups);
}
