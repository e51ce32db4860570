#pragma once

#include "analysis/hs-analysis.h"
#include "base/hs-tree-rows.h"

/* The paths to all instances of a class as one tree, roots first. Steps merge when they lead
 * through the same field to the same class; the insides of collections and repeating chains are
 * folded. */
typedef struct HsMergedPaths HsMergedPaths;

typedef struct
{
  const char *via;  /* "orders", "[]" for any entry; at the first level, the kind of root. */
  const char *what; /* "ArrayList", "class Shop" */
  HsTypeId type;
  HsObject example;
  uint32_t n_objects;   /* That this step stands for. */
  uint32_t n_instances; /* Whose paths lead through it or end in it. */
  uint64_t shallow;     /* Of those instances. */
  GPtrArray *children;  /* HsMergedStep, most bytes of instances first. Never NULL. */
} HsMergedStep;

HsMergedPaths *hs_merged_paths_new (HsAnalysis *analysis, HsTypeId type, HsProgress *progress,
                                    GError **error);
void hs_merged_paths_unref (HsMergedPaths *paths);

/* Stands for no object. It has the totals, and its children are the first level. */
const HsMergedStep *hs_merged_paths_top (const HsMergedPaths *paths);

/* An HsTreeRow for each step below the top, every one followed by those that it leads to. */
GArray *hs_merged_paths_rows (const HsMergedPaths *paths);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (HsMergedPaths, hs_merged_paths_unref)
