/* Sets apart the arrays that a dumper makes up to show what is really inside another object. They
 * move behind the objects in every column and get an index of their own, so they can still be read
 * but are never counted. It takes one pass over each column. */

#include "formats/hprof/hs-hprof-model.h"

#include <glib/gi18n.h>

#define BATCH_IDS 4096U

static bool
is_array (const HsHprof *dump, HsObject object)
{
  return hs_hprof_class_of (dump, object)->element != HS_HPROF_NO_BASIC;
}

bool
hs_hprof_mark_synthetic (HsHprof *dump, HsObject record, HsObject owner, GError **error)
{
  if (record == HS_NO_OBJECT || owner == HS_NO_OBJECT || !is_array (dump, record) ||
      is_array (dump, owner))
    return true;

  HsHprofTables *tables = dump->tables;
  if (tables->marks == NULL &&
      (tables->marks = hs_big_new (HsObject, dump->n_records, error)) == NULL)
    return false;
  if (tables->marks[record] == 0)
    {
      tables->marks[record] = owner + 1;
      tables->n_marks++;
    }
  return true;
}

/* Moves the marked cells of a column behind the others. Both keep their order. */
static void
partition (const HsHprof *dump, void *column, size_t cell_size, void *spare)
{
  uint8_t *kept = column;
  uint8_t *moved = spare;

  for (HsObject record = 0; record < dump->n_records; record++)
    {
      uint8_t **to = dump->tables->marks[record] != 0 ? &moved : &kept;

      memmove (*to, (uint8_t *) column + record * cell_size, cell_size);
      *to += cell_size;
    }
  memcpy (kept, spare, dump->tables->n_marks * cell_size);
}

static void
list_ids (const HsHprof *dump, HsIdEntry *entries)
{
  uint64_t ids[BATCH_IDS];

  for (HsObject first = 0; first < dump->n_records; first += BATCH_IDS)
    {
      const uint32_t count = MIN (BATCH_IDS, dump->n_records - first);

      hs_address_index_list (&dump->tables->index, first, count, ids);
      for (uint32_t i = 0; i < count; i++)
        entries[first + i].id = ids[i];
    }
}

static void
note_owners (const HsHprof *dump, const HsIdEntry *entries, uint64_t *owner_ids)
{
  for (HsObject record = 0; record < dump->n_records; record++)
    if (dump->tables->marks[record] != 0)
      *owner_ids++ = entries[dump->tables->marks[record] - 1].id;
}

static bool
index_both (HsHprof *dump, HsIdEntry *entries, HsProgress *progress, GError **error)
{
  const uint32_t n_objects = dump->heap->n_objects;
  const uint32_t n_batches = (n_objects + BATCH_IDS - 1) / BATCH_IDS;
  hs_autobig HsIdBatch *batches = hs_big_new (HsIdBatch, n_batches, error);
  HsIdBatch synthetic = { .entries = entries + n_objects, .n_entries = dump->tables->n_marks };

  if (batches == NULL)
    return false;
  for (uint32_t i = 0, first = 0; i < n_batches; i++, first += BATCH_IDS)
    {
      batches[i].entries = entries + first;
      batches[i].n_entries = MIN (BATCH_IDS, n_objects - first);
      hs_id_batch_summarize (&batches[i]);
    }
  hs_id_batch_summarize (&synthetic);
  hs_progress_begin (progress, _ ("Indexing objects"), n_batches + 1);
  return hs_hprof_index_ids (dump, batches, n_batches, progress, error) &&
         hs_address_index_build (&dump->tables->synthetic_index, &synthetic, 1, progress, error);
}

bool
hs_hprof_set_synthetic_apart (HsHprof *dump, HsProgress *progress, GError **error)
{
  HsHprofTables *tables = dump->tables;
  HsHeap *heap = dump->heap;
  hs_autobig HsIdEntry *entries = NULL;
  hs_autobig HsIdEntry *spare = NULL;

  if (tables->n_marks == 0)
    return true;
  if ((entries = hs_big_new (HsIdEntry, dump->n_records, error)) == NULL ||
      (spare = hs_big_new (HsIdEntry, tables->n_marks, error)) == NULL ||
      (tables->owner_ids = hs_big_new (uint64_t, tables->n_marks, error)) == NULL)
    return false;
  list_ids (dump, entries);
  note_owners (dump, entries, tables->owner_ids);
  partition (dump, entries, sizeof *entries, spare);
  partition (dump, tables->positions, sizeof *tables->positions, spare);

  HsRawColumn columns[HS_MAX_RAW_COLUMNS];
  for (uint32_t i = hs_heap_raw_columns (heap, columns); i-- > 0;)
    partition (dump, columns[i].cells, columns[i].cell_size, spare);
  g_clear_pointer (&tables->marks, hs_big_free);
  heap->n_objects -= tables->n_marks;
  if (!index_both (dump, entries, progress, error))
    return false;
  hs_hprof_find_class_objects (dump);
  hs_hprof_find_root_objects (dump);
  return true;
}
