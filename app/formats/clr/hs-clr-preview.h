#pragma once

#include "formats/clr/hs-clr-dump.h"

/* As in HsRuntimeOps. */
char *hs_clr_preview (const HsHeap *heap, HsObject object);
char *hs_clr_builder_text (const HsHeap *heap, HsObject object, size_t max_chars);
