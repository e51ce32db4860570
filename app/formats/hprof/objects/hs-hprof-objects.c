/* Numbers the objects by address, and files each one's type, position and length in the columns. */

#include "base/hs-bisect.h"
#include "base/hs-parallel.h"
#include "formats/hprof/hs-hprof-model.h"

#include <glib/gi18n.h>

#define RUNS_PER_SLICE 16U

/* Damage may misplace an id, but hardly one in so many. */
#define IDS_PER_STRAY 1000U

/* Android has three. Further ones share the last space. */
#define MAX_HEAPS 16U
#define MAX_HEAP_NAME_CHARS 40U

typedef struct
{
  HsHprof *dump;
  const HsHprofScan *scan;
  HsSpaceId *switch_spaces; /* The space before the first heap switch, then that after each. */
  bool has_repeats;
  _Atomic uint64_t n_misfits;
  _Atomic uint64_t n_stripped;
} Job;

static uint64_t
record_size (const HsHprofKind *kind, const HsIdEntry *entry)
{
  return kind->head_size + (uint64_t) entry->length * kind->unit;
}

/* How many heap switches come before @position. */
static uint64_t
count_switches (const HsHprofScan *scan, uint64_t position)
{
  return hs_count_below (HsIdPair, scan->switches.items, scan->switches.length, id, position);
}

static uint64_t
first_object_position (const HsHprofScan *scan)
{
  const HsHprofRun *run = scan->runs.items;

  while (run->batch.n_ids == 0)
    run++;

  uint64_t position = run->position;
  for (const HsIdEntry *entry = run->batch.entries; entry->id == 0; entry++)
    position += record_size (&hs_hprof_run_kinds (run)[entry->kind], entry);
  return position;
}

static HsSpaceId
ensure_space (HsHeap *heap, const char *name)
{
  static const HsSpace known[] = {
    { .id = "app", .label = N_ ("App heap") },
    { .id = "zygote", .label = N_ ("Zygote heap") },
    { .id = "image", .label = N_ ("Image heap") },
    { .id = "default", .label = N_ ("Default heap") },
  };
  g_autofree char *id = hs_text_escape (name != NULL ? name : "default");
  const char *label = id;

  for (uint32_t space = 0; space < heap->spaces->len; space++)
    if (space == MAX_HEAPS - 1 || g_str_equal (g_array_index (heap->spaces, HsSpace, space).id, id))
      return (HsSpaceId) space;
  for (size_t i = 0; i < G_N_ELEMENTS (known); i++)
    if (g_str_equal (id, known[i].id))
      label = _ (known[i].label);

  const HsSpaceId space = hs_heap_add_space (heap, id, label);
  if (g_str_equal (id, "zygote") || g_str_equal (id, "image"))
    heap->platform_spaces |= 1U << space;
  return space;
}

static bool
add_spaces (Job *job, GError **error)
{
  const HsVector *switches = &job->scan->switches;
  g_auto (HsIdMap) by_name = { 0 };

  job->switch_spaces = hs_big_new (HsSpaceId, switches->length + 1, error);
  if (job->switch_spaces == NULL)
    return false;
  for (uint64_t i = 0; i < switches->length; i++)
    {
      const uint64_t name_id = hs_vector_at (switches, HsIdPair, i).value;

      if (hs_id_map_get (&by_name, name_id) == 0)
        {
          g_autofree char *name = hs_hprof_string (job->dump, name_id, MAX_HEAP_NAME_CHARS);

          if (!hs_id_map_set (&by_name, name_id, ensure_space (job->dump->heap, name) + 1U, error))
            return false;
        }
      job->switch_spaces[i + 1] = (HsSpaceId) (hs_id_map_get (&by_name, name_id) - 1);
    }
  if (switches->length > 0 && count_switches (job->scan, first_object_position (job->scan)) == 0)
    job->switch_spaces[0] = ensure_space (job->dump->heap, NULL);
  return true;
}

static void
file_run (Job *job, HsHprofRun *run)
{
  const HsHprof *dump = job->dump;
  HsHeap *heap = dump->heap;
  const HsAddressIndex index = dump->tables->index;
  const HsHprofKind *kinds = hs_hprof_run_kinds (run);
  const HsIdPair *switches = job->scan->switches.items;
  uint64_t n_switches = count_switches (job->scan, run->position);
  const HsSpaceId *spaces = heap->spaces->len > 0 ? job->switch_spaces : NULL;
  uint64_t next = run->position;

  for (uint32_t i = 0; i < run->batch.n_entries; i++)
    {
      const HsIdEntry entry = run->batch.entries[i];
      const HsHprofKind *kind = &kinds[entry.kind];
      const uint64_t position = next;

      next += record_size (kind, &entry);
      if (G_UNLIKELY (entry.id == 0))
        {
          n_switches +=
              n_switches < job->scan->switches.length && switches[n_switches].id == position;
          continue;
        }

      const HsObject object = hs_address_index_find (&index, entry.id);
      if (G_UNLIKELY (job->has_repeats) && hs_hprof_position (dump, object) != 0)
        {
          dump->tables->bad_records.n_repeated_objects += kind->tag != HS_HPROF_CLASS_DUMP;
          continue;
        }
      dump->tables->positions[object] =
          (HsHprofPosition){ (uint32_t) position, (uint16_t) (position >> 32) };
      hs_heap_set_object (heap, object, kind->type, spaces != NULL ? spaces[n_switches] : 0);
      heap->object_sizes.cells[object] = entry.length;
      if (G_UNLIKELY ((entry.length & kind->length_mask) != kind->expected_length))
        job->n_misfits++;
      if (G_UNLIKELY (kind->tag == HS_HPROF_STRIPPED_ARRAY))
        job->n_stripped++;
    }
  hs_hprof_run_release (run);
}

static bool
file_slice (const HsSlice *slice, void *data, GError **error)
{
  Job *job = data;

  for (uint64_t i = slice->first; i < slice->end; i++)
    file_run (job, hs_hprof_run_at (job->scan, i));
  return true;
}

static bool
file_objects (Job *job, HsProgress *progress, GError **error)
{
  const uint64_t n_runs = job->scan->runs.length;

  if (!job->has_repeats)
    return hs_parallel_for (n_runs, RUNS_PER_SLICE, file_slice, job, progress, error);

  /* In the file's order, so that of the records with one id the first always wins. */
  for (uint64_t i = 0; i < n_runs; i++)
    {
      file_run (job, hs_hprof_run_at (job->scan, i));
      if (!hs_progress_advance (progress, 1))
        return hs_progress_check (progress, error);
    }
  return true;
}

static void
expect_lengths (const HsHprof *dump, const HsHprofScan *scan)
{
  for (uint32_t worker = 0; worker < scan->n_scanners; worker++)
    for (uint64_t i = 0; i < scan->scanners[worker].kinds.length; i++)
      {
        HsHprofKind *kind = &hs_vector_at (&scan->scanners[worker].kinds, HsHprofKind, i);

        if (kind->tag == HS_HPROF_INSTANCE && !dump->classes[kind->type].lacks_fields)
          {
            kind->length_mask = UINT32_MAX;
            kind->expected_length = dump->classes[kind->type].values_size;
          }
      }
}

/* One bad id must not change the size of every object. */
static uint64_t
find_alignment (const HsIdBatch *batches, uint64_t n_batches)
{
  uint64_t counts[64] = { 0 };
  uint64_t n_strays = 0;
  uint64_t n_ids = 0;
  uint64_t bits = 0;

  for (uint64_t i = 0; i < n_batches; i++)
    {
      n_ids += batches[i].n_ids;
      bits |= batches[i].bits;
    }
  if (bits % 8 == 0)
    return bits & -bits;
  for (uint64_t i = 0; i < n_batches; i++)
    for (uint32_t j = 0; j < batches[i].n_entries; j++)
      if (batches[i].entries[j].id != 0)
        counts[__builtin_ctzll (batches[i].entries[j].id)]++;

  uint32_t shift = 0;
  while ((n_strays += counts[shift]) <= n_ids / IDS_PER_STRAY)
    shift++;
  return 1ULL << shift;
}

bool
hs_hprof_index_ids (HsHprof *dump, const HsIdBatch *batches, uint64_t n_batches,
                    HsProgress *progress, GError **error)
{
  dump->id_alignment = find_alignment (batches, n_batches);
  hs_address_index_clear (&dump->tables->index);
  return hs_address_index_build (&dump->tables->index, batches, n_batches, progress, error);
}

static bool
index_runs (Job *job, HsProgress *progress, GError **error)
{
  const uint64_t n_runs = job->scan->runs.length;
  hs_autobig HsIdBatch *batches = hs_big_new (HsIdBatch, n_runs, error);

  if (batches == NULL)
    return false;
  for (uint64_t i = 0; i < n_runs; i++)
    batches[i] = hs_hprof_run_at (job->scan, i)->batch;
  if (!hs_hprof_index_ids (job->dump, batches, n_runs, progress, error))
    return false;
  job->has_repeats = job->dump->tables->index.length < job->scan->n_objects;
  return true;
}

static bool
make_columns (HsHprof *dump, GError **error)
{
  dump->n_records = dump->tables->index.length;
  dump->tables->positions = hs_big_new (HsHprofPosition, dump->n_records, error);
  return dump->tables->positions != NULL &&
         hs_heap_make_columns (dump->heap, dump->n_records, error);
}

void
hs_hprof_find_class_objects (HsHprof *dump)
{
  for (HsTypeId type = 0; type < dump->n_classes; type++)
    {
      const HsObject object = hs_hprof_find (dump, dump->classes[type].id);
      const bool is_class = hs_hprof_represented_class (dump, object) == type;

      dump->classes[type].object = is_class ? object : HS_NO_OBJECT;
      hs_heap_edit_type (dump->heap, type)->class_object = dump->classes[type].object;
    }
}

bool
hs_hprof_number_objects (HsHprof *dump, HsHprofScan *scan, HsProgress *progress, GError **error)
{
  Job job = { .dump = dump, .scan = scan };

  hs_progress_begin (progress, _ ("Indexing objects"), 2 * scan->runs.length);
  expect_lengths (dump, scan);

  const bool filed = add_spaces (&job, error) && index_runs (&job, progress, error) &&
                     make_columns (dump, error) && file_objects (&job, progress, error);
  hs_big_free (job.switch_spaces);
  if (!filed)
    return false;
  dump->tables->bad_records.n_misfit_instances = job.n_misfits;
  dump->tables->bad_records.n_stripped_arrays = job.n_stripped;
  hs_hprof_find_class_objects (dump);
  return true;
}
