#pragma once

#include "ui/tree/hs-tree-view.h"

/* A page that is a tree view under the controls of the subclass's template. */
#define HS_TYPE_PAGE (hs_page_get_type ())
G_DECLARE_DERIVABLE_TYPE (HsPage, hs_page, HS, PAGE, GtkBox)

struct _HsPageClass
{
  GtkBoxClass parent_class;

  /* Whether the page has nothing to show before the analysis. */
  bool needs_analysis;

  /* Returns the source of the tree as the controls stand, or NULL for none, and sets the
   * placeholder to match. Called again when the order changes or the analysis arrives. */
  HsBranch *(*make_source) (HsPage *self);

  /* Told of each new top level, and of NULL while there is none. May be NULL. */
  void (*show_summary) (HsPage *self, const HsBranch *top);
};

/* For subclasses, once. @columns ends with NULL; those for native memory are left out if the dump
 * has none. @sort_column is an id or NULL. */
void hs_page_set_up (HsPage *self, HsDocument *document, const char *title,
                     const HsColumn *const *columns, const char *sort_column);

void hs_page_refresh (HsPage *self);

HsDocument *hs_page_get_document (HsPage *self);
HsTreeView *hs_page_get_view (HsPage *self);
HsTree *hs_page_get_tree (HsPage *self);
HsSortOrder hs_page_get_sort_order (HsPage *self);

/* Moves the focus to the page's search entry. Returns false if it shows none. */
bool hs_page_find (HsPage *self);

/* Typing anywhere on the page goes to @entry and refreshes the page. Down and Enter move on to the
 * table, and Escape empties it. */
void hs_page_set_entry (HsPage *self, GtkSearchEntry *entry);

/* Its text; NULL if it has none. */
const char *hs_page_get_filter (HsPage *self);

/* A button for a placeholder. */
GtkWidget *hs_page_new_button (const char *label, const char *action);
