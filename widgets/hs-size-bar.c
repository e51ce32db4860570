#include "widgets/hs-size-bar.h"

#include <adwaita.h>

#define CORNER_RADIUS 4
#define THINNEST_FILL 2

struct _HsSizeBar
{
  GtkWidget parent_instance;

  GtkWidget *label;
  double fraction;
};

G_DEFINE_FINAL_TYPE (HsSizeBar, hs_size_bar, GTK_TYPE_WIDGET)

static void
hs_size_bar_snapshot (GtkWidget *widget, GtkSnapshot *snapshot)
{
  HsSizeBar *self = HS_SIZE_BAR (widget);
  GtkStyleContext *style = gtk_widget_get_style_context (widget);
  const bool is_stark = adw_style_manager_get_high_contrast (adw_style_manager_get_default ());
  graphene_rect_t bounds = GRAPHENE_RECT_INIT (0, 0, (float) gtk_widget_get_width (widget),
                                               (float) gtk_widget_get_height (widget));
  GskRoundedRect outline;
  GdkRGBA trough;
  GdkRGBA fill;

  gtk_style_context_get_color (style, &trough);
  if (!gtk_style_context_lookup_color (
          style, self->fraction < 0 ? "success_bg_color" : "accent_bg_color", &fill))
    fill = trough;
  trough.alpha = is_stark ? 0.14F : 0.06F;
  fill.alpha = is_stark ? 0.6F : 0.45F;

  gtk_snapshot_push_rounded_clip (
      snapshot, gsk_rounded_rect_init_from_rect (&outline, &bounds, CORNER_RADIUS));
  gtk_snapshot_append_color (snapshot, &trough, &bounds);
  if (self->fraction != 0)
    {
      const float filled = MAX (THINNEST_FILL, bounds.size.width * (float) ABS (self->fraction));

      if (gtk_widget_get_direction (widget) == GTK_TEXT_DIR_RTL)
        bounds.origin.x = bounds.size.width - filled;
      bounds.size.width = filled;
      gtk_snapshot_append_color (snapshot, &fill, &bounds);
    }
  gtk_snapshot_pop (snapshot);
  gtk_widget_snapshot_child (widget, self->label, snapshot);
}

static void
hs_size_bar_dispose (GObject *object)
{
  g_clear_pointer (&HS_SIZE_BAR (object)->label, gtk_widget_unparent);
  G_OBJECT_CLASS (hs_size_bar_parent_class)->dispose (object);
}

static void
hs_size_bar_class_init (HsSizeBarClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  G_OBJECT_CLASS (klass)->dispose = hs_size_bar_dispose;
  widget_class->snapshot = hs_size_bar_snapshot;
  gtk_widget_class_set_layout_manager_type (widget_class, GTK_TYPE_BIN_LAYOUT);
  gtk_widget_class_set_css_name (widget_class, "sizebar");
}

static void
hs_size_bar_init (HsSizeBar *self)
{
  self->label = g_object_new (GTK_TYPE_LABEL, "xalign", 1.0, "margin-start", 6, "margin-end", 6,
                              "margin-top", 1, "margin-bottom", 1, NULL);
  gtk_widget_add_css_class (self->label, "numeric");
  gtk_widget_set_parent (self->label, GTK_WIDGET (self));
  gtk_widget_set_valign (GTK_WIDGET (self), GTK_ALIGN_CENTER);
}

GtkWidget *
hs_size_bar_new (void)
{
  return g_object_new (HS_TYPE_SIZE_BAR, NULL);
}

void
hs_size_bar_set (HsSizeBar *self, const char *text, double fraction)
{
  g_return_if_fail (HS_IS_SIZE_BAR (self));

  self->fraction = CLAMP (fraction, -1, 1);
  gtk_label_set_text (GTK_LABEL (self->label), text);
  gtk_widget_queue_draw (GTK_WIDGET (self));
}
