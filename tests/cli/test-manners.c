/* How the program behaves whatever the command: usage, limits, odd text, and failing streams. */

#include "cli-run.h"

#include "support/hs-test-files.h"
#include "support/hs-test-java.h"

static void
assert_refused (const char *script, int status, const char *words)
{
  g_autoptr (Run) run = run_shell (script, NULL);

  g_assert_cmpint (run->status, ==, status);
  g_assert_cmpstr (run->out, ==, "");
  hs_test_assert_holds (run->err, words);
}

static void
test_wrong_usage (void)
{
  assert_refused ("hs", 2, "--help");
  assert_refused ("hs explode \"$SAMPLE\"", 2, "“explode” is not a command");
  assert_refused ("hs classes", 2, "heapsizer-cli classes --help");
  assert_refused ("hs classes \"$SAMPLE\" more", 2, "takes FILE");
  assert_refused ("hs classes \"$SAMPLE\" --frob", 2, "--frob");
  assert_refused ("hs classes \"$SAMPLE\" --all", 2, "does not take --all");
  assert_refused ("hs classes \"$SAMPLE\" --format xml", 2, "text, json, csv");
  assert_refused ("hs classes \"$SAMPLE\" --limit -1", 2, "--limit");
  assert_refused ("hs classes \"$SAMPLE\" --alignment 24", 2, "--alignment");
  assert_refused ("hs diff \"$SAMPLE\" \"$SAMPLE\" --fail-over much", 2, "--fail-over");
  assert_refused ("hs object \"$SAMPLE\" here", 2, "not an address");
  assert_refused ("hs layout \"$SAMPLE\"", 2, "--all");
}

static void
test_requests_that_cannot_be_served (void)
{
  assert_refused ("hs summary /no/such.hprof", 1, "/no/such.hprof");
  assert_refused ("echo 'neither HPROF nor anything' | hs summary -", 1, "not a heap dump");
  assert_refused ("hs object \"$SAMPLE\" 0x8", 1, "No object starts at 0x8");
  assert_refused ("hs instances \"$SAMPLE\" Custome", 1, "\n  com.example.shop.Customer");
  assert_refused ("hs histogram \"$SAMPLE\" --space gen2", 1, "space");
  assert_refused ("hs layout \"$SAMPLE\" Order -o /no/such/folder.svg", 1, "folder.svg");
}

static void
test_every_command_has_help (void)
{
  g_autoptr (Run) run = run_shell ("set -e; hs --version; for command in $(hs --help | sed -n "
                                   "'/^Commands:/,/^$/s/^  \\([a-z-]*\\).*/\\1/p'); do"
                                   "  hs $command --help | grep -c \"^Usage: heapsizer-cli "
                                   "$command \" > /dev/null; echo $command; done",
                                   NULL);

  g_assert_cmpint (run->status, ==, 0);
  g_assert_true (g_str_has_prefix (run->out, "heapsizer-cli 1."));
  hs_test_assert_holds (run->out, "\nsummary\n");
  hs_test_assert_holds (run->out, "\ncache\n");
}

static void
test_an_option_without_effect_says_so (void)
{
  g_autoptr (Run) run = run_shell ("hs histogram \"$SAMPLE\" --assemblies . --limit 1", NULL);

  g_assert_cmpint (run->status, ==, 0);
  g_assert_nonnull (strstr (run->err, "--assemblies has no effect"));
}

static void
test_text_has_no_blank_columns (void)
{
  g_autoptr (Run) run =
      run_shell ("for class in Order String; do"
                 "  hs instances \"$SAMPLE\" $class | sed -n 1p | grep -c Value; done",
                 NULL);

  g_assert_cmpstr (run->out, ==, "0\n1\n");
}

static void
test_an_empty_result_says_so (void)
{
  static const char *const cases[][2] = {
    { "search \"$1\" absent", "Nothing was found.\n" },
    { "classes \"$1\" --filter absent", "No class matches.\n" },
    { "instances \"$1\" Pair", "The class has no instances.\n" },
    { "statics \"$1\" Pair", "The dump lists no fields here.\n" },
    { "entries \"$1\" $2", "The collection is empty.\n" },
    { "threads \"$1\"", "The dump lists no threads.\n" },
    { "diff \"$1\" \"$1\" | sed -n 1p", "No class has changed.\n" },
    { "search \"$1\" absent --format json", "[]\n" },
    { "search \"$1\" absent --format csv", "address,class,shallow,retained,preview\n" },
  };
  HsTestJava java = hs_test_java_new ();
  const uint64_t list = hs_test_java_list (&java, NULL, 0, 4);
  g_autofree char *dump = hs_test_java_save (&java, list);
  g_autofree char *address = g_strdup_printf ("0x%" G_GINT64_MODIFIER "x", list);

  for (size_t i = 0; i < G_N_ELEMENTS (cases); i++)
    {
      g_autofree char *script = g_strconcat ("hs ", cases[i][0], NULL);
      g_autoptr (Run) run = run_shell (script, dump, address, NULL);

      g_assert_cmpstr (run->out, ==, cases[i][1]);
    }
}

/* The offset of @word in its line. */
static ptrdiff_t
column_of (const char *text, const char *word)
{
  const char *found = strstr (text, word);
  const char *line = found;

  g_assert_nonnull (found);
  while (line > text && line[-1] != '\n')
    line--;
  return found - line;
}

static void
test_a_long_cell_leaves_the_columns_alone (void)
{
  HsTestJava java = hs_test_java_new ();
  g_autofree char *name = g_strnfill (90, 'f');
  const uint64_t holder_class = hs_hprof_writer_class (
      java.writer, &(HsWriterClass){ .name = "Holder",
                                     .super = java.object_class,
                                     .fields = HS_WRITER_FIELDS ({ name, HS_HPROF_OBJECT, 0 }) });
  const uint64_t pair = hs_test_java_pair (&java, 0, 0);
  g_autofree char *address = g_strdup_printf ("0x%" G_GINT64_MODIFIER "x", pair);
  g_autofree char *dump =
      hs_test_java_save (&java, hs_hprof_writer_instance (java.writer, 0, holder_class, &pair, 1));
  g_autoptr (Run) run = run_shell ("hs path \"$1\" $2", dump, address, NULL);

  hs_test_assert_holds (run->out, name);
  g_assert_cmpint (column_of (run->out, "app.Pair"), ==, column_of (run->out, "Class"));
  g_assert_cmpint (column_of (run->out, "Holder"), ==, column_of (run->out, "Class"));
}

static void
test_limits (void)
{
  g_autoptr (Run) run = run_shell (
      "for options in '' '--limit 3' '--limit 0' '--format csv' '--format csv --limit 3';"
      "do hs instances \"$SAMPLE\" Address $options | wc -l; done;"
      "hs instances \"$SAMPLE\" Address | tail -n 1",
      NULL);

  g_assert_cmpstr (run->out, ==, "32\n5\n641\n641\n4\n… and 610 more rows; --limit 0 shows all\n");
}

static void
test_csv_starts_with_the_promised_columns (void)
{
  g_autoptr (Run) run =
      run_shell ("for words in histogram classes dominators waste suspects summary; do"
                 "  hs $words \"$SAMPLE\" --format csv --limit 1 | sed -n 1p; done",
                 NULL);
  g_auto (GStrv) lines = g_strsplit (run->out, "\n", -1);

  g_assert_cmpuint (g_strv_length (lines), ==, 7);
  g_assert_cmpstr (lines[0], ==, "class,count,shallow");
  g_assert_cmpstr (lines[1], ==, "class,count,shallow,padding,retained");
  g_assert_true (g_str_has_prefix (lines[2], "address,class,shallow,retained,preview"));
  g_assert_true (g_str_has_prefix (lines[3], "kind,class,count,bytes,preview"));
  g_assert_true (g_str_has_prefix (lines[4], "address,class,retained,reason"));
  g_assert_true (
      g_str_has_prefix (lines[5], "runtime,version,objects,bytes,unreachable_bytes,complete"));
}

static uint64_t
add_instance_of (HsTestJava *java, const char *name)
{
  const uint64_t class = hs_hprof_writer_class (
      java->writer, &(HsWriterClass){ .name = name, .super = java->object_class });

  return hs_hprof_writer_instance (java->writer, 0, class, NULL, 0);
}

static void
test_classes_that_share_a_name (void)
{
  HsTestJava java = hs_test_java_new ();
  const uint64_t items[] = { add_instance_of (&java, "a/Twin"), add_instance_of (&java, "a/Twin"),
                             add_instance_of (&java, "b/Twin") };
  g_autofree char *dump = hs_test_java_save (&java, hs_test_java_list (&java, items, 3, 3));
  g_autoptr (JsonNode) classes = run_json ("histogram", dump, "--filter=a.Twin", NULL);
  g_autoptr (JsonNode) instances = run_json ("instances", dump, "a.Twin", NULL);
  g_autoptr (Run) simple = run_shell ("hs instances \"$1\" Twin", dump, NULL);

  g_assert_cmpuint (n_rows (classes), ==, 2);
  g_assert_cmpuint (n_rows (instances), ==, 2);
  g_assert_cmpint (simple->status, ==, 1);
  hs_test_assert_holds (simple->err, "\n  b.Twin");
}

static void
test_thread_names_are_escaped_once (void)
{
  HsTestJava java = hs_test_java_new ();
  const uint64_t thread_class = hs_hprof_writer_class (
      java.writer, &(HsWriterClass){ .name = "java/lang/Thread",
                                     .super = java.object_class,
                                     .fields = HS_WRITER_FIELDS ({ "name", HS_HPROF_OBJECT, 0 }) });
  const uint64_t name = hs_test_java_string (&java, "two\nlines");
  const uint64_t thread = hs_hprof_writer_instance (java.writer, 0, thread_class, &name, 1);

  hs_hprof_writer_root (java.writer, HS_HPROF_ROOT_THREAD, thread, 1, 0);

  g_autofree char *dump = hs_test_java_save (&java, thread);
  g_autoptr (Run) run = run_shell ("hs threads \"$1\"", dump, NULL);
  hs_test_assert_holds (run->out, "\"two\\nlines\"");
}

static void
test_text_from_a_dump_stays_text (void)
{
  HsTestJava java = hs_test_java_new ();
  const uint64_t items[] = {
    add_instance_of (&java, "=SUM(1,2)"),
    add_instance_of (&java, "@x"),
    add_instance_of (&java, "Bad\033]0;title\a\xff\"\\"),
    hs_test_java_string (&java, "\033[2J\x9b\n\"q\""),
  };
  g_autofree char *dump = hs_test_java_save (&java, hs_test_java_list (&java, items, 4, 4));
  g_autoptr (JsonNode) classes = run_json ("classes", dump, "--filter=Bad", NULL);
  g_autoptr (JsonNode) strings = run_json ("instances", dump, "String", NULL);
  g_autoptr (Run) all = run_shell (
      "exec 2>&1; for format in text json csv; do"
      "  hs classes \"$1\" --format $format; hs layout \"$1\" --all --format $format;"
      "  hs search \"$1\" q --format $format; done; hs layout \"$1\" Bad; hs $'\\e[2J\\xff'",
      dump, NULL);

  g_assert_true (g_str_has_suffix (text_of (row_at (classes, 0), "class"), "\"\\"));
  g_assert_cmpstr (text_of (row_at (strings, 0), "preview"), ==,
                   "\"\\u001b[2J\\u009b\\n\\\"q\\\"\"");
  g_assert_true (g_utf8_validate (all->out, -1, NULL));
  g_assert_null (strpbrk (all->out, "\033\a"));
  g_assert_null (strstr (all->out, "\xc2\x9b"));
  hs_test_assert_holds (all->out, "\n\"'=SUM(1,2)\",1,16,");
  hs_test_assert_holds (all->out, "\n'@x,1,16,");
}

static void
test_failing_output (void)
{
  g_autoptr (Run) closed =
      run_shell ("hs instances \"$SAMPLE\" String --format json | head -c 1", NULL);

  g_assert_cmpint (closed->status, ==, 0);
  g_assert_cmpstr (closed->out, ==, "[");
  g_assert_cmpstr (closed->err, ==, "");
  assert_refused ("hs summary \"$SAMPLE\" > /dev/full", 1, "No space left");
  assert_refused ("hs instances \"$SAMPLE\" String --limit 0 > /dev/full", 1, "No space left");
  assert_refused ("hs summary \"$SAMPLE\" >&-", 1, "Cannot write");
}

static void
test_a_cut_dump_is_served_with_a_warning (void)
{
  g_autoptr (Run) run =
      run_shell ("head -c -100000 \"$SAMPLE\" | hs summary - --format json", NULL);

  g_assert_cmpint (run->status, ==, 0);
  hs_test_assert_holds (run->out, "\"complete\": false");
  hs_test_assert_holds (run->err, "heapsizer-cli: warning: ");
}

/* The rows overfill the pipe, so the program is still writing them when the file is cut. */
static void
test_a_file_that_changes_is_a_failure (void)
{
  g_autofree char *copy = hs_test_scratch_path ("changing.hprof");
  g_autoptr (Run) run =
      run_shell ("cp \"$SAMPLE\" \"$1\"; hs instances \"$1\" String --format json |"
                 "{ head -c 1; truncate -s 1000 \"$1\"; cat; } > /dev/null",
                 copy, NULL);

  g_assert_cmpint (run->status, ==, 1);
  hs_test_assert_holds (run->err, "heapsizer-cli: changing.hprof: ");
}

static void
test_the_saved_index_and_threads_change_nothing (void)
{
  g_autoptr (Run) run = run_shell (
      "export HEAPSIZER_INDEX_FROM=0;"
      "count() { hs cache \"$@\" --format csv | sed -n 2p | cut -d , -f 2; };"
      "classes() { hs classes \"$SAMPLE\" --format json \"$@\"; };"
      "hs histogram \"$SAMPLE\" > /dev/null; hs layout \"$SAMPLE\" Order > /dev/null; count;"
      "fresh=$(classes --no-cache --threads 1); count;"
      "[ \"$(classes --threads 4)\" = \"$fresh\" ] && count show;"
      "[ \"$(classes)\" = \"$fresh\" ] && count clear",
      NULL);

  g_assert_cmpstr (run->out, ==, "0\n0\n1\n0\n");
}

/* The dump comes late, so that there is something to wait for. */
static void
test_progress_shows_only_on_a_terminal (void)
{
  g_autofree char *script = g_find_program_in_path ("script");

  if (script == NULL)
    {
      g_test_skip ("script (1) is needed for a terminal");
      return;
    }

  const char *slow = "{ head -c 2000000 \"$SAMPLE\"; sleep 1; tail -c +2000001 \"$SAMPLE\"; } |"
                     "\"$PROGRAM\" histogram - --limit 1";
  g_autoptr (Run) piped = run_shell (slow, NULL);
  g_autoptr (Run) terminal =
      run_shell ("TERM=xterm SHELL=/bin/sh script -qec \"$1\" /dev/null < /dev/null", slow, NULL);
  g_assert_cmpstr (piped->err, ==, "");
  hs_test_assert_holds (terminal->out, "\r\033[KInstances");
}

void
add_manner_tests (void)
{
  g_test_add_func ("/manners/no-blank-columns", test_text_has_no_blank_columns);
  g_test_add_func ("/manners/option-without-effect", test_an_option_without_effect_says_so);
  g_test_add_func ("/manners/wrong-usage", test_wrong_usage);
  g_test_add_func ("/manners/cannot-be-served", test_requests_that_cannot_be_served);
  g_test_add_func ("/manners/help", test_every_command_has_help);
  g_test_add_func ("/manners/empty-result", test_an_empty_result_says_so);
  g_test_add_func ("/manners/long-cell", test_a_long_cell_leaves_the_columns_alone);
  g_test_add_func ("/manners/limits", test_limits);
  g_test_add_func ("/manners/csv-columns", test_csv_starts_with_the_promised_columns);
  g_test_add_func ("/manners/shared-names", test_classes_that_share_a_name);
  g_test_add_func ("/manners/thread-names", test_thread_names_are_escaped_once);
  g_test_add_func ("/manners/text-stays-text", test_text_from_a_dump_stays_text);
  g_test_add_func ("/manners/failing-output", test_failing_output);
  g_test_add_func ("/manners/cut-dump", test_a_cut_dump_is_served_with_a_warning);
  g_test_add_func ("/manners/changing-file", test_a_file_that_changes_is_a_failure);
  g_test_add_func ("/manners/saved-index", test_the_saved_index_and_threads_change_nothing);
  g_test_add_func ("/manners/progress", test_progress_shows_only_on_a_terminal);
}
