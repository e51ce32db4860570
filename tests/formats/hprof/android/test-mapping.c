#include "hs-android-dump.h"
#include "hs-android-tests.h"

#include "base/hs-error.h"
#include "library/mapping/hs-mapping.h"
#include "support/hs-test-checks.h"

#define MARK "\xef\xbb\xbf"

static const char sample[] = "# compiler: R8\n"
                             "# {\"id\":\"com.android.tools.r8.mapping\",\"version\":\"2.2\"}\n"
                             "\n"
                             "com.example.Café -> a.a:\n"
                             "# {\"id\":\"sourceFile\",\"fileName\":\"Café.kt\"}\n"
                             "    java.lang.String zebra -> a\n"
                             "      # {\"id\":\"com.android.tools.r8.residualsignature\"}\n"
                             "    com.example.Cup[] apple -> b\n"
                             "    int com.example.Merged.count -> c\n"
                             "    1:4:void <init>():24:24 -> <init>\n"
                             "    5:5:int com.example.Cup.fill(int,long):7 -> a\n"
                             "    5:5:void pour():30 -> a\n"
                             "    void close() -> b\n"
                             "com.example.Cup -> a.b:";

static HsMapping *
parse (const char *text, size_t size, GError **error)
{
  /* A copy of the exact size, so that a sanitizer sees any read past the end. */
  g_autofree uint8_t *bytes = g_memdup2 (text, size);

  return hs_mapping_parse (bytes, size, NULL, error);
}

static void
assert_class (const HsMapping *mapping, const char *name, const char *expected)
{
  g_autofree char *original = hs_mapping_class (mapping, name);

  g_assert_cmpstr (original, ==, expected);
}

static void
check_sample (const char *text, const char *encoding)
{
  gsize size;
  g_autofree char *bytes = g_convert (text, -1, encoding, "UTF-8", NULL, &size, NULL);
  g_autoptr (GError) error = NULL;
  g_autoptr (HsMapping) mapping = parse (bytes, size, &error);

  g_assert_no_error (error);
  assert_class (mapping, "a.a", "com.example.Café");
  assert_class (mapping, "a.b[][]", "com.example.Cup[][]");
  assert_class (mapping, "a", NULL);
  g_assert_cmpstr (hs_mapping_field (mapping, "a.a", "a", NULL), ==, "zebra");
  g_assert_cmpstr (hs_mapping_field (mapping, "a.a", "c", "int"), ==, "count");
  g_assert_null (hs_mapping_field (mapping, "a.b", "a", NULL));
  g_assert_cmpuint (hs_mapping_count_fields (mapping, "a.a"), ==, 3);
}

static void
test_encodings_and_line_ends (void)
{
  static const char *const encodings[] = { "UTF-8", "UTF-16LE", "UTF-16BE", "UTF-32LE",
                                           "UTF-32BE" };
  static const char *const line_ends[] = { "\n", "\r\n", "\r", " \t\n\n", ("\n" MARK) };
  g_auto (GStrv) lines = g_strsplit (sample, "\n", -1);

  for (size_t i = 0; i < G_N_ELEMENTS (encodings); i++)
    for (size_t j = 0; j < G_N_ELEMENTS (line_ends); j++)
      {
        g_autofree char *text = g_strjoinv (line_ends[j], lines);
        g_autofree char *marked = g_strconcat (MARK, text, NULL);

        check_sample (text, encodings[i]);
        check_sample (marked, encodings[i]);
      }
}

static void
assert_refused (const char *text, size_t size, const char *line, const char *words)
{
  g_autoptr (GError) error = NULL;
  g_autoptr (HsMapping) mapping = parse (text, size, &error);

  g_assert_null (mapping);
  g_assert_error (error, HS_ERROR, HS_ERROR_MALFORMED);
  hs_test_assert_holds (error->message, line);
  hs_test_assert_holds (error->message, words);
}

static void
test_bad_lines_are_reported_by_number (void)
{
  static const char *const cases[][3] = {
    { "A -> a:\r\n\r\n# note\r\nnonsense\r\n", "line 4 ", "\"nonsense\"" },
    { "    int count -> a\n", "line 1 ", "before any class" },
    { "A -> a:\nB -> b\n", "line 2 ", "colon" },
    { "A -> a:\n    int count ->\n", "line 2 ", "not a class" },
    { "A -> a:\n    void run( -> a\n", "line 2 ", "not a class" },
    { " -> a:\n", "line 1 ", "not a class" },
    { "A -> a:\nB -> a:\n", "line 2 ", "same new name" },
    { "A -> a:\nCaf\xe9 -> b:\n", "line 2 ", "not UTF-8" },
    { "A -> a:\n\x1b[2J\n", "line 2 ", "\\u001b[2J" },
  };
  static const char lone_surrogate[] = "\xff\xfe#\0\n\0A\0\0\xd8 \0";

  for (size_t i = 0; i < G_N_ELEMENTS (cases); i++)
    assert_refused (cases[i][0], strlen (cases[i][0]), cases[i][1], cases[i][2]);
  assert_refused (lone_surrogate, sizeof lone_surrogate - 1, "line 2 ", "not UTF-8 or UTF-16");
}

static void
test_shared_names_are_told_apart_by_type (void)
{
  static const char text[] = "A -> a:\n int count -> a\n long time -> a\n Cup left -> a\n"
                             " Pot right -> a\n Mode unboxed -> b\n";
  g_autoptr (HsMapping) mapping = parse (text, strlen (text), NULL);

  g_assert_cmpstr (hs_mapping_field (mapping, "a", "a", "int"), ==, "count");
  g_assert_cmpstr (hs_mapping_field (mapping, "a", "a", "long"), ==, "time");
  g_assert_cmpstr (hs_mapping_field (mapping, "a", "a", NULL), ==, "left|right");
  g_assert_cmpstr (hs_mapping_field (mapping, "a", "b", "int"), ==, "unboxed");
}

static void
test_joined_r8_and_l8_mappings_are_read (void)
{
  static const char text[] = "com.example.Gone -> R8$$REMOVED$$CLASS$$0:\n    int size -> a\n"
                             "com.example.Kept -> a.a:\n    int count -> a\n"
                             "# compiler: L8\n"
                             "java.time.Gone -> R8$$REMOVED$$CLASS$$0:\n    long nanos -> b\n"
                             "java.time.Clock -> j$.time.a:\n";
  g_autoptr (GError) error = NULL;
  g_autoptr (HsMapping) mapping = parse (text, strlen (text), &error);

  g_assert_no_error (error);
  assert_class (mapping, "a.a", "com.example.Kept");
  assert_class (mapping, "j$.time.a", "java.time.Clock");
  g_assert_cmpuint (hs_mapping_count_fields (mapping, "a.a"), ==, 1);
}

static void
test_names_may_hold_spaces (void)
{
  static const char text[] = "Cart$adds an item$1 -> a:\n    int items in cart -> a\n"
                             "    java.lang.String kept as is -> kept as is\n"
                             "    1:1:void adds an item():3 -> b\n";
  g_autoptr (GError) error = NULL;
  g_autoptr (HsMapping) mapping = parse (text, strlen (text), &error);

  g_assert_no_error (error);
  assert_class (mapping, "a", "Cart$adds an item$1");
  g_assert_cmpstr (hs_mapping_field (mapping, "a", "a", "int"), ==, "items in cart");
  g_assert_cmpstr (hs_mapping_field (mapping, "a", "kept as is", NULL), ==, "kept as is");
}

static uint64_t
add_loaded (HsAndroidDump *dump, const char *name, uint64_t loader, const HsWriterField *fields)
{
  const HsWriterClass klass = {
    .name = name, .loader = loader, .instance_size = 24, .fields = fields
  };

  return hs_android_dump_class_with (dump, klass, 0);
}

static const char *
name_of_class (const HsHeap *heap, uint64_t id)
{
  return hs_heap_type (heap, heap->ops->represented_type (heap, hs_test_object (heap, id)))->name;
}

static void
test_namesakes_in_other_loaders_keep_their_names (void)
{
  HsAndroidDump dump = hs_android_dump_new (34, HS_DUMP_PLAIN);
  const uint64_t loader_class = hs_android_dump_class (&dump, "Loader", 0, 8, NULL);
  const HsWriterField *own = HS_WRITER_FIELDS (REF ("a"), REF ("b"), OF (INT, "c"));
  const uint64_t app = HS_DUMP_INSTANCE (&dump, loader_class, 0);
  const uint64_t copy = HS_DUMP_INSTANCE (&dump, loader_class, 0);
  const uint64_t module = HS_DUMP_INSTANCE (&dump, loader_class, 0);
  const uint64_t library = HS_DUMP_INSTANCE (&dump, loader_class, 0);
  const struct
  {
    uint64_t id;
    const char *name;
  } expected[] = {
    { add_loaded (&dump, "a.a", library, HS_WRITER_FIELDS (OF (LONG, "a"), REF ("b"))), "a.a" },
    { add_loaded (&dump, "a.b", library, NULL), "a.b" },
    { add_loaded (&dump, "a.a[]", library, NULL), "a.a[]" },
    { add_loaded (&dump, "a.b", 0, NULL), "a.b" },
    { add_loaded (&dump, "a.a", app, own), "com.example.Café" },
    { add_loaded (&dump, "a.a[]", app, NULL), "com.example.Café[]" },
    { add_loaded (&dump, "a.a", copy, own), "com.example.Café" },
    { add_loaded (&dump, "a.b", module, NULL), "com.example.Cup" },
  };
  g_autoptr (HsHeap) heap = hs_android_dump_open (&dump, sample);

  for (size_t i = 0; i < G_N_ELEMENTS (expected); i++)
    g_assert_cmpstr (name_of_class (heap, expected[i].id), ==, expected[i].name);
  g_assert_cmpstr (hs_test_fact (heap, "mapping_namesakes"), ==, "4");
  g_assert_cmpuint (heap->warnings->len, ==, 0);
}

static HsHeap *
open_obfuscated (const char *mapping)
{
  HsAndroidDump dump = hs_android_dump_new (34, HS_DUMP_PLAIN);
  const HsWriterClass klass = {
    .id = 0x1000,
    .name = "a.a",
    .instance_size = 16,
    .fields = HS_WRITER_FIELDS ({ "a", HS_HPROF_OBJECT, 0 }, { "b", HS_HPROF_OBJECT, 0 }),
    .statics = HS_WRITER_FIELDS ({ "c", HS_HPROF_INT, 5 }),
  };

  hs_android_dump_class_with (&dump, klass, 0);
  hs_android_dump_class (&dump, "a.a[]", 0, 0, NULL);
  return hs_android_dump_open (&dump, mapping);
}

static void
test_offsets_follow_the_names_in_the_dump (void)
{
  g_autoptr (HsHeap) heap = open_obfuscated (sample);
  const HsTypeId type = hs_test_type (heap, "com.example.Café");
  g_autoptr (HsLayout) layout = hs_type_layout (heap, type);

  hs_assert_spans (layout, "0 class pointer, 4 monitor, 8 zebra, 12 apple, 16");
  g_assert_cmpstr (hs_heap_type (heap, type)->package, ==, "com.example");
  g_assert_cmpstr (hs_heap_type (heap, hs_test_type (heap, "Café[]"))->name, ==,
                   "com.example.Café[]");
  g_assert_cmpint (hs_test_field (heap, hs_test_object (heap, 0x1000), "count").integer, ==, 5);
  g_assert_cmpuint (heap->warnings->len, ==, 0);
}

static void
test_wrong_mapping_is_noticed (void)
{
  g_autoptr (HsHeap) unrelated = open_obfuscated ("Other -> z:\n");
  g_autoptr (HsHeap) empty = open_obfuscated ("");
  g_autoptr (HsHeap) stale = open_obfuscated ("Old -> a.a:\n int x -> a\n int y -> x\n");

  hs_test_assert_warns (unrelated, "names none");
  hs_test_assert_warns (empty, "names none");
  hs_test_assert_warns (stale, "another build");
}

static void
test_missing_file_is_named (void)
{
  g_autoptr (GError) error = NULL;
  g_autoptr (HsMapping) mapping = hs_mapping_load ("no-such-mapping.txt", NULL, &error);

  g_assert_null (mapping);
  hs_test_assert_holds (error->message, "no-such-mapping.txt");
}

void
hs_add_mapping_tests (void)
{
  g_test_add_func ("/mapping/encodings-and-line-ends", test_encodings_and_line_ends);
  g_test_add_func ("/mapping/bad-lines", test_bad_lines_are_reported_by_number);
  g_test_add_func ("/mapping/shared-names", test_shared_names_are_told_apart_by_type);
  g_test_add_func ("/mapping/joined", test_joined_r8_and_l8_mappings_are_read);
  g_test_add_func ("/mapping/spaces", test_names_may_hold_spaces);
  g_test_add_func ("/mapping/other-loaders", test_namesakes_in_other_loaders_keep_their_names);
  g_test_add_func ("/mapping/offsets", test_offsets_follow_the_names_in_the_dump);
  g_test_add_func ("/mapping/wrong-mapping", test_wrong_mapping_is_noticed);
  g_test_add_func ("/mapping/missing-file", test_missing_file_is_named);
}
