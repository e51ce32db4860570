#include "analysis/hs-accumulation.h"

#include "analysis/hs-analysis-private.h"
#include "analysis/hs-holding.h"

/* A suspect holds at least this much of the reachable heap, by weight. */
#define LEAST_PERCENT 5U

/* Where nearly all is the platform's, it also holds this much of that. */
#define LEAST_PERCENT_OF_ALL 1U

/* A collection is looked into only for an entry that holds this much of it. */
#define DOMINANT_PERCENT 70U

/* A linked list or tree of the program's own shows as a class that keeps coming back. */
#define CHAIN_STEPS 32U
#define CHAIN_REPEATS 3U

typedef struct
{
  HsPlace place;
  HsPlace collection; /* The one that it is a part of, or HS_NO_PLACE. */
} Visit;

typedef struct
{
  uint32_t count;
  uint32_t n_passed;
  uint64_t retained;
  uint64_t native;
  uint64_t weight;
} Group;

typedef struct
{
  const HsAnalysis *analysis;
  const HsHeap *heap;
  const HsDominatorTree *tree;
  const uint64_t *weight_before; /* By place, like the tree's bytes_before. */
  uint64_t least;
  GArray *suspects;
  HsVector pending;  /* Visit */
  HsVector leftover; /* HsPlace: small subtrees that lie in no suspect. */
  HsProgress *progress;
} Search;

static uint64_t
weight_at (const Search *search, HsPlace place)
{
  return search->weight_before[search->tree->ends[place]] - search->weight_before[place];
}

static bool
is_class_object (const Search *search, HsPlace place)
{
  return hs_object_represented_type (search->heap, search->tree->nodes[place]) != HS_NO_TYPE;
}

static HsPlace
largest_child (const Search *search, HsPlace place)
{
  HsPlace largest = HS_NO_PLACE;
  uint64_t most = 0;

  for (HsPlace child = place + 1; child < search->tree->ends[place];
       child = hs_dominator_tree_skip (search->tree, child))
    if (weight_at (search, child) > most)
      {
        largest = child;
        most = weight_at (search, child);
      }
  return largest;
}

static bool
starts_chain (const Search *search, HsPlace place)
{
  const HsTypeId *types = search->heap->object_types;
  const HsTypeId type = types[search->tree->nodes[place]];
  uint32_t n_repeats = 0;

  if (is_class_object (search, place))
    return false;
  for (uint32_t step = 0; step < CHAIN_STEPS && n_repeats < CHAIN_REPEATS; step++)
    {
      if ((place = largest_child (search, place)) == HS_NO_PLACE)
        break;
      n_repeats += types[search->tree->nodes[place]] == type;
    }
  return n_repeats == CHAIN_REPEATS;
}

/* Returns the outermost collection that the visited object is, or is a part of. */
static HsPlace
collection_of (const Search *search, Visit visit)
{
  const HsObject object = search->tree->nodes[visit.place];
  const HsTypeFlags flags = hs_heap_type_of (search->heap, object)->flags;
  const HsObject holder = search->tree->nodes[search->tree->parents[visit.place]];
  HsCollection collection;

  if (visit.collection == HS_NO_PLACE)
    return flags & HS_TYPE_COLLECTION ? visit.place : HS_NO_PLACE;
  if (flags & HS_TYPE_COLLECTION)
    return hs_is_wrapper_of (search->heap, holder, object) ? visit.collection : visit.place;
  if (hs_is_plumbing (search->heap, object) ||
      (hs_object_collection (search->heap, holder, &collection) && collection.storage == object))
    return visit.collection;
  return HS_NO_PLACE;
}

/* Whether the blame lies with the object itself, and not with a few of its children. */
static bool
accumulates (const Search *search, HsPlace place, bool is_container)
{
  const HsPlace child = largest_child (search, place);

  if (child == HS_NO_PLACE || weight_at (search, child) < search->least)
    return true;
  if (!is_container)
    return starts_chain (search, place);

  /* A loader's list of classes is no collection that anyone can empty. */
  return weight_at (search, child) < weight_at (search, place) / 100 * DOMINANT_PERCENT &&
         !is_class_object (search, child);
}

static bool
push_children (Search *search, HsPlace place, HsPlace collection, GError **error)
{
  const HsDominatorTree *tree = search->tree;

  for (HsPlace child = place + 1; child < tree->ends[place];
       child = hs_dominator_tree_skip (tree, child))
    {
      if (child == tree->unreachable || weight_at (search, child) == 0)
        continue;
      if (weight_at (search, child) < search->least
              ? !hs_vector_append_u32 (&search->leftover, child, error)
              : !hs_vector_append (&search->pending, &(Visit){ child, collection }, 1,
                                   sizeof (Visit), error))
        return false;
    }
  return true;
}

static void
add_point (Search *search, HsPlace place)
{
  const HsObject object = search->tree->nodes[place];
  const HsSuspect suspect = { .kind = HS_SUSPECT_ACCUMULATION,
                              .object = object,
                              .type = search->heap->object_types[object],
                              .count = 1,
                              .retained = hs_analysis_retained (search->analysis, object),
                              .native = hs_analysis_retained_native (search->analysis, object),
                              .weight = weight_at (search, place) };

  g_array_append_val (search->suspects, suspect);
}

static bool
lies_in (const HsDominatorTree *tree, HsPlace place, HsPlace subtree)
{
  return place >= subtree && place < tree->ends[subtree];
}

/* Blaming a collection takes back whatever was found inside it on the way down. All of that was
 * found last, as the search is depth first. */
static void
forget_inside (Search *search, HsPlace place)
{
  const HsDominatorTree *tree = search->tree;
  GArray *suspects = search->suspects;
  HsVector *pending = &search->pending;
  HsVector *leftover = &search->leftover;

  while (pending->length > 0 &&
         lies_in (tree, hs_vector_at (pending, Visit, pending->length - 1).place, place))
    pending->length--;
  while (leftover->length > 0 &&
         lies_in (tree, hs_vector_at (leftover, HsPlace, leftover->length - 1), place))
    leftover->length--;
  while (suspects->len > 0 &&
         lies_in (tree, tree->places[g_array_index (suspects, HsSuspect, suspects->len - 1).object],
                  place))
    g_array_set_size (suspects, suspects->len - 1);
}

static bool
find_points (Search *search, GError **error)
{
  if (!push_children (search, 0, HS_NO_PLACE, error))
    return false;
  for (uint64_t step = 0; search->pending.length > 0; step++)
    {
      const Visit visit = hs_vector_at (&search->pending, Visit, --search->pending.length);
      const HsPlace collection = collection_of (search, visit);
      const bool is_container = collection != HS_NO_PLACE ||
                                hs_is_plumbing (search->heap, search->tree->nodes[visit.place]);

      if (accumulates (search, visit.place, is_container))
        {
          const HsPlace point = collection != HS_NO_PLACE ? collection : visit.place;

          forget_inside (search, point);
          add_point (search, point);
        }
      else if (!push_children (search, visit.place, collection, error))
        return false;
      if (!hs_progress_step (search->progress, step, error))
        return false;
    }
  return true;
}

static bool
find_groups (Search *search, GError **error)
{
  const HsTypeId *types = search->heap->object_types;
  const HsPlace *places = search->leftover.items;
  hs_autobig Group *groups = hs_big_new (Group, hs_heap_n_types (search->heap), error);

  if (groups == NULL)
    return false;
  for (uint64_t i = 0; i < search->leftover.length; i++)
    {
      Group *group = &groups[types[search->tree->nodes[places[i]]]];

      group->count++;
      group->retained += hs_dominator_tree_retained (search->tree, places[i]);
      group->native +=
          hs_analysis_retained_native (search->analysis, search->tree->nodes[places[i]]);
      group->weight += weight_at (search, places[i]);
      if (!hs_progress_step (search->progress, i, error))
        return false;
    }

  /* The middle one is a likelier example than the first. That classes add up is no news. */
  for (uint64_t i = 0; i < search->leftover.length; i++)
    {
      const HsObject object = search->tree->nodes[places[i]];
      Group *group = &groups[types[object]];
      const HsSuspect suspect = { HS_SUSPECT_CLASS,
                                  object,
                                  types[object],
                                  .count = group->count,
                                  .retained = group->retained,
                                  .native = group->native,
                                  .weight = group->weight };

      if (group->weight >= search->least && group->n_passed++ == group->count / 2 &&
          !is_class_object (search, places[i]))
        g_array_append_val (search->suspects, suspect);
    }
  return true;
}

/* A bitmap's pixels are as much a leak as its object; what Android preloaded is none. */
static uint64_t *
sum_weights (const HsHeap *heap, const HsDominatorTree *tree, GError **error)
{
  uint64_t *before = hs_big_new (uint64_t, tree->n_places + 1ULL, error);

  if (before == NULL)
    return NULL;
  for (HsObject object = 0; object < heap->n_objects; object++)
    if (!hs_heap_is_in_platform_space (heap, object))
      before[tree->places[object] + 1] = hs_heap_shallow (heap, object);
  for (uint64_t i = 0; i < heap->native.length; i++)
    {
      const HsNativeSize *native = &hs_vector_at (&heap->native, HsNativeSize, i);

      if (!hs_heap_is_in_platform_space (heap, native->object))
        before[tree->places[native->object] + 1] += native->bytes;
    }
  for (HsPlace place = 0; place < tree->n_places; place++)
    before[place + 1] += before[place];
  return before;
}

bool
hs_find_accumulations (const HsAnalysis *analysis, GArray *suspects, HsProgress *progress,
                       GError **error)
{
  const HsHeap *heap = hs_analysis_heap (analysis);
  const HsDominatorTree *tree = hs_analysis_tree (analysis);
  hs_autobig uint64_t *weights = NULL;

  if ((heap->native.length > 0 || heap->platform_spaces != 0) &&
      (weights = sum_weights (heap, tree, error)) == NULL)
    return false;

  Search search = { analysis,
                    heap,
                    tree,
                    weights != NULL ? weights : tree->bytes_before,
                    .suspects = suspects,
                    .progress = progress };
  const uint64_t reachable = weight_at (&search, 0) - weight_at (&search, tree->unreachable);
  const uint64_t reachable_size =
      heap->total.shallow - hs_dominator_tree_retained (tree, tree->unreachable);
  search.least = MAX (reachable * LEAST_PERCENT, reachable_size * LEAST_PERCENT_OF_ALL) / 100 + 1;

  const bool done = find_points (&search, error) && find_groups (&search, error);
  hs_vector_clear (&search.pending);
  hs_vector_clear (&search.leftover);
  return done;
}

bool
hs_find_main_contents (const HsAnalysis *analysis, HsObject object, HsMainContents *contents,
                       HsProgress *progress, GError **error)
{
  const HsHeap *heap = hs_analysis_heap (analysis);
  const HsDominatorTree *tree = hs_analysis_tree (analysis);
  const HsPlace top = tree->places[object];
  hs_autobig Group *groups = hs_big_new (Group, hs_heap_n_types (heap), error);
  HsObject wrapper = object;

  *contents = (HsMainContents){ .type = HS_NO_TYPE };
  if (groups == NULL)
    return false;
  for (HsPlace place = top + 1, step = 0; place < tree->ends[top]; step++)
    {
      const HsObject inner = tree->nodes[place];
      const HsTypeId type = heap->object_types[inner];
      const bool is_wrapped = tree->nodes[tree->parents[place]] == wrapper &&
                              (hs_heap_type (heap, type)->flags & HS_TYPE_COLLECTION) &&
                              hs_is_wrapper_of (heap, wrapper, inner);

      if (!hs_progress_step (progress, step, error))
        return false;
      if (is_wrapped || hs_is_plumbing (heap, inner))
        {
          wrapper = is_wrapped ? inner : wrapper;
          place++;
          continue;
        }

      /* The links of a chain count one by one, each without the rest of the chain. */
      const bool is_link = type == heap->object_types[object] &&
                           !(hs_heap_type (heap, type)->flags & HS_TYPE_COLLECTION);
      Group *group = &groups[type];
      group->count++;
      group->retained +=
          is_link ? hs_heap_shallow (heap, inner) : hs_dominator_tree_retained (tree, place);
      if (group->retained > contents->retained)
        *contents = (HsMainContents){ type, inner, group->count, group->retained };
      place = is_link ? place + 1 : hs_dominator_tree_skip (tree, place);
    }
  return true;
}
