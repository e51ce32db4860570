#include "formats/gcdump/hs-gcdump.h"

#include "formats/gcdump/hs-gcdump-private.h"

static bool
probe (const uint8_t *start, size_t size)
{
  return size >= HS_GCDUMP_SIGNATURE_BYTES &&
         memcmp (start, HS_GCDUMP_SIGNATURE, HS_GCDUMP_SIGNATURE_BYTES) == 0;
}

static bool
read_dump (HsHeap *heap, const HsOpenOptions *options, HsProgress *progress, GError **error)
{
  HsGcdump *dump = g_new0 (HsGcdump, 1);
  HsGcdumpCensus census = { .smallest_size = UINT32_MAX };

  heap->ops = &hs_gcdump_ops;
  heap->runtime_data = dump;
  if (!hs_gcdump_file_parse (&dump->file, heap->file, error) ||
      !hs_gcdump_read_objects (heap, &census, progress, error) ||
      !hs_gcdump_read_roots (heap, progress, error) ||
      !hs_gcdump_index_addresses (heap, progress, error))
    return false;
  hs_gcdump_add_facts (heap, &census);
  return true;
}

const HsFormat hs_gcdump_format = { .probe = probe, .read = read_dump };
