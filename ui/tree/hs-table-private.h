#pragma once

#include "ui/tree/hs-slot-list.h"
#include "ui/tree/hs-table-cells.h"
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

  unsigned n_columns;
  const HsColumn *columns[HS_MAX_COLUMNS + 1];
  GtkColumnViewColumn *view_columns[HS_MAX_COLUMNS];
  HsTableCells *cells[HS_MAX_COLUMNS];
  guint fit_id;

  const HsColumn *sort_column;
  bool ascending;
};

/* In hs-table-columns.c. */
void hs_table_add_columns (HsTable *self, const HsColumn *const *columns);
void hs_table_queue_fit (HsTable *self);
