/* The main job from end to end, with real keys and clicks and GTK's own file chooser. */

#include "heap/hs-object.h"
#include "hs-ui-tests.h"
#include "ui/inspector/hs-inspector.h"
#include "ui/tree/hs-name-cell.h"

static bool
is_selected (HsWindow *window, const char *class_name)
{
  const HsSelection selection = selection_of (window);

  return selection.object != HS_NO_OBJECT &&
         g_str_equal (hs_heap_type (heap_of (window), selection.type)->name, class_name);
}

static void
open_through_chooser (HsWindow *window)
{
  g_autofree char *sample = hs_test_sample_dump ();

  hs_ui_press (window, "ctrl+o");
  hs_ui_choose_file (sample);
  g_assert_cmpstr (gtk_window_get_title (GTK_WINDOW (window)), ==, "sample.hprof – HeapSizer");
  g_assert_nonnull (hs_ui_find_text (window, "12-byte header · 4-byte references"));
  g_assert_nonnull (hs_ui_find_text (hs_ui_page (window), "com.example.shop"));
  g_assert_cmpstr (hs_heap_type (heap_of (window), selection_of (window).type)->name, !=,
                   "java.lang.Class");
  g_assert_true (
      hs_selection_equal (hs_ui_selected_line (window)->row->target, selection_of (window)));
}

/* The sample's program keeps 640 customers in the static HashMap Shop.customers. */
static void
expand_dominators (HsWindow *window)
{
  hs_ui_press (window, "alt+3");
  HS_UI_WAIT_UNTIL (hs_ui_find_text (hs_ui_page (window), "class Shop") != NULL);
  hs_ui_settle ();
  hs_ui_click (hs_ui_find (hs_ui_find (window, HS_TYPE_NAME_CELL), GTK_TYPE_BUTTON), 1);
  HS_UI_WAIT_UNTIL (
      hs_ui_find_text (hs_ui_page (window), "HashMap" HS_ROW_SEPARATOR "640 entries"));
  hs_ui_settle ();
  hs_ui_click (hs_ui_find_text (hs_ui_page (window), "static customers"), 1);
  HS_UI_WAIT_UNTIL (is_selected (window, "java.util.HashMap"));

  hs_ui_press (window, "Right");
  HS_UI_WAIT_UNTIL (hs_ui_find_line (window, "table") != HS_NO_LINE);
  hs_ui_settle ();
  hs_ui_press (window, "Down");
  HS_UI_WAIT_UNTIL (is_selected (window, "java.util.HashMap$Node[]"));
  hs_ui_press (window, "Left");
  HS_UI_WAIT_UNTIL (is_selected (window, "java.util.HashMap"));
  hs_ui_settle ();
}

static void
follow_reference (HsWindow *window)
{
  GtkWidget *inspector = hs_ui_find (window, HS_TYPE_INSPECTOR);
  const HsSelection map = selection_of (window);

  hs_ui_click (hs_ui_find_text (inspector, "Fields"), 1);
  HS_UI_WAIT_UNTIL (hs_ui_find_text (inspector, "HashMap$Node[1024]") != NULL);
  hs_ui_settle ();
  hs_ui_click (hs_ui_find_text (inspector, "HashMap$Node[1024]"), 1);
  HS_UI_WAIT_UNTIL (is_selected (window, "java.util.HashMap$Node[]"));
  g_assert_cmpstr (hs_ui_selected_line (window)->row->holder, ==, "table");

  hs_ui_press (window, "alt+Left");
  HS_UI_WAIT_UNTIL (hs_selection_equal (selection_of (window), map));
  hs_ui_press (window, "alt+Right");
  HS_UI_WAIT_UNTIL (is_selected (window, "java.util.HashMap$Node[]"));
  hs_ui_activate (window, "win.back", NULL);
}

static char *
export_diagram (HsWindow *window, const char *name)
{
  char *path = hs_test_scratch_path (name);

  hs_ui_press (window, "ctrl+e");
  hs_ui_choose_file (path);
  HS_UI_WAIT_UNTIL (g_file_test (path, G_FILE_TEST_EXISTS));
  return path;
}

static void
export_svg (HsWindow *window)
{
  static const char *const expected[] = { "<svg",        "java.util.HashMap",
                                          ">mark word<", "loadFactor<",
                                          ">640<",       "HotSpot 17" };
  g_autofree char *path = export_diagram (window, "map.svg");
  g_autofree char *svg = NULL;

  g_assert_true (g_file_get_contents (path, &svg, NULL, NULL));
  for (size_t i = 0; i < G_N_ELEMENTS (expected); i++)
    if (strstr (svg, expected[i]) == NULL)
      g_error ("The SVG lacks %s", expected[i]);
}

static void
export_png (HsWindow *window)
{
  g_autofree char *path = export_diagram (window, "map.png");
  cairo_surface_t *image = cairo_image_surface_create_from_png (path);
  g_autoptr (GHashTable) colours = g_hash_table_new (NULL, NULL);

  g_assert_cmpint (cairo_surface_status (image), ==, CAIRO_STATUS_SUCCESS);
  g_assert_cmpint (cairo_image_surface_get_width (image), >=, 1000);

  const uint32_t *pixels = (const uint32_t *) cairo_image_surface_get_data (image);
  const int n_pixels =
      cairo_image_surface_get_stride (image) / 4 * cairo_image_surface_get_height (image);
  for (int i = 0; i < n_pixels; i++)
    g_hash_table_add (colours, GUINT_TO_POINTER (pixels[i]));

  /* Coloured cells with smooth text on them, not a blank. */
  g_assert_cmpuint (g_hash_table_size (colours), >, 100);
  cairo_surface_destroy (image);
}

static void
test_journey (void)
{
  HsWindow *window = hs_ui_window_new (NULL);

  open_through_chooser (window);
  expand_dominators (window);
  follow_reference (window);
  export_svg (window);
  export_png (window);
  hs_ui_window_close (window);
}

void
add_journey_tests (void)
{
  g_test_add_func ("/chooser/opens-explores-and-exports", test_journey);
}
