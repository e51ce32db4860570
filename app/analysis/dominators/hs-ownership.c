#include "analysis/dominators/hs-ownership.h"

#include "analysis/dominators/hs-group-sum.h"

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
  const uint32_t n_types = hs_heap_n_types (heap);
  g_autofree HsGroupSum *sums = g_new0 (HsGroupSum, n_types);
  g_autofree HsGroupSum **by_type = g_new (HsGroupSum *, n_types);

  for (HsTypeId type = 0; type < n_types; type++)
    by_type[type] = &sums[type];
  if (!hs_group_sum_by_type (by_type, heap, &ownership->tree, HS_ALL_SPACES, progress, error) ||
      (ownership->type_retained = hs_big_new (uint64_t, n_types, error)) == NULL)
    return false;
  for (HsTypeId type = 0; type < n_types; type++)
    ownership->type_retained[type] = sums[type].retained;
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
  hs_dominator_tree_clear_native (&ownership->tree);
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
