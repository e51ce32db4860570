#pragma once

#include "formats/hs-format.h"

/* Binary HPROF, as HotSpot and Android write it. */
extern const HsFormat hs_hprof_format;
