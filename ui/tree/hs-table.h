#pragma once

#include "ui/tree/hs-column.h"
#include "ui/tree/hs-tree.h"

#include <gtk/gtk.h>

/* Shows a tree's sheet in columns, and lets the user select, unfold and sort.
 *
 * Signals:
 *   "row-chosen" ()                    The user has selected a row.
 *   "sort-changed" () */
#define HS_TYPE_TABLE (hs_table_get_type ())
G_DECLARE_FINAL_TYPE (HsTable, hs_table, HS, TABLE, GtkWidget)

/* @columns ends with NULL, and each lives for ever. @title is the accessible name. */
HsTable *hs_table_new (HsTree *tree, const HsColumn *const *columns, const char *title);

/* Ends with NULL. Includes the columns that there is no room for. */
const HsColumn *const *hs_table_get_columns (HsTable *self);

HsSortOrder hs_table_get_sort_order (HsTable *self);

/* As a click on the column's head: names ascend and figures descend, unless it is sorted so. */
void hs_table_sort_by (HsTable *self, const char *column_id);

/* Selects without emitting "row-chosen". @position may be HS_NO_LINE. */
void hs_table_highlight (HsTable *self, uint32_t position);

/* As a click on the row, which also scrolls to it. */
void hs_table_choose (HsTable *self, uint32_t position);

/* Chooses the row at @point or, if that is NULL, the one with the focus. Returns its widget, or
 * NULL if there is none. */
GtkWidget *hs_table_choose_for_menu (HsTable *self, const graphene_point_t *point);
