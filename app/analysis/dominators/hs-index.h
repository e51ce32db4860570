#pragma once

#include "analysis/dominators/hs-ownership.h"

/* The saved index: an HsOwnership in a file, for dumps of HEAPSIZER_INDEX_FROM objects or more
 * (a million by default). It is a cache, so every failure just returns false. */

/* Maps the index if it is whole and was made from this heap by this version. */
bool hs_index_load (HsOwnership *ownership, const HsHeap *heap, HsProgress *progress);

/* Likewise for a copy of @type_retained alone, or NULL. The rest is not read, nor checked. */
uint64_t *hs_index_read_type_retained (const HsHeap *heap);

bool hs_index_save (const HsOwnership *ownership, const HsHeap *heap, HsProgress *progress);
