/* Puts enums, structs and boxes in words. An enum's names are searched for in the metadata, and a
 * struct's members are written until the text is long enough, which bounds the work. */

#include "formats/clr/values/hs-clr-values.h"

#include "formats/clr/values/hs-clr-location.h"
#include "heap/hs-describe.h"
#include "heap/hs-type-name.h"

#include <inttypes.h>

#define MAX_ENUM_MEMBERS 65536U

/* Members are left out once the text is this long, which also bounds the work. */
#define ENOUGH_BYTES 120U

typedef struct
{
  const char *open;
  const char *close;
  bool has_names;
} Notation;

static void append_value (GString *text, const HsClrDump *dump, HsValue value);

/* "Green" or "Read | Run"; NULL unless the names account for every bit. */
static char *
name_constant (const HsClrType *type, uint64_t bits)
{
  const HsClrMetadata *metadata = type->module->metadata;
  g_autoptr (GString) flags = g_string_new (NULL);
  uint64_t unnamed = bits;
  uint32_t first = 0;
  uint32_t end = 0;
  uint64_t constant;

  if (metadata != NULL)
    hs_clr_metadata_type_fields (metadata, type->class.row, &first, &end);
  for (uint32_t row = first; row < end && row - first < MAX_ENUM_MEMBERS; row++)
    {
      if (!hs_clr_metadata_constant (metadata, row, &constant) ||
          (constant != bits && (__builtin_popcountll (constant) != 1 || !(unnamed & constant))))
        continue;

      g_autofree char *name = hs_clr_metadata_field_name (metadata, row);
      if (constant == bits)
        return hs_text_escape (name);
      g_string_append_printf (flags, "%s%s", flags->len > 0 ? " | " : "", name);
      unnamed &= ~constant;
    }
  return unnamed == 0 && flags->len > 0 ? hs_text_escape (flags->str) : NULL;
}

/* An enum, or a scalar that is a single number. */
static char *
describe_number (const HsClrDump *dump, HsValue value)
{
  const HsClrType *type = hs_clr_types_by_number (&dump->types, value.value_type);
  const uint64_t mask = UINT64_MAX >> (64 - 8 * hs_clr_kind_size (type->class.kind));
  const uint64_t stored[HS_MAX_SCALAR_BYTES / 8] = { GUINT64_TO_LE (value.bits) };
  const HsScalar *scalar = hs_clr_scalar_of (&dump->types, type);
  char *text = scalar != NULL ? scalar->format ((const uint8_t *) stored)
                              : name_constant (type, value.bits & mask);

  value.value_type = 0;
  return text != NULL ? text : hs_describe_value (dump->heap, value);
}

static Notation
choose_notation (const HsClrType *type)
{
  if (g_str_has_prefix (type->definition, "System.ValueTuple`"))
    return (Notation){ "(", ")", false };
  if (g_str_equal (type->definition, "System.Collections.Generic.KeyValuePair`2") ||
      (type->n_fields == 1 && type->fields->count > 1))
    return (Notation){ "[", "]", false };
  return (Notation){ "{ ", " }", true };
}

/* The field that the source declares after @previous, which may be NULL. */
static const HsClrField *
next_declared (const HsClrType *type, const HsClrField *previous)
{
  const HsClrField *next = NULL;

  for (uint32_t i = 0; i < type->n_fields; i++)
    if ((previous == NULL || type->fields[i].row > previous->row) &&
        (next == NULL || type->fields[i].row < next->row))
      next = &type->fields[i];
  return next;
}

static void
append_members (GString *text, HsClrLocation location, bool has_names)
{
  const char *separator = "";

  for (const HsClrField *field = next_declared (location.members, NULL); field != NULL;
       field = next_declared (location.members, field))
    for (uint64_t i = 0; i < field->count; i++, separator = ", ")
      {
        g_string_append (text, separator);
        if (text->len >= ENOUGH_BYTES)
          {
            g_string_append (text, "…");
            return;
          }
        if (has_names)
          g_string_append_printf (text, "%s = ", field->name);
        append_value (text, location.dump,
                      hs_clr_value (hs_clr_location_of_field (
                          location.dump, location.address + i * field->size, field)));
      }
}

static void
append_nullable (GString *text, HsClrLocation location)
{
  const HsValue has_value = hs_clr_member (location, "hasValue");

  if (has_value.kind == HS_VALUE_BOOLEAN && has_value.bits == 0)
    g_string_append (text, "null");
  else
    append_value (text, location.dump, hs_clr_member (location, "value"));
}

/* Returns NULL unless the struct stands for one value, and that is valid. */
static char *
format_scalar (HsClrLocation location)
{
  const HsClrType *type = location.members;
  const HsScalar *scalar = hs_clr_scalar_of (&location.dump->types, type);
  const uint8_t *bytes =
      hs_memory_bytes (location.dump->memory, location.address, type->class.value_size);

  return scalar != NULL && bytes != NULL ? scalar->format (bytes) : NULL;
}

static void
append_struct (GString *text, HsClrLocation location)
{
  const HsClrType *type = location.members;
  const Notation notation = choose_notation (type);
  g_autofree char *scalar = format_scalar (location);

  if (scalar != NULL)
    g_string_append (text, scalar);
  else if (g_str_equal (type->definition, "System.Nullable`1"))
    append_nullable (text, location);
  else
    {
      g_string_append (text, notation.open);
      append_members (text, location, notation.has_names);
      g_string_append (text, notation.close);
    }
}

/* A boxed struct may hold itself, so from another it is not looked into. */
static char *
describe_boxed_struct (const HsClrDump *dump, HsObject box)
{
  const char *name = hs_heap_type_of (dump->heap, box)->simple_name;
  g_autofree char *scalar = format_scalar (hs_clr_location_of_object (dump, box));

  if (scalar != NULL)
    return g_strconcat (name, " ", scalar, NULL);
  return g_strdup_printf ("%s 0x%" PRIx64, name, hs_object_address (dump->heap, box));
}

static char *
describe_member (const HsClrDump *dump, HsValue value)
{
  if (value.kind == HS_VALUE_OBJECT &&
      hs_clr_type_of (dump, value.object)->table.category == HS_CLR_CATEGORY_STRUCT)
    return describe_boxed_struct (dump, value.object);
  return value.kind != HS_VALUE_NONE ? hs_describe_value (dump->heap, value) : g_strdup ("?");
}

/* Recurses as deep as structs nest. */
static void
append_value (GString *text, const HsClrDump *dump, HsValue value)
{
  if (value.kind == HS_VALUE_STRUCT)
    {
      append_struct (text, hs_clr_location_of_struct (dump, value));
      return;
    }

  g_autofree char *described = describe_member (dump, value);
  g_string_append (text, described);
}

char *
hs_clr_preview_value (const HsHeap *heap, HsValue value)
{
  if (value.kind != HS_VALUE_STRUCT)
    return describe_number (heap->runtime_data, value);

  GString *text = g_string_new (NULL);
  append_value (text, heap->runtime_data, value);
  return g_string_free (text, FALSE);
}

static char *
preview_boxed_number (HsClrLocation box)
{
  const HsClrType *type = box.members;
  const HsClrField field = { .kind = type->class.kind,
                             .enumeration =
                                 type->table.category == HS_CLR_CATEGORY_ENUM ? type : NULL };
  const HsValue value = hs_clr_value (hs_clr_location_of_field (box.dump, box.address, &field));

  return value.kind != HS_VALUE_OBJECT ? hs_describe_value (box.dump->heap, value) : NULL;
}

/* A RuntimeType gets here if the heap does not list its type: an interface or an open generic. */
char *
hs_clr_preview (const HsHeap *heap, HsObject object)
{
  const HsClrLocation location = hs_clr_location_of_object (heap->runtime_data, object);
  const HsClrType *represented = hs_clr_represented_type (location);

  if (!hs_clr_is_value (&location.members->table))
    return represented != NULL ? hs_type_name_simple (represented->use.name) : NULL;
  if (location.members->table.category != HS_CLR_CATEGORY_STRUCT)
    return preview_boxed_number (location);

  const HsValue value = hs_clr_value (location);
  return location.members->n_fields > 0 && value.kind != HS_VALUE_NONE
             ? describe_member (location.dump, value)
             : NULL;
}
