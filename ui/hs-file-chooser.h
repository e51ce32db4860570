#pragma once

#include <gtk/gtk.h>

typedef void (*HsFileChosenFunc) (GtkWidget *owner, const char *path);

/* Each shows the desktop's chooser over @owner's window. @chosen is not called if the user cancels
 * or @owner is gone by then. */
void hs_choose_file (GtkWidget *owner, const char *title, HsFileChosenFunc chosen);
void hs_choose_folder (GtkWidget *owner, const char *title, HsFileChosenFunc chosen);
void hs_choose_destination (GtkWidget *owner, const char *title, const char *suggested_name,
                            HsFileChosenFunc chosen);
