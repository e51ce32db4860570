#include "widgets/hs-menu.h"

#define POPOVER_KEY "hs-context-menu"

void
hs_menu_append_plain (GMenu *menu, const char *label, const char *action, GVariant *target)
{
  g_autoptr (GString) escaped = g_string_new (label);

  g_string_replace (escaped, "_", "__", 0);

  g_autoptr (GMenuItem) item = g_menu_item_new (escaped->str, NULL);
  g_menu_item_set_action_and_target_value (item, action, target);
  g_menu_append_item (menu, item);
}

static void
long_pressed_cb (GtkGesture *gesture, double x, double y, HsContextMenuFunc open)
{
  if (open (gtk_event_controller_get_widget (GTK_EVENT_CONTROLLER (gesture)),
            &GRAPHENE_POINT_INIT ((float) x, (float) y)))
    gtk_gesture_set_state (gesture, GTK_EVENT_SEQUENCE_CLAIMED);
}

static void
pressed_cb (GtkGesture *gesture, int n_presses, double x, double y, HsContextMenuFunc open)
{
  long_pressed_cb (gesture, x, y, open);
}

static gboolean
key_pressed_cb (GtkEventController *keys, guint key, guint code, GdkModifierType modifiers,
                HsContextMenuFunc open)
{
  return (key == GDK_KEY_Menu || (key == GDK_KEY_F10 && (modifiers & GDK_SHIFT_MASK))) &&
         open (gtk_event_controller_get_widget (keys), NULL);
}

static void
add_controller (GtkWidget *owner, void *controller, const char *signal, GCallback callback,
                HsContextMenuFunc open)
{
  gtk_event_controller_set_propagation_phase (controller, GTK_PHASE_CAPTURE);
  g_signal_connect (controller, signal, callback, (void *) open);
  gtk_widget_add_controller (owner, controller);
}

void
hs_context_menu_attach (GtkWidget *owner, HsContextMenuFunc open)
{
  add_controller (owner,
                  g_object_new (GTK_TYPE_GESTURE_CLICK, "button", GDK_BUTTON_SECONDARY, NULL),
                  "pressed", G_CALLBACK (pressed_cb), open);
  add_controller (owner, g_object_new (GTK_TYPE_GESTURE_LONG_PRESS, "touch-only", true, NULL),
                  "pressed", G_CALLBACK (long_pressed_cb), open);
  add_controller (owner, gtk_event_controller_key_new (), "key-pressed",
                  G_CALLBACK (key_pressed_cb), open);
}

void
hs_context_menu_open (GtkWidget *owner, GMenuModel *menu, GtkWidget *target,
                      const graphene_point_t *point)
{
  GtkWidget *popover = gtk_popover_menu_new_from_model (menu);
  graphene_rect_t rect = GRAPHENE_RECT_INIT (0, 0, 0, 0);

  if (point != NULL)
    rect.origin = *point;
  else if (!gtk_widget_compute_bounds (target, owner, &rect))
    rect = GRAPHENE_RECT_INIT (0, 0, 0, 0);

  g_object_set_data_full (G_OBJECT (owner), POPOVER_KEY, popover,
                          (GDestroyNotify) gtk_widget_unparent);
  gtk_widget_set_parent (popover, owner);
  gtk_widget_set_halign (popover, GTK_ALIGN_START);
  gtk_popover_set_has_arrow (GTK_POPOVER (popover), FALSE);
  gtk_popover_set_pointing_to (GTK_POPOVER (popover),
                               &(GdkRectangle){ (int) rect.origin.x, (int) rect.origin.y,
                                                (int) rect.size.width, (int) rect.size.height });
  /* GTK would give the focus to the first thing in @owner, and a frame later. */
  g_signal_connect_object (popover, "closed", G_CALLBACK (gtk_widget_grab_focus), target,
                           G_CONNECT_SWAPPED);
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
