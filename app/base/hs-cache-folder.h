#pragma once

#include <glib.h>

/* The user's private folder for saved indexes and working files. It may not exist yet. */
char *hs_cache_folder_get_path (void);

/* Returns its path after making it, readable by the user alone; NULL on failure. */
char *hs_cache_folder_ensure (GError **error);

/* Opens a private file that has no name, so that nothing is left behind however the program
 * ends. It is in the cache folder or, failing that, the temporary one. Returns -1 on failure. */
int hs_cache_folder_open_unnamed (GError **error);
