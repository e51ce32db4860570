#pragma once

#include "formats/clr/hs-clr-dump.h"

/* Fills the dump's threads, and adds the roots of each: its thread statics and, as guesses,
 * whatever its registers and stack seem to point into. Telling which slots are live would take the
 * JIT's own tables. */
bool hs_clr_add_thread_roots (HsClrDump *dump, HsProgress *progress, GError **error);

/* As in HsRuntimeOps. */
bool hs_clr_threads (const HsHeap *heap, GArray *threads, HsProgress *progress, GError **error);
