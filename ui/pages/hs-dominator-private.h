#pragma once

#include "ui/pages/hs-dominator-branch.h"

/* The two kinds of level in a dominator tree, each of which opens the other. */

/* The children of @query.top, but for @left_out, which may be HS_NO_OBJECT. */
HsBranch *hs_dominator_children_new (const HsBranch *above, HsDominatorQuery query,
                                     HsObject left_out, HsProgress *progress, GError **error);

/* The links of @chain side by side, each without the rest of the chain. */
HsBranch *hs_dominator_chain_new (const HsBranch *above, HsDominatorQuery query,
                                  HsObjectList *chain, HsProgress *progress, GError **error);

/* Makes the row of an object say so if it heads a chain. */
bool hs_dominator_chain_mark (const HsAnalysis *analysis, HsRow *row, HsProgress *progress,
                              GError **error);
