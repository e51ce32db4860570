#pragma once

#include "formats/clr/hs-clr-dump.h"

/* Enums and structs in words, much as C# prints them. */

/* As in HsRuntimeOps. */
char *hs_clr_preview_value (const HsHeap *heap, HsValue value);

/* Of the value in a box. Returns NULL if it is not in the dump. */
char *hs_clr_preview_box (const HsClrDump *dump, HsObject box);
