#pragma once

#include "base/hs-progress.h"
#include "heap/hs-runtime.h"

typedef struct
{
  HsObject source;
  HsObject target;
  HsStrength strength : 16;
  HsRank rank : 16;
} HsWeakEdge;

#define HS_GRAPH_SLACK 16U

/* Who refers to whom. The strong references of an object are targets[starts[object]] up to
 * starts[object + 1], and one more that is not stored: to its type's class_object. The few that
 * are less than strong, or rank below incidental, stand apart as "weak" edges, so that the many
 * need no strength and only one bit for their rank. */
typedef struct
{
  const HsHeap *heap;
  uint32_t *starts;
  HsObject *targets; /* With HS_LINK_INCIDENTAL. HS_GRAPH_SLACK zeroes follow, for looking ahead. */
  HsWeakEdge *weak;  /* By source. */
  uint32_t n_weak;
  bool *has_weak; /* By type: whether any instance has a weak edge. */
} HsGraph;

typedef struct
{
  HsObject target;
  HsStrength strength;
  HsRank rank;
} HsEdge;

static inline HsObject
hs_graph_target (const HsGraph *graph, uint32_t index)
{
  return graph->targets[index] & ~HS_LINK_INCIDENTAL;
}

/* @heap must outlive the graph. */
HsGraph *hs_graph_new (const HsHeap *heap, HsProgress *progress, GError **error);
void hs_graph_free (HsGraph *graph);

/* The index of the first weak edge whose source is @source or later. */
uint32_t hs_graph_first_weak (const HsGraph *graph, HsObject source);

/* Goes through the references of one object, of all three sorts. */
typedef struct
{
  HsObject source;
  uint32_t next; /* Counts on past @end, for the class and the weak edges. */
  uint32_t end;
} HsEdgeCursor;

static inline HsEdgeCursor
hs_graph_edges (const HsGraph *graph, HsObject source)
{
  return (HsEdgeCursor){ source, graph->starts[source], graph->starts[source + 1] };
}

/* Returns false after the last. Where a type has no class_object, its instance stands in. */
static inline bool
hs_graph_next (const HsGraph *graph, HsEdgeCursor *at, HsEdge *edge)
{
  const uint32_t index = at->next++;

  if (index < at->end)
    {
      *edge = (HsEdge){ hs_graph_target (graph, index), HS_STRENGTH_STRONG,
                        graph->targets[index] & HS_LINK_INCIDENTAL ? HS_RANK_INCIDENTAL
                                                                   : HS_RANK_LASTING };
      return true;
    }

  const HsTypeId type = hs_heap_type_id (graph->heap, at->source);
  if (index == at->end)
    {
      const HsObject class_object = hs_heap_type (graph->heap, type)->class_object;

      *edge = (HsEdge){ class_object != HS_NO_OBJECT ? class_object : at->source,
                        HS_STRENGTH_STRONG, HS_RANK_LASTING };
      return true;
    }
  if (G_LIKELY (!graph->has_weak[type]))
    return false;

  const uint32_t weak = hs_graph_first_weak (graph, at->source) + (index - at->end - 1);
  if (weak >= graph->n_weak || graph->weak[weak].source != at->source)
    return false;
  *edge = (HsEdge){ graph->weak[weak].target, graph->weak[weak].strength, graph->weak[weak].rank };
  return true;
}

/* A walk over a large heap spends most of its time waiting for memory. These two ask for it ahead,
 * which halves a breadth-first search. GCC drops a call that only prefetches unless
 * it is inlined. */

G_ALWAYS_INLINE static inline void
hs_graph_prefetch (const HsGraph *graph, HsObject object)
{
  __builtin_prefetch (&graph->starts[object]);
  hs_heap_prefetch_type (graph->heap, object);
}

#define HS_GRAPH_BATCH 64U

/* For the references of @objects, and for the cells of their first few targets in @column. */
G_ALWAYS_INLINE static inline void
hs_graph_prefetch_batch (const HsGraph *graph, const HsObject *objects, uint32_t count,
                         const void *column, size_t cell_size)
{
  const uint32_t few = 8;

  for (uint32_t i = 0; i < count; i++)
    hs_graph_prefetch (graph, objects[i]);
  for (uint32_t i = 0; i < count; i++)
    __builtin_prefetch (&graph->targets[graph->starts[objects[i]]]);
  for (uint32_t i = 0; i < count; i++)
    {
      const uint32_t start = graph->starts[objects[i]];
      const uint32_t end = MIN (graph->starts[objects[i] + 1], start + few);

      for (uint32_t at = start; at < end; at++)
        __builtin_prefetch ((const uint8_t *) column + hs_graph_target (graph, at) * cell_size);
    }
}

G_DEFINE_AUTOPTR_CLEANUP_FUNC (HsGraph, hs_graph_free)
