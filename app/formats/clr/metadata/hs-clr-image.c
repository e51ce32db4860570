/* Finds the metadata in an assembly's PE image. The sections may lie as they do in the file or as a
 * loader maps them, and nothing says which, so both are tried. */

#include "formats/clr/metadata/hs-clr-image.h"

enum
{
  DOS_HEADER_OFFSET = 0x3c,

  HEADER_N_SECTIONS = 6,
  HEADER_TIMESTAMP = 8,
  HEADER_OPTIONAL_SIZE = 20,
  HEADER_OPTIONAL = 24,

  OPTIONAL_IMAGE_SIZE = 56,
  OPTIONAL_CLI_DIRECTORY = 208,
  OPTIONAL_CLI_DIRECTORY_64 = 224,

  SECTION_ADDRESS = 12,
  SECTION_FILE_SIZE = 16,
  SECTION_FILE_OFFSET = 20,
  SECTION_SIZE = 40,

  CLI_METADATA_ADDRESS = 8,
  CLI_METADATA_SIZE = 12,
};

#define DOS_SIGNATURE 0x5a4dU /* MZ */
#define PE_SIGNATURE 0x4550U
#define OPTIONAL_MAGIC_64 0x20bU
#define MAX_SECTIONS 96U

/* Returns 0 if there is none. The offset of a real one is not. */
static uint64_t
find_header (HsClrImage image)
{
  const uint64_t header = image.base + hs_memory_u32 (image.memory, image.base + DOS_HEADER_OFFSET);

  if (hs_memory_u16 (image.memory, image.base) != DOS_SIGNATURE)
    return 0;
  return hs_memory_u32 (image.memory, header) == PE_SIGNATURE ? header : 0;
}

bool
hs_clr_image_has_header (HsClrImage image)
{
  return find_header (image) != 0;
}

/* What symbol servers know an image by. A deterministic build puts a hash in the timestamp. */
static uint64_t
identify (HsClrImage image)
{
  const uint64_t header = find_header (image);

  if (header == 0)
    return 0;
  return (uint64_t) hs_memory_u32 (image.memory, header + HEADER_TIMESTAMP) << 32 |
         hs_memory_u32 (image.memory, header + HEADER_OPTIONAL + OPTIONAL_IMAGE_SIZE);
}

bool
hs_clr_image_matches (HsClrImage image, HsClrImage other)
{
  return identify (image) != 0 && identify (image) == identify (other);
}

/* Where a relative address is in an image whose sections lie as in the file, if @is_flat. */
static uint64_t
locate (HsClrImage image, uint64_t header, bool is_flat, uint32_t address)
{
  const uint32_t n_sections = hs_memory_u16 (image.memory, header + HEADER_N_SECTIONS);
  uint64_t section =
      header + HEADER_OPTIONAL + hs_memory_u16 (image.memory, header + HEADER_OPTIONAL_SIZE);

  for (uint32_t i = 0; is_flat && i < MIN (n_sections, MAX_SECTIONS); i++, section += SECTION_SIZE)
    {
      const uint32_t offset = address - hs_memory_u32 (image.memory, section + SECTION_ADDRESS);

      if (offset < hs_memory_u32 (image.memory, section + SECTION_FILE_SIZE))
        return image.base + hs_memory_u32 (image.memory, section + SECTION_FILE_OFFSET) + offset;
    }
  return image.base + address;
}

static HsClrMetadata *
try_layout (HsClrImage image, uint64_t header, bool is_flat)
{
  const HsMemory *memory = image.memory;
  const uint64_t optional = header + HEADER_OPTIONAL;
  const uint64_t directory = hs_memory_u16 (memory, optional) == OPTIONAL_MAGIC_64
                                 ? optional + OPTIONAL_CLI_DIRECTORY_64
                                 : optional + OPTIONAL_CLI_DIRECTORY;
  const uint64_t cli = locate (image, header, is_flat, hs_memory_u32 (memory, directory));
  const uint64_t start =
      locate (image, header, is_flat, hs_memory_u32 (memory, cli + CLI_METADATA_ADDRESS));
  const uint32_t size = hs_memory_u32 (memory, cli + CLI_METADATA_SIZE);

  return hs_clr_metadata_new (hs_memory_bytes (memory, start, size), size);
}

HsClrMetadata *
hs_clr_image_read_metadata (HsClrImage image)
{
  const uint64_t header = find_header (image);

  if (header == 0)
    return NULL;

  HsClrMetadata *metadata = try_layout (image, header, true);
  return metadata != NULL ? metadata : try_layout (image, header, false);
}
