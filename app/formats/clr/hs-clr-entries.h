#pragma once

#include "heap/hs-runtime.h"

/* As in HsRuntimeOps. */
void hs_clr_entries (const HsHeap *heap, HsObject object, HsEntryFunc func, void *data);
