#include "widgets/hs-layout-view.h"

#include "base/hs-units.h"
#include "widgets/hs-scene-view.h"

#include <glib/gi18n.h>

#define NORMAL_LEVEL 3
#define MIN_WIDTH 250

/* Magnifying a narrow diagram would only cut more names short, so it grows wider and scrolls. */
#define MIN_MAGNIFIED_WIDTH 640

static const double zoom_levels[] = { 0.5, 0.67, 0.8, 1, 1.25, 1.5, 2, 3 };

struct _HsLayoutView
{
  GtkWidget parent_instance;

  GtkWidget *scroller;
  HsSceneView *view;
  HsDiagram *diagram;
  const HsPart *menu_part;
  int level;
};

static guint object_activated_signal;
static guint copy_value_signal;

G_DEFINE_FINAL_TYPE (HsLayoutView, hs_layout_view, GTK_TYPE_WIDGET)

static const HsPart *
get_part (HsLayoutView *self, guint item)
{
  return &g_array_index (self->diagram->drawn, HsPart, item);
}

static void
cell_activated_cb (HsLayoutView *self, guint item)
{
  const HsObject target = get_part (self, item)->target;

  if (target != HS_NO_OBJECT)
    g_signal_emit (self, object_activated_signal, 0, target);
}

static void
cell_menu_cb (HsLayoutView *self, guint item)
{
  GtkWidget *widget = GTK_WIDGET (self);

  self->menu_part = get_part (self, item);
  gtk_widget_action_set_enabled (widget, "layout.copy-value", *self->menu_part->value != '\0');
  gtk_widget_action_set_enabled (widget, "layout.copy-address",
                                 self->menu_part->target != HS_NO_OBJECT);
}

static void
copy_action (GtkWidget *widget, const char *action, GVariant *parameter)
{
  const HsPart *part = HS_LAYOUT_VIEW (widget)->menu_part;

  if (part == NULL)
    return;
  if (g_str_equal (action, "layout.copy-value") && part->target != HS_NO_OBJECT)
    {
      g_signal_emit (widget, copy_value_signal, 0, part->target);
      return;
    }

  g_autofree char *address = hs_format_address (part->target_address);
  const char *text = g_str_equal (action, "layout.copy-name") ? part->path : part->value;
  gdk_clipboard_set_text (gtk_widget_get_clipboard (widget),
                          g_str_equal (action, "layout.copy-address") ? address : text);
}

static void
zoom_action (GtkWidget *widget, const char *action, GVariant *parameter)
{
  hs_layout_view_zoom (HS_LAYOUT_VIEW (widget), g_str_equal (action, "layout.zoom-in") -
                                                    g_str_equal (action, "layout.zoom-out"));
}

static gboolean
scroll_cb (HsLayoutView *self, double dx, double dy, GtkEventController *controller)
{
  if (!(gtk_event_controller_get_current_event_state (controller) & GDK_CONTROL_MASK))
    return FALSE;
  if (dy != 0)
    hs_layout_view_zoom (self, dy < 0 ? 1 : -1);
  return TRUE;
}

/* A scrolled window asks its child for no particular width, so its natural height is of no use. */
static void
measure (GtkWidget *widget, GtkOrientation orientation, int for_size, int *minimum, int *natural,
         int *minimum_baseline, int *natural_baseline)
{
  HsLayoutView *self = HS_LAYOUT_VIEW (widget);
  int least_width;

  gtk_widget_measure (self->scroller, orientation, -1, minimum, natural, NULL, NULL);
  if (orientation == GTK_ORIENTATION_HORIZONTAL || for_size < 0)
    return;
  gtk_widget_measure (GTK_WIDGET (self->view), GTK_ORIENTATION_HORIZONTAL, -1, &least_width, NULL,
                      NULL, NULL);
  gtk_widget_measure (GTK_WIDGET (self->view), orientation, MAX (for_size, least_width), NULL,
                      natural, NULL, NULL);
  *natural = MAX (*natural, *minimum);
}

static GtkSizeRequestMode
get_request_mode (GtkWidget *widget)
{
  return GTK_SIZE_REQUEST_HEIGHT_FOR_WIDTH;
}

static void
size_allocate (GtkWidget *widget, int width, int height, int baseline)
{
  gtk_widget_allocate (HS_LAYOUT_VIEW (widget)->scroller, width, height, baseline, NULL);
}

static void
hs_layout_view_dispose (GObject *object)
{
  HsLayoutView *self = HS_LAYOUT_VIEW (object);

  g_clear_pointer (&self->scroller, gtk_widget_unparent);
  g_clear_pointer (&self->diagram, hs_diagram_unref);
  G_OBJECT_CLASS (hs_layout_view_parent_class)->dispose (object);
}

static void
hs_layout_view_class_init (HsLayoutViewClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  G_OBJECT_CLASS (klass)->dispose = hs_layout_view_dispose;
  widget_class->get_request_mode = get_request_mode;
  widget_class->measure = measure;
  widget_class->size_allocate = size_allocate;
  gtk_widget_class_set_css_name (widget_class, "layoutview");
  gtk_widget_class_set_accessible_role (widget_class, GTK_ACCESSIBLE_ROLE_GROUP);

  copy_value_signal = g_signal_new ("copy-value", HS_TYPE_LAYOUT_VIEW, G_SIGNAL_RUN_LAST, 0, NULL,
                                    NULL, NULL, G_TYPE_NONE, 1, G_TYPE_UINT);
  gtk_widget_class_install_action (widget_class, "layout.copy-name", NULL, copy_action);
  gtk_widget_class_install_action (widget_class, "layout.copy-value", NULL, copy_action);
  gtk_widget_class_install_action (widget_class, "layout.copy-address", NULL, copy_action);
  gtk_widget_class_install_action (widget_class, "layout.zoom-in", NULL, zoom_action);
  gtk_widget_class_install_action (widget_class, "layout.zoom-out", NULL, zoom_action);
  gtk_widget_class_install_action (widget_class, "layout.zoom-reset", NULL, zoom_action);
  gtk_widget_class_add_binding_action (widget_class, GDK_KEY_plus, GDK_CONTROL_MASK,
                                       "layout.zoom-in", NULL);
  gtk_widget_class_add_binding_action (widget_class, GDK_KEY_equal, GDK_CONTROL_MASK,
                                       "layout.zoom-in", NULL);
  gtk_widget_class_add_binding_action (widget_class, GDK_KEY_minus, GDK_CONTROL_MASK,
                                       "layout.zoom-out", NULL);
  gtk_widget_class_add_binding_action (widget_class, GDK_KEY_0, GDK_CONTROL_MASK,
                                       "layout.zoom-reset", NULL);

  object_activated_signal =
      g_signal_new ("object-activated", HS_TYPE_LAYOUT_VIEW, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL,
                    G_TYPE_NONE, 1, G_TYPE_UINT);
}

static void
hs_layout_view_init (HsLayoutView *self)
{
  GtkEventController *wheel = gtk_event_controller_scroll_new (
      GTK_EVENT_CONTROLLER_SCROLL_VERTICAL | GTK_EVENT_CONTROLLER_SCROLL_DISCRETE);
  g_autoptr (GMenu) menu = g_menu_new ();

  g_menu_append (menu, _ ("Copy _Name"), "layout.copy-name");
  g_menu_append (menu, _ ("Copy _Value"), "layout.copy-value");
  g_menu_append (menu, _ ("Copy _Address"), "layout.copy-address");

  self->view = g_object_new (HS_TYPE_SCENE_VIEW, "margin-start", 12, "margin-end", 12, "margin-top",
                             4, "margin-bottom", 12, NULL);
  hs_scene_view_set_menu (self->view, G_MENU_MODEL (menu));
  g_signal_connect_swapped (self->view, "cell-activated", G_CALLBACK (cell_activated_cb), self);
  g_signal_connect_swapped (self->view, "cell-opened", G_CALLBACK (cell_activated_cb), self);
  g_signal_connect_swapped (self->view, "cell-menu", G_CALLBACK (cell_menu_cb), self);

  self->scroller = gtk_scrolled_window_new ();
  gtk_scrolled_window_set_child (
      GTK_SCROLLED_WINDOW (self->scroller),
      g_object_new (GTK_TYPE_VIEWPORT, "child", self->view, "scroll-to-focus", TRUE, NULL));
  gtk_widget_set_focusable (self->scroller, FALSE);
  gtk_widget_set_parent (self->scroller, GTK_WIDGET (self));

  gtk_event_controller_set_propagation_phase (wheel, GTK_PHASE_CAPTURE);
  g_signal_connect_swapped (wheel, "scroll", G_CALLBACK (scroll_cb), self);
  gtk_widget_add_controller (GTK_WIDGET (self), wheel);
  hs_layout_view_zoom (self, 0);
}

void
hs_layout_view_set_diagram (HsLayoutView *self, HsDiagram *diagram)
{
  g_return_if_fail (HS_IS_LAYOUT_VIEW (self));

  HsDiagram *old = self->diagram;

  self->diagram = diagram != NULL ? hs_diagram_ref (diagram) : NULL;
  self->menu_part = NULL;
  hs_scene_view_show (self->view, diagram != NULL ? hs_diagram_draw : NULL, diagram, NULL);
  g_clear_pointer (&old, hs_diagram_unref);
  gtk_adjustment_set_value (
      gtk_scrolled_window_get_vadjustment (GTK_SCROLLED_WINDOW (self->scroller)), 0);
}

HsDiagram *
hs_layout_view_get_diagram (HsLayoutView *self)
{
  g_return_val_if_fail (HS_IS_LAYOUT_VIEW (self), NULL);

  return self->diagram;
}

void
hs_layout_view_zoom (HsLayoutView *self, int steps)
{
  g_return_if_fail (HS_IS_LAYOUT_VIEW (self));

  const int last = (int) G_N_ELEMENTS (zoom_levels) - 1;

  self->level = steps == 0 ? NORMAL_LEVEL : CLAMP (self->level + steps, 0, last);
  hs_scene_view_set_scale (self->view, zoom_levels[self->level],
                           self->level > NORMAL_LEVEL ? MIN_MAGNIFIED_WIDTH : MIN_WIDTH);
}
