#pragma once

#include "analysis/dominators/hs-spanning-tree.h"

/* The immediate dominator of every vertex, which always has a lower number. */
typedef struct
{
  uint32_t n_vertices;
  HsVertex unreachable;
  HsVertex *vertices;  /* By object. */
  HsVertex *immediate; /* By vertex. */
} HsDominators;

/* Empties @tree as it goes, to keep the peak low. Takes O(edges × log vertices) on any graph. */
bool hs_dominators_init (HsDominators *dominators, HsSpanningTree *tree, HsProgress *progress,
                         GError **error);
void hs_dominators_clear (HsDominators *dominators);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (HsDominators, hs_dominators_clear)
