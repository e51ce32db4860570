#pragma once

#include "analysis/dominators/hs-dominator-tree.h"

/* The retained size of a group of objects: the sum over the members that no other member dominates,
 * so that no byte counts twice. Members are added in the order of their places. In that order an
 * object's subtree follows it directly, so it is enough to remember where the last one ended. */
typedef struct HsGroupSum HsGroupSum;

struct HsGroupSum
{
  HsGroupSum *parent; /* A larger group that has all the members of this one, or NULL. */
  uint64_t retained;
  uint64_t retained_native;
  HsPlace counted_up_to;
};

/* Adds to the parents too. Returns false if an earlier member dominates this one. */
static inline bool
hs_group_sum_add (HsGroupSum *sum, const HsDominatorTree *tree, HsPlace place)
{
  const bool counts = place >= sum->counted_up_to;

  for (; sum != NULL && place >= sum->counted_up_to; sum = sum->parent)
    {
      sum->retained += hs_dominator_tree_retained (tree, place);
      sum->retained_native += hs_dominator_tree_retained_native (tree, place);
      sum->counted_up_to = hs_dominator_tree_end (tree, place);
    }
  return counts;
}

/* Adds every object in @space to the sum of its type, where that is not NULL, in one pass. */
bool hs_group_sum_by_type (HsGroupSum *const *by_type, const HsHeap *heap,
                           const HsDominatorTree *tree, HsSpaceId space, HsProgress *progress,
                           GError **error);
