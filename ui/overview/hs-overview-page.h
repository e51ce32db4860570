#pragma once

#include "session/hs-session.h"

#include <gtk/gtk.h>

/* What the dump is, who holds its memory, and what the bytes are used for. */
#define HS_TYPE_OVERVIEW_PAGE (hs_overview_page_get_type ())
G_DECLARE_FINAL_TYPE (HsOverviewPage, hs_overview_page, HS, OVERVIEW_PAGE, GtkWidget)

GtkWidget *hs_overview_page_new (HsSession *session);
