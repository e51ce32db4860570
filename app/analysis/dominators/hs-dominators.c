/* Semi-NCA, by Georgiadis, Tarjan and Werneck. A vertex's semidominator is the lowest vertex with a
 * path to it through higher ones alone. Its dominator is the nearest dominator of its parent, or
 * the parent itself, that is no higher than that. */

#include "analysis/dominators/hs-dominators.h"

#include <glib/gi18n.h>

/* How many edges ahead the passes over them ask for memory. */
#define LOOKAHEAD 32U

/* The sources of the extra edges, grouped by target. */
typedef struct
{
  uint32_t *starts; /* By target. */
  HsVertex *sources;
  uint32_t n_sources;
} Predecessors;

/* A shortcut up the spanning tree, with the lowest semidominator from here to just below its end.
 */
typedef struct
{
  HsVertex ancestor;
  HsVertex lowest;
} Shortcut;

/* A jump up the dominator tree, with skew-binary lengths. Climbing parent by parent, as published,
 * is quadratic on a long list whose items are also in an array. */
typedef struct
{
  HsVertex ancestor;
  uint32_t depth;
} Jump;

static void
clear_predecessors (Predecessors *predecessors)
{
  hs_big_free (predecessors->starts);
  hs_big_free (predecessors->sources);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (Predecessors, clear_predecessors)

static bool
group_predecessors (Predecessors *predecessors, const HsSpanningTree *tree, HsProgress *progress,
                    GError **error)
{
  const HsExtraEdge *edges = tree->extra.items;
  const uint32_t n_edges = (uint32_t) tree->extra.length;
  uint32_t *starts = predecessors->starts = hs_big_new (uint32_t, tree->n_vertices, error);

  if (starts == NULL || (predecessors->sources = hs_big_new (HsVertex, n_edges, error)) == NULL)
    return false;
  predecessors->n_sources = n_edges;
  for (uint32_t i = 0; i < n_edges; i++)
    {
      __builtin_prefetch (&starts[edges[MIN (i + LOOKAHEAD, n_edges - 1)].target]);
      starts[edges[i].target]++;
      if (!hs_progress_step (progress, i, error))
        return false;
    }
  for (HsVertex vertex = 1; vertex < tree->n_vertices; vertex++)
    starts[vertex] += starts[vertex - 1];
  for (uint32_t i = n_edges; i-- > 0;)
    {
      if (i >= 2 * LOOKAHEAD)
        {
          __builtin_prefetch (&starts[edges[i - 2 * LOOKAHEAD].target]);
          __builtin_prefetch (&predecessors->sources[starts[edges[i - LOOKAHEAD].target] - 1]);
        }
      predecessors->sources[--starts[edges[i].target]] = edges[i].source;
      if (!hs_progress_step (progress, i, error))
        return false;
    }
  return true;
}

/* The lowest semidominator among @vertex and its ancestors above @floor. Halves the path. */
static inline HsVertex
lowest_above (Shortcut *shortcuts, HsVertex vertex, HsVertex floor)
{
  HsVertex lowest = vertex;

  while (vertex > floor)
    {
      Shortcut *shortcut = &shortcuts[vertex];

      if (shortcut->ancestor > floor)
        {
          const Shortcut next = shortcuts[shortcut->ancestor];

          *shortcut = (Shortcut){ next.ancestor, MIN (shortcut->lowest, next.lowest) };
        }
      lowest = MIN (lowest, shortcut->lowest);
      vertex = shortcut->ancestor;
    }
  return lowest;
}

/* Each vertex's semidominator replaces its start, which is not needed again. */
static HsVertex *
find_semidominators (Predecessors *predecessors, const HsSpanningTree *tree, HsProgress *progress,
                     GError **error)
{
  hs_autobig Shortcut *shortcuts = hs_big_new (Shortcut, tree->n_vertices, error);
  uint32_t unread = predecessors->n_sources;

  if (shortcuts == NULL)
    return NULL;
  for (HsVertex vertex = tree->n_vertices - 1; vertex > 0; vertex--)
    {
      HsVertex semi = tree->parents[vertex];

      while (unread > predecessors->starts[vertex])
        {
          if (unread > 2 * LOOKAHEAD)
            {
              __builtin_prefetch (&shortcuts[predecessors->sources[unread - 2 * LOOKAHEAD]]);
              __builtin_prefetch (
                  &shortcuts[shortcuts[predecessors->sources[unread - LOOKAHEAD]].ancestor]);
            }

          const HsVertex offered =
              lowest_above (shortcuts, predecessors->sources[--unread], vertex);

          semi = MIN (semi, offered);
          if (!hs_progress_step (progress, unread, error))
            return NULL;
        }
      shortcuts[vertex] = (Shortcut){ tree->parents[vertex], semi };
      predecessors->starts[vertex] = semi;
      if (!hs_progress_step (progress, vertex, error))
        return NULL;
    }
  return g_steal_pointer (&predecessors->starts);
}

/* Turns each vertex's parent into its immediate dominator. */
static bool
climb_to_dominators (HsVertex *above, const HsVertex *semis, uint32_t n_vertices,
                     HsProgress *progress, GError **error)
{
  hs_autobig Jump *jumps = hs_big_new (Jump, n_vertices, error);

  if (jumps == NULL)
    return false;
  for (HsVertex vertex = 1; vertex < n_vertices; vertex++)
    {
      HsVertex dominator = above[vertex];

      while (dominator > semis[vertex])
        dominator = jumps[dominator].ancestor >= semis[vertex] ? jumps[dominator].ancestor
                                                               : above[dominator];
      above[vertex] = dominator;

      const Jump first = jumps[dominator];
      const Jump second = jumps[first.ancestor];
      const bool are_equal =
          first.depth - second.depth == second.depth - jumps[second.ancestor].depth;
      jumps[vertex] = (Jump){ are_equal ? second.ancestor : dominator, first.depth + 1 };
      if (!hs_progress_step (progress, vertex, error))
        return false;
    }
  return true;
}

bool
hs_dominators_init (HsDominators *dominators, HsSpanningTree *tree, HsProgress *progress,
                    GError **error)
{
  g_auto (Predecessors) predecessors = { 0 };

  hs_progress_begin (progress, _ ("Finding dominators"),
                     3 * tree->extra.length + 2ULL * tree->n_vertices);
  if (!group_predecessors (&predecessors, tree, progress, error))
    return false;
  hs_vector_clear (&tree->extra);

  hs_autobig HsVertex *semis = find_semidominators (&predecessors, tree, progress, error);
  if (semis == NULL ||
      !climb_to_dominators (tree->parents, semis, tree->n_vertices, progress, error))
    return false;
  dominators->n_vertices = tree->n_vertices;
  dominators->unreachable = tree->unreachable;
  dominators->vertices = g_steal_pointer (&tree->vertices);
  dominators->immediate = g_steal_pointer (&tree->parents);
  return true;
}

void
hs_dominators_clear (HsDominators *dominators)
{
  g_clear_pointer (&dominators->vertices, hs_big_free);
  g_clear_pointer (&dominators->immediate, hs_big_free);
}
