#include "analysis/dominators/hs-chain.h"

#include "analysis/hs-analysis-private.h"
#include "analysis/hs-key-sort.h"

#define FEWEST_REPEATS 8U

typedef struct
{
  const HsDominatorTree *tree;
  const HsHeap *heap;
  HsTypeId head_type;
} Walk;

static HsTypeId
type_at (const Walk *walk, HsPlace place)
{
  return hs_heap_type_id (walk->heap, hs_dominator_tree_node (walk->tree, place));
}

/* One of the head's class if there is one, or else the largest. */
static HsPlace
likeliest_child (const Walk *walk, HsPlace place)
{
  const HsDominatorTree *tree = walk->tree;
  HsPlace largest = HS_NO_PLACE;

  for (HsPlace child = place + 1; child < hs_dominator_tree_end (tree, place);
       child = hs_dominator_tree_end (tree, child))
    {
      if (type_at (walk, child) == walk->head_type)
        return child;
      if (largest == HS_NO_PLACE ||
          hs_dominator_tree_retained (tree, child) > hs_dominator_tree_retained (tree, largest))
        largest = child;
    }
  return largest;
}

/* Where two children are of one class, a tree branches or a table fans out. */
static HsPlace
next_link (const Walk *walk, HsPlace place)
{
  const HsPlace next = likeliest_child (walk, place);

  for (HsPlace child = place + 1; child < hs_dominator_tree_end (walk->tree, place);
       child = hs_dominator_tree_end (walk->tree, child))
    if (child != next && type_at (walk, child) == type_at (walk, next))
      return HS_NO_PLACE;
  return next;
}

HsObjectList *
hs_list_chain (const HsAnalysis *analysis, HsObject head, HsProgress *progress, GError **error)
{
  const HsHeap *heap = hs_analysis_heap (analysis);
  const Walk walk = { hs_analysis_tree (analysis), heap, hs_heap_type_id (heap, head) };
  g_auto (HsVector) links = { 0 };
  uint64_t length = 0; /* Up to the last link of the head's class. */
  uint32_t n_repeats = 0;

  for (HsPlace at = hs_dominator_tree_place (walk.tree, head);
       at != HS_NO_PLACE && links.length < length + HS_LONGEST_PATTERN; at = next_link (&walk, at))
    {
      if (!hs_progress_check_at (progress, links.length, error) ||
          !hs_vector_append_u32 (&links, hs_dominator_tree_node (walk.tree, at), error))
        return NULL;
      if (type_at (&walk, at) == walk.head_type)
        {
          length = links.length;
          n_repeats++;
        }
    }
  links.length = n_repeats >= FEWEST_REPEATS ? length : 0;
  return hs_object_list_take (&links);
}

HsTotals
hs_chain_link_totals (const HsAnalysis *analysis, const HsObjectList *chain, uint32_t position)
{
  const HsHeap *heap = hs_analysis_heap (analysis);
  const HsObject link = chain->objects[position];
  const HsObject next = hs_chain_next (chain, position);
  HsTotals totals = { .count = hs_analysis_retained_count (analysis, link),
                      .shallow = hs_heap_shallow (heap, link),
                      .retained = hs_analysis_retained (analysis, link),
                      .native = hs_heap_native (heap, link),
                      .retained_native = hs_analysis_retained_native (analysis, link) };

  if (next != HS_NO_OBJECT)
    {
      totals.count -= hs_analysis_retained_count (analysis, next);
      totals.retained -= hs_analysis_retained (analysis, next);
      totals.retained_native -= hs_analysis_retained_native (analysis, next);
    }
  return totals;
}

uint32_t *
hs_chain_sort (const HsAnalysis *analysis, const HsObjectList *chain, HsSortOrder order,
               HsProgress *progress, GError **error)
{
  hs_autobig HsKeyed *keyed = hs_big_new (HsKeyed, chain->length, error);

  if (keyed == NULL)
    return NULL;
  for (uint32_t i = 0; i < chain->length; i++)
    {
      const HsTotals totals = hs_chain_link_totals (analysis, chain, i);
      const uint64_t key = order.key == HS_SORT_NAME ? i : hs_totals_figure (&totals, order.key);

      keyed[i] = (HsKeyed){ order.ascending ? key : ~key, i };
      if (!hs_progress_check_at (progress, i, error))
        return NULL;
    }
  if (!hs_key_sort (&keyed, chain->length, progress, error))
    return NULL;

  uint32_t *positions = hs_big_new (uint32_t, chain->length, error);
  for (uint32_t i = 0; positions != NULL && i < chain->length; i++)
    positions[i] = keyed[i].item;
  return positions;
}

HsObject
hs_chain_find_owner (const HsAnalysis *analysis, const HsObjectList *chain, HsObject object)
{
  uint32_t n_owners = 0;

  for (uint32_t end = chain->length; n_owners < end;)
    {
      const uint32_t middle = n_owners + (end - n_owners) / 2;

      if (hs_analysis_dominates (analysis, chain->objects[middle], object))
        n_owners = middle + 1;
      else
        end = middle;
    }
  return n_owners > 0 ? chain->objects[n_owners - 1] : HS_NO_OBJECT;
}
