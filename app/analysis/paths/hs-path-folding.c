/* Two passes over a path. The first asks each collection on it which of its entries the path leads
 * to, which takes a walk over those entries. The second looks for runs in which a few classes
 * repeat. */

#include "analysis/paths/hs-path-folding.h"

#include "analysis/dominators/hs-chain.h"

#define SHORTEST_FOLD 4U

/* Looks among a collection's entries for any of the steps that follow it. */
typedef struct
{
  const HsHeap *heap;
  GHashTable *candidates; /* Object to its index in the path. */
  HsCollectionKind kind;
  HsProgress *progress;
  uint64_t n_seen;
  guint found;
  HsReference entry; /* To the one that was found. */
} EntrySearch;

static HsPathStep *
step_at (GArray *steps, guint index)
{
  return &g_array_index (steps, HsPathStep, index);
}

static bool
match_reference (const HsReference *reference, void *data)
{
  EntrySearch *search = data;

  search->found = GPOINTER_TO_UINT (
      g_hash_table_lookup (search->candidates, GUINT_TO_POINTER (reference->target)));
  if (search->found != 0)
    search->entry =
        (HsReference){ .target = reference->target, .name = g_strdup (reference->name) };
  return search->found == 0;
}

static bool
holds_candidate (EntrySearch *search, HsValue value)
{
  hs_value_each_reference (search->heap, value, match_reference, search);
  return search->found != 0;
}

static bool
match_entry (HsValue key, HsValue value, void *data)
{
  static const HsReferenceKind kinds[] = { [HS_COLLECTION_LIST] = HS_REFERENCE_ELEMENT,
                                           [HS_COLLECTION_SET] = HS_REFERENCE_SET_MEMBER,
                                           [HS_COLLECTION_MAP] = HS_REFERENCE_MAP_VALUE };
  EntrySearch *search = data;

  if (holds_candidate (search, value))
    {
      search->entry.kind = kinds[search->kind];
      if (search->kind == HS_COLLECTION_MAP)
        search->entry.key = key;
      else
        search->entry.index = search->n_seen;
    }
  else if (holds_candidate (search, key))
    search->entry.kind = HS_REFERENCE_MAP_KEY;
  return search->found == 0 && hs_progress_step (search->progress, search->n_seen++, NULL);
}

/* The steps after the collection at @index, up to the first that cannot be part of it. */
static GHashTable *
list_candidates (GArray *steps, guint index, const HsHeap *heap, HsObject delegate)
{
  GHashTable *candidates = g_hash_table_new (NULL, NULL);

  while (++index < steps->len)
    {
      const HsObject object = step_at (steps, index)->object;
      HsCollection inner;

      g_hash_table_insert (candidates, GUINT_TO_POINTER (object), GUINT_TO_POINTER (index));
      if (object == delegate && hs_object_collection (heap, object, &inner))
        delegate = inner.delegate;
      else if (!(hs_heap_type_of (heap, object)->flags & (HS_TYPE_ARRAY | HS_TYPE_COLLECTION_PART)))
        break;
    }
  return candidates;
}

/* Returns the index of the step that comes next after the one at @index. */
static guint
skip_collection (GArray *steps, guint index, const HsHeap *heap, HsProgress *progress)
{
  HsCollection collection;

  if (index + 1 == steps->len ||
      !hs_object_collection (heap, step_at (steps, index)->object, &collection))
    return index + 1;

  g_autoptr (GHashTable) candidates = list_candidates (steps, index, heap, collection.delegate);
  EntrySearch search = { heap, candidates, collection.kind, progress, .found = 0 };
  hs_object_each_entry (heap, step_at (steps, index)->object, match_entry, &search);
  if (search.found == 0)
    return index + 1;
  step_at (steps, search.found)->reference = search.entry;
  step_at (steps, search.found)->n_folded = search.found - index - 1;
  return search.found;
}

static HsTypeId
type_at (GArray *steps, guint index, const HsHeap *heap)
{
  return hs_heap_type_id (heap, step_at (steps, index)->object);
}

/* Likewise. A chain keeps its first pattern and its last link. */
static guint
skip_chain (GArray *steps, guint index, const HsHeap *heap, HsProgress *progress)
{
  for (guint period = 1; period <= MIN (HS_LONGEST_PATTERN, index + 1); period++)
    {
      guint end = index + 1;

      while (end < steps->len && type_at (steps, end, heap) == type_at (steps, end - period, heap))
        end++;
      if (end - index - 1 <= SHORTEST_FOLD * period)
        continue;
      for (guint folded = index + 1; folded < end - 1; folded++)
        step_at (steps, end - 1)->n_folded += 1 + step_at (steps, folded)->n_folded;
      return end - 1;
    }
  return index + 1;
}

/* Marks what @skip passes over, and removes it afterwards so that @skip can look back. */
static bool
fold_with (GArray *steps, guint (*skip) (GArray *, guint, const HsHeap *, HsProgress *),
           const HsHeap *heap, HsProgress *progress, GError **error)
{
  g_autofree bool *stays = g_new0 (bool, steps->len);
  guint n_kept = 0;

  for (guint index = 0; index < steps->len; index = skip (steps, index, heap, progress))
    {
      stays[index] = true;
      if (!hs_progress_check (progress, error))
        return false;
    }
  for (guint index = 0; index < steps->len; index++)
    if (stays[index])
      {
        const HsPathStep displaced = *step_at (steps, n_kept);

        *step_at (steps, n_kept++) = *step_at (steps, index);
        *step_at (steps, index) = displaced;
      }
  g_array_set_size (steps, n_kept);
  return true;
}

bool
hs_path_fold (GArray *steps, const HsHeap *heap, HsProgress *progress, GError **error)
{
  return fold_with (steps, skip_collection, heap, progress, error) &&
         fold_with (steps, skip_chain, heap, progress, error);
}
