#pragma once

#include "formats/process/hs-memory.h"

/* "10.0.12", from the path of the runtime's library or else from the stamp among its global
 * variables. Returns NULL if neither tells. */
char *hs_clr_find_release (const HsMemory *memory, const char *library_path, uint64_t data_start,
                           uint64_t data_end);
