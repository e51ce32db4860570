/* Goes down the dominator tree, depth first, into every child that weighs enough to be a suspect,
 * and stops where the memory spreads out. The light subtrees passed on the way are then added up by
 * class. It visits the children of heavy objects only. */

#include "analysis/hs-analysis-private.h"
#include "analysis/paths/hs-holding.h"
#include "analysis/suspects/hs-suspects-private.h"

/* A collection is looked into only for an entry that holds this much of it. */
#define DOMINANT_PERCENT 70U

/* A linked list or a tree shows as a class that keeps coming back, at most so many steps apart. */
#define CHAIN_STEPS 32U
#define CHAIN_REPEATS 3U

/* A few collections within each other are ordinary, and not yet a chain. */
#define NESTING_REPEATS 8U

/* The largest child of an object with more children than this is looked for only once. */
#define MANY_CHILDREN 1000U

typedef struct
{
  HsPlace place;
  HsPlace collection; /* The one that it is a part of, or HS_NO_PLACE. */
} Visit;

typedef struct
{
  const HsAnalysis *analysis;
  const HsHeap *heap;
  const HsDominatorTree *tree;
  const HsWeights *weights;
  GHashTable *largest_children;
  HsPlace loaded_link; /* What lies above it is known to be no chain. */
  GArray *suspects;
  HsVector pending;  /* Visit */
  HsVector leftover; /* HsPlace: small subtrees that lie in no suspect. */
  HsProgress *progress;
} Search;

static uint64_t
weight_at (const Search *search, HsPlace place)
{
  return hs_weight_at (search->weights, place);
}

static bool
is_class_object (const Search *search, HsPlace place)
{
  return hs_object_represented_type (search->heap, hs_dominator_tree_node (search->tree, place)) !=
         HS_NO_TYPE;
}

static HsPlace
largest_child (const Search *search, HsPlace place)
{
  HsPlace largest =
      GPOINTER_TO_UINT (g_hash_table_lookup (search->largest_children, GUINT_TO_POINTER (place)));
  uint32_t n_children = 0;
  uint64_t most = 0;

  if (largest != HS_NO_PLACE)
    return largest;
  for (HsPlace child = place + 1; child < hs_dominator_tree_end (search->tree, place);
       child = hs_dominator_tree_end (search->tree, child), n_children++)
    if (weight_at (search, child) > most)
      {
        largest = child;
        most = weight_at (search, child);
      }
  if (n_children > MANY_CHILDREN)
    g_hash_table_insert (search->largest_children, GUINT_TO_POINTER (place),
                         GUINT_TO_POINTER (largest));
  return largest;
}

/* The next object of the same class on the way down the largest children, or HS_NO_PLACE. A
 * static field is no link. */
static HsPlace
next_link (const Search *search, HsPlace link)
{
  const HsTypeId type = hs_heap_type_id (search->heap, hs_dominator_tree_node (search->tree, link));
  HsPlace place = link;

  for (uint32_t step = 0; step < CHAIN_STEPS; step++)
    {
      if ((place = largest_child (search, place)) == HS_NO_PLACE || is_class_object (search, place))
        break;
      if (hs_heap_type_id (search->heap, hs_dominator_tree_node (search->tree, place)) == type)
        return place;
    }
  return HS_NO_PLACE;
}

/* Whether the memory is spread along a chain from @head on. Where one later link carries most of
 * it, the chain is only the way to that link. */
static bool
starts_chain (Search *search, HsPlace head, uint32_t fewest_repeats)
{
  const uint64_t half = weight_at (search, head) / 2;
  uint32_t n_repeats = 0;

  if (is_class_object (search, head) ||
      (search->loaded_link != head &&
       hs_dominator_tree_contains (search->tree, head, search->loaded_link)))
    return false;
  for (HsPlace link = next_link (search, head), next; link != HS_NO_PLACE; link = next)
    {
      if (++n_repeats >= fewest_repeats && weight_at (search, link) <= half)
        return true;
      next = next_link (search, link);
      if (weight_at (search, link) - (next != HS_NO_PLACE ? weight_at (search, next) : 0) > half)
        {
          search->loaded_link = link;
          return false;
        }
    }
  return n_repeats >= fewest_repeats;
}

/* Returns the outermost collection that the visited object is, or is a part of. */
static HsPlace
collection_of (const Search *search, Visit visit)
{
  const HsObject object = hs_dominator_tree_node (search->tree, visit.place);
  const HsTypeFlags flags = hs_heap_type_of (search->heap, object)->flags;
  const HsObject holder =
      hs_dominator_tree_node (search->tree, hs_dominator_tree_parent (search->tree, visit.place));
  HsCollection collection;

  if (visit.collection == HS_NO_PLACE)
    return flags & HS_TYPE_COLLECTION ? visit.place : HS_NO_PLACE;
  if (flags & HS_TYPE_COLLECTION)
    return hs_is_wrapper_of (search->heap, holder, object) ? visit.collection : visit.place;
  if (hs_is_storage (search->heap, object) ||
      (hs_object_collection (search->heap, holder, &collection) && collection.storage == object))
    return visit.collection;
  return HS_NO_PLACE;
}

/* Whether the blame lies with the object itself, and not with a few of its children. */
static bool
accumulates (Search *search, HsPlace place, HsPlace collection)
{
  const HsPlace child = largest_child (search, place);

  if (child == HS_NO_PLACE || weight_at (search, child) < search->weights->least)
    return true;
  if (collection == HS_NO_PLACE &&
      !hs_is_storage (search->heap, hs_dominator_tree_node (search->tree, place)))
    return starts_chain (search, place, CHAIN_REPEATS);

  /* A loader's list of classes is no collection that anyone can empty. */
  if (weight_at (search, child) < weight_at (search, place) / 100 * DOMINANT_PERCENT)
    return !is_class_object (search, child);
  return (collection == HS_NO_PLACE || collection == place) &&
         starts_chain (search, place, NESTING_REPEATS);
}

static bool
push_children (Search *search, HsPlace place, HsPlace collection, GError **error)
{
  const HsDominatorTree *tree = search->tree;

  for (HsPlace child = place + 1; child < hs_dominator_tree_end (tree, place);
       child = hs_dominator_tree_end (tree, child))
    {
      if (child == tree->unreachable || weight_at (search, child) == 0)
        continue;
      if (weight_at (search, child) < search->weights->least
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
  const HsObject object = hs_dominator_tree_node (search->tree, place);
  const HsSuspect suspect = { .kind = HS_SUSPECT_ACCUMULATION,
                              .object = object,
                              .type = hs_heap_type_id (search->heap, object),
                              .weight = weight_at (search, place) };

  g_array_append_val (search->suspects, suspect);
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
         hs_dominator_tree_contains (tree, place,
                                     hs_vector_at (pending, Visit, pending->length - 1).place))
    pending->length--;
  while (leftover->length > 0 &&
         hs_dominator_tree_contains (tree, place,
                                     hs_vector_at (leftover, HsPlace, leftover->length - 1)))
    leftover->length--;
  while (suspects->len > 0 &&
         hs_dominator_tree_contains (
             tree, place,
             hs_dominator_tree_place (
                 tree, g_array_index (suspects, HsSuspect, suspects->len - 1).object)))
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

      if (accumulates (search, visit.place, collection))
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

bool
hs_find_accumulations (const HsAnalysis *analysis, const HsWeights *weights, GArray *suspects,
                       HsProgress *progress, GError **error)
{
  g_autoptr (GHashTable) largest_children = g_hash_table_new (NULL, NULL);
  Search search = { .analysis = analysis,
                    .heap = hs_analysis_heap (analysis),
                    .tree = hs_analysis_tree (analysis),
                    .weights = weights,
                    .largest_children = largest_children,
                    .suspects = suspects,
                    .progress = progress };
  bool done = find_points (&search, error);

  for (guint i = 0; i < suspects->len && done; i++)
    {
      HsSuspect *point = &g_array_index (suspects, HsSuspect, i);

      hs_suspect_add_subtree (point, weights, hs_dominator_tree_place (search.tree, point->object));
    }
  done = done &&
         hs_find_class_suspects (analysis, weights, &search.leftover, suspects, progress, error);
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
  const HsPlace top = hs_dominator_tree_place (tree, object);
  hs_autobig HsMainContents *groups = hs_big_new (HsMainContents, hs_heap_n_types (heap), error);
  HsObject wrapper = object;

  *contents = (HsMainContents){ .type = HS_NO_TYPE };
  if (groups == NULL)
    return false;
  for (HsPlace place = top + 1, step = 0; place < hs_dominator_tree_end (tree, top); step++)
    {
      const HsObject inner = hs_dominator_tree_node (tree, place);
      const HsTypeId type = hs_heap_type_id (heap, inner);
      const bool is_wrapped =
          hs_dominator_tree_node (tree, hs_dominator_tree_parent (tree, place)) == wrapper &&
          (hs_heap_type (heap, type)->flags & HS_TYPE_COLLECTION) &&
          hs_is_wrapper_of (heap, wrapper, inner);

      if (!hs_progress_step (progress, step, error))
        return false;
      if (hs_strength_is_collectable (hs_analysis_strength (analysis, inner)))
        {
          place = hs_dominator_tree_end (tree, place);
          continue;
        }
      if (is_wrapped || hs_is_storage (heap, inner))
        {
          wrapper = is_wrapped ? inner : wrapper;
          place++;
          continue;
        }

      /* The links of a chain count one by one, each without the rest of the chain. */
      const bool is_link = type == hs_heap_type_id (heap, object) &&
                           !(hs_heap_type (heap, type)->flags & HS_TYPE_COLLECTION);
      HsMainContents *group = &groups[type];
      group->count++;
      group->retained +=
          is_link ? hs_heap_shallow (heap, inner) : hs_dominator_tree_retained (tree, place);
      if (group->retained > contents->retained)
        *contents = (HsMainContents){ type, inner, group->count, group->retained };
      place = is_link ? place + 1 : hs_dominator_tree_end (tree, place);
    }
  return true;
}
