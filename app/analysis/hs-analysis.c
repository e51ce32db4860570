#include "analysis/dominators/hs-index.h"
#include "analysis/hs-analysis-private.h"
#include "analysis/paths/hs-path-search.h"
#include "base/hs-ref-count.h"

#define LOCK_RETRY_MICROSECONDS 2000

struct HsAnalysis
{
  HsHeap *heap;
  HsOwnership ownership;
  HsIndexUse index_use;

  GMutex lazy_lock;
  HsGraph *graph;
  HsObject *path_parents;
};

HsAnalysis *
hs_analysis_new (HsHeap *heap, HsIndexUse index_use, HsProgress *progress, GError **error)
{
  g_autoptr (HsAnalysis) analysis = g_atomic_rc_box_new0 (HsAnalysis);

  analysis->heap = hs_heap_ref (heap);
  analysis->index_use = index_use;
  g_mutex_init (&analysis->lazy_lock);

  const bool is_saved =
      index_use == HS_INDEX_USE && hs_index_load (&analysis->ownership, heap, progress);
  if (!is_saved && !hs_ownership_compute (&analysis->ownership, heap, progress, error))
    return NULL;
  return hs_dominator_tree_sum_native (&analysis->ownership.tree, heap, progress, error)
             ? g_steal_pointer (&analysis)
             : NULL;
}

static void
clear_analysis (void *data)
{
  HsAnalysis *analysis = data;

  hs_ownership_clear (&analysis->ownership);
  g_clear_pointer (&analysis->graph, hs_graph_free);
  hs_big_free (analysis->path_parents);
  g_mutex_clear (&analysis->lazy_lock);
  hs_heap_unref (analysis->heap);
}

HS_DEFINE_REF_COUNTED (HsAnalysis, analysis, hs_analysis, clear_analysis)

bool
hs_analysis_is_from_index (const HsAnalysis *analysis)
{
  return analysis->ownership.index != NULL;
}

void
hs_analysis_save_index (const HsAnalysis *analysis, HsProgress *progress)
{
  if (analysis->index_use == HS_INDEX_USE && !hs_analysis_is_from_index (analysis))
    hs_index_save (&analysis->ownership, analysis->heap, progress);
}

HsHeap *
hs_analysis_heap (const HsAnalysis *analysis)
{
  return analysis->heap;
}

const HsDominatorTree *
hs_analysis_tree (const HsAnalysis *analysis)
{
  return &analysis->ownership.tree;
}

const uint8_t *
hs_analysis_strengths (const HsAnalysis *analysis)
{
  return analysis->ownership.reachability.strengths;
}

const HsReachability *
hs_analysis_reachability (const HsAnalysis *analysis)
{
  return &analysis->ownership.reachability;
}

uint64_t
hs_analysis_retained (const HsAnalysis *analysis, HsObject node)
{
  const HsDominatorTree *tree = &analysis->ownership.tree;

  return hs_dominator_tree_retained (tree, hs_dominator_tree_place (tree, node));
}

uint64_t
hs_analysis_retained_native (const HsAnalysis *analysis, HsObject node)
{
  const HsDominatorTree *tree = &analysis->ownership.tree;

  return hs_dominator_tree_retained_native (tree, hs_dominator_tree_place (tree, node));
}

uint32_t
hs_analysis_retained_count (const HsAnalysis *analysis, HsObject node)
{
  const HsDominatorTree *tree = &analysis->ownership.tree;
  const HsPlace place = hs_dominator_tree_place (tree, node);

  if (node == HS_NODE_TOP)
    return analysis->heap->n_objects;
  return hs_dominator_tree_end (tree, place) - place - (node == HS_NODE_UNREACHABLE ? 1 : 0);
}

bool
hs_analysis_has_children (const HsAnalysis *analysis, HsObject node)
{
  return hs_analysis_retained_count (analysis, node) > (hs_node_is_object (node) ? 1U : 0U);
}

bool
hs_analysis_dominates (const HsAnalysis *analysis, HsObject node, HsObject other)
{
  const HsDominatorTree *tree = &analysis->ownership.tree;

  return hs_dominator_tree_contains (tree, hs_dominator_tree_place (tree, node),
                                     hs_dominator_tree_place (tree, other));
}

HsObject
hs_analysis_dominator (const HsAnalysis *analysis, HsObject node)
{
  const HsDominatorTree *tree = &analysis->ownership.tree;
  const HsPlace parent = hs_dominator_tree_parent (tree, hs_dominator_tree_place (tree, node));

  return parent == 0 ? HS_NODE_TOP : hs_dominator_tree_node (tree, parent);
}

HsStrength
hs_analysis_strength (const HsAnalysis *analysis, HsObject object)
{
  return analysis->ownership.reachability.strengths[object];
}

HsTally
hs_analysis_strength_total (const HsAnalysis *analysis, HsStrength strength)
{
  return analysis->ownership.strength_totals[strength];
}

uint64_t
hs_analysis_type_retained (const HsAnalysis *analysis, HsTypeId type)
{
  return analysis->ownership.type_retained[type];
}

/* The holder may be building for seconds, and a Cancel must not wait for that. */
static bool
lock_lazy_parts (HsAnalysis *analysis, HsProgress *progress, GError **error)
{
  while (!g_mutex_trylock (&analysis->lazy_lock))
    {
      if (!hs_progress_check (progress, error))
        return false;
      g_usleep (LOCK_RETRY_MICROSECONDS);
    }
  return true;
}

const HsGraph *
hs_analysis_graph (HsAnalysis *analysis, HsProgress *progress, GError **error)
{
  if (!lock_lazy_parts (analysis, progress, error))
    return NULL;
  if (analysis->graph == NULL)
    {
      g_autoptr (HsGraph) rebuilt = hs_graph_new (analysis->heap, progress, error);

      /* It must be the graph that the strengths and dominators came from. */
      if (rebuilt != NULL && hs_heap_check_file (analysis->heap, error))
        analysis->graph = g_steal_pointer (&rebuilt);
    }

  const HsGraph *graph = analysis->graph;
  g_mutex_unlock (&analysis->lazy_lock);
  return graph;
}

const HsObject *
hs_analysis_path_parents (HsAnalysis *analysis, HsProgress *progress, GError **error)
{
  const HsGraph *graph = hs_analysis_graph (analysis, progress, error);

  if (graph == NULL || !lock_lazy_parts (analysis, progress, error))
    return NULL;
  if (analysis->path_parents == NULL)
    analysis->path_parents =
        hs_find_path_parents (graph, &analysis->ownership.reachability, progress, error);

  const HsObject *parents = analysis->path_parents;
  g_mutex_unlock (&analysis->lazy_lock);
  return parents;
}
