#pragma once

#include "base/hs-progress.h"
#include "formats/hs-open-options.h"
#include "heap/hs-heap.h"

/* Reads a dump of any format as far as its objects and their sizes; "-" is standard input. Blocks.
 * An error's message names the file. @options and @progress may be NULL. */
HsHeap *hs_heap_open (const char *path, const HsOpenOptions *options, HsProgress *progress,
                      GError **error);

/* The same for a dump that is at hand and not packed, such as another heap's file. */
HsHeap *hs_heap_open_mapped (HsMappedFile *file, const char *display_name,
                             const HsOpenOptions *options, HsProgress *progress, GError **error);
