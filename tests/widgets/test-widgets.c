/* What the widgets do on their own. tests/ui has them in the window. */

#include "widgets/hs-layout-view.h"
#include "widgets/hs-menu.h"
#include "widgets/hs-scene-view.h"
#include "widgets/hs-size-bar.h"
#include "widgets/hs-toast.h"

#include <adwaita.h>

#define BAR_WIDTH 200
#define BAR_HEIGHT 24

static void
test_widgets_finalize (void)
{
  const GType types[] = { HS_TYPE_LAYOUT_VIEW, HS_TYPE_SCENE_VIEW, HS_TYPE_SIZE_BAR };

  for (size_t i = 0; i < G_N_ELEMENTS (types); i++)
    g_assert_finalize_object (g_object_ref_sink (g_object_new (types[i], NULL)));
}

/* Counts the pixels of the middle row in which the channel at @shift outshines red. */
static int
count_filled (double fraction, GtkTextDirection direction, int from, int shift)
{
  g_autoptr (GtkWidget) bar = g_object_ref_sink (hs_size_bar_new ());
  GtkSnapshot *snapshot = gtk_snapshot_new ();
  cairo_surface_t *image = cairo_image_surface_create (CAIRO_FORMAT_ARGB32, BAR_WIDTH, BAR_HEIGHT);
  cairo_t *cr = cairo_create (image);
  int unused;
  int count = 0;

  gtk_widget_set_direction (bar, direction);
  hs_size_bar_set (HS_SIZE_BAR (bar), "", fraction);
  gtk_widget_measure (bar, GTK_ORIENTATION_HORIZONTAL, -1, &unused, NULL, NULL, NULL);
  gtk_widget_allocate (bar, BAR_WIDTH, BAR_HEIGHT, -1, NULL);
  GTK_WIDGET_GET_CLASS (bar)->snapshot (bar, snapshot);

  g_autoptr (GskRenderNode) node = gtk_snapshot_free_to_node (snapshot);
  gsk_render_node_draw (node, cr);
  cairo_surface_flush (image);

  const uint32_t *pixels = (const uint32_t *) cairo_image_surface_get_data (image);
  for (int x = from; x < BAR_WIDTH; x++)
    {
      const uint32_t pixel = pixels[BAR_HEIGHT / 2 * BAR_WIDTH + x];
      const uint8_t channel = (uint8_t) (pixel >> shift);

      count += channel > (uint8_t) (pixel >> 16) + 16 &&
               channel == MAX ((uint8_t) pixel, (uint8_t) (pixel >> 8));
    }
  cairo_destroy (cr);
  cairo_surface_destroy (image);
  return count;
}

static void
test_bar_fills_its_share (void)
{
  enum
  {
    BLUE = 0,
    GREEN = 8
  };

  g_assert_cmpint (count_filled (0, GTK_TEXT_DIR_LTR, 0, BLUE), ==, 0);
  g_assert_cmpint (count_filled (1e-9, GTK_TEXT_DIR_LTR, 0, BLUE), ==, 2);
  g_assert_cmpint (count_filled (0.25, GTK_TEXT_DIR_LTR, 0, BLUE), ==, 50);
  g_assert_cmpint (count_filled (7, GTK_TEXT_DIR_LTR, 0, BLUE), ==, 200);
  g_assert_cmpint (count_filled (-0.25, GTK_TEXT_DIR_LTR, 0, GREEN), ==, 50);
  g_assert_cmpint (count_filled (0.25, GTK_TEXT_DIR_RTL, 150, BLUE), ==, 50);
}

static guint
count_labels (GtkWidget *widget, const char *text)
{
  guint count =
      GTK_IS_LABEL (widget) && g_str_equal (gtk_label_get_text (GTK_LABEL (widget)), text);

  for (GtkWidget *child = gtk_widget_get_first_child (widget); child != NULL;
       child = gtk_widget_get_next_sibling (child))
    count += count_labels (child, text);
  return count;
}

static void
test_toast_is_plain_and_replaces_the_last (void)
{
  GtkWidget *child = gtk_label_new ("");
  g_autoptr (GtkWidget) overlay =
      g_object_ref_sink (g_object_new (ADW_TYPE_TOAST_OVERLAY, "child", child, NULL));

  hs_toast (child, "first");
  hs_toast (child, "%s", "Vec<u8> & \xff");
  g_assert_cmpuint (count_labels (overlay, "first"), ==, 0);
  g_assert_cmpuint (count_labels (overlay, "Vec<u8> & \uFFFD"), ==, 1);
}

static void
test_plain_item_keeps_its_underscores (void)
{
  g_autoptr (GMenu) menu = g_menu_new ();

  hs_menu_append_plain (menu, "java_pid1_a.hprof", "win.open-path", g_variant_new_bytestring ("/"));

  g_autoptr (GtkWidget) popover =
      g_object_ref_sink (gtk_popover_menu_new_from_model (G_MENU_MODEL (menu)));
  g_assert_cmpuint (count_labels (popover, "java_pid1_a.hprof"), ==, 1);
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  adw_init ();
  g_test_add_func ("/widgets/finalize", test_widgets_finalize);
  g_test_add_func ("/widgets/bar-fills-its-share", test_bar_fills_its_share);
  g_test_add_func ("/widgets/toast", test_toast_is_plain_and_replaces_the_last);
  g_test_add_func ("/widgets/plain-menu-item", test_plain_item_keeps_its_underscores);
  return g_test_run ();
}
