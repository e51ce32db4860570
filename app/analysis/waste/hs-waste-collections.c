/* Empty collections, spare capacity and boxes: the kinds of waste that are added up by class. */

#include "analysis/hs-analysis-private.h"
#include "analysis/hs-key-sort.h"
#include "analysis/paths/hs-holding.h"
#include "analysis/waste/hs-waste-private.h"
#include "base/hs-parallel.h"

#include <glib/gi18n.h>

#define MAX_WRAPPERS 8U

/* An empty collection has a handful of parts at most; what lies further in is something else. */
#define MAX_EMPTY_PARTS 256U

typedef struct
{
  HsWasteSearch *search;
  const HsAnalysis *analysis;
  HsSizeColumn savings;
} Job;

/* A collection, with the storage of the innermost one that it wraps and owns. */
typedef struct
{
  HsCollection facts;
  HsObject layers[MAX_WRAPPERS];
  uint32_t n_layers;
} Unwrapped;

/* Ownership is what keeps threads apart here: no object has two owners. */
static bool
owns (const Job *job, HsObject owner, HsObject object)
{
  const HsDominatorTree *tree = hs_analysis_tree (job->analysis);

  return object != HS_NO_OBJECT &&
         hs_dominator_tree_parent (tree, hs_dominator_tree_place (tree, object)) ==
             hs_dominator_tree_place (tree, owner);
}

static bool
is_wrapped (const Job *job, HsObject collection)
{
  const HsObject owner = hs_analysis_dominator (job->analysis, collection);

  return hs_node_is_object (owner) && hs_is_wrapper_of (job->search->heap, owner, collection);
}

static bool
unwrap (const Job *job, HsObject object, Unwrapped *unwrapped)
{
  HsCollection inner;

  if (!hs_object_collection (job->search->heap, object, &unwrapped->facts) ||
      is_wrapped (job, object))
    return false;
  unwrapped->layers[0] = object;
  for (unwrapped->n_layers = 1; unwrapped->n_layers < MAX_WRAPPERS; unwrapped->n_layers++)
    {
      const HsObject delegate = unwrapped->facts.delegate;

      if (!owns (job, unwrapped->layers[unwrapped->n_layers - 1], delegate) ||
          !hs_object_collection (job->search->heap, delegate, &inner))
        break;
      unwrapped->layers[unwrapped->n_layers] = delegate;
      unwrapped->facts = inner;
    }
  return true;
}

/* A hash table may keep its buckets beside its storage, in an array of the same length. */
static bool
is_part_of (const HsHeap *heap, const Unwrapped *unwrapped, HsObject object)
{
  const HsTypeFlags flags = hs_heap_type_of (heap, object)->flags;
  const HsObject storage = unwrapped->facts.storage;

  for (uint32_t i = 1; i < unwrapped->n_layers; i++)
    if (object == unwrapped->layers[i])
      return true;

  /* A part that is a collection itself, such as a segment of a map, is counted on its own. */
  if (flags & HS_TYPE_COLLECTION)
    return false;
  return object == storage || (flags & HS_TYPE_COLLECTION_PART) ||
         ((flags & HS_TYPE_PRIMITIVE_ARRAY) && storage != HS_NO_OBJECT &&
          hs_object_length (heap, object) == hs_object_length (heap, storage));
}

static uint64_t
claim_empty (const Job *job, const Unwrapped *unwrapped)
{
  const HsHeap *heap = job->search->heap;
  const HsDominatorTree *tree = hs_analysis_tree (job->analysis);
  const HsPlace top = hs_dominator_tree_place (tree, unwrapped->layers[0]);
  uint64_t bytes = hs_heap_shallow (heap, unwrapped->layers[0]);

  for (HsPlace place = top + 1, n_seen = 0;
       place < hs_dominator_tree_end (tree, top) && n_seen < MAX_EMPTY_PARTS; n_seen++)
    {
      const HsObject object = hs_dominator_tree_node (tree, place);

      if (!is_part_of (heap, unwrapped, object))
        {
          place = hs_dominator_tree_end (tree, place);
          continue;
        }
      job->search->roles[object] = HS_ROLE_COUNTED;
      bytes += hs_heap_shallow (heap, object);
      place++;
    }
  return bytes;
}

static uint64_t
claim_spare (const Job *job, const Unwrapped *unwrapped)
{
  const HsObject innermost = unwrapped->layers[unwrapped->n_layers - 1];
  const HsObject storage = unwrapped->facts.storage;

  /* Storage that is shared would be counted once for each collection. */
  if (unwrapped->facts.spare_bytes == 0 || storage == HS_NO_OBJECT ||
      !(owns (job, innermost, storage) ||
        (hs_analysis_dominates (job->analysis, innermost, storage) &&
         hs_is_storage (job->search->heap, hs_analysis_dominator (job->analysis, storage)))))
    return 0;
  job->search->roles[storage] = HS_ROLE_COUNTED;
  if (unwrapped->facts.spare_bytes < hs_heap_shallow (job->search->heap, storage))
    return unwrapped->facts.spare_bytes;

  /* Either it has several arrays, or the dump is damaged. */
  return MIN (unwrapped->facts.spare_bytes, hs_analysis_retained (job->analysis, innermost));
}

static bool
judge_objects (const HsSlice *slice, void *data, GError **error)
{
  Job *job = data;
  const HsWasteSearch *search = job->search;

  for (HsObject object = (HsObject) slice->first; object < slice->end; object++)
    {
      const HsTypeFlags flags = hs_heap_type_of (search->heap, object)->flags;
      HsWasteRole role = HS_ROLE_BOX;
      uint64_t bytes = 0;
      Unwrapped unwrapped;

      if (!hs_waste_can_blame (search, object))
        continue;
      if (flags & HS_TYPE_BOX)
        bytes = hs_heap_shallow (search->heap, object);
      else if ((flags & HS_TYPE_COLLECTION) && unwrap (job, object, &unwrapped))
        {
          const bool is_empty = unwrapped.facts.size == 0;

          role = is_empty ? HS_ROLE_EMPTY_COLLECTION : HS_ROLE_SPARE_COLLECTION;
          bytes = is_empty ? claim_empty (job, &unwrapped) : claim_spare (job, &unwrapped);
        }
      if (bytes == 0)
        continue;
      search->roles[object] = (uint8_t) role;
      if (!hs_size_column_set (&job->savings, object, bytes, error))
        return false;
    }
  return true;
}

static bool
add_items (Job *job, HsWasteRole role, HsWasteKind kind, GError **error)
{
  const HsWasteSearch *search = job->search;
  g_auto (HsVector) by_type = { 0 };
  uint64_t first = 0;
  uint64_t bytes = 0;

  for (HsObject object = 0; object < search->heap->n_objects; object++)
    if (search->roles[object] == role &&
        !hs_vector_append (&by_type, &(HsKeyed){ hs_heap_type_id (search->heap, object), object },
                           1, sizeof (HsKeyed), error))
      return false;

  const uint64_t count = by_type.length;
  hs_autobig HsKeyed *sorted = g_steal_pointer (&by_type.items);
  if (count > 0 && !hs_key_sort (&sorted, count, search->progress, error))
    return false;
  for (uint64_t i = 0; i < count; i++)
    {
      bytes += hs_size_column_get (&job->savings, sorted[i].item);
      if (!hs_vector_append_u32 (&search->waste->members, sorted[i].item, error))
        return false;
      if (i + 1 < count && sorted[i + 1].key == sorted[i].key)
        continue;
      if (!hs_waste_add_item (search->waste, kind, (uint32_t) (i + 1 - first), bytes, error))
        return false;
      first = i + 1;
      bytes = 0;
    }
  return true;
}

bool
hs_waste_find_in_collections (HsWasteSearch *search, GError **error)
{
  const uint32_t n_objects = search->heap->n_objects;
  Job job = { .search = search, .analysis = search->waste->analysis };

  hs_progress_begin (search->progress, _ ("Looking into collections"), n_objects);

  const bool done =
      hs_size_column_init (&job.savings, n_objects, error) &&
      hs_parallel_for (n_objects, HS_SLICE_OBJECTS, judge_objects, &job, search->progress, error) &&
      add_items (&job, HS_ROLE_EMPTY_COLLECTION, HS_WASTE_EMPTY_COLLECTION, error) &&
      add_items (&job, HS_ROLE_SPARE_COLLECTION, HS_WASTE_SPARE_CAPACITY, error) &&
      add_items (&job, HS_ROLE_BOX, HS_WASTE_BOXED, error);
  hs_size_column_clear (&job.savings);
  return done;
}
