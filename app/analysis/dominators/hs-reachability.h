#pragma once

#include "heap/hs-graph.h"

/* How strongly each object is held, and where the paths to them start. */
typedef struct
{
  uint8_t *strengths; /* An HsStrength for each object: that of its best path. */

  /* Each once: first the roots that give their object its strength, then the fewest unreachable
   * objects from which all the others can be reached. */
  HsObject *entries;
  uint32_t n_roots;
  uint32_t n_entries;

  /* Ascending: the targets of borrowed references that are held strongly without any. */
  HsObject *lent;
  uint32_t n_lent;
} HsReachability;

/* Clear @reachability also after a failure. */
bool hs_reachability_init (HsReachability *reachability, const HsGraph *graph, HsProgress *progress,
                           GError **error);
void hs_reachability_clear (HsReachability *reachability);

/* Whether the dump was evidently taken right after a collection, which leaves only live objects. */
bool hs_reachability_follows_collection (const HsReachability *reachability, const HsHeap *heap);

bool hs_reachability_is_lent (const HsReachability *reachability, HsObject object);

/* Whether a strongest path to the edge's target can end with it. */
static inline bool
hs_edge_counts (const uint8_t *strengths, HsStrength of_source, HsEdge edge)
{
  const HsStrength offered = MAX (of_source, edge.strength);

  return offered == HS_STRENGTH_STRONG || offered == strengths[edge.target];
}

/* Only such edges make an owner, so a weak, dead or borrowing holder never hides one. */
static inline bool
hs_edge_owns (const HsReachability *reachability, HsStrength of_source, HsEdge edge)
{
  return hs_edge_counts (reachability->strengths, of_source, edge) &&
         (G_LIKELY (edge.rank != HS_RANK_BORROWED) ||
          !hs_reachability_is_lent (reachability, edge.target));
}
