#pragma once

#include "analysis/paths/hs-merged-paths.h"

/* Builds an HsMergedPaths from the steps that paths take, and folds those that repeat. */
typedef struct HsMergedTree HsMergedTree;

HsMergedTree *hs_merged_tree_new (const HsHeap *heap);
void hs_merged_tree_free (HsMergedTree *tree);

HsMergedStep *hs_merged_tree_top (HsMergedTree *tree);

/* From where in a step's object a path goes on. */
typedef enum
{
  HS_EXIT_DIRECT,
  HS_EXIT_FROM_STORAGE, /* A table or node of that collection. */
  HS_EXIT_FROM_WRAPPED, /* A collection to which that one delegates. */
} HsMergedExit;

/* The step at which a path is after going on from @from through @reference. It is an earlier one
 * where a chain comes round. NULL once the tree is as large as it may be. */
HsMergedStep *hs_merged_tree_follow (HsMergedTree *tree, HsMergedStep *from, HsMergedExit exit,
                                     const HsReference *reference);

/* Adds each step's instances to those of the steps before it. Call it once. */
HsMergedPaths *hs_merged_tree_finish (HsMergedTree *tree);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (HsMergedTree, hs_merged_tree_free)
