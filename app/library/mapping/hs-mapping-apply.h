#pragma once

#include "library/hs-pattern.h"

/* Gives the heap's types, and the fields and statics, the original names from the R8 or ProGuard
 * mapping at @path. It works for any Java runtime, and changes no size or offset. */
bool hs_mapping_apply (HsHeap *heap, const char *path, HsProgress *progress, GError **error);
