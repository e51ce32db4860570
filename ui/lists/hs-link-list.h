#pragma once

#include "session/hs-row-batch.h"
#include "session/hs-session.h"

#include <gtk/gtk.h>

/* A boxed list of rows that lead to objects and classes. Its context menu has the actions of
 * an HsSelectionActions under "link.", and link.show-key. A row that leads to the session's
 * selection has the style class "current". */
#define HS_TYPE_LINK_LIST (hs_link_list_get_type ())
G_DECLARE_FINAL_TYPE (HsLinkList, hs_link_list, HS, LINK_LIST, GtkWidget)

GtkWidget *hs_link_list_new (HsSession *session);

/* Keeps a reference to @batch. */
void hs_link_list_set_rows (HsLinkList *self, HsRowBatch *batch);
