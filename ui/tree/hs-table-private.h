#pragma once

#include "ui/tree/hs-slot-list.h"
#include "ui/tree/hs-table.h"

struct _HsTable
{
  GtkWidget parent_instance;

  HsTree *tree;
  HsSlotList *slots;
  GtkSingleSelection *selection;
  GtkWidget *scroller;
  GtkColumnView *view;

  bool syncing;      /* The selection or the sorter is being set from here. */
  bool wants_scroll; /* To the selection, once the slots have grown. */
  bool wants_focus;
  unsigned ticks_to_scroll; /* Until it scrolls there once more; 0 if it will not. */

  GArray *columns;   /* HsColumn, with interned texts, in the order of the column view's. */
  GHashTable *bound; /* From the GtkListItem of each cell in use to the index of its column. */
  guint fit_id;
  HsSortOrder order;
};

static inline const HsColumn *
hs_table_column (HsTable *self, guint index)
{
  return &g_array_index (self->columns, HsColumn, index);
}

/* In hs-table-columns.c. The first changes nothing if the table has the columns of @view. */
void hs_table_show_columns_of (HsTable *self, const HsView *view);
void hs_table_head_clicked (HsTable *self, GtkSorterChange change, GtkSorter *sorter);
void hs_table_queue_fit (HsTable *self);

/* In hs-table-cells.c. */
GtkListItemFactory *hs_table_new_factory (HsTable *self, guint column);
void hs_table_update_cells (HsTable *self);

/* The widget of the whole row; NULL if it is scrolled far out of sight. */
GtkWidget *hs_table_find_row (HsTable *self, uint32_t position);

/* The position of the row that holds @widget, or HS_NO_LINE. */
uint32_t hs_table_find_position (HsTable *self, GtkWidget *widget);
