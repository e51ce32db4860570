#include "heap/hs-graph.h"

#include "base/hs-error.h"
#include "base/hs-limits.h"
#include "base/hs-parallel.h"
#include "base/hs-units.h"
#include "heap/hs-runtime.h"

#include <glib/gi18n.h>

/* The references of one slice of objects, until it is their turn to join the graph. */
typedef struct
{
  HsObject source;
  HsVector targets;
  HsVector weak;
  GError *error;
  uint8_t own_cache_line[64];
} Batch;

typedef struct
{
  const HsHeap *heap;
  uint32_t *starts;
  Batch *batches; /* By worker. */

  GMutex lock;
  GCond turn_changed;
  uint64_t turn;
  HsVector targets;
  HsVector weak;
} Job;

static bool
collect_reference (const HsReference *reference, void *data)
{
  Batch *batch = data;

  if (G_UNLIKELY (batch->error != NULL))
    return false;
  if (G_LIKELY (reference->strength == HS_STRENGTH_STRONG))
    {
      HsObject *target = hs_vector_push (&batch->targets, HsObject, &batch->error);

      if (target != NULL)
        *target = reference->target;
      return target != NULL;
    }

  HsWeakEdge *edge = hs_vector_push (&batch->weak, HsWeakEdge, &batch->error);
  if (edge != NULL)
    *edge = (HsWeakEdge){ batch->source, reference->target, reference->strength };
  return edge != NULL;
}

static bool
move_items (HsVector *to, HsVector *from, size_t item_size, GError **error)
{
  if (from->length == 0)
    return true;
  if (!hs_vector_reserve (to, from->length, item_size, error))
    return false;
  memcpy ((uint8_t *) to->items + to->length * item_size, from->items, from->length * item_size);
  to->length += from->length;
  from->length = 0;
  return true;
}

static bool
append_batch (Job *job, Batch *batch, GError **error)
{
  const uint64_t n_references =
      job->targets.length + job->weak.length + batch->targets.length + batch->weak.length;

  if (batch->error != NULL)
    {
      g_propagate_error (error, g_steal_pointer (&batch->error));
      return false;
    }
  if (n_references > HS_MAX_REFERENCES)
    {
      g_autofree char *limit = hs_format_count (HS_MAX_REFERENCES);

      g_set_error (error, HS_ERROR, HS_ERROR_LIMIT,
                   _("The dump has more references than the limit of %s"), limit);
      return false;
    }
  return move_items (&job->targets, &batch->targets, sizeof (HsObject), error) &&
         move_items (&job->weak, &batch->weak, sizeof (HsWeakEdge), error);
}

/* Slices are decoded side by side and appended in order, so each object is decoded only once. */
static bool
link_slice (const HsSlice *slice, void *data, GError **error)
{
  Job *job = data;
  Batch *batch = &job->batches[slice->worker];

  for (batch->source = (HsObject) slice->first; batch->source < slice->end; batch->source++)
    {
      job->starts[batch->source] = (uint32_t) batch->targets.length;
      job->heap->ops->references (job->heap, batch->source, false, collect_reference, batch);
    }

  g_mutex_lock (&job->lock);
  while (job->turn != slice->number)
    g_cond_wait (&job->turn_changed, &job->lock);

  const uint32_t base = (uint32_t) job->targets.length;
  const bool appended = append_batch (job, batch, error);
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
      hs_vector_clear (&job->batches[i].targets);
      hs_vector_clear (&job->batches[i].weak);
    }
  g_free (job->batches);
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
  g_auto (Job) job = { .heap = heap, .batches = g_new0 (Batch, hs_parallel_get_threads ()) };

  g_mutex_init (&job.lock);
  g_cond_init (&job.turn_changed);
  hs_progress_begin (progress, _("Following references"), heap->n_objects);
  job.starts = hs_big_new (uint32_t, heap->n_objects + 1ULL, error);
  if (job.starts == NULL ||
      !hs_parallel_for (heap->n_objects, HS_SLICE_OBJECTS, link_slice, &job, progress, error))
    return NULL;
  job.starts[heap->n_objects] = (uint32_t) job.targets.length;

  HsObject *fitted =
      hs_big_resize (job.targets.items, job.targets.length, sizeof (HsObject), error);
  if (fitted == NULL)
    return NULL;
  job.targets.items = NULL;

  g_autoptr (HsGraph) graph = g_new0 (HsGraph, 1);
  graph->heap = heap;
  graph->starts = g_steal_pointer (&job.starts);
  graph->targets = fitted;
  graph->weak = g_steal_pointer (&job.weak.items);
  graph->n_weak = (uint32_t) job.weak.length;
  graph->has_weak = hs_big_new (uint8_t, heap->n_objects / 8 + 1, error);
  if (graph->has_weak == NULL)
    return NULL;
  for (uint32_t i = 0; i < graph->n_weak; i++)
    graph->has_weak[graph->weak[i].source / 8] |= 1U << graph->weak[i].source % 8;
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
  uint32_t low = 0;

  for (uint32_t high = graph->n_weak; low < high;)
    {
      const uint32_t middle = low + (high - low) / 2;

      if (graph->weak[middle].source < source)
        low = middle + 1;
      else
        high = middle;
    }
  return low;
}
