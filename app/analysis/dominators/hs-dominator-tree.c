/* Turns immediate dominators into the preorder layout, in a few linear passes and with no stack.
 * Each array is freed as soon as the next has been made from it. */

#include "analysis/dominators/hs-dominator-tree.h"

#include "base/hs-bisect.h"
#include "base/hs-parallel.h"

#include <glib/gi18n.h>

#define N_PASSES 5

typedef struct
{
  HsDominatorTree *tree;
  const HsHeap *heap;
  const HsVertex *immediate;
  HsPlace *places; /* By vertex, like @ends. */
  HsPlace *ends;
} Job;

static void
clear_job (Job *job)
{
  hs_big_free (job->places);
  hs_big_free (job->ends);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (Job, clear_job)

/* A dominator precedes its children, so one pass backwards counts every subtree and one forwards
 * hands out the places. An end first holds the count of descendants, then the next free place. */
static bool
assign_places (Job *job, HsProgress *progress, GError **error)
{
  const uint32_t n_vertices = job->tree->n_places;
  HsPlace *ends = job->ends = hs_big_new (HsPlace, n_vertices, error);

  if (ends == NULL || (job->places = hs_big_new (HsPlace, n_vertices, error)) == NULL)
    return false;
  for (HsVertex vertex = n_vertices - 1; vertex > 0; vertex--)
    {
      ends[job->immediate[vertex]] += ends[vertex] + 1;
      if (!hs_progress_step (progress, vertex, error))
        return false;
    }
  ends[0] = 1;
  for (HsVertex vertex = 1; vertex < n_vertices; vertex++)
    {
      const HsPlace place = ends[job->immediate[vertex]];

      ends[job->immediate[vertex]] += ends[vertex] + 1;
      job->places[vertex] = place;
      ends[vertex] = place + 1;
      if (!hs_progress_step (progress, vertex, error))
        return false;
    }
  return true;
}

static bool
place_vertices (const HsSlice *slice, void *data, GError **error)
{
  const Job *job = data;

  for (uint64_t vertex = slice->first; vertex < slice->end; vertex++)
    {
      job->tree->parents[job->places[vertex]] = job->places[job->immediate[vertex]];
      job->tree->ends[job->places[vertex]] = job->ends[vertex];
    }
  return true;
}

/* Each object's vertex, in tree->places, gives way to its place. */
static bool
place_objects (const HsSlice *slice, void *data, GError **error)
{
  const Job *job = data;

  for (HsObject object = (HsObject) slice->first; object < slice->end; object++)
    {
      const HsPlace place = job->places[job->tree->places[object]];

      job->tree->places[object] = place;
      job->tree->nodes[place] = object;
    }
  return true;
}

static bool
place_nodes (HsDominatorTree *tree, const HsHeap *heap, HsDominators *dominators,
             HsProgress *progress, GError **error)
{
  g_auto (Job) job = { .tree = tree, .heap = heap, .immediate = dominators->immediate };

  if (!assign_places (&job, progress, error) ||
      (tree->parents = hs_big_new (HsPlace, tree->n_places, error)) == NULL ||
      (tree->ends = hs_big_new (HsPlace, tree->n_places, error)) == NULL ||
      !hs_parallel_for (tree->n_places, HS_SLICE_OBJECTS, place_vertices, &job, progress, error))
    return false;
  g_clear_pointer (&dominators->immediate, hs_big_free);
  g_clear_pointer (&job.ends, hs_big_free);

  tree->places = g_steal_pointer (&dominators->vertices);
  tree->unreachable = job.places[dominators->unreachable];
  tree->nodes = hs_big_new (HsObject, tree->n_places, error);
  if (tree->nodes == NULL)
    return false;
  tree->nodes[0] = HS_NODE_TOP;
  tree->nodes[tree->unreachable] = HS_NODE_UNREACHABLE;
  return hs_parallel_for (heap->n_objects, HS_SLICE_OBJECTS, place_objects, &job, progress, error);
}

static bool
gather_sizes (const HsSlice *slice, void *data, GError **error)
{
  const Job *job = data;

  for (uint64_t place = slice->first; place < slice->end; place++)
    if (hs_node_is_object (job->tree->nodes[place]))
      job->tree->bytes_before[place + 1] = hs_heap_shallow (job->heap, job->tree->nodes[place]);
  return true;
}

static bool
sum_sizes (HsDominatorTree *tree, const HsHeap *heap, HsProgress *progress, GError **error)
{
  Job job = { .tree = tree, .heap = heap };

  tree->bytes_before = hs_big_new (uint64_t, tree->n_places + 1ULL, error);
  if (tree->bytes_before == NULL ||
      !hs_parallel_for (tree->n_places, HS_SLICE_OBJECTS, gather_sizes, &job, progress, error))
    return false;
  for (HsPlace place = 0; place < tree->n_places; place++)
    tree->bytes_before[place + 1] += tree->bytes_before[place];
  return true;
}

bool
hs_dominator_tree_init (HsDominatorTree *tree, const HsHeap *heap, HsDominators *dominators,
                        HsProgress *progress, GError **error)
{
  tree->n_places = dominators->n_vertices;
  hs_progress_begin (progress, _ ("Adding up retained sizes"),
                     (uint64_t) N_PASSES * tree->n_places);
  return place_nodes (tree, heap, dominators, progress, error) &&
         sum_sizes (tree, heap, progress, error);
}

void
hs_dominator_tree_clear (HsDominatorTree *tree)
{
  g_clear_pointer (&tree->places, hs_big_free);
  g_clear_pointer (&tree->nodes, hs_big_free);
  g_clear_pointer (&tree->parents, hs_big_free);
  g_clear_pointer (&tree->ends, hs_big_free);
  g_clear_pointer (&tree->bytes_before, hs_big_free);
}

bool
hs_dominator_tree_sum_native (HsDominatorTree *tree, const HsHeap *heap, HsProgress *progress,
                              GError **error)
{
  const HsVector *native = &heap->native;

  if ((tree->native_places = hs_big_new (HsKeyed, native->length, error)) == NULL ||
      (tree->native_before = hs_big_new (uint64_t, native->length + 1, error)) == NULL)
    return false;
  for (uint32_t i = 0; i < native->length; i++)
    tree->native_places[i] =
        (HsKeyed){ tree->places[hs_vector_at (native, HsNativeSize, i).object], i };
  if (!hs_key_sort (&tree->native_places, native->length, progress, error))
    return false;
  for (uint64_t i = 0; i < native->length; i++)
    tree->native_before[i + 1] =
        tree->native_before[i] +
        hs_vector_at (native, HsNativeSize, tree->native_places[i].item).bytes;
  tree->n_native = native->length;
  return true;
}

void
hs_dominator_tree_clear_native (HsDominatorTree *tree)
{
  g_clear_pointer (&tree->native_places, hs_big_free);
  g_clear_pointer (&tree->native_before, hs_big_free);
}

uint64_t
hs_dominator_tree_native_before (const HsDominatorTree *tree, HsPlace place)
{
  return tree
      ->native_before[hs_count_below (HsKeyed, tree->native_places, tree->n_native, key, place)];
}
