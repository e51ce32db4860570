#pragma once

#include "base/hs-progress.h"
#include "heap/hs-heap.h"
#include "heap/hs-layout.h"

/* What the bytes of the whole heap are used for: the sum of hs_layout_totals () over every object.
 * The parts add up to the heap's size. */
bool hs_heap_breakdown (const HsHeap *heap, HsUseTotals *totals, HsProgress *progress,
                        GError **error);
