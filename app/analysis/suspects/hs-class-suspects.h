#pragma once

#include "analysis/suspects/hs-weights.h"

/* Groups @subtrees, a vector of HsPlace, by the class at the top of each, and appends a suspect for
 * each class that weighs enough. */
bool hs_find_class_suspects (const HsAnalysis *analysis, const HsWeights *weights,
                             const HsVector *subtrees, GArray *suspects, HsProgress *progress,
                             GError **error);
