#pragma once

#include "formats/clr/hs-clr-dump.h"

/* As in HsRuntimeOps. */
HsLayout *hs_clr_layout (const HsHeap *heap, HsTypeId id, HsObject object);

/* The unused bytes of a string or array. An array has 4 after its length. */
static inline uint64_t
hs_clr_variable_padding (const HsClrMethodTable *table, uint32_t length)
{
  return hs_clr_aligned_size (table, length) - hs_clr_stated_size (table, length) +
         (hs_clr_is_array (table) ? 4 : 0);
}
