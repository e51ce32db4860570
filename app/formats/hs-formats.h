#pragma once

#include "formats/hs-format.h"

/* Returns the format of a file that starts like this, or NULL. */
const HsFormat *hs_format_find (const uint8_t *start, uint64_t size);
