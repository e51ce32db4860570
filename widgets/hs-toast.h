#pragma once

#include <gtk/gtk.h>

/* Shows a toast in the AdwToastOverlay around @widget, in place of the one before; nowhere if
 * @widget has left its window. The text is plain, never markup. */
void hs_toast (GtkWidget *widget, const char *format, ...) G_GNUC_PRINTF (2, 3);
