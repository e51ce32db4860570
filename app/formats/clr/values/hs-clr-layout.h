#pragma once

#include "formats/clr/hs-clr-dump.h"

/* As in HsRuntimeOps. */
HsLayout *hs_clr_layout (const HsHeap *heap, HsTypeId id, HsObject object);
