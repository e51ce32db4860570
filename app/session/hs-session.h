#pragma once

#include "views/hs-selection.h"

/* The dumps that one window has open, and what the user is looking at in them. Pages and the
 * inspector are made for one session and talk to each other only through it. For the main thread
 * only.
 *
 * Signals:
 *   "analysis-changed" ()           The analysis has started, stopped or arrived.
 *   "analysis-ready" ()             It has arrived. Emitted once.
 *   "baseline-changed" ()
 *   "selection-changed" ()
 *   "show-in-dominators" (guint object)
 *   "show-in-classes" (guint type) */
#define HS_TYPE_SESSION (hs_session_get_type ())
G_DECLARE_FINAL_TYPE (HsSession, hs_session, HS, SESSION, GObject)

/* @dump is loaded. Selects its largest class. The analysis waits for hs_session_start_analysis ().
 */
HsSession *hs_session_new (HsDump *dump);

/* The main dump, which the pages show. Functions that take no HsSelection are about this one. */
HsDump *hs_session_get_dump (HsSession *self);
HsHeap *hs_session_get_heap (HsSession *self);

/* The dump to compare it with, or NULL. It is loaded by the first view that needs it. Setting it
 * takes the one before out of the history. */
HsDump *hs_session_get_baseline (HsSession *self);
void hs_session_set_baseline (HsSession *self, const char *path);
void hs_session_adopt_baseline (HsSession *self, HsDump *baseline);

/* NULL until "analysis-ready". */
HsAnalysis *hs_session_get_analysis (HsSession *self);

void hs_session_start_analysis (HsSession *self);

/* Stops the analysis, or the saving of its index. */
void hs_session_stop_analysis (HsSession *self);

/* NULL unless the analysis is running. */
HsProgress *hs_session_get_analysis_progress (HsSession *self);

/* Why the last analysis failed; NULL if it did not. */
const char *hs_session_get_analysis_failure (HsSession *self);

/* Nothing is selected only in an empty heap. */
HsSelection hs_session_get_selection (HsSession *self);

/* Each is a step in the history, unless it changes nothing. A selection that has no type, or is in
 * none of the session's dumps, is ignored. */
void hs_session_select (HsSession *self, HsSelection selection);
void hs_session_select_object (HsSession *self, HsObject object);
void hs_session_select_type (HsSession *self, HsTypeId type);

/* Whether the selection is still the one that the session made itself. */
bool hs_session_is_untouched (HsSession *self);

bool hs_session_can_go_back (HsSession *self);
bool hs_session_can_go_forward (HsSession *self);
void hs_session_go_back (HsSession *self);
void hs_session_go_forward (HsSession *self);

/* These select, turn to the page and open its tree as far as the row. */
void hs_session_show_in_dominators (HsSession *self, HsObject object);
void hs_session_show_in_classes (HsSession *self, HsTypeId type);
