#pragma once

#include "base/hs-progress.h"
#include "heap/hs-heap.h"

typedef struct
{
  HsObject source;
  HsObject target;
  HsStrength strength;
} HsWeakEdge;

/* Who refers to whom. The strong references of an object are targets[starts[object]] up to
 * starts[object + 1], and one more that is not stored: to its type's class_object. The few that
 * are less than strong stand apart, which keeps the strength out of every inner loop. */
typedef struct
{
  uint32_t *starts;
  HsObject *targets;
  HsWeakEdge *weak; /* By source. */
  uint32_t n_weak;
} HsGraph;

HsGraph *hs_graph_new (const HsHeap *heap, HsProgress *progress, GError **error);
void hs_graph_free (HsGraph *graph);

/* The index of the first weak edge whose source is @source or later. */
uint32_t hs_graph_first_weak (const HsGraph *graph, HsObject source);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (HsGraph, hs_graph_free)
