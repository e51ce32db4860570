#pragma once

#include "session/hs-session.h"

#include <gtk/gtk.h>

/* One line on what the dump is, and on how far its analysis has come. */
#define HS_TYPE_STATUS_BAR (hs_status_bar_get_type ())
G_DECLARE_FINAL_TYPE (HsStatusBar, hs_status_bar, HS, STATUS_BAR, GtkBox)

GtkWidget *hs_status_bar_new (HsSession *session);
