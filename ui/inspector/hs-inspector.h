#pragma once

#include "session/hs-session.h"

#include <gtk/gtk.h>

/* The selected object or class: its diagram, what it holds and who holds it.
 *
 * Actions, all under "inspector.": export, copy-image, copy-text, zoom-in, zoom-out, zoom-reset,
 * and those of an HsSelectionActions. */
#define HS_TYPE_INSPECTOR (hs_inspector_get_type ())
G_DECLARE_FINAL_TYPE (HsInspector, hs_inspector, HS, INSPECTOR, GtkWidget)

GtkWidget *hs_inspector_new (HsSession *session);

/* Asks where to save the diagram. */
void hs_inspector_export (HsInspector *self);

void hs_inspector_focus_diagram (HsInspector *self);
