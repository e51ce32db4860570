#pragma once

#include "session/hs-session.h"

#include <gtk/gtk.h>

/* The lower part of the inspector: the lists that suit the session's selection, one at a time. */
#define HS_TYPE_INSPECTOR_TABS (hs_inspector_tabs_get_type ())
G_DECLARE_FINAL_TYPE (HsInspectorTabs, hs_inspector_tabs, HS, INSPECTOR_TABS, GtkBox)

GtkWidget *hs_inspector_tabs_new (HsSession *session);
