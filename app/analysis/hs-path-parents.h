#pragma once

#include "analysis/hs-reachability.h"

/* Returns a big array: for each object the one before it on a shortest path over the edges that
 * count, or HS_NO_OBJECT where a path starts. */
HsObject *hs_find_path_parents (const HsGraph *graph, const HsReachability *reachability,
                                HsProgress *progress, GError **error);
