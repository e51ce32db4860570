/* Reads the fields of a type, once. The runtime's FieldDescs give offsets and kinds, and the
 * metadata gives names and declared types. A field of a struct type links to that type's own
 * fields, down to a fixed depth. */

#include "formats/clr/types/hs-clr-fields.h"

#include "base/hs-bisect.h"
#include "base/hs-limits.h"
#include "formats/clr/types/hs-clr-names.h"
#include "formats/clr/types/hs-clr-signature.h"

#define FIELD_TOKEN 0x04000000U
#define BACKING_FIELD ">k__BackingField"
#define FIXED_BUFFER_FIELD "FixedElementField"

/* Structs are shown without their members once those of one class number this many. */
#define MAX_MEMBERS 4096U

/* Leaves room for an array and its element around the deepest struct. */
#define MAX_NESTING (HS_MAX_STRUCT_NESTING / 2 - 2)

static void read_fields (HsClrTypes *types, HsClrType *type, uint32_t depth);

/* The field behind an automatic property goes by the name of the property. */
static const char *
name_field (HsClrTypes *types, const HsClrType *owner, uint32_t row)
{
  const HsClrMetadata *metadata = owner->module->metadata;
  g_autofree char *name = metadata != NULL ? hs_clr_metadata_field_name (metadata, row) : NULL;

  if (name == NULL)
    return hs_clr_types_keep (types, g_strdup_printf ("0x%08x", FIELD_TOKEN | row));
  if (name[0] == '<' && g_str_has_suffix (name, BACKING_FIELD))
    return hs_clr_types_keep (types,
                              g_strndup (name + 1, strlen (name + 1) - strlen (BACKING_FIELD)));
  return hs_clr_types_keep (types, g_steal_pointer (&name));
}

static const HsClrType *
as_enumeration (const HsClrType *type)
{
  return type != NULL && type->table.category == HS_CLR_CATEGORY_ENUM ? type : NULL;
}

/* Leaves the size of a struct at 0, and returns its type if that is known. */
static HsClrType *
read_desc (HsClrTypes *types, const HsClrType *owner, const uint8_t *desc, HsClrField *field)
{
  const HsClrFieldDesc stated = hs_clr_field_desc_parse (desc);
  const HsClrKind kind = stated.kind;
  const uint32_t row = stated.row;
  const HsClrTypeUse use = hs_clr_signature_field_type (types, owner, row);
  const bool is_unnamed = use.name == hs_clr_unknown_type.name && hs_clr_kind_name (kind) != NULL;

  *field = (HsClrField){ .name = name_field (types, owner, row),
                         .type_name = is_unnamed ? hs_clr_kind_name (kind) : use.name,
                         .kind = kind,
                         .enumeration = as_enumeration (use.value_type),
                         .row = row,
                         .offset = stated.offset,
                         .size = kind == HS_CLR_STRUCT ? 0 : hs_clr_kind_size (kind),
                         .count = 1,
                         .is_per_thread = stated.is_per_thread };
  return kind == HS_CLR_STRUCT ? use.value_type : NULL;
}

static void
embed_struct (HsClrTypes *types, HsClrType *owner, HsClrField *field, HsClrType *inner,
              uint32_t depth)
{
  field->size = inner->class.value_size;
  if (depth < MAX_NESTING)
    read_fields (types, inner, depth + 1);
  if (inner->state != HS_CLR_FIELDS_READ || inner->n_fields == 0 || inner->nesting >= MAX_NESTING ||
      owner->n_members + inner->n_members > MAX_MEMBERS)
    return;
  field->members = inner;
  owner->n_members += inner->n_members;
  owner->nesting = MAX (owner->nesting, inner->nesting + 1);
  owner->is_estimated |= inner->is_estimated;
}

static int
compare_fields (const void *a, const void *b, void *data)
{
  return HS_COMPARE (((const HsClrField *) a)->offset, ((const HsClrField *) b)->offset);
}

static uint32_t
room_for_fields (const HsClrType *type)
{
  if (hs_clr_is_value (&type->table))
    return type->class.value_size;
  if (type->table.category == HS_CLR_CATEGORY_CLASS)
    return type->table.base_size - HS_CLR_HEADER_SIZE - HS_CLR_FIELDS_OFFSET;
  return 0;
}

/* Drops the fields that are out of bounds, and lets a struct of unknown size reach the next. */
static void
fit_fields (HsClrType *type)
{
  const uint32_t room = room_for_fields (type);
  uint32_t n_kept = 0;

  for (uint32_t i = 0; i < type->n_fields; i++)
    {
      HsClrField field = type->fields[i];
      const uint32_t next = i + 1 < type->n_fields ? MIN (type->fields[i + 1].offset, room) : room;

      if (field.offset < type->fields_end || field.offset >= room)
        continue;
      if (field.kind == HS_CLR_STRUCT && (field.size == 0 || hs_clr_field_end (&field) > room))
        {
          field.size = MAX (next - field.offset, 1);
          field.members = NULL;
          type->is_estimated = true;
        }
      if (hs_clr_field_end (&field) <= room)
        type->fields[n_kept++] = field;
    }
  type->is_estimated |= n_kept < type->n_fields;
  type->n_fields = n_kept;
}

/* An inline array or a fixed buffer declares only its first element. */
static void
repeat_only_field (HsClrType *type)
{
  HsClrField *field = type->fields;

  if (type->n_fields == 1 && hs_clr_is_value (&type->table) && field->offset == 0 &&
      (type->class.is_inline_array || g_str_equal (field->name, FIXED_BUFFER_FIELD)))
    {
      field->count = type->class.value_size / field->size;
      type->n_members =
          (uint32_t) MIN ((uint64_t) type->n_members * MIN (field->count, HS_LAYOUT_SHOWN_ELEMENTS),
                          MAX_MEMBERS + 1);
    }
}

/* Counts as hs_layout_totals () does: a gap in a struct is unused unless another field shares it.
 */
static void
count_used_bytes (HsClrType *type)
{
  for (uint32_t i = 0; i < type->n_fields; i++)
    {
      const HsClrField *field = &type->fields[i];
      const uint32_t end = (uint32_t) hs_clr_field_end (field);
      const bool is_overlapped =
          field->offset < type->fields_end || (i + 1 < type->n_fields && field[1].offset < end);

      if (field->members != NULL && field->count == 1 && !is_overlapped)
        type->used_bytes += field->members->used_bytes;
      else if (end > type->fields_end)
        type->used_bytes += end - MAX (field->offset, type->fields_end);
      type->fields_end = MAX (type->fields_end, end);
    }
}

static void
read_instance_fields (HsClrTypes *types, HsClrType *type, const uint8_t *descs, uint32_t depth)
{
  type->n_fields = type->class.n_instance_fields;
  type->n_members = type->n_fields;
  type->fields = g_new (HsClrField, type->n_fields);
  for (size_t i = 0; i < type->n_fields; i++)
    {
      HsClrType *inner =
          read_desc (types, type, descs + i * HS_CLR_FIELD_DESC_SIZE, &type->fields[i]);

      if (inner != NULL)
        embed_struct (types, type, &type->fields[i], inner, depth);
    }
  g_qsort_with_data (type->fields, (int) type->n_fields, sizeof (HsClrField), compare_fields, NULL);
  fit_fields (type);
  repeat_only_field (type);
  count_used_bytes (type);
}

static void
read_statics (HsClrTypes *types, HsClrType *type, const uint8_t *descs)
{
  type->statics = g_new (HsClrField, type->class.n_static_fields);
  for (size_t i = 0; i < type->class.n_static_fields; i++)
    if (!hs_clr_field_desc_parse (descs + i * HS_CLR_FIELD_DESC_SIZE).is_in_image)
      read_desc (types, type, descs + i * HS_CLR_FIELD_DESC_SIZE,
                 &type->statics[type->n_statics++]);
}

static void
inherit (HsClrTypes *types, HsClrType *type, uint32_t depth)
{
  read_fields (types, type->parent, depth);
  type->fields_end = type->parent->fields_end;
  type->used_bytes = type->parent->used_bytes;
  type->is_estimated = type->parent->is_estimated;
}

static void
read_fields (HsClrTypes *types, HsClrType *type, uint32_t depth)
{
  const uint64_t n_descs = type->class.n_instance_fields + type->class.n_static_fields;

  if (type->state != HS_CLR_FIELDS_UNREAD)
    return;
  type->state = HS_CLR_FIELDS_BEING_READ;
  if (hs_clr_inherits_from (type) != NULL)
    inherit (types, type, depth);
  if (type->element.value_type != NULL && depth < MAX_NESTING)
    read_fields (types, type->element.value_type, depth + 1);

  const uint8_t *descs =
      hs_memory_bytes (types->memory, type->class.field_descs, n_descs * HS_CLR_FIELD_DESC_SIZE);
  if (descs != NULL && hs_clr_types_spend (types, n_descs * sizeof (HsClrField)))
    {
      read_instance_fields (types, type, descs, depth);
      read_statics (types, type,
                    descs + (size_t) type->class.n_instance_fields * HS_CLR_FIELD_DESC_SIZE);
    }
  else if (type->class.n_instance_fields > 0)
    type->is_estimated = true;
  type->state = HS_CLR_FIELDS_READ;
}

void
hs_clr_fields_read (HsClrTypes *types, HsClrType *type)
{
  read_fields (types, type, 0);
}

HsClrField
hs_clr_element_field (const HsClrType *array)
{
  const HsClrType *value = array->element.value_type;
  HsClrField field = { .name = "",
                       .type_name = array->element.name,
                       .kind = array->class.has_references ? HS_CLR_CLASS : HS_CLR_POINTER,
                       .enumeration = as_enumeration (value),
                       .size = array->table.component_size,
                       .count = 1 };

  if (value != NULL)
    field.kind = value->class.kind;
  if (field.kind != HS_CLR_STRUCT && field.size != hs_clr_kind_size (field.kind))
    field.kind = HS_CLR_STRUCT;
  else if (field.kind == HS_CLR_STRUCT && value != NULL && value->n_fields > 0 &&
           value->class.value_size == field.size)
    field.members = value;
  return field;
}

const HsClrField *
hs_clr_field_named (const HsClrType *type, const char *name, size_t length)
{
  for (; type != NULL; type = hs_clr_inherits_from (type))
    for (uint32_t i = 0; i < type->n_fields; i++)
      if (strncmp (type->fields[i].name, name, length) == 0 && type->fields[i].name[length] == '\0')
        return &type->fields[i];
  return NULL;
}

/* The last field to start at or before @offset, if it reaches that far. */
static const HsClrType *
find_declarer (const HsClrType *type, uint64_t offset)
{
  while (type != NULL && (type->n_fields == 0 || offset < type->fields[0].offset))
    type = hs_clr_inherits_from (type);
  return type;
}

static const HsClrField *
find_field (const HsClrType *type, uint64_t offset)
{
  if ((type = find_declarer (type, offset)) == NULL || offset >= type->fields_end)
    return NULL;

  const HsClrField *field =
      &type->fields[hs_count_below (HsClrField, type->fields, type->n_fields, offset, offset + 1) -
                    1];
  return offset < hs_clr_field_end (field) ? field : NULL;
}

HsTypeId
hs_clr_field_path (const HsClrType *type, uint64_t offset, GString *name)
{
  const HsClrType *declarer = find_declarer (type, offset);
  const HsClrField *field;

  for (uint32_t depth = 0; depth <= MAX_NESTING && (field = find_field (type, offset)) != NULL;
       depth++)
    {
      offset -= field->offset;
      if (field->count > 1)
        g_string_append_printf (name, "[%u]", (uint32_t) (offset / field->size));
      else
        g_string_append_printf (name, "%s%s", name->len > 0 ? "." : "", field->name);
      offset %= field->size;
      type = field->members;
    }
  return declarer != NULL ? declarer->id : HS_NO_TYPE;
}
