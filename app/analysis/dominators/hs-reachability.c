/* Gives each object its strength by flooding from the roots once for each strength, strongest
 * first. A flood stops at whatever an earlier one has reached, so the live objects take linear time
 * in all. Two more sweeps over the garbage choose where its paths start. */

#include "analysis/dominators/hs-reachability.h"

#include <glib/gi18n.h>
#include <stdlib.h>

/* Marks that rank below every strength, for objects that no root has reached. */
enum
{
  SEEN_ONCE = HS_N_STRENGTHS,
  UNSEEN,
};

typedef struct
{
  const HsGraph *graph;
  uint8_t *marks;
  HsVector pending; /* HsObject */
  HsVector entries; /* HsObject */
  HsVector lent;    /* HsObject */
  bool follows_borrowed;
  uint64_t n_roots;
  uint64_t n_steps;
  HsProgress *progress;
} Marker;

static void
clear_marker (Marker *marker)
{
  hs_big_free (marker->marks);
  hs_vector_clear (&marker->pending);
  hs_vector_clear (&marker->entries);
  hs_vector_clear (&marker->lent);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (Marker, clear_marker)

static inline bool
mark_targets (Marker *marker, HsObject source, uint8_t mark, GError **error)
{
  const HsGraph graph = *marker->graph; /* A copy, which writes to the marks cannot alias. */
  uint8_t *marks = marker->marks;
  HsEdge edge;

  for (HsEdgeCursor at = hs_graph_edges (&graph, source); hs_graph_next (&graph, &at, &edge);)
    if (marks[edge.target] > mark && edge.strength <= mark &&
        (edge.rank != HS_RANK_BORROWED || marker->follows_borrowed))
      {
        marks[edge.target] = mark;
        if (!hs_vector_append_u32 (&marker->pending, edge.target, error))
          return false;
      }
  return hs_progress_step (marker->progress, marker->n_steps++, error);
}

/* Gives @mark to @start and to all that it reaches through references at least that strong,
 * stopping at objects that have this mark or a better one. */
static bool
flood (Marker *marker, HsObject start, uint8_t mark, GError **error)
{
  HsObject batch[HS_GRAPH_BATCH];

  if (marker->marks[start] <= mark)
    return true;
  marker->marks[start] = mark;
  batch[0] = start;
  for (uint32_t count = 1; count > 0;)
    {
      hs_graph_prefetch_batch (marker->graph, batch, count, marker->marks, sizeof (uint8_t));
      for (uint32_t i = 0; i < count; i++)
        if (!mark_targets (marker, batch[i], mark, error))
          return false;
      for (count = 0; count < HS_GRAPH_BATCH && marker->pending.length > 0; count++)
        batch[count] = hs_vector_at (&marker->pending, HsObject, --marker->pending.length);
    }
  return true;
}

static int
compare_objects (const void *left, const void *right)
{
  return HS_COMPARE (*(const HsObject *) left, *(const HsObject *) right);
}

/* So far, only what is strong without any borrowed reference has been marked. */
static bool
list_lent (Marker *marker, GError **error)
{
  const HsGraph *graph = marker->graph;

  for (uint32_t i = 0; i < graph->n_weak; i++)
    if (graph->weak[i].rank == HS_RANK_BORROWED &&
        marker->marks[graph->weak[i].target] == HS_STRENGTH_STRONG &&
        !hs_vector_append_u32 (&marker->lent, graph->weak[i].target, error))
      return false;
  hs_vector_sort (&marker->lent, sizeof (HsObject), compare_objects);
  return true;
}

static bool
mark_strength (Marker *marker, const HsVector *roots, HsStrength strength, GError **error)
{
  const HsGraph *graph = marker->graph;

  for (uint64_t i = 0; i < roots->length; i++)
    {
      const HsRoot *root = &hs_vector_at (roots, HsRoot, i);

      if (root->strength == strength && !root->is_last_resort &&
          !flood (marker, root->object, strength, error))
        return false;
    }
  if (strength == HS_STRENGTH_STRONG && !list_lent (marker, error))
    return false;
  marker->follows_borrowed = true;
  for (uint32_t i = 0; i < graph->n_weak; i++)
    {
      const HsWeakEdge *edge = &graph->weak[i];

      if (edge->strength == strength && marker->marks[edge->source] <= strength &&
          !flood (marker, edge->target, strength, error))
        return false;
    }
  return true;
}

static bool
enter_roots (Marker *marker, const HsVector *roots, GError **error)
{
  const uint8_t entered = 0x80;

  for (uint64_t i = 0; i < roots->length; i++)
    {
      const HsRoot *root = &hs_vector_at (roots, HsRoot, i);

      if (marker->marks[root->object] != root->strength)
        continue;
      marker->marks[root->object] |= entered;
      if (!hs_vector_append_u32 (&marker->entries, root->object, error))
        return false;
    }
  marker->n_roots = marker->entries.length;
  for (uint64_t i = 0; i < marker->n_roots; i++)
    marker->marks[hs_vector_at (&marker->entries, HsObject, i)] &= (uint8_t) ~entered;
  return true;
}

/* A first sweep starts a flood at each object that is still unseen. Only a later start can reach
 * an earlier one, so going back over them leaves just those that no other garbage holds. */
static bool
enter_garbage (Marker *marker, GError **error)
{
  g_auto (HsVector) starts = { 0 };

  for (HsObject object = 0; object < marker->graph->heap->n_objects; object++)
    if (marker->marks[object] == UNSEEN && !(hs_vector_append_u32 (&starts, object, error) &&
                                             flood (marker, object, SEEN_ONCE, error)))
      return false;

  while (starts.length > 0)
    {
      const HsObject start = hs_vector_at (&starts, HsObject, --starts.length);

      if (marker->marks[start] == SEEN_ONCE &&
          !(hs_vector_append_u32 (&marker->entries, start, error) &&
            flood (marker, start, HS_STRENGTH_UNREACHABLE, error)))
        return false;
    }
  return true;
}

static bool
mark_all (Marker *marker, const HsVector *roots, GError **error)
{
  const uint32_t n_objects = marker->graph->heap->n_objects;

  hs_progress_begin (marker->progress, _ ("Finding what is reachable"), n_objects);
  memset (marker->marks, UNSEEN, n_objects);
  marker->entries.length = 0;
  marker->lent.length = 0;
  marker->follows_borrowed = false;
  for (HsStrength strength = 0; strength < HS_STRENGTH_UNREACHABLE; strength++)
    if (!mark_strength (marker, roots, strength, error))
      return false;
  return enter_roots (marker, roots, error) && enter_garbage (marker, error);
}

static bool
add_root (HsVector *roots, HsObject object, HsStrength strength, GError **error)
{
  HsRoot *root = hs_vector_push (roots, HsRoot, error);

  if (root != NULL)
    *root = (HsRoot){ .object = object, .strength = strength };
  return root != NULL;
}

/* Classes stand in for the lost roots, and then whatever nothing else holds. Without the classes,
 * an arbitrary object of the cycle through instances, classes and statics would own it all. */
static bool
mark_with_assumed_roots (Marker *marker, GError **error)
{
  const HsHeap *heap = marker->graph->heap;
  g_auto (HsVector) roots = { 0 };

  for (uint64_t i = 0; i < heap->roots.length; i++)
    {
      const HsRoot *root = &hs_vector_at (&heap->roots, HsRoot, i);

      if (!add_root (&roots, root->object, root->strength, error))
        return false;
    }
  for (HsTypeId type = 0; type < hs_heap_n_types (heap); type++)
    {
      const HsObject class_object = hs_heap_type (heap, type)->class_object;

      if (class_object != HS_NO_OBJECT &&
          !add_root (&roots, class_object, HS_STRENGTH_GUESSED, error))
        return false;
    }
  if (!mark_all (marker, &roots, error))
    return false;
  for (uint64_t i = marker->n_roots; i < marker->entries.length; i++)
    if (!add_root (&roots, hs_vector_at (&marker->entries, HsObject, i), HS_STRENGTH_GUESSED,
                   error))
      return false;
  return mark_all (marker, &roots, error);
}

static bool
follows_collection (const HsHeap *heap, const HsObject *entries, uint64_t n_roots,
                    uint64_t n_entries)
{
  if (heap->ops->garbage_kind == NULL || !heap->complete)
    return false;
  for (uint64_t i = n_roots; i < n_entries; i++)
    if (heap->ops->garbage_kind (heap, entries[i]) == HS_GARBAGE_FRESH)
      return false;
  return true;
}

static bool
survives_collection (uint8_t strength)
{
  return strength <= HS_STRENGTH_SOFT || strength == HS_STRENGTH_FINALIZER;
}

/* Marks a second time only if a root of last resort turns out to be needed. */
static bool
mark_with_own_roots (Marker *marker, GError **error)
{
  const HsHeap *heap = marker->graph->heap;
  g_auto (HsVector) roots = { 0 };

  if (!mark_all (marker, &heap->roots, error))
    return false;
  for (uint64_t i = 0; i < heap->roots.length; i++)
    {
      const HsRoot *root = &hs_vector_at (&heap->roots, HsRoot, i);

      if (root->is_last_resort && !survives_collection (marker->marks[root->object]) &&
          !add_root (&roots, root->object, root->strength, error))
        return false;
    }
  if (roots.length == 0 ||
      !follows_collection (heap, marker->entries.items, marker->n_roots, marker->entries.length))
    return true;
  return hs_vector_append (&roots, heap->roots.items, heap->roots.length, sizeof (HsRoot), error) &&
         mark_all (marker, &roots, error);
}

bool
hs_reachability_init (HsReachability *reachability, const HsGraph *graph, HsProgress *progress,
                      GError **error)
{
  const HsHeap *heap = graph->heap;
  g_auto (Marker) marker = { .graph = graph, .progress = progress };

  marker.marks = hs_big_new (uint8_t, heap->n_objects, error);
  if (marker.marks == NULL || !(heap->roots_lost ? mark_with_assumed_roots (&marker, error)
                                                 : mark_with_own_roots (&marker, error)))
    return false;
  reachability->strengths = g_steal_pointer (&marker.marks);
  reachability->entries = g_steal_pointer (&marker.entries.items);
  reachability->n_roots = (uint32_t) marker.n_roots;
  reachability->n_entries = (uint32_t) marker.entries.length;
  reachability->lent = g_steal_pointer (&marker.lent.items);
  reachability->n_lent = (uint32_t) marker.lent.length;
  return true;
}

void
hs_reachability_clear (HsReachability *reachability)
{
  g_clear_pointer (&reachability->strengths, hs_big_free);
  g_clear_pointer (&reachability->entries, hs_big_free);
  g_clear_pointer (&reachability->lent, hs_big_free);
}

bool
hs_reachability_follows_collection (const HsReachability *reachability, const HsHeap *heap)
{
  return follows_collection (heap, reachability->entries, reachability->n_roots,
                             reachability->n_entries);
}

bool
hs_reachability_is_lent (const HsReachability *reachability, HsObject object)
{
  return reachability->n_lent > 0 && bsearch (&object, reachability->lent, reachability->n_lent,
                                              sizeof object, compare_objects) != NULL;
}
