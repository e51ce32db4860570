#pragma once

#include "analysis/hs-analysis.h"
#include "ui/hs-dump-source.h"
#include "ui/hs-selection.h"

/* One open dump, and what the user is looking at in it. Pages and the inspector are made for one
 * document and talk to each other only through it. For the main thread only.
 *
 * Signals:
 *   "analysis-changed" ()           The analysis has started, stopped or arrived.
 *   "analysis-ready" ()             It has arrived. Emitted once.
 *   "selection-changed" ()
 *   "show-in-dominators" (guint object)
 *   "show-in-classes" (guint type) */
#define HS_TYPE_DOCUMENT (hs_document_get_type ())
G_DECLARE_FINAL_TYPE (HsDocument, hs_document, HS, DOCUMENT, GObject)

/* Selects the largest class. The analysis waits for hs_document_start_analysis (). */
HsDocument *hs_document_new (HsHeap *heap, const HsDumpSource *source);

HsHeap *hs_document_get_heap (HsDocument *self);
const HsDumpSource *hs_document_get_source (HsDocument *self);

/* NULL until "analysis-ready". */
HsAnalysis *hs_document_get_analysis (HsDocument *self);

void hs_document_start_analysis (HsDocument *self);

/* Stops the analysis, or the saving of its index. */
void hs_document_stop_analysis (HsDocument *self);

/* NULL unless the analysis is running. */
HsProgress *hs_document_get_analysis_progress (HsDocument *self);

/* Why the last analysis failed; NULL if it did not. */
const char *hs_document_get_analysis_failure (HsDocument *self);

/* Nothing is selected only in an empty heap. */
HsSelection hs_document_get_selection (HsDocument *self);

/* Each is a step in the history, unless it changes nothing. The nodes of the dominator tree that
 * are not objects, HS_NO_TYPE and HS_NO_SELECTION are ignored. */
void hs_document_select (HsDocument *self, HsSelection selection);
void hs_document_select_object (HsDocument *self, HsObject object);
void hs_document_select_type (HsDocument *self, HsTypeId type);

/* Whether the selection is still the one that the document made itself. */
bool hs_document_is_untouched (HsDocument *self);

bool hs_document_can_go_back (HsDocument *self);
bool hs_document_can_go_forward (HsDocument *self);
void hs_document_go_back (HsDocument *self);
void hs_document_go_forward (HsDocument *self);

/* These select, turn to the page and open its tree as far as the row. */
void hs_document_show_in_dominators (HsDocument *self, HsObject object);
void hs_document_show_in_classes (HsDocument *self, HsTypeId type);
