/* Weights are running sums in the order of places, like the tree's own sizes, so a subtree's weight
 * is a subtraction. Most dumps have so little to leave out that the tree's sums serve as they are.
 * Otherwise making them takes three passes and 8 bytes an object. */

#include "analysis/suspects/hs-weights.h"

#include "analysis/hs-analysis-private.h"
#include "heap/hs-object.h"

/* A suspect holds at least this much of the heap's weight. */
#define LEAST_PERCENT 5U

/* Where nearly all weighs nothing, it also holds this much of the reachable heap's size. */
#define LEAST_PERCENT_OF_SIZE 1U

/* Weightless bytes below this share of the reachable heap are too few to make a suspect. */
#define NEGLIGIBLE_FRACTION 400U

static uint64_t
count_weightless_bytes (const HsAnalysis *analysis)
{
  const HsHeap *heap = hs_analysis_heap (analysis);
  uint64_t bytes = 0;

  for (HsStrength strength = 0; strength < HS_STRENGTH_UNREACHABLE; strength++)
    if (hs_strength_is_collectable (strength))
      bytes += hs_analysis_strength_total (analysis, strength).shallow;
  for (HsTypeId type = 0; type < hs_heap_n_types (heap); type++)
    if (hs_heap_type (heap, type)->flags & HS_TYPE_BOOKKEEPING)
      bytes += hs_analysis_type_retained (analysis, type);
  return bytes;
}

/* Until the sums are made, a cell with this value starts a subtree that weighs nothing. */
#define WEIGHTLESS UINT64_MAX

typedef struct
{
  const uint8_t *strengths;
  bool is_found;
} LiveSearch;

static bool
find_live_referent (const HsReference *reference, void *data)
{
  LiveSearch *search = data;

  search->is_found = reference->strength >= HS_STRENGTH_FINALIZER &&
                     !hs_strength_is_collectable (search->strengths[reference->target]);
  return !search->is_found;
}

/* What a cleaner holds for a live object is the program's, and may be why that object lives. What
 * it holds for a dead one is about to go. Further records in its list answer for themselves. */
static void
discount_bookkeeping (uint64_t *cells, const HsAnalysis *analysis, HsObject record)
{
  const HsHeap *heap = hs_analysis_heap (analysis);
  const HsDominatorTree *tree = hs_analysis_tree (analysis);
  const HsPlace place = hs_dominator_tree_place (tree, record);
  LiveSearch search = { .strengths = hs_analysis_strengths (analysis) };

  cells[place] = 0;
  hs_object_each_reference (heap, record, find_live_referent, &search);
  for (HsPlace child = place + 1; child < hs_dominator_tree_end (tree, place) && !search.is_found;
       child = hs_dominator_tree_end (tree, child))
    if (!(hs_heap_type_of (heap, hs_dominator_tree_node (tree, child))->flags &
          HS_TYPE_BOOKKEEPING))
      cells[child] = WEIGHTLESS;
}

static bool
sum_weights (HsWeights *weights, const HsAnalysis *analysis, HsProgress *progress, GError **error)
{
  const HsHeap *heap = hs_analysis_heap (analysis);
  const HsDominatorTree *tree = hs_analysis_tree (analysis);
  uint64_t *before = weights->own_before;
  uint64_t *cells = before + 1;

  for (HsPlace place = 0; place < tree->n_places; place++)
    cells[place] = hs_dominator_tree_shallow (tree, place);
  for (uint64_t i = 0; i < heap->native.length; i++)
    {
      const HsNativeSize *native = &hs_vector_at (&heap->native, HsNativeSize, i);

      cells[hs_dominator_tree_place (tree, native->object)] += native->bytes;
    }
  for (HsObject object = 0; object < heap->n_objects; object++)
    {
      if (hs_heap_type_of (heap, object)->flags & HS_TYPE_BOOKKEEPING)
        discount_bookkeeping (cells, analysis, object);
      else if (hs_heap_is_in_platform_space (heap, object) &&
               cells[hs_dominator_tree_place (tree, object)] != WEIGHTLESS)
        cells[hs_dominator_tree_place (tree, object)] = 0;
      if (!hs_progress_check_at (progress, object, error))
        return false;
    }
  for (HsPlace place = 0, weightless_end = 0; place < tree->n_places; place++)
    {
      if (cells[place] == WEIGHTLESS || hs_strength_is_collectable (weights->strengths[place]))
        weightless_end = MAX (weightless_end, hs_dominator_tree_end (tree, place));
      cells[place] = before[place] + (place < weightless_end ? 0 : cells[place]);
    }
  return true;
}

bool
hs_weights_init (HsWeights *weights, const HsAnalysis *analysis, HsProgress *progress,
                 GError **error)
{
  const HsHeap *heap = hs_analysis_heap (analysis);
  const HsDominatorTree *tree = hs_analysis_tree (analysis);
  const uint64_t reachable_size =
      hs_dominator_tree_retained (tree, 0) - hs_dominator_tree_retained (tree, tree->unreachable);

  *weights = (HsWeights){ .tree = tree, .before = tree->bytes_before };
  if ((weights->strengths = hs_big_new (uint8_t, tree->n_places, error)) == NULL)
    return false;

  /* Nearly all objects are strong, which is 0, so few cells are written. */
  const uint8_t *strengths = hs_analysis_strengths (analysis);
  for (HsObject object = 0, end = heap->n_objects; object < end; object++)
    if (G_UNLIKELY (strengths[object] != HS_STRENGTH_STRONG) &&
        strengths[object] != HS_STRENGTH_UNREACHABLE)
      weights->strengths[hs_dominator_tree_place (tree, object)] = strengths[object];

  if (heap->native.length > 0 || heap->platform_spaces != 0 ||
      count_weightless_bytes (analysis) > reachable_size / NEGLIGIBLE_FRACTION)
    {
      weights->before = weights->own_before = hs_big_new (uint64_t, tree->n_places + 1ULL, error);
      if (weights->own_before == NULL || !sum_weights (weights, analysis, progress, error))
        return false;
    }

  const uint64_t total = hs_weight_at (weights, 0) - hs_weight_at (weights, tree->unreachable);
  weights->least = MAX (total * LEAST_PERCENT, reachable_size * LEAST_PERCENT_OF_SIZE) / 100 + 1;
  return true;
}

void
hs_weights_clear (HsWeights *weights)
{
  g_clear_pointer (&weights->own_before, hs_big_free);
  g_clear_pointer (&weights->strengths, hs_big_free);
}

void
hs_suspect_add_subtree (HsSuspect *suspect, const HsWeights *weights, HsPlace top)
{
  const HsDominatorTree *tree = weights->tree;
  const uint8_t *strengths = weights->strengths;

  suspect->count++;
  suspect->retained += hs_dominator_tree_retained (tree, top);
  suspect->native += hs_dominator_tree_retained_native (tree, top);
  for (HsPlace place = top, end = hs_dominator_tree_end (tree, top); place < end; place++)
    if (G_UNLIKELY (strengths[place] != HS_STRENGTH_STRONG))
      *(strengths[place] == HS_STRENGTH_GUESSED ? &suspect->guessed : &suspect->collectable) +=
          hs_dominator_tree_shallow (tree, place);
}
