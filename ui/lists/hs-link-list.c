#include "ui/lists/hs-link-list.h"

#include "ui/lists/hs-selection-actions.h"
#include "widgets/hs-menu.h"

#include <glib/gi18n.h>

#define INDENT 12
#define MAX_INDENT_DEPTH 10
#define MAX_WRAPPED_LINES 12

/* Rows are made a few in each frame, so that a long page never holds up the window. */
#define ROWS_AT_ONCE 20

typedef struct
{
  GtkListBoxRow *row;
  GtkWidget *lines;
  GtkLabel *caption;
  GtkLabel *text;
  GtkLabel *note;
  GtkLabel *figure;
} RowWidgets;

struct _HsLinkList
{
  GtkWidget parent_instance;

  HsSession *session;
  GtkWidget *box;
  GArray *widgets; /* RowWidgets */
  HsRowBatch *batch;
  guint n_shown;
  guint tick;
  HsSelectionActions *actions;
  HsSelection menu_key;
};

G_DEFINE_FINAL_TYPE (HsLinkList, hs_link_list, GTK_TYPE_WIDGET)

static GtkLabel *
add_label (GtkWidget *box, const char *const *classes)
{
  GtkLabel *label = g_object_new (GTK_TYPE_LABEL, "xalign", 0.0, "css-classes", classes, NULL);

  gtk_box_append (GTK_BOX (box), GTK_WIDGET (label));
  return label;
}

static void
add_row_widgets (HsLinkList *self)
{
  GtkWidget *content = gtk_box_new (GTK_ORIENTATION_HORIZONTAL, 12);
  RowWidgets widgets = {
    .row = g_object_new (GTK_TYPE_LIST_BOX_ROW, "child", content, NULL),
    .lines =
        g_object_new (GTK_TYPE_BOX, "orientation", GTK_ORIENTATION_VERTICAL, "hexpand", TRUE, NULL),
  };

  gtk_box_append (GTK_BOX (content), widgets.lines);
  widgets.caption = add_label (widgets.lines, (const char *[]){ "caption", "dim-label", NULL });
  widgets.text = add_label (widgets.lines, (const char *[]){ "link-text", NULL });
  widgets.note = add_label (widgets.lines, (const char *[]){ "link-note", "dim-label", NULL });
  widgets.figure = add_label (content, (const char *[]){ "numeric", "dim-label", NULL });
  gtk_label_set_ellipsize (widgets.caption, PANGO_ELLIPSIZE_END);
  gtk_label_set_ellipsize (widgets.text, PANGO_ELLIPSIZE_END);
  gtk_label_set_wrap_mode (widgets.text, PANGO_WRAP_WORD_CHAR);
  gtk_label_set_wrap_mode (widgets.note, PANGO_WRAP_WORD_CHAR);
  gtk_label_set_wrap (widgets.note, TRUE);
  gtk_list_box_append (GTK_LIST_BOX (self->box), GTK_WIDGET (widgets.row));
  g_array_append_val (self->widgets, widgets);
}

static bool
has_text (const char *text)
{
  return text != NULL && *text != '\0';
}

static void
show_text (GtkLabel *label, const char *text, GString *spoken)
{
  gtk_label_set_text (label, text != NULL ? text : "");
  gtk_widget_set_visible (GTK_WIDGET (label), has_text (text));
  if (has_text (text))
    g_string_append_printf (spoken, spoken->len > 0 ? " %s" : "%s", text);
}

/* A row without a detail ends in what it retains, unless it is a sentence that says so. */
static void
show_row (const RowWidgets *widgets, const HsRow *row)
{
  const bool wraps = row->style == HS_ROW_PARAGRAPH || row->style == HS_ROW_HEADING;
  g_autofree char *retained =
      row->note == NULL ? hs_cell_to_text (hs_row_get (row, "retained")) : NULL;
  g_autoptr (GString) spoken = g_string_new (NULL);

  show_text (widgets->caption, row->holder, spoken);
  show_text (widgets->text, row->title, spoken);
  show_text (widgets->figure, row->detail != NULL ? row->detail : retained, spoken);
  show_text (widgets->note, row->note, spoken);
  gtk_label_set_wrap (widgets->text, wraps);
  gtk_label_set_lines (widgets->text, wraps ? MAX_WRAPPED_LINES : -1);
  gtk_widget_set_css_classes (
      GTK_WIDGET (widgets->text),
      (const char *[]){ "link-text", row->style == HS_ROW_HEADING ? "heading" : NULL, NULL });
  gtk_widget_set_margin_start (widgets->lines, INDENT * (int) MIN (row->depth, MAX_INDENT_DEPTH));
  gtk_list_box_row_set_activatable (widgets->row, row->target.type != HS_NO_TYPE);
  gtk_accessible_update_property (GTK_ACCESSIBLE (widgets->row), GTK_ACCESSIBLE_PROPERTY_LABEL,
                                  spoken->str, -1);
}

static const HsRow *
get_row (HsLinkList *self, guint index)
{
  return index < self->n_shown ? self->batch->rows->pdata[index] : NULL;
}

static void
mark_current_rows (HsLinkList *self)
{
  const HsSelection selection = hs_session_get_selection (self->session);

  for (guint i = 0; i < self->n_shown; i++)
    {
      GtkWidget *row = GTK_WIDGET (g_array_index (self->widgets, RowWidgets, i).row);

      if (hs_selection_equal (get_row (self, i)->target, selection))
        gtk_widget_add_css_class (row, "current");
      else
        gtk_widget_remove_css_class (row, "current");
    }
}

static gboolean
show_more_rows (GtkWidget *widget, GdkFrameClock *clock, void *data)
{
  HsLinkList *self = HS_LINK_LIST (widget);
  const guint end = MIN (self->batch->rows->len, self->n_shown + ROWS_AT_ONCE);

  for (; self->n_shown < end; self->n_shown++)
    {
      if (self->n_shown == self->widgets->len)
        add_row_widgets (self);
      show_row (&g_array_index (self->widgets, RowWidgets, self->n_shown),
                self->batch->rows->pdata[self->n_shown]);
    }
  mark_current_rows (self);
  if (self->n_shown < self->batch->rows->len)
    return G_SOURCE_CONTINUE;
  self->tick = 0;
  return G_SOURCE_REMOVE;
}

static guint
index_of (GtkListBoxRow *row)
{
  return row != NULL ? (guint) gtk_list_box_row_get_index (row) : G_MAXUINT;
}

static void
row_activated_cb (HsLinkList *self, GtkListBoxRow *widget)
{
  const HsRow *row = get_row (self, index_of (widget));

  if (row != NULL)
    hs_session_select (self->session, row->target);
}

static void
show_key_action (GtkWidget *widget, const char *action, GVariant *parameter)
{
  HsLinkList *self = HS_LINK_LIST (widget);

  hs_session_select (self->session, self->menu_key);
}

static bool
open_menu (GtkWidget *widget, const graphene_point_t *point)
{
  HsLinkList *self = HS_LINK_LIST (widget);
  GtkWidget *target =
      point != NULL
          ? GTK_WIDGET (gtk_list_box_get_row_at_y (GTK_LIST_BOX (self->box), (int) point->y))
          : gtk_widget_get_focus_child (self->box);
  const HsRow *row = get_row (self, index_of (GTK_LIST_BOX_ROW (target)));

  if (row == NULL)
    return false;

  g_autoptr (GMenu) menu = g_menu_new ();
  hs_selection_actions_prepend_to_menu (self->actions, menu);
  if (row->map_key != HS_NO_OBJECT)
    g_menu_prepend (menu, _ ("Inspect the _Key"), "link.show-key");
  self->menu_key = hs_selection_of_object (self->batch->view->dump, row->map_key);
  hs_selection_actions_set (self->actions, row->target, has_text (row->holder) ? row->holder : NULL,
                            row->title);
  hs_context_menu_open (widget, G_MENU_MODEL (menu), target, point);
  return true;
}

static bool
is_cut_short (GtkLabel *label)
{
  return pango_layout_is_ellipsized (gtk_label_get_layout (label));
}

static gboolean
query_tooltip_cb (HsLinkList *self, int x, int y, gboolean by_keyboard, GtkTooltip *tooltip)
{
  const guint index = index_of (gtk_list_box_get_row_at_y (GTK_LIST_BOX (self->box), y));
  const HsRow *row = get_row (self, index);

  if (row == NULL || by_keyboard || row->style == HS_ROW_PARAGRAPH)
    return FALSE;

  const RowWidgets *widgets = &g_array_index (self->widgets, RowWidgets, index);
  if (row->tooltip == NULL && !is_cut_short (widgets->caption) && !is_cut_short (widgets->text))
    return FALSE;

  const char *heading = row->tooltip != NULL  ? row->tooltip
                        : row->holder != NULL ? row->holder
                                              : "";
  g_autofree char *text = g_strconcat (heading, *heading != '\0' ? "\n" : "", row->title, NULL);
  gtk_tooltip_set_text (tooltip, text);
  return TRUE;
}

/* The whole list is one stop for Tab; the arrow keys move within it. */
static gboolean
hs_link_list_focus (GtkWidget *widget, GtkDirectionType direction)
{
  GtkWidget *box = HS_LINK_LIST (widget)->box;

  if (gtk_widget_get_focus_child (widget) == box &&
      (direction == GTK_DIR_TAB_FORWARD || direction == GTK_DIR_TAB_BACKWARD))
    return FALSE;
  return GTK_WIDGET_CLASS (hs_link_list_parent_class)->focus (widget, direction);
}

static void
hs_link_list_dispose (GObject *object)
{
  HsLinkList *self = HS_LINK_LIST (object);

  hs_context_menu_close (GTK_WIDGET (self));
  g_clear_pointer (&self->actions, hs_selection_actions_free);
  g_clear_pointer (&self->box, gtk_widget_unparent);
  g_clear_pointer (&self->widgets, g_array_unref);
  hs_clear_later (&self->batch, hs_row_batch_unref);
  g_clear_object (&self->session);
  G_OBJECT_CLASS (hs_link_list_parent_class)->dispose (object);
}

static void
hs_link_list_class_init (HsLinkListClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  G_OBJECT_CLASS (klass)->dispose = hs_link_list_dispose;
  widget_class->focus = hs_link_list_focus;
  gtk_widget_class_set_layout_manager_type (widget_class, GTK_TYPE_BIN_LAYOUT);
  gtk_widget_class_set_css_name (widget_class, "linklist");
  gtk_widget_class_set_accessible_role (widget_class, GTK_ACCESSIBLE_ROLE_GROUP);
  gtk_widget_class_install_action (widget_class, "link.show-key", NULL, show_key_action);
}

static void
hs_link_list_init (HsLinkList *self)
{
  self->menu_key = HS_NO_SELECTION;
  self->widgets = g_array_new (FALSE, FALSE, sizeof (RowWidgets));
  self->box = g_object_new (GTK_TYPE_LIST_BOX, "selection-mode", GTK_SELECTION_NONE, "valign",
                            GTK_ALIGN_START, "has-tooltip", TRUE, NULL);
  gtk_widget_add_css_class (self->box, "boxed-list");
  gtk_widget_set_parent (self->box, GTK_WIDGET (self));
  g_signal_connect_swapped (self->box, "row-activated", G_CALLBACK (row_activated_cb), self);
  g_signal_connect_swapped (self->box, "query-tooltip", G_CALLBACK (query_tooltip_cb), self);

  hs_context_menu_attach (GTK_WIDGET (self), open_menu);
}

GtkWidget *
hs_link_list_new (HsSession *session)
{
  HsLinkList *self = g_object_new (HS_TYPE_LINK_LIST, NULL);

  self->session = g_object_ref (session);
  self->actions = hs_selection_actions_new (GTK_WIDGET (self), "link", session);
  g_signal_connect_object (session, "selection-changed", G_CALLBACK (mark_current_rows), self,
                           G_CONNECT_SWAPPED);
  return GTK_WIDGET (self);
}

void
hs_link_list_set_rows (HsLinkList *self, HsRowBatch *batch)
{
  g_return_if_fail (HS_IS_LINK_LIST (self));

  GtkWidget *widget = GTK_WIDGET (self);

  hs_context_menu_close (widget);
  if (self->tick != 0)
    gtk_widget_remove_tick_callback (widget, self->tick);
  hs_clear_later (&self->batch, hs_row_batch_unref);
  self->batch = hs_row_batch_ref (batch);
  self->n_shown = 0;
  if (show_more_rows (widget, NULL, NULL) == G_SOURCE_CONTINUE)
    self->tick = gtk_widget_add_tick_callback (widget, show_more_rows, NULL, NULL);

  if (gtk_widget_get_focus_child (self->box) != NULL && self->n_shown > 0)
    gtk_widget_grab_focus (GTK_WIDGET (g_array_index (self->widgets, RowWidgets, 0).row));

  /* Removed rather than hidden, as the last row's corners are rounded by its position in the list.
   */
  while (self->widgets->len > self->n_shown)
    {
      const guint last = self->widgets->len - 1;

      gtk_list_box_remove (GTK_LIST_BOX (self->box),
                           GTK_WIDGET (g_array_index (self->widgets, RowWidgets, last).row));
      g_array_set_size (self->widgets, last);
    }
}
