#pragma once

#include "formats/clr/metadata/hs-clr-metadata.h"
#include "formats/process/hs-memory.h"

/* An assembly as a PE image at @base: in a process, or in a file. */
typedef struct
{
  const HsMemory *memory;
  uint64_t base;
} HsClrImage;

bool hs_clr_image_has_header (HsClrImage image);

/* Whether both have their headers, and these tell of the same build. */
bool hs_clr_image_matches (HsClrImage image, HsClrImage other);

/* Returns NULL unless all of the metadata is there. */
HsClrMetadata *hs_clr_image_read_metadata (HsClrImage image);
