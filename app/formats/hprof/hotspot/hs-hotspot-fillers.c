#include "formats/hprof/hotspot/hs-hotspot-fillers.h"

#include "base/hs-parallel.h"
#include "base/hs-units.h"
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

static bool
find_and_drop (HsHprof *dump, HsFillerSearch *search, HsHotspotFillers *found, GError **error)
{
  if (!hs_filler_search_find_tails (search, found, error) ||
      (found->region_size == 0 && !hs_filler_search_find_dead_wood (search, error)))
    return false;
  found->count = search->fillers.length;
  for (uint64_t i = 0; i < found->count; i++)
    dump->heap->free_bytes +=
        hs_filler_search_array_size (search, hs_vector_at (&search->fillers, HsObject, i));
  return hs_hprof_drop_records (dump, search->fillers.items, found->count, error);
}

bool
hs_hotspot_drop_fillers (HsHprof *dump, HsHotspotFillers *found, HsProgress *progress,
                         GError **error)
{
  HsFillerSearch search = { .dump = dump,
                            .int_array = hs_hprof_find_class (dump, "int[]"),
                            .progress = progress };

  if (!hs_hotspot_read_vm (dump, &search.vm))
    return true;

  const bool dropped = find_and_drop (dump, &search, found, error);
  hs_vector_clear (&search.fillers);
  return dropped;
}

static void
describe_tails (HsHeap *heap)
{
  const HsTail *tails = heap->tails.items;
  g_autofree uint64_t *by_type = g_new0 (uint64_t, hs_heap_n_types (heap));
  HsTypeId worst = hs_heap_type_id (heap, tails->array);

  for (uint64_t i = 0; i < heap->tails.length; i++)
    {
      const HsTypeId type = hs_heap_type_id (heap, tails[i].array);

      by_type[type] += tails[i].bytes;
      if (by_type[type] > by_type[worst])
        worst = type;
    }

  g_autofree char *size = hs_format_size (hs_heap_tail_bytes (heap));
  g_autofree char *count = hs_format_count (heap->tails.length);
  const gulong n = hs_plural (heap->tails.length);

  hs_heap_add_fact (
      heap, "large_arrays", _ ("Space lost to large arrays"),
      hs_heap_keep_printf (
          heap,
          by_type[worst] == hs_heap_tail_bytes (heap)
              /* Translators: a size, a count, and a class such as byte[]. */
              ? ngettext ("%s after %s array of type %s", "%s after %s arrays of type %s", n)
              : ngettext ("%s after %s array, above all %s", "%s after %s arrays, above all %s", n),
          size, count, hs_heap_type (heap, worst)->simple_name));
}

bool
hs_hotspot_report_fillers (const HsHprof *dump, const HsHotspotFillers *found, GError **error)
{
  HsHeap *heap = dump->heap;

  for (uint64_t i = 0; i < found->tails.length; i++)
    {
      const HsIdPair *pair = &hs_vector_at (&found->tails, HsIdPair, i);
      const HsTail tail = { hs_hprof_find (dump, pair->id), pair->value };

      if (tail.array != HS_NO_OBJECT &&
          !hs_vector_append (&heap->tails, &tail, 1, sizeof tail, error))
        return false;
    }
  heap->region_size = found->region_size;
  if (heap->tails.length > 0)
    describe_tails (heap);
  if (found->count > 0)
    {
      g_autofree char *size = hs_format_size (heap->free_bytes);
      g_autofree char *count = hs_format_count (found->count);

      hs_heap_add_fact (heap, "fillers", _ ("The collector’s fillers"),
                        hs_heap_keep_printf (heap,
                                             ngettext ("%s in %s filler, counted as free space",
                                                       "%s in %s fillers, counted as free space",
                                                       hs_plural (found->count)),
                                             size, count));
    }
  return true;
}
