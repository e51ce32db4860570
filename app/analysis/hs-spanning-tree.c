#include "analysis/hs-spanning-tree.h"

#include <glib/gi18n.h>

#define UNVISITED 0U

/* An entry has an edge from above, so no other edge into it can matter. Dropping those saves one
 * for every instance of a class that is a root. Entries get their numbers when the walk is over. */
#define ENTRY UINT32_MAX

/* How far ahead in an object's references the walk asks for memory. */
#define LOOKAHEAD 8U

typedef struct
{
  HsObject object;
  uint32_t next_edge;
} Frame;

typedef struct
{
  HsSpanningTree *tree;
  const HsGraph *graph;
  const uint8_t *strengths;
  HsVector stack; /* Frame */
  HsProgress *progress;
} Walk;

static inline HsVertex
add_vertex (HsSpanningTree *tree, HsVertex parent)
{
  tree->parents[tree->n_vertices] = parent;
  return tree->n_vertices++;
}

static inline void
prefetch_target (const Walk *walk, HsObject source, uint32_t nth)
{
  const HsGraph *graph = walk->graph;
  const uint32_t index = graph->starts[source] + nth;

  if (index < graph->starts[source + 1])
    {
      __builtin_prefetch (&walk->tree->vertices[graph->targets[index]]);
      __builtin_prefetch (&graph->starts[graph->targets[index]]);
    }
}

static bool
walk_from (Walk *walk, HsObject entry, HsVertex vertex, GError **error)
{
  HsSpanningTree *tree = walk->tree;

  for (Frame at = { entry, 0 };;)
    {
      HsEdge edge;

      prefetch_target (walk, at.object, at.next_edge + LOOKAHEAD);
      if (!hs_graph_edge (walk->graph, at.object, at.next_edge++, &edge))
        {
          if (walk->stack.length == 0)
            return true;
          at = hs_vector_at (&walk->stack, Frame, --walk->stack.length);
          vertex = tree->parents[vertex];
          continue;
        }

      const HsVertex target = tree->vertices[edge.target];
      if (target == ENTRY || target == vertex || !hs_edge_counts (walk->strengths, at.object, edge))
        continue;
      if (target != UNVISITED)
        {
          HsExtraEdge *extra = hs_vector_push (&tree->extra, HsExtraEdge, error);

          if (extra == NULL)
            return false;
          *extra = (HsExtraEdge){ vertex, target };
          continue;
        }

      Frame *frame = hs_vector_push (&walk->stack, Frame, error);
      if (frame == NULL || !hs_progress_step (walk->progress, tree->n_vertices, error))
        return false;
      *frame = at;
      at = (Frame){ edge.target, 0 };
      vertex = add_vertex (tree, vertex);
      tree->vertices[edge.target] = vertex;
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

bool
hs_spanning_tree_init (HsSpanningTree *tree, const HsGraph *graph,
                       const HsReachability *reachability, HsProgress *progress, GError **error)
{
  const uint32_t n_objects = graph->heap->n_objects;
  Walk walk = { tree, graph, reachability->strengths, { 0 }, progress };

  hs_progress_begin (progress, _("Ordering objects"), n_objects);
  tree->vertices = hs_big_new (HsVertex, n_objects, error);
  if (tree->vertices == NULL)
    return false;
  tree->parents = hs_big_new (HsVertex, n_objects + 2, error);

  const bool done = tree->parents != NULL && walk_all (&walk, reachability, error);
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
