#pragma once

#include "runtimes/jvm/hs-jvm.h"

/* Holds a heap against what a JVM wrote down in a run of probes/Truth.java. Each function fails
 * the test at any difference. */
typedef struct HsTruth HsTruth;

/* Where the heap comes from, which decides what can be compared. */
typedef enum
{
  HS_SAME_RUN,     /* Every class. */
  HS_SAME_JDK,     /* The classes that both runs load, but for those whose names vary. */
  HS_SAME_PROGRAM, /* The application's classes, but not their Class objects. */
} HsOrigin;

HsTruth *hs_truth_new (const HsHeap *heap, const char *folder, HsOrigin origin);
void hs_truth_free (HsTruth *truth);

void hs_truth_check_shape (HsTruth *truth);

/* Instance sizes, field offsets, array sizes, and the sizes and statics of Class objects. */
void hs_truth_check_layouts (HsTruth *truth);

/* The size of the whole heap, and of the stack chunks in it. */
void hs_truth_check_totals (HsTruth *truth);

/* Every instance size either is right or says that it is an estimate. Returns how many are wrong.
 */
uint32_t hs_truth_check_honesty (HsTruth *truth);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (HsTruth, hs_truth_free)
