/* Lists the regions of the heap and the objects that wait for their finalizer, by following the
 * collector's own structures. It covers the workstation and server collectors, with regions or with
 * segments, and reads one header for each region. */

#include "formats/clr/gc/hs-clr-gc.h"

#include "base/hs-big-array.h"

enum
{
  VARIABLES_GENERATION_SIZE = 8,
  VARIABLES_N_GENERATIONS = 16,
  VARIABLES_GENERATIONS = 48,
  VARIABLES_OLDEST = 56,
  VARIABLES_EPHEMERAL = 80,
  VARIABLES_ALLOCATED = 120,
  VARIABLES_FINALIZER_QUEUE = 144,
  VARIABLES_N_HEAPS = 176,
  VARIABLES_HEAPS = 184,
  VARIABLES_COLLECTING = 192,
  VARIABLES_HANDLE_MAP = 232,
  VARIABLES_HEAP_OFFSETS = 240,
  VARIABLES_GENERATION_OFFSETS = 248,

  SEGMENT_ALLOCATED = 0,
  SEGMENT_RESERVED = 16,
  SEGMENT_START = 32,
  SEGMENT_FLAGS = 40,
  SEGMENT_NEXT = 48,
  SEGMENT_SIZE = 56,

  QUEUE_READY_START = 32,
  QUEUE_READY_END = 48,
};

/* Indices into the two arrays of offsets. */
enum
{
  HEAP_ALLOCATED = 0,
  HEAP_EPHEMERAL = 1,
  HEAP_FINALIZER_QUEUE = 2,
  HEAP_GENERATIONS = 18,

  GENERATION_FIRST_SEGMENT = 1,
  GENERATION_START = 2,
};

#define N_GENERATIONS 5U
#define SEGMENT_IS_FROZEN 1U
#define NO_OFFSET UINT32_MAX

#define MAX_HEAPS 4096U
#define MAX_SEGMENTS 1000000U
#define MAX_SEGMENT_BYTES ((uint64_t) 1 << 35)

/* One of the collector's heaps. */
typedef struct
{
  const HsMemory *memory;
  uint64_t variables;
  uint64_t address; /* 0 for the workstation collector, whose members are global variables. */
} Heap;

typedef struct
{
  GArray *extents;
  GHashTable *seen;
  bool is_whole;
} Listing;

bool
hs_clr_gc_are_variables (const HsMemory *memory, uint64_t address, uint64_t word,
                         HsClrGcInterface interface)
{
  if ((word & 0xff) != interface ||
      hs_memory_u64 (memory, address + VARIABLES_N_GENERATIONS) != N_GENERATIONS)
    return false;

  const uint64_t generation_size = hs_memory_u64 (memory, address + VARIABLES_GENERATION_SIZE);
  return generation_size - 1 < 4096 && generation_size % 8 == 0 &&
         hs_memory_u32 (memory, hs_memory_u64 (memory, address + VARIABLES_OLDEST)) == HS_CLR_GEN2;
}

static uint32_t
read_offset (const HsMemory *memory, uint64_t array_variable, uint64_t index)
{
  return hs_memory_u32 (memory, hs_memory_u64 (memory, array_variable) + 4 * index);
}

HsClrGc
hs_clr_gc_read (const HsMemory *memory, uint64_t variables)
{
  const uint64_t count = hs_memory_u64 (memory, variables + VARIABLES_N_HEAPS);
  const uint32_t n_heaps = hs_memory_u32 (memory, count);
  const uint64_t collecting = hs_memory_u64 (memory, variables + VARIABLES_COLLECTING);

  return (HsClrGc){
    .n_heaps = count != 0 ? MIN (n_heaps, MAX_HEAPS) : 1,
    .is_server = count != 0,
    .uses_regions = read_offset (memory, variables + VARIABLES_GENERATION_OFFSETS,
                                 GENERATION_START) == NO_OFFSET,
    .is_collecting = hs_memory_u32 (memory, collecting) != 0,
  };
}

static Heap
get_heap (const HsMemory *memory, uint64_t variables, uint64_t index)
{
  const uint64_t heaps =
      hs_memory_u64 (memory, hs_memory_u64 (memory, variables + VARIABLES_HEAPS));

  return (Heap){ memory, variables, heaps != 0 ? hs_memory_u64 (memory, heaps + 8 * index) : 0 };
}

static uint64_t
find_member (const Heap *heap, uint32_t variable, uint32_t index)
{
  if (heap->address == 0)
    return hs_memory_u64 (heap->memory, heap->variables + variable);
  return heap->address +
         read_offset (heap->memory, heap->variables + VARIABLES_HEAP_OFFSETS, index);
}

static uint64_t
read_member (const Heap *heap, uint32_t variable, uint32_t index)
{
  return hs_memory_u64 (heap->memory, find_member (heap, variable, index));
}

static uint64_t
read_generation (const Heap *heap, HsClrGeneration generation, uint32_t index)
{
  const uint64_t size = hs_memory_u64 (heap->memory, heap->variables + VARIABLES_GENERATION_SIZE);
  const uint64_t table = find_member (heap, VARIABLES_GENERATIONS, HEAP_GENERATIONS);
  const uint32_t offset =
      read_offset (heap->memory, heap->variables + VARIABLES_GENERATION_OFFSETS, index);

  return hs_memory_u64 (heap->memory, table + generation * size + offset);
}

static void
add_extent (Listing *listing, HsClrExtent extent)
{
  if (extent.end - extent.start >= MAX_SEGMENT_BYTES || extent.start > extent.end ||
      extent.start == 0 || extent.end > INT64_MAX || (extent.start | extent.end) % 8 != 0)
    listing->is_whole = false;
  else if (extent.start < extent.end)
    g_array_append_val (listing->extents, extent);
}

/* Without regions, the two young generations are the end of one segment. */
static void
add_ephemeral_segment (Listing *listing, const Heap *heap, HsClrExtent extent)
{
  const uint64_t gen1 = read_generation (heap, HS_CLR_GEN1, GENERATION_START);
  const uint64_t gen0 = read_generation (heap, HS_CLR_GEN0, GENERATION_START);

  add_extent (listing, (HsClrExtent){ extent.start, gen1, HS_CLR_GEN2 });
  add_extent (listing, (HsClrExtent){ gen1, gen0, HS_CLR_GEN1 });
  add_extent (listing, (HsClrExtent){ gen0, extent.end, HS_CLR_GEN0 });
}

static void
list_generation (Listing *listing, const Heap *heap, HsClrGeneration generation, bool uses_regions)
{
  const uint64_t ephemeral = read_member (heap, VARIABLES_EPHEMERAL, HEAP_EPHEMERAL);
  uint64_t address = read_generation (heap, generation, GENERATION_FIRST_SEGMENT);

  do
    {
      const uint8_t *segment = hs_memory_bytes (heap->memory, address, SEGMENT_SIZE);

      if (segment == NULL || g_hash_table_size (listing->seen) == MAX_SEGMENTS ||
          !g_hash_table_add (listing->seen, (void *) segment))
        {
          listing->is_whole = false;
          return;
        }

      HsClrExtent extent = { hs_load_le64 (segment + SEGMENT_START),
                             hs_load_le64 (segment + SEGMENT_ALLOCATED), generation };
      if (hs_load_le64 (segment + SEGMENT_FLAGS) & SEGMENT_IS_FROZEN)
        extent.generation = HS_CLR_FROZEN;
      if (address == ephemeral)
        extent.end = read_member (heap, VARIABLES_ALLOCATED, HEAP_ALLOCATED);
      if (extent.end > hs_load_le64 (segment + SEGMENT_RESERVED))
        listing->is_whole = false;
      else if (address == ephemeral && !uses_regions)
        add_ephemeral_segment (listing, heap, extent);
      else
        add_extent (listing, extent);
      address = hs_load_le64 (segment + SEGMENT_NEXT);
    }
  while (address != 0);
}

HS_DEFINE_COMPARE (compare_extents, HsClrExtent, start)

static void
drop_overlaps (Listing *listing)
{
  HsClrExtent *extents = (HsClrExtent *) listing->extents->data;
  guint n_kept = 0;

  for (guint i = 0; i < listing->extents->len; i++)
    if (n_kept == 0 || extents[i].start >= extents[n_kept - 1].end)
      extents[n_kept++] = extents[i];
    else
      listing->is_whole = false;
  g_array_set_size (listing->extents, n_kept);
}

GArray *
hs_clr_gc_list_extents (const HsMemory *memory, uint64_t variables, bool *is_whole)
{
  const HsClrGc gc = hs_clr_gc_read (memory, variables);
  g_autoptr (GHashTable) seen = g_hash_table_new (NULL, NULL);
  Listing listing = { g_array_new (FALSE, FALSE, sizeof (HsClrExtent)), seen, true };

  for (uint32_t i = 0; i < gc.n_heaps; i++)
    {
      const Heap heap = get_heap (memory, variables, i);

      for (HsClrGeneration generation = gc.uses_regions ? HS_CLR_GEN0 : HS_CLR_GEN2;
           generation < N_GENERATIONS; generation++)
        list_generation (&listing, &heap, generation, gc.uses_regions);
    }
  g_array_sort (listing.extents, compare_extents);
  drop_overlaps (&listing);
  *is_whole = listing.is_whole;
  return listing.extents;
}

bool
hs_clr_gc_has_heap (const HsMemory *memory, uint64_t variables)
{
  bool is_whole;
  g_autoptr (GArray) extents = hs_clr_gc_list_extents (memory, variables, &is_whole);
  guint n_present = 0;

  for (guint i = 0; i < extents->len; i++)
    n_present += hs_memory_bytes (memory, g_array_index (extents, HsClrExtent, i).start, 8) != NULL;
  return 2 * n_present > extents->len;
}

bool
hs_clr_gc_each_finalizable (const HsMemory *memory, uint64_t variables, HsMemoryWordFunc func,
                            void *data)
{
  const HsClrGc gc = hs_clr_gc_read (memory, variables);
  uint64_t allowance = 0;

  /* Queues do not overlap, so together they are no longer than the dump. */
  for (uint32_t i = 0; i < memory->n_ranges; i++)
    allowance += memory->ranges[i].size;
  for (uint32_t i = 0; i < gc.n_heaps; i++)
    {
      const Heap heap = get_heap (memory, variables, i);
      const uint64_t queue = read_member (&heap, VARIABLES_FINALIZER_QUEUE, HEAP_FINALIZER_QUEUE);
      const uint64_t start = hs_memory_u64 (memory, queue + QUEUE_READY_START);
      const uint64_t end = hs_memory_u64 (memory, queue + QUEUE_READY_END);

      if (end - start > allowance)
        continue;
      allowance -= end - start;
      if (!hs_memory_each_word (memory, start, end, func, data))
        return false;
    }
  return true;
}

uint64_t
hs_clr_gc_handle_map (const HsMemory *memory, uint64_t variables)
{
  return hs_memory_u64 (memory, variables + VARIABLES_HANDLE_MAP);
}
