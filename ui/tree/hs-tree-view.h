#pragma once

#include "session/hs-session.h"
#include "ui/tree/hs-table.h"

/* A table of things in a session: choosing a row shows it in the inspector. It adds a context
 * menu, export as CSV, and what stands in for the rows while there are none. */
#define HS_TYPE_TREE_VIEW (hs_tree_view_get_type ())
G_DECLARE_FINAL_TYPE (HsTreeView, hs_tree_view, HS, TREE_VIEW, GtkWidget)

/* See hs_table_new (). The tree does its work only while the view is mapped. */
HsTreeView *hs_tree_view_new (HsSession *session, const char *title, HsSortKey sort_key);

HsTree *hs_tree_view_get_tree (HsTreeView *self);
HsTable *hs_tree_view_get_table (HsTreeView *self);

/* What to say when the tree has no view or no rows. The text is plain; @child may be NULL. */
void hs_tree_view_set_placeholder (HsTreeView *self, const char *icon_name, const char *title,
                                   const char *description, GtkWidget *child);

/* What to say and offer when the rows cannot be had, instead of trying again. */
void hs_tree_view_set_remedy (HsTreeView *self, const char *title, GtkWidget *button);

/* Asks where to, and writes the table as it is unfolded. @topic goes into the file's name. */
void hs_tree_view_export (HsTreeView *self, const char *topic);
