#include "formats/process/hs-process.h"

HS_DEFINE_COMPARE (compare_ranges, HsMemoryRange, address)
HS_DEFINE_COMPARE (compare_mappings, HsProcessMapping, start)
HS_DEFINE_COMPARE (compare_threads, HsProcessThread, id)

/* Joins neighbours that follow each other in the file too, since objects lie across them. */
static HsMemory
join_ranges (HsVector *vector)
{
  HsMemoryRange *ranges = vector->items;
  uint32_t n_joined = MIN (vector->length, 1);

  hs_vector_sort (vector, sizeof (HsMemoryRange), compare_ranges);
  for (uint64_t i = 1; i < vector->length; i++)
    {
      HsMemoryRange *last = &ranges[n_joined - 1];
      const uint64_t end = last->address + last->size;

      if (ranges[i].address == end && ranges[i].bytes == last->bytes + last->size)
        last->size += ranges[i].size;
      else if (ranges[i].address >= end)
        ranges[n_joined++] = ranges[i];
    }
  return (HsMemory){ ranges, n_joined };
}

void
hs_process_sort (HsProcess *process)
{
  process->memory = join_ranges (&process->ranges);
  hs_vector_sort (&process->mappings, sizeof (HsProcessMapping), compare_mappings);
  hs_vector_sort (&process->threads, sizeof (HsProcessThread), compare_threads);
}

void
hs_process_clear (HsProcess *process)
{
  hs_vector_clear (&process->mappings);
  hs_vector_clear (&process->threads);
  hs_vector_clear (&process->ranges);
  g_clear_pointer (&process->paths, g_string_chunk_free);
}

static int
compare_with_mapping (const void *key, const void *item)
{
  const uint64_t address = *(const uint64_t *) key;
  const HsProcessMapping *mapping = item;

  return address < mapping->start ? -1 : address >= mapping->end;
}

const HsProcessMapping *
hs_process_mapping_at (const HsProcess *process, uint64_t address)
{
  if (process->mappings.length == 0)
    return NULL;
  return bsearch (&address, process->mappings.items, process->mappings.length,
                  sizeof (HsProcessMapping), compare_with_mapping);
}

const HsProcessThread *
hs_process_find_thread (const HsProcess *process, uint64_t id)
{
  const HsProcessThread key = { .id = (uint32_t) id };

  if (process->threads.length == 0 || id > UINT32_MAX)
    return NULL;
  return bsearch (&key, process->threads.items, process->threads.length, sizeof key,
                  compare_threads);
}
