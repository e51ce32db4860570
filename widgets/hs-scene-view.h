#pragma once

#include "diagram/hs-scene.h"

#include <gtk/gtk.h>

/* Shows a scene, drawn anew for its size, the theme and the text size. Its cells have tooltips and
 * accessible names; Tab enters and leaves them, and the arrow keys move among them.
 *
 * Signals:
 *   "cell-activated" (guint item)   A click, or the space bar.
 *   "cell-opened" (guint item)      A double click, or Enter.
 *   "cell-menu" (guint item)        Its context menu is about to open. */
#define HS_TYPE_SCENE_VIEW (hs_scene_view_get_type ())
G_DECLARE_FINAL_TYPE (HsSceneView, hs_scene_view, HS, SCENE_VIEW, GtkWidget)

/* Takes over @data. With NULL for all three it shows nothing. */
void hs_scene_view_show (HsSceneView *self, HsSceneFunc draw, void *data, GDestroyNotify free_data);

/* The picture is magnified by @zoom, and at least @min_width wide before that. */
void hs_scene_view_set_scale (HsSceneView *self, double zoom, double min_width);

/* The context menu of every cell. */
void hs_scene_view_set_menu (HsSceneView *self, GMenuModel *menu);
