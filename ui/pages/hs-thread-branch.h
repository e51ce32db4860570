#pragma once

#include "ui/tree/hs-branch.h"

/* The source of a tree of threads, their frames and their locals. Unless @filter is NULL, it has
 * only the threads whose name or frames hold that text. */
HsBranch *hs_thread_source_new (HsHeap *heap, HsAnalysis *analysis, const char *filter);
