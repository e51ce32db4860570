/* Gives the distance from each object to the next, and drops records that are not objects. Dropping
 * moves the later objects down in the columns and the index, in one pass over memory. The object
 * before a dropped record keeps its old distance. */

#include "base/hs-bisect.h"
#include "formats/hprof/hs-hprof-model.h"

static void
close_up (void *column, size_t cell_size, uint32_t length, const HsObject *dropped, uint64_t count)
{
  uint8_t *cells = column;

  for (uint64_t i = 0; i < count && cells != NULL; i++)
    {
      const uint64_t first = dropped[i] + 1ULL;
      const uint64_t end = i + 1 < count ? dropped[i + 1] : length;

      memmove (cells + (first - i - 1) * cell_size, cells + first * cell_size,
               (end - first) * cell_size);
    }
}

static bool
note_distances (const HsHprof *dump, const HsObject *dropped, uint64_t count, GError **error)
{
  for (uint64_t i = 0; i < count; i++)
    if (dropped[i] > 0 && (i == 0 || dropped[i - 1] != dropped[i] - 1))
      {
        const HsIdPair pair = { dropped[i] - 1 - i, hs_hprof_distance (dump, dropped[i] - 1) };

        if (!hs_vector_append (&dump->tables->short_distances, &pair, 1, sizeof pair, error))
          return false;
      }
  return true;
}

bool
hs_hprof_drop_records (HsHprof *dump, const HsObject *records, uint64_t count, GError **error)
{
  HsHeap *heap = dump->heap;
  HsHprofTables *tables = dump->tables;
  const uint32_t length = heap->n_objects;

  if (count == 0)
    return true;
  if (!note_distances (dump, records, count, error))
    return false;
  hs_address_index_remove (&tables->index, records, count);
  close_up (tables->positions, sizeof *tables->positions, length, records, count);

  HsRawColumn columns[HS_MAX_RAW_COLUMNS];
  for (uint32_t i = hs_heap_raw_columns (heap, columns); i-- > 0;)
    close_up (columns[i].cells, columns[i].cell_size, length, records, count);
  dump->n_records = heap->n_objects = length - (uint32_t) count;
  hs_hprof_find_class_objects (dump);
  hs_hprof_find_root_objects (dump);
  return true;
}

void
hs_hprof_list_addresses (const HsHprof *dump, HsObject first, uint32_t count, uint64_t *addresses)
{
  hs_address_index_list (&dump->tables->index, first, count, addresses);
}

void
hs_hprof_list_distances (const HsHprof *dump, HsObject first, uint32_t count, uint64_t *distances)
{
  const HsVector *noted = &dump->tables->short_distances;
  const HsIdPair *pairs = noted->items;
  const bool has_next = first + count < dump->heap->n_objects;
  uint64_t next = 0;

  hs_hprof_list_addresses (dump, first, count, distances);
  hs_hprof_list_addresses (dump, first + count - !has_next, 1, &next);
  for (uint32_t i = 0; i + 1 < count; i++)
    distances[i] = distances[i + 1] - distances[i];
  distances[count - 1] = has_next ? next - distances[count - 1] : UINT64_MAX;
  for (uint64_t i = hs_count_below (HsIdPair, pairs, noted->length, id, first);
       i < noted->length && pairs[i].id < first + count; i++)
    distances[pairs[i].id - first] = pairs[i].value;
}

uint64_t
hs_hprof_distance (const HsHprof *dump, HsObject object)
{
  uint64_t distance = UINT64_MAX;

  if (object < dump->heap->n_objects)
    hs_hprof_list_distances (dump, object, 1, &distance);
  return distance;
}
