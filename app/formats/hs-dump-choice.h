#pragma once

#include "base/hs-progress.h"
#include "heap/hs-heap.h"

/* The dumps of a packed file are numbered in order, through all its entries and all the dumps in
 * each. Returns the unpacked entry that holds dump @dump_index. */
HsMappedFile *hs_dump_choice_unpack (HsMappedFile *packed, uint32_t dump_index,
                                     HsProgress *progress, GError **error);

/* These two also take a file that was never packed. */

/* The number of the first dump in @file. */
uint32_t hs_dump_choice_first_index (const HsMappedFile *file);

/* Tells a heap that was just read which dumps lie beside it, and what was lost in unpacking. */
void hs_dump_choice_describe (HsHeap *heap);

/* Sets the error for a dump that a file with @n_dumps does not have. */
void hs_dump_choice_set_missing (GError **error, uint32_t n_dumps);
