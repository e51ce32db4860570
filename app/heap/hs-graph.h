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
 * are less than strong stand apart, so that the many need no strength. */
typedef struct
{
  const HsHeap *heap;
  uint32_t *starts;
  HsObject *targets;
  HsWeakEdge *weak; /* By source. */
  uint32_t n_weak;
  uint8_t *has_weak; /* A bit for each object. */
} HsGraph;

typedef struct
{
  HsObject target;
  HsStrength strength;
} HsEdge;

/* @heap must outlive the graph. */
HsGraph *hs_graph_new (const HsHeap *heap, HsProgress *progress, GError **error);
void hs_graph_free (HsGraph *graph);

/* The index of the first weak edge whose source is @source or later. */
uint32_t hs_graph_first_weak (const HsGraph *graph, HsObject source);

/* Gets the references of @source one by one, of all three sorts; false when @nth is past the last.
 * An object whose type has no class_object refers to itself in its stead. */
static inline bool
hs_graph_edge (const HsGraph *graph, HsObject source, uint32_t nth, HsEdge *edge)
{
  const uint32_t n_stored = graph->starts[source + 1] - graph->starts[source];

  if (nth < n_stored)
    {
      *edge = (HsEdge){ graph->targets[graph->starts[source] + nth], HS_STRENGTH_STRONG };
      return true;
    }
  if (nth == n_stored)
    {
      const HsObject class_object = hs_heap_type_of (graph->heap, source)->class_object;

      *edge = (HsEdge){ class_object != HS_NO_OBJECT ? class_object : source, HS_STRENGTH_STRONG };
      return true;
    }
  if (G_LIKELY ((graph->has_weak[source / 8] >> source % 8 & 1) == 0))
    return false;

  const uint32_t index = hs_graph_first_weak (graph, source) + (nth - n_stored - 1);
  if (index >= graph->n_weak || graph->weak[index].source != source)
    return false;
  *edge = (HsEdge){ graph->weak[index].target, graph->weak[index].strength };
  return true;
}

G_DEFINE_AUTOPTR_CLEANUP_FUNC (HsGraph, hs_graph_free)
