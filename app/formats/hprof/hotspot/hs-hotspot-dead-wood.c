/* A full collection by Serial or Parallel leaves some dead objects where they are, to spare moving
 * the live ones above them, and turns each run of them into one filler: dead wood. It writes only
 * the filler's header, so the headers of the other dead objects are still among the elements.
 *
 * An int[] is taken for dead wood if it holds such a header and nothing refers to it, in a heap
 * that has just been compacted, where none of the program's garbage can be left. */

#include "base/hs-cursor.h"
#include "formats/hprof/hotspot/hs-filler-search.h"

#define BLOCK_OBJECTS 2048U

/* A compacted heap has only small gaps, where the dump leaves out archived objects. */
#define MAX_GAP (1U << 16)

/* More of each int[] is not read. */
#define MAX_INSPECTED_ELEMENTS (1U << 18)

/* The low half of the mark word of an object that has no lock and no hash, but for its age. */
#define MARK_UNLOCKED 0x01U
#define MARK_AGE_AND_BIAS 0x7cU
#define COMPACT_CLASS_SHIFT 10U

/* Objects in the young generation would lie far from the rest. */
static bool
is_one_block (const HsFillerSearch *search)
{
  const HsHeap *heap = search->dump->heap;
  uint64_t distances[BLOCK_OBJECTS];

  for (uint64_t first = 0; first + 1 < heap->n_objects; first += BLOCK_OBJECTS)
    {
      const uint32_t count = (uint32_t) MIN (BLOCK_OBJECTS, heap->n_objects - 1 - first);

      hs_hprof_list_distances (search->dump, (HsObject) first, count, distances);
      for (uint32_t i = 0; i < count; i++)
        if (G_UNLIKELY (distances[i] > MAX_GAP) &&
            distances[i] - MAX_GAP > hs_filler_search_array_size (search, (HsObject) first + i))
          return false;
    }
  return true;
}

/* @values are three elements, in which a little-endian machine has the low half of a word first. */
static bool
is_header (const HsHotspotVm *vm, const uint8_t *values)
{
  if ((hs_load_be32 (values) & ~MARK_AGE_AND_BIAS) != MARK_UNLOCKED)
    return false;

  const uint32_t high = hs_load_be32 (values + 4);
  if (hs_hotspot_has_compact_headers (vm))
    return high != 0 && high % (1U << COMPACT_CLASS_SHIFT) == 0;
  return high == 0 && hs_load_be32 (values + 8) > UINT8_MAX;
}

static bool
holds_a_header (const HsFillerSearch *search, HsObject array)
{
  const HsHprofRecord record = hs_hprof_record (search->dump, array);
  const uint32_t alignment = search->vm.shape.alignment;
  const uint64_t base = hs_hotspot_array_base (&search->vm, sizeof (int32_t));
  const uint64_t size = MIN (record.length, MAX_INSPECTED_ELEMENTS) * sizeof (int32_t);

  if (record.values == NULL)
    return false;
  for (uint64_t at = hs_align (base, alignment) - base; at + 3 * sizeof (int32_t) <= size;
       at += alignment)
    if (is_header (&search->vm, record.values + at))
      return true;
  return false;
}

/* jhsdb writes no locals, and some releases none of a parked virtual thread. */
static bool
may_lack_locals (const HsHprof *dump)
{
  const HsTypeId chunk = hs_hprof_find_class (dump, "jdk.internal.vm.StackChunk");
  bool has_local = false;

  for (uint64_t i = 0; i < dump->roots.length; i++)
    has_local |= hs_vector_at (&dump->roots, HsHprofRoot, i).tag == HS_HPROF_ROOT_JAVA_FRAME;
  for (HsObject object = 0; chunk != HS_NO_TYPE && object < dump->heap->n_objects; object++)
    if (hs_heap_type_id (dump->heap, object) == chunk)
      return true;
  return !has_local;
}

/* Every program drops string builders, so one that nothing refers to shows that no collection came
 * before the dump. */
bool
hs_filler_search_find_dead_wood (HsFillerSearch *search, GError **error)
{
  const HsHeap *heap = search->dump->heap;
  const HsTypeId builder = hs_hprof_find_class (search->dump, "java.lang.StringBuilder");
  HsVector *found = &search->fillers;
  uint64_t n_arrays = 0;

  if (search->vm.word_size != 8 || builder == HS_NO_TYPE || !search->dump->is_whole ||
      !is_one_block (search) || may_lack_locals (search->dump))
    return true;
  for (HsObject object = 0; object < heap->n_objects; object++)
    {
      const bool is_suspect =
          hs_filler_search_is_int_array (search, object) && holds_a_header (search, object);

      n_arrays += is_suspect;
      if (((is_suspect || hs_heap_type_id (heap, object) == builder) &&
           !hs_vector_append_u32 (found, object, error)) ||
          !hs_progress_step (search->progress, object, error))
        return false;
    }
  if (n_arrays == 0)
    found->length = 0;
  if (!hs_filler_search_keep_unreferenced (search, found, error))
    return false;
  for (uint64_t i = 0; i < found->length; i++)
    if (hs_heap_type_id (heap, hs_vector_at (found, HsObject, i)) == builder)
      found->length = 0;
  return true;
}
