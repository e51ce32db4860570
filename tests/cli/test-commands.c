/* What each command says. Figures are from Shop.java, or from a dump built here, in which a Pair, a
 * String and an ArrayList take 24 bytes, an Integer 16 and an array 16 and its elements. */

#include "cli-run.h"

#include "support/hs-test-files.h"
#include "support/hs-test-java.h"

/* App.kept is a Pair of the string "left" and a list of the Integers 0 to 39. */
static const char *
small_dump (void)
{
  static char *path;

  if (path == NULL)
    {
      HsTestJava java = hs_test_java_new ();
      uint64_t items[40];

      for (uint32_t i = 0; i < G_N_ELEMENTS (items); i++)
        items[i] = hs_test_java_integer (&java, i);
      path =
          hs_test_java_save (&java, hs_test_java_pair (&java, hs_test_java_string (&java, "left"),
                                                       hs_test_java_list (&java, items, 40, 40)));
    }
  return path;
}

#define LIST_RETAINED (24 + 16 + 40 * 4 + 40 * 16)
#define PAIR_RETAINED (24 + 24 + 24 + LIST_RETAINED)

static char *
address_of (const char *dump, const char *class)
{
  g_autoptr (JsonNode) instances = run_json ("instances", dump, class, "--limit=1", NULL);

  return g_strdup (text_of (row_at (instances, 0), "address"));
}

static void
test_totals_agree (void)
{
  g_autoptr (JsonNode) summary_node = run_json ("summary", sample (), NULL);
  g_autoptr (JsonNode) histogram = run_json ("histogram", sample (), NULL);
  g_autoptr (JsonNode) top = run_json ("dominators", sample (), NULL);
  g_autoptr (JsonNode) groups = run_json ("dominators", sample (), "--group=class", NULL);
  g_autoptr (JsonNode) garbage = run_json ("dominators", sample (), "unreachable", NULL);
  g_autoptr (JsonNode) uses = run_json ("breakdown", sample (), NULL);
  g_autoptr (JsonNode) strengths = run_json ("breakdown", sample (), "--by=strength", NULL);
  JsonObject *summary = json_node_get_object (summary_node);
  const int64_t bytes = number_of (summary, "bytes");

  g_assert_cmpstr (text_of (summary, "runtime"), ==, "hotspot");
  g_assert_true (g_str_has_prefix (text_of (summary, "version"), "17"));
  g_assert_true (json_object_get_boolean_member (summary, "complete"));
  g_assert_cmpuint (n_rows (json_object_get_member (summary, "warnings")), ==, 0);
  g_assert_cmpint (sum_of (histogram, "count"), ==, number_of (summary, "objects"));
  g_assert_cmpint (n_rows (histogram), ==, number_of (summary, "classes"));
  g_assert_cmpint (sum_of (histogram, "shallow"), ==, bytes);
  g_assert_cmpint (sum_of (top, "retained"), ==, bytes);
  g_assert_cmpint (sum_of (groups, "retained"), ==, bytes);
  g_assert_cmpint (sum_of (uses, "bytes"), ==, bytes);
  g_assert_cmpint (sum_of (strengths, "bytes"), ==, bytes);
  g_assert_cmpint (sum_of (garbage, "retained"), ==, number_of (summary, "unreachable_bytes"));
  g_assert_true (json_object_get_null_member (row_with (top, "class", "(unreachable)"), "address"));
  g_assert_true (json_object_get_null_member (row_at (groups, 0), "address"));
}

static void
test_classes (void)
{
  g_autoptr (JsonNode) classes = run_json ("classes", small_dump (), NULL);
  g_autoptr (JsonNode) tree =
      run_json ("classes", small_dump (), "--group=package", "--filter=PAIR", NULL);
  g_autoptr (JsonNode) by_count = run_json ("classes", small_dump (), "--sort=count", NULL);
  g_autoptr (JsonNode) wide = run_json ("histogram", small_dump (), "--reference-size=8", NULL);
  JsonObject *pair = row_with (classes, "class", "app.Pair");

  g_assert_cmpint (number_of (pair, "count"), ==, 1);
  g_assert_cmpint (number_of (pair, "shallow"), ==, 24);
  g_assert_cmpint (number_of (pair, "padding"), ==, 4);
  g_assert_cmpint (number_of (pair, "retained"), ==, PAIR_RETAINED);
  for (guint i = 1; i < n_rows (classes); i++)
    g_assert_cmpint (number_of (row_at (classes, i), "retained"), <=,
                     number_of (row_at (classes, i - 1), "retained"));
  g_assert_cmpuint (n_rows (tree), ==, 2);
  g_assert_cmpstr (text_of (row_at (tree, 0), "kind"), ==, "package");
  g_assert_cmpint (number_of (row_with (tree, "class", "app.Pair"), "depth"), ==, 1);
  g_assert_cmpstr (text_of (row_at (by_count, 0), "class"), ==, "java.lang.Integer");
  g_assert_cmpint (number_of (row_with (wide, "class", "app.Pair"), "shallow"), ==, 32);
}

static void
test_a_limited_tree_keeps_its_largest_rows (void)
{
  g_autoptr (JsonNode) tree =
      run_json ("histogram", small_dump (), "--group=package", "--sort=count", "--limit=2", NULL);

  g_assert_cmpuint (n_rows (tree), ==, 2);
  g_assert_cmpstr (text_of (row_at (tree, 0), "class"), ==, "java.lang");
  g_assert_cmpstr (text_of (row_at (tree, 1), "class"), ==, "java.lang.Integer");
}

static void
test_walking_down_and_up (void)
{
  g_autofree char *pair = address_of (small_dump (), "Pair");
  g_autoptr (JsonNode) children = run_json ("dominators", small_dump (), pair, NULL);
  const char *list = text_of (row_with (children, "via", "second"), "address");
  g_autoptr (JsonNode) object_node = run_json ("object", small_dump (), list, NULL);
  g_autoptr (JsonNode) referrers = run_json ("referrers", small_dump (), list, NULL);
  g_autoptr (JsonNode) statics = run_json ("statics", small_dump (), "App", NULL);
  JsonObject *object = json_node_get_object (object_node);
  JsonNode *fields = json_object_get_member (object, "fields");

  g_assert_cmpuint (n_rows (children), ==, 2);
  g_assert_cmpstr (text_of (row_at (children, 1), "preview"), ==, "\"left\"");
  g_assert_cmpstr (text_of (object, "class"), ==, "java.util.ArrayList");
  g_assert_cmpint (number_of (object, "shallow"), ==, 24);
  g_assert_cmpint (number_of (object, "retained"), ==, LIST_RETAINED);
  g_assert_cmpstr (text_of (object, "dominator"), ==, pair);
  g_assert_cmpstr (text_of (row_with (fields, "name", "size"), "type"), ==, "int");
  g_assert_cmpint (number_of (row_with (fields, "name", "size"), "value"), ==, 40);
  g_assert_cmpstr (text_of (row_with (referrers, "via", "second"), "address"), ==, pair);
  g_assert_cmpstr (text_of (row_with (statics, "name", "kept"), "value"), ==, pair);
}

static void
test_entries_elements_and_paths (void)
{
  g_autofree char *list = address_of (small_dump (), "ArrayList");
  g_autofree char *array = address_of (small_dump (), "Object[]");
  g_autoptr (JsonNode) entries =
      run_json ("entries", small_dump (), list, "--skip=37", "--limit=2", NULL);
  g_autoptr (JsonNode) elements = run_json ("object", small_dump (), array, "--skip=37", NULL);
  const char *box = text_of (row_at (entries, 0), "value");
  g_autoptr (JsonNode) path = run_json ("path", small_dump (), box, NULL);
  g_autoptr (JsonNode) folded = run_json ("path", small_dump (), box, "--fold", NULL);
  JsonNode *fields = json_object_get_member (json_node_get_object (elements), "fields");
  static const char *const vias[] = { "static kept", "second", "elementData", "[37]" };

  g_assert_cmpuint (n_rows (entries), ==, 2);
  g_assert_cmpint (number_of (row_at (entries, 1), "index"), ==, 38);
  hs_test_assert_holds (text_of (row_at (entries, 1), "preview"), "38");
  g_assert_cmpuint (n_rows (fields), ==, 3);
  g_assert_cmpstr (text_of (row_with (fields, "name", "[37]"), "value"), ==, box);
  g_assert_cmpuint (n_rows (path), ==, 5);
  for (guint i = 0; i < G_N_ELEMENTS (vias); i++)
    g_assert_cmpstr (text_of (row_at (path, i + 1), "via"), ==, vias[i]);
  g_assert_cmpuint (n_rows (folded), ==, 4);
  g_assert_cmpstr (text_of (row_with (folded, "via", "[37]"), "address"), ==, box);
}

static void
test_layouts_cover_their_objects (void)
{
  g_autoptr (JsonNode) all = run_json ("layout", sample (), "--all", NULL);
  g_autofree char *list = address_of (small_dump (), "ArrayList");
  g_autoptr (JsonNode) one = run_json ("layout", small_dump (), list, NULL);
  JsonObject *order = row_with (all, "class", "com.example.shop.Order");
  JsonObject *id = row_with (json_object_get_member (order, "spans"), "name", "id");

  for (guint i = 0; i < n_rows (all); i++)
    g_assert_cmpint (sum_of (json_object_get_member (row_at (all, i), "spans"), "size"), ==,
                     number_of (row_at (all, i), "size"));
  g_assert_cmpstr (text_of (order, "confidence"), ==, "confirmed");
  g_assert_cmpint (number_of (id, "offset"), ==, 16);
  g_assert_cmpstr (text_of (id, "kind"), ==, "field");
  g_assert_cmpstr (text_of (id, "type"), ==, "long");
  g_assert_cmpstr (text_of (id, "owner"), ==, "com.example.shop.Entity");
  g_assert_cmpint (
      number_of (
          row_with (json_object_get_member (json_node_get_object (one), "spans"), "name", "size"),
          "value"),
      ==, 40);
}

static void
test_layout_draws (void)
{
  g_autofree char *svg = hs_test_scratch_path ("order.svg");
  g_autofree char *png = hs_test_scratch_path ("order.png");
  g_autoptr (Run) run = run_shell (
      "hs layout \"$SAMPLE\" Order -o \"$1\" && hs layout \"$SAMPLE\" Order -o \"$2\" && "
      "head -c 4 \"$2\" && cat \"$1\"",
      svg, png, NULL);

  g_assert_cmpint (run->status, ==, 0);
  g_assert_true (g_str_has_prefix (run->out, "\x89PNG"));
  hs_test_assert_holds (run->out, ">totalCents<");
}

static void
test_threads (void)
{
  g_autoptr (JsonNode) threads = run_json ("threads", sample (), NULL);
  g_autoptr (Run) text =
      run_shell ("hs threads \"$SAMPLE\"; hs threads \"$SAMPLE\" --format csv", NULL);
  JsonNode *frames = json_object_get_member (row_with (threads, "name", "main"), "frames");
  JsonObject *outermost = row_at (frames, n_rows (frames) - 1);

  hs_test_assert_holds (text_of (outermost, "frame"), "com.example.shop.Shop.main");
  row_with (json_object_get_member (outermost, "locals"), "class", "com.example.shop.Shop");
  hs_test_assert_holds (text->out, "\n  com.example.shop.Shop.close");
  hs_test_assert_holds (text->out, "\nmain,com.example.shop.Shop.close");
}

static void
test_threads_sort_and_filter (void)
{
  g_autoptr (JsonNode) usual = run_json ("threads", sample (), NULL);
  g_autoptr (JsonNode) by_name = run_json ("threads", sample (), "--sort=name", NULL);
  g_autoptr (JsonNode) by_frame = run_json ("threads", sample (), "--filter=shop.MAIN", NULL);
  g_autoptr (Run) refused = run_shell ("hs threads \"$SAMPLE\" --sort padding", NULL);

  for (guint i = 1; i < n_rows (usual); i++)
    g_assert_cmpint (number_of (row_at (usual, i), "retained"), <=,
                     number_of (row_at (usual, i - 1), "retained"));
  g_assert_cmpstr (text_of (row_at (by_name, 0), "name"), ==, "Common-Cleaner");
  g_assert_cmpuint (n_rows (by_frame), ==, 1);
  g_assert_cmpstr (text_of (row_at (by_frame, 0), "name"), ==, "main");
  g_assert_cmpint (refused->status, ==, 2);
}

static void
test_text_folds_chains (void)
{
  HsTestJava java = hs_test_java_new ();
  uint64_t link = 0;

  for (int i = 0; i < 20; i++)
    link = hs_test_java_pair (&java, hs_test_java_string (&java, "cargo"), link);

  g_autofree char *dump = hs_test_java_save (&java, link);
  g_autofree char *head = address_of (dump, "Pair");
  g_autoptr (JsonNode) children = run_json ("dominators", dump, head, NULL);
  g_autoptr (Run) folded = run_shell ("hs dominators \"$1\" $2", dump, head, NULL);
  g_autoptr (Run) unfolded = run_shell ("hs dominators \"$1\" $2 --no-fold", dump, head, NULL);
  g_autoptr (Run) limited = run_shell ("hs dominators \"$1\" $2 --limit 1", dump, head, NULL);
  g_assert_cmpuint (n_rows (children), ==, 2);
  hs_test_assert_holds (folded->out, " link 20 ");
  hs_test_assert_holds (folded->out, "\"cargo\"");
  hs_test_assert_holds (folded->out, "--no-fold");
  hs_test_assert_holds (limited->out, "and 1 more row;");
  hs_test_assert_holds (unfolded->out, " second ");
}

static void
test_what_if_arranges_only_a_setting (void)
{
  g_autoptr (Run) plain = run_shell ("hs what-if \"$SAMPLE\"", NULL);
  g_autoptr (Run) arranged =
      run_shell ("hs what-if \"$SAMPLE\" --sort native --group loader", NULL);
  g_autoptr (Run) refused =
      run_shell ("hs what-if \"$SAMPLE\" --sort native --setting alignment-16", NULL);

  g_assert_cmpint (arranged->status, ==, 0);
  g_assert_cmpstr (arranged->out, ==, plain->out);
  g_assert_cmpint (refused->status, ==, 2);
}

static void
test_a_refusal_names_the_command_that_can (void)
{
  g_autofree char *pair = address_of (small_dump (), "Pair");
  g_autoptr (Run) entries = run_shell ("hs entries \"$1\" $2", small_dump (), pair, NULL);
  g_autoptr (Run) histogram = run_shell ("hs histogram \"$SAMPLE\" --sort padding", NULL);

  hs_test_assert_holds (entries->err, "“object”");
  hs_test_assert_holds (histogram->err, "“classes”");
}

static void
test_android_options (void)
{
  g_autofree char *dump = hs_test_public_dump ("android/art_2025-02_ahat_test-dump.hprof");
  g_autofree char *map = hs_test_public_dump ("android/art_2025-02_ahat_test-dump.map");

  if (dump == NULL || map == NULL)
    return;

  g_autoptr (JsonNode) classes = run_json ("classes", dump, "--mapping", map, NULL);
  g_autoptr (JsonNode) spaces = run_json ("breakdown", dump, "--by=space", NULL);
  g_autoptr (JsonNode) first =
      run_json ("histogram", dump, "--space", text_of (row_at (spaces, 0), "part"), NULL);
  g_assert_cmpint (number_of (row_with (classes, "class", "DumpedStuff"), "count"), ==, 1);
  g_assert_cmpint (number_of (row_with (classes, "class", "java.lang.Object"), "native"), >=,
                   50000);
  g_assert_cmpint (sum_of (first, "shallow"), ==, number_of (row_at (spaces, 0), "bytes"));
}

static void
test_choosing_a_dump (void)
{
  g_autofree char *dump = hs_test_public_dump ("hotspot/mat_oracle_jdk7_21_hprofagent.hprof");

  if (dump == NULL)
    return;

  g_autoptr (Run) unchosen = run_shell ("hs histogram \"$1\"", dump, NULL);
  g_autoptr (Run) absent = run_shell ("hs histogram \"$1\" --dump 3", dump, NULL);
  g_autoptr (JsonNode) second = run_json ("summary", dump, "--dump=2", NULL);
  hs_test_assert_holds (unchosen->err, "dump 1 of 2");
  g_assert_cmpint (absent->status, ==, 1);
  g_assert_cmpint (number_of (json_node_get_object (second), "dump"), ==, 2);
}

void
add_command_tests (void)
{
  g_test_add_func ("/commands/totals-agree", test_totals_agree);
  g_test_add_func ("/commands/classes", test_classes);
  g_test_add_func ("/commands/limited-tree", test_a_limited_tree_keeps_its_largest_rows);
  g_test_add_func ("/commands/down-and-up", test_walking_down_and_up);
  g_test_add_func ("/commands/entries-and-paths", test_entries_elements_and_paths);
  g_test_add_func ("/commands/layouts", test_layouts_cover_their_objects);
  g_test_add_func ("/commands/layout-draws", test_layout_draws);
  g_test_add_func ("/commands/threads", test_threads);
  g_test_add_func ("/commands/threads-sort-and-filter", test_threads_sort_and_filter);
  g_test_add_func ("/commands/text-folds-chains", test_text_folds_chains);
  g_test_add_func ("/commands/what-if-arranges", test_what_if_arranges_only_a_setting);
  g_test_add_func ("/commands/refusals-point-on", test_a_refusal_names_the_command_that_can);
  g_test_add_func ("/commands/android", test_android_options);
  g_test_add_func ("/commands/choosing-a-dump", test_choosing_a_dump);
}
