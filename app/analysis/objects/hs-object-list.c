#include "analysis/objects/hs-object-list.h"

#include "analysis/hs-analysis-private.h"
#include "analysis/hs-key-sort.h"
#include "base/hs-parallel.h"
#include "base/hs-ref-count.h"
#include "heap/hs-object.h"
#include "heap/hs-referrers.h"

HsObjectList *
hs_object_list_take (HsVector *objects)
{
  HsObjectList *list = g_atomic_rc_box_new0 (HsObjectList);

  *list = (HsObjectList){ objects->items, (uint32_t) objects->length };
  *objects = (HsVector){ 0 };
  return list;
}

static void
clear_list (void *data)
{
  hs_big_free (((HsObjectList *) data)->objects);
}

HS_DEFINE_REF_COUNTED (HsObjectList, list, hs_object_list, clear_list)

HsObjectList *
hs_list_instances (const HsHeap *heap, const GArray *types, HsSpaceId space, HsProgress *progress,
                   GError **error)
{
  g_autofree bool *is_wanted = hs_heap_mark_types (heap, types);
  g_auto (HsVector) found = { 0 };
  uint64_t count = 0;

  for (guint i = 0; i < types->len; i++)
    count += hs_heap_tally (heap, g_array_index (types, HsTypeId, i), space).count;
  for (HsObject object = 0; object < heap->n_objects && found.length < count; object++)
    {
      if (is_wanted[hs_heap_type_id (heap, object)] && hs_heap_is_in_space (heap, object, space) &&
          !hs_vector_append_u32 (&found, object, error))
        return NULL;
      if (!hs_progress_step (progress, object, error))
        return NULL;
    }
  return hs_object_list_take (&found);
}

HsObjectList *
hs_list_children (const HsAnalysis *analysis, HsObject node, HsProgress *progress, GError **error)
{
  const HsDominatorTree *tree = hs_analysis_tree (analysis);
  const HsPlace place = hs_dominator_tree_place (tree, node);
  g_auto (HsVector) found = { 0 };

  for (HsPlace child = place + 1; child < hs_dominator_tree_end (tree, place);
       child = hs_dominator_tree_end (tree, child))
    {
      if (child == tree->unreachable && !hs_analysis_has_children (analysis, HS_NODE_UNREACHABLE))
        continue;
      if (!hs_vector_append_u32 (&found, hs_dominator_tree_node (tree, child), error) ||
          !hs_progress_step (progress, found.length, error))
        return NULL;
    }
  return hs_object_list_take (&found);
}

HsObjectList *
hs_list_referrers (HsAnalysis *analysis, HsObject object, HsProgress *progress, GError **error)
{
  const HsGraph *graph = hs_analysis_graph (analysis, progress, error);
  g_auto (HsVector) pairs = { 0 };
  g_auto (HsVector) found = { 0 };

  if (graph == NULL || !hs_graph_find_referrers (graph, &object, 1, &pairs, progress, error))
    return NULL;
  for (uint64_t i = 0; i < pairs.length; i++)
    if (!hs_vector_append_u32 (&found, hs_vector_at (&pairs, HsReferrer, i).source, error))
      return NULL;
  return hs_object_list_take (&found);
}

void
hs_object_list_remove (HsObjectList *list, HsObject object)
{
  uint32_t n_kept = 0;

  for (uint32_t i = 0; i < list->length; i++)
    if (list->objects[i] != object)
      list->objects[n_kept++] = list->objects[i];
  list->length = n_kept;
}

typedef struct
{
  const HsObject *objects;
  const HsHeap *heap;
  const HsAnalysis *analysis;
  HsSortOrder order;
  HsKeyed *keyed;
} SortJob;

static uint64_t
sort_key (const SortJob *job, HsObject node)
{
  const HsSortKey key = job->order.key;

  if (job->analysis != NULL && key == HS_SORT_RETAINED)
    return hs_analysis_retained (job->analysis, node);
  if (job->analysis != NULL && key == HS_SORT_NATIVE)
    return hs_analysis_retained_native (job->analysis, node);
  if (job->analysis != NULL && key == HS_SORT_COUNT)
    return hs_analysis_retained_count (job->analysis, node);
  if (!hs_node_is_object (node))
    return 0;
  if (key == HS_SORT_NAME)
    return hs_object_address (job->heap, node);
  if (key == HS_SORT_PADDING)
    return hs_object_padding (job->heap, node);
  return key == HS_SORT_NATIVE ? hs_heap_native (job->heap, node)
                               : hs_heap_shallow (job->heap, node);
}

static bool
make_keys (const HsSlice *slice, void *data, GError **error)
{
  const SortJob *job = data;

  for (uint64_t i = slice->first; i < slice->end; i++)
    {
      const uint64_t key = sort_key (job, job->objects[i]);

      job->keyed[i] = (HsKeyed){ job->order.ascending ? key : ~key, job->objects[i] };
    }
  return true;
}

bool
hs_object_list_sort (HsObjectList *list, const HsHeap *heap, const HsAnalysis *analysis,
                     HsSortOrder order, HsProgress *progress, GError **error)
{
  hs_autobig HsKeyed *keyed = hs_big_new (HsKeyed, list->length, error);
  SortJob job = { list->objects, heap, analysis, order, keyed };
  const bool reads_file = order.key == HS_SORT_NAME || order.key == HS_SORT_PADDING;

  if (keyed == NULL ||
      !hs_parallel_for (list->length, HS_SLICE_OBJECTS, make_keys, &job, progress, error) ||
      !hs_key_sort (&keyed, list->length, progress, error) ||
      (reads_file && !hs_heap_check_file (heap, error)))
    return false;
  for (uint32_t i = 0; i < list->length; i++)
    list->objects[i] = keyed[i].item;
  return true;
}
