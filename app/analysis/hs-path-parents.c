#include "analysis/hs-path-parents.h"

#include <glib/gi18n.h>

#define UNSEEN (HS_NO_OBJECT - 1)

HsObject *
hs_find_path_parents (const HsGraph *graph, const HsReachability *reachability,
                      HsProgress *progress, GError **error)
{
  const uint32_t n_objects = graph->heap->n_objects;
  const uint8_t *strengths = reachability->strengths;
  hs_autobig HsObject *parents = hs_big_new (HsObject, n_objects, error);
  hs_autobig HsObject *queue = parents != NULL ? hs_big_new (HsObject, n_objects, error) : NULL;
  uint32_t tail = 0;

  if (queue == NULL)
    return NULL;
  hs_progress_begin (progress, _ ("Finding paths to roots"), n_objects);
  for (HsObject object = 0; object < n_objects; object++)
    parents[object] = UNSEEN;
  for (; tail < reachability->n_entries; tail++)
    {
      queue[tail] = reachability->entries[tail];
      parents[queue[tail]] = HS_NO_OBJECT;
    }

  for (uint32_t head = 0; head < tail; head++)
    {
      const HsObject source = queue[head];
      HsEdge edge;

      if (head % HS_GRAPH_BATCH == 0)
        hs_graph_prefetch_batch (graph, queue + head, MIN (HS_GRAPH_BATCH, tail - head), parents,
                                 sizeof (HsObject));
      __builtin_prefetch (&strengths[queue[MIN (head + HS_GRAPH_BATCH, tail - 1)]]);
      for (HsEdgeCursor at = hs_graph_edges (graph, source); hs_graph_next (graph, &at, &edge);)
        if (parents[edge.target] == UNSEEN && hs_edge_counts (strengths, strengths[source], edge))
          {
            parents[edge.target] = source;
            queue[tail++] = edge.target;
          }
      if (!hs_progress_step (progress, head, error))
        return NULL;
    }
  return g_steal_pointer (&parents);
}
