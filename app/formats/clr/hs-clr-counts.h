#pragma once

#include "base/hs-progress.h"
#include "formats/clr/hs-clr-dump.h"

/* A ConcurrentStack keeps no size, and a leak can make one of any length. Each is counted once, so
 * that asking for a size stays quick. */

/* Fills dump->counts. */
bool hs_clr_count_collections (HsClrDump *dump, HsProgress *progress, GError **error);

/* False if the collection's chain was not seen to end. */
bool hs_clr_counted_size (const HsClrDump *dump, HsObject object, uint64_t *size);
