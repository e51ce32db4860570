#pragma once

#include "formats/process/hs-process.h"

/* Why a core cannot be read, and how to take one that can. Each sets @error and returns false. */

/* The runtime is there but its heap is not. */
bool hs_clr_refuse_heapless (const HsProcess *process, GError **error);

/* No runtime was found. */
bool hs_clr_refuse_other_process (const HsProcess *process, GError **error);

/* @release may be NULL. */
bool hs_clr_refuse_version (const char *release, GError **error);

bool hs_clr_refuse_native_aot (GError **error);

/* For a dump that does not state its release: the collector's tables are those of .NET 7 or
 * earlier, or cannot be found at all. */
bool hs_clr_refuse_old_version (GError **error);
bool hs_clr_refuse_unrecognized (const HsProcess *process, GError **error);
