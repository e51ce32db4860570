/* A table's selection, focus and keys. hs-table-columns.c and hs-table-cells.c have the rest. */

#include "ui/tree/hs-table-private.h"

G_DEFINE_FINAL_TYPE (HsTable, hs_table, GTK_TYPE_WIDGET)

static guint row_chosen_signal;

static bool
has_focus_within (HsTable *self)
{
  return (gtk_widget_get_state_flags (GTK_WIDGET (self)) & GTK_STATE_FLAG_FOCUS_WITHIN) != 0;
}

static uint32_t
focused_position (HsTable *self)
{
  return hs_table_find_position (self,
                                 gtk_root_get_focus (gtk_widget_get_root (GTK_WIDGET (self))));
}

static void
scroll_to (HsTable *self, uint32_t position, bool focus)
{
  /* GTK 4.8 offers this only as an action of the inner list. */
  gtk_widget_activate_action (gtk_widget_get_last_child (GTK_WIDGET (self->view)),
                              "list.scroll-to-item", "u", position);

  GtkWidget *row = hs_table_find_row (self, position);
  if (focus && row != NULL)
    gtk_widget_grab_focus (row);
}

/* GTK scrolls by the table's present height, but a bar that comes with the new rows may yet take
 * some of it. A frame's ticks precede its layout, so the second tick is the first to know. */
static gboolean
scroll_again_cb (GtkWidget *widget, GdkFrameClock *clock, void *data)
{
  HsTable *self = HS_TABLE (widget);
  const uint32_t position = hs_tree_get_selected (self->tree);

  if (--self->ticks_to_scroll > 0)
    return G_SOURCE_CONTINUE;
  if (position < g_list_model_get_n_items (G_LIST_MODEL (self->slots)))
    scroll_to (self, position, false);
  return G_SOURCE_REMOVE;
}

static void
scroll_again_after_layout (HsTable *self)
{
  if (self->ticks_to_scroll == 0)
    gtk_widget_add_tick_callback (GTK_WIDGET (self), scroll_again_cb, NULL, NULL);
  self->ticks_to_scroll = 2;
}

static void
show_selection (HsTable *self)
{
  const uint32_t position = hs_tree_get_selected (self->tree);

  self->syncing = true;
  gtk_single_selection_set_selected (self->selection, position);
  self->syncing = false;
  if (hs_slot_list_is_growing (self->slots))
    return;
  if (self->wants_scroll && position != HS_NO_LINE)
    {
      scroll_to (self, position, self->wants_focus);
      scroll_again_after_layout (self);
    }
  self->wants_scroll = self->wants_focus = false;
  if (gtk_widget_is_focus (GTK_WIDGET (self)))
    gtk_widget_grab_focus (GTK_WIDGET (self));
}

static void
snapshot_changed_cb (HsTable *self)
{
  const HsSnapshot *snapshot = hs_tree_get_snapshot (self->tree);
  const uint32_t position = hs_tree_get_selected (self->tree);
  const uint32_t length = snapshot != NULL ? snapshot->lines->len : 0;

  if (snapshot != NULL)
    hs_table_show_columns_of (self, snapshot->top);
  hs_table_update_cells (self);
  if (snapshot != NULL && snapshot->revealed != HS_NO_LINE)
    self->wants_scroll = true;
  if (self->wants_scroll && has_focus_within (self))
    self->wants_focus = true;

  /* The arrow keys start from the focus, so it has to move with the selected row. */
  GtkWidget *row = hs_table_find_row (self, position);
  if (row != NULL && has_focus_within (self) && !gtk_widget_is_focus (row) &&
      gtk_window_get_focus_visible (GTK_WINDOW (gtk_widget_get_root (row))))
    self->wants_scroll = self->wants_focus = true;

  /* GTK would hand the focus of a removed row to some other widget. */
  if (has_focus_within (self) && focused_position (self) >= length)
    GTK_WIDGET_CLASS (hs_table_parent_class)->grab_focus (GTK_WIDGET (self));

  self->syncing = true;
  hs_slot_list_set_length (self->slots, length);
  show_selection (self);
}

void
hs_table_highlight (HsTable *self, uint32_t position)
{
  hs_tree_set_selected (self->tree, position);
  self->wants_scroll = true;
  self->wants_focus = has_focus_within (self);
  show_selection (self);
}

void
hs_table_choose (HsTable *self, uint32_t position)
{
  hs_table_highlight (self, position);
  g_signal_emit (self, row_chosen_signal, 0);
}

static void
selected_cb (HsTable *self)
{
  const guint position = gtk_single_selection_get_selected (self->selection);

  if (self->syncing || position == GTK_INVALID_LIST_POSITION)
    return;
  hs_tree_set_selected (self->tree, position);
  g_signal_emit (self, row_chosen_signal, 0);
}

static void
activate_cb (HsTable *self, guint position)
{
  hs_tree_toggle (self->tree, position);
}

static void
toggle_action (GtkWidget *widget, const char *name, GVariant *position)
{
  hs_tree_toggle (HS_TABLE (widget)->tree, g_variant_get_uint32 (position));
}

/* A row can have the focus without being selected. */
static const HsLine *
choose_focused_line (HsTable *self)
{
  const uint32_t position = focused_position (self);

  if (position != HS_NO_LINE && position != hs_tree_get_selected (self->tree))
    hs_table_choose (self, position);
  return hs_tree_get_selected_line (self->tree);
}

static void
step_in (HsTable *self, const HsLine *line)
{
  const uint32_t position = hs_tree_get_selected (self->tree);
  const HsLine *next = hs_snapshot_line (hs_tree_get_snapshot (self->tree), position + 1);

  if (!line->open)
    hs_tree_set_open (self->tree, position, true);
  else if (next != NULL && next->parent == position)
    hs_table_choose (self, position + 1);
}

static void
step_out (HsTable *self, const HsLine *line)
{
  if (line->open)
    hs_tree_set_open (self->tree, hs_tree_get_selected (self->tree), false);
  else if (line->parent != HS_NO_LINE)
    hs_table_choose (self, line->parent);
}

static gboolean
key_pressed_cb (HsTable *self, guint key, guint code, GdkModifierType state)
{
  const bool mirrored = gtk_widget_get_direction (GTK_WIDGET (self)) == GTK_TEXT_DIR_RTL;
  const bool is_right = key == GDK_KEY_Right || key == GDK_KEY_KP_Right;
  const bool is_left = key == GDK_KEY_Left || key == GDK_KEY_KP_Left;

  if ((state & gtk_accelerator_get_default_mod_mask ()) != 0 || (!is_right && !is_left))
    return GDK_EVENT_PROPAGATE;

  const HsLine *line = choose_focused_line (self);
  if (line != NULL && is_right != mirrored)
    step_in (self, line);
  else if (line != NULL)
    step_out (self, line);
  return GDK_EVENT_STOP;
}

GtkWidget *
hs_table_choose_for_menu (HsTable *self, const graphene_point_t *point)
{
  const uint32_t position =
      point != NULL ? hs_table_find_position (self, gtk_widget_pick (GTK_WIDGET (self), point->x,
                                                                     point->y, GTK_PICK_DEFAULT))
                    : focused_position (self);

  if (position == HS_NO_LINE)
    return NULL;
  hs_table_choose (self, position);
  return hs_table_find_row (self, position);
}

static gboolean
hs_table_grab_focus (GtkWidget *widget)
{
  HsTable *self = HS_TABLE (widget);
  const uint32_t selected = hs_tree_get_selected (self->tree);

  /* The table itself holds the focus until its rows are there. */
  if (g_list_model_get_n_items (G_LIST_MODEL (self->slots)) == 0 ||
      hs_slot_list_is_growing (self->slots))
    return GTK_WIDGET_CLASS (hs_table_parent_class)->grab_focus (widget);
  scroll_to (self, selected != HS_NO_LINE ? selected : 0, true);
  return true;
}

/* The table is one stop for Tab, not one for each row. */
static gboolean
hs_table_focus (GtkWidget *widget, GtkDirectionType direction)
{
  if (gtk_widget_get_focus_child (widget) == NULL && !gtk_widget_is_focus (widget))
    return hs_table_grab_focus (widget);
  if (direction == GTK_DIR_TAB_FORWARD || direction == GTK_DIR_TAB_BACKWARD)
    return false;
  return GTK_WIDGET_CLASS (hs_table_parent_class)->focus (widget, direction);
}

static void
hs_table_dispose (GObject *object)
{
  HsTable *self = HS_TABLE (object);

  g_clear_pointer (&self->scroller, gtk_widget_unparent);
  g_clear_handle_id (&self->fit_id, g_source_remove);
  g_clear_object (&self->selection);
  g_clear_object (&self->slots);
  g_clear_object (&self->tree);

  G_OBJECT_CLASS (hs_table_parent_class)->dispose (object);
}

static void
hs_table_finalize (GObject *object)
{
  g_array_unref (HS_TABLE (object)->columns);
  g_hash_table_unref (HS_TABLE (object)->bound);

  G_OBJECT_CLASS (hs_table_parent_class)->finalize (object);
}

static void
hs_table_class_init (HsTableClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  G_OBJECT_CLASS (klass)->dispose = hs_table_dispose;
  G_OBJECT_CLASS (klass)->finalize = hs_table_finalize;
  widget_class->focus = hs_table_focus;
  widget_class->grab_focus = hs_table_grab_focus;
  gtk_widget_class_set_layout_manager_type (widget_class, GTK_TYPE_BIN_LAYOUT);
  gtk_widget_class_set_css_name (widget_class, "treetable");
  gtk_widget_class_install_action (widget_class, "tree.toggle", "u", toggle_action);

  row_chosen_signal = g_signal_new ("row-chosen", HS_TYPE_TABLE, G_SIGNAL_RUN_LAST, 0, NULL, NULL,
                                    NULL, G_TYPE_NONE, 0);
  g_signal_new ("sort-changed", HS_TYPE_TABLE, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE,
                0);
}

static void
hs_table_init (HsTable *self)
{
  GtkEventController *keys = gtk_event_controller_key_new ();

  self->columns = g_array_new (false, false, sizeof (HsColumn));
  self->bound = g_hash_table_new (NULL, NULL);
  self->slots = hs_slot_list_new ();
  self->selection = g_object_new (GTK_TYPE_SINGLE_SELECTION, "autoselect", false, "can-unselect",
                                  true, "model", self->slots, NULL);
  self->view =
      g_object_new (GTK_TYPE_COLUMN_VIEW, "model", self->selection, "reorderable", false, NULL);
  self->scroller = g_object_new (GTK_TYPE_SCROLLED_WINDOW, "child", self->view, NULL);
  gtk_widget_add_css_class (GTK_WIDGET (self->view), "numeric");
  gtk_widget_set_vexpand (GTK_WIDGET (self), true);
  gtk_widget_set_focusable (GTK_WIDGET (self), true);
  gtk_widget_set_parent (self->scroller, GTK_WIDGET (self));

  g_signal_connect_object (self->slots, "grown", G_CALLBACK (show_selection), self,
                           G_CONNECT_SWAPPED);
  g_signal_connect_object (self->selection, "notify::selected", G_CALLBACK (selected_cb), self,
                           G_CONNECT_SWAPPED);
  g_signal_connect_object (gtk_column_view_get_sorter (self->view), "changed",
                           G_CALLBACK (hs_table_head_clicked), self, G_CONNECT_SWAPPED);
  g_signal_connect_swapped (self->view, "activate", G_CALLBACK (activate_cb), self);
  g_signal_connect_object (gtk_scrollable_get_hadjustment (GTK_SCROLLABLE (self->view)),
                           "notify::page-size", G_CALLBACK (hs_table_queue_fit), self,
                           G_CONNECT_SWAPPED);

  gtk_event_controller_set_propagation_phase (keys, GTK_PHASE_CAPTURE);
  g_signal_connect_swapped (keys, "key-pressed", G_CALLBACK (key_pressed_cb), self);
  gtk_widget_add_controller (GTK_WIDGET (self), keys);
}

HsTable *
hs_table_new (HsTree *tree, const char *title, HsSortKey sort_key)
{
  HsTable *self = g_object_new (HS_TYPE_TABLE, NULL);

  self->tree = g_object_ref (tree);
  self->order.key = sort_key;
  gtk_accessible_update_property (GTK_ACCESSIBLE (self->view), GTK_ACCESSIBLE_PROPERTY_LABEL, title,
                                  -1);
  g_signal_connect_object (tree, "snapshot-changed", G_CALLBACK (snapshot_changed_cb), self,
                           G_CONNECT_SWAPPED);
  return self;
}
