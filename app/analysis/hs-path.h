#pragma once

#include "analysis/hs-analysis.h"

typedef struct
{
  HsObject object;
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

/* Returns the shortest of the strongest paths to @object as HsPathStep, root first. That of an
 * unreachable object starts at garbage that holds it, and says so. */
GArray *hs_path_to (HsAnalysis *analysis, HsObject object, HsPathStyle style, HsProgress *progress,
                    GError **error);

/* Names the references from @holder to each of @targets, in one pass over @holder. A name is ""
 * where there is no direct reference. For HS_NODE_TOP the names are the kinds of root. */
GStrv hs_name_references (const HsHeap *heap, HsObject holder, const HsObject *targets,
                          uint32_t n_targets, HsProgress *progress, GError **error);
char *hs_name_reference (const HsHeap *heap, HsObject holder, HsObject target, HsProgress *progress,
                         GError **error);
