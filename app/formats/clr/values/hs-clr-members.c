/* Lists the fields of objects and the elements of arrays, with each struct flattened into its
 * members. Long inline arrays are cut, so the cost is that of the list. */

#include "formats/clr/values/hs-clr-members.h"

#include "formats/clr/types/hs-clr-fields.h"

static void
append_member (HsClrLocation location, const HsClrField *member, HsField field, GArray *fields)
{
  const char *outer = field.name != NULL ? field.name : "";

  field.type = member->type_name;
  for (uint64_t i = 0; i < MIN (member->count, HS_LAYOUT_SHOWN_ELEMENTS); i++)
    {
      g_autofree char *name =
          member->count > 1 ? g_strdup_printf ("%s[%u]", outer, (uint32_t) i)
                            : g_strconcat (outer, *outer != '\0' ? "." : "", member->name, NULL);

      field.name = name;
      hs_clr_append_fields (
          hs_clr_location_of_field (location.dump, location.address + i * member->size, member),
          &field, fields);
    }
}

static void
append_members (HsClrLocation location, const HsField *whole, GArray *fields)
{
  for (uint32_t i = 0; i < location.members->n_fields; i++)
    append_member (location, &location.members->fields[i], *whole, fields);
}

/* Recurses as deep as structs nest. */
void
hs_clr_append_fields (HsClrLocation location, const HsField *field, GArray *fields)
{
  if (location.members == NULL ||
      hs_clr_scalar_of (&location.dump->types, location.members) != NULL)
    {
      const HsField copy = { g_strdup (field->name), field->type, field->owner, field->is_static,
                             hs_clr_value (location) };

      g_array_append_val (fields, copy);
    }
  if (location.members != NULL)
    append_members (location, field, fields);
}

/* Those of the oldest ancestor first, which is the order of their offsets. */
void
hs_clr_list_fields (const HsHeap *heap, HsObject object, GArray *fields)
{
  HsClrLocation location = hs_clr_location_of_object (heap->runtime_data, object);
  g_autoptr (GPtrArray) owners = g_ptr_array_new ();

  for (const HsClrType *type = location.members; type != NULL; type = hs_clr_inherits_from (type))
    g_ptr_array_add (owners, (void *) type);
  for (guint i = owners->len; i > 0; i--)
    {
      location.members = owners->pdata[i - 1];
      append_members (location, &(HsField){ .owner = location.members->use.name }, fields);
    }
}

void
hs_clr_list_elements (const HsHeap *heap, HsObject array, uint64_t first, uint32_t count,
                      GArray *fields)
{
  const HsClrLocation location = hs_clr_location_of_object (heap->runtime_data, array);

  for (uint64_t i = first; i < first + count; i++)
    {
      g_autofree char *name = g_strdup_printf ("[%u]", (uint32_t) i);

      hs_clr_append_fields (hs_clr_element (location.dump, array, i),
                            &(HsField){ .name = name, .type = location.members->element.name },
                            fields);
    }
}

void
hs_clr_struct_references (const HsHeap *heap, HsValue value, HsReferenceFunc func, void *data)
{
  const HsClrLocation location = hs_clr_location_of_struct (heap->runtime_data, value);

  if (!location.members->class.has_references)
    return;

  g_autoptr (GArray) fields = hs_fields_new ();
  append_members (location, &(HsField){ 0 }, fields);
  for (guint i = 0; i < fields->len; i++)
    {
      const HsField *field = &g_array_index (fields, HsField, i);

      if (field->value.kind == HS_VALUE_OBJECT &&
          !func (&(HsReference){ .target = field->value.object,
                                 .kind = HS_REFERENCE_FIELD,
                                 .name = field->name,
                                 .owner = HS_NO_TYPE },
                 data))
        return;
    }
}
