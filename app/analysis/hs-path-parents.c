#include "analysis/hs-path-parents.h"

#include <glib/gi18n.h>

/* Breadth first jumps all over the heap, but the queue tells where it will jump next. */
#define LOOKAHEAD 16U

static inline void
prefetch_ahead (const HsGraph *graph, const HsObject *queue, uint32_t head, uint32_t tail)
{
  if (head + 2 * LOOKAHEAD < tail)
    {
      __builtin_prefetch (&graph->starts[queue[head + 2 * LOOKAHEAD]]);
      __builtin_prefetch (&graph->heap->object_types[queue[head + 2 * LOOKAHEAD]]);
      __builtin_prefetch (&graph->targets[graph->starts[queue[head + LOOKAHEAD]]]);
    }
}

static inline bool
claim (uint8_t *seen, HsObject object)
{
  const uint8_t bit = (uint8_t) (1U << object % 8);
  const bool is_new = (seen[object / 8] & bit) == 0;

  seen[object / 8] |= bit;
  return is_new;
}

HsObject *
hs_find_path_parents (const HsGraph *graph, const HsReachability *reachability,
                      HsProgress *progress, GError **error)
{
  const uint32_t n_objects = graph->heap->n_objects;
  hs_autobig HsObject *parents = hs_big_new (HsObject, n_objects, error);
  hs_autobig HsObject *queue = parents != NULL ? hs_big_new (HsObject, n_objects, error) : NULL;
  hs_autobig uint8_t *seen = queue != NULL ? hs_big_new (uint8_t, n_objects / 8 + 1, error) : NULL;
  uint32_t tail = 0;

  if (seen == NULL)
    return NULL;
  hs_progress_begin (progress, _("Finding paths to roots"), n_objects);
  memset (parents, 0xff, sizeof (HsObject) * n_objects);
  for (uint32_t i = 0; i < reachability->n_entries; i++)
    if (claim (seen, reachability->entries[i]))
      queue[tail++] = reachability->entries[i];

  for (uint32_t head = 0; head < tail; head++)
    {
      const HsObject source = queue[head];
      HsEdge edge;

      prefetch_ahead (graph, queue, head, tail);
      for (uint32_t nth = 0; hs_graph_edge (graph, source, nth, &edge); nth++)
        if (hs_edge_counts (reachability->strengths, source, edge) && claim (seen, edge.target))
          {
            parents[edge.target] = source;
            queue[tail++] = edge.target;
          }
      if (!hs_progress_step (progress, head, error))
        return NULL;
    }
  return g_steal_pointer (&parents);
}
