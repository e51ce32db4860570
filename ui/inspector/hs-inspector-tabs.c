#include "ui/inspector/hs-inspector-tabs.h"

#include "ui/inspector/hs-freed-bar.h"
#include "ui/lists/hs-paged-list.h"
#include "views/hs-views.h"

#include <glib/gi18n.h>

typedef enum
{
  TAB_PATH,
  TAB_FIELDS,
  TAB_ENTRIES,
  TAB_REFERRERS,
} TabId;

#define N_TABS (TAB_REFERRERS + 1)

/* What a tab is for one selection. Without a @kind it is hidden. */
typedef struct
{
  const char *label;
  const HsViewKind *kind;
} Tab;

struct _HsInspectorTabs
{
  GtkBox parent_instance;

  HsSession *session;
  GtkToggleButton *buttons[N_TABS];
  HsPagedList *view;
  GtkWidget *path_options;
  GtkWidget *every_step;
  GtkWidget *other_paths;
  GtkWidget *freed;
  /* By the user. Each comes back with the next selection that has it. */
  TabId chosen_for_classes;
  TabId chosen_for_objects;
  bool is_updating;
};

G_DEFINE_FINAL_TYPE (HsInspectorTabs, hs_inspector_tabs, GTK_TYPE_BOX)

static bool
is_checked (GtkWidget *button)
{
  return gtk_check_button_get_active (GTK_CHECK_BUTTON (button));
}

static void
list_tabs (HsInspectorTabs *self, HsSelection selection, Tab tabs[N_TABS])
{
  const HsTypeFlags flags = hs_heap_type (selection.dump->heap, selection.type)->flags;

  if (selection.object == HS_NO_OBJECT)
    {
      tabs[TAB_PATH] = (Tab){ .label = _ ("Paths to Roots"), .kind = &hs_merged_paths_view };
      tabs[TAB_FIELDS] = (Tab){ .label = _ ("Statics"), .kind = &hs_fields_view };
      tabs[TAB_REFERRERS] = (Tab){ .label = _ ("Instances"), .kind = &hs_instances_view };
      return;
    }
  tabs[TAB_PATH] =
      (Tab){ .label = _ ("Path to Root"),
             .kind = is_checked (self->other_paths) ? &hs_all_paths_view : &hs_path_view };
  tabs[TAB_FIELDS] = (Tab){ .label = flags & HS_TYPE_ARRAY ? _ ("Elements") : _ ("Fields"),
                            .kind = &hs_fields_view };
  if (flags & HS_TYPE_COLLECTION)
    tabs[TAB_ENTRIES] = (Tab){ .label = _ ("Entries"), .kind = &hs_entries_view };
  tabs[TAB_REFERRERS] = (Tab){ .label = _ ("Referenced By"), .kind = &hs_referrers_view };
}

static TabId *
get_chosen (HsInspectorTabs *self)
{
  return hs_session_get_selection (self->session).object == HS_NO_OBJECT
             ? &self->chosen_for_classes
             : &self->chosen_for_objects;
}

static void
update (HsInspectorTabs *self)
{
  const HsSelection selection = hs_session_get_selection (self->session);
  Tab tabs[N_TABS] = { 0 };

  gtk_widget_set_visible (GTK_WIDGET (self), selection.type != HS_NO_TYPE);
  if (selection.type == HS_NO_TYPE)
    return;
  list_tabs (self, selection, tabs);

  const TabId shown = tabs[*get_chosen (self)].kind != NULL ? *get_chosen (self) : TAB_FIELDS;
  for (TabId id = 0; id < N_TABS; id++)
    {
      gtk_widget_set_visible (GTK_WIDGET (self->buttons[id]), tabs[id].kind != NULL);
      if (tabs[id].kind == NULL)
        continue;
      gtk_label_set_text (GTK_LABEL (gtk_button_get_child (GTK_BUTTON (self->buttons[id]))),
                          tabs[id].label);
      gtk_accessible_update_property (GTK_ACCESSIBLE (self->buttons[id]),
                                      GTK_ACCESSIBLE_PROPERTY_LABEL, tabs[id].label, -1);
    }
  self->is_updating = true;
  gtk_toggle_button_set_active (self->buttons[shown], TRUE);
  self->is_updating = false;

  gtk_widget_set_visible (self->path_options,
                          shown == TAB_PATH && selection.object != HS_NO_OBJECT);
  gtk_widget_set_visible (self->freed, shown == TAB_PATH && selection.object == HS_NO_OBJECT);
  hs_paged_list_show (self->view, tabs[shown].kind, !is_checked (self->every_step));
}

/* Finding the other paths takes a search of the whole heap, so it is asked for each time. */
static void
selection_changed_cb (HsInspectorTabs *self)
{
  gtk_check_button_set_active (GTK_CHECK_BUTTON (self->other_paths), false);
  update (self);
}

static GtkWidget *
add_path_option (HsInspectorTabs *self, const char *label, const char *tooltip)
{
  GtkWidget *button =
      g_object_new (GTK_TYPE_CHECK_BUTTON, "label", label, "tooltip-text", tooltip, NULL);

  g_signal_connect_swapped (button, "toggled", G_CALLBACK (update), self);
  gtk_box_append (GTK_BOX (self->path_options), button);
  return button;
}

static void
toggled_cb (HsInspectorTabs *self, GtkToggleButton *button)
{
  if (self->is_updating || !gtk_toggle_button_get_active (button))
    return;
  for (TabId id = 0; id < N_TABS; id++)
    if (self->buttons[id] == button)
      *get_chosen (self) = id;
  update (self);
}

static void
hs_inspector_tabs_dispose (GObject *object)
{
  HsInspectorTabs *self = HS_INSPECTOR_TABS (object);

  if (self->session != NULL)
    g_signal_handlers_disconnect_by_data (self->session, self);
  g_clear_object (&self->session);
  G_OBJECT_CLASS (hs_inspector_tabs_parent_class)->dispose (object);
}

static void
hs_inspector_tabs_class_init (HsInspectorTabsClass *klass)
{
  G_OBJECT_CLASS (klass)->dispose = hs_inspector_tabs_dispose;
}

static void
hs_inspector_tabs_init (HsInspectorTabs *self)
{
  GtkWidget *switcher = gtk_box_new (GTK_ORIENTATION_HORIZONTAL, 2);

  for (TabId id = 0; id < N_TABS; id++)
    {
      GtkWidget *label = g_object_new (GTK_TYPE_LABEL, "ellipsize", PANGO_ELLIPSIZE_END, NULL);

      self->buttons[id] = g_object_new (GTK_TYPE_TOGGLE_BUTTON, "child", label, "has-frame", FALSE,
                                        "group", id > 0 ? self->buttons[0] : NULL, NULL);
      g_signal_connect_swapped (self->buttons[id], "toggled", G_CALLBACK (toggled_cb), self);
      gtk_box_append (GTK_BOX (switcher), GTK_WIDGET (self->buttons[id]));
    }
  gtk_widget_add_css_class (switcher, "inspector-tabs");
  self->view = g_object_new (HS_TYPE_PAGED_LIST, "vexpand", TRUE, NULL);
  self->path_options = gtk_box_new (GTK_ORIENTATION_VERTICAL, 0);
  gtk_widget_set_halign (self->path_options, GTK_ALIGN_START);
  self->every_step =
      add_path_option (self, _ ("Show Every Step"),
                       _ ("Also show the insides of collections and every link of a chain"));
  self->other_paths =
      add_path_option (self, _ ("Find Other Paths"),
                       _ ("Step through one path for each holder that keeps it alive"));

  gtk_orientable_set_orientation (GTK_ORIENTABLE (self), GTK_ORIENTATION_VERTICAL);
  gtk_box_append (GTK_BOX (self), switcher);
  gtk_box_append (GTK_BOX (self), GTK_WIDGET (self->view));
}

GtkWidget *
hs_inspector_tabs_new (HsSession *session)
{
  HsInspectorTabs *self = g_object_new (HS_TYPE_INSPECTOR_TABS, NULL);

  self->session = g_object_ref (session);
  self->freed = hs_freed_bar_new (session);
  hs_paged_list_set_up (self->view, session, self->freed, self->path_options);
  g_signal_connect_swapped (session, "selection-changed", G_CALLBACK (selection_changed_cb), self);
  g_signal_connect_swapped (session, "analysis-changed", G_CALLBACK (update), self);
  update (self);
  return GTK_WIDGET (self);
}
