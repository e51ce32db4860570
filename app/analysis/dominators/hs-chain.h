#pragma once

#include "analysis/objects/hs-object-list.h"

/* A chain is a linked list as the dominator tree shows it: each link dominates the next, and the
 * class of the first keeps coming back. Drawn as a tree it would be a staircase without end. */

/* A chain repeats a pattern of up to this many classes, such as node, holder, node, holder. */
#define HS_LONGEST_PATTERN 4U

/* Returns the links from @head on; none unless there are enough to be worth folding. */
HsObjectList *hs_list_chain (const HsAnalysis *analysis, HsObject head, HsProgress *progress,
                             GError **error);

/* The link after the one at @position, or HS_NO_OBJECT. */
static inline HsObject
hs_chain_next (const HsObjectList *chain, uint32_t position)
{
  return position + 1 < chain->length ? chain->objects[position + 1] : HS_NO_OBJECT;
}

/* What a link retains apart from the rest of the chain, so that all add up to what the head
 * retains. The count is of the objects in that. */
HsTotals hs_chain_link_totals (const HsAnalysis *analysis, const HsObjectList *chain,
                               uint32_t position);

/* Returns a big array of every position, sorted by those totals. Ties, and HS_SORT_NAME, go by the
 * order of the links. */
uint32_t *hs_chain_sort (const HsAnalysis *analysis, const HsObjectList *chain, HsSortOrder order,
                         HsProgress *progress, GError **error);

/* Returns the last link that dominates @object, or HS_NO_OBJECT. */
HsObject hs_chain_find_owner (const HsAnalysis *analysis, const HsObjectList *chain,
                              HsObject object);
