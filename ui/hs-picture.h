#pragma once

#include "diagram/hs-scene.h"

#include <gtk/gtk.h>

/* Something to export: a diagram, a treemap. The functions below take over @data, and draw it on
 * a worker. A toast around @owner tells how it went. */
typedef struct
{
  HsSceneFunc draw;
  void *data;
  GDestroyNotify free_data;
} HsPicture;

/* Asks where to, suggesting @name without its extension, and saves as PNG or SVG. */
void hs_picture_export (HsPicture picture, const char *name, GtkWidget *owner);

void hs_picture_copy (HsPicture picture, GtkWidget *owner);
