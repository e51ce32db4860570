#include "analysis/dominators/hs-group-sum.h"

/* In this order the objects' types lie all over their column, so they are fetched ahead. */
#define LOOKAHEAD 64U

bool
hs_group_sum_by_type (HsGroupSum *const *by_type, const HsHeap *heap,
                      const HsDominatorTree *dominators, HsSpaceId space, HsProgress *progress,
                      GError **error)
{
  const HsDominatorTree copy = *dominators; /* Which writes to the sums cannot alias. */
  const HsDominatorTree *tree = &copy;

  for (HsPlace place = 0; place < tree->n_places; place++)
    {
      const HsObject object = hs_dominator_tree_node (tree, place);
      const HsObject ahead =
          hs_dominator_tree_node (tree, MIN (place + LOOKAHEAD, tree->n_places - 1));

      hs_heap_prefetch_type (heap, hs_node_is_object (ahead) ? ahead : 0);
      if (!hs_progress_step (progress, place, error))
        return false;
      if (hs_node_is_object (object) && by_type[hs_heap_type_id (heap, object)] != NULL &&
          hs_heap_is_in_space (heap, object, space))
        hs_group_sum_add (by_type[hs_heap_type_id (heap, object)], tree, place);
    }
  return true;
}
