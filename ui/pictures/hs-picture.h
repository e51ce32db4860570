#pragma once

#include "diagram/hs-scene.h"

#include <gtk/gtk.h>

/* Something to export: a diagram, a treemap. The functions below take over @subject, and draw it on
 * a worker. */
typedef struct
{
  HsSceneFunc draw;
  void *subject;
  GDestroyNotify free_subject;
} HsPicture;

/* Tells the user how it went, in plain text. */
typedef void (*HsPictureReport) (GtkWidget *owner, const char *text);

/* Asks where to, suggesting @name without its extension, and saves as PNG or SVG. */
void hs_picture_export (HsPicture picture, const char *name, GtkWidget *owner,
                        HsPictureReport report);

void hs_picture_copy (HsPicture picture, GtkWidget *owner, HsPictureReport report);
