#pragma once

#include <gtk/gtk.h>

typedef void (*HsFileChosenFunc) (GtkWidget *owner, const char *path);

/* Each shows the desktop's chooser over @owner's window. @chosen is not called if the user cancels
 * or @owner is gone by then. @beside, which may be NULL, is a file in whose folder to start. */
void hs_choose_file (GtkWidget *owner, const char *title, const char *beside,
                     HsFileChosenFunc chosen);
void hs_choose_folder (GtkWidget *owner, const char *title, const char *beside,
                       HsFileChosenFunc chosen);
void hs_choose_destination (GtkWidget *owner, const char *title, const char *suggested_name,
                            HsFileChosenFunc chosen);
