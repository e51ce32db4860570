#pragma once

#include "session/hs-session.h"
#include "views/hs-view.h"

#include <gtk/gtk.h>

/* Shows a view as a list of links, a page at a time, each read by a worker. */
#define HS_TYPE_PAGED_LIST (hs_paged_list_get_type ())
G_DECLARE_FINAL_TYPE (HsPagedList, hs_paged_list, HS, PAGED_LIST, GtkWidget)

/* @header and @footer scroll with the rows, and stay the caller's to show and hide. */
void hs_paged_list_set_up (HsPagedList *self, HsSession *session, GtkWidget *header,
                           GtkWidget *footer);

/* Shows a view of the session's selection. Asking for the same again keeps the page. */
void hs_paged_list_show (HsPagedList *self, const HsViewKind *kind, bool is_folded);
