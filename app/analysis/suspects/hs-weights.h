#pragma once

#include "analysis/dominators/hs-dominator-tree.h"
#include "analysis/suspects/hs-suspects.h"

/* What each subtree of the dominator tree counts for in the search for leaks: the bytes that the
 * program really keeps, native ones included. What the collector may take, the runtime's own
 * bookkeeping and what Android preloaded weigh nothing. */
typedef struct
{
  const HsDominatorTree *tree;
  const uint64_t *before; /* By place, like the tree's bytes_before. */
  uint64_t *own_before;   /* The same, unless the tree's sums serve. */
  uint64_t least;         /* The weight that makes a suspect. */
  uint8_t *strengths;     /* By place, but strong for garbage, which is in no suspect. */
} HsWeights;

/* Clear @weights also after a failure. */
bool hs_weights_init (HsWeights *weights, const HsAnalysis *analysis, HsProgress *progress,
                      GError **error);
void hs_weights_clear (HsWeights *weights);

static inline uint64_t
hs_weight_at (const HsWeights *weights, HsPlace place)
{
  return weights->before[hs_dominator_tree_end (weights->tree, place)] - weights->before[place];
}

/* Whether the collector is free to take an object of that strength. */
static inline bool
hs_strength_is_collectable (HsStrength strength)
{
  return strength > HS_STRENGTH_GUESSED;
}

/* Counts the subtree at @top as one more of the suspect's objects, in all its figures but the
 * weight. */
void hs_suspect_add_subtree (HsSuspect *suspect, const HsWeights *weights, HsPlace top);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (HsWeights, hs_weights_clear)
