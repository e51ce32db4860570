#pragma once

#include <gtk/gtk.h>

/* A figure, written over a bar that shows its share of a whole. */
#define HS_TYPE_SIZE_BAR (hs_size_bar_get_type ())
G_DECLARE_FINAL_TYPE (HsSizeBar, hs_size_bar, HS, SIZE_BAR, GtkWidget)

GtkWidget *hs_size_bar_new (void);

/* @fraction is cut to the range from -1 to 1. A negative one, a saving, has another colour. */
void hs_size_bar_set (HsSizeBar *self, const char *text, double fraction);
