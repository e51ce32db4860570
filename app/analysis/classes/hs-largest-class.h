#pragma once

#include "analysis/hs-analysis.h"

/* The class that retains most or, without an @analysis, is largest; the class of class objects only
 * if no other has instances. HS_NO_TYPE in an empty heap. */
HsTypeId hs_largest_class (const HsHeap *heap, const HsAnalysis *analysis);
