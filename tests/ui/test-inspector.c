/* Drives the inspector, the Overview page and the what-if window on the sample dump. Expected
 * figures come from the program that wrote it, build-aux/sample/Shop.java. */

#include "hs-ui-tests.h"
#include "ui/hs-job.h"
#include "ui/inspector/hs-inspector.h"
#include "ui/what-if/hs-what-if-window.h"

/* Of the running test. */
static GtkWidget *window;

static HsDocument *
document (void)
{
  return hs_window_get_document (HS_WINDOW (window));
}

/* The first widget on screen whose text, or tooltip if it is no label, matches the glob @pattern.
 */
static GtkWidget *
find (GtkWidget *widget, const char *pattern)
{
  const char *text = GTK_IS_LABEL (widget) ? gtk_label_get_text (GTK_LABEL (widget))
                                           : gtk_widget_get_tooltip_text (widget);
  GtkWidget *found = NULL;

  if (!gtk_widget_get_mapped (widget))
    return NULL;
  if (text != NULL && gtk_widget_get_width (widget) > 0 && g_pattern_match_simple (pattern, text))
    return widget;
  for (GtkWidget *child = gtk_widget_get_first_child (widget); child != NULL && found == NULL;
       child = gtk_widget_get_next_sibling (child))
    found = find (child, pattern);
  return found;
}

static GtkWidget *
await (GtkWidget *within, const char *pattern)
{
  for (const int64_t since = g_get_monotonic_time ();
       hs_jobs_are_pending () || find (within, pattern) == NULL;)
    hs_ui_take_turn (since, pattern);
  return find (within, pattern);
}

static GtkWidget *
inspector (void)
{
  return hs_ui_find (window, HS_TYPE_INSPECTOR);
}

/* Activates the button or row that shows the text. */
static void
activate (GtkWidget *within, const char *pattern)
{
  GtkWidget *widget = await (within, pattern);

  while (!GTK_IS_BUTTON (widget) && !GTK_IS_CHECK_BUTTON (widget) && !GTK_IS_LIST_BOX_ROW (widget))
    widget = gtk_widget_get_parent (widget);
  if (GTK_IS_BUTTON (widget))
    g_signal_emit_by_name (widget, "clicked");
  else
    gtk_widget_activate (widget);
}

static void
text_pasted_cb (GObject *clipboard, GAsyncResult *result, void *text)
{
  *(char **) text = gdk_clipboard_read_text_finish (GDK_CLIPBOARD (clipboard), result, NULL);
}

static void
assert_copies (const char *action, const char *pattern)
{
  g_autofree char *text = NULL;
  char **pasted = &text;

  hs_ui_activate (inspector (), action, NULL);
  gdk_clipboard_read_text_async (gtk_widget_get_clipboard (window), NULL, text_pasted_cb, pasted);
  for (const gint64 since = g_get_monotonic_time (); *pasted == NULL;)
    hs_ui_take_turn (since, action);
  if (!g_pattern_match_simple (pattern, text))
    g_error ("%s copied %s", action, text);
}

static void
select_class (const char *name)
{
  g_autoptr (GArray) types = hs_heap_find_types (hs_document_get_heap (document ()), name);

  hs_document_select_type (document (), g_array_index (types, HsTypeId, 0));
  await (inspector (), name);
}

static void
select_customers (void)
{
  select_class ("com.example.shop.Shop");
  activate (inspector (), "Statics");
  activate (inspector (), "static customers");
  await (inspector (), "java.util.HashMap");
}

static void
test_keys_move_and_follow (void)
{
  select_customers ();
  gtk_widget_grab_focus (await (inspector (), "*mark word\n8 bytes at offset 0"));
  hs_ui_press (HS_WINDOW (window), "Down");
  HS_UI_WAIT_UNTIL (gtk_widget_is_focus (await (inspector (), "*class pointer\n*")));
  hs_ui_press (HS_WINDOW (window), "End");
  HS_UI_WAIT_UNTIL (gtk_widget_is_focus (await (inspector (), "alignment padding\n*")));
  hs_ui_press (HS_WINDOW (window), "Up Return");

  /* 640 entries outgrow three quarters of 512 buckets. */
  await (inspector (), "java.util.HashMap$Node[]");
  await (inspector (), "*length\n1,024\n*");
  hs_ui_press (HS_WINDOW (window), "alt+Left");
  await (inspector (), "java.util.HashMap");
}

static void
test_zoom_keys (void)
{
  select_class ("com.example.shop.Order");

  GtkWidget *cell = await (inspector (), "*mark word\n*");
  const int height = gtk_widget_get_height (cell);
  hs_ui_press (HS_WINDOW (window), "ctrl+plus ctrl+plus");
  HS_UI_WAIT_UNTIL (gtk_widget_get_height (cell) == height * 3 / 2);
  hs_ui_press (HS_WINDOW (window), "ctrl+0");
  HS_UI_WAIT_UNTIL (gtk_widget_get_height (cell) == height);
}

static void
test_entries_paths_and_referrers (void)
{
  select_customers ();
  activate (inspector (), "Entries");
  await (inspector (), "0–99 of 640");
  activate (inspector (), "Next Page");
  await (inspector (), "100–199 of 640");

  activate (inspector (), "Customer 0x*");
  await (inspector (), "com.example.shop.Customer");
  activate (inspector (), "Referenced By");
  await (inspector (), "HashMap$Node 0x*");

  activate (inspector (), "Path to Root");
  await (inspector (), "static customers");
  g_assert_null (find (inspector (), "table"));
  activate (inspector (), "Show Every Step");
  await (inspector (), "table");
}

static void
test_a_class (void)
{
  select_class ("com.example.shop.Product");
  activate (inspector (), "Paths to Roots");
  await (inspector (), "6 instances");

  /* Each has a thumbnail and a name; the names are also keys of the catalogue. */
  activate (inspector (), "Calculate");
  await (inspector (), "Freeing every instance would release 12.6 kB in 12 objects.");
}

static void
test_copying (void)
{
  GdkClipboard *clipboard = gtk_widget_get_clipboard (window);

  select_customers ();
  assert_copies ("inspector.copy-name", "java.util.HashMap");
  assert_copies ("inspector.copy-address", "0x????????");
  assert_copies ("inspector.copy-path", "Root: *\nstatic customers → HashMap, 640 entries\n");
  assert_copies ("inspector.copy-text", "java.util.HashMap\n* size * 640\n*");
  hs_ui_activate (inspector (), "inspector.copy-image", NULL);
  HS_UI_WAIT_UNTIL (
      gdk_content_formats_contain_mime_type (gdk_clipboard_get_formats (clipboard), "image/png"));
}

static void
test_overview (void)
{
  hs_ui_activate (window, "win.page", "overview");
  select_class ("com.example.shop.Order");
  activate (window, "Shop.customers, a HashMap of 640 entries, holds *");
  await (inspector (), "java.util.HashMap");

  gtk_widget_grab_focus (await (window, "class Shop\nRetains *"));
  hs_ui_press (HS_WINDOW (window), "space");
  await (inspector (), "class com.example.shop.Shop");
  hs_ui_press (HS_WINDOW (window), "Return");
  await (window, "Whole heap › class Shop");
  g_assert_null (find (window, "Unreachable objects\nRetains *"));
  hs_ui_press (HS_WINDOW (window), "BackSpace");
  await (window, "Unreachable objects\nRetains *");
}

static void
test_treemap_export (void)
{
  g_autofree char *path = hs_test_scratch_path ("treemap.svg");
  g_autofree char *svg = NULL;

  hs_ui_activate (window, "win.page", "overview");
  await (window, "class Shop\nRetains *");
  activate (window, "Export the Treemap*");
  hs_ui_choose_file (path);
  HS_UI_WAIT_UNTIL (g_file_test (path, G_FILE_TEST_EXISTS));
  g_assert_true (g_file_get_contents (path, &svg, NULL, NULL));
  g_assert_true (g_pattern_match_simple ("*<svg*>class Shop<*</svg>*", svg));
}

static void
test_what_if (void)
{
  g_autofree char *path = hs_test_sample_dump ();

  select_class ("com.example.shop.Order");
  hs_ui_activate (window, "win.what-if", NULL);

  /* An Order has 31 bytes of fields. */
  GtkWidget *what_if = hs_ui_find_window (HS_TYPE_WHAT_IF_WINDOW);
  await (what_if, "The heap would shrink *");
  await (what_if, "48 bytes · Today");
  await (what_if, "com.example.shop");
  await (what_if, "40 bytes · Compact object headers");
  select_class ("java.lang.Long");
  await (what_if, "16 bytes · Compact object headers");

  /* It goes with its dump. */
  hs_window_open (HS_WINDOW (window), path);
  HS_UI_WAIT_UNTIL (hs_ui_find_window (HS_TYPE_WHAT_IF_WINDOW) == NULL);
  hs_ui_settle ();
}

static void
run_on_sample (const void *test)
{
  g_autofree char *path = hs_test_sample_dump ();

  window = GTK_WIDGET (hs_ui_window_new (path));
  ((GTestFunc) test) ();
  hs_ui_window_close (HS_WINDOW (window));
}

void
add_inspector_tests (void)
{
  g_test_add_data_func ("/inspector/keys-move-and-follow", test_keys_move_and_follow,
                        run_on_sample);
  g_test_add_data_func ("/inspector/zoom-keys", test_zoom_keys, run_on_sample);
  g_test_add_data_func ("/inspector/entries-paths-and-referrers", test_entries_paths_and_referrers,
                        run_on_sample);
  g_test_add_data_func ("/inspector/a-class", test_a_class, run_on_sample);
  g_test_add_data_func ("/inspector/copying", test_copying, run_on_sample);
  g_test_add_data_func ("/inspector/overview-suspects-and-treemap", test_overview, run_on_sample);
  g_test_add_data_func ("/chooser/exports-the-treemap", test_treemap_export, run_on_sample);
  g_test_add_data_func ("/inspector/what-if-side-by-side", test_what_if, run_on_sample);
}
