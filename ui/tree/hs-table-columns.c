/* A table's columns: their heads, their sorting, and which of them there is room for. */

#include "ui/tree/hs-table-private.h"
#include "widgets/hs-menu.h"

#define CELL_PADDING 16
#define NARROWEST_FIRST 150
#define SORT_ARROW_WIDTH 18
#define HIGHEST_RANK 8

/* Borrowed from the column view. */
static GtkColumnViewColumn *
get_view_column (HsTable *self, guint index)
{
  g_autoptr (GtkColumnViewColumn) column =
      g_list_model_get_item (gtk_column_view_get_columns (self->view), index);

  return column;
}

static bool
is_sorted_by (HsTable *self, const HsColumn *column)
{
  return column->is_sortable && column->sort_key == self->order.key;
}

static void
show_order (HsTable *self)
{
  self->syncing = true;
  gtk_column_view_sort_by_column (self->view, NULL, GTK_SORT_ASCENDING);
  for (guint i = 0; i < self->columns->len; i++)
    if (is_sorted_by (self, hs_table_column (self, i)))
      gtk_column_view_sort_by_column (self->view, get_view_column (self, i),
                                      self->order.ascending ? GTK_SORT_ASCENDING
                                                            : GTK_SORT_DESCENDING);
  self->syncing = false;
  hs_table_queue_fit (self);
}

HsSortOrder
hs_table_get_sort_order (HsTable *self)
{
  return self->order;
}

void
hs_table_sort_by (HsTable *self, const char *key)
{
  for (guint i = 0; i < self->columns->len; i++)
    {
      const HsColumn *column = hs_table_column (self, i);

      if (!column->is_sortable || !g_str_equal (column->key, key))
        continue;
      self->order.ascending =
          is_sorted_by (self, column) ? !self->order.ascending : column->sort_key == HS_SORT_NAME;
      self->order.key = column->sort_key;
      show_order (self);
      g_signal_emit_by_name (self, "sort-changed");
    }
}

GMenuModel *
hs_table_new_sort_menu (HsTable *self, const char *action)
{
  GMenu *menu = g_menu_new ();

  for (guint i = 0; i < self->columns->len; i++)
    if (hs_table_column (self, i)->is_sortable)
      hs_menu_append_plain (menu, hs_table_column (self, i)->title, action,
                            g_variant_new_string (hs_table_column (self, i)->key));
  return G_MENU_MODEL (menu);
}

/* GTK 4.8 does not tell which head was clicked, so each column's sorter signs its name. */
static int
sign_name (const void *asker, const void *other, void *key)
{
  g_object_set_data (G_OBJECT (asker), "column-key", key);
  return -1;
}

void
hs_table_head_clicked (HsTable *self, GtkSorterChange change, GtkSorter *sorter)
{
  if (self->syncing)
    return;

  g_autoptr (GObject) asker = g_object_new (G_TYPE_OBJECT, NULL);
  gtk_sorter_compare (sorter, asker, self);

  const char *key = g_object_get_data (asker, "column-key");
  if (key != NULL)
    hs_table_sort_by (self, key);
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

static int
count_digits (const HsColumn *column)
{
  if (column->width > 0)
    return (int) column->width;
  return column->style == HS_COLUMN_BAR ? 13 : hs_column_is_figure (column) ? 9 : 20;
}

static int *
measure_columns (HsTable *self)
{
  const int digit = measure_text (GTK_WIDGET (self), "0");
  int *widths = g_new0 (int, self->columns->len);
  GtkWidget *head = first_head (self);

  for (guint i = 0; i < self->columns->len; i++, head = gtk_widget_get_next_sibling (head))
    {
      const HsColumn *column = hs_table_column (self, i);
      const int title = measure_text (head, column->title) + SORT_ARROW_WIDTH;

      widths[i] = MAX (title, digit * count_digits (column)) + CELL_PADDING;
    }
  return widths;
}

/* The sorted column is the last to go. */
static uint32_t
rank_of (HsTable *self, guint index)
{
  const HsColumn *column = hs_table_column (self, index);

  return column->rank == 0 ? 0 : is_sorted_by (self, column) ? 1 : column->rank + 1;
}

static int
width_up_to_rank (HsTable *self, const int *widths, uint32_t rank)
{
  int sum = 0;

  for (guint i = 0; i < self->columns->len; i++)
    if (rank_of (self, i) <= rank)
      sum += widths[i];
  return sum;
}

static void
fit_cb (void *data)
{
  HsTable *self = data;
  const int room = gtk_widget_get_width (GTK_WIDGET (self));
  uint32_t rank = HIGHEST_RANK;

  self->fit_id = 0;
  if (room == 0 || self->columns->len == 0)
    return;

  g_autofree int *widths = measure_columns (self);
  while (rank > 1 && width_up_to_rank (self, widths, rank) > room)
    rank--;

  /* Fixed widths spare GTK from measuring every cell. The first column takes what is left. */
  widths[0] = NARROWEST_FIRST;
  for (guint i = 0; i < self->columns->len; i++)
    {
      const bool fits = rank_of (self, i) <= rank;

      /* GTK 4.8 keeps room for a hidden column. */
      gtk_column_view_column_set_fixed_width (get_view_column (self, i), fits ? widths[i] : 0);
      gtk_column_view_column_set_visible (get_view_column (self, i), fits);
    }
}

void
hs_table_queue_fit (HsTable *self)
{
  if (self->fit_id == 0)
    self->fit_id = g_idle_add_once (fit_cb, self);
}

/* The sort arrow goes before the title, which then ends where the figures do. */
static void
align_with_figures (GtkWidget *head)
{
  GtkWidget *box = gtk_widget_get_first_child (head);

  gtk_widget_set_halign (box, GTK_ALIGN_END);
  gtk_widget_insert_after (gtk_widget_get_last_child (box), box, NULL);
}

/* The copy outlives the view that the column came from. */
static void
add_column (HsTable *self, const HsColumn *model)
{
  const guint index = self->columns->len;
  HsColumn column = *model;

  column.key = g_intern_string (model->key);
  column.title = g_intern_string (hs_column_title (model));
  g_array_append_val (self->columns, column);

  g_autoptr (GtkColumnViewColumn) view_column =
      gtk_column_view_column_new (column.title, hs_table_new_factory (self, index));
  g_autoptr (GtkCustomSorter) sorter =
      column.is_sortable ? gtk_custom_sorter_new (sign_name, (void *) column.key, NULL) : NULL;
  gtk_column_view_column_set_sorter (view_column, GTK_SORTER (sorter));
  gtk_column_view_column_set_expand (view_column, index == 0);
  gtk_column_view_append_column (self->view, view_column);

  GtkWidget *head = gtk_widget_get_last_child (gtk_widget_get_parent (first_head (self)));
  if (column.tooltip != NULL)
    gtk_widget_set_tooltip_text (head, _ (column.tooltip));
  if (hs_column_is_figure (&column))
    align_with_figures (head);
  gtk_accessible_update_property (GTK_ACCESSIBLE (head), GTK_ACCESSIBLE_PROPERTY_LABEL,
                                  column.title, -1);
}

static bool
has_columns (HsTable *self, const GPtrArray *columns)
{
  bool is_same = columns->len == self->columns->len;

  for (guint i = 0; is_same && i < columns->len; i++)
    {
      const HsColumn *own = hs_table_column (self, i);
      const HsColumn *other = columns->pdata[i];

      is_same = own->style == other->style && g_str_equal (own->key, other->key) &&
                g_str_equal (own->title, hs_column_title (other));
    }
  return is_same;
}

void
hs_table_show_columns_of (HsTable *self, const HsView *view)
{
  g_autoptr (GPtrArray) columns = hs_view_list_columns (view, HS_FOR_TABLE);

  if (has_columns (self, columns))
    return;
  if (self->columns->len > 0)
    hs_slot_list_set_length (self->slots, 0);
  self->syncing = true;
  for (guint i = self->columns->len; i > 0; i--)
    gtk_column_view_remove_column (self->view, get_view_column (self, i - 1));
  g_array_set_size (self->columns, 0);
  for (guint i = 0; i < columns->len; i++)
    add_column (self, columns->pdata[i]);
  show_order (self);
}
