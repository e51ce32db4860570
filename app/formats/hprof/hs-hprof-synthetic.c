/* Arrays that a dumper makes up to show what is really inside another object. */

#include "formats/hprof/hs-hprof-model.h"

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

  const HsHprofSynthetic synthetic = {
    .id = hs_hprof_address (dump, record),
    .owner_id = hs_hprof_address (dump, owner),
    .position = hs_hprof_position (dump, record),
    .type = dump->heap->object_types[record],
  };
  return hs_vector_append (&dump->tables->synthetic, &synthetic, 1, sizeof synthetic, error);
}

HsObject
hs_hprof_find_record (const HsHprof *dump, uint64_t id)
{
  const HsObject object = hs_hprof_find (dump, id);

  if (object != HS_NO_OBJECT)
    return object;

  const uint64_t number = hs_id_map_get (&dump->tables->synthetic_by_id, id);
  return number != 0 ? dump->heap->n_objects + (HsObject) number - 1 : HS_NO_OBJECT;
}

/* A record that was marked twice keeps its first owner. */
static bool
index_marks (HsHprof *dump, HsProgress *progress, GError **error)
{
  HsHprofTables *tables = dump->tables;
  HsHprofSynthetic *marks = tables->synthetic.items;
  uint64_t n_kept = 0;

  for (uint64_t i = 0; i < tables->synthetic.length; i++)
    {
      if (hs_id_map_get (&tables->synthetic_by_id, marks[i].id) != 0)
        continue;
      marks[n_kept++] = marks[i];
      if (!hs_id_map_set (&tables->synthetic_by_id, marks[i].id, n_kept, error) ||
          !hs_progress_step (progress, i, error))
        return false;
    }
  tables->synthetic.length = n_kept;
  return true;
}

static void
blank_marked_entries (const HsHprofTables *tables, HsHprofRun *run)
{
  for (uint32_t i = 0; i < run->batch.n_entries; i++)
    {
      HsIdEntry *entry = &run->batch.entries[i];

      if (hs_hprof_run_kinds (run)[entry->kind].element != HS_HPROF_NO_BASIC &&
          hs_id_map_get (&tables->synthetic_by_id, entry->id) != 0)
        entry->id = 0;
    }
  hs_id_batch_summarize (&run->batch);
}

bool
hs_hprof_set_synthetic_apart (HsHprof *dump, HsHprofScan *scan, HsProgress *progress,
                              GError **error)
{
  HsHprofTables *tables = dump->tables;
  HsHeap *heap = dump->heap;

  if (tables->synthetic.length == 0)
    return true;
  hs_address_index_clear (&tables->index);
  g_clear_pointer (&tables->positions, hs_big_free);
  g_clear_pointer (&heap->object_types, hs_big_free);
  g_clear_pointer (&heap->object_spaces, hs_big_free);
  hs_size_column_clear (&heap->object_sizes);
  if (!index_marks (dump, progress, error))
    return false;
  for (uint64_t i = 0; i < scan->runs.length; i++)
    {
      blank_marked_entries (tables, &hs_vector_at (&scan->runs, HsHprofRun, i));
      if (!hs_progress_check (progress, error))
        return false;
    }
  return hs_hprof_number_objects (dump, scan, progress, error);
}
