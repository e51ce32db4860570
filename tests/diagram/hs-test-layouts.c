#include "hs-diagram-tests.h"
#include "support/hs-test-heap.h"

HsDiagram *
hs_test_diagram_take (HsLayout *taken)
{
  g_autoptr (HsLayout) layout = taken;
  g_autoptr (HsHeap) heap = hs_test_heap_new ();
  const HsTypeId type = hs_heap_add_type (heap, "com.example.Customer", NULL);

  hs_test_heap_add_object (heap, type, layout->size);
  hs_test_heap_finish (heap);
  hs_layout_finish (layout);
  return hs_diagram_new (heap, NULL, type, layout);
}

static HsSpan *
add (HsLayout *layout, HsSpan *parent, int64_t offset, uint64_t size, const char *type,
     const char *name, const char *owner)
{
  return hs_layout_add (layout, parent,
                        &(HsSpan){ .offset = offset,
                                   .size = size,
                                   .name = name,
                                   .type = type,
                                   .kind = type != NULL ? HS_SPAN_FIELD : HS_SPAN_HEADER,
                                   .owner = owner });
}

static HsValue
number (int64_t integer)
{
  return (HsValue){ .kind = HS_VALUE_SIGNED, .integer = integer };
}

/* Header 12, values 15, references 8, a gap of 1 and padding of 4. */
HsLayout *
hs_test_order_layout (void)
{
  HsLayout *layout = hs_layout_new ("com.example.Order", 0, 0, 40);

  layout->confidence = HS_CONFIDENCE_CONFIRMED;
  add (layout, NULL, 0, 8, NULL, "mark word", NULL);
  add (layout, NULL, 8, 4, NULL, "class pointer", NULL);
  add (layout, NULL, 12, 4, "int", "version", "com.example.Entity")->value = number (3);
  add (layout, NULL, 16, 8, "long", "id", "com.example.Entity")->value = number (44);
  add (layout, NULL, 24, 2, "short", "region", "com.example.Order")->value = number (7);
  add (layout, NULL, 26, 1, "byte", "numberOfRemindersSent", "com.example.Order")->value =
      number (1);

  HsSpan *customer = add (layout, NULL, 28, 4, "Object", "customer", "com.example.Order");
  customer->is_reference = true;
  customer->value = (HsValue){ .kind = HS_VALUE_OBJECT, .object = 0 };
  add (layout, NULL, 32, 4, "Object", "lines", "com.example.Order")->is_reference = true;
  return layout;
}

/* As on .NET: it starts at -8, and has a struct in a struct and a union. */
HsLayout *
hs_test_struct_layout (void)
{
  HsLayout *layout = hs_layout_new ("Example.Shape", 0, -8, 48);

  layout->stated_size = 44;
  layout->formula = "16 + 28 = 44, aligned to 48";
  add (layout, NULL, -8, 8, NULL, "object header", NULL);
  add (layout, NULL, 0, 8, NULL, "MethodTable", NULL);

  HsSpan *line = add (layout, NULL, 8, 16, "Example.Line", "edge", "Example.Shape");
  HsSpan *point = add (layout, line, 8, 8, "Example.Point", "start", "Example.Line");
  add (layout, point, 8, 4, "int", "x", "Example.Point")->value = number (-5);
  add (layout, point, 12, 2, "short", "y", "Example.Point")->value = number (9);
  add (layout, line, 16, 4, "int", "length", "Example.Line")->value = number (12);
  add (layout, NULL, 24, 8, "long", "whole", "Example.Shape")->value = number (1);
  add (layout, NULL, 24, 4, "int", "low", "Example.Shape")->value = number (1);
  add (layout, NULL, 28, 4, "int", "high", "Example.Shape")->value = number (0);
  add (layout, NULL, 32, 4, "int", "tag", "Example.Shape")->value = number (2);
  return layout;
}

HsLayout *
hs_test_array_layout (uint64_t length, uint64_t element_size)
{
  HsLayout *layout = hs_layout_new ("int[]", 0, 0, (16 + length * element_size + 7) / 8 * 8);

  add (layout, NULL, 0, 16, NULL, "header", NULL);

  HsSpan *elements = add (layout, NULL, 16, length * element_size, "int", "elements", NULL);
  elements->kind = HS_SPAN_ELEMENTS;
  elements->n_elements = length;
  for (guint i = 0; i < MIN (length, HS_LAYOUT_SHOWN_ELEMENTS); i++)
    {
      g_autofree char *name = g_strdup_printf ("[%u]", i);

      add (layout, elements, (int64_t) (16 + i * element_size), element_size, "int", name, NULL)
          ->value = number (i);
    }
  return layout;
}

HsLayout *
hs_test_wide_layout (guint n_fields)
{
  HsLayout *layout = hs_layout_new ("Generated", 0, 0, 8 + 4 * (uint64_t) n_fields + 4);

  add (layout, NULL, 0, 8, NULL, "header", NULL);
  for (guint i = 0; i < n_fields; i++)
    {
      g_autofree char *name = g_strdup_printf ("field%u", i);

      add (layout, NULL, 8 + 4 * (int64_t) i, 4, "int", name, "Generated");
    }
  return layout;
}

static void
add_random_fields (HsLayout *layout, HsSpan *parent, int64_t start, int64_t end, GRand *random)
{
  static const char *const names[] = { "x", "count", "aNameFarTooLongForAnyCellOfTheDiagramToHold",
                                       "名前のフィールド", "שדה" };
  static const int sizes[] = { 1, 1, 2, 4, 4, 8, 8, 12, 16, 24, 130 };

  for (int64_t offset = start; offset < end;)
    {
      const int wanted = sizes[g_rand_int_range (random, 0, G_N_ELEMENTS (sizes))];
      const int64_t size = MIN (wanted, end - offset);
      const char *name = names[g_rand_int_range (random, 0, G_N_ELEMENTS (names))];
      HsSpan *span = add (layout, parent, offset, (uint64_t) size, "Kind", name,
                          names[g_rand_int_range (random, 0, 3)]);

      if (size > 4 && size < 100 && g_rand_int_range (random, 0, 3) == 0)
        add_random_fields (layout, span, offset, offset + size, random);
      else
        span->value = number (g_rand_int (random));

      /* One field in eight overlaps the next, and one leaves a gap. */
      const int luck = g_rand_int_range (random, 0, 8);
      offset += luck == 0 ? size / 2 : size + (luck == 1 ? 3 : 0);
    }
}

HsLayout *
hs_test_random_layout (GRand *random)
{
  const int64_t start = g_rand_boolean (random) ? -8 : 0;
  const int64_t size = 4 * (int64_t) g_rand_int_range (random, 2, 50);
  HsLayout *layout = hs_layout_new ("Random", 0, start, (uint64_t) size);

  add_random_fields (layout, NULL, start, start + size - g_rand_int_range (random, 0, 7), random);
  return layout;
}
