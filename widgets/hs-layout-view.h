#pragma once

#include "diagram/hs-diagram.h"

#include <gtk/gtk.h>

/* A diagram that scrolls and zooms, and whose references are links.
 *
 * Signals:
 *   "object-activated" (guint object)
 *   "copy-value" (guint object)         Asks the owner, as the diagram holds only a preview.
 *
 * Actions: layout.zoom-in, layout.zoom-out and layout.zoom-reset; and for the context menu
 * layout.copy-name, layout.copy-value and layout.copy-address. */
#define HS_TYPE_LAYOUT_VIEW (hs_layout_view_get_type ())
G_DECLARE_FINAL_TYPE (HsLayoutView, hs_layout_view, HS, LAYOUT_VIEW, GtkWidget)

/* @diagram may be NULL. */
void hs_layout_view_set_diagram (HsLayoutView *self, HsDiagram *diagram);
HsDiagram *hs_layout_view_get_diagram (HsLayoutView *self);

/* Zooms in by @steps, or out if that is negative. 0 returns to the normal size. */
void hs_layout_view_zoom (HsLayoutView *self, int steps);
