#pragma once

#include "diagram/hs-scene.h"

/* Paints what lies within the clip of @cr, and no background. */
void hs_scene_paint (const HsScene *scene, const HsPalette *palette, cairo_t *cr);

/* Exports are on white paper, whatever the theme: they end up in slides and tickets. */

/* At twice the scene's size, or as much of that as an image can hold. */
GBytes *hs_scene_to_png (const HsScene *scene, GError **error);

/* With real text, which cairo's own SVG surface does not write. */
GBytes *hs_scene_to_svg (const HsScene *scene);

/* Draws @subject to stand alone. */
HsScene *hs_scene_for_export (HsSceneFunc draw, const void *subject);

/* As PNG or SVG by the extension of @path. An existing file is replaced only once the new one is
 * fully written. An error's message names the file. */
bool hs_scene_save (const HsScene *scene, const char *path, GError **error);
