#include "base/hs-error.h"
#include "base/hs-limits.h"
#include "heap/hs-describe.h"
#include "support/hs-test-heap.h"

#include <math.h>

static void
test_names_are_split (void)
{
  static const char *const names[][3] = {
    { "byte[]", "", "byte[]" },
    { "java.util.HashMap$Node[]", "java.util", "HashMap$Node[]" },
    { "a.B$$Lambda$1/0x0000.12", "a", "B$$Lambda$1/0x0000.12" },
    { "System.Collections.Generic.Dictionary<System.String, A.B<C.D[]>>+Entry[]",
      "System.Collections.Generic", "Dictionary<String, B<D[]>>+Entry[]" },
    { "App.Program+<Main>d__0", "App", "Program+<Main>d__0" },
    { "System.Int32[,]", "System", "Int32[,]" },
    { "<Module>", "", "<Module>" },
    { "bad.\x1b", "bad", "\\u001b" },
    { "", "", "" },
  };
  g_autoptr (HsHeap) heap = hs_test_heap_new ();

  for (size_t i = 0; i < G_N_ELEMENTS (names); i++)
    {
      const HsType *type = hs_heap_type (heap, hs_heap_add_type (heap, names[i][0], NULL));

      g_assert_cmpstr (type->package, ==, names[i][1]);
      g_assert_cmpstr (type->simple_name, ==, names[i][2]);
    }
}

static void
test_full_name_wins_over_simple (void)
{
  g_autoptr (HsHeap) heap = hs_test_heap_new ();

  hs_heap_add_type (heap, "a.Node", NULL);
  hs_heap_add_type (heap, "b.Node", NULL);

  g_autoptr (GArray) ambiguous = hs_heap_find_types (heap, "Node");
  const HsTypeId bare = hs_heap_add_type (heap, "Node", NULL);
  g_autoptr (GArray) exact = hs_heap_find_types (heap, "Node");
  g_assert_cmpuint (ambiguous->len, ==, 2);
  g_assert_cmpmem (exact->data, exact->len * sizeof bare, &bare, sizeof bare);
}

static void
test_superclass_cycles_end (void)
{
  static const HsTypeId given[] = { 1, 2, 1, 3, 0, 99 };
  static const HsTypeId expected[] = { 1, 2, HS_NO_TYPE, HS_NO_TYPE, 0, HS_NO_TYPE };
  g_autoptr (HsHeap) heap = hs_test_heap_new ();

  for (size_t i = 0; i < G_N_ELEMENTS (given); i++)
    hs_heap_edit_type (heap, hs_heap_add_type (heap, "Type", NULL))->super = given[i];
  hs_test_heap_finish (heap);
  for (HsTypeId type = 0; type < G_N_ELEMENTS (given); type++)
    g_assert_cmpuint (hs_heap_type (heap, type)->super, ==, expected[type]);
}

static void
test_too_many_objects_are_refused (void)
{
  /* The second would pass for 1 in 32 bits. */
  static const uint64_t counts[] = { HS_MAX_OBJECTS + 1ULL, (1ULL << 32) + 1 };

  g_assert_true (hs_heap_check_object_count (HS_MAX_OBJECTS, NULL));
  for (size_t i = 0; i < G_N_ELEMENTS (counts); i++)
    {
      g_autoptr (HsHeap) heap = hs_test_heap_new ();
      g_autoptr (GError) error = NULL;

      g_assert_false (hs_heap_make_columns (heap, counts[i], &error));
      g_assert_error (error, HS_ERROR, HS_ERROR_LIMIT);
      g_assert_nonnull (strstr (error->message, "2,000,000,000"));
      g_assert_null (heap->object_types);
    }
}

static HsSpan *
add (HsLayout *layout, HsSpan *parent, HsSpanKind kind, int64_t offset, uint64_t size)
{
  return hs_layout_add (layout, parent, &(HsSpan){ .offset = offset, .size = size, .kind = kind });
}

static void
assert_spans (const GArray *spans, const char *expected)
{
  g_autoptr (GString) text = g_string_new (NULL);

  for (guint i = 0; i < spans->len; i++)
    {
      const HsSpan *span = &g_array_index (spans, HsSpan, i);

      g_string_append_printf (text, "%s%s %d+%d", i > 0 ? ", " : "", hs_span_kind_id (span->kind),
                              (int) span->offset, (int) span->size);
    }
  g_assert_cmpstr (text->str, ==, expected);
}

static void
test_layout_is_covered (void)
{
  g_autoptr (HsLayout) layout = hs_layout_new ("Type", HS_NO_OBJECT, -8, 48);
  HsSpan *pair = add (layout, NULL, HS_SPAN_FIELD, 16, 16);

  add (layout, pair, HS_SPAN_FIELD, 24, 4);
  add (layout, pair, HS_SPAN_FIELD, 16, 1);
  add (layout, NULL, HS_SPAN_HEADER, -8, 16);
  add (layout, NULL, HS_SPAN_FIELD, 8, 4);
  add (layout, NULL, HS_SPAN_FIELD, 10, 4);
  add (layout, NULL, HS_SPAN_FIELD, 40, 4);
  hs_layout_finish (layout);
  assert_spans (layout->spans,
                "header -8+16, field 8+4, field 10+4, gap 14+2, field 16+16, padding 32+8");
  assert_spans (g_array_index (layout->spans, HsSpan, 4).children,
                "field 16+1, gap 17+7, field 24+4, gap 28+4");

  const HsUseTotals totals = hs_layout_totals (layout);
  const HsUseTotals expected = {
    { [HS_USE_HEADER] = 16, [HS_USE_VALUES] = 11, [HS_USE_GAPS] = 13, [HS_USE_PADDING] = 8 }
  };
  g_assert_cmpmem (&totals, sizeof totals, &expected, sizeof expected);
}

static void
test_values_read_as_written (void)
{
  static const struct
  {
    HsValue value;
    const char *text;
  } cases[] = {
    { { HS_VALUE_SIGNED, .integer = -9120044 }, "-9,120,044" },
    { { HS_VALUE_FLOAT, .real = 0.1F }, "0.1" },
    { { HS_VALUE_DOUBLE, .real = 0.1 + 0.2 }, "0.30000000000000004" },
    { { HS_VALUE_DOUBLE, .real = 3 }, "3.0" },
    { { HS_VALUE_DOUBLE, .real = NAN }, "NaN" },
    { { HS_VALUE_FLOAT, .real = -INFINITY }, "-Infinity" },
    { { HS_VALUE_CHAR, .bits = '\'' }, "'\\''" },
    { { HS_VALUE_CHAR, .bits = '\\' }, "'\\\\'" },
    { { HS_VALUE_CHAR, .bits = 0xe9 }, "'é'" },
    { { HS_VALUE_CHAR, .bits = 0xd800 }, "'\\ud800'" },
    { { HS_VALUE_OBJECT, .object = 0 }, "Order 0x1000" },
    { { HS_VALUE_DANGLING, .bits = 0xabc }, "0xabc, not in the dump" },
  };
  g_autoptr (HsHeap) heap = hs_test_heap_new ();

  hs_test_heap_add_object (heap, hs_heap_add_type (heap, "shop.Order", NULL), 16);
  hs_test_heap_finish (heap);
  for (size_t i = 0; i < G_N_ELEMENTS (cases); i++)
    {
      g_autofree char *text = hs_describe_value (heap, cases[i].value);

      g_assert_cmpstr (text, ==, cases[i].text);
    }
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/types/names-are-split", test_names_are_split);
  g_test_add_func ("/types/full-name-wins-over-simple", test_full_name_wins_over_simple);
  g_test_add_func ("/types/superclass-cycles-end", test_superclass_cycles_end);
  g_test_add_func ("/objects/too-many-are-refused", test_too_many_objects_are_refused);
  g_test_add_func ("/layout/is-covered", test_layout_is_covered);
  g_test_add_func ("/values/read-as-written", test_values_read_as_written);
  return g_test_run ();
}
