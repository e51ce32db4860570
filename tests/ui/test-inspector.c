/* Drives the inspector, the Overview page and the what-if window on the sample dump. Expected
 * figures come from the program that wrote it, build-aux/sample/Shop.java. */

#include "hs-ui-tests.h"
#include "ui/inspector/hs-inspector.h"
#include "ui/what-if/hs-what-if-window.h"

/* Of the running test. */
static GtkWidget *window;

static HsSession *
session (void)
{
  return hs_window_get_session (HS_WINDOW (window));
}

static GtkWidget *
inspector (void)
{
  return hs_ui_find (window, HS_TYPE_INSPECTOR);
}

static void
assert_copies (const char *action, const char *pattern)
{
  hs_ui_activate (inspector (), action, NULL);
  hs_ui_await_clipboard (pattern);
}

static void
select_class (const char *name)
{
  g_autoptr (GArray) types = hs_heap_find_types (hs_session_get_heap (session ()), name);

  hs_session_select_type (session (), g_array_index (types, HsTypeId, 0));
  hs_ui_await (inspector (), name);
}

static void
select_customers (void)
{
  select_class ("com.example.shop.Shop");
  hs_ui_push (inspector (), "Statics");
  hs_ui_push (inspector (), "static customers");
  hs_ui_await (inspector (), "java.util.HashMap");
}

static void
test_keys_move_and_follow (void)
{
  select_customers ();
  gtk_widget_grab_focus (hs_ui_await (inspector (), "*mark word\n8 bytes at offset 0"));
  hs_ui_press (HS_WINDOW (window), "Down");
  HS_UI_WAIT_UNTIL (gtk_widget_is_focus (hs_ui_await (inspector (), "*class pointer\n*")));
  hs_ui_press (HS_WINDOW (window), "End");
  HS_UI_WAIT_UNTIL (gtk_widget_is_focus (hs_ui_await (inspector (), "alignment padding\n*")));
  hs_ui_press (HS_WINDOW (window), "Up Return");

  /* 640 entries outgrow three quarters of 512 buckets. */
  hs_ui_await (inspector (), "java.util.HashMap$Node[]");
  hs_ui_await (inspector (), "*length\n1,024\n*");
  hs_ui_press (HS_WINDOW (window), "alt+Left");
  hs_ui_await (inspector (), "java.util.HashMap");
}

static void
test_zoom_keys (void)
{
  select_class ("com.example.shop.Order");

  GtkWidget *cell = hs_ui_await (inspector (), "*mark word\n*");
  const int height = gtk_widget_get_height (cell);
  hs_ui_press (HS_WINDOW (window), "ctrl+plus ctrl+plus");
  HS_UI_WAIT_UNTIL (gtk_widget_get_height (cell) == height * 3 / 2);
  hs_ui_press (HS_WINDOW (window), "ctrl+0");
  HS_UI_WAIT_UNTIL (gtk_widget_get_height (cell) == height);
}

static void
go_to_row (const char *text)
{
  GtkEditable *entry = hs_ui_find (inspector (), GTK_TYPE_ENTRY);

  gtk_editable_set_text (entry, text);
  g_signal_emit_by_name (entry, "activate");
  hs_ui_settle ();
}

static void
check_go_to (void)
{
  select_customers ();
  hs_ui_push (inspector (), "Entries");
  hs_ui_await (inspector (), "0–99 of 640");
  go_to_row ("250");
  hs_ui_await (inspector (), "250–349 of 640");
  go_to_row ("none");
  hs_ui_await (inspector (), "250–349 of 640");
  go_to_row ("99,999,999,999,999,999,999");
  hs_ui_await (inspector (), "639–639 of 640");
  hs_ui_push (inspector (), "Previous Page");
  hs_ui_await (inspector (), "539–638 of 640");

  /* Instances have no index, so they count from one. */
  select_class ("com.example.shop.Address");
  hs_ui_push (inspector (), "Instances");
  hs_ui_await (inspector (), "1–100 of 640");
  go_to_row ("601");
  hs_ui_await (inspector (), "601–640 of 640");
}

static void
test_entries_paths_and_referrers (void)
{
  select_customers ();
  hs_ui_push (inspector (), "Entries");
  hs_ui_await (inspector (), "0–99 of 640");
  hs_ui_push (inspector (), "Next Page");
  hs_ui_await (inspector (), "100–199 of 640");

  hs_ui_push (inspector (), "Customer 0x*");
  hs_ui_await (inspector (), "com.example.shop.Customer");
  hs_ui_push (inspector (), "Referenced By");
  hs_ui_await (inspector (), "HashMap$Node 0x*");

  hs_ui_push (inspector (), "Path to Root");
  hs_ui_await (inspector (), "static customers");
  g_assert_null (hs_ui_match (inspector (), "table"));
  hs_ui_push (inspector (), "Show Every Step");
  hs_ui_await (inspector (), "table");

  check_go_to ();
}

static void
assert_menu_copies (void *within, const char *target, const char *item, const char *pattern)
{
  hs_ui_choose_from_menu (hs_ui_await (within, target), item);
  hs_ui_await_clipboard (pattern);
}

static void
check_menus_of_the_map (void)
{
  assert_menu_copies (inspector (), "float loadFactor\n*", "Copy Name", "loadFactor");
  assert_menu_copies (inspector (), "float loadFactor\n*", "Copy Value", "0.75");

  hs_ui_push (inspector (), "Path to Root");
  assert_menu_copies (inspector (), "static customers", "Copy Name", "static customers");
  assert_menu_copies (inspector (), "static customers", "Copy Address", "0x????????");
  assert_menu_copies (inspector (), "static customers", "Copy Value",
                      "Long * = Customer 0x*\nLong *");
  assert_menu_copies (inspector (), "* table\n*", "Copy Value", "*HashMap$Node 0x*\n*");
  assert_menu_copies (inspector (), "class Shop", "Copy Path to Root", "Root: * → class Shop\n");

  hs_ui_push (inspector (), "Entries");
  hs_ui_choose_from_menu (hs_ui_await (inspector (), "Long 1,024"), "Inspect the Key");
  hs_ui_await (inspector (), "java.lang.Long");
  assert_copies ("inspector.copy-value", "1,024");
}

static void
check_menu_of_a_tile (void)
{
  assert_menu_copies (window, "Order × *\nRetains *", "Copy Name", "com.example.shop.Order");
  hs_ui_choose_from_menu (hs_ui_await (window, "Order × *\nRetains *"), "Show in Class Tree");
  g_assert_cmpstr (hs_ui_selected_line (HS_WINDOW (window))->row->title, ==, "Order");
}

static void
test_a_class (void)
{
  select_class ("com.example.shop.Product");
  hs_ui_push (inspector (), "Instances");
  hs_ui_push (inspector (), "Product 0x*");

  /* Objects and classes each keep their own tab. */
  hs_ui_await (inspector (), "Show Every Step");
  hs_ui_activate (window, "win.back", NULL);
  hs_ui_await (inspector (), "Product 0x*");
  hs_ui_push (inspector (), "Paths to Roots");
  hs_ui_await (inspector (), "6 instances");

  /* Each has a thumbnail and a name; the names are also keys of the catalogue. */
  hs_ui_push (inspector (), "Calculate");
  g_signal_emit_by_name (gtk_widget_get_parent (hs_ui_find_text (inspector (), "Cancel")),
                         "clicked");
  hs_ui_settle ();
  g_assert_null (hs_ui_match (inspector (), "Freeing every instance would*"));
  hs_ui_push (inspector (), "Calculate");
  hs_ui_await (inspector (), "Freeing every instance would release 12.6 kB in 12 objects.");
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

  check_menus_of_the_map ();
}

static void
test_overview (void)
{
  hs_ui_activate (window, "win.page", "overview");
  select_class ("com.example.shop.Order");
  hs_ui_push (window, "Shop.customers, a HashMap of 640 entries, holds *");
  hs_ui_await (inspector (), "java.util.HashMap");

  gtk_widget_grab_focus (hs_ui_await (window, "class Shop\nRetains *"));
  hs_ui_press (HS_WINDOW (window), "space");
  hs_ui_await (inspector (), "class com.example.shop.Shop");
  hs_ui_press (HS_WINDOW (window), "Return");
  hs_ui_await (window, "Whole heap › class Shop");
  g_assert_null (hs_ui_match (window, "Unreachable objects\nRetains *"));
  hs_ui_press (HS_WINDOW (window), "BackSpace");
  hs_ui_await (window, "Unreachable objects\nRetains *");

  check_menu_of_a_tile ();
}

static void
test_treemap_export (void)
{
  g_autofree char *path = hs_test_scratch_path ("treemap.svg");
  g_autofree char *typed_over_suggestion = g_strconcat (path, ".png", NULL);
  g_autofree char *svg = NULL;

  hs_ui_activate (window, "win.page", "overview");
  hs_ui_await (window, "class Shop\nRetains *");
  hs_ui_push (window, "Export the Treemap*");
  hs_ui_choose_file (typed_over_suggestion);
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
  hs_ui_await (what_if, "The heap would shrink *");
  hs_ui_await (what_if, "48 bytes · Today");
  hs_ui_await (what_if, "com.example.shop");
  hs_ui_await (what_if, "40 bytes · Compact object headers");
  select_class ("java.lang.Long");
  hs_ui_await (what_if, "16 bytes · Compact object headers");

  /* It goes with its dump. */
  hs_window_open (HS_WINDOW (window), path);
  HS_UI_WAIT_UNTIL (hs_ui_find_window (HS_TYPE_WHAT_IF_WINDOW) == NULL);
  hs_ui_settle ();
}

static void
test_what_if_export (void)
{
  g_autofree char *path = hs_test_scratch_path ("both.svg");
  g_autofree char *svg = NULL;

  select_class ("com.example.shop.Order");
  hs_ui_activate (window, "win.what-if", NULL);

  GtkWidget *what_if = hs_ui_find_window (HS_TYPE_WHAT_IF_WINDOW);
  hs_ui_await (what_if, "40 bytes · *");
  hs_ui_activate (what_if, "what-if.export-both", NULL);
  hs_ui_choose_file (path);
  hs_ui_await (what_if, "Exported “both.svg”");
  g_assert_true (g_file_get_contents (path, &svg, NULL, NULL));
  g_assert_true (
      g_pattern_match_simple ("*>Today<*48 bytes*>Compact object headers<*40 bytes*", svg));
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
  g_test_add_data_func ("/chooser/exports-a-prediction", test_what_if_export, run_on_sample);
  g_test_add_data_func ("/inspector/what-if-side-by-side", test_what_if, run_on_sample);
}
