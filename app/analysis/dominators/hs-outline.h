#pragma once

#include "analysis/hs-analysis.h"

/* The dominator tree cut down to what a treemap can show. Small objects of one class are grouped,
 * and so is what they hold. The insides of a collection and the links of a chain are left out, so
 * that their contents lie directly in them. */

typedef enum
{
  HS_OUTLINE_HEAP,
  HS_OUTLINE_UNREACHABLE,
  HS_OUTLINE_OBJECT,
  HS_OUTLINE_GROUP, /* Small objects of one class. */
  HS_OUTLINE_REST,  /* Small objects whose groups would be small too. */
} HsOutlineKind;

typedef struct
{
  HsOutlineKind kind;
  HsObject object; /* Or HS_NO_OBJECT. */
  HsTypeId type;   /* Or HS_NO_TYPE. */
  char *label;     /* "customers: HashMap, 640 entries", "Customer × 640" */
  uint64_t retained;
  uint32_t depth;
  uint32_t first_child; /* The children follow one another, largest first. */
  uint32_t n_children;
  HsVector places; /* Of the members. */
} HsOutlineEntry;

/* Never changes, and is reference-counted. */
typedef struct
{
  HsAnalysis *analysis;
  GArray *entries; /* HsOutlineEntry, level by level. The first is the whole. */
} HsOutline;

HsOutline *hs_outline_new (HsAnalysis *analysis, HsProgress *progress, GError **error);

/* The outline of one entry of @outer, in more detail. */
HsOutline *hs_outline_new_within (const HsOutline *outer, uint32_t index, HsProgress *progress,
                                  GError **error);

HsOutline *hs_outline_ref (HsOutline *outline);
void hs_outline_unref (HsOutline *outline);

static inline const HsOutlineEntry *
hs_outline_entry (const HsOutline *outline, uint32_t index)
{
  return &g_array_index (outline->entries, HsOutlineEntry, index);
}

/* Whether an outline within the entry would show anything new. */
bool hs_outline_can_open (const HsOutline *outline, uint32_t index);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (HsOutline, hs_outline_unref)
