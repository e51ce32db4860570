#pragma once

#include <glib.h>
#include <stdint.h>

typedef struct
{
  const void *node;
  uint32_t depth;
} HsTreeRow;

/* May return NULL. */
typedef const GPtrArray *(*HsChildrenFunc) (const void *node);

/* No node may weigh more than its parent. */
typedef uint64_t (*HsWeightFunc) (const void *node, const void *data);

/* Returns an HsTreeRow for each node below @top, in preorder. */
GArray *hs_tree_rows_new (const void *top, HsChildrenFunc children_of);

/* The first rows of a tree would all be of one branch, so a limit keeps the heaviest of any level,
 * in their order. None loses its parent. */
void hs_tree_rows_keep_heaviest (GArray *rows, uint64_t limit, HsWeightFunc weight_of,
                                 const void *data);
