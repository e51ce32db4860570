#pragma once

#include "formats/clr/gc/hs-clr-gc.h"
#include "formats/clr/types/hs-clr-types.h"

/* Finds an object from its address and back, in about 5 bytes an object. Objects are numbered in
 * the order of their addresses. */

#define HS_CLR_SLOTS_PER_CARD 32U
#define HS_CLR_CARD_BYTES (8ULL * HS_CLR_SLOTS_PER_CARD)
#define HS_CLR_HINT_SHIFT 10

/* Covers HS_CLR_CARD_BYTES of a region. */
typedef struct
{
  uint32_t starts; /* A bit for each 8 bytes: an object starts there. */
  HsObject first;  /* The number of the first of them. */
} HsClrCard;

typedef struct
{
  uint64_t start;
  uint64_t size;  /* Up to the last byte that is in the dump. */
  uint64_t limit; /* The size that the collector states. */
  HsClrGeneration generation;
  HsMemoryRange head; /* Its bytes up to the first hole, which as a rule is all of them. */
  HsClrCard *cards;
  HsObject first;
  HsObject end;
} HsClrRegion;

typedef struct
{
  const HsMemory *memory;
  HsClrRegion *regions; /* By address. */
  uint32_t n_regions;
  HsClrCard *cards;
  uint32_t *slots; /* By object: its offset in its region, in eights of bytes. */
  uint32_t *hints; /* The region of every 2^HS_CLR_HINT_SHIFT-th object. */
} HsClrObjects;

void hs_clr_objects_clear (HsClrObjects *objects);

static inline const HsClrRegion *
hs_clr_region_of (const HsClrObjects *objects, HsObject object)
{
  const HsClrRegion *region = &objects->regions[objects->hints[object >> HS_CLR_HINT_SHIFT]];

  while (object >= region->end)
    region++;
  return region;
}

static inline uint64_t
hs_clr_object_address (const HsClrObjects *objects, HsObject object)
{
  return hs_clr_region_of (objects, object)->start + 8ULL * objects->slots[object];
}

/* @offset is within the region. */
static inline HsObject
hs_clr_region_find (const HsClrRegion *region, uint64_t offset)
{
  const HsClrCard card = region->cards[offset / HS_CLR_CARD_BYTES];
  const uint32_t bit = 1U << (offset / 8 % HS_CLR_SLOTS_PER_CARD);

  if (!(card.starts & bit) || offset % 8 != 0)
    return HS_NO_OBJECT;
  return card.first + (uint32_t) __builtin_popcount (card.starts & (bit - 1));
}

/* These return HS_NO_OBJECT if there is none. */
HsObject hs_clr_object_at (const HsClrObjects *objects, uint64_t address);
HsObject hs_clr_object_around (const HsClrObjects *objects, const HsHeap *heap, uint64_t address);
