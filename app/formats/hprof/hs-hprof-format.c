/* The order of the steps: scan the records, number the objects, let the dialect size them, then
 * connect them. */

#include "formats/hprof/hs-hprof-format.h"

#include "formats/hprof/hs-hprof-model.h"
#include "formats/hprof/records/hs-hprof-resync.h"
#include "formats/hprof/records/hs-hprof-walk.h"

#include <glib/gi18n.h>

static const HsHprofDialect *const dialects[] = { &hs_android_dialect, &hs_native_image_dialect,
                                                  &hs_hotspot_dialect };

/* A text HPROF file starts alike, but goes on where a binary one has a zero. */
static bool
probe (const uint8_t *start, size_t size)
{
  return size >= HS_HPROF_MAGIC_SIZE && memcmp (start, HS_HPROF_MAGIC, HS_HPROF_MAGIC_SIZE) == 0 &&
         (size <= HS_HPROF_MAGIC_SIZE + 1 || start[HS_HPROF_MAGIC_SIZE + 1] == '\0');
}

static void
free_tables (HsHprofTables *tables)
{
  hs_hprof_forget_records (tables);
  g_hash_table_unref (tables->classes_by_name);
  hs_id_map_clear (&tables->classes_by_id);
  hs_vector_clear (&tables->classes);
  hs_vector_clear (&tables->fields);
  hs_address_index_clear (&tables->index);
  hs_big_free (tables->positions);
  hs_vector_clear (&tables->short_distances);
  hs_big_free (tables->marks);
  hs_address_index_clear (&tables->synthetic_index);
  hs_big_free (tables->owner_ids);
  hs_big_free (tables->plans);
  hs_vector_clear (&tables->slots);
  hs_vector_clear (&tables->locals);
  hs_vector_clear (&tables->restored);
  g_free (tables);
}

static void
free_dump (void *runtime_data)
{
  HsHprof *dump = runtime_data;

  if (dump->dialect_data != NULL)
    dump->dialect->free (dump->dialect_data);
  hs_big_free (dump->supers_first);
  hs_vector_clear (&dump->roots);
  free_tables (dump->tables);
  g_free (dump);
}

static HsHprof *
attach_dump (HsHeap *heap)
{
  HsHprof *dump = g_new0 (HsHprof, 1);

  dump->heap = heap;
  dump->tables = g_new0 (HsHprofTables, 1);
  dump->tables->classes_by_name = g_hash_table_new (g_str_hash, g_str_equal);
  dump->ops.free = free_dump;
  dump->ops.references = hs_hprof_references;
  dump->ops.link = hs_hprof_link;
  dump->ops.padding = hs_hprof_padding;
  dump->ops.threads = hs_hprof_threads;
  hs_hprof_set_value_ops (&dump->ops);
  heap->ops = &dump->ops;
  heap->runtime_data = dump;
  return dump;
}

static void
choose_dialect (HsHprof *dump)
{
  for (size_t i = 0; i < G_N_ELEMENTS (dialects) && dump->dialect == NULL; i++)
    if (dialects[i]->claims == NULL || dialects[i]->claims (dump))
      {
        dump->dialect = dialects[i];
        dump->ops.layout = dialects[i]->layout;
      }
}

static bool
read_objects (HsHprof *dump, uint32_t dump_index, HsHprofDamage *damage, HsProgress *progress,
              GError **error)
{
  g_auto (HsHprofScan) scan = { 0 };

  if (!hs_hprof_walk (dump, dump_index, &scan, damage, progress, error) ||
      !hs_hprof_check_found (&scan, damage, error) ||
      !hs_hprof_read_classes (dump, &scan, progress, error) ||
      !hs_hprof_number_objects (dump, &scan, progress, error))
    return false;
  dump->is_whole = damage->n_holes == 0 && !damage->is_cut;
  hs_hprof_find_string_fields (dump);
  hs_hprof_sort_roots (dump);
  hs_hprof_find_root_objects (dump);
  choose_dialect (dump);
  return dump->dialect->find_synthetic == NULL ||
         (dump->dialect->find_synthetic (dump, progress, error) &&
          hs_hprof_set_synthetic_apart (dump, progress, error));
}

static void
add_facts (const HsHprof *dump)
{
  const uint64_t seconds = dump->tables->time / 1000;
  g_autoptr (GDateTime) time = seconds > 0 && seconds < G_MAXUINT32
                                   ? g_date_time_new_from_unix_utc ((gint64) seconds)
                                   : NULL;
  g_autofree char *format = g_strdup_printf ("HPROF 1.0.%u", dump->revision);

  hs_heap_add_fact (dump->heap, "format", _ ("Format"), format);
  if (time != NULL)
    {
      g_autofree char *text = g_date_time_format (time, "%F %T UTC");

      hs_heap_add_fact (dump->heap, "taken", _ ("Taken"), text);
    }
}

static bool
read_heap (HsHeap *heap, const HsOpenOptions *options, HsProgress *progress, GError **error)
{
  HsHprof *dump = attach_dump (heap);
  HsHprofDamage damage = { 0 };

  heap->accepts = HS_ACCEPTS_MAPPING;
  if (!read_objects (dump, options->dump_index, &damage, progress, error))
    return false;
  add_facts (dump);
  if (!hs_hprof_add_roots (dump, progress, error) || !hs_hprof_plan_references (dump, error) ||
      !hs_hprof_report_damage (dump, &damage, progress, error) ||
      !hs_hprof_size_objects (dump, options, progress, error))
    return false;
  return (dump->dialect->finish == NULL ||
          dump->dialect->finish (dump, options, progress, error)) &&
         hs_hprof_add_loaders (dump, error);
}

static bool
finish_heap (HsHeap *heap, HsProgress *progress, GError **error)
{
  HsHprof *dump = heap->runtime_data;

  hs_hprof_report_cut_arrays (dump);
  return hs_hprof_name_loaders (dump, progress, error) &&
         hs_hprof_restore_omissions (dump, progress, error) &&
         hs_hprof_find_borrowers (dump, progress, error);
}

const HsFormat hs_hprof_format = {
  .probe = probe, .read = read_heap, .finish = finish_heap, .may_hold_several = true
};
