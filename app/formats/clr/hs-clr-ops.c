#include "formats/clr/hs-clr-ops.h"

#include "formats/clr/hs-clr-collections.h"
#include "formats/clr/hs-clr-fields.h"
#include "formats/clr/hs-clr-layout.h"
#include "formats/clr/hs-clr-place.h"
#include "formats/clr/hs-clr-preview.h"
#include "formats/clr/hs-clr-references.h"
#include "formats/clr/hs-clr-statics.h"
#include "formats/clr/hs-clr-threads.h"

static void
free_dump (void *data)
{
  HsClrDump *dump = data;

  hs_vector_clear (&dump->threads);
  hs_vector_clear (&dump->dependents);
  hs_clr_objects_clear (&dump->objects);
  hs_clr_types_clear (&dump->types);
  hs_clr_modules_clear (&dump->modules);
  hs_clr_runtime_clear (&dump->runtime);
  hs_clr_core_clear (&dump->core);
  g_free (dump);
}

static uint64_t
get_address (const HsHeap *heap, HsObject object)
{
  const HsClrDump *dump = heap->runtime_data;

  return hs_clr_object_address (&dump->objects, object);
}

static HsObject
find_object (const HsHeap *heap, uint64_t address)
{
  const HsClrDump *dump = heap->runtime_data;

  return hs_clr_object_at (&dump->objects, address);
}

static uint64_t
get_length (const HsHeap *heap, HsObject array)
{
  return hs_clr_object_length (heap->runtime_data, array);
}

static uint64_t
get_padding (const HsHeap *heap, HsObject object)
{
  const HsClrDump *dump = heap->runtime_data;

  return hs_clr_variable_padding (&hs_clr_type_of (dump, object)->table,
                                  hs_clr_object_length (dump, object));
}

static HsTypeId
get_represented_type (const HsHeap *heap, HsObject object)
{
  const HsClrDump *dump = heap->runtime_data;
  int64_t handle;

  if (!g_str_equal (hs_clr_type_of (dump, object)->definition, "System.RuntimeType") ||
      !hs_clr_integer (hs_clr_member (hs_clr_place_of_object (dump, object), "m_handle"), &handle))
    return HS_NO_TYPE;

  const HsClrType *type = hs_clr_types_find (&dump->types, (uint64_t) handle);
  return type != NULL ? type->id : HS_NO_TYPE;
}

/* Those of the oldest ancestor first, which is the order of their offsets. */
static void
list_fields (const HsHeap *heap, HsObject object, GArray *fields)
{
  HsClrPlace place = hs_clr_place_of_object (heap->runtime_data, object);
  g_autoptr (GPtrArray) owners = g_ptr_array_new ();
  char no_name[] = "";

  for (const HsClrType *type = place.members; type != NULL; type = hs_clr_inherits_from (type))
    g_ptr_array_add (owners, (void *) type);
  for (guint i = owners->len; i > 0; i--)
    {
      place.members = owners->pdata[i - 1];
      hs_clr_append_fields (place, &(HsField){ .name = no_name, .owner = place.members->use.name },
                            fields);
    }
}

static void
list_elements (const HsHeap *heap, HsObject array, uint64_t first, uint32_t count, GArray *fields)
{
  const HsClrPlace place = hs_clr_place_of_object (heap->runtime_data, array);

  for (uint64_t i = first; i < first + count; i++)
    {
      g_autofree char *name = g_strdup_printf ("[%u]", (uint32_t) i);

      hs_clr_append_fields (hs_clr_element (place, i),
                            &(HsField){ .name = name, .type = place.members->element.name },
                            fields);
    }
}

static bool
get_contents (const HsHeap *heap, HsObject object, HsContents *contents)
{
  const HsClrDump *dump = heap->runtime_data;
  const HsClrMethodTable *table = &hs_clr_type_of (dump, object)->table;
  const HsClrRegion *region = hs_clr_region_of (&dump->objects, object);
  const uint64_t offset =
      8ULL * dump->objects.slots[object] +
      (hs_clr_is_array (table) ? hs_clr_elements_offset (table) : HS_CLR_CHARS_OFFSET);

  contents->size = (uint64_t) hs_clr_object_length (dump, object) * table->component_size;
  contents->encoding = HS_ENCODING_UTF16_LE;
  contents->bytes =
      offset + contents->size <= region->head.size
          ? region->head.bytes + offset
          : hs_clr_memory_bytes (dump->memory, region->start + offset, contents->size);
  return contents->bytes != NULL;
}

const HsRuntimeOps hs_clr_ops = {
  .free = free_dump,
  .address = get_address,
  .find = find_object,
  .references = hs_clr_references,
  .layout = hs_clr_layout,
  .padding = get_padding,
  .represented_type = get_represented_type,
  .fields = list_fields,
  .statics = hs_clr_statics,
  .length = get_length,
  .elements = list_elements,
  .contents = get_contents,
  .preview = hs_clr_preview,
  .collection = hs_clr_collection,
  .entries = hs_clr_entries,
  .threads = hs_clr_threads,
};
