#include "formats/clr/hs-clr-ops.h"

#include "formats/clr/hs-clr-collections.h"
#include "formats/clr/hs-clr-entries.h"
#include "formats/clr/hs-clr-preview.h"
#include "formats/clr/roots/hs-clr-statics.h"
#include "formats/clr/roots/hs-clr-threads.h"
#include "formats/clr/values/hs-clr-layout.h"
#include "formats/clr/values/hs-clr-members.h"
#include "formats/clr/values/hs-clr-references.h"
#include "formats/clr/values/hs-clr-values.h"

static void
free_dump (void *data)
{
  HsClrDump *dump = data;

  hs_vector_clear (&dump->counts);
  for (uint64_t i = 0; i < dump->threads.length; i++)
    g_array_unref (hs_vector_at (&dump->threads, HsClrThread, i).locals);
  hs_vector_clear (&dump->threads);
  hs_vector_clear (&dump->locals);
  hs_vector_clear (&dump->dependents);
  hs_clr_objects_clear (&dump->objects);
  hs_clr_types_clear (&dump->types);
  hs_clr_modules_clear (&dump->modules);
  hs_clr_runtime_clear (&dump->runtime);
  hs_process_clear (&dump->process);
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
  const HsClrType *type =
      hs_clr_represented_type (hs_clr_location_of_object (heap->runtime_data, object));

  return type != NULL ? type->id : HS_NO_TYPE;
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
  contents->bytes = offset + contents->size <= region->head.size
                        ? region->head.bytes + offset
                        : hs_memory_bytes (dump->memory, region->start + offset, contents->size);
  return contents->bytes != NULL;
}

const HsLibraryOps hs_clr_library = {
  .preview = hs_clr_preview,
  .builder_text = hs_clr_builder_text,
  .collection = hs_clr_collection,
  .entries = hs_clr_entries,
};

const HsRuntimeOps hs_clr_ops = {
  .free = free_dump,
  .address = get_address,
  .find = find_object,
  .references = hs_clr_references,
  .layout = hs_clr_layout,
  .padding = get_padding,
  .represented_type = get_represented_type,
  .fields = hs_clr_list_fields,
  .statics = hs_clr_statics,
  .length = get_length,
  .elements = hs_clr_list_elements,
  .contents = get_contents,
  .preview_value = hs_clr_preview_value,
  .struct_references = hs_clr_struct_references,
  .threads = hs_clr_threads,
};
