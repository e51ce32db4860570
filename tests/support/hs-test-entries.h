#pragma once

#include "base/hs-progress.h"
#include "heap/hs-runtime.h"

typedef struct
{
  uint64_t index;
  HsValue key; /* HS_VALUE_NONE unless the collection is a map. */
  HsValue value;
} HsEntry;

/* Returns up to @count HsEntry of a collection, from the one at @first; none for other objects.
 * It has to walk past the earlier ones, so a late page of a large collection takes time. */
GArray *hs_list_entries (const HsHeap *heap, HsObject collection, uint64_t first, uint32_t count,
                         HsProgress *progress, GError **error);
