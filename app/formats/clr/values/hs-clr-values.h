#pragma once

#include "formats/clr/hs-clr-dump.h"

/* Enums and structs in words, much as C# prints them. */

/* As in HsRuntimeOps. */
char *hs_clr_preview_value (const HsHeap *heap, HsValue value);
char *hs_clr_preview (const HsHeap *heap, HsObject object);
