#include "formats/clr/hs-clr-place.h"

#include "formats/clr/hs-clr-fields.h"

static HsClrPlace
nowhere (const HsClrDump *dump)
{
  return (HsClrPlace){ dump, 0, NULL, HS_CLR_STRUCT, HS_NO_OBJECT, NULL };
}

HsClrPlace
hs_clr_place_of_object (const HsClrDump *dump, HsObject object)
{
  if (object == HS_NO_OBJECT)
    return nowhere (dump);
  return (HsClrPlace){ dump,
                       hs_clr_object_address (&dump->objects, object) + HS_CLR_FIELDS_OFFSET,
                       hs_clr_type_of (dump, object),
                       HS_CLR_STRUCT,
                       object,
                       NULL };
}

HsClrPlace
hs_clr_place_of_field (const HsClrDump *dump, uint64_t start, const HsClrField *field)
{
  if (start == 0 || field == NULL)
    return nowhere (dump);
  return (HsClrPlace){ dump,        start + field->offset, field->members,
                       field->kind, HS_NO_OBJECT,          field->enumeration };
}

HsClrPlace
hs_clr_place_of_struct (const HsClrDump *dump, HsValue value)
{
  return (HsClrPlace){
    dump,          value.bits,   hs_clr_types_by_number (&dump->types, value.value_type),
    HS_CLR_STRUCT, HS_NO_OBJECT, NULL
  };
}

HsClrPlace
hs_clr_follow (HsClrPlace place)
{
  if (place.kind != HS_CLR_CLASS)
    return place;
  return hs_clr_place_of_object (place.dump, hs_clr_dereference (place.dump, place.address));
}

HsClrPlace
hs_clr_member (HsClrPlace place, const char *path)
{
  for (size_t length;; path += length + 1)
    {
      length = strcspn (path, ".");
      place = hs_clr_follow (place);
      place = hs_clr_place_of_field (place.dump, place.address,
                                     hs_clr_field_named (place.members, path, length));
      if (path[length] == '\0')
        return place;
    }
}

uint64_t
hs_clr_length (HsClrPlace array)
{
  array = hs_clr_follow (array);
  if (array.object == HS_NO_OBJECT || !hs_clr_is_array (&array.members->table))
    return 0;
  return hs_clr_object_length (array.dump, array.object);
}

HsClrPlace
hs_clr_element (HsClrPlace array, uint64_t index)
{
  array = hs_clr_follow (array);
  if (index >= hs_clr_length (array))
    return nowhere (array.dump);

  const HsClrField element = hs_clr_element_field (array.members);
  const uint64_t first =
      array.address - HS_CLR_FIELDS_OFFSET + hs_clr_elements_offset (&array.members->table);
  return hs_clr_place_of_field (array.dump, first + index * element.size, &element);
}

static HsValue
decode_reference (const HsClrDump *dump, uint64_t address)
{
  const HsObject object = hs_clr_object_at (&dump->objects, address);

  if (object != HS_NO_OBJECT)
    return (HsValue){ HS_VALUE_OBJECT, .object = object };
  return (HsValue){ address == 0 ? HS_VALUE_NULL : HS_VALUE_DANGLING, .bits = address };
}

static HsValue
decode (const HsClrDump *dump, HsClrKind kind, uint64_t bits)
{
  const uint64_t sign = 1ULL << (8 * hs_clr_kind_size (kind) - 1);
  const union
  {
    uint32_t bits;
    float real;
  } single = { (uint32_t) bits };

  switch (kind)
    {
    case HS_CLR_CLASS:
      return decode_reference (dump, bits);
    case HS_CLR_BOOLEAN:
      return (HsValue){ HS_VALUE_BOOLEAN, .bits = bits };
    case HS_CLR_CHAR:
      return (HsValue){ HS_VALUE_CHAR, .bits = bits };
    case HS_CLR_I1:
    case HS_CLR_I2:
    case HS_CLR_I4:
    case HS_CLR_I8:
      return (HsValue){ HS_VALUE_SIGNED, .bits = (bits ^ sign) - sign };
    case HS_CLR_U1:
    case HS_CLR_U2:
    case HS_CLR_U4:
    case HS_CLR_U8:
      return (HsValue){ HS_VALUE_UNSIGNED, .bits = bits };
    case HS_CLR_R4:
      return (HsValue){ HS_VALUE_FLOAT, .real = single.real };
    case HS_CLR_R8:
      return (HsValue){ HS_VALUE_DOUBLE, .bits = bits };
    default:
      return (HsValue){ HS_VALUE_RAW, .bits = bits };
    }
}

static bool
is_wrapper (const HsClrType *type)
{
  return type != NULL && type->n_fields == 1 && type->fields->count == 1;
}

static HsValue
decode_struct (HsClrPlace place)
{
  if (place.members == NULL || !hs_clr_is_value (&place.members->table) ||
      hs_clr_memory_bytes (place.dump->memory, place.address, place.members->class.value_size) ==
          NULL)
    return (HsValue){ .kind = HS_VALUE_NONE };
  return (HsValue){ HS_VALUE_STRUCT, place.members->number, .bits = place.address };
}

HsValue
hs_clr_value (HsClrPlace place)
{
  const HsClrType *scalar = NULL;
  uint64_t bits;

  while (is_wrapper (place.members))
    {
      if (place.members->spell != NULL)
        scalar = place.members;
      place = hs_clr_place_of_field (place.dump, place.address, place.members->fields);
    }
  if (place.kind == HS_CLR_STRUCT)
    return decode_struct (place);
  if (!hs_clr_memory_read (place.dump->memory, place.address, hs_clr_kind_size (place.kind), &bits))
    return (HsValue){ .kind = HS_VALUE_NONE };

  const HsClrType *meaning = scalar != NULL ? scalar : place.enumeration;
  HsValue value = decode (place.dump, place.kind, bits);
  if (meaning != NULL && (value.kind == HS_VALUE_SIGNED || value.kind == HS_VALUE_UNSIGNED))
    value.value_type = meaning->number;
  return value;
}

bool
hs_clr_integer (HsClrPlace place, int64_t *integer)
{
  const HsValue value = hs_clr_value (place);

  *integer = value.integer;
  return value.kind == HS_VALUE_SIGNED || value.kind == HS_VALUE_UNSIGNED ||
         value.kind == HS_VALUE_RAW;
}

bool
hs_clr_count (HsClrPlace place, uint64_t *count)
{
  int64_t integer;
  const bool is_count = hs_clr_integer (place, &integer) && integer >= 0 && integer <= INT32_MAX;

  *count = is_count ? (uint64_t) integer : 0;
  return is_count;
}

const HsClrType *
hs_clr_represented_type (HsClrPlace object)
{
  int64_t handle;

  if (!g_str_equal (object.members->definition, "System.RuntimeType") ||
      !hs_clr_integer (hs_clr_member (object, "m_handle"), &handle))
    return NULL;
  return hs_clr_types_find (&object.dump->types, (uint64_t) handle);
}
