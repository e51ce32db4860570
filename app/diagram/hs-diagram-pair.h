#pragma once

#include "diagram/hs-diagram.h"

/* Two diagrams to show side by side, each under a caption. */
typedef struct
{
  HsDiagram *diagrams[2];
  char *captions[2];
} HsDiagramPair;

HsDiagramPair *hs_diagram_pair_new (HsDiagram *left, const char *left_caption, HsDiagram *right,
                                    const char *right_caption);
void hs_diagram_pair_free (HsDiagramPair *pair);

/* An HsSceneFunc for exports. Each diagram is as wide as the canvas, and the scene has no cells. */
HsScene *hs_diagram_pair_draw (const void *subject, const HsCanvas *canvas);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (HsDiagramPair, hs_diagram_pair_free)
