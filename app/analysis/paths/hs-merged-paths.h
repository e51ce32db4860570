#pragma once

#include "analysis/hs-analysis.h"
#include "base/hs-tree-rows.h"

/* The paths to all instances of some classes as one tree, roots first. Steps merge when they lead
 * through the same field to classes of the same name. Whatever is left out, a step says so. */
typedef struct HsMergedPaths HsMergedPaths;

typedef struct
{
  /* "orders", "referent (weak)"; at the first level, the kind of root. "[]" is any element or, from
   * a collection, its tables and nodes; "…" is a collection that it wraps. */
  const char *via;
  const char *what; /* "ArrayList", "class Shop" */
  HsTypeId type;
  HsObject example;
  uint32_t n_objects;   /* That this step stands for. */
  uint32_t n_instances; /* Whose paths lead through it or end in it. */
  uint64_t shallow;     /* Of those instances. */

  /* Unless 0, a chain is folded here: some paths take this step again, and in between only steps
   * like the last so many, which include this one. */
  uint32_t n_repeating;

  uint32_t n_beyond;   /* Instances that lie further on than the tree goes. */
  GPtrArray *children; /* HsMergedStep, most bytes of instances first. Never NULL. */
} HsMergedStep;

/* @types is an array of HsTypeId. */
HsMergedPaths *hs_merged_paths_new (HsAnalysis *analysis, const GArray *types, HsProgress *progress,
                                    GError **error);
void hs_merged_paths_unref (HsMergedPaths *paths);

/* Stands for no object. It has the totals, and its children are the first level. */
const HsMergedStep *hs_merged_paths_top (const HsMergedPaths *paths);

/* An HsTreeRow for each step below the top, every one followed by those that it leads to. */
GArray *hs_merged_paths_rows (const HsMergedPaths *paths);

/* @text, followed by what is left out at @step, if anything is: "Link (this step repeats)". */
char *hs_merged_step_annotate (const HsMergedStep *step, const char *text);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (HsMergedPaths, hs_merged_paths_unref)
