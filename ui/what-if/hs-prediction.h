#pragma once

#include "formats/hs-what-if.h"

/* What the window says about a heap that was read again under other settings. */

/* "The heap would shrink from 2.0 MB to 1.7 MB, by 312 kB (15.6%)" */
char *hs_prediction_verdict (const HsHeap *today, const HsHeap *other);

/* Returns HsListingRow for the classes whose total size changes most. */
GArray *hs_prediction_changes (const HsHeap *today, const HsHeap *other, HsProgress *progress,
                               GError **error);
