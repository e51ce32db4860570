#include "layout/hotspot/hs-hotspot-vm.h"

#include "base/hs-cursor.h"
#include "base/hs-error.h"

#include <glib/gi18n.h>

static bool
is_alignment (uint32_t bytes)
{
  return bytes >= HS_HOTSPOT_MIN_ALIGNMENT && bytes <= HS_HOTSPOT_MAX_ALIGNMENT &&
         (bytes & (bytes - 1)) == 0;
}

static const char *
find_fault (const HsShape *shape)
{
  const uint32_t header = shape->header_size;
  const uint32_t reference = shape->reference_size;

  if (shape->version != 0 && shape->version < HS_JDK_OLDEST)
    return _ ("The JDK release must be 5 or later");
  if (header != 0 && header != 8 && header != 12 && header != 16)
    return _ ("An object header takes 8, 12 or 16 bytes");
  if (reference != 0 && reference != 4 && reference != 8)
    return _ ("A reference takes 4 or 8 bytes");
  if (shape->alignment != 0 && !is_alignment (shape->alignment))
    return _ ("The alignment must be a power of two from 8 to 256");
  return NULL;
}

bool
hs_hotspot_check_shape (const HsShape *shape, GError **error)
{
  const char *fault = find_fault (shape);

  if (fault != NULL)
    g_set_error_literal (error, HS_ERROR, HS_ERROR_UNSUPPORTED, fault);
  return fault == NULL;
}

bool
hs_hotspot_has_compact_headers (const HsHotspotVm *vm)
{
  return vm->shape.header_size == vm->word_size;
}

uint32_t
hs_hotspot_array_base (const HsHotspotVm *vm, uint32_t element_size)
{
  uint64_t base = vm->shape.header_size + HS_HOTSPOT_ARRAY_LENGTH_SIZE;

  if (vm->shape.version < HS_JDK_UNALIGNED_ARRAY_BASE && !hs_hotspot_has_compact_headers (vm))
    base = hs_align (base, vm->word_size);
  return (uint32_t) hs_align (base, element_size);
}

HsHotspotStack
hs_hotspot_stack_size (const HsHotspotVm *vm, uint32_t words)
{
  const uint64_t frames = (uint64_t) words * vm->word_size;
  const uint64_t bits = frames / vm->shape.reference_size;

  return (HsHotspotStack){ frames, hs_align (bits, 8ULL * vm->word_size) / 8 };
}
