#pragma once

#include "analysis/dominators/hs-dominators.h"
#include "analysis/hs-analysis.h"
#include "analysis/hs-key-sort.h"

/* A node's index in the tree's preorder. HS_NODE_TOP has place 0. */
typedef uint32_t HsPlace;

/* Where only the place of an object will do. */
#define HS_NO_PLACE ((HsPlace) 0)

/* The dominator tree, laid out in preorder: a subtree is the range [place, ends[place]), the first
 * child follows its parent, and the next sibling follows the subtree. So walking it needs no stack,
 * and a retained size is the difference of two running sums. Outside this folder it is used only
 * through the functions below. */
typedef struct
{
  uint32_t n_places; /* The objects and the two nodes. */
  HsPlace unreachable;
  HsPlace *places; /* By object. */
  HsObject *nodes; /* By place, like the rest. */
  HsPlace *parents;
  HsPlace *ends;
  uint64_t *bytes_before; /* The shallow size of all earlier places; one longer than the others. */

  /* The objects that have native memory, by place, and the running sum of that. */
  uint64_t n_native;
  HsKeyed *native_places;
  uint64_t *native_before;
} HsDominatorTree;

/* Empties @dominators as it goes, to keep the peak low. Clear @tree also after a failure. */
bool hs_dominator_tree_init (HsDominatorTree *tree, const HsHeap *heap, HsDominators *dominators,
                             HsProgress *progress, GError **error);
void hs_dominator_tree_clear (HsDominatorTree *tree);

/* The saved index lacks the native sums, so they are added afterwards and cleared on their own. */
bool hs_dominator_tree_sum_native (HsDominatorTree *tree, const HsHeap *heap, HsProgress *progress,
                                   GError **error);
void hs_dominator_tree_clear_native (HsDominatorTree *tree);

static inline HsObject
hs_dominator_tree_node (const HsDominatorTree *tree, HsPlace place)
{
  return tree->nodes[place];
}

static inline HsPlace
hs_dominator_tree_parent (const HsDominatorTree *tree, HsPlace place)
{
  return tree->parents[place];
}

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
hs_dominator_tree_end (const HsDominatorTree *tree, HsPlace place)
{
  return MAX (tree->ends[place], place + 1);
}

static inline bool
hs_dominator_tree_contains (const HsDominatorTree *tree, HsPlace top, HsPlace place)
{
  return place >= top && place < tree->ends[top];
}

static inline uint64_t
hs_dominator_tree_shallow (const HsDominatorTree *tree, HsPlace place)
{
  return tree->bytes_before[place + 1] - tree->bytes_before[place];
}

static inline uint64_t
hs_dominator_tree_retained (const HsDominatorTree *tree, HsPlace place)
{
  return tree->bytes_before[tree->ends[place]] - tree->bytes_before[place];
}

uint64_t hs_dominator_tree_native_before (const HsDominatorTree *tree, HsPlace place);

static inline uint64_t
hs_dominator_tree_retained_native (const HsDominatorTree *tree, HsPlace place)
{
  if (G_LIKELY (tree->n_native == 0))
    return 0;
  return hs_dominator_tree_native_before (tree, tree->ends[place]) -
         hs_dominator_tree_native_before (tree, place);
}
