#pragma once

#include "analysis/dominators/hs-outline.h"
#include "diagram/hs-scene.h"

/* Divides @area among @weights, which are positive and best given largest first, into rectangles
 * that are as near to squares as may be: the method of Bruls, Huizing and van Wijk. */
void hs_squarify (HsRect area, const double *weights, size_t count, HsRect *rects);

/* An HsSceneFunc for an HsOutline. It fills the canvas. A cell's item is the index of its entry. */
HsScene *hs_treemap_draw (const void *subject, const HsCanvas *canvas);
