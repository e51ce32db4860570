/* The picture is painted once into a render node. Over it lies one transparent child widget for
 * each cell, which gives the cell its focus, tooltip and accessible name. */

#include "widgets/hs-scene-view.h"

#include "diagram/hs-scene-output.h"
#include "widgets/hs-menu.h"
#include "widgets/hs-scene-cell.h"

#include <adwaita.h>
#include <math.h>

/* Scenes are designed beside text of 11 points at 96 dots an inch. */
#define USUAL_FONT_PIXELS (11 * 96 / 72.0)

/* A tall picture is painted in strips: one node would outgrow the largest texture. */
#define STRIP_HEIGHT 512

struct _HsSceneView
{
  GtkWidget parent_instance;

  HsSceneFunc draw;
  void *data;
  GDestroyNotify free_data;
  double zoom;
  double min_width;
  GMenuModel *menu;

  HsScene *scene;
  HsCanvas canvas;     /* What @scene was drawn for. */
  GskRenderNode *node; /* @scene painted, so that hovering does not paint it again. */
  GPtrArray *cells;    /* HsSceneCell, as in @scene. */
  guint current;       /* The cell that has the focus, or gets it next. */
};

enum
{
  SIGNAL_CELL_ACTIVATED,
  SIGNAL_CELL_OPENED,
  SIGNAL_CELL_MENU,
  N_SIGNALS
};

static guint signals[N_SIGNALS];

G_DEFINE_FINAL_TYPE (HsSceneView, hs_scene_view, GTK_TYPE_WIDGET)

static const PangoFontDescription *
get_font (HsSceneView *self)
{
  return pango_context_get_font_description (gtk_widget_get_pango_context (GTK_WIDGET (self)));
}

static double
get_scale (HsSceneView *self)
{
  const PangoFontDescription *font = get_font (self);
  const double dots =
      pango_cairo_context_get_resolution (gtk_widget_get_pango_context (GTK_WIDGET (self)));
  double pixels = pango_units_to_double (pango_font_description_get_size (font));

  if (!pango_font_description_get_size_is_absolute (font))
    pixels *= (dots > 0 ? dots : 96) / 72;

  /* At the usual size or a little below, edges stay on whole pixels. */
  return self->zoom * MAX (1, round (pixels / USUAL_FONT_PIXELS * 8) / 8);
}

static void
forget_scene (HsSceneView *self)
{
  g_clear_pointer (&self->scene, hs_scene_free);
  g_clear_pointer (&self->node, gsk_render_node_unref);
  gtk_widget_queue_resize (GTK_WIDGET (self));
}

static void
fit_scene (HsSceneView *self, int width, int height)
{
  const double scale = get_scale (self);
  const char *family = pango_font_description_get_family (get_font (self));
  const HsCanvas canvas = { .width = MAX (width / scale, self->min_width),
                            .height = height / scale,
                            .font_family = family != NULL ? family : "sans-serif" };

  /* A scene that chose a height of its own suits any other. */
  if (self->scene != NULL && canvas.width == self->canvas.width &&
      g_str_equal (canvas.font_family, self->scene->font_family) &&
      (canvas.height == self->canvas.height || self->scene->height != self->canvas.height))
    return;
  g_clear_pointer (&self->scene, hs_scene_free);
  g_clear_pointer (&self->node, gsk_render_node_unref);
  self->canvas = canvas;
  self->scene = self->draw (self->data, &canvas);
}

static GtkSizeRequestMode
hs_scene_view_get_request_mode (GtkWidget *widget)
{
  return GTK_SIZE_REQUEST_HEIGHT_FOR_WIDTH;
}

static void
hs_scene_view_measure (GtkWidget *widget, GtkOrientation orientation, int for_size, int *minimum,
                       int *natural, int *minimum_baseline, int *natural_baseline)
{
  HsSceneView *self = HS_SCENE_VIEW (widget);
  double size = 0;

  if (orientation == GTK_ORIENTATION_HORIZONTAL)
    size = self->min_width;
  else if (self->draw != NULL && for_size >= 0)
    {
      fit_scene (self, for_size, 0);
      size = self->scene->height;
    }
  *minimum = *natural = (int) ceil (size * get_scale (self));
}

static const HsRect *
cell_rect (HsSceneView *self, guint index)
{
  return &g_array_index (self->scene->cells, HsCell, index).rect;
}

static bool
is_cell_shown (HsSceneView *self, guint index)
{
  return self->scene != NULL && index < self->cells->len && cell_rect (self, index)->width > 0;
}

static void
hs_scene_view_size_allocate (GtkWidget *widget, int width, int height, int baseline)
{
  HsSceneView *self = HS_SCENE_VIEW (widget);
  const double scale = get_scale (self);

  hs_context_menu_present (widget);
  if (self->draw == NULL)
    return;
  fit_scene (self, width, height);
  for (guint i = 0; i < self->cells->len; i++)
    {
      const HsRect *rect = cell_rect (self, i);
      const GtkAllocation allocation = { .x = (int) round (rect->x * scale),
                                         .y = (int) round (rect->y * scale),
                                         .width = (int) round (rect->width * scale),
                                         .height = (int) round (rect->height * scale) };
      int unused;

      gtk_widget_measure (self->cells->pdata[i], GTK_ORIENTATION_HORIZONTAL, -1, &unused, NULL,
                          NULL, NULL);
      gtk_widget_size_allocate (self->cells->pdata[i], &allocation, -1);
    }
}

static GskRenderNode *
paint_scene (HsSceneView *self)
{
  AdwStyleManager *style = adw_style_manager_get_default ();
  const HsPalette palette =
      hs_palette (adw_style_manager_get_dark (style), adw_style_manager_get_high_contrast (style));
  const double scale = get_scale (self);
  const int height = (int) ceil (self->scene->height * scale);
  GtkSnapshot *snapshot = gtk_snapshot_new ();

  for (int top = 0; top < height; top += STRIP_HEIGHT)
    {
      const graphene_rect_t strip =
          GRAPHENE_RECT_INIT (0, (float) top, (float) ceil (self->scene->width * scale),
                              (float) MIN (STRIP_HEIGHT, height - top));
      cairo_t *cr = gtk_snapshot_append_cairo (snapshot, &strip);

      cairo_scale (cr, scale, scale);
      hs_scene_paint (self->scene, &palette, cr);
      cairo_destroy (cr);
    }
  return gtk_snapshot_free_to_node (snapshot);
}

static void
hs_scene_view_snapshot (GtkWidget *widget, GtkSnapshot *snapshot)
{
  HsSceneView *self = HS_SCENE_VIEW (widget);

  if (self->draw == NULL)
    return;

  /* Measuring may have drawn it for another width since it was allocated. */
  fit_scene (self, gtk_widget_get_width (widget), gtk_widget_get_height (widget));
  if (self->node == NULL)
    self->node = paint_scene (self);
  if (self->node != NULL)
    gtk_snapshot_append_node (snapshot, self->node);
  for (guint i = 0; i < self->cells->len; i++)
    gtk_widget_snapshot_child (widget, self->cells->pdata[i], snapshot);
}

static bool
focus_cell (HsSceneView *self, guint index)
{
  return index < self->cells->len && gtk_widget_grab_focus (self->cells->pdata[index]);
}

/* The nearest shown cell after @from in the scene's order, or before it if @step is -1. */
static guint
find_neighbour (HsSceneView *self, guint from, int step)
{
  guint index = from + (guint) step;

  while (index < self->cells->len && !is_cell_shown (self, index))
    index += (guint) step;
  return index;
}

/* The cell that starts nearest below the current one, or above it if @step is -1. */
static guint
find_vertical_neighbour (HsSceneView *self, int step)
{
  guint best = G_MAXUINT;
  double best_distance = G_MAXDOUBLE;

  for (guint i = 0; i < self->cells->len && is_cell_shown (self, self->current); i++)
    {
      const HsRect *from = cell_rect (self, self->current);
      const HsRect *to = cell_rect (self, i);
      const double along = (to->y - from->y) * step;
      const double across = MAX (0, MAX (to->x - from->x, from->x + 1 - to->x - to->width));

      if (is_cell_shown (self, i) && along > 0 && along + 4 * across < best_distance)
        {
          best = i;
          best_distance = along + 4 * across;
        }
    }
  return best;
}

static gboolean
hs_scene_view_grab_focus (GtkWidget *widget)
{
  HsSceneView *self = HS_SCENE_VIEW (widget);

  return focus_cell (self, is_cell_shown (self, self->current) ? self->current : 0);
}

/* All the cells are one stop for Tab. */
static gboolean
hs_scene_view_focus (GtkWidget *widget, GtkDirectionType direction)
{
  GtkWidget *child = gtk_widget_get_focus_child (widget);

  if (child == NULL)
    return hs_scene_view_grab_focus (widget);
  return GTK_IS_POPOVER (child) && gtk_widget_child_focus (child, direction);
}

static void
hs_scene_view_set_focus_child (GtkWidget *widget, GtkWidget *child)
{
  HsSceneView *self = HS_SCENE_VIEW (widget);
  guint index;

  GTK_WIDGET_CLASS (hs_scene_view_parent_class)->set_focus_child (widget, child);
  if (g_ptr_array_find (self->cells, child, &index))
    self->current = index;
}

static void
emit_for_cell (HsSceneView *self, int signal, GtkWidget *cell)
{
  g_signal_emit (self, signals[signal], 0, hs_scene_cell_get_item (HS_SCENE_CELL (cell)));
}

static bool
open_menu (GtkWidget *widget, const graphene_point_t *point)
{
  HsSceneView *self = HS_SCENE_VIEW (widget);
  GtkWidget *cell = point != NULL ? gtk_widget_pick (widget, point->x, point->y, GTK_PICK_DEFAULT)
                                  : gtk_widget_get_focus_child (widget);

  if (self->menu == NULL || !HS_IS_SCENE_CELL (cell))
    return false;
  gtk_widget_grab_focus (cell);
  emit_for_cell (self, SIGNAL_CELL_MENU, cell);
  hs_context_menu_open (widget, self->menu, cell, point);
  return true;
}

static gboolean
key_pressed_cb (HsSceneView *self, guint key, guint code, GdkModifierType modifiers)
{
  GtkWidget *cell = gtk_widget_get_focus_child (GTK_WIDGET (self));

  if (!HS_IS_SCENE_CELL (cell) || (modifiers & (GDK_CONTROL_MASK | GDK_ALT_MASK)))
    return FALSE;
  if (key == GDK_KEY_Left || key == GDK_KEY_Right)
    focus_cell (self, find_neighbour (self, self->current, key == GDK_KEY_Left ? -1 : 1));
  else if (key == GDK_KEY_Up || key == GDK_KEY_Down)
    focus_cell (self, find_vertical_neighbour (self, key == GDK_KEY_Up ? -1 : 1));
  else if (key == GDK_KEY_Home)
    focus_cell (self, 0);
  else if (key == GDK_KEY_End)
    focus_cell (self, find_neighbour (self, self->cells->len, -1));
  else if (key == GDK_KEY_space)
    emit_for_cell (self, SIGNAL_CELL_ACTIVATED, cell);
  else if (key == GDK_KEY_Return || key == GDK_KEY_KP_Enter)
    emit_for_cell (self, SIGNAL_CELL_OPENED, cell);
  else
    return FALSE;
  return TRUE;
}

static void
pressed_cb (HsSceneView *self, int n_presses, double x, double y)
{
  GtkWidget *cell = gtk_widget_pick (GTK_WIDGET (self), x, y, GTK_PICK_DEFAULT);

  if (HS_IS_SCENE_CELL (cell))
    gtk_widget_grab_focus (cell);
}

static void
released_cb (HsSceneView *self, int n_presses, double x, double y)
{
  GtkWidget *cell = gtk_widget_pick (GTK_WIDGET (self), x, y, GTK_PICK_DEFAULT);

  if (HS_IS_SCENE_CELL (cell) && gtk_widget_is_focus (cell) && n_presses <= 2)
    emit_for_cell (self, n_presses == 1 ? SIGNAL_CELL_ACTIVATED : SIGNAL_CELL_OPENED, cell);
}

static void
hs_scene_view_system_setting_changed (GtkWidget *widget, GtkSystemSetting setting)
{
  GTK_WIDGET_CLASS (hs_scene_view_parent_class)->system_setting_changed (widget, setting);
  forget_scene (HS_SCENE_VIEW (widget));
}

static void
hs_scene_view_dispose (GObject *object)
{
  HsSceneView *self = HS_SCENE_VIEW (object);

  hs_scene_view_show (self, NULL, NULL, NULL);
  g_clear_object (&self->menu);
  G_OBJECT_CLASS (hs_scene_view_parent_class)->dispose (object);
}

static void
hs_scene_view_finalize (GObject *object)
{
  g_ptr_array_unref (HS_SCENE_VIEW (object)->cells);
  G_OBJECT_CLASS (hs_scene_view_parent_class)->finalize (object);
}

static void
hs_scene_view_class_init (HsSceneViewClass *klass)
{
  static const char *const names[N_SIGNALS] = { "cell-activated", "cell-opened", "cell-menu" };
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  G_OBJECT_CLASS (klass)->dispose = hs_scene_view_dispose;
  G_OBJECT_CLASS (klass)->finalize = hs_scene_view_finalize;
  widget_class->get_request_mode = hs_scene_view_get_request_mode;
  widget_class->measure = hs_scene_view_measure;
  widget_class->size_allocate = hs_scene_view_size_allocate;
  widget_class->snapshot = hs_scene_view_snapshot;
  widget_class->focus = hs_scene_view_focus;
  widget_class->grab_focus = hs_scene_view_grab_focus;
  widget_class->set_focus_child = hs_scene_view_set_focus_child;
  widget_class->system_setting_changed = hs_scene_view_system_setting_changed;
  gtk_widget_class_set_css_name (widget_class, "sceneview");
  gtk_widget_class_set_accessible_role (widget_class, GTK_ACCESSIBLE_ROLE_GROUP);
  for (int i = 0; i < N_SIGNALS; i++)
    signals[i] = g_signal_new (names[i], HS_TYPE_SCENE_VIEW, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL,
                               G_TYPE_NONE, 1, G_TYPE_UINT);
}

static void
hs_scene_view_init (HsSceneView *self)
{
  GtkEventController *keys = gtk_event_controller_key_new ();
  GtkGesture *click = gtk_gesture_click_new ();
  AdwStyleManager *style = adw_style_manager_get_default ();

  self->zoom = 1;
  self->min_width = 120;
  self->cells = g_ptr_array_new ();
  hs_context_menu_attach (GTK_WIDGET (self), open_menu);
  g_signal_connect_swapped (keys, "key-pressed", G_CALLBACK (key_pressed_cb), self);
  g_signal_connect_swapped (click, "pressed", G_CALLBACK (pressed_cb), self);
  g_signal_connect_swapped (click, "released", G_CALLBACK (released_cb), self);
  gtk_widget_add_controller (GTK_WIDGET (self), keys);
  gtk_widget_add_controller (GTK_WIDGET (self), GTK_EVENT_CONTROLLER (click));
  g_signal_connect_object (style, "notify::dark", G_CALLBACK (forget_scene), self,
                           G_CONNECT_SWAPPED);
  g_signal_connect_object (style, "notify::high-contrast", G_CALLBACK (forget_scene), self,
                           G_CONNECT_SWAPPED);
}

static void
add_cells (HsSceneView *self)
{
  fit_scene (self, gtk_widget_get_width (GTK_WIDGET (self)), 0);
  for (guint i = 0; i < self->scene->cells->len; i++)
    {
      GtkWidget *cell = hs_scene_cell_new (&g_array_index (self->scene->cells, HsCell, i));

      gtk_widget_set_parent (cell, GTK_WIDGET (self));
      g_ptr_array_add (self->cells, cell);
    }
}

void
hs_scene_view_show (HsSceneView *self, HsSceneFunc draw, void *data, GDestroyNotify free_data)
{
  g_return_if_fail (HS_IS_SCENE_VIEW (self));

  GtkWidget *widget = GTK_WIDGET (self);
  const bool had_focus = gtk_widget_get_focus_child (widget) != NULL;
  g_autoptr (GPtrArray) old_cells = g_steal_pointer (&self->cells);

  hs_context_menu_close (widget);
  forget_scene (self);
  if (self->free_data != NULL)
    self->free_data (self->data);
  self->draw = draw;
  self->data = data;
  self->free_data = free_data;
  self->cells = g_ptr_array_new ();
  self->current = 0;
  if (draw != NULL)
    add_cells (self);
  gtk_accessible_update_property (GTK_ACCESSIBLE (self), GTK_ACCESSIBLE_PROPERTY_LABEL,
                                  draw != NULL ? self->scene->title : "", -1);

  /* The focus moves first, so that it never leaves the view. */
  if (had_focus)
    focus_cell (self, 0);
  g_ptr_array_set_free_func (old_cells, (GDestroyNotify) gtk_widget_unparent);
}

void
hs_scene_view_set_scale (HsSceneView *self, double zoom, double min_width)
{
  g_return_if_fail (HS_IS_SCENE_VIEW (self));

  self->zoom = zoom;
  self->min_width = min_width;
  forget_scene (self);
}

void
hs_scene_view_set_menu (HsSceneView *self, GMenuModel *menu)
{
  g_return_if_fail (HS_IS_SCENE_VIEW (self));

  g_set_object (&self->menu, menu);
}
