#pragma once

#include "session/hs-session.h"

#include <gtk/gtk.h>

/* The treemap of a session, with the way into its tiles and back out.
 *
 * Actions, all under "treemap.": zoom-out, zoom-reset, export and copy-image; and for the context
 * menu zoom-in and those of an HsSelectionActions. */
#define HS_TYPE_TREEMAP_PANE (hs_treemap_pane_get_type ())
G_DECLARE_FINAL_TYPE (HsTreemapPane, hs_treemap_pane, HS, TREEMAP_PANE, GtkWidget)

/* Needs the session's analysis. */
GtkWidget *hs_treemap_pane_new (HsSession *session);
