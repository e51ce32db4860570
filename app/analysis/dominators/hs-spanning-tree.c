/* The depth-first search that the dominator algorithm starts from. It keeps its own stack, since a
 * linked list may be millions deep, and follows each edge once. */

#include "analysis/dominators/hs-spanning-tree.h"

#include "base/hs-parallel.h"

#include <glib/gi18n.h>

#define UNVISITED 0U

/* An entry has an edge from above, so no other edge into it can matter. Dropping those saves one
 * for every instance of a class that is a root. Entries get their numbers when the walk is over. */
#define ENTRY UINT32_MAX

/* How many stored references ahead the walk asks for memory. */
#define LOOKAHEAD 8U
G_STATIC_ASSERT (LOOKAHEAD <= HS_GRAPH_SLACK);

typedef struct
{
  HsSpanningTree *tree;
  const HsGraph *graph;
  HsReachability reachability;
  HsVector stack; /* HsEdgeCursor */
  HsProgress *progress;
} Walk;

static inline HsVertex
add_vertex (HsSpanningTree *tree, HsVertex parent)
{
  tree->parents[tree->n_vertices] = parent;
  return tree->n_vertices++;
}

/* Objects that were made together lie together and are visited together. So the references that
 * are stored next are the likeliest to be followed next, also if they belong to other objects. */
G_ALWAYS_INLINE static inline void
prefetch_targets (const HsGraph *graph, const HsVertex *vertices, uint32_t first, uint32_t count)
{
  for (uint32_t i = 0; i < count; i++)
    {
      __builtin_prefetch (&vertices[hs_graph_target (graph, first + i)]);
      hs_graph_prefetch (graph, hs_graph_target (graph, first + i));
    }
}

static inline bool
are_neighbours (HsObject a, HsObject b)
{
  return a - b + LOOKAHEAD <= 2 * LOOKAHEAD;
}

static bool
walk_from (Walk *walk, HsObject entry, HsVertex vertex, GError **error)
{
  HsSpanningTree *tree = walk->tree;
  const HsGraph graph = *walk->graph;
  HsVertex *vertices = tree->vertices;
  HsStrength strength = walk->reachability.strengths[entry];
  HsEdgeCursor at = hs_graph_edges (&graph, entry);

  for (;;)
    {
      HsEdge edge;

      if (!hs_graph_next (&graph, &at, &edge))
        {
          if (walk->stack.length == 0)
            return true;
          at = hs_vector_at (&walk->stack, HsEdgeCursor, --walk->stack.length);
          vertex = tree->parents[vertex];
          if (strength != HS_STRENGTH_STRONG)
            strength = walk->reachability.strengths[at.source];
          continue;
        }
      prefetch_targets (&graph, vertices, MIN (at.next, at.end) + LOOKAHEAD - 1, 1);

      const HsVertex target = vertices[edge.target];
      if (target == ENTRY || target == vertex ||
          !hs_edge_owns (&walk->reachability, strength, edge))
        continue;
      if (target != UNVISITED)
        {
          HsExtraEdge *extra = hs_vector_push (&tree->extra, HsExtraEdge, error);

          if (extra == NULL || !hs_progress_check_at (walk->progress, tree->extra.length, error))
            return false;
          *extra = (HsExtraEdge){ vertex, target };
          continue;
        }

      HsEdgeCursor *frame = hs_vector_push (&walk->stack, HsEdgeCursor, error);
      if (frame == NULL || !hs_progress_step (walk->progress, tree->n_vertices, error))
        return false;
      *frame = at;
      at = hs_graph_edges (&graph, edge.target);
      if (!are_neighbours (at.source, frame->source))
        prefetch_targets (&graph, vertices, at.next, LOOKAHEAD);
      vertex = vertices[edge.target] = add_vertex (tree, vertex);
      strength = MAX (strength, edge.strength);
    }
}

static bool
walk_entries (Walk *walk, const HsObject *entries, uint32_t first, uint32_t end, HsVertex above,
              HsVertex *entry_vertices, GError **error)
{
  for (uint32_t i = first; i < end; i++)
    {
      entry_vertices[i] = add_vertex (walk->tree, above);
      if (!hs_progress_step (walk->progress, entry_vertices[i], error) ||
          !walk_from (walk, entries[i], entry_vertices[i], error))
        return false;
    }
  return true;
}

static bool
walk_all (Walk *walk, const HsReachability *reachability, GError **error)
{
  HsSpanningTree *tree = walk->tree;
  const HsObject *entries = reachability->entries;
  hs_autobig HsVertex *entry_vertices = hs_big_new (HsVertex, reachability->n_entries, error);

  if (entry_vertices == NULL)
    return false;
  for (uint32_t i = 0; i < reachability->n_entries; i++)
    tree->vertices[entries[i]] = ENTRY;

  const HsVertex top = add_vertex (tree, 0);
  if (!walk_entries (walk, entries, 0, reachability->n_roots, top, entry_vertices, error))
    return false;
  tree->unreachable = add_vertex (tree, top);
  if (!walk_entries (walk, entries, reachability->n_roots, reachability->n_entries,
                     tree->unreachable, entry_vertices, error))
    return false;

  for (uint32_t i = 0; i < reachability->n_entries; i++)
    tree->vertices[entries[i]] = entry_vertices[i];
  return true;
}

static void
touch_pages (void *array, uint64_t bytes)
{
  const uint64_t smallest_page = 4096;

  for (uint64_t at = 0; at < bytes; at += smallest_page)
    ((volatile uint8_t *) array)[at] = 0;
}

/* Gets the walk's memory from the system, which takes a third as long as the walk. */
static bool
reserve (HsSpanningTree *tree, const HsGraph *graph, GError **error)
{
  const uint64_t n_objects = graph->heap->n_objects;

  /* Each object is reached by one edge, and about every other has one to a class that is no root.
   */
  const uint64_t likely_extra = MAX (graph->starts[n_objects], n_objects / 2) - n_objects / 2;

  if ((tree->vertices = hs_big_new (HsVertex, n_objects, error)) == NULL ||
      (tree->parents = hs_big_new (HsVertex, n_objects + 2, error)) == NULL ||
      !hs_vector_reserve (&tree->extra, likely_extra, sizeof (HsExtraEdge), error))
    return false;
  touch_pages (tree->vertices, n_objects * sizeof (HsVertex));
  touch_pages (tree->parents, n_objects * sizeof (HsVertex));
  touch_pages (tree->extra.items, likely_extra * sizeof (HsExtraEdge));
  return true;
}

typedef struct
{
  Walk *walk;
  HsReachability *reachability;
} Preparation;

/* Two tasks that each keep only one core busy. */
static bool
prepare (const HsSlice *slice, void *data, GError **error)
{
  const Preparation *preparation = data;
  const Walk *walk = preparation->walk;

  return slice->number == 0
             ? hs_reachability_init (preparation->reachability, walk->graph, walk->progress, error)
             : reserve (walk->tree, walk->graph, error);
}

bool
hs_spanning_tree_init (HsSpanningTree *tree, HsReachability *reachability, const HsGraph *graph,
                       HsProgress *progress, GError **error)
{
  Walk walk = { .tree = tree, .graph = graph, .progress = progress };

  if (!hs_parallel_for (2, 1, prepare, &(Preparation){ &walk, reachability }, NULL, error))
    return false;
  walk.reachability = *reachability;
  hs_progress_begin (progress, _ ("Ordering objects"), graph->heap->n_objects);

  const bool done = walk_all (&walk, reachability, error);
  hs_vector_clear (&walk.stack);
  return done;
}

void
hs_spanning_tree_clear (HsSpanningTree *tree)
{
  g_clear_pointer (&tree->vertices, hs_big_free);
  g_clear_pointer (&tree->parents, hs_big_free);
  hs_vector_clear (&tree->extra);
}
