#pragma once

#include <glib.h>

/* The dumps in the desktop's list of recent files, which honours the user's privacy settings. */

void hs_recent_add (const char *path);

/* The paths of those that still exist, newest first. */
GPtrArray *hs_recent_list (guint most);
