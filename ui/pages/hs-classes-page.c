#include "ui/pages/hs-classes-page.h"

#include "ui/hs-settings.h"
#include "widgets/hs-menu.h"

#include <glib/gi18n.h>

struct _HsClassesPage
{
  HsPage parent_instance;

  GtkWidget *controls;
  GtkMenuButton *space_button;
  GtkMenuButton *grouping_button;

  GSimpleActionGroup *actions;
};

G_DEFINE_FINAL_TYPE (HsClassesPage, hs_classes_page, HS_TYPE_PAGE)

/* Both in the order of HsGrouping. */
static const char *const grouping_ids[] = { "package", "inheritance", "loader", "flat" };
static const char *const grouping_labels[] = { N_ ("By Package"), N_ ("By Inheritance"),
                                               N_ ("By Loader"), N_ ("Flat List") };

static GVariant *
get_state (HsClassesPage *self, const char *action)
{
  return g_action_group_get_action_state (G_ACTION_GROUP (self->actions), action);
}

static HsGrouping
get_grouping (HsClassesPage *self)
{
  g_autoptr (GVariant) id = get_state (self, "class-grouping");

  for (size_t i = 0; i < G_N_ELEMENTS (grouping_ids); i++)
    if (g_str_equal (grouping_ids[i], g_variant_get_string (id, NULL)))
      return (HsGrouping) i;
  return HS_GROUP_BY_PACKAGE;
}

static const char *
space_label (const HsHeap *heap, HsSpaceId space)
{
  return space == HS_ALL_SPACES ? _ ("Whole heap")
                                : g_array_index (heap->spaces, HsSpace, space).label;
}

static bool
hs_classes_page_adjust (HsPage *page, HsViewParams *params)
{
  HsClassesPage *self = HS_CLASSES_PAGE (page);
  const HsHeap *heap = params->target.dump->heap;
  g_autoptr (GVariant) with_empty = get_state (self, "show-empty-classes");
  g_autoptr (GVariant) space = get_state (self, "space");

  params->grouping = get_grouping (self);
  params->with_empty = g_variant_get_boolean (with_empty);
  if (g_variant_get_byte (space) < heap->spaces->len)
    params->space = g_variant_get_byte (space);
  gtk_menu_button_set_label (self->grouping_button, _ (grouping_labels[params->grouping]));
  gtk_menu_button_set_label (self->space_button, space_label (heap, params->space));
  return true;
}

static void
reveal_selected_class (HsPage *page)
{
  const HsSelection selection = hs_session_get_selection (hs_page_get_session (page));

  if (selection.object == HS_NO_OBJECT)
    hs_tree_reveal (hs_page_get_tree (page), selection);
}

static void
option_changed_cb (HsPage *page)
{
  hs_page_refresh (page);
  reveal_selected_class (page);
}

static void
selection_changed_cb (HsPage *page, HsSession *session)
{
  if (hs_session_is_untouched (session))
    reveal_selected_class (page);
}

void
hs_classes_page_reveal (HsClassesPage *self, HsTypeId type)
{
  HsSession *session = hs_page_get_session (HS_PAGE (self));
  GActionGroup *actions = G_ACTION_GROUP (self->actions);

  gtk_editable_set_text (hs_page_get_entry (HS_PAGE (self)), "");
  g_action_group_change_action_state (actions, "space", g_variant_new_byte (HS_ALL_SPACES));
  if (hs_heap_tally (hs_session_get_heap (session), type, HS_ALL_SPACES).count == 0)
    g_action_group_change_action_state (actions, "show-empty-classes",
                                        g_variant_new_boolean (true));
  hs_tree_reveal (hs_page_get_tree (HS_PAGE (self)),
                  hs_selection_of_type (hs_session_get_dump (session), type));
}

static void
add_space_item (GMenu *menu, const HsHeap *heap, HsSpaceId space)
{
  hs_menu_append_plain (menu, space_label (heap, space), "classes.space",
                        g_variant_new_byte (space));
}

static void
list_spaces (HsClassesPage *self, const HsHeap *heap)
{
  g_autoptr (GMenu) menu = g_menu_new ();

  add_space_item (menu, heap, HS_ALL_SPACES);
  for (guint space = 0; space < heap->spaces->len; space++)
    add_space_item (menu, heap, (HsSpaceId) space);
  gtk_menu_button_set_menu_model (self->space_button, G_MENU_MODEL (menu));
  gtk_widget_set_visible (GTK_WIDGET (self->space_button), heap->spaces->len > 1);
}

static void
hs_classes_page_constructed (GObject *object)
{
  HsClassesPage *self = HS_CLASSES_PAGE (object);
  HsSession *session = hs_page_get_session (HS_PAGE (self));

  G_OBJECT_CLASS (hs_classes_page_parent_class)->constructed (object);
  list_spaces (self, hs_session_get_heap (session));
  reveal_selected_class (HS_PAGE (self));
  g_signal_connect_object (self->actions, "action-state-changed", G_CALLBACK (option_changed_cb),
                           self, G_CONNECT_SWAPPED | G_CONNECT_AFTER);
  g_signal_connect_object (session, "selection-changed", G_CALLBACK (selection_changed_cb), self,
                           G_CONNECT_SWAPPED);
}

static void
hs_classes_page_dispose (GObject *object)
{
  g_clear_object (&HS_CLASSES_PAGE (object)->actions);

  G_OBJECT_CLASS (hs_classes_page_parent_class)->dispose (object);
}

static void
hs_classes_page_class_init (HsClassesPageClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  G_OBJECT_CLASS (klass)->constructed = hs_classes_page_constructed;
  G_OBJECT_CLASS (klass)->dispose = hs_classes_page_dispose;
  HS_PAGE_CLASS (klass)->adjust = hs_classes_page_adjust;

  gtk_widget_class_set_template_from_resource (widget_class,
                                               "/org/example/HeapSizer/pages/hs-classes-page.ui");
  gtk_widget_class_bind_template_child (widget_class, HsClassesPage, controls);
  gtk_widget_class_bind_template_child (widget_class, HsClassesPage, space_button);
  gtk_widget_class_bind_template_child (widget_class, HsClassesPage, grouping_button);
}

static void
hs_classes_page_init (HsClassesPage *self)
{
  static const GActionEntry space = { .name = "space", .parameter_type = "y", .state = "byte 255" };

  gtk_widget_init_template (GTK_WIDGET (self));
  gtk_box_append (hs_page_get_bar (HS_PAGE (self)), self->controls);
  self->actions = g_simple_action_group_new ();
  g_action_map_add_action_entries (G_ACTION_MAP (self->actions), &space, 1, self);
  hs_settings_add_action (G_ACTION_MAP (self->actions), "class-grouping");
  hs_settings_add_action (G_ACTION_MAP (self->actions), "show-empty-classes");
  gtk_widget_insert_action_group (GTK_WIDGET (self), "classes", G_ACTION_GROUP (self->actions));
}
