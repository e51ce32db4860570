#pragma once

#include "base/hs-big-array.h"
#include "base/hs-progress.h"
#include "heap/hs-ids.h"

/* An id, or 0 for none, and two numbers that the index leaves alone. */
typedef struct
{
  uint64_t id;
  uint32_t kind;
  uint32_t length;
} HsIdEntry;

typedef struct
{
  HsIdEntry *entries;
  uint32_t n_entries;
  uint32_t n_ids;
  uint64_t lowest;
  uint64_t highest;
  uint64_t bits; /* All ids, ORed. */
} HsIdBatch;

/* Works out the rest from @entries and @n_entries. */
void hs_id_batch_summarize (HsIdBatch *batch);

/* Packed, so that a look-up usually touches one cache line. */
typedef struct __attribute__ ((packed, aligned (4)))
{
  uint64_t bits;
  uint32_t rank; /* How many bits are set in the words before. */
} HsAddressWord;

/* Numbers distinct ids in ascending order.
 *
 * Addresses are dense, so normally there is one bit for each aligned address, and an id's number is
 * the count of bits before it. The bitmap has pages only where there are ids, which suits a heap
 * scattered over terabytes. Where even that would be larger than the ids, they are kept sorted. */
typedef struct
{
  uint32_t length;
  uint64_t lowest;
  uint32_t shift;

  uint64_t n_pages;
  uint32_t *page_slots; /* Where each page is in @words. Slot 0 stands for every empty page. */
  uint32_t *slot_pages;
  uint32_t n_slots;
  HsAddressWord *words;

  uint64_t *sorted;  /* NULL if there is a bitmap. */
  uint32_t *buckets; /* The first of the sorted ids for each value of (id - lowest) >> shift. */
  uint64_t n_buckets;
} HsAddressIndex;

#define HS_ADDRESS_PAGE_SHIFT 18U
#define HS_ADDRESS_PAGE_WORDS (1U << (HS_ADDRESS_PAGE_SHIFT - 6))

/* Fills a zeroed @index from at most HS_MAX_OBJECTS ids, in any order and with repeats. It has to
 * be cleared even if this fails. */
bool hs_address_index_build (HsAddressIndex *index, const HsIdBatch *batches, uint64_t n_batches,
                             HsProgress *progress, GError **error);
void hs_address_index_clear (HsAddressIndex *index);

/* Takes out the ids with these @numbers, which ascend. Later ones move down. */
void hs_address_index_remove (HsAddressIndex *index, const HsObject *numbers, uint64_t count);

/* Writes out the ids numbered from @first on. All @count of them must exist. */
void hs_address_index_list (const HsAddressIndex *index, HsObject first, uint32_t count,
                            uint64_t *ids);

HsObject hs_address_index_search (const HsAddressIndex *index, uint64_t id);

/* Baseline x86-64 lacks the instruction, and there the builtin becomes a slower library call. */
static inline uint32_t
hs_count_bits (uint64_t bits)
{
  bits -= bits >> 1 & 0x5555555555555555U;
  bits = (bits & 0x3333333333333333U) + (bits >> 2 & 0x3333333333333333U);
  return (uint32_t) (((bits + (bits >> 4)) & 0x0f0f0f0f0f0f0f0fU) * 0x0101010101010101U >> 56);
}

/* The word for the @granule-th aligned address, which is within the pages. */
static inline uint64_t
hs_address_index_word (const HsAddressIndex *index, uint64_t granule)
{
  return (uint64_t) index->page_slots[granule >> HS_ADDRESS_PAGE_SHIFT] * HS_ADDRESS_PAGE_WORDS +
         granule / 64 % HS_ADDRESS_PAGE_WORDS;
}

/* Says that @id will be looked for soon. GCC drops a call to this unless it is inlined. */
static inline __attribute__ ((always_inline)) void
hs_address_index_prefetch (const HsAddressIndex *index, uint64_t id)
{
  const uint64_t granule = (id - index->lowest) >> index->shift;

  if (G_LIKELY (granule >> HS_ADDRESS_PAGE_SHIFT < index->n_pages))
    __builtin_prefetch (&index->words[hs_address_index_word (index, granule)]);
}

/* Returns HS_NO_OBJECT if @id is absent. */
static inline HsObject
hs_address_index_find (const HsAddressIndex *index, uint64_t id)
{
  const uint64_t offset = id - index->lowest;
  const uint64_t granule = offset >> index->shift;

  if (G_UNLIKELY (granule >> HS_ADDRESS_PAGE_SHIFT >= index->n_pages ||
                  granule << index->shift != offset))
    return index->sorted != NULL ? hs_address_index_search (index, id) : HS_NO_OBJECT;

  const HsAddressWord *word = &index->words[hs_address_index_word (index, granule)];
  const uint64_t up_to_it = word->bits << (63 - granule % 64);
  return G_LIKELY (up_to_it >> 63) ? word->rank + hs_count_bits (up_to_it) - 1 : HS_NO_OBJECT;
}
