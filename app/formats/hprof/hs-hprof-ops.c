/* The heap's questions about one object, answered from the parsed dump. */

#include "formats/hprof/hs-hprof-private.h"

static uint64_t
address (const HsHeap *heap, HsObject object)
{
  return hs_hprof_address (hs_hprof_of (heap), object);
}

static HsObject
find (const HsHeap *heap, uint64_t id)
{
  return hs_hprof_find (hs_hprof_of (heap), id);
}

static HsTypeId
represented_type (const HsHeap *heap, HsObject object)
{
  return hs_hprof_represented_class (hs_hprof_of (heap), object);
}

/* The dump holds no declared types, so a reference shows that of its target. */
static const char *
type_name (const HsHeap *heap, HsHprofBasic basic, HsValue value)
{
  return value.kind == HS_VALUE_OBJECT ? hs_heap_type_of (heap, value.object)->simple_name
                                       : hs_hprof_basic_name (basic);
}

static void
list_field (const HsHeap *heap, const HsHprofField *field, bool is_static, HsValue value,
            GArray *list)
{
  if (field->flags & (HS_HPROF_FIELD_SYNTHETIC | HS_HPROF_FIELD_HEADER))
    return;

  const HsField listed = { g_strdup (field->shown_name), type_name (heap, field->basic, value),
                           hs_heap_type (heap, field->owner)->name, is_static, value };
  g_array_append_val (list, listed);
}

static void
list_members (const HsHprof *dump, const HsHprofField *members, uint32_t count, HsObject object,
              GArray *list)
{
  for (uint32_t i = 0; i < count; i++)
    {
      const bool is_static = object == HS_NO_OBJECT;
      const HsHprofField *field = &members[dump->lists_backwards ? count - 1 - i : i];

      list_field (dump->heap, field, is_static,
                  is_static ? hs_hprof_read_static (dump, field)
                            : hs_hprof_read_field (dump, object, field),
                  list);
    }
}

static void
fields (const HsHeap *heap, HsObject object, GArray *list)
{
  const HsHprof *dump = hs_hprof_of (heap);

  if (hs_hprof_record (dump, object).tag != HS_HPROF_INSTANCE)
    return;
  for (HsTypeId type = hs_heap_type_id (heap, object); type != HS_NO_TYPE;
       type = dump->classes[type].super)
    list_members (dump, dump->classes[type].fields, dump->classes[type].n_fields, object, list);
}

static void
statics (const HsHeap *heap, HsTypeId type, GArray *list)
{
  const HsHprof *dump = hs_hprof_of (heap);

  list_members (dump, dump->classes[type].statics, dump->classes[type].n_statics, HS_NO_OBJECT,
                list);
}

static const HsFieldHandle *
find_field (const HsHeap *heap, HsTypeId type, const char *name, size_t length)
{
  const HsHprofClass *classes = hs_hprof_of (heap)->classes;

  for (; type != HS_NO_TYPE; type = classes[type].super)
    for (uint32_t i = 0; i < classes[type].n_fields; i++)
      {
        const HsHprofField *field = &classes[type].fields[i];

        if (strncmp (field->shown_name, name, length) == 0 && field->shown_name[length] == '\0')
          return (const HsFieldHandle *) field;
      }
  return NULL;
}

static HsValue
read_field (const HsHeap *heap, HsValue holder, const HsFieldHandle *field)
{
  return hs_hprof_read_field (hs_hprof_of (heap), holder.object, (const HsHprofField *) field);
}

static HsValue
read_element (const HsHeap *heap, HsObject array, uint64_t index)
{
  return hs_hprof_read_element (hs_hprof_of (heap), array, index);
}

static uint64_t
array_size (const HsHeap *heap, HsObject array, uint64_t length)
{
  const HsHprofSizeRule *rule = &hs_hprof_class_of (hs_hprof_of (heap), array)->size_rule;

  return rule->kind == HS_HPROF_SIZE_ARRAY
             ? hs_align (rule->base + length * rule->element_size, rule->alignment)
             : 0;
}

static void
rename_fields (HsHeap *heap, HsTypeId type, HsRenameFunc func, void *data)
{
  const HsHprofClass *klass = &hs_hprof_of (heap)->classes[type];

  for (uint32_t i = 0; i < klass->n_fields + klass->n_statics; i++)
    {
      HsHprofField *field =
          i < klass->n_fields ? &klass->fields[i] : &klass->statics[i - klass->n_fields];
      const char *name =
          func (field->name,
                field->basic != HS_HPROF_OBJECT ? hs_hprof_basic_name (field->basic) : NULL, data);

      if (name != NULL)
        field->shown_name = hs_heap_keep_name (heap, name);
    }
}

static uint64_t
length (const HsHeap *heap, HsObject array)
{
  return hs_hprof_record (hs_hprof_of (heap), array).length;
}

static void
elements (const HsHeap *heap, HsObject array, uint64_t first, uint32_t count, GArray *list)
{
  const HsHprof *dump = hs_hprof_of (heap);

  for (uint64_t i = first; i < first + count; i++)
    {
      const HsValue value = hs_hprof_read_element (dump, array, i);
      const HsField element = {
        .name = g_strdup_printf ("[%" G_GUINT64_FORMAT "]", i),
        .type = type_name (heap, hs_hprof_class_of (dump, array)->element, value),
        .value = value,
      };

      g_array_append_val (list, element);
    }
}

static bool
contents (const HsHeap *heap, HsObject object, HsContents *found)
{
  return hs_hprof_contents (hs_hprof_of (heap), object, found);
}

void
hs_hprof_set_value_ops (HsRuntimeOps *ops)
{
  ops->address = address;
  ops->find = find;
  ops->represented_type = represented_type;
  ops->fields = fields;
  ops->statics = statics;
  ops->find_field = find_field;
  ops->read_field = read_field;
  ops->read_element = read_element;
  ops->array_size = array_size;
  ops->rename_fields = rename_fields;
  ops->length = length;
  ops->elements = elements;
  ops->contents = contents;
}
