#pragma once

#include "session/hs-session.h"

#include <adwaita.h>

/* Shows one dump at a time, or the welcome page. */
#define HS_TYPE_WINDOW (hs_window_get_type ())
G_DECLARE_FINAL_TYPE (HsWindow, hs_window, HS, WINDOW, AdwApplicationWindow)

HsWindow *hs_window_new (GtkApplication *application);

/* These return at once. The open dump stays until the new one has been read. */
void hs_window_open (HsWindow *self, const char *path);
void hs_window_open_file (HsWindow *self, GFile *file);

/* Reads the open dump again, and comes back to the same page, object and baseline. */
void hs_window_reopen (HsWindow *self, const HsOpenOptions *options);

/* NULL while no dump is open. */
HsSession *hs_window_get_session (HsWindow *self);

bool hs_window_is_loading (HsWindow *self);

/* Whether no dump is open or on its way. */
bool hs_window_is_empty (HsWindow *self);

/* The text is plain, never markup. */
void hs_window_toast (HsWindow *self, const char *text);
