#pragma once

#include "analysis/objects/hs-object-list.h"

/* What would go if every instance of @types, an array of HsTypeId, did: they, and all that is held
 * only through them. Sets the count and the shallow and native size. The class's retained size is a
 * lower bound on this, as it leaves out what several instances share. */
bool hs_freed_with_classes (HsAnalysis *analysis, const GArray *types, HsTotals *freed,
                            HsProgress *progress, GError **error);
