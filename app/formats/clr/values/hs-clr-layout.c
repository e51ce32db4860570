#include "formats/clr/values/hs-clr-layout.h"

#include "base/hs-units.h"
#include "formats/clr/types/hs-clr-fields.h"
#include "formats/clr/values/hs-clr-location.h"

#include <glib/gi18n.h>

#define BOUNDS_OFFSET 16

typedef struct
{
  const HsClrDump *dump;
  HsLayout *layout;
  uint64_t address; /* Of the object; 0 for the layout of a class. */
} Builder;

static void add_field (const Builder *builder, HsSpan *parent, int64_t start,
                       const HsClrField *field, const char *owner);

/* A struct has no value of its own here, since its members show theirs. */
static HsValue
read_value (const Builder *builder, int64_t start, const HsClrField *field)
{
  if (builder->address == 0 || field->kind == HS_CLR_STRUCT)
    return (HsValue){ .kind = HS_VALUE_NONE };
  return hs_clr_value (
      hs_clr_location_of_field (builder->dump, builder->address + (uint64_t) start, field));
}

static void
add_header (const Builder *builder, int64_t offset, HsClrKind kind, const char *name)
{
  hs_layout_add (builder->layout, NULL,
                 &(HsSpan){ .offset = offset,
                            .size = hs_clr_kind_size (kind),
                            .kind = HS_SPAN_HEADER,
                            .name = name,
                            .value = read_value (builder, offset, &(HsClrField){ .kind = kind }) });
}

static void
add_members (const Builder *builder, HsSpan *parent, int64_t start, const HsClrType *type)
{
  for (uint32_t i = 0; i < type->n_fields; i++)
    add_field (builder, parent, start, &type->fields[i], type->use.name);
}

/* @all.count elements, each as @all describes it. */
static void
add_elements (const Builder *builder, HsSpan *parent, int64_t start, HsClrField all)
{
  HsSpan *span = hs_layout_add (builder->layout, parent,
                                &(HsSpan){ .offset = start,
                                           .size = (uint64_t) all.size * all.count,
                                           .kind = HS_SPAN_ELEMENTS,
                                           .name = all.name,
                                           .type = all.type_name,
                                           .is_reference = all.kind == HS_CLR_CLASS,
                                           .n_elements = all.count });

  for (uint32_t i = 0; i < MIN (all.count, HS_LAYOUT_SHOWN_ELEMENTS); i++)
    {
      g_autofree char *name = g_strdup_printf ("[%u]", i);
      HsClrField one = all;

      one.name = name;
      one.offset = i * all.size;
      one.count = 1;
      add_field (builder, span, start, &one, NULL);
    }
}

/* Recurses as deep as structs nest. */
static void
add_field (const Builder *builder, HsSpan *parent, int64_t start, const HsClrField *field,
           const char *owner)
{
  const int64_t offset = start + field->offset;

  if (field->count > 1)
    {
      HsClrField all = *field;

      all.name = _ ("elements");
      add_elements (builder, parent, offset, all);
      return;
    }

  HsSpan *span = hs_layout_add (builder->layout, parent,
                                &(HsSpan){ .offset = offset,
                                           .size = field->size,
                                           .kind = HS_SPAN_FIELD,
                                           .name = field->name,
                                           .type = field->type_name,
                                           .owner = owner,
                                           .is_reference = field->kind == HS_CLR_CLASS,
                                           .value = read_value (builder, start, field) });
  if (field->members != NULL)
    add_members (builder, span, offset, field->members);
}

static void
add_string (const Builder *builder, uint32_t length)
{
  const HsClrField characters = { _ ("characters"), "System.Char", HS_CLR_CHAR, .size = 2,
                                  .count = length };
  const int64_t end = HS_CLR_CHARS_OFFSET + 2 * (int64_t) length;

  add_elements (builder, NULL, HS_CLR_CHARS_OFFSET, characters);
  hs_layout_add (builder->layout, NULL,
                 &(HsSpan){ .offset = end,
                            .size = 2,
                            .kind = HS_SPAN_HIDDEN,
                            .name = _ ("terminator"),
                            .type = characters.type_name,
                            .value = read_value (builder, end, &characters) });
}

static void
remark_on_gaps (HsLayout *layout, uint32_t size)
{
  g_autofree char *remark = g_strdup_printf (
      ngettext ("Each element has %u unused byte inside it, which the totals count as elements.",
                "Each element has %u unused bytes inside it, which the totals count as elements.",
                size),
      size);

  layout->reason = hs_layout_keep (layout, remark);
}

static void
add_array (const Builder *builder, const HsClrType *type, uint32_t length)
{
  const uint32_t rank = hs_clr_rank (&type->table);
  HsClrField elements = hs_clr_element_field (type);

  for (uint32_t i = 0; i < rank; i++)
    {
      g_autofree char *extent = g_strdup_printf (_ ("length of dimension %u"), i);
      g_autofree char *bound = g_strdup_printf (_ ("lower bound of dimension %u"), i);

      add_header (builder, BOUNDS_OFFSET + 4 * (int64_t) i, HS_CLR_I4, extent);
      add_header (builder, BOUNDS_OFFSET + 4 * (int64_t) (rank + i), HS_CLR_I4, bound);
    }
  elements.name = _ ("elements");
  elements.count = length;
  add_elements (builder, NULL, hs_clr_elements_offset (&type->table), elements);
  if (elements.members != NULL && elements.members->used_bytes < elements.size)
    remark_on_gaps (builder->layout, elements.size - elements.members->used_bytes);
}

static void
show_sum (HsLayout *layout, const HsClrMethodTable *table, uint32_t length)
{
  g_autofree char *count = hs_format_count (length);
  g_autofree char *stated = hs_format_count (layout->stated_size);
  g_autofree char *aligned = hs_format_count (layout->size);
  g_autofree char *sum =
      g_strdup_printf ("%u + %s × %u = %s", table->base_size, count, table->component_size, stated);
  /* Translators: a sum such as "22 + 3 × 2 = 28", and the size that it is rounded up to. */
  g_autofree char *rounded = g_strdup_printf (_ ("%s, aligned to %s"), sum, aligned);

  layout->formula = hs_layout_keep (layout, layout->size > layout->stated_size ? rounded : sum);
}

static void
add_variable_part (const Builder *builder, const HsClrType *type, uint32_t length)
{
  add_header (builder, HS_CLR_LENGTH_OFFSET, HS_CLR_U4, _ ("length"));
  if (hs_clr_is_array (&type->table))
    add_array (builder, type, length);
  else
    add_string (builder, length);
  builder->layout->stated_size = hs_clr_stated_size (&type->table, length);
  show_sum (builder->layout, &type->table, length);
}

static void
add_fixed_part (const Builder *builder, const HsClrType *type)
{
  HsLayout *layout = builder->layout;

  for (const HsClrType *owner = type; owner != NULL; owner = hs_clr_inherits_from (owner))
    add_members (builder, NULL, HS_CLR_FIELDS_OFFSET, owner);
  if (type->is_estimated)
    {
      layout->confidence = HS_CONFIDENCE_ESTIMATED;
      layout->reason = _ ("The size and the offsets are read from the dump, but it does not say "
                          "what every field is, so unused bytes may be counted wrongly.");
    }
  else if (hs_clr_is_value (&type->table))
    {
      g_autofree char *remark = g_strdup_printf (
          ngettext ("This is the value in a box. In a field or an array it takes %u byte.",
                    "This is the value in a box. In a field or an array it takes %u bytes.",
                    type->class.value_size),
          type->class.value_size);

      layout->reason = hs_layout_keep (layout, remark);
    }
}

HsLayout *
hs_clr_layout (const HsHeap *heap, HsTypeId id, HsObject object)
{
  const HsClrDump *dump = heap->runtime_data;
  const HsClrType *type = hs_clr_types_get (&dump->types, id);
  const bool is_instance = object != HS_NO_OBJECT;
  const uint64_t size =
      is_instance ? hs_heap_shallow (heap, object) : hs_clr_aligned_size (&type->table, 0);
  const Builder builder = {
    dump, hs_layout_new (type->use.name, object, -(int64_t) HS_CLR_HEADER_SIZE, size),
    is_instance ? hs_clr_object_address (&dump->objects, object) : 0
  };

  add_header (&builder, builder.layout->start, HS_CLR_POINTER, _ ("object header"));
  add_header (&builder, 0, HS_CLR_POINTER, _ ("MethodTable pointer"));
  if (type->table.component_size != 0)
    add_variable_part (&builder, type, is_instance ? hs_clr_object_length (dump, object) : 0);
  else
    add_fixed_part (&builder, type);
  hs_layout_finish (builder.layout);
  return builder.layout;
}
