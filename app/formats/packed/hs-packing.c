#include "formats/packed/hs-packing.h"

#include "base/hs-cursor.h"

#define TAR_BLOCK 512U
#define TAR_CHECKSUM 148U
#define TAR_CHECKSUM_SIZE 8U

#define MAGIC(bytes) .magic = (bytes), .size = sizeof (bytes) - 1

static const struct
{
  const char *magic;
  size_t size;
  HsPacking packing;
} signatures[] = {
  { MAGIC ("\x1f\x8b\x08"), .packing = HS_PACKING_GZIP },
  { MAGIC ("BZh"), .packing = HS_PACKING_BZIP2 },
  { MAGIC ("\3757zXZ\0"), .packing = HS_PACKING_XZ },
  { MAGIC ("\x28\xb5\x2f\xfd"), .packing = HS_PACKING_ZSTD },
  { MAGIC ("\x50\x2a\x4d\x18"), .packing = HS_PACKING_ZSTD }, /* The frame that pzstd puts first. */
  { MAGIC ("\x04\x22\x4d\x18"), .packing = HS_PACKING_LZ4 },
  { MAGIC ("PK\x03\x04"), .packing = HS_PACKING_ZIP },
  { MAGIC ("PK\x05\x06"), .packing = HS_PACKING_ZIP },
  { MAGIC ("7z\xbc\xaf\x27\x1c"), .packing = HS_PACKING_7ZIP },
};

/* The oldest kind of tar has no signature, but every kind sums its header. */
static bool
is_tar_header (const uint8_t *block)
{
  char digits[TAR_CHECKSUM_SIZE + 1] = { 0 };
  uint64_t sum = 0;

  for (uint32_t i = 0; i < TAR_BLOCK; i++)
    sum += i >= TAR_CHECKSUM && i < TAR_CHECKSUM + TAR_CHECKSUM_SIZE ? ' ' : block[i];
  memcpy (digits, block + TAR_CHECKSUM, TAR_CHECKSUM_SIZE);
  return g_ascii_strtoull (digits, NULL, 8) == sum;
}

HsPacking
hs_packing_detect (const uint8_t *start, size_t size)
{
  if (size >= TAR_BLOCK && is_tar_header (start))
    return HS_PACKING_TAR;
  for (size_t i = 0; i < G_N_ELEMENTS (signatures); i++)
    if (size >= signatures[i].size && memcmp (start, signatures[i].magic, signatures[i].size) == 0)
      return signatures[i].packing;
  return HS_PACKING_NONE;
}
