#include "formats/clr/hs-clr-counts.h"

#include "base/hs-bisect.h"
#include "formats/clr/hs-clr-decoders.h"
#include "formats/clr/values/hs-clr-location.h"

static bool
is_uncounted (const HsClrType *type)
{
  return type->decoder != NULL && type->decoder->scheme == HS_CLR_CHAIN &&
         type->decoder->size == NULL;
}

static bool
has_uncounted (const HsClrDump *dump)
{
  for (HsTypeId type = 0; type < dump->types.by_id->len; type++)
    if (is_uncounted (hs_clr_types_get (&dump->types, type)) &&
        hs_heap_tally (dump->heap, type, HS_ALL_SPACES).count > 0)
      return true;
  return false;
}

/* Takes a step from @n_steps_left for each node. */
static bool
count_collection (HsClrDump *dump, HsObject object, uint32_t *n_steps_left, HsProgress *progress,
                  GError **error)
{
  const HsClrDecoder *decoder = hs_clr_type_of (dump, object)->decoder;
  HsClrLocation link = hs_clr_member (hs_clr_location_of_object (dump, object), decoder->storage);
  HsClrCount count = { object, 0 };

  for (; *n_steps_left > 0 && hs_clr_value (link).kind == HS_VALUE_OBJECT; count.size++)
    {
      if (!hs_progress_check_at (progress, --*n_steps_left, error))
        return false;
      link = hs_clr_member (link, decoder->next);
    }
  return hs_clr_value (link).kind != HS_VALUE_NULL ||
         hs_vector_append (&dump->counts, &count, 1, sizeof count, error);
}

bool
hs_clr_count_collections (HsClrDump *dump, HsProgress *progress, GError **error)
{
  /* No node is passed twice, but in a damaged dump. */
  uint32_t n_steps_left = dump->heap->n_objects;

  if (!has_uncounted (dump))
    return true;
  for (HsObject object = 0; object < dump->heap->n_objects; object++)
    if (!hs_progress_check_at (progress, object, error) ||
        (is_uncounted (hs_clr_type_of (dump, object)) &&
         !count_collection (dump, object, &n_steps_left, progress, error)))
      return false;
  return true;
}

bool
hs_clr_counted_size (const HsClrDump *dump, HsObject object, uint64_t *size)
{
  const HsClrCount *counts = dump->counts.items;
  const uint64_t at = hs_count_below (HsClrCount, counts, dump->counts.length, object, object);
  const bool is_counted = at < dump->counts.length && counts[at].object == object;

  *size = is_counted ? counts[at].size : 0;
  return is_counted;
}
