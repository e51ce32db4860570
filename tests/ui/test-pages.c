/* The other pages and windows. */

#include "base/hs-units.h"
#include "heap/hs-object.h"
#include "hs-ui-tests.h"
#include "support/hs-hprof-writer.h"
#include "support/hs-test-java.h"
#include "ui/inspector/hs-inspector.h"
#include "ui/what-if/hs-what-if-window.h"

#include <unistd.h>

static void
test_waste (void)
{
  g_autofree char *path = write_demo_dump ("waste.hprof", 1000, 1);
  HsWindow *window = hs_ui_window_new (path);

  hs_ui_activate (window, "win.page", "waste");
  g_assert_cmpint (figure_of (window, "Item", "bytes"), ==, 4000);
  hs_ui_choose (window, hs_ui_find_line (window, "Item"));
  g_assert_cmpstr (hs_heap_type (heap_of (window), selection_of (window).type)->name, ==,
                   "demo.Item");
  g_assert_nonnull (hs_ui_find_text (hs_ui_page (window), "would save 8"));
  hs_ui_window_close (window);
}

static void
test_compare (void)
{
  g_autofree char *before = write_demo_dump ("before.hprof", 10, 30);
  g_autofree char *after = write_demo_dump ("after.hprof", 110, 20);
  g_autofree char *foreign = hs_test_write_file ("<empty>", "", 0);
  HsWindow *window = hs_ui_window_new (after);

  hs_ui_activate (window, "win.compare", NULL);
  hs_ui_choose_file (foreign);
  g_assert_nonnull (hs_ui_find_text (hs_ui_page (window), "<empty>: "));
  hs_ui_push (window, "Choose Baseline…");
  hs_ui_choose_file (before);
  g_assert_cmpstr (hs_ui_line (window, 1)->row->title, ==, "Item");
  g_assert_cmpint (figure_of (window, "Item", "count_delta"), ==, 100);
  g_assert_cmpint (figure_of (window, "Item", "shallow_delta"), ==, 2400);
  g_assert_cmpint (figure_of (window, "Link", "retained_delta"), ==, -160);

  hs_ui_activate (window, "win.reload", NULL);
  g_assert_cmpint (figure_of (window, "Item", "count_delta"), ==, 100);

  /* The baseline is read only once. */
  g_assert_no_errno (remove (before));
  hs_ui_type (window, "link");
  g_assert_cmpuint (hs_ui_find_line (window, "Item"), ==, HS_NO_LINE);
  g_assert_cmpint (figure_of (window, "Link", "count_delta"), ==, -10);
  hs_ui_window_close (window);
}

static void
choose_baseline (HsWindow *window, const char *path)
{
  hs_session_set_baseline (hs_window_get_session (window), path);
  hs_ui_activate (window, "win.page", "compare");
}

/* Only the baseline has a thirtieth link. */
static void
test_a_baseline_can_be_inspected (void)
{
  g_autofree char *before = write_demo_dump ("before.hprof", 10, 30);
  g_autofree char *after = write_demo_dump ("after.hprof", 110, 20);
  HsWindow *window = hs_ui_window_new (after);
  GtkWidget *inspector = hs_ui_find (window, HS_TYPE_INSPECTOR);

  choose_baseline (window, before);
  hs_ui_toggle (window, hs_ui_find_line (window, "Link"));
  hs_ui_choose (window, hs_ui_find_line (window, "in the baseline"));
  hs_ui_await (inspector, "30 instances · *");
  hs_ui_push (inspector, "Instances");
  hs_ui_push (inspector, "Link 0x200001d0");
  hs_ui_await (inspector, "In the baseline, “before.hprof”");
  hs_ui_await (inspector, "static chain");
  hs_ui_activate (inspector, "inspector.copy-address", NULL);
  hs_ui_await_clipboard ("0x200001d0");
  g_assert_false (
      g_action_group_get_action_enabled (G_ACTION_GROUP (window), "show-in-dominators"));

  hs_ui_activate (window, "win.reload", NULL);
  g_assert_true (selection_of (window).dump ==
                 hs_session_get_baseline (hs_window_get_session (window)));
  g_assert_cmphex (
      hs_object_address (selection_of (window).dump->heap, selection_of (window).object), ==,
      LINK_ADDRESS (29));
  inspector = hs_ui_find (window, HS_TYPE_INSPECTOR);
  hs_ui_await (inspector, "static chain");

  g_assert_no_errno (truncate (before, 100));
  hs_ui_await (window, "The baseline has changed on disk*");

  /* Another baseline takes this one out of the inspector. This one is cut short. */
  g_autofree char *cut = write_demo_dump ("cut-baseline.hprof", 1000, 1);
  g_assert_no_errno (truncate (cut, 20000));
  choose_baseline (window, cut);
  g_assert_null (hs_ui_match (inspector, "In the baseline*"));
  g_assert_null (hs_ui_match (window, "The baseline has changed on disk*"));
  hs_ui_await (hs_ui_page (window), "cut-baseline.hprof: *");
  hs_ui_window_close (window);
}

/* The sample has strings too, but no Pair. */
static void
test_what_if_with_a_selection_in_the_baseline (void)
{
  HsTestJava java = hs_test_java_new ();
  const uint64_t string = hs_test_java_string (&java, "text");
  const uint64_t pair = hs_test_java_pair (&java, string, 0);
  g_autofree char *before = hs_test_java_save (&java, pair);
  g_autofree char *sample = hs_test_sample_dump ();
  HsWindow *window = hs_ui_window_new (sample);
  HsSession *session = hs_window_get_session (window);

  choose_baseline (window, before);

  HsDump *baseline = hs_session_get_baseline (session);
  hs_session_select (session,
                     hs_selection_of_object (baseline, hs_object_at (baseline->heap, pair)));
  hs_ui_activate (window, "win.what-if", NULL);

  GtkWidget *what_if = hs_ui_find_window (HS_TYPE_WHAT_IF_WINDOW);
  g_assert_nonnull (hs_ui_match (what_if, "* bytes · Today"));
  hs_session_select (session,
                     hs_selection_of_object (baseline, hs_object_at (baseline->heap, string)));
  hs_ui_await (what_if, "java.lang.String");
  hs_ui_window_close (window);
}

/* App.kept and its second field, a Pair, both hold the string. */
static void
test_other_paths (void)
{
  HsTestJava java = hs_test_java_new ();
  const uint64_t shared = hs_test_java_string (&java, "shared");
  const uint64_t inner = hs_test_java_pair (&java, 0, shared);
  g_autofree char *path = hs_test_java_save (&java, hs_test_java_pair (&java, shared, inner));
  HsWindow *window = hs_ui_window_new (path);
  GtkWidget *inspector = hs_ui_find (window, HS_TYPE_INSPECTOR);

  hs_session_select_object (hs_window_get_session (window),
                            hs_object_at (heap_of (window), shared));
  hs_ui_push (inspector, "Find Other Paths");
  hs_ui_await (inspector, "Path 1 of 2");
  hs_ui_await (inspector, "first");
  g_assert_null (hs_ui_match (inspector, "second"));
  hs_ui_push (inspector, "Next Page");
  hs_ui_await (inspector, "Path 2 of 2");
  hs_ui_await (inspector, "second");
  g_assert_null (hs_ui_match (inspector, "first"));

  /* The search is not repeated unasked for the next object. */
  hs_ui_push (inspector, "second");
  hs_ui_settle ();
  g_assert_null (hs_ui_match (inspector, "Path * of *"));
  hs_ui_push (inspector, "Find Other Paths");
  hs_ui_await (inspector, "The only path*");
  hs_ui_window_close (window);
}

static void
test_threads_and_search (void)
{
  g_autofree char *sample = hs_test_sample_dump ();
  HsWindow *window = hs_ui_window_new (sample);

  hs_ui_activate (window, "win.page", "threads");
  hs_ui_toggle (window, hs_ui_find_line (window, "main"));
  g_assert_nonnull (hs_ui_find_text (hs_ui_page (window), "Shop.main"));
  hs_ui_choose (window, hs_ui_find_line (window, "main"));

  const HsSelection thread = selection_of (window);
  g_autofree char *address =
      hs_format_address (hs_object_address (heap_of (window), thread.object));
  g_assert_cmpstr (hs_heap_type (heap_of (window), thread.type)->name, ==, "java.lang.Thread");

  /* A frame matches as well as a name. */
  hs_ui_type (window, "shop.MAIN");
  hs_ui_await (window, "1 thread");
  g_assert_cmpstr (hs_ui_line (window, 0)->row->title, ==, "main");

  hs_ui_activate (window, "win.search", NULL);
  hs_ui_type (window, "reference HANDLER");
  g_assert_cmpstr (hs_ui_line (window, 0)->row->detail, ==, "\"Reference Handler\"");
  hs_ui_type (window, address);
  g_assert_cmpuint (hs_ui_line (window, 0)->row->target.object, ==, thread.object);
  hs_ui_window_close (window);
}

static char *
write_android_dump (void)
{
  g_autoptr (HsHprofWriter) writer = hs_hprof_writer_new (4, 3);
  const uint64_t object = hs_hprof_writer_class (
      writer, &(HsWriterClass){ .name = "java.lang.Object", .instance_size = 8 });
  const uint64_t view = hs_hprof_writer_class (
      writer, &(HsWriterClass){ .name = "View", .super = object, .instance_size = 8 });

  hs_hprof_writer_heap (writer, 'Z', "zygote");
  for (int i = 0; i < 5; i++)
    {
      if (i == 2)
        hs_hprof_writer_heap (writer, 'A', "app");
      hs_hprof_writer_root (writer, HS_HPROF_ROOT_UNKNOWN,
                            hs_hprof_writer_instance (writer, 0, view, NULL, 0), 0, 0);
    }

  g_autoptr (GBytes) bytes = hs_hprof_writer_finish (writer);
  return hs_test_write_file ("android.hprof", g_bytes_get_data (bytes, NULL),
                             g_bytes_get_size (bytes));
}

static void
test_classes_filter_by_space (void)
{
  g_autofree char *path = write_android_dump ();
  HsWindow *window = hs_ui_window_new (path);
  const GArray *spaces = heap_of (window)->spaces;
  guint zygote = 0;

  g_assert_cmpint (figure_of (window, "View", "count"), ==, 5);
  while (zygote < spaces->len &&
         !g_str_equal (g_array_index (spaces, HsSpace, zygote).id, "zygote"))
    zygote++;
  gtk_widget_activate_action (GTK_WIDGET (hs_ui_page (window)), "classes.space", "y", zygote);
  hs_ui_settle ();
  g_assert_cmpint (figure_of (window, "View", "count"), ==, 2);
  hs_ui_window_close (window);
}

static void
test_every_page_fits_a_small_screen (void)
{
  static const char *const pages[] = { "overview", "classes", "dominators", "waste",
                                       "threads",  "compare", "search" };
  g_autofree char *sample = hs_test_sample_dump ();
  HsWindow *window = hs_ui_window_new (sample);

  for (size_t i = 0; i < G_N_ELEMENTS (pages); i++)
    {
      GtkRequisition least;

      hs_ui_activate (window, "win.page", pages[i]);

      g_autoptr (GVariant) shown =
          g_action_group_get_action_state (G_ACTION_GROUP (window), "page");
      g_assert_cmpstr (g_variant_get_string (shown, NULL), ==, pages[i]);
      gtk_widget_get_preferred_size (GTK_WIDGET (window), &least, NULL);
      g_assert_cmpint (least.width, <=, 800);
      g_assert_cmpint (least.height, <=, 600);
    }
  hs_ui_window_close (window);
}

static void
test_enter_chooses_no_stale_match (void)
{
  g_autofree char *sample = hs_test_sample_dump ();
  HsWindow *window = hs_ui_window_new (sample);

  hs_ui_activate (window, "win.page", "search");
  hs_ui_type (window, "Lisbon");

  GtkEditable *entry = hs_ui_find (hs_ui_page (window), GTK_TYPE_SEARCH_ENTRY);
  gtk_editable_set_text (entry, "Osaka");
  g_signal_emit_by_name (entry, "activate");
  g_assert_true (hs_session_is_untouched (hs_window_get_session (window)));

  HS_UI_WAIT_UNTIL (!hs_session_is_untouched (hs_window_get_session (window)));

  g_autofree char *text = hs_object_text (heap_of (window), selection_of (window).object, 100);
  g_assert_cmpstr (text, ==, "Osaka");
  hs_ui_window_close (window);
}

static void
test_suspects_can_be_cancelled (void)
{
  g_autofree char *path = write_demo_dump ("suspects.hprof", 1000, 1);
  HsWindow *window = hs_ui_window_new (path);

  gtk_widget_activate_action (GTK_WIDGET (window), "win.page", "s", "overview");
  g_signal_emit_by_name (gtk_widget_get_parent (hs_ui_find_text (window, "Cancel")), "clicked");
  hs_ui_await (window, "Cancelled");
  hs_ui_push (window, "Try Again");
  hs_ui_await (window, "Main.items, *");
  hs_ui_window_close (window);
}

static void
test_shortcuts_and_about (void)
{
  HsWindow *window = hs_ui_window_new (NULL);

  g_assert_nonnull (hs_ui_find_text (window, "am dumpheap -g "));
  hs_ui_activate (window, "win.show-help-overlay", NULL);
  g_assert_nonnull (
      hs_ui_find_text (hs_ui_find_window (GTK_TYPE_SHORTCUTS_WINDOW), "Export the table"));
  gtk_window_close (hs_ui_find_window (GTK_TYPE_SHORTCUTS_WINDOW));

  hs_ui_activate (window, "app.about", NULL);
  g_assert_nonnull (hs_ui_find_text (hs_ui_find_window (ADW_TYPE_ABOUT_WINDOW), "HeapSizer"));
  gtk_window_close (hs_ui_find_window (ADW_TYPE_ABOUT_WINDOW));
  hs_ui_window_close (window);
}

void
add_page_tests (void)
{
  g_test_add_func ("/pages/enter-chooses-no-stale-match", test_enter_chooses_no_stale_match);
  g_test_add_func ("/pages/suspects-can-be-cancelled", test_suspects_can_be_cancelled);
  g_test_add_func ("/pages/waste", test_waste);
  g_test_add_func ("/chooser/compare", test_compare);
  g_test_add_func ("/pages/baseline-can-be-inspected", test_a_baseline_can_be_inspected);
  g_test_add_func ("/pages/what-if-from-baseline", test_what_if_with_a_selection_in_the_baseline);
  g_test_add_func ("/inspector/other-paths", test_other_paths);
  g_test_add_func ("/pages/threads-and-search", test_threads_and_search);
  g_test_add_func ("/pages/classes-filter-by-space", test_classes_filter_by_space);
  g_test_add_func ("/pages/fit-a-small-screen", test_every_page_fits_a_small_screen);
  g_test_add_func ("/pages/shortcuts-and-about", test_shortcuts_and_about);
}
