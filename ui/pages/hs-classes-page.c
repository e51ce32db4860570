#include "ui/pages/hs-classes-page.h"

#include "ui/hs-settings.h"
#include "ui/pages/hs-class-branch.h"
#include "widgets/hs-menu.h"

#include <glib/gi18n.h>

struct _HsClassesPage
{
  HsPage parent_instance;

  GtkSearchEntry *filter_entry;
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

static HsBranch *
hs_classes_page_make_source (HsPage *page)
{
  HsClassesPage *self = HS_CLASSES_PAGE (page);
  HsDocument *document = hs_page_get_document (page);
  HsHeap *heap = hs_document_get_heap (document);
  g_autoptr (GVariant) with_empty = get_state (self, "show-empty-classes");
  g_autoptr (GVariant) space = get_state (self, "space");
  const HsClassQuery query = {
    .grouping = get_grouping (self),
    .space =
        g_variant_get_byte (space) < heap->spaces->len ? g_variant_get_byte (space) : HS_ALL_SPACES,
    .filter = hs_page_get_filter (page),
    .with_empty = g_variant_get_boolean (with_empty),
    .order = hs_page_get_sort_order (page),
  };

  gtk_menu_button_set_label (self->grouping_button, _ (grouping_labels[query.grouping]));
  gtk_menu_button_set_label (self->space_button, space_label (heap, query.space));
  hs_tree_view_set_placeholder (hs_page_get_view (page), "edit-find-symbolic",
                                _ ("No Classes Found"),
                                query.filter != NULL ? _ ("Try a different filter") : NULL, NULL);
  return hs_class_source_new (heap, hs_document_get_analysis (document), &query);
}

static void
reveal_selected_class (HsPage *page)
{
  const HsSelection selection = hs_document_get_selection (hs_page_get_document (page));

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
selection_changed_cb (HsPage *page, HsDocument *document)
{
  if (hs_document_is_untouched (document))
    reveal_selected_class (page);
}

void
hs_classes_page_reveal (HsClassesPage *self, HsTypeId type)
{
  HsDocument *document = hs_page_get_document (HS_PAGE (self));
  GActionGroup *actions = G_ACTION_GROUP (self->actions);

  gtk_editable_set_text (GTK_EDITABLE (self->filter_entry), "");
  g_action_group_change_action_state (actions, "space", g_variant_new_byte (HS_ALL_SPACES));
  if (hs_heap_tally (hs_document_get_heap (document), type, HS_ALL_SPACES).count == 0)
    g_action_group_change_action_state (actions, "show-empty-classes",
                                        g_variant_new_boolean (true));
  hs_tree_reveal (hs_page_get_tree (HS_PAGE (self)), hs_selection_of_type (type));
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
hs_classes_page_dispose (GObject *object)
{
  g_clear_object (&HS_CLASSES_PAGE (object)->actions);

  G_OBJECT_CLASS (hs_classes_page_parent_class)->dispose (object);
}

static void
hs_classes_page_class_init (HsClassesPageClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  G_OBJECT_CLASS (klass)->dispose = hs_classes_page_dispose;
  HS_PAGE_CLASS (klass)->make_source = hs_classes_page_make_source;

  gtk_widget_class_set_template_from_resource (widget_class,
                                               "/org/example/HeapSizer/pages/hs-classes-page.ui");
  gtk_widget_class_bind_template_child (widget_class, HsClassesPage, filter_entry);
  gtk_widget_class_bind_template_child (widget_class, HsClassesPage, space_button);
  gtk_widget_class_bind_template_child (widget_class, HsClassesPage, grouping_button);
}

static void
hs_classes_page_init (HsClassesPage *self)
{
  static const GActionEntry space = { .name = "space", .parameter_type = "y", .state = "byte 255" };

  gtk_widget_init_template (GTK_WIDGET (self));
  hs_page_set_entry (HS_PAGE (self), self->filter_entry);
  self->actions = g_simple_action_group_new ();
  g_action_map_add_action_entries (G_ACTION_MAP (self->actions), &space, 1, self);
  hs_settings_add_action (G_ACTION_MAP (self->actions), "class-grouping");
  hs_settings_add_action (G_ACTION_MAP (self->actions), "show-empty-classes");
  gtk_widget_insert_action_group (GTK_WIDGET (self), "classes", G_ACTION_GROUP (self->actions));
}

GtkWidget *
hs_classes_page_new (HsDocument *document)
{
  static const HsColumn name = { .id = "name", .title = N_ ("Class"), .sortable = true };
  static const HsColumn *const columns[] = {
    &name,
    &hs_column_instances,
    &hs_column_shallow,
    &hs_column_padding,
    &hs_column_native,
    &hs_column_retained_native,
    &hs_column_retained,
    NULL,
  };
  HsClassesPage *self = g_object_new (HS_TYPE_CLASSES_PAGE, NULL);
  HsPage *page = HS_PAGE (self);

  list_spaces (self, hs_document_get_heap (document));
  hs_page_set_up (page, document, _ ("Classes"), columns, "retained");
  reveal_selected_class (page);

  g_signal_connect_object (self->actions, "action-state-changed", G_CALLBACK (option_changed_cb),
                           self, G_CONNECT_SWAPPED | G_CONNECT_AFTER);
  g_signal_connect_object (document, "selection-changed", G_CALLBACK (selection_changed_cb), self,
                           G_CONNECT_SWAPPED);
  return GTK_WIDGET (self);
}
