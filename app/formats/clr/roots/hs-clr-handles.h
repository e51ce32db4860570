#pragma once

#include "formats/clr/hs-clr-dump.h"

/* Adds a root for each GC handle, and fills the dump's dependents. */
bool hs_clr_add_handle_roots (HsClrDump *dump, GError **error);
