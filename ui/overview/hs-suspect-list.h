#pragma once

#include "session/hs-session.h"

#include <gtk/gtk.h>

/* The leak suspects of a session. It looks for them as soon as there is an analysis. */
#define HS_TYPE_SUSPECT_LIST (hs_suspect_list_get_type ())
G_DECLARE_FINAL_TYPE (HsSuspectList, hs_suspect_list, HS, SUSPECT_LIST, GtkBox)

GtkWidget *hs_suspect_list_new (HsSession *session);
