/* Finds the object at an address. A binary search gives the region, whose cards have a bit for each
 * word where an object starts. A pointer into the middle of an object takes a second binary
 * search. */

#include "formats/clr/gc/hs-clr-objects.h"

void
hs_clr_objects_clear (HsClrObjects *objects)
{
  g_clear_pointer (&objects->regions, hs_big_free);
  g_clear_pointer (&objects->cards, hs_big_free);
  g_clear_pointer (&objects->slots, hs_big_free);
  g_clear_pointer (&objects->hints, hs_big_free);
}

/* Halves without branching: which region a reference leads to cannot be predicted. */
static const HsClrRegion *
region_at (const HsClrObjects *objects, uint64_t address)
{
  const HsClrRegion *region = objects->regions;

  if (objects->n_regions == 0)
    return NULL;
  for (uint32_t left = objects->n_regions; left > 1; left -= left / 2)
    region = region[left / 2].start <= address ? region + left / 2 : region;
  return address - region->start < region->size ? region : NULL;
}

HsObject
hs_clr_object_at (const HsClrObjects *objects, uint64_t address)
{
  const HsClrRegion *region = region_at (objects, address);

  return region != NULL ? hs_clr_region_find (region, address - region->start) : HS_NO_OBJECT;
}

HsObject
hs_clr_object_around (const HsClrObjects *objects, const HsHeap *heap, uint64_t address)
{
  const HsClrRegion *region = region_at (objects, address);

  if (region == NULL)
    return HS_NO_OBJECT;

  const uint64_t offset = address - region->start;
  HsObject after = region->first;
  for (HsObject high = region->end; after < high;)
    {
      const HsObject middle = after + (high - after) / 2;

      if (8ULL * objects->slots[middle] <= offset)
        after = middle + 1;
      else
        high = middle;
    }
  if (after == region->first || offset - 8ULL * objects->slots[after - 1] >=
                                    hs_heap_shallow (heap, after - 1) - HS_CLR_HEADER_SIZE)
    return HS_NO_OBJECT;
  return after - 1;
}
