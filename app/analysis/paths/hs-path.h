#pragma once

#include "analysis/hs-analysis.h"

typedef struct
{
  HsObject object;
  HsObject referrer; /* The object just before it, even if that is left out; or HS_NO_OBJECT. */
  char *via;         /* How the step before holds it; in the first step, the kind of root. */
  uint32_t n_folded; /* Objects left out between the step before and this one. */
} HsPathStep;

typedef enum
{
  HS_PATH_EVERY_STEP,

  /* As a programmer thinks of it: a collection leads straight to its entry, by key or index, and a
   * long chain of like links is one step. */
  HS_PATH_FOLDED,
} HsPathStyle;

/* Returns the best path to @object as HsPathStep, root first: of the strongest paths, the shortest
 * that avoids bystanders, locals and the runtime's own roots (see HsRank). That of an unreachable
 * object starts at garbage that holds it, and says so. */
GArray *hs_path_to (HsAnalysis *analysis, HsObject object, HsPathStyle style, HsProgress *progress,
                    GError **error);

/* Its two halves. The first follows @parents from @object, and returns HsObject, root first. */
GArray *hs_path_objects (const HsObject *parents, HsObject object);
GArray *hs_path_through (const HsAnalysis *analysis, const GArray *objects, HsPathStyle style,
                         HsProgress *progress, GError **error);

/* Names the references by which @holder keeps each of @targets alive, in one pass over @holder. A
 * name is "" where it has no direct reference, or only one that is weaker than the target. For
 * HS_NODE_TOP the names are the kinds of root. */
GStrv hs_name_references (const HsAnalysis *analysis, HsObject holder, const HsObject *targets,
                          uint32_t n_targets, HsProgress *progress, GError **error);

/* Names the best reference from @holder to @target, however weak. */
char *hs_name_reference (const HsHeap *heap, HsObject holder, HsObject target, HsProgress *progress,
                         GError **error);
