#pragma once

#include "heap/hs-graph.h"

typedef struct
{
  HsObject source;
  HsObject target;
} HsReferrer;

/* Appends an HsReferrer to @found for each object that refers to one of @targets, however weakly,
 * in the order of the sources. It takes one pass over the graph for any number of targets. */
bool hs_graph_find_referrers (const HsGraph *graph, const HsObject *targets, uint32_t n_targets,
                              HsVector *found, HsProgress *progress, GError **error);
