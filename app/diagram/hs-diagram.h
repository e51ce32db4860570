#pragma once

#include "analysis/hs-analysis.h"
#include "heap/hs-layout.h"

/* A layout with its captions and its values in words: all that drawing it needs. It never changes,
 * does not refer to the heap, and is reference-counted. */
typedef struct HsDiagram HsDiagram;

/* @analysis adds the retained size and may be NULL. */
HsDiagram *hs_diagram_new_for_object (const HsHeap *heap, const HsAnalysis *analysis,
                                      HsObject object);
HsDiagram *hs_diagram_new_for_type (const HsHeap *heap, const HsAnalysis *analysis, HsTypeId type);

HsDiagram *hs_diagram_ref (HsDiagram *diagram);
void hs_diagram_unref (HsDiagram *diagram);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (HsDiagram, hs_diagram_unref)
