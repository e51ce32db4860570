#include "ui/inspector/hs-inspector-tabs.h"

#include "ui/inspector/hs-freed-bar.h"
#include "ui/listing/hs-listing-view.h"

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
  const HsListingKind *kind;
} Tab;

struct _HsInspectorTabs
{
  GtkBox parent_instance;

  HsDocument *document;
  GtkToggleButton *buttons[N_TABS];
  HsListingView *view;
  GtkWidget *every_step;
  GtkWidget *freed;
  /* By the user. Each comes back with the next selection that has it. */
  TabId chosen_for_classes;
  TabId chosen_for_objects;
  bool is_updating;
};

G_DEFINE_FINAL_TYPE (HsInspectorTabs, hs_inspector_tabs, GTK_TYPE_BOX)

static void
list_tabs (HsInspectorTabs *self, HsSelection selection, Tab tabs[N_TABS])
{
  const HsTypeFlags flags =
      hs_heap_type (hs_document_get_heap (self->document), selection.type)->flags;
  const bool is_unfolded = gtk_check_button_get_active (GTK_CHECK_BUTTON (self->every_step));

  if (selection.object == HS_NO_OBJECT)
    {
      tabs[TAB_PATH] = (Tab){ _ ("Paths to Roots"), &hs_listing_merged_paths };
      tabs[TAB_FIELDS] = (Tab){ _ ("Statics"), &hs_listing_fields };
      tabs[TAB_REFERRERS] = (Tab){ _ ("Instances"), &hs_listing_instances };
      return;
    }
  tabs[TAB_PATH] =
      (Tab){ _ ("Path to Root"), is_unfolded ? &hs_listing_whole_path : &hs_listing_folded_path };
  tabs[TAB_FIELDS] = flags & HS_TYPE_ARRAY ? (Tab){ _ ("Elements"), &hs_listing_elements }
                                           : (Tab){ _ ("Fields"), &hs_listing_fields };
  if (flags & HS_TYPE_COLLECTION)
    tabs[TAB_ENTRIES] = (Tab){ _ ("Entries"), &hs_listing_entries };
  tabs[TAB_REFERRERS] = (Tab){ _ ("Referenced By"), &hs_listing_referrers };
}

static TabId *
get_chosen (HsInspectorTabs *self)
{
  return hs_document_get_selection (self->document).object == HS_NO_OBJECT
             ? &self->chosen_for_classes
             : &self->chosen_for_objects;
}

static void
update (HsInspectorTabs *self)
{
  const HsSelection selection = hs_document_get_selection (self->document);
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

  gtk_widget_set_visible (self->every_step, shown == TAB_PATH && selection.object != HS_NO_OBJECT);
  gtk_widget_set_visible (self->freed, shown == TAB_PATH && selection.object == HS_NO_OBJECT);
  hs_listing_view_show (self->view, tabs[shown].kind);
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

  if (self->document != NULL)
    g_signal_handlers_disconnect_by_data (self->document, self);
  g_clear_object (&self->document);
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
  self->view = g_object_new (HS_TYPE_LISTING_VIEW, "vexpand", TRUE, NULL);
  self->every_step = gtk_check_button_new_with_label (_ ("Show Every Step"));
  gtk_widget_set_halign (self->every_step, GTK_ALIGN_START);
  gtk_widget_set_tooltip_text (
      self->every_step, _ ("Also show the insides of collections and every link of a chain"));
  g_signal_connect_swapped (self->every_step, "toggled", G_CALLBACK (update), self);

  gtk_orientable_set_orientation (GTK_ORIENTABLE (self), GTK_ORIENTATION_VERTICAL);
  gtk_box_append (GTK_BOX (self), switcher);
  gtk_box_append (GTK_BOX (self), GTK_WIDGET (self->view));
}

GtkWidget *
hs_inspector_tabs_new (HsDocument *document)
{
  HsInspectorTabs *self = g_object_new (HS_TYPE_INSPECTOR_TABS, NULL);

  self->document = g_object_ref (document);
  self->freed = hs_freed_bar_new (document);
  hs_listing_view_set_up (self->view, document, self->freed, self->every_step);
  g_signal_connect_swapped (document, "selection-changed", G_CALLBACK (update), self);
  g_signal_connect_swapped (document, "analysis-changed", G_CALLBACK (update), self);
  update (self);
  return GTK_WIDGET (self);
}
