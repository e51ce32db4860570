#pragma once

#include "ui/tree/hs-tree-view.h"

/* One page of the window. For a plain table, this is all that it takes. */
typedef struct
{
  const char *name;
  const char *title;   /* Not yet translated, like the other texts. */
  const char *tooltip; /* NULL for a page that is not in the switcher. */

  GtkWidget *(*make) (HsSession *session); /* For a page that is no table; else NULL. */
  GType (*get_type) (void);                /* For a table with controls of its own; else NULL. */

  const HsViewKind *view;
  const char *filter_hint; /* NULL if there is no filter. */
  bool sorts_by_shallow;   /* At first; else by retained size. */
  bool caption_is_count;   /* It stands beside the filter, and not above the table. */

  /* For a view without rows. The second title, if any, is for when nothing has been typed. */
  const char *icon_name;
  const char *empty_title;
  const char *unfiltered_title;
} HsPageKind;

/* A view as a table, under a bar with its filter. Its construct properties are "session" and
 * "kind". */
#define HS_TYPE_PAGE (hs_page_get_type ())
G_DECLARE_DERIVABLE_TYPE (HsPage, hs_page, HS, PAGE, GtkBox)

struct _HsPageClass
{
  GtkBoxClass parent_class;

  /* Adds what the subclass's controls say. Returns false, having set the placeholder, if there is
   * nothing to show. May be NULL. */
  bool (*adjust) (HsPage *self, HsViewParams *params);
};

GtkWidget *hs_page_new (const HsPageKind *kind, HsSession *session);

/* Opens the view again, as the controls stand. */
void hs_page_refresh (HsPage *self);

HsSession *hs_page_get_session (HsPage *self);
HsTreeView *hs_page_get_view (HsPage *self);
HsTree *hs_page_get_tree (HsPage *self);

/* The box that subclasses append their controls to. */
GtkBox *hs_page_get_bar (HsPage *self);

/* Typing anywhere on the page goes to it, if it is visible. Down and Enter move on to the table,
 * and Escape empties it. */
GtkEditable *hs_page_get_entry (HsPage *self);

/* Moves the focus to that entry. Returns false if the page shows none. */
bool hs_page_find (HsPage *self);

/* A button for a placeholder. */
GtkWidget *hs_page_new_button (const char *label, const char *action);
