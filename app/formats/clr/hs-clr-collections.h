#pragma once

#include "formats/clr/hs-clr-dump.h"

/* Returns NULL unless @type is a standard collection or derives from one. */
const HsClrDecoder *hs_clr_find_decoder (const HsClrType *type);

/* Whether only collections use the type: a node, or an array of entries. */
bool hs_clr_is_collection_part (const HsClrType *type);

/* As in HsRuntimeOps. */
bool hs_clr_collection (const HsHeap *heap, HsObject object, HsCollection *collection);
void hs_clr_entries (const HsHeap *heap, HsObject object, HsEntryFunc func, void *data);
