#pragma once

/* Finds the files that come with the program, installed or not. */

/* The path of @name in the build folder that the running program is in; NULL if it is in none. */
char *hs_build_folder_find (const char *name);

char *hs_sample_dump_get_path (void);

/* Sets the user's locale and finds the translations. */
void hs_translations_init (void);
