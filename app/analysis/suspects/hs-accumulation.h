#pragma once

#include "analysis/suspects/hs-suspects.h"
#include "analysis/suspects/hs-weights.h"

/* Appends the suspects that the dominator tree shows to @suspects, as yet without words or paths.
 * No two of them share a byte. */
bool hs_find_accumulations (const HsAnalysis *analysis, const HsWeights *weights, GArray *suspects,
                            HsProgress *progress, GError **error);

typedef struct
{
  HsTypeId type; /* HS_NO_TYPE if there are none. */
  HsObject example;
  uint32_t count;
  uint64_t retained;
} HsMainContents;

/* Finds the class that retains most of what @object does, looking through a collection's parts. */
bool hs_find_main_contents (const HsAnalysis *analysis, HsObject object, HsMainContents *contents,
                            HsProgress *progress, GError **error);
