/* Drives the inspector, the Overview page and the what-if window on the sample dump. Expected
 * figures come from the program that wrote it, build-aux/sample/Shop.java. */

#include "support/hs-test-files.h"
#include "ui/hs-application.h"
#include "ui/hs-job.h"
#include "ui/hs-window.h"
#include "ui/inspector/hs-inspector.h"

#define PATIENCE_SECONDS 20

#define wait_until(condition)                                        \
  for (const int64_t since = g_get_monotonic_time (); !(condition);) \
  step (since, #condition)

static GtkApplication *application;
static GtkWidget *window;

static void
step (int64_t since, const char *awaited)
{
  if (g_get_monotonic_time () - since > PATIENCE_SECONDS * G_TIME_SPAN_SECOND)
    g_error ("Gave up waiting for %s", awaited);
  if (!g_main_context_iteration (NULL, FALSE))
    g_usleep (2000);
}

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
    step (since, pattern);
  return find (within, pattern);
}

static GtkWidget *
inspector (void)
{
  return gtk_widget_get_ancestor (await (window, "Inspector Menu"), HS_TYPE_INSPECTOR);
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
press (const char *key)
{
  g_autofree char *command = g_strconcat ("xdotool mousemove 4 300 key ", key, NULL);

  g_assert_true (g_spawn_command_line_sync (command, NULL, NULL, NULL, NULL));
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

  gtk_widget_activate_action (inspector (), action, NULL);
  wait_until (!hs_jobs_are_pending ());
  gdk_clipboard_read_text_async (gtk_widget_get_clipboard (window), NULL, text_pasted_cb, &text);
  wait_until (text != NULL);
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
open_sample (void)
{
  g_autofree char *path = hs_test_sample_dump ();
  const HsDocument *before = document ();

  hs_window_open (HS_WINDOW (window), path);
  wait_until (document () != before && hs_document_get_analysis (document ()) != NULL);
}

static void
test_keys_move_and_follow (void)
{
  select_customers ();
  gtk_widget_grab_focus (await (inspector (), "*mark word\n8 bytes at offset 0"));
  press ("Down");
  wait_until (gtk_widget_is_focus (await (inspector (), "*class pointer\n*")));
  press ("End");
  wait_until (gtk_widget_is_focus (await (inspector (), "alignment padding\n*")));
  press ("Up Return");

  /* 640 entries outgrow three quarters of 512 buckets. */
  await (inspector (), "java.util.HashMap$Node[]");
  await (inspector (), "*length\n1,024\n*");
  press ("alt+Left");
  await (inspector (), "java.util.HashMap");
}

static void
test_zoom_keys (void)
{
  select_class ("com.example.shop.Order");

  GtkWidget *cell = await (inspector (), "*mark word\n*");
  const int height = gtk_widget_get_height (cell);
  press ("ctrl+plus ctrl+plus");
  wait_until (gtk_widget_get_height (cell) == height * 3 / 2);
  press ("ctrl+0");
  wait_until (gtk_widget_get_height (cell) == height);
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
  gtk_widget_activate_action (inspector (), "inspector.copy-image", NULL);
  wait_until (
      gdk_content_formats_contain_mime_type (gdk_clipboard_get_formats (clipboard), "image/png"));
}

static void
test_overview (void)
{
  gtk_widget_activate_action (window, "win.page", "s", "overview");
  select_class ("com.example.shop.Order");
  activate (window, "Shop.customers, a HashMap of 640 entries, holds *");
  await (inspector (), "java.util.HashMap");

  gtk_widget_grab_focus (await (window, "class Shop\nRetains *"));
  press ("space");
  await (inspector (), "class com.example.shop.Shop");
  press ("Return");
  await (window, "Whole heap › class Shop");
  g_assert_null (find (window, "Unreachable objects\nRetains *"));
  press ("BackSpace");
  await (window, "Unreachable objects\nRetains *");
}

static void
test_what_if (void)
{
  GListModel *windows = gtk_window_get_toplevels ();
  const guint n_windows = g_list_model_get_n_items (windows);

  select_class ("com.example.shop.Order");
  gtk_widget_activate_action (window, "win.what-if", NULL);

  /* An Order has 31 bytes of fields. */
  GtkWidget *what_if = g_list_model_get_item (windows, n_windows);
  await (what_if, "The heap would shrink *");
  await (what_if, "48 bytes · Today");
  await (what_if, "40 bytes · Compact object headers");
  select_class ("java.lang.Long");
  await (what_if, "16 bytes · Compact object headers");
  g_object_unref (what_if);

  /* It goes with its dump. */
  open_sample ();
  wait_until (g_list_model_get_n_items (windows) == n_windows);
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/inspector/keys-move-and-follow", test_keys_move_and_follow);
  g_test_add_func ("/inspector/zoom-keys", test_zoom_keys);
  g_test_add_func ("/inspector/entries-paths-and-referrers", test_entries_paths_and_referrers);
  g_test_add_func ("/inspector/a-class", test_a_class);
  g_test_add_func ("/inspector/copying", test_copying);
  g_test_add_func ("/overview/suspects-and-treemap", test_overview);
  g_test_add_func ("/what-if/side-by-side", test_what_if);

  application = GTK_APPLICATION (hs_application_new ());
  g_assert_true (g_application_register (G_APPLICATION (application), NULL, NULL));
  window = GTK_WIDGET (hs_window_new (application));
  gtk_window_present (GTK_WINDOW (window));
  open_sample ();

  const int status = g_test_run ();
  gtk_window_destroy (GTK_WINDOW (window));
  wait_until (!hs_jobs_are_pending ());
  g_object_unref (application);
  return status;
}
