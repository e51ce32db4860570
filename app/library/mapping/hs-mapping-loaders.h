#pragma once

#include "heap/hs-runtime.h"
#include "library/mapping/hs-mapping.h"

/* Returns, for each of the heap's loaders, whether @mapping is about its classes. */
bool *hs_mapping_choose_loaders (const HsMapping *mapping, HsHeap *heap);
