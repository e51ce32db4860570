/* The references of many objects at once, for the graph. One at a time, each reference waits for a
 * word of the index and each record for its page. Here the ids of a row of ordinary objects are
 * first collected from one window of the file, and then looked up side by side. Anything unusual
 * goes the general way, through hs_hprof_references (). */

#include "formats/hprof/hs-hprof-private.h"
#include "formats/hprof/records/hs-hprof-parse.h"

#define ROW_OBJECTS 1024U
#define ROW_IDS 4096U
#define PREFETCH_OBJECTS 16U
#define TYPICAL_RECORD_BYTES 56U
#define WINDOW_BYTES (512U << 10)

typedef struct
{
  const HsHprof *dump;
  HsLinker *linker;

  const uint8_t *window;
  uint64_t window_start;
  uint64_t window_size;

  uint32_t ends[ROW_OBJECTS];
  uint64_t ids[ROW_IDS];
  HsObject targets[ROW_IDS]; /* Until they are looked up, only HS_LINK_INCIDENTAL or 0. */
  uint8_t buffer[];
} Row;

/* Most collectors dump by address, so the records from @first up to @end lie together. */
static void
open_window (Row *row, HsObject first, HsObject end)
{
  const uint64_t start = hs_hprof_position (row->dump, first);
  const uint64_t size =
      hs_hprof_position (row->dump, MIN (end, row->dump->heap->n_objects - 1)) - start;

  row->window_start = start;
  row->window_size = size <= WINDOW_BYTES ? size : 0;
  row->window = hs_mapped_file_peek (row->dump->heap->file, start, row->window_size, row->buffer);
}

/* Returns NULL if the bytes are not in the file. */
HS_HPROF_INLINE const uint8_t *
find_bytes (const Row *row, uint64_t position, uint64_t size)
{
  if (G_LIKELY (position >= row->window_start &&
                position - row->window_start + size <= row->window_size))
    return row->window + (position - row->window_start);

  HsCursor cursor = hs_hprof_cursor (row->dump, position);
  return hs_cursor_take (&cursor, size);
}

/* Null is stored too, but not counted, which needs no branch. */
HS_HPROF_INLINE void
collect_id (Row *row, uint32_t *n_ids, const uint8_t *bytes, HsRank rank, uint32_t id_size)
{
  const uint64_t id = hs_hprof_load_id (bytes, id_size);

  row->ids[*n_ids] = id;
  row->targets[*n_ids] = rank == HS_RANK_INCIDENTAL ? HS_LINK_INCIDENTAL : 0;
  *n_ids += id != 0;
}

/* Returns false, with nothing collected, if the record is unusual or its ids might not fit. */
HS_HPROF_INLINE bool
collect_record (Row *row, uint32_t *n_ids, uint64_t position, const HsHprofPlan *plan,
                uint32_t id_size)
{
  const HsHprofTables *tables = row->dump->tables;
  const HsHprofSlot *slots = tables->slots.items;
  const uint32_t head_size = hs_hprof_head_size (HS_HPROF_INSTANCE, id_size);
  const uint8_t *head = find_bytes (row, position, head_size);

  if (head == NULL || (head[0] != HS_HPROF_INSTANCE && head[0] != HS_HPROF_OBJECT_ARRAY))
    return false;

  const bool is_array = head[0] == HS_HPROF_OBJECT_ARRAY;
  const uint64_t size = is_array ? (uint64_t) hs_load_be32 (head + 1 + id_size + 4) * id_size
                                 : hs_load_be32 (head + head_size - 4);
  const uint8_t *values = find_bytes (row, position + head_size, size);
  if (values == NULL || size / id_size > ROW_IDS - *n_ids ||
      (!is_array && size != plan->values_size))
    return false;
  if (is_array)
    {
      for (uint64_t offset = 0; offset < size; offset += id_size)
        collect_id (row, n_ids, values + offset, HS_RANK_LASTING, id_size);
      return true;
    }
  for (;; plan = &tables->plans[plan->next])
    {
      for (uint32_t i = plan->first_slot, end = plan->end_slot; i < end; i++)
        collect_id (row, n_ids, values + size - slots[i].offset_from_end, slots[i].rank, id_size);
      if (plan->next == HS_NO_TYPE)
        return true;
    }
}

/* Returns how many objects were collected before the first that could not be. */
HS_HPROF_INLINE uint32_t
collect_objects (Row *row, HsObject first, uint32_t count, uint32_t id_size)
{
  const HsHprofPlan *plans = row->dump->tables->plans;
  const HsHeap *heap = row->dump->heap;
  const uint8_t *data = row->dump->heap->file->data;
  uint32_t n_ids = 0;

  for (uint32_t i = 0; i < count; i++)
    {
      const HsHprofPlan *plan = &plans[hs_heap_type_id (heap, first + i)];

      /* Without a window the records are scattered, as ZGC leaves them. */
      if (row->window_size == 0 && i + PREFETCH_OBJECTS < count)
        {
          const uint8_t *record =
              data + hs_hprof_position (row->dump, first + i + PREFETCH_OBJECTS);

          __builtin_prefetch (record);
          __builtin_prefetch (record + TYPICAL_RECORD_BYTES);
        }
      if (plan->flags != 0 &&
          (plan->flags != HS_HPROF_PLAN_READ ||
           !collect_record (row, &n_ids, hs_hprof_position (row->dump, first + i), plan, id_size)))
        return i;
      row->ends[i] = n_ids;
    }
  return count;
}

static void
link_collected (Row *row, uint32_t count)
{
  const HsAddressIndex index = row->dump->tables->index;
  const uint32_t n_ids = count > 0 ? row->ends[count - 1] : 0;
  bool all_found = true;

  for (uint32_t i = 0; i < n_ids; i++)
    hs_address_index_prefetch (&index, row->ids[i]);
  for (uint32_t i = 0; i < n_ids; i++)
    {
      row->targets[i] |= hs_address_index_find (&index, row->ids[i]);
      all_found &= row->targets[i] != HS_NO_OBJECT;
    }
  if (all_found)
    hs_linker_add (row->linker, count, row->ends, row->targets);
  else
    hs_linker_ask (row->linker, count);
}

void
hs_hprof_link (const HsHeap *heap, HsObject first, HsObject end, HsLinker *linker)
{
  g_autofree Row *row = g_malloc (sizeof (Row) + MIN (WINDOW_BYTES, heap->file->size));

  row->dump = hs_hprof_of (heap);
  row->linker = linker;
  while (first < end)
    {
      const HsObject row_end = MIN (end, first + ROW_OBJECTS);

      open_window (row, first, row_end);
      while (first < row_end)
        {
          const uint32_t count = row->dump->id_size == 8
                                     ? collect_objects (row, first, row_end - first, 8)
                                     : collect_objects (row, first, row_end - first, 4);
          const uint32_t n_unusual = first + count < row_end;

          link_collected (row, count);
          hs_linker_ask (linker, n_unusual);
          first += count + n_unusual;
        }
    }
}
