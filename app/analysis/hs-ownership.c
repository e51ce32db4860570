#include "analysis/hs-ownership.h"

#include <glib/gi18n.h>

/* The graph is the largest thing alive here. It is dropped before the dominators need their room,
 * and made again if someone asks for a path. */
static bool
span_graph (HsOwnership *ownership, const HsHeap *heap, HsSpanningTree *spanning_tree,
            HsProgress *progress, GError **error)
{
  g_autoptr (HsGraph) graph = hs_graph_new (heap, progress, error);

  return graph != NULL &&
         hs_spanning_tree_init (spanning_tree, &ownership->reachability, graph, progress, error);
}

static bool
total_types (HsOwnership *ownership, const HsHeap *heap, HsProgress *progress, GError **error)
{
  const HsDominatorTree *tree = &ownership->tree;
  g_autofree HsPlace *counted_up_to = g_new0 (HsPlace, hs_heap_n_types (heap));

  ownership->type_retained = hs_big_new (uint64_t, hs_heap_n_types (heap), error);
  if (ownership->type_retained == NULL)
    return false;
  for (HsPlace place = 0; place < tree->n_places; place++)
    {
      hs_dominator_tree_prefetch_type (tree, heap, place);
      if (!hs_progress_step (progress, place, error))
        return false;
      if (!hs_node_is_object (tree->nodes[place]))
        continue;

      const HsTypeId type = heap->object_types[tree->nodes[place]];
      if (place >= counted_up_to[type])
        {
          ownership->type_retained[type] += hs_dominator_tree_retained (tree, place);
          counted_up_to[type] = tree->ends[place];
        }
    }
  return true;
}

static bool
total_strengths (HsOwnership *ownership, const HsHeap *heap, GError **error)
{
  const uint8_t *strengths = ownership->reachability.strengths;
  HsTally *totals = ownership->strength_totals = hs_big_new (HsTally, HS_N_STRENGTHS, error);

  if (totals == NULL)
    return false;

  /* Nearly all are strong, so it is quicker to take the others away from the whole. */
  HsTally strong = { .count = heap->n_objects,
                     .shallow = hs_dominator_tree_retained (&ownership->tree, 0) };
  for (HsObject object = 0; object < heap->n_objects; object++)
    if (strengths[object] != HS_STRENGTH_STRONG)
      {
        const uint64_t shallow = hs_heap_shallow (heap, object);

        hs_tally_add (&totals[strengths[object]], (HsTally){ .count = 1, .shallow = shallow });
        strong.count--;
        strong.shallow -= shallow;
      }
  totals[HS_STRENGTH_STRONG] = strong;
  return true;
}

bool
hs_ownership_compute (HsOwnership *ownership, const HsHeap *heap, HsProgress *progress,
                      GError **error)
{
  g_auto (HsSpanningTree) spanning_tree = { 0 };
  g_auto (HsDominators) dominators = { 0 };

  if (!span_graph (ownership, heap, &spanning_tree, progress, error) ||
      !hs_dominators_init (&dominators, &spanning_tree, progress, error) ||
      !hs_dominator_tree_init (&ownership->tree, heap, &dominators, progress, error))
    return false;
  hs_progress_begin (progress, _ ("Adding up classes"), ownership->tree.n_places);
  return total_types (ownership, heap, progress, error) && total_strengths (ownership, heap, error);
}

void
hs_ownership_clear (HsOwnership *ownership)
{
  if (ownership->index != NULL)
    hs_mapped_file_unref (ownership->index);
  else
    {
      hs_reachability_clear (&ownership->reachability);
      hs_dominator_tree_clear (&ownership->tree);
      hs_big_free (ownership->type_retained);
      hs_big_free (ownership->strength_totals);
    }
  *ownership = (HsOwnership){ 0 };
}
