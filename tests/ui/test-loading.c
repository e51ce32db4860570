/* How dumps get into windows, and what happens when they do not. */

#include "analysis/dominators/hs-index-cache.h"
#include "hs-ui-tests.h"
#include "ui/hs-settings.h"
#include "ui/hs-shape-dialog.h"

#include <unistd.h>

static HsWindow *
new_demo_window (const char *name)
{
  g_autofree char *path = write_demo_dump (name, 100, 1);

  return hs_ui_window_new (path);
}

static void
dismiss_message (const char *part)
{
  AdwMessageDialog *dialog = hs_ui_find_window (ADW_TYPE_MESSAGE_DIALOG);

  g_assert_nonnull (dialog);
  g_assert_nonnull (hs_ui_find_text (dialog, part));
  gtk_window_close (GTK_WINDOW (dialog));
  hs_ui_settle ();
}

static void
test_failed_or_cancelled_load_keeps_dump (void)
{
  g_autofree char *foreign = hs_test_write_file ("<i>R&D.bin", "\1\2\3\4", 4);
  g_autofree char *sample = hs_test_sample_dump ();
  HsWindow *window = new_demo_window ("kept.hprof");
  HsSession *session = hs_window_get_session (window);

  hs_window_open (window, foreign);
  hs_ui_settle ();
  dismiss_message ("<i>R&D.bin: ");
  g_assert_true (hs_window_get_session (window) == session);

  hs_window_open (window, sample);
  g_assert_nonnull (hs_ui_find_text (window, "Opening “sample.hprof”"));
  hs_ui_activate (window, "win.cancel", NULL);
  g_assert_true (hs_window_get_session (window) == session);
  g_assert_nonnull (hs_ui_find_text (hs_ui_page (window), "demo"));
  g_assert_null (hs_ui_find_window (ADW_TYPE_MESSAGE_DIALOG));
  hs_ui_window_close (window);
}

static void
test_closes_during_load_and_analysis (void)
{
  g_autofree char *sample = hs_test_sample_dump ();
  HsWindow *window = hs_ui_window_new (NULL);

  hs_window_open (window, sample);
  hs_ui_window_close (window);

  window = hs_ui_window_new (NULL);
  hs_window_open (window, sample);
  HS_UI_WAIT_UNTIL (hs_window_get_session (window) != NULL);
  g_assert_nonnull (hs_session_get_analysis_progress (hs_window_get_session (window)));
  hs_ui_window_close (window);
}

static void
test_replaced_dump_is_freed (void)
{
  HsWindow *window = new_demo_window ("replaced.hprof");
  void *replaced = hs_window_get_session (window);

  g_object_add_weak_pointer (replaced, &replaced);
  hs_ui_activate (window, "win.page", "overview");
  hs_ui_activate (window, "win.page", "dominators");
  hs_ui_activate (window, "win.reload", NULL);
  HS_UI_WAIT_UNTIL (replaced == NULL);
  g_assert_nonnull (hs_ui_find_text (hs_ui_page (window), "class Main"));
  hs_ui_window_close (window);
}

static void
test_retained_sizes_fill_in (void)
{
  g_autofree char *path = write_demo_dump ("later.hprof", 100, 1);
  HsWindow *window = hs_ui_window_new (NULL);

  hs_window_open (window, path);
  HS_UI_WAIT_UNTIL (hs_window_get_session (window) != NULL);
  hs_ui_activate (window, "win.cancel", NULL);
  hs_ui_toggle (window, hs_ui_find_line (window, "Item"));
  hs_ui_choose (window, hs_ui_find_line (window, "0x10000018"));
  g_assert_cmpint (figure_of (window, "Item", "shallow"), ==, 2400);
  g_assert_false (hs_row_get (hs_ui_selected_line (window)->row, "retained").kind != HS_CELL_NULL);

  hs_ui_activate (window, "win.analyse", NULL);
  g_assert_cmpint (figure_of (window, "Item", "retained"), ==, 2400 + 1016);
  g_assert_cmpstr (hs_ui_selected_line (window)->row->title, ==, "0x10000018");
  g_assert_cmpint (figure_of (window, "0x10000018", "retained"), ==, 24);
  hs_ui_window_close (window);
}

static void
test_shape_can_be_overridden (void)
{
  HsWindow *window = new_demo_window ("shape.hprof");

  hs_ui_activate (window, "win.override-shape", NULL);

  AdwMessageDialog *dialog = hs_ui_find_window (HS_TYPE_SHAPE_DIALOG);
  GtkWidget *row =
      gtk_widget_get_ancestor (hs_ui_find_text (dialog, "Alignment"), ADW_TYPE_COMBO_ROW);
  adw_combo_row_set_selected (ADW_COMBO_ROW (row), 2);
  adw_message_dialog_response (dialog, "apply");
  gtk_window_destroy (GTK_WINDOW (dialog));
  hs_ui_settle ();

  g_assert_nonnull (hs_ui_find_text (window, "16-byte alignment · overridden"));
  hs_ui_type (window, "Item");
  g_assert_cmpint (figure_of (window, "Item", "shallow"), ==, 3200);
  hs_ui_window_close (window);
}

static void
test_mapping_renames_classes (void)
{
  static const char mapping[] = "shop.Product -> demo.Item:\n";
  g_autofree char *path = hs_test_write_file ("mapping.txt", mapping, strlen (mapping));
  HsWindow *window = new_demo_window ("mapped.hprof");

  hs_ui_activate (window, "win.apply-mapping", NULL);
  hs_ui_choose_file (path);
  hs_ui_type (window, "shop.");
  g_assert_cmpint (figure_of (window, "Product", "count"), ==, 100);

  hs_ui_activate (window, "win.remove-mapping", NULL);
  g_assert_cmpuint (hs_ui_find_line (window, "shop"), ==, HS_NO_LINE);
  hs_ui_window_close (window);
}

static void
test_chooses_among_dumps (void)
{
  g_autoptr (GBytes) first = demo_dump_new (10, 1);
  g_autoptr (GBytes) second = demo_dump_new (20, 1);
  g_autoptr (GByteArray) both = g_bytes_unref_to_array (g_bytes_ref (first));
  const size_t header_size = sizeof "JAVA PROFILE 1.0.2" + 12;

  g_byte_array_append (both, (const uint8_t *) g_bytes_get_data (second, NULL) + header_size,
                       g_bytes_get_size (second) - header_size);

  g_autofree char *path = hs_test_write_file ("two.hprof", both->data, both->len);
  HsWindow *window = hs_ui_window_new (path);
  g_assert_nonnull (hs_ui_find_text (window, "Dump 1 of 2"));

  gtk_widget_activate_action (GTK_WIDGET (window), "win.choose-dump", "u", 1);
  hs_ui_settle ();
  g_assert_nonnull (hs_ui_find_text (window, "Dump 2 of 2"));
  hs_ui_type (window, "Item");
  g_assert_cmpint (figure_of (window, "Item", "count"), ==, 20);
  hs_ui_window_close (window);
}

static void
test_damage_gets_a_banner (void)
{
  g_autofree char *path = write_demo_dump ("cut.hprof", 1000, 1);
  HsWindow *window = hs_ui_window_new (path);

  g_assert_null (hs_ui_find_text (window, "changed on disk"));
  g_assert_null (hs_ui_find_text (window, "incomplete"));
  g_assert_no_errno (truncate (path, (off_t) heap_of (window)->file->size / 2));
  HS_UI_WAIT_UNTIL (hs_ui_find_text (window, "changed on disk") != NULL);

  hs_ui_activate (window, "win.page", "waste");
  hs_ui_await (hs_ui_page (window), "The File Has Changed on Disk");
  hs_ui_push (hs_ui_page (window), "Reload");
  hs_ui_settle ();
  g_assert_null (hs_ui_find_text (window, "changed on disk"));
  g_assert_nonnull (hs_ui_find_text (window, "This dump is incomplete."));
  hs_ui_activate (window, "win.show-warnings", NULL);
  dismiss_message (heap_of (window)->warnings->pdata[0]);
  hs_ui_window_close (window);
}

static void
drop_file (HsWindow *window, const char *path)
{
  g_autoptr (GFile) file = g_file_new_for_path (path);
  g_autoptr (GListModel) controllers = gtk_widget_observe_controllers (GTK_WIDGET (window));
  g_auto (GValue) value = G_VALUE_INIT;
  gboolean accepted = false;

  g_value_take_boxed (g_value_init (&value, GDK_TYPE_FILE_LIST),
                      gdk_file_list_new_from_array (&file, 1));
  for (guint i = 0; i < g_list_model_get_n_items (controllers); i++)
    {
      g_autoptr (GObject) controller = g_list_model_get_item (controllers, i);

      if (GTK_IS_DROP_TARGET (controller))
        g_signal_emit_by_name (controller, "drop", &value, 0.0, 0.0, &accepted);
    }
  g_assert_true (accepted);
  hs_ui_settle ();
}

static void
test_dropped_file_opens_and_becomes_recent (void)
{
  g_autofree char *path = write_demo_dump ("a <&> \xff.hprof", 10, 1);
  HsWindow *window = hs_ui_window_new (NULL);

  drop_file (window, path);
  g_assert_cmpstr (hs_session_get_dump (hs_window_get_session (window))->path, ==, path);
  hs_ui_window_close (window);

  window = hs_ui_window_new (NULL);
  gtk_widget_activate (
      gtk_widget_get_ancestor (hs_ui_find_text (window, "a <&>"), ADW_TYPE_ACTION_ROW));
  HS_UI_WAIT_UNTIL (hs_window_get_session (window) != NULL);
  g_assert_cmpstr (hs_session_get_dump (hs_window_get_session (window))->path, ==, path);
  hs_ui_window_close (window);
}

static void
test_second_window_remembers_but_stands_alone (void)
{
  g_autofree char *path = write_demo_dump ("second.hprof", 10, 1);
  g_autoptr (GFile) file = g_file_new_for_path (path);
  HsWindow *first = new_demo_window ("first.hprof");
  GtkApplication *application = gtk_window_get_application (GTK_WINDOW (first));

  hs_ui_activate (hs_ui_page (first), "classes.class-grouping", "flat");
  g_application_open (G_APPLICATION (application), &file, 1, "");
  hs_ui_settle ();

  GList *windows = gtk_application_get_windows (application);
  g_assert_cmpuint (g_list_length (windows), ==, 2);

  HsWindow *second = windows->data == first ? windows->next->data : windows->data;
  g_assert_cmpint (figure_of (second, "demo.Item", "count"), ==, 10);
  hs_ui_activate (hs_ui_page (second), "classes.class-grouping", "loader");
  g_assert_cmpuint (hs_ui_line (first, hs_ui_find_line (first, "demo.Item"))->depth, ==, 0);
  hs_ui_window_close (second);

  gtk_paned_set_position (hs_ui_find (first, GTK_TYPE_PANED),
                          gtk_widget_get_width (GTK_WIDGET (first)) / 2);
  hs_ui_settle ();
  hs_ui_window_close (first);
  g_assert_cmpfloat_with_epsilon (g_settings_get_double (hs_settings_get (), "page-share"), 0.5,
                                  0.01);
}

static void
test_index_is_saved_and_cleared (void)
{
  HsWindow *window = new_demo_window ("indexed.hprof");

  g_assert_cmpuint (hs_index_cache_usage ().count, >, 0);
  hs_ui_activate (window, "app.clear-cache", NULL);
  g_assert_cmpuint (hs_index_cache_usage ().count, ==, 0);
  g_assert_nonnull (hs_ui_find_text (window, "Cleared"));
  hs_ui_window_close (window);
}

void
add_loading_tests (void)
{
  g_test_add_func ("/loading/failure-keeps-the-dump", test_failed_or_cancelled_load_keeps_dump);
  g_test_add_func ("/loading/closing-is-clean", test_closes_during_load_and_analysis);
  g_test_add_func ("/loading/replaced-dump-is-freed", test_replaced_dump_is_freed);
  g_test_add_func ("/loading/retained-sizes-fill-in", test_retained_sizes_fill_in);
  g_test_add_func ("/loading/shape-can-be-overridden", test_shape_can_be_overridden);
  g_test_add_func ("/chooser/mapping-renames-classes", test_mapping_renames_classes);
  g_test_add_func ("/loading/chooses-among-dumps", test_chooses_among_dumps);
  g_test_add_func ("/loading/damage-gets-a-banner", test_damage_gets_a_banner);
  g_test_add_func ("/loading/drop-and-recent", test_dropped_file_opens_and_becomes_recent);
  g_test_add_func ("/loading/second-window", test_second_window_remembers_but_stands_alone);
  g_test_add_func ("/loading/index-is-saved-and-cleared", test_index_is_saved_and_cleared);
}
