/* Decodes the value at an address from its field's kind. Nothing is allocated, and every read is
 * checked against the memory that the dump holds. */

#include "formats/clr/values/hs-clr-location.h"

#include "formats/clr/types/hs-clr-fields.h"

static HsClrLocation
nowhere (const HsClrDump *dump)
{
  return (HsClrLocation){ dump, 0, NULL, HS_CLR_STRUCT, HS_NO_OBJECT, NULL };
}

HsClrLocation
hs_clr_location_of_object (const HsClrDump *dump, HsObject object)
{
  if (object == HS_NO_OBJECT)
    return nowhere (dump);
  return (HsClrLocation){ dump,
                          hs_clr_object_address (&dump->objects, object) + HS_CLR_FIELDS_OFFSET,
                          hs_clr_type_of (dump, object),
                          HS_CLR_STRUCT,
                          object,
                          NULL };
}

HsClrLocation
hs_clr_location_of_field (const HsClrDump *dump, uint64_t start, const HsClrField *field)
{
  if (start == 0 || field == NULL)
    return nowhere (dump);
  return (HsClrLocation){ dump,        start + field->offset, field->members,
                          field->kind, HS_NO_OBJECT,          field->enumeration };
}

HsClrLocation
hs_clr_location_of_struct (const HsClrDump *dump, HsValue value)
{
  return (HsClrLocation){
    dump,          value.bits,   hs_clr_types_by_number (&dump->types, value.value_type),
    HS_CLR_STRUCT, HS_NO_OBJECT, NULL
  };
}

HsValue
hs_clr_member (HsClrLocation location, const char *name)
{
  return hs_clr_value (hs_clr_location_of_field (
      location.dump, location.address, hs_clr_field_named (location.members, name, strlen (name))));
}

HsClrLocation
hs_clr_element (const HsClrDump *dump, HsObject array, uint64_t index)
{
  const HsClrType *type = array != HS_NO_OBJECT ? hs_clr_type_of (dump, array) : NULL;

  if (type == NULL || !hs_clr_is_array (&type->table) ||
      index >= hs_clr_object_length (dump, array))
    return nowhere (dump);

  const HsClrField element = hs_clr_element_field (type);
  const uint64_t first =
      hs_clr_object_address (&dump->objects, array) + hs_clr_elements_offset (&type->table);
  return hs_clr_location_of_field (dump, first + index * element.size, &element);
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
decode_struct (HsClrLocation location)
{
  if (location.members == NULL || !hs_clr_is_value (&location.members->table) ||
      hs_memory_bytes (location.dump->memory, location.address,
                       location.members->class.value_size) == NULL)
    return (HsValue){ .kind = HS_VALUE_NONE };
  return (HsValue){ HS_VALUE_STRUCT, location.members->number, .bits = location.address };
}

HsValue
hs_clr_value (HsClrLocation location)
{
  const HsClrType *scalar = NULL;
  uint64_t bits;

  while (is_wrapper (location.members))
    {
      if (hs_clr_scalar_of (&location.dump->types, location.members) != NULL)
        scalar = location.members;
      location =
          hs_clr_location_of_field (location.dump, location.address, location.members->fields);
    }
  if (location.kind == HS_CLR_STRUCT)
    return decode_struct (location);
  if (!hs_memory_read (location.dump->memory, location.address, hs_clr_kind_size (location.kind),
                       &bits))
    return (HsValue){ .kind = HS_VALUE_NONE };

  const HsClrType *meaning = scalar != NULL ? scalar : location.enumeration;
  HsValue value = decode (location.dump, location.kind, bits);
  if (meaning != NULL && (value.kind == HS_VALUE_SIGNED || value.kind == HS_VALUE_UNSIGNED))
    value.value_type = meaning->number;
  return value;
}

const HsClrType *
hs_clr_represented_type (HsClrLocation object)
{
  if (!g_str_equal (object.members->definition, "System.RuntimeType"))
    return NULL;
  return hs_clr_types_find (&object.dump->types, hs_clr_member (object, "m_handle").bits);
}
