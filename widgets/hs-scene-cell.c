#include "widgets/hs-scene-cell.h"

struct _HsSceneCell
{
  GtkWidget parent_instance;

  uint32_t item;
};

G_DEFINE_FINAL_TYPE (HsSceneCell, hs_scene_cell, GTK_TYPE_WIDGET)

static void
hs_scene_cell_snapshot (GtkWidget *widget, GtkSnapshot *snapshot)
{
  const GtkStateFlags state = gtk_widget_get_state_flags (widget);
  const bool has_focus = (state & GTK_STATE_FLAG_FOCUSED) && (state & GTK_STATE_FLAG_FOCUS_VISIBLE);
  const float width = has_focus ? 3 : 2;
  const graphene_rect_t bounds = GRAPHENE_RECT_INIT (0, 0, (float) gtk_widget_get_width (widget),
                                                     (float) gtk_widget_get_height (widget));
  GskRoundedRect outline;
  GdkRGBA color;

  if (!has_focus && !(state & GTK_STATE_FLAG_PRELIGHT))
    return;
  gtk_style_context_get_color (gtk_widget_get_style_context (widget), &color);
  color.alpha = has_focus ? 0.9F : 0.45F;
  gsk_rounded_rect_init_from_rect (&outline, &bounds, (float) HS_BOX_RADIUS);
  gtk_snapshot_append_border (snapshot, gsk_rounded_rect_normalize (&outline),
                              (const float[]){ width, width, width, width },
                              (const GdkRGBA[]){ color, color, color, color });
}

static void
hs_scene_cell_state_flags_changed (GtkWidget *widget, GtkStateFlags previous)
{
  GTK_WIDGET_CLASS (hs_scene_cell_parent_class)->state_flags_changed (widget, previous);
  gtk_widget_queue_draw (widget);
}

static void
hs_scene_cell_class_init (HsSceneCellClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  widget_class->snapshot = hs_scene_cell_snapshot;
  widget_class->state_flags_changed = hs_scene_cell_state_flags_changed;
  gtk_widget_class_set_css_name (widget_class, "scenecell");
  gtk_widget_class_set_accessible_role (widget_class, GTK_ACCESSIBLE_ROLE_GRID_CELL);
}

static void
hs_scene_cell_init (HsSceneCell *self)
{
  gtk_widget_set_focusable (GTK_WIDGET (self), TRUE);
}

GtkWidget *
hs_scene_cell_new (const HsCell *cell)
{
  HsSceneCell *self = g_object_new (HS_TYPE_SCENE_CELL, "tooltip-text", cell->description, NULL);
  g_autoptr (GString) spoken = g_string_new (cell->description);

  self->item = cell->item;
  g_string_replace (spoken, "\n", ", ", 0);
  gtk_accessible_update_property (GTK_ACCESSIBLE (self), GTK_ACCESSIBLE_PROPERTY_LABEL, spoken->str,
                                  -1);
  if (cell->is_link)
    gtk_widget_set_cursor_from_name (GTK_WIDGET (self), "pointer");
  return GTK_WIDGET (self);
}

uint32_t
hs_scene_cell_get_item (HsSceneCell *self)
{
  return self->item;
}
