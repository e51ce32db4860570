#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

typedef enum
{
  HS_PACKING_NONE,
  HS_PACKING_GZIP,
  HS_PACKING_BZIP2,
  HS_PACKING_XZ,
  HS_PACKING_ZSTD,
  HS_PACKING_LZ4,
  HS_PACKING_TAR,
  HS_PACKING_ZIP,
  HS_PACKING_7ZIP,
} HsPacking;

/* How a file that starts like this is packed. It takes 512 bytes to tell. */
HsPacking hs_packing_detect (const uint8_t *start, size_t size);

/* An archive has any number of named entries; the others compress one file. */
static inline bool
hs_packing_is_archive (HsPacking packing)
{
  return packing >= HS_PACKING_TAR;
}

/* These keep their list of entries at the end, and cannot be read as a stream. */
static inline bool
hs_packing_needs_file (HsPacking packing)
{
  return packing == HS_PACKING_ZIP || packing == HS_PACKING_7ZIP;
}
