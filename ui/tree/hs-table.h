#pragma once

#include "session/hs-tree.h"

#include <gtk/gtk.h>

/* Shows a tree's snapshot in the columns of its view, and lets the user select, unfold and sort.
 *
 * Signals:
 *   "row-chosen" ()                    The user has selected a row.
 *   "sort-changed" () */
#define HS_TYPE_TABLE (hs_table_get_type ())
G_DECLARE_FINAL_TYPE (HsTable, hs_table, HS, TABLE, GtkWidget)

/* @title is the accessible name. It starts with the largest of @sort_key first. */
HsTable *hs_table_new (HsTree *tree, const char *title, HsSortKey sort_key);

HsSortOrder hs_table_get_sort_order (HsTable *self);

/* As a click on the column's head: names ascend and figures descend, unless it is sorted so. */
void hs_table_sort_by (HsTable *self, const char *key);

/* An item for each column that can be sorted, which activates @action with the column's key. */
GMenuModel *hs_table_new_sort_menu (HsTable *self, const char *action);

/* Selects without emitting "row-chosen". @position may be HS_NO_LINE. */
void hs_table_highlight (HsTable *self, uint32_t position);

/* As a click on the row, which also scrolls to it. */
void hs_table_choose (HsTable *self, uint32_t position);

/* Chooses the row at @point or, if that is NULL, the one with the focus. Returns its widget, or
 * NULL if there is none. */
GtkWidget *hs_table_choose_for_menu (HsTable *self, const graphene_point_t *point);
