#pragma once

#include "analysis/hs-analysis.h"
#include "analysis/hs-dominators.h"

/* A node's index in the tree's preorder. HS_NODE_TOP has place 0. */
typedef uint32_t HsPlace;

/* Where only the place of an object will do. */
#define HS_NO_PLACE ((HsPlace) 0)

/* The dominator tree, laid out in preorder: a subtree is the range [place, ends[place]), the first
 * child follows its parent, and the next sibling follows the subtree. So walking it needs no stack,
 * and a retained size is the difference of two running sums. */
typedef struct
{
  uint32_t n_places; /* The objects and the two nodes. */
  HsPlace unreachable;
  HsPlace *places; /* By object. */
  HsObject *nodes; /* By place, like the rest. */
  HsPlace *parents;
  HsPlace *ends;
  uint64_t *bytes_before; /* The shallow size of all earlier places; one longer than the others. */
} HsDominatorTree;

/* Empties @dominators as it goes, to keep the peak low. Clear @tree also after a failure. */
bool hs_dominator_tree_init (HsDominatorTree *tree, const HsHeap *heap, HsDominators *dominators,
                             HsProgress *progress, GError **error);
void hs_dominator_tree_clear (HsDominatorTree *tree);

static inline HsPlace
hs_dominator_tree_place (const HsDominatorTree *tree, HsObject node)
{
  if (node == HS_NODE_TOP)
    return 0;
  return node == HS_NODE_UNREACHABLE ? tree->unreachable : tree->places[node];
}

/* The place after the subtree: the next sibling, if there is one. It always moves on, even if the
 * saved index changes under the mapping. */
static inline HsPlace
hs_dominator_tree_skip (const HsDominatorTree *tree, HsPlace place)
{
  return MAX (tree->ends[place], place + 1);
}

static inline uint64_t
hs_dominator_tree_retained (const HsDominatorTree *tree, HsPlace place)
{
  return tree->bytes_before[tree->ends[place]] - tree->bytes_before[place];
}

static inline bool
hs_node_is_object (HsObject node)
{
  return node < HS_NODE_UNREACHABLE;
}

/* For a pass in order of place that looks at each object's type. */
G_ALWAYS_INLINE static inline void
hs_dominator_tree_prefetch_type (const HsDominatorTree *tree, const HsHeap *heap, HsPlace place)
{
  const HsObject ahead = tree->nodes[MIN (place + 64, tree->n_places - 1)];

  __builtin_prefetch (&heap->object_types[hs_node_is_object (ahead) ? ahead : 0]);
}
