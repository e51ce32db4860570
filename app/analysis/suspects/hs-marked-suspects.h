#pragma once

#include "analysis/suspects/hs-suspects.h"

/* Suspects that the runtime points at, wherever they lie in the dominator tree. Each function
 * appends to @suspects, as yet without words or paths. */

/* One for each class whose instances the platform is done with, though they are strongly held. */
bool hs_find_destroyed (const HsAnalysis *analysis, GArray *suspects, HsProgress *progress,
                        GError **error);

/* One for all the dead objects that wait for a busy finalizer, if they weigh @least or more. */
bool hs_find_finalizer_backlog (const HsAnalysis *analysis, uint64_t least, GArray *suspects,
                                HsProgress *progress, GError **error);
