#pragma once

#include "ui/hs-document.h"

#include <gtk/gtk.h>

/* These put text on the clipboard of @widget. */

void hs_copy_text (GtkWidget *widget, const char *text);
void hs_copy_address (GtkWidget *widget, HsDocument *document, HsObject object);

/* The characters of a string; for anything else, or HS_NO_OBJECT, @description. */
void hs_copy_value (GtkWidget *widget, HsDocument *document, HsObject object,
                    const char *description);

/* The folded path to @object, a step a line, once a worker has found it. Needs the analysis. */
void hs_copy_path (GtkWidget *widget, HsDocument *document, HsObject object);
