#include "ui/tree/hs-tree-view-private.h"

#include "base/hs-error.h"
#include "widgets/hs-menu.h"

#include <glib/gi18n.h>

#define SLOW_MILLISECONDS 250

G_DEFINE_FINAL_TYPE (HsTreeView, hs_tree_view, GTK_TYPE_WIDGET)

static void
set_plain_description (AdwStatusPage *page, const char *text)
{
  g_autofree char *markup = g_markup_escape_text (text != NULL ? text : "", -1);

  adw_status_page_set_description (page, markup);
}

/* Returns NULL to leave what is shown, so that quick work does not flicker. */
static const char *
choose_child (HsTreeView *self)
{
  const HsSnapshot *snapshot = hs_tree_get_snapshot (self->tree);

  if (g_error_matches (hs_tree_get_error (self->tree), G_IO_ERROR, G_IO_ERROR_CANCELLED))
    return "cancelled";
  if (g_error_matches (hs_tree_get_error (self->tree), HS_ERROR, HS_ERROR_CHANGED) &&
      hs_dump_has_changed (hs_session_get_dump (self->session)))
    return "changed";
  if (hs_tree_get_error (self->tree) != NULL)
    return "failure";
  if (snapshot != NULL && snapshot->lines->len > 0)
    return "table";
  if (hs_tree_get_progress (self->tree) != NULL)
    return self->is_slow ? "progress" : snapshot == NULL ? "table" : NULL;
  return snapshot != NULL || !hs_tree_has_params (self->tree) ? "placeholder" : "table";
}

static void
show_state (HsTreeView *self)
{
  const char *child = choose_child (self);
  const bool is_busy = self->is_slow && g_strcmp0 (child, "table") == 0;

  if (hs_tree_get_error (self->tree) != NULL)
    set_plain_description (self->failure, hs_tree_get_error (self->tree)->message);
  if (child != NULL)
    gtk_stack_set_visible_child_name (self->stack, child);
  hs_progress_view_watch (self->progress_view,
                          self->is_slow && !is_busy ? hs_tree_get_progress (self->tree) : NULL);
  gtk_widget_set_visible (self->busy_sign, is_busy);
  gtk_spinner_set_spinning (self->spinner, is_busy);
}

static void
slow_cb (void *data)
{
  HsTreeView *self = data;

  self->slow_id = 0;
  self->is_slow = true;
  show_state (self);
}

static void
state_changed_cb (HsTreeView *self)
{
  if (hs_tree_get_progress (self->tree) == NULL)
    {
      g_clear_handle_id (&self->slow_id, g_source_remove);
      self->is_slow = false;
    }
  else if (self->slow_id == 0 && !self->is_slow)
    {
      self->slow_id = g_timeout_add_once (SLOW_MILLISECONDS, slow_cb, self);
    }
  show_state (self);
}

static void
follow_selected_row (HsTreeView *self)
{
  const HsLine *line = hs_tree_get_selected_line (self->tree);
  const HsSelection target = line != NULL ? line->row->target : HS_NO_SELECTION;
  const char *note = line != NULL && line->row->note != NULL ? line->row->note : "";

  gtk_label_set_text (self->note, note);
  gtk_widget_set_visible (GTK_WIDGET (self->note), *note != '\0');
  hs_selection_actions_set (self->actions, target,
                            line != NULL && target.type == HS_NO_TYPE ? line->row->title : NULL,
                            NULL);
}

static void
row_chosen_cb (HsTreeView *self)
{
  const HsLine *line = hs_tree_get_selected_line (self->tree);

  if (line != NULL)
    hs_session_select (self->session, line->row->target);
  follow_selected_row (self);
}

/* The highlight must not claim that the inspector shows a row when it does not. */
static void
selection_changed_cb (HsTreeView *self)
{
  const HsSelection selection = hs_session_get_selection (self->session);
  const HsSnapshot *snapshot = hs_tree_get_snapshot (self->tree);
  const HsLine *line = hs_tree_get_selected_line (self->tree);

  if (snapshot != NULL && (line == NULL || !hs_selection_equal (line->row->target, selection)))
    hs_table_highlight (self->table, hs_snapshot_find_target (snapshot, selection));
  follow_selected_row (self);
}

static bool
open_menu (GtkWidget *widget, const graphene_point_t *point)
{
  HsTreeView *self = HS_TREE_VIEW (widget);
  GtkWidget *row = gtk_widget_get_mapped (GTK_WIDGET (self->table))
                       ? hs_table_choose_for_menu (self->table, point)
                       : NULL;

  if (row == NULL)
    return false;

  g_autoptr (GMenu) menu = g_menu_new ();
  g_autoptr (GMenu) section = g_menu_new ();
  g_autoptr (GMenuModel) orders = hs_table_new_sort_menu (self->table, "tree.sort");
  hs_selection_actions_prepend_to_menu (self->actions, menu);

  /* The heads of the columns cannot be reached from the keyboard. */
  if (g_menu_model_get_n_items (orders) > 0)
    g_menu_append_submenu (section, _ ("_Sort By"), orders);
  g_menu_append (section, _ ("_Export Table…"), "win.export-table");
  g_menu_append_section (menu, NULL, G_MENU_MODEL (section));
  hs_context_menu_open (widget, G_MENU_MODEL (menu), row, point);
  return true;
}

static void
sort_action (GtkWidget *widget, const char *name, GVariant *key)
{
  hs_table_sort_by (HS_TREE_VIEW (widget)->table, g_variant_get_string (key, NULL));
}

static void
cancel_action (GtkWidget *widget, const char *name, GVariant *parameter)
{
  hs_tree_cancel (HS_TREE_VIEW (widget)->tree);
}

static void
retry_action (GtkWidget *widget, const char *name, GVariant *parameter)
{
  hs_tree_retry (HS_TREE_VIEW (widget)->tree);
}

/* Keys would go nowhere from a table that is not shown. */
static gboolean
hs_tree_view_grab_focus (GtkWidget *widget)
{
  HsTreeView *self = HS_TREE_VIEW (widget);
  GtkWidget *shown = gtk_stack_get_visible_child (self->stack);

  if (shown == GTK_WIDGET (self->table_box))
    return gtk_widget_grab_focus (GTK_WIDGET (self->table));
  return gtk_widget_get_focus_child (shown) != NULL ||
         gtk_widget_child_focus (shown, GTK_DIR_TAB_FORWARD);
}

static void
hs_tree_view_map (GtkWidget *widget)
{
  GTK_WIDGET_CLASS (hs_tree_view_parent_class)->map (widget);
  hs_tree_set_active (HS_TREE_VIEW (widget)->tree, true);
}

static void
hs_tree_view_unmap (GtkWidget *widget)
{
  hs_tree_set_active (HS_TREE_VIEW (widget)->tree, false);
  GTK_WIDGET_CLASS (hs_tree_view_parent_class)->unmap (widget);
}

static void
hs_tree_view_dispose (GObject *object)
{
  HsTreeView *self = HS_TREE_VIEW (object);

  hs_job_cancel (&self->export_job);
  hs_context_menu_close (GTK_WIDGET (self));
  g_clear_pointer (&self->actions, hs_selection_actions_free);
  g_clear_handle_id (&self->slow_id, g_source_remove);
  gtk_widget_dispose_template (GTK_WIDGET (self), HS_TYPE_TREE_VIEW);
  g_clear_object (&self->tree);
  g_clear_object (&self->session);

  G_OBJECT_CLASS (hs_tree_view_parent_class)->dispose (object);
}

static void
hs_tree_view_class_init (HsTreeViewClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  G_OBJECT_CLASS (klass)->dispose = hs_tree_view_dispose;
  widget_class->grab_focus = hs_tree_view_grab_focus;
  widget_class->map = hs_tree_view_map;
  widget_class->unmap = hs_tree_view_unmap;

  g_type_ensure (HS_TYPE_PROGRESS_VIEW);
  gtk_widget_class_set_layout_manager_type (widget_class, GTK_TYPE_BIN_LAYOUT);
  gtk_widget_class_set_template_from_resource (widget_class,
                                               "/org/example/HeapSizer/tree/hs-tree-view.ui");
  gtk_widget_class_bind_template_child (widget_class, HsTreeView, stack);
  gtk_widget_class_bind_template_child (widget_class, HsTreeView, table_box);
  gtk_widget_class_bind_template_child (widget_class, HsTreeView, note);
  gtk_widget_class_bind_template_child (widget_class, HsTreeView, busy_sign);
  gtk_widget_class_bind_template_child (widget_class, HsTreeView, spinner);
  gtk_widget_class_bind_template_child (widget_class, HsTreeView, progress_view);
  gtk_widget_class_bind_template_child (widget_class, HsTreeView, placeholder);
  gtk_widget_class_bind_template_child (widget_class, HsTreeView, failure);
  gtk_widget_class_install_action (widget_class, "tree.sort", "s", sort_action);
  gtk_widget_class_install_action (widget_class, "tree.cancel", NULL, cancel_action);
  gtk_widget_class_install_action (widget_class, "tree.retry", NULL, retry_action);
  gtk_widget_class_add_binding_action (widget_class, GDK_KEY_c, GDK_CONTROL_MASK, "tree.copy-name",
                                       NULL);
}

static void
hs_tree_view_init (HsTreeView *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
  self->tree = hs_tree_new ();
  g_signal_connect_object (self->tree, "snapshot-changed", G_CALLBACK (follow_selected_row), self,
                           G_CONNECT_SWAPPED);
  g_signal_connect_object (self->tree, "state-changed", G_CALLBACK (state_changed_cb), self,
                           G_CONNECT_SWAPPED);
}

HsTreeView *
hs_tree_view_new (HsSession *session, const char *title, HsSortKey sort_key)
{
  HsTreeView *self = g_object_new (HS_TYPE_TREE_VIEW, NULL);

  self->session = g_object_ref (session);
  self->table = hs_table_new (self->tree, title, sort_key);
  gtk_box_prepend (self->table_box, GTK_WIDGET (self->table));
  self->actions = hs_selection_actions_new (GTK_WIDGET (self), "tree", session);
  hs_context_menu_attach (GTK_WIDGET (self), open_menu);

  g_signal_connect_swapped (self->table, "row-chosen", G_CALLBACK (row_chosen_cb), self);
  g_signal_connect_object (self->tree, "row-chosen", G_CALLBACK (row_chosen_cb), self,
                           G_CONNECT_SWAPPED);
  g_signal_connect_object (session, "selection-changed", G_CALLBACK (selection_changed_cb), self,
                           G_CONNECT_SWAPPED);
  return self;
}

HsTree *
hs_tree_view_get_tree (HsTreeView *self)
{
  return self->tree;
}

HsTable *
hs_tree_view_get_table (HsTreeView *self)
{
  return self->table;
}

void
hs_tree_view_set_placeholder (HsTreeView *self, const char *icon_name, const char *title,
                              const char *description, GtkWidget *child)
{
  adw_status_page_set_icon_name (self->placeholder, icon_name);
  adw_status_page_set_title (self->placeholder, title);
  adw_status_page_set_child (self->placeholder, child);
  set_plain_description (self->placeholder, description);
}

void
hs_tree_view_set_remedy (HsTreeView *self, const char *title, GtkWidget *button)
{
  adw_status_page_set_title (self->failure, title);
  adw_status_page_set_child (self->failure, button);
}
