/* The Classes and Dominators pages, and through them what every table does. */

#include "heap/hs-object.h"
#include "hs-ui-tests.h"
#include "support/hs-hprof-writer.h"
#include "ui/inspector/hs-inspector.h"

static HsWindow *
new_window (uint32_t n_items, uint32_t n_links)
{
  g_autofree char *name = g_strdup_printf ("demo-%u-%u.hprof", n_items, n_links);
  g_autofree char *path = write_demo_dump (name, n_items, n_links);

  return hs_ui_window_new (path);
}

static void
test_more_row_carries_the_rest (void)
{
  HsWindow *window = new_window (1000, 1);

  hs_ui_type (window, "ITEM");
  g_assert_cmpuint (hs_ui_snapshot (window)->lines->len, ==, 2);
  hs_ui_toggle (window, hs_ui_find_line (window, "Item"));
  g_assert_cmpint (hs_row_get (hs_ui_line (window, 2)->row, "retained").integer, ==, 24 + 1016);
  g_assert_cmpint (figure_of (window, "975 more", "retained"), ==, 23400);
  g_assert_cmpint (figure_of (window, "975 more", "padding"), ==, 3900);

  hs_ui_toggle (window, hs_ui_find_line (window, "975 more"));
  g_assert_cmpint (figure_of (window, "875 more", "shallow"), ==, 21000);
  hs_ui_choose (window, hs_ui_find_line (window, "875 more"));
  g_assert_nonnull (hs_ui_find_text (hs_ui_page (window), "875 more"));

  /* The row that takes its place is highlighted, so the inspector must show that. */
  hs_ui_toggle (window, hs_ui_find_line (window, "875 more"));
  g_assert_cmpuint (selection_of (window).object, !=, HS_NO_OBJECT);
  g_assert_true (
      hs_selection_equal (hs_ui_selected_line (window)->row->target, selection_of (window)));

  hs_ui_type (window, "no such class");
  g_assert_nonnull (hs_ui_find_text (window, "No Classes Found"));
  hs_ui_window_close (window);
}

/* Twelve classes with one instance of 16 bytes each, every one the only holder of the one before.
 */
static char *
write_chain_of_classes (void)
{
  g_autoptr (HsHprofWriter) writer = hs_hprof_writer_new (8, 2);
  const uint64_t object =
      hs_hprof_writer_class (writer, &(HsWriterClass){ .name = "java/lang/Object" });
  uint64_t last = 0;

  for (uint32_t i = 0; i < 12; i++)
    {
      g_autofree char *name = g_strdup_printf ("chain/C%u", i);
      const uint64_t klass = hs_hprof_writer_class (
          writer, &(HsWriterClass){ .name = name,
                                    .super = object,
                                    .fields = HS_WRITER_FIELDS ({ "next", HS_HPROF_OBJECT, 0 }) });

      last = hs_hprof_writer_instance (writer, LINK_ADDRESS (i), klass, HS_WRITER_VALUES (last));
      hs_hprof_writer_root (writer, HS_HPROF_ROOT_STICKY_CLASS, klass, 0, 0);
    }
  hs_hprof_writer_root (writer, HS_HPROF_ROOT_UNKNOWN, last, 0, 0);

  g_autoptr (GBytes) bytes = hs_hprof_writer_finish (writer);
  return hs_test_write_file ("chain.hprof", g_bytes_get_data (bytes, NULL),
                             g_bytes_get_size (bytes));
}

static void
test_more_classes_count_nothing_twice (void)
{
  g_autofree char *path = write_chain_of_classes ();
  HsWindow *window = hs_ui_window_new (path);

  /* The four left out retain 16, 32, 48 and 64 bytes. */
  g_assert_cmpint (figure_of (window, "4 more", "count"), ==, 4);
  g_assert_cmpint (figure_of (window, "4 more", "retained"), ==, 64);
  hs_ui_window_close (window);
}

static void
test_sorting_keeps_expansion_and_selection (void)
{
  HsWindow *window = new_window (100, 500);

  hs_ui_activate (hs_ui_page (window), "classes.class-grouping", "flat");
  hs_ui_toggle (window, hs_ui_find_line (window, "demo.Item"));
  hs_ui_choose (window, hs_ui_find_line (window, "0x10000000"));

  hs_ui_click (hs_ui_find_text (hs_ui_table (window), "Instances"), 1);
  HS_UI_WAIT_UNTIL (hs_ui_find_line (window, "demo.Link") == 0);
  g_assert_cmpstr (hs_ui_line (window, 1)->row->title, ==, "demo.Item");

  /* The largest instance is now the last, yet stays in sight. */
  hs_ui_activate (hs_ui_table (window), "tree.sort", "retained");
  hs_ui_activate (hs_ui_table (window), "tree.sort", "retained");
  g_assert_cmpstr (hs_ui_line (window, 0)->row->title, ==, ODD_CLASS);
  g_assert_cmpstr (hs_ui_selected_line (window)->row->title, ==, "0x10000000");
  g_assert_cmpint (figure_of (window, "74 more", "retained"), ==, 1776);
  hs_ui_window_close (window);
}

static void
reveal (HsWindow *window, uint64_t address)
{
  const HsObject object = hs_object_at (heap_of (window), address);

  hs_session_show_in_dominators (hs_window_get_session (window), object);
  hs_ui_settle ();
  g_assert_cmpuint (hs_ui_selected_line (window)->row->target.object, ==, object);
  g_assert_cmpuint (hs_ui_snapshot (window)->lines->len, <, 100);

  g_autofree char *text = hs_row_text (hs_ui_selected_line (window)->row);
  GtkWidget *cell = hs_ui_find_text (hs_ui_table (window), text);
  graphene_rect_t bounds;

  g_assert_true (gtk_widget_compute_bounds (cell, GTK_WIDGET (hs_ui_table (window)), &bounds));
  g_assert_cmpfloat (bounds.origin.y, >, 0);
  g_assert_cmpfloat (bounds.origin.y, <, gtk_widget_get_height (GTK_WIDGET (hs_ui_table (window))));
}

static void
test_reveals_far_objects (void)
{
  HsWindow *window = new_window (100000, 200000);

  reveal (window, ITEM_ADDRESS (99999));
  g_assert_cmpstr (hs_ui_selected_line (window)->row->holder, ==, "[99999]");

  hs_ui_activate (hs_ui_page (window), "dominators.group-dominators", NULL);
  g_assert_cmpstr (hs_ui_selected_line (window)->row->title, ==, "0x10249ee8");
  g_assert_cmpint (figure_of (window, "Item", "retained"), ==, 2400000 + 1016);

  reveal (window, LINK_ADDRESS (199999));
  g_assert_nonnull (hs_ui_find_text (window, "Deep in the tree"));
  hs_ui_activate (hs_ui_page (window), "dominators.show-higher", NULL);
  g_assert_cmpuint (hs_object_address (heap_of (window), selection_of (window).object), ==,
                    LINK_ADDRESS (199993));
  hs_ui_activate (hs_ui_page (window), "dominators.show-top", NULL);
  g_assert_null (hs_ui_find_text (window, "Deep in the tree"));
  g_assert_cmpuint (hs_ui_find_line (window, "Unreachable"), !=, HS_NO_LINE);
  hs_ui_window_close (window);
}

static void
test_top_level_sums_to_the_heap (void)
{
  g_autofree char *sample = hs_test_sample_dump ();
  HsWindow *window = hs_ui_window_new (sample);

  hs_ui_activate (window, "win.page", "dominators");
  for (int grouped = 0; grouped < 2; grouped++)
    {
      int64_t sum = 0;

      for (uint32_t i = 0; i < hs_ui_snapshot (window)->lines->len; i++)
        sum += hs_row_get (hs_ui_line (window, i)->row, "retained").integer;
      g_assert_cmpint (sum, ==, (int64_t) heap_of (window)->total.shallow);
      g_assert_cmpuint (hs_ui_find_line (window, "Unreachable"), !=, HS_NO_LINE);
      hs_ui_activate (hs_ui_page (window), "dominators.group-dominators", NULL);
    }
  hs_ui_window_close (window);
}

static void
assert_menu_copies (HsWindow *window, const char *row, const char *item, const char *pattern)
{
  hs_ui_choose_from_menu (hs_ui_find_text (hs_ui_table (window), row), item);
  hs_ui_await_clipboard (pattern);
}

static void
test_context_menu_copies (void)
{
  HsWindow *window = new_window (3, 1);

  hs_ui_type (window, "Item");
  hs_ui_toggle (window, hs_ui_find_line (window, "Item"));
  assert_menu_copies (window, "0x10000030", "Copy Name", "demo.Item");
  assert_menu_copies (window, "0x10000018", "Copy Address", "0x10000018");
  assert_menu_copies (window, "0x10000018", "Copy Value", "Item 0x10000018");
  assert_menu_copies (window, "0x10000030", "Copy Path to Root", "*static items*[2] → Item *");

  /* A package has only a name, and the keyboard gets the same menu. */
  hs_ui_press (window, "Home shift+F10");
  hs_ui_await (window, "Copy Name");
  g_assert_null (hs_ui_match (window, "Copy Address"));
  hs_ui_push (window, "Copy Name");
  hs_ui_await_clipboard ("demo");
  hs_ui_settle ();
  hs_ui_press (window, "Down ctrl+c");
  hs_ui_await_clipboard ("demo.Item");
  hs_ui_window_close (window);
}

static void
test_dump_text_stays_text (void)
{
  g_autofree char *path = hs_test_scratch_path ("<table>&.csv");
  g_autofree char *csv = NULL;
  HsWindow *window = new_window (2, 1);

  hs_ui_type (window, "Odd");
  hs_ui_choose (window, 0);
  g_assert_nonnull (hs_ui_find_text (hs_ui_table (window), ODD_CLASS));

  hs_ui_activate (window, "win.export-table", NULL);
  hs_ui_choose_file (path);
  g_assert_nonnull (hs_ui_find_text (window, "Exported “<table>&.csv”"));
  g_assert_true (g_file_get_contents (path, &csv, NULL, NULL));
  g_assert_cmpstr (csv, ==,
                   "level,holder,name,detail,class,address,count,shallow,padding,retained\n"
                   "0,,\"'=<b>Odd & \"\"co\"\"\",,\"'=<b>Odd & \"\"co\"\"\",,1,16,4,16\n");
  hs_ui_window_close (window);
}

static bool
has_focus_in (HsWindow *window, void *ancestor)
{
  GtkWidget *focus = gtk_window_get_focus (GTK_WINDOW (window));

  return focus != NULL && (focus == ancestor || gtk_widget_is_ancestor (focus, ancestor));
}

static void
test_keyboard_reaches_everything (void)
{
  HsWindow *window = new_window (100, 1);
  GtkWidget *inspector = hs_ui_find (window, HS_TYPE_INSPECTOR);
  HsTable *table = hs_ui_table (window);

  g_assert_true (has_focus_in (window, table));
  hs_ui_press (window, "ctrl+f");
  HS_UI_WAIT_UNTIL (has_focus_in (window, hs_ui_find (window, GTK_TYPE_SEARCH_ENTRY)));
  hs_ui_press (window, "i t e m");
  HS_UI_WAIT_UNTIL (hs_ui_snapshot (window)->lines->len == 2);
  hs_ui_settle ();
  hs_ui_press (window, "Down End Return");
  HS_UI_WAIT_UNTIL (hs_ui_find_line (window, "75 more") != HS_NO_LINE);
  hs_ui_settle ();
  hs_ui_press (window, "End Right");
  HS_UI_WAIT_UNTIL (hs_ui_snapshot (window)->lines->len == 102);
  hs_ui_settle ();

  /* The table is one stop, however many rows it has. */
  hs_ui_press (window, "Tab");
  HS_UI_WAIT_UNTIL (has_focus_in (window, hs_ui_await (inspector, "Show in * Tree")));
  hs_ui_press (window, "F6");
  HS_UI_WAIT_UNTIL (has_focus_in (window, table));
  hs_ui_press (window, "Left Left");
  HS_UI_WAIT_UNTIL (hs_ui_snapshot (window)->lines->len == 2);
  hs_ui_settle ();
  g_assert_true (has_focus_in (window, table));
  hs_ui_press (window, "F6");
  HS_UI_WAIT_UNTIL (has_focus_in (window, hs_ui_await (inspector, "mark word\n*")));

  /* Typing in a table goes to its filter. */
  hs_ui_press (window, "ctrl+f Escape Down");
  HS_UI_WAIT_UNTIL (has_focus_in (window, table) && hs_ui_snapshot (window)->lines->len > 2);
  hs_ui_press (window, "l i n k");
  HS_UI_WAIT_UNTIL (hs_ui_find_line (window, "Link") == 1 &&
                    hs_ui_find_line (window, "Item") == HS_NO_LINE);

  /* A page without rows gives the focus to what it shows instead. */
  hs_ui_activate (window, "win.page", "compare");
  g_assert_true (
      has_focus_in (window, gtk_widget_get_parent (hs_ui_find_text (window, "Choose Baseline"))));
  hs_ui_window_close (window);
}

static void
test_narrow_table_drops_columns (void)
{
  HsWindow *window = new_window (100, 2);
  GtkWidget *table = GTK_WIDGET (hs_ui_table (window));
  graphene_rect_t last;

  g_assert_nonnull (hs_ui_find_text (table, "Padding"));
  gtk_paned_set_position (hs_ui_find (window, GTK_TYPE_PANED), 420);
  HS_UI_WAIT_UNTIL (hs_ui_find_text (table, "Padding") == NULL);
  hs_ui_settle ();
  g_assert_true (gtk_widget_compute_bounds (hs_ui_find_text (table, "Retained"), table, &last));
  g_assert_cmpfloat_with_epsilon (last.origin.x + last.size.width, 410, 10);
  hs_ui_window_close (window);
}

void
add_table_tests (void)
{
  g_test_add_func ("/tables/more-row-carries-the-rest", test_more_row_carries_the_rest);
  g_test_add_func ("/tables/more-classes-count-nothing-twice",
                   test_more_classes_count_nothing_twice);
  g_test_add_func ("/tables/sorting-keeps-state", test_sorting_keeps_expansion_and_selection);
  g_test_add_func ("/tables/reveals-far-objects", test_reveals_far_objects);
  g_test_add_func ("/tables/top-level-sums-to-the-heap", test_top_level_sums_to_the_heap);
  g_test_add_func ("/tables/keyboard-reaches-everything", test_keyboard_reaches_everything);
  g_test_add_func ("/tables/narrow-table-drops-columns", test_narrow_table_drops_columns);
  g_test_add_func ("/tables/context-menu-copies", test_context_menu_copies);
  g_test_add_func ("/chooser/dump-text-stays-text", test_dump_text_stays_text);
}
