#pragma once

#include "analysis/compare/hs-comparison.h"
#include "ui/hs-dump-source.h"
#include "ui/tree/hs-branch.h"

typedef struct
{
  const HsDumpSource *baseline;
  HsBranch *earlier;  /* A top level with this baseline, to spare reading it again; or NULL. */
  const char *filter; /* Or NULL. */
  bool by_package;
  HsSortOrder order;
} HsCompareQuery;

/* The source of a tree of the classes that have changed. Copies @query. */
HsBranch *hs_compare_source_new (HsAnalysis *analysis, const HsCompareQuery *query);

/* @top is the top level of such a tree. */
HsComparison *hs_compare_branch_get_comparison (const HsBranch *top);
bool hs_compare_branch_is_baseline_complete (const HsBranch *top);
