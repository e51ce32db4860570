#include "formats/gcdump/hs-gcdump.h"

#include "base/hs-error.h"
#include "formats/gcdump/hs-gcdump-private.h"

#include <glib/gi18n.h>

static bool
probe (const uint8_t *start, size_t size)
{
  return size >= HS_GCDUMP_SIGNATURE_BYTES &&
         memcmp (start, HS_GCDUMP_SIGNATURE, HS_GCDUMP_SIGNATURE_BYTES) == 0;
}

static bool
check_found (const HsHeap *heap, const HsGcdumpFile *file, GError **error)
{
  if (heap->n_objects > 0)
    return true;
  g_set_error_literal (error, HS_ERROR, HS_ERROR_MALFORMED,
                       file->is_whole ? _ ("The dump holds no objects. Take it again, or take one "
                                           "with “dotnet-dump collect -p PID”")
                                      : _ ("The dump breaks off before its first object"));
  return false;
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
      !check_found (heap, &dump->file, error) || !hs_gcdump_read_roots (heap, progress, error) ||
      !hs_gcdump_index_addresses (heap, progress, error))
    return false;
  hs_gcdump_add_facts (heap, &census);
  return true;
}

const HsFormat hs_gcdump_format = { .probe = probe, .read = read_dump };
