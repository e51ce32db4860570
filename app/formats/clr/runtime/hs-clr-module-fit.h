#pragma once

#include "formats/clr/metadata/hs-clr-metadata.h"
#include "formats/clr/runtime/hs-clr-version.h"
#include "formats/process/hs-process.h"

/* Whether the Module at @module was loaded from @metadata, as far as the runtime's own structures
 * tell. The metadata was read from a file whose first byte is at @file_start. */
bool hs_clr_module_fits (const HsProcess *process, const HsClrVersion *version, uint64_t module,
                         const HsClrMetadata *metadata, const uint8_t *file_start);
