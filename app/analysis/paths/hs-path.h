#pragma once

#include "analysis/paths/hs-holding.h"

typedef struct
{
  HsObject object;
  HsObject referrer;     /* The object just before it, even if that is left out; or HS_NO_OBJECT. */
  HsReference reference; /* How the step before holds it; in the first step, the root. */
  char *via;             /* The same in words. */
  uint32_t n_folded;     /* Objects left out between the step before and this one. */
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
