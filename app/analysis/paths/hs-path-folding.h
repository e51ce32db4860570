#pragma once

#include "analysis/paths/hs-path.h"

/* Removes the insides of collections and the middles of long chains from @steps, which have no
 * references yet. A step that is now a collection's entry gets one, with its key or index. */
bool hs_path_fold (GArray *steps, const HsHeap *heap, HsProgress *progress, GError **error);
