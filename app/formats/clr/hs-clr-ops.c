/* The heap's questions about one object, answered from the reader's tables and the mapped memory.
 */

#include "formats/clr/hs-clr-ops.h"

#include "formats/clr/roots/hs-clr-statics.h"
#include "formats/clr/roots/hs-clr-threads.h"
#include "formats/clr/types/hs-clr-fields.h"
#include "formats/clr/values/hs-clr-layout.h"
#include "formats/clr/values/hs-clr-members.h"
#include "formats/clr/values/hs-clr-references.h"
#include "formats/clr/values/hs-clr-values.h"

static void
free_dump (void *data)
{
  HsClrDump *dump = data;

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

static const HsFieldHandle *
find_field (const HsHeap *heap, HsTypeId type, const char *name, size_t length)
{
  const HsClrDump *dump = heap->runtime_data;

  return (const HsFieldHandle *) hs_clr_field_named (hs_clr_types_get (&dump->types, type), name,
                                                     length);
}

static const HsFieldHandle *
find_member (const HsHeap *heap, uint32_t value_type, const char *name, size_t length)
{
  const HsClrDump *dump = heap->runtime_data;

  return (const HsFieldHandle *) hs_clr_field_named (
      hs_clr_types_by_number (&dump->types, value_type), name, length);
}

static HsValue
read_field (const HsHeap *heap, HsValue holder, const HsFieldHandle *field)
{
  const uint64_t start = holder.kind == HS_VALUE_OBJECT
                             ? get_address (heap, holder.object) + HS_CLR_FIELDS_OFFSET
                             : holder.bits;

  return hs_clr_value (
      hs_clr_location_of_field (heap->runtime_data, start, (const HsClrField *) field));
}

static HsValue
read_element (const HsHeap *heap, HsObject array, uint64_t index)
{
  return hs_clr_value (hs_clr_element (heap->runtime_data, array, index));
}

static uint64_t
get_array_size (const HsHeap *heap, HsObject array, uint64_t length)
{
  return hs_clr_aligned_size (&hs_clr_type_of (heap->runtime_data, array)->table,
                              (uint32_t) length);
}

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
  .find_field = find_field,
  .find_member = find_member,
  .read_field = read_field,
  .read_element = read_element,
  .array_size = get_array_size,
  .length = get_length,
  .elements = hs_clr_list_elements,
  .contents = get_contents,
  .preview = hs_clr_preview,
  .preview_value = hs_clr_preview_value,
  .struct_references = hs_clr_struct_references,
  .threads = hs_clr_threads,
};
