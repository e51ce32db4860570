#pragma once

#include "diagram/hs-scene.h"

#include <gtk/gtk.h>

/* Lies over one cell of a scene. In GTK 4.8 only a widget can take the focus or be seen by a screen
 * reader. It draws nothing but the ring that marks it. */
#define HS_TYPE_SCENE_CELL (hs_scene_cell_get_type ())
G_DECLARE_FINAL_TYPE (HsSceneCell, hs_scene_cell, HS, SCENE_CELL, GtkWidget)

GtkWidget *hs_scene_cell_new (const HsCell *cell);
uint32_t hs_scene_cell_get_item (HsSceneCell *self);
