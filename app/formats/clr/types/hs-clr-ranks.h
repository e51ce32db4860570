#pragma once

#include "formats/clr/types/hs-clr-types.h"

/* Which words of an instance, or of one element of an array, have references that say little about
 * who owns their targets: a bit for each of the first 64. The fields of @type have been read. */
uint64_t hs_clr_find_incidental_words (const HsClrType *type);

static inline HsRank
hs_clr_rank_at (const HsClrType *type, uint64_t offset)
{
  return offset / 8 < 64 && (type->incidental_words >> offset / 8 & 1) ? HS_RANK_INCIDENTAL
                                                                       : HS_RANK_LASTING;
}
