#pragma once

#include "formats/clr/types/hs-clr-types.h"

/* Adds to the heap the types of the MethodTables in @used, an array of uint64_t, and every other
 * class and struct that the modules have loaded. */
bool hs_clr_types_load (HsClrTypes *types, HsClrModules *modules, const GArray *used,
                        HsProgress *progress, GError **error);
