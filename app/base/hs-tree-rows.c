/* Flattens a tree into rows, depth first and without recursion. To keep only the heaviest rows it
 * sorts their weights once and drops the rows below the cut-off. */

#include "base/hs-tree-rows.h"

#include "base/hs-big-array.h"

static void
push_children (GArray *stack, const GPtrArray *children, uint32_t depth)
{
  for (guint i = children != NULL ? children->len : 0; i > 0; i--)
    g_array_append_vals (stack, &(HsTreeRow){ children->pdata[i - 1], depth }, 1);
}

GArray *
hs_tree_rows_new (const void *top, HsChildrenFunc children_of)
{
  GArray *rows = g_array_new (FALSE, FALSE, sizeof (HsTreeRow));
  g_autoptr (GArray) stack = g_array_new (FALSE, FALSE, sizeof (HsTreeRow));

  push_children (stack, children_of (top), 0);
  while (stack->len > 0)
    {
      const HsTreeRow row = g_array_index (stack, HsTreeRow, stack->len - 1);

      g_array_set_size (stack, stack->len - 1);
      g_array_append_val (rows, row);
      push_children (stack, children_of (row.node), row.depth + 1);
    }
  return rows;
}

static int
heavier_first (const void *left, const void *right)
{
  return HS_COMPARE (*(const uint64_t *) right, *(const uint64_t *) left);
}

void
hs_tree_rows_keep_heaviest (GArray *rows, uint64_t limit, HsWeightFunc weight_of, const void *data)
{
  if (rows->len <= limit)
    return;

  g_autofree uint64_t *weights = g_new (uint64_t, rows->len);
  for (guint i = 0; i < rows->len; i++)
    weights[i] = weight_of (g_array_index (rows, HsTreeRow, i).node, data);
  qsort (weights, rows->len, sizeof *weights, heavier_first);

  /* Of the rows that tie with the first one left out, the earliest fill the remaining room. */
  const uint64_t tied = weights[limit];
  uint64_t room = 0;
  guint n_kept = 0;
  while (room < limit && weights[limit - 1 - room] == tied)
    room++;
  for (guint i = 0; i < rows->len; i++)
    {
      const HsTreeRow row = g_array_index (rows, HsTreeRow, i);
      const uint64_t weight = weight_of (row.node, data);

      if (weight < tied || (weight == tied && room == 0))
        continue;
      room -= weight == tied;
      g_array_index (rows, HsTreeRow, n_kept++) = row;
    }
  g_array_set_size (rows, n_kept);
}
