/* A filler is an int[] that nothing refers to. There is no graph yet, so the candidates' ids go
 * into a hash table, and every reference in the dump is looked up there in one parallel pass. */

#include "formats/hprof/hotspot/hs-filler-search.h"

#include "base/hs-parallel.h"
#include "formats/hprof/hs-id-map.h"
#include "formats/hprof/records/hs-hprof-parse.h"

#include <glib/gi18n.h>

typedef struct
{
  const HsHprof *dump;
  HsIdMap numbers; /* From the id of each object in question to its number among them + 1. */
  uint64_t lowest; /* Of those ids. */
  uint64_t span;
  _Atomic bool *is_referenced;
} Census;

uint64_t
hs_filler_search_array_size (const HsFillerSearch *search, HsObject object)
{
  const HsHprof *dump = search->dump;
  const HsShape *shape = &search->vm.shape;
  const uint32_t width =
      hs_hprof_basic_size (hs_hprof_class_of (dump, object)->element, shape->reference_size);
  const uint64_t length = dump->heap->object_sizes.cells[object];

  if (width == 0)
    return 0;

  const uint64_t size =
      hs_align (hs_hotspot_array_base (&search->vm, width) + length * width, shape->alignment);
  return length >= HS_HPROF_MIN_CUT_LENGTH ? hs_hprof_uncut_size (dump, object, size) : size;
}

static void
note_id (const Census *census, uint64_t id)
{
  const uint64_t number =
      id - census->lowest <= census->span ? hs_id_map_get (&census->numbers, id) : 0;

  if (number != 0)
    census->is_referenced[number - 1] = true;
}

static void
note_ids (const Census *census, const uint8_t *values, uint64_t size, uint32_t step)
{
  const uint32_t id_size = census->dump->id_size;

  for (uint64_t offset = 0; offset + id_size <= size; offset += step)
    note_id (census, hs_hprof_load_id (values + offset, id_size));
}

static void
note_fields (const Census *census, HsTypeId type, const uint8_t *end)
{
  const HsHprof *dump = census->dump;

  for (; type != HS_NO_TYPE; type = dump->classes[type].super)
    for (uint32_t i = 0; i < dump->classes[type].n_fields; i++)
      {
        const HsHprofField *field = &dump->classes[type].fields[i];

        if (field->basic == HS_HPROF_OBJECT)
          note_id (census, hs_hprof_load_id (end - field->offset_from_end, dump->id_size));
      }
}

static void
note_record (const Census *census, HsObject object)
{
  const HsHprof *dump = census->dump;
  const HsHprofClass *klass = hs_hprof_class_of (dump, object);

  if (klass->element != HS_HPROF_NO_BASIC && klass->element != HS_HPROF_OBJECT)
    return;

  const HsHprofRecord record = hs_hprof_record (dump, object);
  if (record.values == NULL)
    return;
  if (record.tag == HS_HPROF_OBJECT_ARRAY)
    note_ids (census, record.values, (uint64_t) record.length * dump->id_size, dump->id_size);
  else if (klass->lacks_fields || record.length != klass->values_size)
    note_ids (census, record.values, record.length, 1);
  else
    note_fields (census, hs_heap_type_id (dump->heap, object), record.values + record.length);
}

static bool
note_slice (const HsSlice *slice, void *data, GError **error)
{
  for (uint64_t object = slice->first; object < slice->end; object++)
    note_record (data, (HsObject) object);
  return true;
}

static void
note_roots_and_statics (const Census *census)
{
  const HsHprof *dump = census->dump;

  for (uint64_t i = 0; i < dump->roots.length; i++)
    note_id (census, hs_vector_at (&dump->roots, HsHprofRoot, i).id);
  for (const HsHprofClass *klass = dump->classes; klass < dump->classes + dump->n_classes; klass++)
    for (uint32_t i = 0; i < klass->n_statics; i++)
      if (klass->statics[i].basic == HS_HPROF_OBJECT)
        note_id (census,
                 hs_hprof_address (dump, hs_hprof_follow (dump, hs_hprof_read_static (
                                                                    dump, &klass->statics[i]))));
}

static bool
take_census (Census *census, const HsVector *objects, HsProgress *progress, GError **error)
{
  const HsHprof *dump = census->dump;
  uint64_t highest = 0;

  census->lowest = UINT64_MAX;
  for (uint64_t i = 0; i < objects->length; i++)
    {
      const uint64_t id = hs_hprof_address (dump, hs_vector_at (objects, HsObject, i));

      census->lowest = MIN (census->lowest, id);
      highest = MAX (highest, id);
      if (!hs_id_map_set (&census->numbers, id, i + 1, error))
        return false;
    }
  census->span = highest - census->lowest;
  note_roots_and_statics (census);
  hs_progress_begin (progress, _ ("Looking for the collector’s fillers"), dump->heap->n_objects);
  return hs_parallel_for (dump->heap->n_objects, HS_SLICE_OBJECTS, note_slice, census, progress,
                          error);
}

bool
hs_filler_search_keep_unreferenced (const HsFillerSearch *search, HsVector *objects, GError **error)
{
  if (objects->length == 0)
    return true;

  hs_autobig void *flags = hs_big_new (_Atomic bool, objects->length, error);
  Census census = { .dump = search->dump, .is_referenced = flags };
  const bool counted = flags != NULL && take_census (&census, objects, search->progress, error);
  HsObject *items = objects->items;
  uint64_t n_kept = 0;

  hs_id_map_clear (&census.numbers);
  if (!counted)
    return false;
  for (uint64_t i = 0; i < objects->length; i++)
    if (!census.is_referenced[i])
      items[n_kept++] = items[i];
  objects->length = n_kept;
  return true;
}
