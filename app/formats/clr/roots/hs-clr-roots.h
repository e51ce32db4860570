#pragma once

#include "formats/clr/hs-clr-dump.h"

/* Adds every root, and what else keeps objects alive without a field: dependent handles, and the
 * LoaderAllocator of each collectible type. */
bool hs_clr_add_roots (HsClrDump *dump, HsProgress *progress, GError **error);
