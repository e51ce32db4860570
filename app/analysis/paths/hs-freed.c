/* Floods from the roots once more with the instances taken out. Whatever is not reached then would
 * be freed. */

#include "analysis/paths/hs-freed.h"

#include "analysis/dominators/hs-reachability.h"
#include "analysis/hs-analysis-private.h"

#include <glib/gi18n.h>

typedef enum
{
  FATE_UNREACHED,
  FATE_INSTANCE,
  FATE_STAYS,
} Fate;

/* Marks what stays: all that paths which avoid the instances still hold as strongly as before. */
static bool
mark_survivors (const HsGraph *graph, const HsReachability *reachability, uint8_t *fates,
                HsProgress *progress, GError **error)
{
  const uint8_t *strengths = reachability->strengths;
  g_auto (HsVector) pending = { 0 };

  for (uint32_t i = 0; i < reachability->n_entries; i++)
    if (fates[reachability->entries[i]] == FATE_UNREACHED)
      {
        fates[reachability->entries[i]] = FATE_STAYS;
        if (!hs_vector_append_u32 (&pending, reachability->entries[i], error))
          return false;
      }

  for (uint64_t step = 0; pending.length > 0; step++)
    {
      const HsObject source = hs_vector_at (&pending, HsObject, --pending.length);
      HsEdge edge;

      for (HsEdgeCursor at = hs_graph_edges (graph, source); hs_graph_next (graph, &at, &edge);)
        if (fates[edge.target] == FATE_UNREACHED &&
            hs_edge_owns (reachability, strengths[source], edge))
          {
            fates[edge.target] = FATE_STAYS;
            if (!hs_vector_append_u32 (&pending, edge.target, error))
              return false;
          }
      if (!hs_progress_step (progress, step, error))
        return false;
    }
  return true;
}

bool
hs_freed_with_classes (HsAnalysis *analysis, const GArray *types, HsTotals *freed,
                       HsProgress *progress, GError **error)
{
  const HsHeap *heap = hs_analysis_heap (analysis);
  const HsGraph *graph = hs_analysis_graph (analysis, progress, error);
  hs_autobig uint8_t *fates = graph != NULL ? hs_big_new (uint8_t, heap->n_objects, error) : NULL;

  if (fates == NULL || !hs_progress_check (progress, error))
    return false;

  g_autofree bool *is_wanted = hs_heap_mark_types (heap, types);
  hs_progress_begin (progress, _ ("Finding what would stay"), heap->n_objects);
  for (HsObject object = 0; object < heap->n_objects; object++)
    fates[object] = is_wanted[hs_heap_type_id (heap, object)] ? FATE_INSTANCE : FATE_UNREACHED;
  if (!mark_survivors (graph, hs_analysis_reachability (analysis), fates, progress, error))
    return false;

  *freed = (HsTotals){ 0 };
  for (HsObject object = 0; object < heap->n_objects; object++)
    if (fates[object] != FATE_STAYS)
      {
        freed->count++;
        freed->shallow += hs_heap_shallow (heap, object);
      }
  for (uint64_t i = 0; i < heap->native.length; i++)
    {
      const HsNativeSize *native = &hs_vector_at (&heap->native, HsNativeSize, i);

      if (fates[native->object] != FATE_STAYS)
        freed->native += native->bytes;
    }
  return true;
}
