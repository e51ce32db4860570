#pragma once

#include "analysis/dominators/hs-dominator-tree.h"

/* Everything that takes long to compute, and so is what the saved index holds. */
typedef struct
{
  HsReachability reachability;
  HsDominatorTree tree;
  uint64_t *type_retained;
  HsTally *strength_totals;

  HsMappedFile *index; /* If set, the arrays lie in it. */
} HsOwnership;

/* Clear @ownership also after a failure. */
bool hs_ownership_compute (HsOwnership *ownership, const HsHeap *heap, HsProgress *progress,
                           GError **error);
void hs_ownership_clear (HsOwnership *ownership);
