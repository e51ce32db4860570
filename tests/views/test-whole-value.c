/* What Copy Value copies, on dumps that are written here with known values. */

#include "support/hs-test-files.h"
#include "support/hs-test-java.h"
#include "views/hs-whole-value.h"

/* Ends the dump. @max_chars cuts the value if and only if it is below 100. */
static void
assert_value (HsTestJava *java, uint64_t id, size_t max_chars, const char *expected)
{
  g_autoptr (HsHeap) heap = hs_test_java_open (java, id);
  bool is_cut = false;
  g_autofree char *text =
      hs_whole_value (heap, hs_object_at (heap, id), max_chars, &is_cut, NULL, NULL);

  g_assert_cmpstr (text, ==, expected);
  g_assert_cmpint (is_cut, ==, max_chars < 100);
}

static void
assert_array (HsHprofBasic basic, const char *bytes, uint32_t length, size_t max_chars,
              const char *expected)
{
  HsTestJava java = hs_test_java_new ();

  assert_value (&java, hs_hprof_writer_primitive_array (java.writer, 0, basic, bytes, length),
                max_chars, expected);
}

static void
test_arrays (void)
{
  assert_array (HS_HPROF_BYTE, "\x00\x7f\xff", 3, 100, "007fff");
  assert_array (HS_HPROF_BYTE, "\x00\x7f\xff", 3, 4, "007f");
  assert_array (HS_HPROF_BYTE, "", 0, 100, "");
  assert_array (HS_HPROF_CHAR, "\0h\0\n\x20\xac", 3, 100, "h\n€");
  assert_array (HS_HPROF_CHAR, "\0h\0i\0!", 3, 2, "hi");
  assert_array (HS_HPROF_BOOLEAN, "\1\0", 2, 100, "true\nfalse");
  assert_array (HS_HPROF_SHORT, "\x30\x39\xff\xff", 2, 100, "12345\n-1");
  assert_array (HS_HPROF_SHORT, "\x30\x39\xff\xff", 2, 3, "12345");
}

static void
test_a_list_has_its_strings_whole (void)
{
  HsTestJava java = hs_test_java_new ();
  g_autofree char *long_text = g_strnfill (500, 'x');
  g_autofree char *expected = g_strconcat ("\"a\\nb\"\nnull\n\"", long_text, "\"", NULL);
  const uint64_t items[] = { hs_test_java_string (&java, "a\nb"), 0,
                             hs_test_java_string (&java, long_text) };

  assert_value (&java, hs_test_java_list (&java, items, 3, 10), 1000, expected);
}

static void
test_a_builder_gives_its_text (void)
{
  HsTestJava java = hs_test_java_new ();
  g_autofree char *room = g_strnfill (500, 'x');
  const uint64_t builder = hs_hprof_writer_class (
      java.writer, &(HsWriterClass){ .name = "java/lang/AbstractStringBuilder",
                                     .super = java.object_class,
                                     .fields = HS_WRITER_FIELDS ({ "value", HS_HPROF_OBJECT, 0 },
                                                                 { "count", HS_HPROF_INT, 0 }) });
  const uint64_t bytes = hs_test_java_bytes (&java, room);

  assert_value (&java,
                hs_hprof_writer_instance (java.writer, 0, builder, HS_WRITER_VALUES (bytes, 300)),
                1000, room + 200);
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/whole-value/arrays", test_arrays);
  g_test_add_func ("/whole-value/list", test_a_list_has_its_strings_whole);
  g_test_add_func ("/whole-value/builder", test_a_builder_gives_its_text);
  return g_test_run ();
}
