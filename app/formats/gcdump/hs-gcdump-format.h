#pragma once

#include "formats/hs-format.h"

/* The object graphs that dotnet-gcdump and PerfView write, for CoreCLR, .NET Framework and Mono. */
extern const HsFormat hs_gcdump_format;
