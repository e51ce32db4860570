#pragma once

#include "ui/tree/hs-branch.h"

typedef struct
{
  HsObject top; /* The node whose children are the top level; HS_NODE_TOP for the whole tree. */
  HsSortOrder order;
  bool grouped; /* Siblings of one class share a row. */
} HsDominatorQuery;

/* How many levels under the top an object can be revealed. */
#define HS_DEEPEST_REVEALED 12

/* The source of a dominator tree. */
HsBranch *hs_dominator_source_new (HsAnalysis *analysis, const HsDominatorQuery *query);

/* How many levels @object is under @node; 0 unless that is from 1 to HS_DEEPEST_REVEALED. */
unsigned hs_dominator_levels_between (const HsAnalysis *analysis, HsObject node, HsObject object);
