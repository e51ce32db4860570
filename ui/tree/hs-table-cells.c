#include "ui/tree/hs-table-cells.h"

#include "ui/tree/hs-name-cell.h"
#include "widgets/hs-size-bar.h"

#include <glib/gi18n.h>

struct _HsTableCells
{
  GObject parent_instance;

  HsTree *tree;
  const HsColumn *column;
  const HsColumn *const *all_columns;
  GHashTable *bound; /* GtkListItem */
};

G_DEFINE_FINAL_TYPE (HsTableCells, hs_table_cells, G_TYPE_OBJECT)

int
hs_table_cells_width (const HsColumn *column)
{
  if (column->width > 0)
    return column->width;
  switch (column->kind)
    {
    case HS_CELL_NAME:
      return 20;
    case HS_CELL_SHARE:
      return 6;
    case HS_CELL_SIZE:
      return 8;
    case HS_CELL_SIZE_BAR:
    case HS_CELL_SIZE_CHANGE_BAR:
      return 13;
    default:
      return 9;
    }
}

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
describe_row (HsTableCells *self, GtkWidget *widget, const HsLine *line, uint64_t whole)
{
  g_autoptr (GString) figures = g_string_new (NULL);

  for (const HsColumn *const *column = self->all_columns + 1; *column != NULL; column++)
    {
      g_autofree char *text = hs_column_format (*column, line->row, whole);

      if (*text != '\0')
        g_string_append_printf (figures, "%s: %s. ", _ ((*column)->title), text);
    }
  gtk_accessible_update_property (GTK_ACCESSIBLE (widget), GTK_ACCESSIBLE_PROPERTY_DESCRIPTION,
                                  figures->str, GTK_ACCESSIBLE_PROPERTY_LEVEL,
                                  (int) line->depth + 1, -1);
  if (line->row->has_children)
    gtk_accessible_update_state (GTK_ACCESSIBLE (widget), GTK_ACCESSIBLE_STATE_EXPANDED, line->open,
                                 -1);
  else
    gtk_accessible_reset_state (GTK_ACCESSIBLE (widget), GTK_ACCESSIBLE_STATE_EXPANDED);
}

static void
update_figure (GtkWidget *cell, const HsColumn *column, const HsRow *row, uint64_t whole,
               const char *text)
{
  if (HS_IS_SIZE_BAR (cell))
    {
      hs_size_bar_set (HS_SIZE_BAR (cell), text,
                       whole > 0 ? (double) row->figures[column->figure] / (double) whole : 0);
      gtk_widget_set_opacity (cell, hs_row_has (row, column->figure) ? 1 : 0);
    }
  else
    {
      gtk_inscription_set_text (GTK_INSCRIPTION (cell), text);
    }
}

static void
update_cell (HsTableCells *self, GtkListItem *item)
{
  const HsSheet *sheet = hs_tree_get_sheet (self->tree);
  const uint32_t position = gtk_list_item_get_position (item);
  const HsLine *line = hs_sheet_line (sheet, position);
  GtkWidget *cell = gtk_list_item_get_child (item);

  if (line == NULL)
    return;

  g_autofree char *text = hs_column_format (self->column, line->row, sheet->top->whole);
  set_accessible_label (gtk_widget_get_parent (cell), text);
  if (!HS_IS_NAME_CELL (cell))
    {
      update_figure (cell, self->column, line->row, sheet->top->whole, text);
      return;
    }
  hs_name_cell_set (HS_NAME_CELL (cell), line, position);
  set_accessible_label (row_of (item), text);
  describe_row (self, row_of (item), line, sheet->top->whole);
}

static void
sheet_changed_cb (HsTableCells *self)
{
  GHashTableIter iter;
  void *item;

  g_hash_table_iter_init (&iter, self->bound);
  while (g_hash_table_iter_next (&iter, &item, NULL))
    update_cell (self, item);
}

static GtkWidget *
new_cell (const HsColumn *column)
{
  if (column->kind == HS_CELL_NAME)
    return hs_name_cell_new ();
  if (column->kind == HS_CELL_SIZE_BAR || column->kind == HS_CELL_SIZE_CHANGE_BAR)
    return hs_size_bar_new ();
  return g_object_new (GTK_TYPE_INSCRIPTION, "xalign", 1.0, "valign", GTK_ALIGN_CENTER,
                       "text-overflow", GTK_INSCRIPTION_OVERFLOW_ELLIPSIZE_END, NULL);
}

static void
setup_cb (HsTableCells *self, GtkListItem *item)
{
  gtk_list_item_set_child (item, new_cell (self->column));
}

static void
bind_cb (HsTableCells *self, GtkListItem *item)
{
  g_hash_table_add (self->bound, item);
  update_cell (self, item);
}

static void
unbind_cb (HsTableCells *self, GtkListItem *item)
{
  g_hash_table_remove (self->bound, item);
}

GtkListItemFactory *
hs_table_cells_new_factory (HsTableCells *self)
{
  GtkListItemFactory *factory = gtk_signal_list_item_factory_new ();

  g_signal_connect_object (factory, "setup", G_CALLBACK (setup_cb), self, G_CONNECT_SWAPPED);
  g_signal_connect_object (factory, "bind", G_CALLBACK (bind_cb), self, G_CONNECT_SWAPPED);
  g_signal_connect_object (factory, "unbind", G_CALLBACK (unbind_cb), self, G_CONNECT_SWAPPED);
  return factory;
}

static gboolean
has_position (void *item, void *value, void *position)
{
  return gtk_list_item_get_position (item) == *(uint32_t *) position;
}

static gboolean
shares_row (void *item, void *value, void *widget)
{
  return widget == row_of (item) || gtk_widget_is_ancestor (widget, row_of (item));
}

GtkWidget *
hs_table_cells_find_row (HsTableCells *self, uint32_t position)
{
  GtkListItem *item = g_hash_table_find (self->bound, has_position, &position);

  return item != NULL ? row_of (item) : NULL;
}

uint32_t
hs_table_cells_find_position (HsTableCells *self, GtkWidget *widget)
{
  GtkListItem *item = widget != NULL ? g_hash_table_find (self->bound, shares_row, widget) : NULL;

  return item != NULL ? gtk_list_item_get_position (item) : HS_NO_LINE;
}

static void
hs_table_cells_finalize (GObject *object)
{
  HsTableCells *self = HS_TABLE_CELLS (object);

  g_hash_table_unref (self->bound);
  g_object_unref (self->tree);

  G_OBJECT_CLASS (hs_table_cells_parent_class)->finalize (object);
}

static void
hs_table_cells_class_init (HsTableCellsClass *klass)
{
  G_OBJECT_CLASS (klass)->finalize = hs_table_cells_finalize;
}

static void
hs_table_cells_init (HsTableCells *self)
{
  self->bound = g_hash_table_new (NULL, NULL);
}

HsTableCells *
hs_table_cells_new (HsTree *tree, const HsColumn *column, const HsColumn *const *all_columns)
{
  HsTableCells *self = g_object_new (HS_TYPE_TABLE_CELLS, NULL);

  self->tree = g_object_ref (tree);
  self->column = column;
  self->all_columns = all_columns;
  g_signal_connect_object (tree, "sheet-changed", G_CALLBACK (sheet_changed_cb), self,
                           G_CONNECT_SWAPPED);
  return self;
}
