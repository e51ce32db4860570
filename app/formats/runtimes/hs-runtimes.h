#pragma once

#include "heap/hs-runtime-info.h"

/* The runtimes that readers put in heap->runtime. They stand apart from the readers, as one runtime
 * can write several formats. */

extern const HsRuntime hs_hotspot_runtime;
extern const HsRuntime hs_art_runtime;
extern const HsRuntime hs_dalvik_runtime;
extern const HsRuntime hs_native_image_runtime;

extern const HsRuntime hs_clr_runtime;
extern const HsRuntime hs_mono_runtime;
