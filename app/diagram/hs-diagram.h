#pragma once

#include "analysis/hs-analysis.h"
#include "diagram/hs-parts.h"
#include "diagram/hs-scene.h"

/* A layout with its captions and its values in words: all that drawing it needs. It never changes,
 * does not refer to the heap, and is reference-counted. */
typedef struct
{
  const char *title;
  const char *summary; /* "0x7c0411a28 · 40 bytes · retains 1.2 MB" */
  const char *runtime;
  HsConfidence confidence;
  GPtrArray *notes; /* Sentences for under the legend. */

  uint64_t size;
  GArray *shares; /* HsShare */
  GArray *parts;  /* HsPart, all of them. */
  GArray *drawn;  /* HsPart, abridged. A cell's item is an index into this. */
  guint first_omitted;
  guint n_omitted;

  GStringChunk *strings;
} HsDiagram;

/* @analysis adds the retained size and may be NULL. */
HsDiagram *hs_diagram_new_for_object (const HsHeap *heap, const HsAnalysis *analysis,
                                      HsObject object);
HsDiagram *hs_diagram_new_for_type (const HsHeap *heap, const HsAnalysis *analysis, HsTypeId type);

/* For any layout of an instance of @type, or of the class itself. */
HsDiagram *hs_diagram_new (const HsHeap *heap, const HsAnalysis *analysis, HsTypeId type,
                           const HsLayout *layout);

HsDiagram *hs_diagram_ref (HsDiagram *diagram);
void hs_diagram_unref (HsDiagram *diagram);

/* An HsSceneFunc for an HsDiagram. */
HsScene *hs_diagram_draw (const void *subject, const HsCanvas *canvas);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (HsDiagram, hs_diagram_unref)
