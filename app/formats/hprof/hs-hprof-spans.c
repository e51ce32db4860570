#include "formats/hprof/hs-hprof-spans.h"

#include "base/hs-cursor.h"
#include "base/hs-units.h"

#include <glib/gi18n.h>

#define MAX_PADDING 255U

static void
add_lost_elements (const HsHprofElements *elements, const char *type, HsLayout *layout)
{
  const uint64_t end = elements->offset + (uint64_t) elements->length * elements->width;
  const HsSpan lost = { .offset = (int64_t) end,
                        .size = layout->size - end,
                        .kind = HS_SPAN_ELEMENTS,
                        .name = _ ("elements that the dump lacks"),
                        .type = type,
                        .is_reference = elements->basic == HS_HPROF_OBJECT,
                        .n_elements = (layout->size - end) / elements->width };

  if (layout->size > end + MAX_PADDING)
    hs_layout_add (layout, NULL, &lost);
}

void
hs_hprof_add_elements (const HsHprof *dump, HsTypeId type, const HsHprofElements *elements,
                       HsLayout *layout)
{
  const bool is_string = type == dump->string_type;
  const char *name = hs_heap_type (dump->heap, type)->simple_name;
  g_autofree char *element_type = g_str_has_suffix (name, "[]")
                                      ? g_strndup (name, strlen (name) - strlen ("[]"))
                                      : g_strdup (hs_hprof_basic_name (elements->basic));
  HsSpan span = { .offset = (int64_t) elements->offset,
                  .size = (uint64_t) elements->length * elements->width,
                  .kind = HS_SPAN_ELEMENTS,
                  .name = is_string ? _ ("characters") : _ ("elements"),
                  .type = element_type,
                  .is_reference = elements->basic == HS_HPROF_OBJECT,
                  .n_elements = elements->length };
  HsSpan *parent = hs_layout_add (layout, NULL, &span);

  span.size = elements->width;
  span.n_elements = 1;
  for (uint32_t i = 0; i < MIN (elements->length, HS_LAYOUT_SHOWN_ELEMENTS); i++)
    {
      g_autofree char *index = g_strdup_printf ("[%u]", i);

      span.name = index;
      span.value = hs_hprof_read_element (dump, elements->record, i);
      if (is_string && span.value.kind == HS_VALUE_SIGNED)
        span.value = (HsValue){ .kind = HS_VALUE_CHAR, .bits = (uint8_t) span.value.integer };
      hs_layout_add (layout, parent, &span);
      span.offset += elements->width;
    }
  if (hs_hprof_is_cut (dump, elements->record))
    add_lost_elements (elements, element_type, layout);
}

void
hs_hprof_add_length (uint64_t offset, uint32_t length, HsLayout *layout)
{
  HsSpan span = { .offset = (int64_t) offset, .size = 4, .kind = HS_SPAN_HEADER, .type = "int" };

  span.name = _ ("length");
  if (layout->object != HS_NO_OBJECT)
    span.value = (HsValue){ .kind = HS_VALUE_SIGNED, .integer = length };
  hs_layout_add (layout, NULL, &span);
}

static char *
make_formula (const HsHprofElements *elements, uint32_t alignment, const HsLayout *layout)
{
  const uint64_t end = elements->offset + (uint64_t) elements->length * elements->width;
  const uint32_t base = (uint32_t) elements->offset;
  g_autofree char *length_text = hs_format_count (elements->length);
  g_autofree char *end_text = hs_format_count (end);
  g_autofree char *size_text = hs_format_count (layout->size);

  if (layout->object == HS_NO_OBJECT)
    return g_strdup_printf (_ ("%u + length × %u, aligned to a multiple of %u"), base,
                            elements->width, alignment);
  if (layout->size > end + MAX_PADDING)
    return NULL;
  if (layout->size == end)
    return g_strdup_printf ("%u + %s × %u = %s", base, length_text, elements->width, end_text);
  return g_strdup_printf (_ ("%u + %s × %u = %s, aligned to %s"), base, length_text,
                          elements->width, end_text, size_text);
}

void
hs_hprof_set_formula (const HsHprofElements *elements, uint32_t alignment, HsLayout *layout)
{
  g_autofree char *formula = make_formula (elements, alignment, layout);

  layout->formula = hs_layout_keep (layout, formula);
}

HsLayout *
hs_hprof_begin_layout (const HsHprof *dump, HsTypeId type, HsObject object)
{
  const HsHprofClass *klass = &dump->classes[type];
  const HsHprofSizeRule *rule = &klass->size_rule;
  const bool is_array = rule->kind == HS_HPROF_SIZE_ARRAY;
  const uint64_t empty_size = is_array ? hs_align (rule->base, rule->alignment) : rule->base;
  HsLayout *layout =
      hs_layout_new (hs_heap_type (dump->heap, type)->name, object, 0,
                     object != HS_NO_OBJECT ? hs_heap_shallow (dump->heap, object) : empty_size);

  if (is_array)
    {
      const HsHprofElements elements = { .offset = rule->base,
                                         .length = hs_hprof_record (dump, object).length,
                                         .width = rule->element_size,
                                         .basic = klass->element,
                                         .record = object };

      hs_hprof_add_elements (dump, type, &elements, layout);
      hs_hprof_set_formula (&elements, rule->alignment, layout);
    }
  return layout;
}
