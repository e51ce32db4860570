#pragma once

#include "session/hs-session.h"

#include <gtk/gtk.h>

/* Works out, when asked to, exactly what freeing every instance of the selected class would free.
 */
#define HS_TYPE_FREED_BAR (hs_freed_bar_get_type ())
G_DECLARE_FINAL_TYPE (HsFreedBar, hs_freed_bar, HS, FREED_BAR, GtkBox)

GtkWidget *hs_freed_bar_new (HsSession *session);
