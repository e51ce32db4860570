#include "formats/hs-formats.h"

#include "formats/clr/hs-clr-format.h"
#include "formats/gcdump/hs-gcdump-format.h"
#include "formats/hprof/hs-hprof-format.h"

static const HsFormat *const formats[] = {
  &hs_hprof_format,
  &hs_clr_format,
  &hs_gcdump_format,
  NULL,
};

const HsFormat *
hs_format_find (const uint8_t *start, uint64_t size)
{
  for (const HsFormat *const *format = formats; *format != NULL; format++)
    if ((*format)->probe (start, MIN (size, HS_FORMAT_PROBE_BYTES)))
      return *format;
  return NULL;
}
