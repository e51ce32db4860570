#pragma once

#include "analysis/hs-analysis.h"

/* Where a dump follows a collection and much of it is unreachable all the same, that memory is live
 * and the dump lacks its holder. Returns a warning that says so; else NULL. */
char *hs_explain_survivors (const HsAnalysis *analysis);
