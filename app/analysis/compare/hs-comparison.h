#pragma once

#include "analysis/objects/hs-object-list.h"

/* Two heaps side by side. Classes are matched by the names of hs-stable-names.h, and
 * those of one name count as one. It never changes and is reference-counted. */
typedef struct HsComparison HsComparison;

/* A class, a package, or the whole heap. */
typedef struct
{
  const char *name;
  const char *simple_name; /* For showing a class under its package; else the same. */
  HsTypeId type_before;    /* HS_NO_TYPE unless it is a class that this heap has. */
  HsTypeId type_after;
  HsTotals before; /* Native sizes are not filled in. */
  HsTotals after;
  GPtrArray *classes; /* HsChange, for a package and the whole heap; else NULL. */
} HsChange;

/* Retained sizes are 0 unless both analyses are given. With a @filter, packages and the lists of
 * classes have only the classes that match, but the figures of the whole heap stay. It does not
 * refer to the heaps. */
HsComparison *hs_comparison_new (const HsHeap *before, const HsAnalysis *before_analysis,
                                 const HsHeap *after, const HsAnalysis *after_analysis,
                                 const char *filter, HsProgress *progress, GError **error);
HsComparison *hs_comparison_ref (HsComparison *comparison);
void hs_comparison_unref (HsComparison *comparison);

const HsChange *hs_comparison_whole (const HsComparison *comparison);
const GPtrArray *hs_comparison_packages (const HsComparison *comparison);

/* After minus before, for the count or a shallow, padding or retained size. */
int64_t hs_change_delta (const HsChange *change, HsSortKey key);

#define HS_LARGEST_GROWTH_FIRST ((HsSortOrder){ HS_SORT_SHALLOW, false })

/* Returns those of @changes in which a figure differs, sorted by their deltas. */
GPtrArray *hs_changes_select (const GPtrArray *changes, HsSortOrder order);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (HsComparison, hs_comparison_unref)
