#pragma once

#include <gtk/gtk.h>

/* A modal message over @parent's window, with a Close button. The text is plain. */
void hs_show_message (GtkWidget *parent, const char *heading, const char *text);

/* The same for any number of sentences, which scroll. */
void hs_show_message_list (GtkWidget *parent, const char *heading, const GPtrArray *sentences);
