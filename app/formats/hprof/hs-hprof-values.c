/* Reads fields, elements and strings from the file. Its bytes can change while it is open, so each
 * record is parsed and checked again. */

#include "formats/hprof/hs-hprof-private.h"
#include "formats/hprof/records/hs-hprof-parse.h"

HsObject
hs_hprof_find (const HsHprof *dump, uint64_t id)
{
  return hs_address_index_find (&dump->tables->index, id);
}

uint64_t
hs_hprof_address (const HsHprof *dump, HsObject object)
{
  if (object == HS_NO_OBJECT)
    return 0;

  HsCursor cursor = hs_hprof_cursor (dump, hs_hprof_position (dump, object) + 1);
  return hs_hprof_take_id (&cursor, dump->id_size);
}

HsHprofRecord
hs_hprof_record (const HsHprof *dump, HsObject object)
{
  HsHprofParsed parsed;

  if (object == HS_NO_OBJECT)
    return (HsHprofRecord){ 0 };

  const uint64_t position = hs_hprof_position (dump, object);
  HsCursor cursor = hs_hprof_cursor (dump, position);
  if (cursor.data[position] == HS_HPROF_CLASS_DUMP)
    return (HsHprofRecord){ .tag = HS_HPROF_CLASS_DUMP };
  if (!hs_hprof_parse (&cursor, dump->id_size, &parsed) ||
      parsed.element != hs_hprof_class_of (dump, object)->element ||
      (parsed.element == HS_HPROF_NO_BASIC && parsed.tag != HS_HPROF_INSTANCE))
    return (HsHprofRecord){ 0 };

  const uint8_t *values = cursor.data + position + hs_hprof_head_size (parsed.tag, dump->id_size);
  return (HsHprofRecord){ parsed.tag, parsed.element, parsed.length,
                          parsed.tag != HS_HPROF_STRIPPED_ARRAY ? values : NULL };
}

HsTypeId
hs_hprof_represented_class (const HsHprof *dump, HsObject object)
{
  if (object == HS_NO_OBJECT || hs_heap_type_id (dump->heap, object) != dump->class_type ||
      hs_hprof_record (dump, object).tag != HS_HPROF_CLASS_DUMP)
    return HS_NO_TYPE;
  return hs_hprof_class_with_id (dump, hs_hprof_address (dump, object));
}

static HsValue
decode_reference (const HsHprof *dump, uint64_t id)
{
  const HsObject object = hs_hprof_find (dump, id);

  if (object != HS_NO_OBJECT)
    return (HsValue){ HS_VALUE_OBJECT, .object = object };
  return (HsValue){ id == 0 ? HS_VALUE_NULL : HS_VALUE_DANGLING, .bits = id };
}

static HsValue
decode (const HsHprof *dump, HsHprofBasic basic, const uint8_t *bytes)
{
  switch (basic)
    {
    case HS_HPROF_OBJECT:
      return decode_reference (dump, hs_hprof_load_id (bytes, dump->id_size));
    case HS_HPROF_BOOLEAN:
      return (HsValue){ HS_VALUE_BOOLEAN, .bits = *bytes != 0 };
    case HS_HPROF_CHAR:
      return (HsValue){ HS_VALUE_CHAR, .bits = hs_load_be16 (bytes) };
    case HS_HPROF_FLOAT:
      {
        const union
        {
          uint32_t bits;
          float real;
        } number = { hs_load_be32 (bytes) };

        return (HsValue){ HS_VALUE_FLOAT, .real = number.real };
      }
    case HS_HPROF_DOUBLE:
      return (HsValue){ HS_VALUE_DOUBLE, .bits = hs_load_be64 (bytes) };
    case HS_HPROF_BYTE:
      return (HsValue){ HS_VALUE_SIGNED, .integer = (int8_t) *bytes };
    case HS_HPROF_SHORT:
      return (HsValue){ HS_VALUE_SIGNED, .integer = (int16_t) hs_load_be16 (bytes) };
    case HS_HPROF_INT:
      return (HsValue){ HS_VALUE_SIGNED, .integer = (int32_t) hs_load_be32 (bytes) };
    case HS_HPROF_LONG:
      return (HsValue){ HS_VALUE_SIGNED, .bits = hs_load_be64 (bytes) };
    default:
      return HS_NO_VALUE;
    }
}

HsValue
hs_hprof_read_field (const HsHprof *dump, HsObject object, const HsHprofField *field)
{
  const HsHprofRecord record = hs_hprof_record (dump, object);

  if (field == NULL || record.tag != HS_HPROF_INSTANCE)
    return HS_NO_VALUE;

  const uint32_t values_size = hs_hprof_class_of (dump, object)->values_size;
  const uint64_t offset = values_size - field->offset_from_end;
  if (field->offset_from_end > values_size ||
      offset + hs_hprof_basic_size (field->basic, dump->id_size) > record.length)
    return HS_NO_VALUE;
  return decode (dump, field->basic, record.values + offset);
}

HsValue
hs_hprof_read_static (const HsHprof *dump, const HsHprofField *field)
{
  if (field == NULL)
    return HS_NO_VALUE;

  HsCursor cursor = hs_hprof_cursor (dump, field->position);
  const uint8_t *bytes =
      hs_cursor_take (&cursor, hs_hprof_basic_size (field->basic, dump->id_size));
  return bytes != NULL ? decode (dump, field->basic, bytes) : HS_NO_VALUE;
}

HsValue
hs_hprof_read_element (const HsHprof *dump, HsObject array, uint64_t index)
{
  const HsHprofRecord record = hs_hprof_record (dump, array);

  if (record.values == NULL || index >= record.length)
    return HS_NO_VALUE;
  return decode (dump, record.element,
                 record.values + index * hs_hprof_basic_size (record.element, dump->id_size));
}

HsValue
hs_hprof_get_static (const HsHprof *dump, const char *class_name, const char *name)
{
  return hs_hprof_read_static (
      dump, hs_hprof_find_static (dump, hs_hprof_find_class (dump, class_name), name));
}

HsObject
hs_hprof_follow (const HsHprof *dump, HsValue value)
{
  if (value.kind == HS_VALUE_OBJECT)
    return value.object;
  return value.kind == HS_VALUE_DANGLING ? hs_hprof_find_record (dump, value.bits) : HS_NO_OBJECT;
}

void
hs_hprof_find_string_fields (HsHprof *dump)
{
  const HsValue shift = hs_hprof_get_static (dump, "java.lang.StringUTF16", "HI_BYTE_SHIFT");
  const HsValue big_endian =
      hs_hprof_get_static (dump, "jdk.internal.misc.UnsafeConstants", "BIG_ENDIAN");
  const bool is_big = hs_value_integer (big_endian, hs_value_integer (shift, 0)) != 0;

  dump->tables->string_fields = (HsHprofStringFields){
    .value = hs_hprof_find_field (dump, dump->string_type, "value"),
    .coder = hs_hprof_find_field (dump, dump->string_type, "coder"),
    .offset = hs_hprof_find_field (dump, dump->string_type, "offset"),
    .count = hs_hprof_find_field (dump, dump->string_type, "count"),
  };
  dump->heap->wide_encoding = is_big ? HS_ENCODING_UTF16_BE : HS_ENCODING_UTF16_LE;
}

static bool
array_contents (const HsHprof *dump, HsObject array, HsContents *contents)
{
  const HsHprofRecord record = hs_hprof_record (dump, array);

  if (record.tag != HS_HPROF_PRIMITIVE_ARRAY)
    return false;
  *contents = (HsContents){
    .bytes = record.values,
    .size = (uint64_t) record.length * hs_hprof_basic_size (record.element, 0),
    .encoding = record.element == HS_HPROF_CHAR ? HS_ENCODING_UTF16_BE : HS_ENCODING_LATIN1,
    .array = HS_NO_OBJECT,
  };
  return true;
}

/* Up to Java 6 and Android 5, a string is a range of a char[] that others may share. */
static bool
narrow_to_range (const HsHprof *dump, HsObject string, HsContents *contents)
{
  const HsHprofStringFields *fields = &dump->tables->string_fields;
  const int64_t offset = hs_value_integer (hs_hprof_read_field (dump, string, fields->offset), -1);
  const int64_t count = hs_value_integer (hs_hprof_read_field (dump, string, fields->count), -1);

  if (offset < 0 || count < 0 || (uint64_t) offset + (uint64_t) count > contents->size / 2)
    return false;
  contents->bytes += offset * 2;
  contents->size = (uint64_t) count * 2;
  return true;
}

bool
hs_hprof_contents (const HsHprof *dump, HsObject object, HsContents *contents)
{
  const HsHprofStringFields *fields = &dump->tables->string_fields;

  if (object == HS_NO_OBJECT || hs_heap_type_id (dump->heap, object) != dump->string_type)
    return array_contents (dump, object, contents);

  const HsObject array = hs_hprof_follow (dump, hs_hprof_read_field (dump, object, fields->value));
  if (!array_contents (dump, array, contents))
    return false;
  contents->array = array < dump->heap->n_objects ? array : HS_NO_OBJECT;
  if (contents->encoding == HS_ENCODING_UTF16_BE)
    return fields->offset == NULL || narrow_to_range (dump, object, contents);
  if (hs_value_integer (hs_hprof_read_field (dump, object, fields->coder), 0) != 0)
    contents->encoding = dump->heap->wide_encoding;
  return true;
}
