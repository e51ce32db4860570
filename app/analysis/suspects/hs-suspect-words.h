#pragma once

#include "analysis/suspects/hs-suspects.h"

/* Fills in the name, the reason and the detail of a suspect that has its path. One that cannot be
 * named may give way to its owner. */
bool hs_suspect_put_in_words (HsSuspect *suspect, HsAnalysis *analysis, HsProgress *progress,
                              GError **error);
