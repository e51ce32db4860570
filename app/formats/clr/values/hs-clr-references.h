#pragma once

#include "formats/clr/hs-clr-dump.h"

/* As in HsRuntimeOps. */
void hs_clr_references (const HsHeap *heap, HsObject object, bool named, HsReferenceFunc func,
                        void *data);
