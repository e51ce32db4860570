#pragma once

#include "formats/hs-format.h"

/* Dumps of whole .NET processes. docs/contributing/dotnet-reader.md explains how they are read. */
extern const HsFormat hs_clr_format;
