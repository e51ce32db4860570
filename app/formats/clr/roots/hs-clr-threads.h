#pragma once

#include "formats/clr/hs-clr-dump.h"

/* Fills the dump's threads and locals, and adds the roots of each thread: its object and its thread
 * statics. What its stack seems to point into hangs from that object, as guessed references. */
bool hs_clr_add_thread_roots (HsClrDump *dump, HsProgress *progress, GError **error);

/* As in HsRuntimeOps. */
bool hs_clr_threads (const HsHeap *heap, GArray *threads, HsProgress *progress, GError **error);
