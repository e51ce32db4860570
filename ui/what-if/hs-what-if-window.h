#pragma once

#include "session/hs-session.h"

#include <adwaita.h>

/* The heap's size and the selected class's diagram under other JVM settings, beside today's.
 * The action what-if.export-both saves the two diagrams, and what-if.export the predicted one. */
#define HS_TYPE_WHAT_IF_WINDOW (hs_what_if_window_get_type ())
G_DECLARE_FINAL_TYPE (HsWhatIfWindow, hs_what_if_window, HS, WHAT_IF_WINDOW, AdwWindow)

/* Whether the runtime that wrote the dump has any such settings. */
bool hs_what_if_is_available (HsSession *session);

/* Opens the window over the one that @owner is in. It closes when @owner is destroyed, so pass a
 * widget that lasts only as long as @session is shown. Presents it again if it is open. */
GtkWindow *hs_what_if_window_present (HsSession *session, GtkWidget *owner);
