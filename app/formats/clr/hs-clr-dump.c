#include "formats/clr/hs-clr-dump.h"

uint32_t
hs_clr_object_length (const HsClrDump *dump, HsObject object)
{
  const HsClrMethodTable *table = &hs_clr_type_of (dump, object)->table;
  const HsClrRegion *region = hs_clr_region_of (&dump->objects, object);
  const uint64_t offset = 8ULL * dump->objects.slots[object] + HS_CLR_LENGTH_OFFSET;
  const uint32_t length = offset + 4 <= region->head.size
                              ? hs_load_le32 (region->head.bytes + offset)
                              : hs_memory_u32 (dump->memory, region->start + offset);

  if (table->component_size == 0 ||
      hs_clr_stated_size (table, length) > hs_heap_shallow (dump->heap, object))
    return 0;
  return length;
}

bool
hs_clr_add_link (HsClrDump *dump, HsVector *links, HsClrLink link, GError **error)
{
  if (link.holder == HS_NO_OBJECT || link.target == HS_NO_OBJECT)
    return true;
  ((HsClrType *) hs_clr_type_of (dump, link.holder))->has_outside_references = true;
  return hs_vector_append (links, &link, 1, sizeof link, error);
}

static int
compare_links (const void *left, const void *right)
{
  const HsClrLink *a = left;
  const HsClrLink *b = right;

  return a->holder != b->holder ? HS_COMPARE (a->holder, b->holder)
                                : HS_COMPARE (a->target, b->target);
}

void
hs_clr_sort_links (HsVector *links)
{
  hs_vector_sort (links, sizeof (HsClrLink), compare_links);
}
