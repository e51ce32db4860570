/* The commands about leaks and waste. tests/analysis checks their figures more closely. */

#include "cli-run.h"

#include "support/hs-test-java.h"

/* App.kept is a list, with room for 1,000, of @count copies of one string, each of 48 bytes. */
static char *
dump_of_copies (uint32_t count)
{
  HsTestJava java = hs_test_java_new ();
  g_autofree uint64_t *items = g_new (uint64_t, count);

  for (uint32_t i = 0; i < count; i++)
    items[i] = hs_test_java_string (&java, "copy");
  return hs_test_java_save (&java, hs_test_java_list (&java, items, count, 1000));
}

static void
test_suspects (void)
{
  g_autofree char *dump = dump_of_copies (500);
  g_autoptr (JsonNode) suspects = run_json ("suspects", dump, NULL);
  g_autoptr (Run) text = run_shell ("hs suspects \"$SAMPLE\"", NULL);
  JsonObject *first = row_at (suspects, 0);

  g_assert_cmpstr (text_of (first, "class"), ==, "java.util.ArrayList");
  g_assert_true (json_object_get_boolean_member (first, "certain"));
  g_assert_cmpint (number_of (first, "retained"), ==, 24 + 4016 + 500 * 48);
  hs_test_assert_holds (text_of (first, "reason"),
                        "App.kept, an ArrayList of 500 items, holds 28.0 kB");
  g_assert_cmpstr (text_of (row_at (json_object_get_member (first, "path"), 1), "address"), ==,
                   text_of (first, "address"));
  g_assert_true (g_str_has_prefix (text->out, "1. Shop.customers, a HashMap of 640 entries"));
}

static void
test_all_paths (void)
{
  HsTestJava java = hs_test_java_new ();
  const uint64_t shared = hs_test_java_integer (&java, 7);
  const uint64_t list = hs_test_java_list (&java, (uint64_t[]){ shared, shared }, 2, 2);
  g_autofree char *dump = hs_test_java_save (&java, hs_test_java_pair (&java, list, shared));
  g_autofree char *address = g_strdup_printf ("0x%" G_GINT64_MODIFIER "x", shared);
  g_autoptr (JsonNode) paths = run_json ("path", dump, address, "--all", NULL);
  g_autoptr (Run) csv =
      run_shell ("hs path \"$1\" \"$2\" --all --format csv | cut -d, -f1,4", dump, address, NULL);
  JsonArray *list_of_paths = json_node_get_array (paths);

  g_assert_cmpuint (n_rows (paths), ==, 2);
  g_assert_cmpstr (text_of (row_at (json_array_get_element (list_of_paths, 0), 2), "via"), ==,
                   "second");
  g_assert_cmpstr (text_of (row_at (json_array_get_element (list_of_paths, 1), 2), "via"), ==,
                   "first");
  hs_test_assert_holds (csv->out, "2,first\n2,elementData\n2,[0]\n");
}

static void
test_waste (void)
{
  g_autofree char *dump = dump_of_copies (500);
  g_autoptr (JsonNode) waste = run_json ("waste", dump, NULL);
  g_autoptr (JsonNode) spare = run_json ("waste", dump, "--kind=spare-capacity", NULL);
  g_autoptr (Run) text = run_shell ("hs waste \"$SAMPLE\"", NULL);
  JsonObject *first = row_at (waste, 0);

  g_assert_cmpstr (text_of (first, "kind"), ==, "duplicate-string");
  g_assert_cmpstr (text_of (first, "class"), ==, "java.lang.String");
  g_assert_cmpint (number_of (first, "count"), ==, 500);
  g_assert_cmpint (number_of (first, "bytes"), ==, 499LL * 48);
  g_assert_cmpstr (text_of (first, "preview"), ==, "\"copy\"");
  g_assert_cmpint (
      number_of (row_with (json_object_get_member (first, "holders"), "field", "App.kept[]"),
                 "count"),
      ==, 500);
  g_assert_cmpuint (n_rows (spare), ==, 1);
  g_assert_cmpint (number_of (row_at (spare, 0), "bytes"), ==, 2000);
  hs_test_assert_holds (text->out, "Address.city");
}

static void
test_diff (void)
{
  g_autofree char *old = dump_of_copies (100);
  g_autofree char *new = dump_of_copies (300);
  g_autoptr (JsonNode) changes = run_json ("diff", old, new, NULL);
  g_autoptr (JsonNode) none = run_json ("diff", new, new, "--fail-over=0", NULL);
  g_autoptr (Run) statuses = run_shell ("for limit in 9600 9599 9.5kB; do hs diff \"$1\" \"$2\" "
                                        "--fail-over $limit > /dev/null; echo $?; done;"
                                        "hs diff \"$2\" \"$1\" --fail-over 0 --format csv",
                                        old, new, NULL);

  g_assert_cmpstr (text_of (row_at (changes, 0), "class"), ==, "java.lang.String");
  g_assert_cmpint (number_of (row_at (changes, 0), "count_delta"), ==, 200);
  g_assert_cmpint (number_of (row_at (changes, 0), "shallow_delta"), ==, 4800);
  g_assert_cmpint (number_of (row_at (changes, 0), "retained_delta"), ==, 9600);
  g_assert_cmpuint (n_rows (none), ==, 0);
  g_assert_true (
      g_str_has_prefix (statuses->out, "0\n3\n3\nclass,count_delta,shallow_delta,retained_delta,"));
  hs_test_assert_holds (statuses->out, "\njava.lang.String,-200,-4800,-9600,");
  g_assert_cmpint (statuses->status, ==, 0);
}

/* With an 8-byte header, a String's 9 bytes of fields still need 24, but a byte[4] takes 16. */
static void
test_what_if (void)
{
  g_autofree char *dump = dump_of_copies (100);
  g_autoptr (JsonNode) settings = run_json ("what-if", dump, "byte[]", NULL);
  g_autoptr (JsonNode) changes = run_json ("what-if", dump, "--setting=compact-headers", NULL);
  g_autoptr (JsonNode) layout =
      run_json ("what-if", dump, "Pair", "--setting=compact-headers", NULL);

  g_assert_cmpint (number_of (row_with (settings, "setting", "compact-headers"), "bytes_delta"), ==,
                   -800);
  g_assert_cmpint (number_of (row_with (settings, "setting", "alignment-16"), "bytes"), ==, 3200);
  g_assert_cmpstr (text_of (row_at (changes, 0), "class"), ==, "byte[]");
  g_assert_cmpint (number_of (json_node_get_object (layout), "size"), ==, 16);
}

static void
test_questions_about_a_class (void)
{
  g_autofree char *dump = dump_of_copies (100);
  g_autoptr (JsonNode) steps = run_json ("merged-paths", dump, "String", NULL);
  g_autoptr (JsonNode) freed = run_json ("freed", dump, "String", NULL);
  g_autoptr (JsonNode) found = run_json ("search", dump, "OP", NULL);

  g_assert_cmpuint (n_rows (steps), ==, 3);
  g_assert_cmpint (number_of (row_with (steps, "via", "static kept"), "instances"), ==, 100);
  g_assert_cmpint (number_of (row_with (steps, "via", "[]"), "depth"), ==, 2);
  g_assert_cmpint (number_of (json_node_get_object (freed), "freed_bytes"), ==, 4800);
  g_assert_cmpuint (n_rows (found), ==, 100);
}

void
add_insight_tests (void)
{
  g_test_add_func ("/insights/suspects", test_suspects);
  g_test_add_func ("/insights/all-paths", test_all_paths);
  g_test_add_func ("/insights/waste", test_waste);
  g_test_add_func ("/insights/diff", test_diff);
  g_test_add_func ("/insights/what-if", test_what_if);
  g_test_add_func ("/insights/about-a-class", test_questions_about_a_class);
}
