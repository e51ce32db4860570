/* A table's columns: their heads, their sorting, and which of them there is room for. */

#include "ui/tree/hs-table-private.h"

#include <glib/gi18n.h>

#define CELL_PADDING 16
#define NARROWEST_NAME 150
#define SORT_ARROW_WIDTH 18

const HsColumn *const *
hs_table_get_columns (HsTable *self)
{
  return self->columns;
}

HsSortOrder
hs_table_get_sort_order (HsTable *self)
{
  if (self->sort_column == NULL)
    return HS_LARGEST_RETAINED_FIRST;
  return (HsSortOrder){ hs_column_sort_key (self->sort_column), self->ascending };
}

void
hs_table_sort_by (HsTable *self, const char *column_id)
{
  for (unsigned i = 0; i < self->n_columns; i++)
    {
      const HsColumn *column = self->columns[i];

      if (!column->sortable || !g_str_equal (column->id, column_id))
        continue;
      self->ascending =
          column == self->sort_column ? !self->ascending : column->kind == HS_CELL_NAME;
      self->sort_column = column;

      self->syncing = true;
      gtk_column_view_sort_by_column (self->view, NULL, GTK_SORT_ASCENDING);
      gtk_column_view_sort_by_column (self->view, self->view_columns[i],
                                      self->ascending ? GTK_SORT_ASCENDING : GTK_SORT_DESCENDING);
      self->syncing = false;
      hs_table_queue_fit (self);
      g_signal_emit_by_name (self, "sort-changed");
    }
}

/* GTK 4.8 does not tell which head was clicked, so each column's sorter signs its name. */
static int
sign_name (const void *asker, const void *other, void *column_id)
{
  g_object_set_data (G_OBJECT (asker), "column-id", column_id);
  return -1;
}

static void
head_clicked_cb (HsTable *self, GtkSorterChange change, GtkSorter *sorter)
{
  if (self->syncing)
    return;

  g_autoptr (GObject) asker = g_object_new (G_TYPE_OBJECT, NULL);
  gtk_sorter_compare (sorter, asker, self);

  const char *column_id = g_object_get_data (asker, "column-id");
  if (column_id != NULL)
    hs_table_sort_by (self, column_id);
}

static int
measure_text (GtkWidget *widget, const char *text)
{
  g_autoptr (PangoLayout) layout = gtk_widget_create_pango_layout (widget, text);
  int width;

  pango_layout_get_pixel_size (layout, &width, NULL);
  return width;
}

/* GTK has no interface to the heads. They are the children of the view's first child. */
static GtkWidget *
first_head (HsTable *self)
{
  return gtk_widget_get_first_child (gtk_widget_get_first_child (GTK_WIDGET (self->view)));
}

static void
measure_columns (HsTable *self, int *widths)
{
  const int digit = measure_text (GTK_WIDGET (self), "0");
  GtkWidget *head = first_head (self);

  for (unsigned i = 0; i < self->n_columns; i++, head = gtk_widget_get_next_sibling (head))
    {
      const HsColumn *column = self->columns[i];
      const int title = measure_text (head, _ (column->title)) + SORT_ARROW_WIDTH;

      widths[i] = MAX (title, digit * hs_table_cells_width (column)) + CELL_PADDING;
    }
}

/* The sorted column is the last to go. */
static unsigned
rank_of (HsTable *self, unsigned index)
{
  const HsColumn *column = self->columns[index];

  return column->rank == 0 ? 0 : column == self->sort_column ? 1 : column->rank + 1;
}

static int
width_up_to_rank (HsTable *self, const int *widths, unsigned rank)
{
  int sum = 0;

  for (unsigned i = 0; i < self->n_columns; i++)
    if (rank_of (self, i) <= rank)
      sum += widths[i];
  return sum;
}

static void
fit_cb (void *data)
{
  HsTable *self = data;
  const int room = gtk_widget_get_width (GTK_WIDGET (self));
  int widths[HS_MAX_COLUMNS] = { 0 };
  unsigned rank = HS_MAX_COLUMNS;

  self->fit_id = 0;
  if (room == 0)
    return;
  measure_columns (self, widths);
  while (rank > 1 && width_up_to_rank (self, widths, rank) > room)
    rank--;

  /* Fixed widths spare GTK from measuring every cell. The name takes what is left. */
  widths[0] = NARROWEST_NAME;
  for (unsigned i = 0; i < self->n_columns; i++)
    {
      const bool fits = rank_of (self, i) <= rank;

      /* GTK 4.8 keeps room for a hidden column. */
      gtk_column_view_column_set_fixed_width (self->view_columns[i], fits ? widths[i] : 0);
      gtk_column_view_column_set_visible (self->view_columns[i], fits);
    }
}

void
hs_table_queue_fit (HsTable *self)
{
  if (self->fit_id == 0)
    self->fit_id = g_idle_add_once (fit_cb, self);
}

static void
add_column (HsTable *self, const HsColumn *column)
{
  HsTableCells *cells = hs_table_cells_new (self->tree, column, self->columns);
  g_autoptr (GtkColumnViewColumn) view_column =
      gtk_column_view_column_new (_ (column->title), hs_table_cells_new_factory (cells));

  if (column->sortable)
    {
      g_autoptr (GtkCustomSorter) sorter =
          gtk_custom_sorter_new (sign_name, (void *) column->id, NULL);

      gtk_column_view_column_set_sorter (view_column, GTK_SORTER (sorter));
    }
  gtk_column_view_column_set_expand (view_column, column->kind == HS_CELL_NAME);
  gtk_column_view_append_column (self->view, view_column);

  self->columns[self->n_columns] = column;
  self->view_columns[self->n_columns] = view_column;
  self->cells[self->n_columns++] = cells;
}

/* The sort arrow goes before the title, which then ends where the figures do. */
static void
align_with_figures (GtkWidget *head)
{
  GtkWidget *box = gtk_widget_get_first_child (head);

  gtk_widget_set_halign (box, GTK_ALIGN_END);
  gtk_widget_insert_after (gtk_widget_get_last_child (box), box, NULL);
}

void
hs_table_add_columns (HsTable *self, const HsColumn *const *columns)
{
  for (unsigned i = 0; columns[i] != NULL && i < HS_MAX_COLUMNS; i++)
    add_column (self, columns[i]);

  GtkWidget *head = first_head (self);
  for (unsigned i = 0; i < self->n_columns; i++, head = gtk_widget_get_next_sibling (head))
    {
      if (self->columns[i]->tooltip != NULL)
        gtk_widget_set_tooltip_text (head, _ (self->columns[i]->tooltip));
      if (self->columns[i]->kind != HS_CELL_NAME)
        align_with_figures (head);
      gtk_accessible_update_property (GTK_ACCESSIBLE (head), GTK_ACCESSIBLE_PROPERTY_LABEL,
                                      _ (self->columns[i]->title), -1);
    }
  g_signal_connect_object (gtk_column_view_get_sorter (self->view), "changed",
                           G_CALLBACK (head_clicked_cb), self, G_CONNECT_SWAPPED);
}
