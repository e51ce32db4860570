#pragma once

#include "ui/tree/hs-branch.h"

/* The source of a tree of causes, the items of each, and the fields that hold those. The bytes that
 * could be saved are HS_FIGURE_RETAINED, and their total is the top level's whole. */
HsBranch *hs_waste_source_new (HsAnalysis *analysis);

/* hs_waste_caveat () for the top level of such a tree. */
const char *hs_waste_branch_get_caveat (const HsBranch *top);
