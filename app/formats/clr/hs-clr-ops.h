#pragma once

#include "heap/hs-runtime.h"

/* For a heap whose runtime_data is an HsClrDump. */
extern const HsRuntimeOps hs_clr_ops;
