/* A table's cells. They look their line up by position, so a new snapshot only changes their text.
 */

#include "ui/tree/hs-name-cell.h"
#include "ui/tree/hs-table-private.h"
#include "widgets/hs-size-bar.h"

#define COLUMN_KEY "hs-column"

static GtkWidget *
row_of (GtkListItem *item)
{
  return gtk_widget_get_parent (gtk_widget_get_parent (gtk_list_item_get_child (item)));
}

static void
set_accessible_label (GtkWidget *widget, const char *text)
{
  gtk_accessible_update_property (GTK_ACCESSIBLE (widget), GTK_ACCESSIBLE_PROPERTY_LABEL, text, -1);
}

/* The row is what has the focus, so it is what a screen reader speaks. */
static void
describe_row (HsTable *self, GtkWidget *widget, const HsView *top, const HsLine *line)
{
  g_autoptr (GString) cells = g_string_new (NULL);

  for (guint i = 1; i < self->columns->len; i++)
    {
      g_autofree char *text = hs_view_format_cell (top, hs_table_column (self, i), line->row);

      if (*text != '\0')
        g_string_append_printf (cells, "%s: %s. ", hs_table_column (self, i)->title, text);
    }
  gtk_accessible_update_property (GTK_ACCESSIBLE (widget), GTK_ACCESSIBLE_PROPERTY_DESCRIPTION,
                                  cells->str, GTK_ACCESSIBLE_PROPERTY_LEVEL, (int) line->depth + 1,
                                  -1);
  if (line->row->has_children)
    gtk_accessible_update_state (GTK_ACCESSIBLE (widget), GTK_ACCESSIBLE_STATE_EXPANDED, line->open,
                                 -1);
  else
    gtk_accessible_reset_state (GTK_ACCESSIBLE (widget), GTK_ACCESSIBLE_STATE_EXPANDED);
}

static void
update_cell (void *item, void *index, void *table)
{
  HsTable *self = table;
  const HsSnapshot *snapshot = hs_tree_get_snapshot (self->tree);
  const uint32_t position = gtk_list_item_get_position (item);
  const HsLine *line = hs_snapshot_line (snapshot, position);
  const HsColumn *column = hs_table_column (self, GPOINTER_TO_UINT (index));
  GtkWidget *cell = gtk_list_item_get_child (item);

  if (line == NULL)
    return;

  g_autofree char *text = hs_view_format_cell (snapshot->top, column, line->row);
  set_accessible_label (gtk_widget_get_parent (cell), text);
  if (column->style == HS_COLUMN_LABEL)
    hs_name_cell_set (HS_NAME_CELL (cell), line, position);
  else if (column->style == HS_COLUMN_BAR)
    {
      const double figure =
          line->row->is_aside ? 0 : (double) hs_row_get (line->row, column->key).integer;

      hs_size_bar_set (HS_SIZE_BAR (cell), text,
                       snapshot->top->whole > 0 ? figure / (double) snapshot->top->whole : 0);
      gtk_widget_set_opacity (cell, *text != '\0' ? 1 : 0);
    }
  else
    gtk_inscription_set_text (GTK_INSCRIPTION (cell), text);
  if (GPOINTER_TO_UINT (index) == 0)
    {
      set_accessible_label (row_of (item), text);
      describe_row (self, row_of (item), snapshot->top, line);
    }
}

void
hs_table_update_cells (HsTable *self)
{
  g_hash_table_foreach (self->bound, update_cell, self);
}

static GtkWidget *
new_cell (const HsColumn *column)
{
  if (column->style == HS_COLUMN_LABEL)
    return hs_name_cell_new ();
  if (column->style == HS_COLUMN_BAR)
    return hs_size_bar_new ();
  return g_object_new (GTK_TYPE_INSCRIPTION, "xalign", hs_column_is_figure (column) ? 1.0 : 0.0,
                       "valign", GTK_ALIGN_CENTER, "text-overflow",
                       GTK_INSCRIPTION_OVERFLOW_ELLIPSIZE_END, NULL);
}

static void
setup_cb (HsTable *self, GtkListItem *item, GObject *factory)
{
  const guint index = GPOINTER_TO_UINT (g_object_get_data (factory, COLUMN_KEY));

  gtk_list_item_set_child (item, new_cell (hs_table_column (self, index)));
}

static void
bind_cb (HsTable *self, GtkListItem *item, GObject *factory)
{
  g_hash_table_insert (self->bound, item, g_object_get_data (factory, COLUMN_KEY));
  update_cell (item, g_object_get_data (factory, COLUMN_KEY), self);
}

static void
unbind_cb (HsTable *self, GtkListItem *item)
{
  g_hash_table_remove (self->bound, item);
}

GtkListItemFactory *
hs_table_new_factory (HsTable *self, guint column)
{
  GtkListItemFactory *factory = gtk_signal_list_item_factory_new ();

  g_object_set_data (G_OBJECT (factory), COLUMN_KEY, GUINT_TO_POINTER (column));
  g_signal_connect_object (factory, "setup", G_CALLBACK (setup_cb), self, G_CONNECT_SWAPPED);
  g_signal_connect_object (factory, "bind", G_CALLBACK (bind_cb), self, G_CONNECT_SWAPPED);
  g_signal_connect_object (factory, "unbind", G_CALLBACK (unbind_cb), self, G_CONNECT_SWAPPED);
  return factory;
}

/* The first cell of the row that holds @widget or, if that is NULL, is at @position. */
static GtkListItem *
find_item (HsTable *self, uint32_t position, GtkWidget *widget)
{
  GHashTableIter iter;
  void *item;
  void *column;

  g_hash_table_iter_init (&iter, self->bound);
  while (g_hash_table_iter_next (&iter, &item, &column))
    if (GPOINTER_TO_UINT (column) == 0 &&
        (widget == NULL
             ? gtk_list_item_get_position (item) == position
             : widget == row_of (item) || gtk_widget_is_ancestor (widget, row_of (item))))
      return item;
  return NULL;
}

GtkWidget *
hs_table_find_row (HsTable *self, uint32_t position)
{
  GtkListItem *item = find_item (self, position, NULL);

  return item != NULL ? row_of (item) : NULL;
}

uint32_t
hs_table_find_position (HsTable *self, GtkWidget *widget)
{
  GtkListItem *item = widget != NULL ? find_item (self, HS_NO_LINE, widget) : NULL;

  return item != NULL ? gtk_list_item_get_position (item) : HS_NO_LINE;
}
