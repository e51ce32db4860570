#include "ui/hs-recent.h"
#include "ui/hs-settings.h"
#include "ui/hs-welcome-page.h"
#include "ui/hs-window-private.h"
#include "widgets/hs-menu.h"
#include "widgets/hs-toast.h"

#include <glib/gi18n.h>

#define MOUSE_BUTTON_BACK 8
#define MOUSE_BUTTON_FORWARD 9

G_DEFINE_FINAL_TYPE (HsWindow, hs_window, ADW_TYPE_APPLICATION_WINDOW)

HsSession *
hs_window_get_session (HsWindow *self)
{
  return self->session;
}

bool
hs_window_is_loading (HsWindow *self)
{
  return hs_job_is_running (&self->load_job);
}

bool
hs_window_is_empty (HsWindow *self)
{
  return self->session == NULL && !hs_window_is_loading (self);
}

void
hs_window_toast (HsWindow *self, const char *text)
{
  hs_toast (GTK_WIDGET (self->stack), "%s", text);
}

void
hs_window_update (HsWindow *self)
{
  const bool is_loading = hs_window_is_loading (self);
  const bool shows_dump = self->session != NULL && !is_loading;

  gtk_stack_set_visible_child_name (self->stack, is_loading   ? "loading"
                                                 : shows_dump ? "dump"
                                                              : "welcome");
  gtk_stack_set_visible_child_name (self->title_stack, shows_dump ? "pages" : "name");
  gtk_widget_set_visible (self->dump_controls, shows_dump);
  gtk_widget_set_visible (self->search_button, shows_dump);
  hs_progress_view_watch (self->progress_view, self->load_job.progress);
  hs_window_update_actions (self);
}

static void
page_changed_cb (HsWindow *self)
{
  GAction *action = g_action_map_lookup_action (G_ACTION_MAP (self), "page");
  const HsPageKind *kind = hs_dump_view_get_page_kind (self->dump_view);

  g_simple_action_set_state (G_SIMPLE_ACTION (action), g_variant_new_string (kind->name));
  gtk_menu_button_set_label (self->page_button, _ (kind->title));
  hs_window_update_actions (self);
}

static void
close_session (HsWindow *self)
{
  if (self->session == NULL)
    return;
  g_signal_handlers_disconnect_by_data (self->session, self);
  g_signal_handlers_disconnect_by_data (self->dump_view, self);
  hs_session_stop_analysis (self->session);

  /* GTK holds on to a widget that is hidden with the focus in it, and so to the whole dump. */
  gtk_window_set_focus (GTK_WINDOW (self), NULL);
  hs_dump_view_remove_gradually (g_steal_pointer (&self->dump_view));
  g_clear_object (&self->session);
}

static void
show_name (HsWindow *self)
{
  const char *name = hs_session_get_heap (self->session)->display_name;
  g_autofree char *path = g_filename_display_name (hs_session_get_dump (self->session)->path);
  g_autofree char *title = g_strconcat (name, " – HeapSizer", NULL);

  gtk_label_set_text (self->name_label, name);
  gtk_widget_set_tooltip_text (GTK_WIDGET (self->name_label), path);
  gtk_window_set_title (GTK_WINDOW (self), title);
}

void
hs_window_set_session (HsWindow *self, HsSession *session)
{
  close_session (self);
  self->session = g_object_ref (session);
  hs_session_start_analysis (session);
  self->dump_view = hs_dump_view_new (session);
  gtk_box_append (self->dump_box, GTK_WIDGET (self->dump_view));

  g_signal_connect_swapped (session, "selection-changed", G_CALLBACK (hs_window_update_actions),
                            self);
  g_signal_connect_swapped (session, "analysis-changed", G_CALLBACK (hs_window_update_actions),
                            self);
  g_signal_connect_swapped (self->dump_view, "page-changed", G_CALLBACK (page_changed_cb), self);
  show_name (self);
  page_changed_cb (self);
  hs_window_update (self);
}

/* As buttons, and as the menu that stands in for them in a narrow window. */
static void
list_pages (HsWindow *self)
{
  for (const HsPageKind *kind = hs_page_kinds; kind->name != NULL; kind++)
    {
      if (kind->tooltip == NULL)
        continue;

      GtkWidget *button =
          g_object_new (GTK_TYPE_TOGGLE_BUTTON, "label", _ (kind->title), "tooltip-text",
                        _ (kind->tooltip), "has-frame", false, NULL);
      gtk_actionable_set_action_target (GTK_ACTIONABLE (button), "s", kind->name);
      gtk_actionable_set_action_name (GTK_ACTIONABLE (button), "win.page");
      gtk_box_append (self->page_switcher, button);
      hs_menu_append_plain (self->page_menu, _ (kind->title), "win.page",
                            g_variant_new_string (kind->name));
    }
}

static void
list_recent (HsWindow *self)
{
  g_autoptr (GMenu) menu = g_menu_new ();
  g_autoptr (GPtrArray) paths = hs_recent_list (8);

  for (guint i = 0; i < paths->len; i++)
    {
      g_autofree char *name = g_filename_display_basename (paths->pdata[i]);

      hs_menu_append_plain (menu, name, "win.open-path",
                            g_variant_new_bytestring (paths->pdata[i]));
    }

  g_autoptr (GMenu) sample = g_menu_new ();
  g_menu_append (sample, _ ("_Sample Dump"), "win.open-sample");
  g_menu_append_section (menu, NULL, G_MENU_MODEL (sample));
  adw_split_button_set_menu_model (self->open_button, G_MENU_MODEL (menu));
}

static void
button_pressed_cb (GtkGestureSingle *gesture, int n_presses, double x, double y, GActionGroup *self)
{
  const guint button = gtk_gesture_single_get_current_button (gesture);
  const bool navigates = button == MOUSE_BUTTON_BACK || button == MOUSE_BUTTON_FORWARD;

  gtk_gesture_set_state (GTK_GESTURE (gesture),
                         navigates ? GTK_EVENT_SEQUENCE_CLAIMED : GTK_EVENT_SEQUENCE_DENIED);
  if (navigates)
    g_action_group_activate_action (self, button == MOUSE_BUTTON_BACK ? "back" : "forward", NULL);
}

static gboolean
escape_cb (GtkWidget *widget, GVariant *arguments, void *data)
{
  if (!hs_window_is_loading (HS_WINDOW (widget)))
    return false;
  hs_window_cancel_load (HS_WINDOW (widget));
  return true;
}

/* AdwSplitButton names neither of its halves for screen readers. */
static void
name_open_button (HsWindow *self)
{
  GtkWidget *button = GTK_WIDGET (self->open_button);

  gtk_accessible_update_property (GTK_ACCESSIBLE (gtk_widget_get_first_child (button)),
                                  GTK_ACCESSIBLE_PROPERTY_LABEL, _ ("Open a Heap Dump"), -1);
  gtk_accessible_update_property (GTK_ACCESSIBLE (gtk_widget_get_last_child (button)),
                                  GTK_ACCESSIBLE_PROPERTY_LABEL, _ ("Recent Dumps"), -1);
}

static void
restore_size (GtkWindow *window)
{
  int width;
  int height;

  g_settings_get (hs_settings_get (), "window-size", "(ii)", &width, &height);
  gtk_window_set_default_size (window, MAX (width, 1), MAX (height, 1));
  if (g_settings_get_boolean (hs_settings_get (), "window-maximized"))
    gtk_window_maximize (window);
}

static gboolean
hs_window_close_request (GtkWindow *window)
{
  int width;
  int height;

  gtk_window_get_default_size (window, &width, &height);
  g_settings_set (hs_settings_get (), "window-size", "(ii)", width, height);
  g_settings_set_boolean (hs_settings_get (), "window-maximized", gtk_window_is_maximized (window));
  return GTK_WINDOW_CLASS (hs_window_parent_class)->close_request (window);
}

/* The widgets of a closed window can outlive it. Its work and its dumps must not. */
static void
release_dumps (HsWindow *self)
{
  GtkWidget *view;

  hs_job_cancel (&self->load_job);
  if (self->session == NULL)
    return;
  close_session (self);
  while ((view = gtk_widget_get_first_child (GTK_WIDGET (self->dump_box))) != NULL)
    gtk_box_remove (self->dump_box, view);
}

static void
hs_window_unrealize (GtkWidget *widget)
{
  GTK_WIDGET_CLASS (hs_window_parent_class)->unrealize (widget);
  release_dumps (HS_WINDOW (widget));
}

static void
hs_window_dispose (GObject *object)
{
  release_dumps (HS_WINDOW (object));

  G_OBJECT_CLASS (hs_window_parent_class)->dispose (object);
}

static void
hs_window_class_init (HsWindowClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  G_OBJECT_CLASS (klass)->dispose = hs_window_dispose;
  widget_class->unrealize = hs_window_unrealize;
  GTK_WINDOW_CLASS (klass)->close_request = hs_window_close_request;

  g_type_ensure (HS_TYPE_PROGRESS_VIEW);
  g_type_ensure (HS_TYPE_WELCOME_PAGE);
  gtk_widget_class_set_template_from_resource (widget_class, "/org/example/HeapSizer/hs-window.ui");
  gtk_widget_class_bind_template_child (widget_class, HsWindow, title_stack);
  gtk_widget_class_bind_template_child (widget_class, HsWindow, name_label);
  gtk_widget_class_bind_template_child (widget_class, HsWindow, dump_controls);
  gtk_widget_class_bind_template_child (widget_class, HsWindow, search_button);
  gtk_widget_class_bind_template_child (widget_class, HsWindow, page_switcher);
  gtk_widget_class_bind_template_child (widget_class, HsWindow, page_button);
  gtk_widget_class_bind_template_child (widget_class, HsWindow, page_menu);
  gtk_widget_class_bind_template_child (widget_class, HsWindow, drop_hint);
  gtk_widget_class_bind_template_child (widget_class, HsWindow, open_button);
  gtk_widget_class_bind_template_child (widget_class, HsWindow, stack);
  gtk_widget_class_bind_template_child (widget_class, HsWindow, loading_label);
  gtk_widget_class_bind_template_child (widget_class, HsWindow, progress_view);
  gtk_widget_class_bind_template_child (widget_class, HsWindow, dump_box);
  gtk_widget_class_add_binding (widget_class, GDK_KEY_Escape, 0, escape_cb, NULL);
}

static void
hs_window_init (HsWindow *self)
{
  GtkEventController *buttons = g_object_new (GTK_TYPE_GESTURE_CLICK, "button", 0,
                                              "propagation-phase", GTK_PHASE_CAPTURE, NULL);

  gtk_widget_init_template (GTK_WIDGET (self));
  g_signal_connect (buttons, "pressed", G_CALLBACK (button_pressed_cb), self);
  gtk_widget_add_controller (GTK_WIDGET (self), buttons);
  g_signal_connect_object (gtk_recent_manager_get_default (), "changed", G_CALLBACK (list_recent),
                           self, G_CONNECT_SWAPPED);

  hs_window_add_actions (self);
  hs_window_accept_drops (self);
  name_open_button (self);
  list_pages (self);
  list_recent (self);
  restore_size (GTK_WINDOW (self));
  hs_window_update (self);
}

HsWindow *
hs_window_new (GtkApplication *application)
{
  HsWindow *self = g_object_new (HS_TYPE_WINDOW, "application", application, NULL);
  g_autoptr (GtkWindowGroup) group = gtk_window_group_new ();

  /* So that a modal dialog blocks only its own window. */
  gtk_window_group_add_window (group, GTK_WINDOW (self));
  return self;
}
