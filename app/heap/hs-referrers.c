#include "heap/hs-referrers.h"

/* A target's bit is off while its referrer is being read, so that each pair is found once. */
static void
flip (uint64_t *bits, HsObject object)
{
  bits[object / 64] ^= (uint64_t) 1 << object % 64;
}

static bool
is_set (const uint64_t *bits, HsObject object)
{
  return (bits[object / 64] >> object % 64 & 1) != 0;
}

static bool
add_pairs (const HsGraph *graph, HsObject source, uint64_t *wanted, HsVector *found, GError **error)
{
  const uint64_t first = found->length;
  HsEdge edge;

  for (HsEdgeCursor at = hs_graph_edges (graph, source); hs_graph_next (graph, &at, &edge);)
    {
      if (G_LIKELY (!is_set (wanted, edge.target)))
        continue;

      const bool is_stand_in = at.next == at.end + 1 &&
                               hs_heap_type_of (graph->heap, source)->class_object != edge.target;
      if (is_stand_in)
        continue;
      if (!hs_vector_append (found, &(HsReferrer){ source, edge.target }, 1, sizeof (HsReferrer),
                             error))
        return false;
      flip (wanted, edge.target);
    }
  for (uint64_t i = first; i < found->length; i++)
    flip (wanted, hs_vector_at (found, HsReferrer, i).target);
  return true;
}

bool
hs_graph_find_referrers (const HsGraph *graph, const HsObject *targets, uint32_t n_targets,
                         HsVector *found, HsProgress *progress, GError **error)
{
  hs_autobig uint64_t *wanted = hs_big_new (uint64_t, graph->heap->n_objects / 64 + 1, error);

  if (wanted == NULL)
    return false;
  for (uint32_t i = 0; i < n_targets; i++)
    if (targets[i] < graph->heap->n_objects && !is_set (wanted, targets[i]))
      flip (wanted, targets[i]);
  for (HsObject source = 0; source < graph->heap->n_objects; source++)
    if (!add_pairs (graph, source, wanted, found, error) ||
        !hs_progress_step (progress, source, error))
      return false;
  return true;
}
