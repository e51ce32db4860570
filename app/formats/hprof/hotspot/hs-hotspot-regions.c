/* G1 gives an array of more than half a region whole regions of its own. The rest of the last one,
 * the tail, is lost. Some releases dump it as fillers, and others as a gap between addresses.
 *
 * No dump names the collector or the size of a region, so each possible size is held against the
 * addresses. It stands if every such array starts a region and has its tail to itself, no other
 * array crosses into a second region, and some tail ends exactly where the next region starts. */

#include "base/hs-cursor.h"
#include "formats/hprof/hotspot/hs-filler-search.h"
#include "formats/hprof/hs-id-map.h"

#define MIN_REGION_SIZE (1ULL << 20)
#define MAX_REGION_SIZE (1ULL << 29)

/* Less room than this may hold an instance as its filler, or none. */
#define MIN_TAIL 32U

/* A small heap may have too few regions for their size to be certain, and is quickly searched for
 * references to the supposed fillers. */
#define MAX_OBJECTS_OF_SMALL_HEAP (1U << 20)

#define BLOCK_OBJECTS 2048U

typedef struct
{
  uint64_t region_size;
  uint64_t n_witnesses; /* Tails that are seen to end with their region. */
  HsVector tails;       /* As in HsHotspotFillers. */
  HsVector fillers;     /* HsObject */
} Theory;

static void
clear_theory (Theory *theory)
{
  hs_vector_clear (&theory->tails);
  hs_vector_clear (&theory->fillers);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (Theory, clear_theory)

static bool
list_large_arrays (const HsFillerSearch *search, HsVector *arrays, GError **error)
{
  const HsHeap *heap = search->dump->heap;

  for (HsObject object = 0; object < heap->n_objects; object++)
    if (G_UNLIKELY (heap->object_sizes.cells[object] > MIN_REGION_SIZE / 32) &&
        hs_filler_search_array_size (search, object) > MIN_REGION_SIZE / 2 &&
        !hs_vector_append_u32 (arrays, object, error))
      return false;
  return true;
}

/* Moves @next past the int[] that lie end to end from @at, up to @limit. Returns where they end. */
static uint64_t
skip_int_arrays (const HsFillerSearch *search, HsObject *next, uint64_t at, uint64_t limit)
{
  while (at < limit && *next < search->dump->heap->n_objects &&
         hs_filler_search_is_int_array (search, *next) &&
         hs_hprof_address (search->dump, *next) == at)
    at += hs_filler_search_array_size (search, (*next)++);
  return at;
}

/* Leaves no witnesses if some array contradicts the theory. */
static bool
test_theory (const HsFillerSearch *search, const HsVector *arrays, Theory *theory, GError **error)
{
  const HsHprof *dump = search->dump;
  HsObject next = 0;

  for (uint64_t i = 0; i < arrays->length; i++)
    {
      const HsObject array = hs_vector_at (arrays, HsObject, i);
      const uint64_t start = hs_hprof_address (dump, array);
      const uint64_t size = hs_filler_search_array_size (search, array);
      const uint64_t limit = start + hs_align (size, theory->region_size);
      const HsIdPair tail = { start, limit - start - size };
      const bool is_aligned = start % theory->region_size == 0;

      /* A cut array may have no known end. What is left of an ordinary region may be one filler. */
      if (array < next ||
          (hs_hprof_is_cut (dump, array) && hs_hprof_distance (dump, array) != size) ||
          size <= theory->region_size / 2 ||
          (!is_aligned && hs_filler_search_is_int_array (search, array)) ||
          (is_aligned && tail.value < MIN_TAIL))
        continue;

      next = array + 1;
      const uint64_t end = skip_int_arrays (search, &next, start + size, limit);
      const uint64_t following =
          next < dump->heap->n_objects ? hs_hprof_address (dump, next) : UINT64_MAX;
      if (!is_aligned || following < limit || (end != limit && end != start + size))
        {
          theory->n_witnesses = 0;
          return true;
        }
      theory->n_witnesses += end == limit || following == limit;
      for (HsObject filler = array + 1; filler < next; filler++)
        if (!hs_vector_append_u32 (&theory->fillers, filler, error))
          return false;
      if (!hs_vector_append (&theory->tails, &tail, 1, sizeof tail, error))
        return false;
    }
  return true;
}

static bool
does_an_array_cross_regions (const HsFillerSearch *search, uint64_t region_size)
{
  const uint32_t n_objects = search->dump->heap->n_objects;
  uint64_t addresses[BLOCK_OBJECTS + 1];

  for (uint64_t first = 0; first + 1 < n_objects; first += BLOCK_OBJECTS)
    {
      const uint32_t count = (uint32_t) MIN (BLOCK_OBJECTS, n_objects - 1 - first);

      hs_hprof_list_addresses (search->dump, (HsObject) first, count + 1, addresses);
      for (uint32_t i = 0; i < count; i++)
        {
          const uint64_t offset = addresses[i] & (region_size - 1);

          if (G_UNLIKELY ((addresses[i] ^ addresses[i + 1]) >= region_size) && offset != 0 &&
              offset + hs_filler_search_array_size (search, (HsObject) first + i) > region_size)
            return true;
        }
    }
  return false;
}

static bool
find_best_theory (const HsFillerSearch *search, const HsVector *arrays, Theory *best,
                  GError **error)
{
  for (uint64_t size = MIN_REGION_SIZE; size <= MAX_REGION_SIZE; size *= 2)
    {
      g_auto (Theory) theory = { .region_size = size };

      if (!test_theory (search, arrays, &theory, error) ||
          !hs_progress_check (search->progress, error))
        return false;
      if (theory.n_witnesses > best->n_witnesses && !does_an_array_cross_regions (search, size))
        {
          const Theory beaten = *best;

          *best = theory;
          theory = beaten;
        }
    }
  return true;
}

bool
hs_filler_search_find_tails (HsFillerSearch *search, HsHotspotFillers *found, GError **error)
{
  g_auto (HsVector) arrays = { 0 };
  g_auto (Theory) best = { 0 };

  if (!list_large_arrays (search, &arrays, error) ||
      !find_best_theory (search, &arrays, &best, error))
    return false;

  const uint64_t n_fillers = best.fillers.length;
  if (search->dump->heap->n_objects <= MAX_OBJECTS_OF_SMALL_HEAP &&
      !hs_filler_search_keep_unreferenced (search, &best.fillers, error))
    return false;
  if (best.fillers.length == n_fillers)
    {
      found->region_size = best.region_size;
      found->tails = best.tails;
      search->fillers = best.fillers;
      best = (Theory){ 0 };
    }
  return true;
}
