#include "heap/hs-graph.h"

#include "base/hs-bisect.h"
#include "base/hs-error.h"
#include "base/hs-limits.h"
#include "base/hs-parallel.h"
#include "base/hs-units.h"
#include "heap/hs-runtime.h"

#include <glib/gi18n.h>

G_STATIC_ASSERT (HS_MAX_OBJECTS <= HS_LINK_INCIDENTAL);

/* The references of one slice of objects, until it is their turn to join the graph. */
struct HsLinker
{
  const HsHeap *heap;
  uint32_t *starts;
  HsObject source;
  HsVector targets;
  HsVector weak;
  GError *error;
  uint8_t own_cache_line[64];
};

typedef struct
{
  const HsHeap *heap;
  uint32_t *starts;
  HsLinker *linkers; /* By worker. */

  GMutex lock;
  GCond turn_changed;
  uint64_t turn;
  HsVector targets;
  HsVector weak;
} Job;

static bool
collect_reference (const HsReference *reference, void *data)
{
  HsLinker *linker = data;

  if (G_UNLIKELY (linker->error != NULL))
    return false;
  if (G_LIKELY (reference->strength == HS_STRENGTH_STRONG && reference->rank <= HS_RANK_INCIDENTAL))
    {
      HsObject *target = hs_vector_push (&linker->targets, HsObject, &linker->error);

      if (target != NULL)
        *target =
            reference->target | (reference->rank == HS_RANK_INCIDENTAL ? HS_LINK_INCIDENTAL : 0);
      return target != NULL;
    }

  HsWeakEdge *edge = hs_vector_push (&linker->weak, HsWeakEdge, &linker->error);
  if (edge != NULL)
    *edge = (HsWeakEdge){ linker->source, reference->target, reference->strength, reference->rank };
  return edge != NULL;
}

void
hs_linker_ask (HsLinker *linker, uint32_t count)
{
  for (const HsObject end = linker->source + count; linker->source < end; linker->source++)
    {
      linker->starts[linker->source] = (uint32_t) linker->targets.length;
      linker->heap->ops->references (linker->heap, linker->source, false, collect_reference,
                                     linker);
    }
}

void
hs_linker_add (HsLinker *linker, uint32_t count, const uint32_t *ends, const HsObject *targets)
{
  const uint32_t base = (uint32_t) linker->targets.length;
  uint32_t *starts = linker->starts + linker->source;
  uint32_t n_targets = 0;

  for (uint32_t i = 0; i < count; i++)
    {
      starts[i] = base + n_targets;
      n_targets = ends[i];
    }
  linker->source += count;
  if (linker->error == NULL)
    hs_vector_append (&linker->targets, targets, n_targets, sizeof *targets, &linker->error);
}

static bool
move_items (HsVector *to, HsVector *from, size_t item_size, GError **error)
{
  const bool moved = hs_vector_append (to, from->items, from->length, item_size, error);

  from->length = 0;
  return moved;
}

static bool
append_slice (Job *job, HsLinker *linker, GError **error)
{
  const uint64_t n_references =
      job->targets.length + job->weak.length + linker->targets.length + linker->weak.length;

  if (linker->error != NULL)
    {
      g_propagate_error (error, g_steal_pointer (&linker->error));
      return false;
    }
  if (n_references > HS_MAX_REFERENCES)
    {
      g_autofree char *limit = hs_format_count (HS_MAX_REFERENCES);

      g_set_error (error, HS_ERROR, HS_ERROR_LIMIT,
                   _ ("The dump has more references than the limit of %s"), limit);
      return false;
    }
  return move_items (&job->targets, &linker->targets, sizeof (HsObject), error) &&
         move_items (&job->weak, &linker->weak, sizeof (HsWeakEdge), error);
}

/* Slices are decoded side by side and appended in order, so each object is decoded only once. */
static bool
link_slice (const HsSlice *slice, void *data, GError **error)
{
  Job *job = data;
  HsLinker *linker = &job->linkers[slice->worker];

  linker->heap = job->heap;
  linker->starts = job->starts;
  linker->source = (HsObject) slice->first;
  if (job->heap->ops->link != NULL)
    job->heap->ops->link (job->heap, linker->source, (HsObject) slice->end, linker);
  else
    hs_linker_ask (linker, (uint32_t) (slice->end - slice->first));

  g_mutex_lock (&job->lock);
  while (job->turn != slice->number)
    g_cond_wait (&job->turn_changed, &job->lock);

  const uint32_t base = (uint32_t) job->targets.length;
  const bool appended = append_slice (job, linker, error);
  job->turn++;
  g_cond_broadcast (&job->turn_changed);
  g_mutex_unlock (&job->lock);

  for (uint64_t object = slice->first; object < slice->end; object++)
    job->starts[object] += base;
  return appended;
}

static void
clear_job (Job *job)
{
  for (uint32_t i = 0; i < hs_parallel_get_threads (); i++)
    {
      hs_vector_clear (&job->linkers[i].targets);
      hs_vector_clear (&job->linkers[i].weak);
    }
  g_free (job->linkers);
  hs_big_free (job->starts);
  hs_vector_clear (&job->targets);
  hs_vector_clear (&job->weak);
  g_mutex_clear (&job->lock);
  g_cond_clear (&job->turn_changed);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (Job, clear_job)

HsGraph *
hs_graph_new (const HsHeap *heap, HsProgress *progress, GError **error)
{
  g_auto (Job) job = { .heap = heap, .linkers = g_new0 (HsLinker, hs_parallel_get_threads ()) };

  g_mutex_init (&job.lock);
  g_cond_init (&job.turn_changed);
  hs_progress_begin (progress, _ ("Following references"), heap->n_objects);
  job.starts = hs_big_new (uint32_t, heap->n_objects + 1ULL, error);
  if (job.starts == NULL ||
      !hs_parallel_for (heap->n_objects, HS_SLICE_OBJECTS, link_slice, &job, progress, error))
    return NULL;
  job.starts[heap->n_objects] = (uint32_t) job.targets.length;

  HsObject *fitted = hs_big_resize (job.targets.items, job.targets.length + HS_GRAPH_SLACK,
                                    sizeof (HsObject), error);
  if (fitted == NULL)
    return NULL;
  job.targets.items = NULL;

  g_autoptr (HsGraph) graph = g_new0 (HsGraph, 1);
  graph->heap = heap;
  graph->starts = g_steal_pointer (&job.starts);
  graph->targets = fitted;
  graph->weak = g_steal_pointer (&job.weak.items);
  graph->n_weak = (uint32_t) job.weak.length;
  graph->has_weak = hs_big_new (bool, hs_heap_n_types (heap), error);
  if (graph->has_weak == NULL)
    return NULL;
  for (uint32_t i = 0; i < graph->n_weak; i++)
    graph->has_weak[hs_heap_type_id (heap, graph->weak[i].source)] = true;
  return g_steal_pointer (&graph);
}

void
hs_graph_free (HsGraph *graph)
{
  hs_big_free (graph->starts);
  hs_big_free (graph->targets);
  hs_big_free (graph->weak);
  hs_big_free (graph->has_weak);
  g_free (graph);
}

uint32_t
hs_graph_first_weak (const HsGraph *graph, HsObject source)
{
  return (uint32_t) hs_count_below (HsWeakEdge, graph->weak, graph->n_weak, source, source);
}
