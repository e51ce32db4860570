/* Equal strings and equal primitive arrays. Sorting by a hash brings them together, and comparing
 * their bytes settles it. */

#include "analysis/hs-analysis-private.h"
#include "analysis/hs-key-sort.h"
#include "analysis/waste/hs-waste-private.h"
#include "base/hs-parallel.h"
#include "heap/hs-object.h"

#include <glib/gi18n.h>
#include <xxhash.h>

/* Any number of strings can share one array, which must not be read again for each. So strings
 * that share a longer one count as equal only to each other. */
#define LONGEST_SHARED_BYTES 4096U

/* With this many bits of hash few values collide, and sorting takes three passes instead of six. */
#define HASH_BITS 33U

typedef struct
{
  HsWasteSearch *search;
  HsWasteKind kind;
  uint64_t seed; /* Unknown to whoever made the dump, who could otherwise make all collide. */

  HsKeyed *candidates;
  uint64_t n_candidates;
  bool *repeats;       /* By sorted candidate: whether it equals the one before it. */
  HsObject *arrays;    /* By object, for strings. It spares going back to the file for each. */
  uint32_t *n_holders; /* By object, for the arrays of strings: how many references would stay. */
  HsVector firsts;     /* HsKeyed: for each value its first copy, and where its copies start. */
} Job;

static bool
is_candidate (const Job *job, HsObject object)
{
  const HsWasteSearch *search = job->search;
  const HsTypeFlags wanted =
      job->kind == HS_WASTE_DUPLICATE_STRING ? HS_TYPE_STRING : HS_TYPE_PRIMITIVE_ARRAY;

  if (!(hs_heap_type_of (search->heap, object)->flags & wanted) ||
      search->roles[object] != HS_ROLE_NONE || !hs_waste_can_blame (search, object))
    return false;
  if (wanted == HS_TYPE_STRING)
    return true;

  /* A collection's own arrays are for it to change, and cannot be shared. */
  const HsObject owner = hs_analysis_dominator (search->waste->analysis, object);
  HsCollection collection;
  return !hs_node_is_object (owner) || !hs_object_collection (search->heap, owner, &collection) ||
         collection.storage == HS_NO_OBJECT ||
         hs_object_length (search->heap, collection.storage) !=
             hs_object_length (search->heap, object);
}

static bool
list_candidates (Job *job, GError **error)
{
  g_auto (HsVector) candidates = { 0 };

  for (HsObject object = 0; object < job->search->heap->n_objects; object++)
    if ((is_candidate (job, object) &&
         !hs_vector_append (&candidates, &(HsKeyed){ 0, object }, 1, sizeof (HsKeyed), error)) ||
        !hs_progress_step (job->search->progress, object, error))
      return false;
  job->n_candidates = candidates.length;
  job->candidates = g_steal_pointer (&candidates.items);
  return true;
}

static bool
is_long_and_shared (const Job *job, HsObject object, const HsContents *contents)
{
  return contents->size > LONGEST_SHARED_BYTES && contents->array != HS_NO_OBJECT &&
         hs_analysis_dominator (job->search->waste->analysis, contents->array) != object;
}

static bool
hash_candidates (const HsSlice *slice, void *data, GError **error)
{
  const Job *job = data;
  const HsHeap *heap = job->search->heap;

  for (HsKeyed *at = job->candidates + slice->first; at < job->candidates + slice->end; at++)
    {
      const uint64_t seed = job->seed + hs_heap_type_id (heap, at->item);
      HsContents contents;

      if (!hs_object_contents (heap, at->item, &contents))
        at->key = XXH3_64bits_withSeed (&at->item, sizeof at->item, seed);
      else if (is_long_and_shared (job, at->item, &contents))
        at->key =
            XXH3_64bits_withSeed (&contents.bytes, sizeof contents.bytes, seed + contents.size);
      else
        at->key = XXH3_64bits_withSeed (contents.bytes, contents.size, seed);
      at->key >>= 64 - HASH_BITS;
      if (job->arrays != NULL)
        job->arrays[at->item] = contents.array;

      /* Threads may both store this for a shared array, and nothing else stores meanwhile. */
      if (contents.array != HS_NO_OBJECT &&
          __atomic_load_n (&job->search->roles[contents.array], __ATOMIC_RELAXED) == HS_ROLE_NONE)
        __atomic_store_n (&job->search->roles[contents.array], HS_ROLE_STRING_ARRAY,
                          __ATOMIC_RELAXED);
    }
  return true;
}

static bool
has_contents (const Job *job, HsObject object, HsObject model, const HsContents *wanted)
{
  const HsHeap *heap = job->search->heap;
  HsContents contents;

  if (hs_heap_type_id (heap, object) != hs_heap_type_id (heap, model) ||
      !hs_object_contents (heap, object, &contents) || contents.size != wanted->size ||
      contents.encoding != wanted->encoding)
    return false;
  if (contents.bytes == wanted->bytes || contents.size == 0)
    return true;
  return !is_long_and_shared (job, object, &contents) && !is_long_and_shared (job, model, wanted) &&
         memcmp (contents.bytes, wanted->bytes, contents.size) == 0;
}

/* Moves the copies of the first of @run to its front, and returns how many there are with it. */
static uint32_t
gather_copies (const Job *job, HsKeyed *run, uint64_t length)
{
  uint32_t n_copies = 1;
  HsContents wanted;

  if (length == 1 || !hs_object_contents (job->search->heap, run[0].item, &wanted))
    return 1;
  for (uint64_t i = 1; i < length; i++)
    if (has_contents (job, run[i].item, run[0].item, &wanted))
      {
        const HsKeyed displaced = run[n_copies];

        run[n_copies++] = run[i];
        run[i] = displaced;
      }
  return n_copies;
}

/* Reading the file in order of hash is slow, so all threads share the usual case. */
static bool
find_repeats (const HsSlice *slice, void *data, GError **error)
{
  const Job *job = data;

  for (uint64_t i = MAX (slice->first, 1); i < slice->end; i++)
    {
      const HsKeyed *before = &job->candidates[i - 1];
      HsContents wanted;

      job->repeats[i] = job->candidates[i].key == before->key &&
                        hs_object_contents (job->search->heap, before->item, &wanted) &&
                        has_contents (job, job->candidates[i].item, before->item, &wanted);
    }
  return true;
}

static int
compare_items (const void *left, const void *right)
{
  return HS_COMPARE (((const HsKeyed *) left)->item, ((const HsKeyed *) right)->item);
}

/* Notes each value that has several copies. The key of its first copy becomes their number. */
static bool
find_values (Job *job, GError **error)
{
  HsKeyed *candidates = job->candidates;

  for (uint64_t first = 0, end = 0; first < job->n_candidates;)
    {
      bool are_equal = first == end;

      if (first < end)
        qsort (candidates + first, end - first, sizeof (HsKeyed), compare_items);
      else
        for (end++; end < job->n_candidates && candidates[end].key == candidates[first].key; end++)
          are_equal &= job->repeats[end];

      const uint32_t n_copies = are_equal ? (uint32_t) (end - first)
                                          : gather_copies (job, candidates + first, end - first);
      candidates[first].key = n_copies;
      if ((n_copies > 1 &&
           !hs_vector_append (&job->firsts, &(HsKeyed){ candidates[first].item, (uint32_t) first },
                              1, sizeof (HsKeyed), error)) ||
          !hs_progress_step (job->search->progress, first, error))
        return false;
      first += n_copies;
    }
  return true;
}

static bool
count_holders (Job *job, GError **error)
{
  const HsWasteSearch *search = job->search;
  const HsHeap *heap = search->heap;
  const HsGraph *graph = hs_analysis_graph (search->waste->analysis, search->progress, error);

  if (graph == NULL || (job->n_holders = hs_big_new (uint32_t, heap->n_objects, error)) == NULL)
    return false;
  for (uint64_t i = 0; i < heap->roots.length; i++)
    if (hs_vector_at (&heap->roots, HsRoot, i).strength <= HS_STRENGTH_GUESSED)
      job->n_holders[hs_vector_at (&heap->roots, HsRoot, i).object] = 1;
  for (HsObject source = 0; source < heap->n_objects; source++)
    {
      HsEdge edge;

      if (search->strengths[source] != HS_STRENGTH_UNREACHABLE)
        for (HsEdgeCursor at = hs_graph_edges (graph, source); hs_graph_next (graph, &at, &edge);)
          if (search->roles[edge.target] == HS_ROLE_STRING_ARRAY &&
              edge.strength <= HS_STRENGTH_GUESSED && edge.target != source)
            job->n_holders[edge.target]++;
      if (!hs_progress_step (search->progress, source, error))
        return false;
    }
  return true;
}

static HsObject
array_of (const Job *job, HsObject object)
{
  const HsObject array = job->arrays != NULL ? job->arrays[object] : HS_NO_OBJECT;

  return array != HS_NO_OBJECT && job->search->roles[array] == HS_ROLE_STRING_ARRAY ? array
                                                                                    : HS_NO_OBJECT;
}

/* Most is freed by keeping a copy whose array has to stay anyway. */
static uint32_t
choose_kept (const Job *job, const HsKeyed *copies, uint32_t n_copies)
{
  for (uint32_t i = 0; i < n_copies; i++)
    {
      const HsObject array = array_of (job, copies[i].item);

      if (array != HS_NO_OBJECT && job->n_holders[array] > 1)
        return i;
    }
  return 0;
}

static uint64_t
claim (const Job *job, HsObject object)
{
  job->search->roles[object] = HS_ROLE_COUNTED;
  return hs_heap_shallow (job->search->heap, object);
}

static bool
add_value (Job *job, const HsKeyed *copies, GError **error)
{
  HsWaste *waste = job->search->waste;
  const uint32_t n_copies = (uint32_t) copies[0].key;
  const uint32_t kept = choose_kept (job, copies, n_copies);
  uint64_t bytes = 0;

  for (uint32_t i = 0; i < n_copies; i++)
    {
      const HsObject array = i != kept ? array_of (job, copies[i].item) : HS_NO_OBJECT;

      if (i != kept)
        bytes += claim (job, copies[i].item);
      if (array != HS_NO_OBJECT && --job->n_holders[array] == 0)
        bytes += claim (job, array);
      if (!hs_vector_append_u32 (&waste->members, copies[i].item, error) ||
          !hs_progress_step (job->search->progress, waste->members.length, error))
        return false;
    }
  return hs_waste_add_item (waste, job->kind, n_copies, bytes, error);
}

/* Values are taken in the order of their first copies, so that the seed leaves no trace. */
static bool
add_values (Job *job, GError **error)
{
  const uint64_t n_values = job->firsts.length;
  hs_autobig HsKeyed *firsts = g_steal_pointer (&job->firsts.items);

  if (n_values == 0)
    return true;
  if ((job->kind == HS_WASTE_DUPLICATE_STRING && !count_holders (job, error)) ||
      !hs_key_sort (&firsts, n_values, job->search->progress, error))
    return false;
  for (uint64_t i = 0; i < n_values; i++)
    if (!add_value (job, job->candidates + firsts[i].item, error))
      return false;
  return true;
}

static bool
compare_candidates (Job *job, GError **error)
{
  HsProgress *progress = job->search->progress;

  if (job->n_candidates == 0)
    return true;
  if (job->kind == HS_WASTE_DUPLICATE_STRING &&
      (job->arrays = hs_big_new (HsObject, job->search->heap->n_objects, error)) == NULL)
    return false;
  return hs_parallel_for (job->n_candidates, HS_SLICE_OBJECTS / 16, hash_candidates, job, progress,
                          error) &&
         hs_key_sort (&job->candidates, job->n_candidates, progress, error) &&
         (job->repeats = hs_big_new (bool, job->n_candidates, error)) != NULL &&
         hs_parallel_for (job->n_candidates, HS_SLICE_OBJECTS / 16, find_repeats, job, progress,
                          error) &&
         find_values (job, error) && add_values (job, error);
}

static bool
find_duplicates (HsWasteSearch *search, HsWasteKind kind, const char *phase, GError **error)
{
  Job job = { search, kind, .seed = (uint64_t) g_random_int () << 32 | g_random_int () };

  hs_progress_begin (search->progress, phase, 0);

  const bool done = list_candidates (&job, error) && compare_candidates (&job, error);
  hs_big_free (job.arrays);
  hs_big_free (job.candidates);
  hs_big_free (job.repeats);
  hs_big_free (job.n_holders);
  hs_vector_clear (&job.firsts);
  return done;
}

bool
hs_waste_find_duplicates (HsWasteSearch *search, GError **error)
{
  return find_duplicates (search, HS_WASTE_DUPLICATE_STRING, _ ("Comparing strings"), error) &&
         find_duplicates (search, HS_WASTE_DUPLICATE_ARRAY, _ ("Comparing arrays"), error);
}
