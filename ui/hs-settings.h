#pragma once

#include <gio/gio.h>

/* The application's settings; the caller does not own them. The schema is that of the build
 * folder when the program runs from one. */
GSettings *hs_settings_get (void);

/* Adds a stateful action named @key. It starts as the setting is and saves its changes there, but
 * does not follow the setting, so that one window's choice leaves the others alone. */
void hs_settings_add_action (GActionMap *map, const char *key);
