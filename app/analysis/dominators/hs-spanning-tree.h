#pragma once

#include "analysis/dominators/hs-reachability.h"

/* A node's number in depth-first order. The top is 0. */
typedef uint32_t HsVertex;

typedef struct
{
  HsVertex source;
  HsVertex target;
} HsExtraEdge;

/* A depth-first tree over the edges that count. The top leads to the roots and, last, to a vertex
 * that leads to the garbage. */
typedef struct
{
  uint32_t n_vertices;
  HsVertex unreachable;
  HsVertex *vertices; /* By object. */
  HsVertex *parents;  /* By vertex. */
  HsVector extra;     /* HsExtraEdge: those that are not in the tree and can change a dominator. */
} HsSpanningTree;

/* Fills @reachability first, which the walk needs. Clear both also after a failure. */
bool hs_spanning_tree_init (HsSpanningTree *tree, HsReachability *reachability,
                            const HsGraph *graph, HsProgress *progress, GError **error);
void hs_spanning_tree_clear (HsSpanningTree *tree);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (HsSpanningTree, hs_spanning_tree_clear)
