/* Numbers the objects in the order of their ids, and finds the number for an id. Ids that are
 * addresses lie close together, so the index is usually a bitmap with a running count for each
 * word, and a lookup takes constant time. Where that would be larger than the ids themselves, they
 * are radix-sorted and a lookup searches one small bucket. */

#include "formats/hprof/hs-address-index.h"

#include "base/hs-parallel.h"

#define BATCHES_PER_SLICE 16U
#define IDS_PER_BUCKET 4U
#define RADIX_BITS 11U
#define RADIX (1U << RADIX_BITS)

typedef struct
{
  HsAddressIndex *index;
  const HsIdBatch *batches;
  uint64_t n_batches;
  uint64_t n_ids;
  uint64_t span; /* From the lowest id to the highest. */
  HsProgress *progress;
} Job;

void
hs_id_batch_summarize (HsIdBatch *batch)
{
  uint64_t below_lowest = UINT64_MAX;
  uint64_t highest = 0;
  uint64_t bits = 0;
  uint32_t n_ids = 0;

  for (uint32_t i = 0; i < batch->n_entries; i++)
    {
      const uint64_t id = batch->entries[i].id;

      below_lowest = MIN (below_lowest, id - 1); /* 0 wraps round, and so is never the lowest. */
      highest = MAX (highest, id);
      bits |= id;
      n_ids += id != 0;
    }
  *batch = (HsIdBatch){ batch->entries, batch->n_entries, n_ids, below_lowest + 1, highest, bits };
}

static uint64_t
granule_of (const HsAddressIndex *index, uint64_t id)
{
  return (id - index->lowest) >> index->shift;
}

static void
mark_page (HsAddressIndex *index, uint64_t id)
{
  index->page_slots[granule_of (index, id) >> HS_ADDRESS_PAGE_SHIFT] = 1;
}

/* Gives a slot to each page that has an id. */
static bool
assign_slots (const Job *job, GError **error)
{
  HsAddressIndex *index = job->index;

  index->page_slots = hs_big_new (uint32_t, index->n_pages, error);
  if (index->page_slots == NULL)
    return false;
  for (const HsIdBatch *batch = job->batches; batch < job->batches + job->n_batches; batch++)
    {
      if (batch->n_ids == 0)
        continue;
      mark_page (index, batch->lowest);
      mark_page (index, batch->highest);
      if ((batch->highest - batch->lowest) >> index->shift >> HS_ADDRESS_PAGE_SHIFT == 0)
        continue;
      for (uint32_t i = 0; i < batch->n_entries; i++)
        if (batch->entries[i].id != 0)
          mark_page (index, batch->entries[i].id);
      if (!hs_progress_check (job->progress, error))
        return false;
    }
  index->n_slots = 1;
  for (uint64_t page = 0; page < index->n_pages; page++)
    if (index->page_slots[page] != 0)
      index->page_slots[page] = index->n_slots++;
  return true;
}

/* Neighbouring ids share a word, which is then written once for all of them. */
static void
set_bits (const HsAddressIndex *index, const HsIdBatch *batch, uint64_t *bitmap)
{
  uint64_t last_granule = 0;
  uint64_t bits = 0;

  for (uint32_t i = 0; i < batch->n_entries; i++)
    {
      if (batch->entries[i].id == 0)
        continue;

      const uint64_t granule = granule_of (index, batch->entries[i].id);
      if (granule / 64 != last_granule / 64)
        {
          __atomic_fetch_or (&bitmap[hs_address_index_word (index, last_granule)], bits,
                             __ATOMIC_RELAXED);
          bits = 0;
        }
      bits |= 1ULL << granule % 64;
      last_granule = granule;
    }
  __atomic_fetch_or (&bitmap[hs_address_index_word (index, last_granule)], bits, __ATOMIC_RELAXED);
}

/* Atomic operations need aligned words, so the bits first lie side by side at the start. */
static bool
set_bits_in_slice (const HsSlice *slice, void *data, GError **error)
{
  const Job *job = data;
  void *bitmap = job->index->words;

  for (uint64_t i = slice->first; i < slice->end; i++)
    set_bits (job->index, &job->batches[i], bitmap);
  return true;
}

static void
rank_words (HsAddressIndex *index)
{
  index->length = 0;
  for (uint64_t i = 0; i < (uint64_t) index->n_slots * HS_ADDRESS_PAGE_WORDS; i++)
    {
      index->words[i].rank = index->length;
      index->length += hs_count_bits (index->words[i].bits);
    }
}

static void
spread_and_rank (HsAddressIndex *index, uint64_t n_words)
{
  const uint8_t *bitmap = (const uint8_t *) index->words;

  for (uint64_t i = n_words; i-- > 0;)
    {
      uint64_t bits;

      memcpy (&bits, bitmap + i * sizeof bits, sizeof bits);
      index->words[i].bits = bits;
    }
  rank_words (index);
}

static bool
build_bitmap (Job *job, GError **error)
{
  HsAddressIndex *index = job->index;
  const uint64_t n_words = (uint64_t) index->n_slots * HS_ADDRESS_PAGE_WORDS;

  if ((index->words = hs_big_new (HsAddressWord, n_words, error)) == NULL ||
      (index->slot_pages = hs_big_new (uint32_t, index->n_slots, error)) == NULL ||
      !hs_parallel_for (job->n_batches, BATCHES_PER_SLICE, set_bits_in_slice, job, job->progress,
                        error))
    return false;
  for (uint32_t page = 0; page < index->n_pages; page++)
    index->slot_pages[index->page_slots[page]] = page;
  spread_and_rank (index, n_words);
  return true;
}

static bool
sort_by_digit (const Job *job, const uint64_t *from, uint64_t *to, uint32_t shift, GError **error)
{
  const uint64_t lowest = job->index->lowest;
  uint32_t starts[RADIX + 1] = { 0 };

  for (uint64_t i = 0; i < job->n_ids; i++)
    starts[((from[i] - lowest) >> shift) % RADIX + 1]++;
  for (uint32_t digit = 0; digit < RADIX; digit++)
    starts[digit + 1] += starts[digit];
  for (uint64_t i = 0; i < job->n_ids; i++)
    {
      to[starts[((from[i] - lowest) >> shift) % RADIX]++] = from[i];
      if (i % HS_SLICE_OBJECTS == 0 && !hs_progress_check (job->progress, error))
        return false;
    }
  return true;
}

static bool
sort_ids (const Job *job, GError **error)
{
  HsAddressIndex *index = job->index;
  hs_autobig uint64_t *spare = hs_big_new (uint64_t, job->n_ids, error);
  uint64_t count = 0;

  if (spare == NULL || (index->sorted = hs_big_new (uint64_t, job->n_ids, error)) == NULL)
    return false;
  for (const HsIdBatch *batch = job->batches; batch < job->batches + job->n_batches; batch++)
    for (uint32_t i = 0; i < batch->n_entries; i++)
      if (batch->entries[i].id != 0)
        index->sorted[count++] = batch->entries[i].id;
  for (uint32_t shift = index->shift; shift < 64 && job->span >> shift != 0; shift += RADIX_BITS)
    {
      uint64_t *from = index->sorted;

      if (!sort_by_digit (job, from, spare, shift, error))
        return false;
      index->sorted = spare;
      spare = from;
    }
  for (uint64_t i = 0; i < count; i++)
    if (index->length == 0 || index->sorted[i] != index->sorted[index->length - 1])
      index->sorted[index->length++] = index->sorted[i];
  return true;
}

static void
fill_buckets (HsAddressIndex *index)
{
  memset (index->buckets, 0, (index->n_buckets + 1) * sizeof *index->buckets);
  for (uint32_t i = 0; i < index->length; i++)
    index->buckets[granule_of (index, index->sorted[i]) + 1]++;
  for (uint64_t i = 0; i < index->n_buckets; i++)
    index->buckets[i + 1] += index->buckets[i];
}

static bool
build_sorted (const Job *job, GError **error)
{
  HsAddressIndex *index = job->index;

  index->n_pages = 0;
  g_clear_pointer (&index->page_slots, hs_big_free);
  if (!sort_ids (job, error))
    return false;
  while (job->span >> index->shift > index->length / IDS_PER_BUCKET + 1)
    index->shift++;
  index->n_buckets = (job->span >> index->shift) + 1;
  index->buckets = hs_big_new (uint32_t, index->n_buckets + 1, error);
  if (index->buckets == NULL)
    return false;
  fill_buckets (index);
  return true;
}

bool
hs_address_index_build (HsAddressIndex *index, const HsIdBatch *batches, uint64_t n_batches,
                        HsProgress *progress, GError **error)
{
  Job job = { index, batches, n_batches, .progress = progress };
  uint64_t highest = 0;
  uint64_t bits = 0;

  index->lowest = UINT64_MAX;
  for (const HsIdBatch *batch = batches; batch < batches + n_batches; batch++)
    if (batch->n_ids > 0)
      {
        job.n_ids += batch->n_ids;
        index->lowest = MIN (index->lowest, batch->lowest);
        highest = MAX (highest, batch->highest);
        bits |= batch->bits;
      }
  if (job.n_ids == 0)
    return true;
  job.span = highest - index->lowest;
  index->shift = (uint32_t) __builtin_ctzll (bits);
  index->n_pages = (job.span >> index->shift >> HS_ADDRESS_PAGE_SHIFT) + 1;

  const uint64_t sorted_bytes = job.n_ids * sizeof (uint64_t);
  const uint64_t directory_bytes = index->n_pages * sizeof (uint32_t);
  if (directory_bytes > sorted_bytes)
    return build_sorted (&job, error);
  if (!assign_slots (&job, error))
    return false;
  if (directory_bytes + sizeof (HsAddressWord) * HS_ADDRESS_PAGE_WORDS * index->n_slots >
      sorted_bytes)
    return build_sorted (&job, error);
  return build_bitmap (&job, error);
}

void
hs_address_index_clear (HsAddressIndex *index)
{
  hs_big_free (index->page_slots);
  hs_big_free (index->slot_pages);
  hs_big_free (index->words);
  hs_big_free (index->sorted);
  hs_big_free (index->buckets);
  *index = (HsAddressIndex){ 0 };
}

HsObject
hs_address_index_search (const HsAddressIndex *index, uint64_t id)
{
  const uint64_t bucket = granule_of (index, id);

  if (bucket >= index->n_buckets)
    return HS_NO_OBJECT;
  for (uint32_t low = index->buckets[bucket], high = index->buckets[bucket + 1]; low < high;)
    {
      const uint32_t middle = low + (high - low) / 2;

      if (index->sorted[middle] == id)
        return middle;
      if (index->sorted[middle] < id)
        low = middle + 1;
      else
        high = middle;
    }
  return HS_NO_OBJECT;
}

/* The last word whose rank is at most @number, which is the one that holds it. */
static uint64_t
find_word (const HsAddressIndex *index, HsObject number)
{
  uint64_t low = 0;

  for (uint64_t high = (uint64_t) index->n_slots * HS_ADDRESS_PAGE_WORDS; high - low > 1;)
    {
      const uint64_t middle = low + (high - low) / 2;

      if (index->words[middle].rank <= number)
        low = middle;
      else
        high = middle;
    }
  return low;
}

void
hs_address_index_list (const HsAddressIndex *index, HsObject first, uint32_t count, uint64_t *ids)
{
  if (index->sorted != NULL)
    {
      memcpy (ids, index->sorted + first, count * sizeof *ids);
      return;
    }

  const uint64_t *end = ids + count;
  const uint64_t lowest = index->lowest;
  const uint32_t shift = index->shift;
  for (uint64_t at = find_word (index, first); ids < end; at++)
    {
      const uint64_t page = index->slot_pages[at / HS_ADDRESS_PAGE_WORDS];
      const uint64_t granule = (page << HS_ADDRESS_PAGE_SHIFT) + at % HS_ADDRESS_PAGE_WORDS * 64;
      uint64_t bits = index->words[at].bits;

      for (HsObject skipped = index->words[at].rank; skipped < first; skipped++)
        bits &= bits - 1;
      for (; bits != 0 && ids < end; bits &= bits - 1)
        *ids++ = lowest + ((granule + (uint64_t) __builtin_ctzll (bits)) << shift);
    }
}

static void
remove_sorted (HsAddressIndex *index, const HsObject *numbers, uint64_t count)
{
  uint32_t n_removed = 0;

  for (uint32_t i = 0; i < index->length; i++)
    if (n_removed < count && numbers[n_removed] == i)
      n_removed++;
    else
      index->sorted[i - n_removed] = index->sorted[i];
  index->length -= n_removed;
  fill_buckets (index);
}

void
hs_address_index_remove (HsAddressIndex *index, const HsObject *numbers, uint64_t count)
{
  if (index->sorted != NULL)
    {
      remove_sorted (index, numbers, count);
      return;
    }

  /* From the last, so that the numbers still to come stay right. */
  for (uint64_t i = count; i-- > 0;)
    {
      uint64_t id = 0;

      hs_address_index_list (index, numbers[i], 1, &id);

      const uint64_t granule = granule_of (index, id);
      index->words[hs_address_index_word (index, granule)].bits &= ~(1ULL << granule % 64);
    }
  rank_words (index);
}
