#include "widgets/hs-context-menu.h"

#define POPOVER_KEY "hs-context-menu"

void
hs_context_menu_open (GtkWidget *owner, GMenuModel *menu, GtkWidget *target,
                      const graphene_point_t *point)
{
  GtkWidget *popover = gtk_popover_menu_new_from_model (menu);
  graphene_rect_t place = GRAPHENE_RECT_INIT (0, 0, 0, 0);

  if (point != NULL)
    place.origin = *point;
  else if (!gtk_widget_compute_bounds (target, owner, &place))
    place = GRAPHENE_RECT_INIT (0, 0, 0, 0);

  g_object_set_data_full (G_OBJECT (owner), POPOVER_KEY, popover,
                          (GDestroyNotify) gtk_widget_unparent);
  gtk_widget_set_parent (popover, owner);
  gtk_widget_set_halign (popover, GTK_ALIGN_START);
  gtk_popover_set_has_arrow (GTK_POPOVER (popover), FALSE);
  gtk_popover_set_pointing_to (GTK_POPOVER (popover),
                               &(GdkRectangle){ (int) place.origin.x, (int) place.origin.y,
                                                (int) place.size.width, (int) place.size.height });
  gtk_popover_popup (GTK_POPOVER (popover));
}

void
hs_context_menu_close (GtkWidget *owner)
{
  g_object_set_data (G_OBJECT (owner), POPOVER_KEY, NULL);
}

void
hs_context_menu_present (GtkWidget *owner)
{
  GtkPopover *popover = g_object_get_data (G_OBJECT (owner), POPOVER_KEY);

  if (popover != NULL)
    gtk_popover_present (popover);
}

bool
hs_context_menu_is_key (guint key, GdkModifierType modifiers)
{
  return key == GDK_KEY_Menu || (key == GDK_KEY_F10 && (modifiers & GDK_SHIFT_MASK));
}
