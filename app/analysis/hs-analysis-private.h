#pragma once

#include "analysis/dominators/hs-dominator-tree.h"
#include "analysis/hs-analysis.h"
#include "heap/hs-graph.h"

/* For the files of this folder, which walk whole columns. */

const HsDominatorTree *hs_analysis_tree (const HsAnalysis *analysis);

const HsReachability *hs_analysis_reachability (const HsAnalysis *analysis);

/* An HsStrength for each object. */
const uint8_t *hs_analysis_strengths (const HsAnalysis *analysis);

/* These two are built on first use and then kept. */
const HsGraph *hs_analysis_graph (HsAnalysis *analysis, HsProgress *progress, GError **error);

/* For each object, the one before it on its best path; HS_NO_OBJECT where a path starts. */
const HsObject *hs_analysis_path_parents (HsAnalysis *analysis, HsProgress *progress,
                                          GError **error);
