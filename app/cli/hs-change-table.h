#pragma once

#include "analysis/compare/hs-comparison.h"
#include "cli/hs-cli.h"

#define HS_CHANGE_OPTIONS \
  (HS_OPTION (FILTER) | HS_OPTION (GROUP) | HS_OPTION (SORT) | HS_OPTION (REVERSE))

typedef struct
{
  bool by_package;
  HsSortOrder order;
} HsChangeQuery;

/* From HS_CHANGE_OPTIONS. */
bool hs_change_query_read (const HsCli *cli, HsChangeQuery *query, GError **error);

/* Prints what changed and, in text, the totals after it. */
void hs_change_table_print (HsCli *cli, const HsComparison *comparison, const HsChangeQuery *query);
