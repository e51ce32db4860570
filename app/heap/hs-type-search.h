#pragma once

#include "heap/hs-heap.h"

/* Returns up to @max distinct full names that come close to @text, the closest first. */
GStrv hs_heap_suggest_names (const HsHeap *heap, const char *text, uint32_t max);
