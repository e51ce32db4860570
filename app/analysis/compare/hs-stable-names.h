#pragma once

#include "base/hs-progress.h"
#include "heap/hs-heap.h"

/* Names by which the classes of two dumps can be matched. A generated class has a counter, hash or
 * address in its name that differs between runs, and is named by what it is instead:
 * "Main$$Lambda", or "Main$$Lambda (arg$1: int)" where Main has lambdas of several shapes. */
typedef struct
{
  GPtrArray *before; /* A string for each HsTypeId. */
  GPtrArray *after;
} HsStableNames;

bool hs_stable_names_init (HsStableNames *names, const HsHeap *before, const HsHeap *after,
                           HsProgress *progress, GError **error);
void hs_stable_names_clear (HsStableNames *names);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (HsStableNames, hs_stable_names_clear)
