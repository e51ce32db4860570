#pragma once

#include "base/hs-progress.h"
#include "heap/hs-heap.h"

/* Who owns what in a heap: strengths, the dominator tree and retained sizes. Any thread may ask.
 * Functions that take an HsProgress can run for seconds; the others answer at once. */
typedef struct HsAnalysis HsAnalysis;

/* The two nodes of the dominator tree that are not objects. The second is a child of the first. */
#define HS_NODE_TOP HS_NO_OBJECT
#define HS_NODE_UNREACHABLE ((HsObject) (UINT32_MAX - 1))

static inline bool
hs_node_is_object (HsObject node)
{
  return node < HS_NODE_UNREACHABLE;
}

typedef enum
{
  HS_INDEX_IGNORE,
  HS_INDEX_USE, /* Map the saved index if there is a good one. */
} HsIndexUse;

HsAnalysis *hs_analysis_new (HsHeap *heap, HsIndexUse index_use, HsProgress *progress,
                             GError **error);
HsAnalysis *hs_analysis_ref (HsAnalysis *analysis);
void hs_analysis_unref (HsAnalysis *analysis);

/* Saves the index, unless it is saved already or the dump is too small to need one. Call it once
 * the results are shown. A failure costs only the speed-up, and so is not reported. */
void hs_analysis_save_index (const HsAnalysis *analysis, HsProgress *progress);

bool hs_analysis_is_from_index (const HsAnalysis *analysis);
HsHeap *hs_analysis_heap (const HsAnalysis *analysis);

/* @node is an object, HS_NODE_TOP or HS_NODE_UNREACHABLE. */
uint64_t hs_analysis_retained (const HsAnalysis *analysis, HsObject node);
uint64_t hs_analysis_retained_native (const HsAnalysis *analysis, HsObject node);
uint32_t hs_analysis_retained_count (const HsAnalysis *analysis, HsObject node);
bool hs_analysis_has_children (const HsAnalysis *analysis, HsObject node);
bool hs_analysis_dominates (const HsAnalysis *analysis, HsObject node, HsObject other);

/* The parent in the tree: an object or one of the two nodes. */
HsObject hs_analysis_dominator (const HsAnalysis *analysis, HsObject node);

HsStrength hs_analysis_strength (const HsAnalysis *analysis, HsObject object);

/* The count and shallow size of all objects of that strength. */
HsTally hs_analysis_strength_total (const HsAnalysis *analysis, HsStrength strength);

/* The sum over the instances that no other instance dominates. */
uint64_t hs_analysis_type_retained (const HsAnalysis *analysis, HsTypeId type);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (HsAnalysis, hs_analysis_unref)
