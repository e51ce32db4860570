#pragma once

#include "ui/tree/hs-column.h"
#include "ui/tree/hs-tree.h"

#include <gtk/gtk.h>

/* Makes the cells of one column and keeps them in step with a tree's sheet. */
#define HS_TYPE_TABLE_CELLS (hs_table_cells_get_type ())
G_DECLARE_FINAL_TYPE (HsTableCells, hs_table_cells, HS, TABLE_CELLS, GObject)

/* @all_columns ends with NULL and outlives the result. Screen readers are told a row's figures. */
HsTableCells *hs_table_cells_new (HsTree *tree, const HsColumn *column,
                                  const HsColumn *const *all_columns);

/* Returns a new factory, which does not keep @self alive. */
GtkListItemFactory *hs_table_cells_new_factory (HsTableCells *self);

/* The widget of the whole row; NULL if it is scrolled far out of sight. */
GtkWidget *hs_table_cells_find_row (HsTableCells *self, uint32_t position);

/* The position of the row that holds @widget, or HS_NO_LINE. */
uint32_t hs_table_cells_find_position (HsTableCells *self, GtkWidget *widget);

/* In average characters. */
int hs_table_cells_width (const HsColumn *column);
