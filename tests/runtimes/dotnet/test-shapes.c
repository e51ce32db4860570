#include "hs-dotnet.h"

#include "heap/hs-describe.h"
#include "support/hs-test-layout.h"

/* The expected values are those that Subject/Shapes.cs stores. */

static void
test_values (const void *name)
{
  static const char *const fields[][3] = {
    { "primitives", "Boolean", "true" },
    { "primitives", "Char", "'é'" },
    { "primitives", "SByte", "-8" },
    { "primitives", "Byte", "200" },
    { "primitives", "Int16", "-1,600" },
    { "primitives", "UInt16", "60,000" },
    { "primitives", "Int32", "-320,000" },
    { "primitives", "UInt32", "4,000,000,000" },
    { "primitives", "Int64", "-6,400,000,000" },
    { "primitives", "UInt64", "18,000,000,000,000,000,000" },
    { "primitives", "Single", "1.5" },
    { "primitives", "Double", "-2.25" },
    { "primitives", "Native", "0x1234" },
    { "primitives", "Colour", "Green" },
    { "primitives", "Text", "\"foo\"" },
    { "primitives", "Nothing", "null" },
    { "derived", "Flag", "1" },
    { "derived", "Large", "3" },
    { "structs", "Nest.Gappy.Third", "3" },
    { "structs", "Wrapped.Value.Key", "\"wrapped\"" },
    { "structs", "Optional.value", "6" },
    { "structs", "Tuple.Item2", "7.5" },
    { "structs", "Id", "00112233-4455-6677-8899-aabbccddeeff" },
    { "structs", "When", "2020-02-03 04:05:06 UTC" },
    { "structs", "Price", "12.34" },
    { "structs", "Price._lo64", "1,234" },
    { "structs", "Id._a", "1,122,867" },
    { "overlaid", "Bits", "4,607,182,418,800,017,408" },
    { "overlaid", "Union.High", "1" },
    { "buffers", "Names[3]", "\"name 3\"" },
    { "buffers", "Digest.Bytes[19]", "0" },
    { "nested generic", "Both.key", "\"both\"" },
    { "boxed struct", "Count", "10" },
  };
  static const char *const elements[][3] = {
    { "bytes", "[4]", "5" },           { "strings", "[1]", "null" },
    { "pairs", "[1].Key", "\"two\"" }, { "nests", "[1].Pair.Key", "\"second\"" },
    { "tuples", "[1].Item4", "4" },    { "grid", "[5]", "6" },
    { "cube", "[2]", "\"r\"" },        { "colours", "[0]", "Blue" },
  };
  static const char *const statics[][3] = {
    { "Subject.Shapes", "Counter", "77" },
    { "Subject.Shapes", "Favourite", "Blue" },
    { "Subject.Shapes", "StaticPair.Key", "\"static pair\"" },
    { "Subject.Statics<Subject.Empty>", "Name", "\"generic static\"" },
    { "Subject.Statics<Subject.Empty>", "Number", "11" },
  };
  g_autoptr (HsHeap) heap = hs_dotnet_open (name);

  if (heap == NULL)
    return;
  for (size_t i = 0; i < G_N_ELEMENTS (fields); i++)
    hs_dotnet_assert_field (heap, hs_object_fields (heap, hs_dotnet_shape (heap, fields[i][0])),
                            fields[i][1], fields[i][2]);
  for (size_t i = 0; i < G_N_ELEMENTS (elements); i++)
    hs_dotnet_assert_field (
        heap, hs_object_elements (heap, hs_dotnet_shape (heap, elements[i][0]), 0, 10),
        elements[i][1], elements[i][2]);
  for (size_t i = 0; i < G_N_ELEMENTS (statics); i++)
    hs_dotnet_assert_field (heap, hs_type_statics (heap, hs_test_type (heap, statics[i][0])),
                            statics[i][1], statics[i][2]);
}

static void
test_numbers_stay_numbers (const void *name)
{
  /* 737,457 days and 4:05:06 after the year 1 began, in tenths of microseconds, marked as UTC. */
  const uint64_t when = (737457ULL * 86400 + 14706) * 10000000 + (1ULL << 62);
  g_autoptr (HsHeap) heap = hs_dotnet_open (name);

  if (heap == NULL)
    return;

  const HsValue colour = hs_test_field (heap, hs_dotnet_shape (heap, "primitives"), "Colour");
  const HsValue whole = hs_test_field (heap, hs_dotnet_shape (heap, "structs"), "When");
  const HsValue member = hs_test_field (heap, hs_dotnet_shape (heap, "structs"), "When._dateData");
  g_assert_true (colour.kind == HS_VALUE_UNSIGNED && colour.bits == 5);
  g_assert_true (whole.kind == HS_VALUE_UNSIGNED && whole.bits == when);
  g_assert_true (member.kind == HS_VALUE_UNSIGNED && member.bits == when);
}

static void
test_previews (const void *name)
{
  static const char *const previews[][2] = {
    { "foo", "\"foo\"" },
    { "boxed int", "42" },
    { "boxed double", "0.5" },
    { "boxed bool", "true" },
    { "boxed enum", "Green" },
    { "boxed flags", "Read | Run" },
    { "boxed odd enum", "9" },
    { "boxed long enum", "Deep" },
    { "boxed decimal", "-12.340" },
    { "boxed date", "2020-02-03 04:05:06 UTC" },
    { "boxed guid", "00112233-4455-6677-8899-aabbccddeeff" },
    { "boxed struct", "{ Key = \"boxed\", Count = 10 }" },
    { "boxed digest", "[0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0]" },
    { "builder", "\"Hello, chunked world\"" },
    { "exception", "\"Out of stock\"" },
    { "type", "class Subject.Derived" },
    { "interface", "IDisposable" },
    { "object", "" },
  };
  g_autoptr (HsHeap) heap = hs_dotnet_open (name);

  for (size_t i = 0; heap != NULL && i < G_N_ELEMENTS (previews); i++)
    {
      g_autofree char *preview = hs_describe_preview (heap, hs_dotnet_shape (heap, previews[i][0]));

      g_assert_cmpstr (preview, ==, previews[i][1]);
    }
}

static void
test_previews_end (const void *name)
{
  g_autoptr (HsHeap) heap = hs_dotnet_open (name);

  if (heap == NULL)
    return;

  g_autofree char *loop = hs_describe_preview (heap, hs_dotnet_shape (heap, "boxed loop"));
  g_autofree char *wide = hs_describe_preview (heap, hs_dotnet_shape (heap, "boxed page"));
  g_assert_true (g_str_has_prefix (loop, "{ Number = 1, Self = Loop 0x"));
  g_assert_true (g_str_has_suffix (wide, "0, …]"));
  g_assert_cmpuint (strlen (wide), <, 200);
}

/* "8:Low*4" for a field, with a struct's members in braces; other spans go by their kind. */
static void
spell_spans (const GArray *spans, GString *text)
{
  for (guint i = 0; i < spans->len; i++)
    {
      const HsSpan *span = &g_array_index (spans, HsSpan, i);

      g_string_append_printf (text, "%s%d:%s*%u", i > 0 ? " " : "", (int) span->offset,
                              span->kind == HS_SPAN_FIELD ? span->name
                                                          : hs_span_kind_id (span->kind),
                              (unsigned) span->size);
      if (span->kind != HS_SPAN_FIELD || span->children == NULL)
        continue;
      g_string_append_c (text, '{');
      spell_spans (span->children, text);
      g_string_append_c (text, '}');
    }
}

#define HEADER "-8:header*8 0:header*8 "

/* Only shapes whose offsets the language fixes. ClrMD vouches for the rest. */
static void
test_layouts (const void *name)
{
  static const char *const layouts[][3] = {
    { "object", HEADER "8:padding*8", NULL },
    { "foo", HEADER "8:header*4 12:elements*6 18:hidden*2 20:padding*4",
      "22 + 3 × 2 = 28, aligned to 32" },
    { "bytes", HEADER "8:header*4 12:gap*4 16:elements*5 21:padding*3",
      "24 + 5 × 1 = 29, aligned to 32" },
    { "gappies", HEADER "8:header*4 12:gap*4 16:elements*72", "24 + 3 × 24 = 96" },
    { "grid",
      HEADER "8:header*4 12:gap*4 16:header*4 20:header*4 24:header*4 28:header*4 32:elements*12 "
             "44:padding*4",
      "40 + 6 × 2 = 52, aligned to 56" },
    { "boxed int", HEADER "8:m_value*4 12:padding*4", NULL },
    { "boxed sequential",
      HEADER "8:Inner*24{8:First*1 9:gap*7 16:Second*8 24:Third*2 26:gap*6} 32:Last*1 33:padding*7",
      NULL },
    { "boxed digest", HEADER "8:Bytes*20{8:elements*20} 28:padding*4", NULL },
    { "overlaid",
      HEADER "8:Reference*8 16:Real*8 16:Bits*8 24:gap*8 32:Union*16{32:Whole*8 32:Low*4 36:High*4 "
             "40:gap*4 44:Tag*1 45:gap*3}",
      NULL },
  };
  g_autoptr (HsHeap) heap = hs_dotnet_open (name);

  for (size_t i = 0; heap != NULL && i < G_N_ELEMENTS (layouts); i++)
    {
      g_autoptr (HsLayout) layout = hs_object_layout (heap, hs_dotnet_shape (heap, layouts[i][0]));
      g_autoptr (GString) text = g_string_new (NULL);

      spell_spans (layout->spans, text);
      g_assert_cmpstr (text->str, ==, layouts[i][1]);
      g_assert_cmpstr (layout->formula, ==, layouts[i][2]);
    }
}

static void
test_gaps_in_elements (const void *name)
{
  g_autoptr (HsHeap) heap = hs_dotnet_open (name);

  if (heap == NULL)
    return;

  g_autoptr (HsLayout) layout = hs_object_layout (heap, hs_dotnet_shape (heap, "gappies"));
  hs_test_assert_holds (layout->reason, "Each element has 13 unused bytes");
}

static void
test_field_types (const void *name)
{
  static const char *const types[][3] = {
    { "primitives", "Colour", "Subject.Colour" },
    { "structs", "Wrapped", "Subject.Wrapped<Subject.Pair>" },
    { "structs", "Tuple", "System.ValueTuple<System.String, System.Double>" },
    { "generic", "Value", "System.String" },
    { "generic", "Wrapped", "Subject.Wrapped<System.String>" },
    { "buffers", "Pointer", "System.Int32*" },
    { "List", "_items", "System.String[]" },
    { "Dictionary", "_entries",
      "System.Collections.Generic.Dictionary<System.String, System.Int32>+Entry[]" },
    { "emitted", "Text", "System.String" },
  };
  g_autoptr (HsHeap) heap = hs_dotnet_open (name);

  for (size_t i = 0; heap != NULL && i < G_N_ELEMENTS (types); i++)
    {
      g_autoptr (HsLayout) layout = hs_object_layout (heap, hs_dotnet_shape (heap, types[i][0]));
      const HsSpan *span = hs_test_find_span (layout, NULL, types[i][1]);

      g_assert_nonnull (span);
      g_assert_cmpstr (span->type, ==, types[i][2]);
    }
}

typedef struct
{
  const HsHeap *heap;
  GString *text;
} Listing;

static bool
append_reference (const HsReference *reference, void *data)
{
  const Listing *listing = data;
  g_autofree char *name = hs_describe_reference (listing->heap, reference);

  g_string_append_printf (listing->text, "%s ", name);
  return true;
}

static void
test_reference_names (const void *name)
{
  static const char *const references[][2] = {
    { "derived", "Held " },
    { "strings", "[0] [2] " },
    { "pairs", "[0].Key [1].Key " },
    { "nests", "[1].Pair.Key " },
    { "boxed struct", "Key " },
    { "nested generic", "First Both.key " },
    { "buffers", "Names[0] Names[1] Names[2] Names[3] " },
  };
  g_autoptr (HsHeap) heap = hs_dotnet_open (name);

  for (size_t i = 0; heap != NULL && i < G_N_ELEMENTS (references); i++)
    {
      g_autoptr (GString) text = g_string_new (NULL);

      hs_object_each_reference (heap, hs_dotnet_shape (heap, references[i][0]), append_reference,
                                &(Listing){ heap, text });
      g_assert_cmpstr (text->str, ==, references[i][1]);
    }
}

void
hs_add_shape_tests (void)
{
  hs_dotnet_add_tests ("values", hs_dotnet_each_version, test_values);
  hs_dotnet_add_tests ("numbers-stay-numbers", hs_dotnet_each_version, test_numbers_stay_numbers);
  hs_dotnet_add_tests ("previews", hs_dotnet_each_version, test_previews);
  hs_dotnet_add_tests ("previews-end", hs_dotnet_each_version, test_previews_end);
  hs_dotnet_add_tests ("layouts", hs_dotnet_each_version, test_layouts);
  hs_dotnet_add_tests ("gaps-in-elements", hs_dotnet_each_version, test_gaps_in_elements);
  hs_dotnet_add_tests ("field-types", hs_dotnet_each_version, test_field_types);
  hs_dotnet_add_tests ("reference-names", hs_dotnet_each_version, test_reference_names);
}
