/* Finds the objects by walking the heap as the collector does: an object's MethodTable gives its
 * size, and so the start of the next. Regions are walked in parallel, twice. The first pass marks
 * where objects start and learns their types; the second fills the columns. After damage the walk
 * resumes at two plausible objects in a row. */

#include "formats/clr/gc/hs-clr-walk.h"

#include "base/hs-error.h"
#include "base/hs-parallel.h"
#include "base/hs-units.h"
#include "formats/clr/types/hs-clr-type-loader.h"

#include <glib/gi18n.h>

#define CACHE_SIZE 2048U

/* Where an object starts depends on the one before, so the processor cannot read ahead by itself.
 */
#define READ_AHEAD 1024U

/* The collector marks objects in the low bits of their MethodTable pointer. */
#define MARK_BITS 7ULL

/* A thread allocates from a zeroed piece of generation 0 of about 8 kB. A longer run of zeroes
 * than this is damage. */
#define MAX_HOLE (1U << 20)

/* Pages that were never touched may be left out of a dump, but the cards must stay in proportion.
 */
#define MAX_SPARSENESS 256U

typedef struct
{
  HsClrMethodTable table;
  const HsClrType *type; /* In the second pass. */
} Known;

typedef struct
{
  Known cache[CACHE_SIZE];
  GHashTable *used; /* Of uint64_t: the MethodTables that it met. */
  HsTally *tallies;
  uint64_t free_bytes;
  uint64_t lost_bytes;
} Worker;

typedef struct
{
  HsClrDump *dump;
  HsProgress *progress;
  Worker *workers;
  uint32_t n_workers;
  uint64_t unwalked_bytes;
} Walk;

static inline uint64_t
read_word (const Walk *walk, const HsClrRegion *region, uint64_t offset)
{
  if (G_LIKELY (offset + 8 <= region->head.size))
    return hs_load_le64 (region->head.bytes + offset);
  return hs_memory_u64 (walk->dump->memory, region->start + offset);
}

static inline bool
has_word (const Walk *walk, const HsClrRegion *region, uint64_t offset)
{
  return offset + 8 <= region->head.size ||
         hs_memory_bytes (walk->dump->memory, region->start + offset, 8) != NULL;
}

static inline Known *
cache_line (Worker *worker, uint64_t address)
{
  return &worker->cache[(address * 0x9e3779b97f4a7c15ULL >> 40) % CACHE_SIZE];
}

static bool
learn_table (const Walk *walk, Worker *worker, uint64_t address)
{
  HsClrMethodTable table;

  if (!hs_clr_method_table_read (walk->dump->memory, address, &table) ||
      table.category == HS_CLR_CATEGORY_INTERFACE)
    return false;
  cache_line (worker, address)->table = table;
  if (!g_hash_table_contains (worker->used, &address))
    g_hash_table_add (worker->used, g_memdup2 (&address, sizeof address));
  return true;
}

/* The size of the object at @offset, or 0 if none fits there. */
static inline uint64_t
measure (const Walk *walk, Worker *worker, const HsClrRegion *region, uint64_t offset,
         bool *is_free)
{
  const uint64_t address = read_word (walk, region, offset) & ~MARK_BITS;
  const HsClrMethodTable *table = &cache_line (worker, address)->table;

  if (address == 0 || (table->address != address && !learn_table (walk, worker, address)))
    return 0;

  uint64_t size = table->base_size;
  if (table->component_size != 0 && !has_word (walk, region, offset + HS_CLR_LENGTH_OFFSET))
    return 0;
  if (table->component_size != 0)
    size = hs_clr_aligned_size (table,
                                (uint32_t) read_word (walk, region, offset + HS_CLR_LENGTH_OFFSET));
  *is_free = table->category == HS_CLR_CATEGORY_FREE;
  return size <= region->limit - offset ? size : 0;
}

/* Passes over zeroes and over what is not in the dump. */
static uint64_t
skip_zeroes (const Walk *walk, const HsClrRegion *region, uint64_t offset)
{
  while (offset < region->size)
    {
      const HsMemoryRange range = hs_memory_from (walk->dump->memory, region->start + offset);
      const uint64_t start = range.address - region->start;
      const uint64_t end = MIN (start + range.size, region->size);

      if (start >= region->size)
        break;
      for (offset = hs_align (start, 8); offset + 8 <= end; offset += 8)
        if (hs_load_le64 (range.bytes + (offset - start)) != 0)
          return offset;
      offset = hs_align (end, 8);
    }
  return region->limit;
}

static bool
is_free_object (const Walk *walk, const HsClrRegion *region, uint64_t offset)
{
  HsClrMethodTable table;

  return hs_clr_method_table_read (walk->dump->memory, read_word (walk, region, offset), &table) &&
         table.category == HS_CLR_CATEGORY_FREE;
}

/* Whether the word at @offset, which follows zeroes, is the last of an allocation context. That
 * word is the header of what comes next, so the collector does not clear it. An object has a hash
 * code or a lock in its upper half. Before free space or the end of the region it is whatever was
 * there last, which may well be a MethodTable pointer. */
static bool
ends_context (const Walk *walk, const HsClrRegion *region, uint64_t offset)
{
  return offset + 8 == region->limit || is_free_object (walk, region, offset + 8) ||
         (uint32_t) read_word (walk, region, offset) == 0;
}

/* The unused end of a thread's allocation context, which always has room for one more object.
 * Returns where it ends, or else @offset. */
static uint64_t
skip_hole (const Walk *walk, const HsClrRegion *region, uint64_t offset)
{
  uint64_t end = skip_zeroes (walk, region, offset);

  if (region->generation != HS_CLR_GEN0 || end - offset > MAX_HOLE ||
      (region->size < region->limit && end == region->limit &&
       hs_process_is_cut (&walk->dump->process)))
    return offset;
  if (end < region->limit && ends_context (walk, region, end))
    end += 8;
  return end - offset >= HS_CLR_SMALLEST_OBJECT ? end : offset;
}

/* Some fields point at a MethodTable too, so it takes two objects in a row to resume. */
static uint64_t
skip_damage (const Walk *walk, Worker *worker, const HsClrRegion *region, uint64_t offset)
{
  bool is_free;

  for (offset += 8; offset < region->size; offset += 8)
    {
      if (read_word (walk, region, offset) == 0)
        offset = skip_zeroes (walk, region, offset);

      const uint64_t size =
          offset < region->size ? measure (walk, worker, region, offset, &is_free) : 0;
      if (size != 0 && (offset + size == region->limit ||
                        measure (walk, worker, region, offset + size, &is_free) != 0))
        return offset;
    }
  return region->limit;
}

static uint64_t
skip (const Walk *walk, Worker *worker, const HsClrRegion *region, uint64_t offset)
{
  uint64_t next = skip_hole (walk, region, offset);

  if (next == offset)
    {
      next = skip_damage (walk, worker, region, offset);
      worker->lost_bytes += next - offset;
    }
  return next;
}

/* Leaves the number of objects in the region's @end. */
static bool
mark_region (const HsSlice *slice, void *data, GError **error)
{
  const Walk *walk = data;
  Worker *worker = &walk->workers[slice->worker];
  HsClrRegion *region = &walk->dump->objects.regions[slice->first];
  uint32_t count = 0;

  for (uint64_t offset = 0, step = 1; offset < region->limit; step++)
    {
      bool is_free = false;
      const uint64_t size =
          offset < region->size ? measure (walk, worker, region, offset, &is_free) : 0;

      if (offset + READ_AHEAD < region->head.size)
        __builtin_prefetch (region->head.bytes + offset + READ_AHEAD);
      if (G_UNLIKELY (size == 0))
        offset = skip (walk, worker, region, offset);
      else if (is_free)
        worker->free_bytes += size;
      else
        {
          region->cards[offset / HS_CLR_CARD_BYTES].starts |=
              1U << (offset / 8 % HS_CLR_SLOTS_PER_CARD);
          count++;
        }
      offset += size;
      if (step % HS_SLICE_OBJECTS == 0 && !hs_progress_check (walk->progress, error))
        return false;
    }
  region->end = count;
  return true;
}

static bool
fail_as_changed (GError **error)
{
  g_set_error_literal (error, HS_ERROR, HS_ERROR_MALFORMED,
                       _ ("The file changed while it was being read"));
  return false;
}

static inline bool
record_object (const Walk *walk, Worker *worker, const HsClrRegion *region, HsObject object,
               uint64_t offset, GError **error)
{
  HsHeap *heap = walk->dump->heap;
  const uint64_t address = read_word (walk, region, offset) & ~MARK_BITS;
  Known *known = cache_line (worker, address);

  if (G_UNLIKELY (known->type == NULL || known->type->table.address != address))
    known->type = hs_clr_types_find (&walk->dump->types, address);
  if (known->type == NULL || known->type->id == HS_NO_TYPE)
    return fail_as_changed (error);

  const HsClrType *type = known->type;
  HsTally one = { 1, type->table.base_size, hs_heap_type (heap, type->id)->padding };
  if (type->table.component_size != 0)
    {
      const uint32_t length = (uint32_t) read_word (walk, region, offset + HS_CLR_LENGTH_OFFSET);

      one.shallow = hs_clr_aligned_size (&type->table, length);
      one.padding = hs_clr_variable_padding (&type->table, length);
    }
  if (one.shallow > region->limit - offset || one.shallow == 0)
    return fail_as_changed (error);
  walk->dump->objects.slots[object] = (uint32_t) (offset / 8);
  hs_heap_set_object (heap, object, type->id, (HsSpaceId) region->generation);
  hs_tally_add (&worker->tallies[hs_heap_tally_index (heap, type->id, region->generation)], one);
  return hs_size_column_set (&heap->object_sizes, object, one.shallow, error);
}

static bool
record_region (const HsSlice *slice, void *data, GError **error)
{
  const Walk *walk = data;
  const HsClrRegion *region = &walk->dump->objects.regions[slice->first];
  HsObject object = region->first;

  for (uint64_t card = 0; object < region->end; card++)
    {
      region->cards[card].first = object;
      for (uint32_t starts = region->cards[card].starts; starts != 0; starts &= starts - 1)
        if (!record_object (walk, &walk->workers[slice->worker], region, object++,
                            card * HS_CLR_CARD_BYTES + 8ULL * __builtin_ctz (starts), error))
          return false;
      if (card % HS_SLICE_OBJECTS == 0 && !hs_progress_check (walk->progress, error))
        return false;
    }
  return true;
}

static HsClrRegion
make_region (const HsMemory *memory, const HsClrExtent *extent)
{
  HsClrRegion region = { .start = extent->start,
                         .limit = extent->end - extent->start,
                         .generation = extent->generation };

  for (HsMemoryRange range = hs_memory_from (memory, extent->start); range.address < extent->end;
       range = hs_memory_from (memory, range.address + range.size))
    {
      range.size = MIN (range.size, extent->end - range.address);
      region.size = range.address + range.size - extent->start;
      if (range.address == extent->start)
        region.head = range;
    }
  return region;
}

static uint64_t
count_cards (const HsClrRegion *region)
{
  return (region->size + HS_CLR_CARD_BYTES - 1) / HS_CLR_CARD_BYTES;
}

static bool
make_regions (Walk *walk, const GArray *extents, GError **error)
{
  HsClrObjects *objects = &walk->dump->objects;
  const uint64_t max_cards = walk->dump->process.file_size / HS_CLR_CARD_BYTES * MAX_SPARSENESS;
  uint64_t n_cards = 0;

  objects->memory = walk->dump->memory;
  objects->regions = hs_big_new (HsClrRegion, extents->len, error);
  if (objects->regions == NULL)
    return false;
  for (guint i = 0; i < extents->len; i++)
    {
      const HsClrRegion region =
          make_region (objects->memory, &g_array_index (extents, HsClrExtent, i));

      if (region.size == 0 || n_cards + count_cards (&region) > max_cards)
        walk->unwalked_bytes += region.limit;
      else
        {
          objects->regions[objects->n_regions++] = region;
          n_cards += count_cards (&region);
        }
    }

  HsClrCard *cards = objects->cards = hs_big_new (HsClrCard, n_cards, error);
  for (uint32_t i = 0; cards != NULL && i < objects->n_regions; i++)
    {
      objects->regions[i].cards = cards;
      cards += count_cards (&objects->regions[i]);
    }
  return cards != NULL;
}

/* Drops the regions without objects, so that no search for one has to pass them. */
static bool
number_objects (HsClrDump *dump, GError **error)
{
  HsClrObjects *objects = &dump->objects;
  uint64_t n_objects = 0;
  uint32_t n_kept = 0;

  for (uint32_t i = 0; i < objects->n_regions; i++)
    {
      HsClrRegion region = objects->regions[i];

      region.first = (HsObject) n_objects;
      n_objects += region.end;
      region.end = (HsObject) n_objects;
      if (region.first != region.end)
        objects->regions[n_kept++] = region;
    }
  objects->n_regions = n_kept;
  if (!hs_heap_make_columns (dump->heap, n_objects, error) ||
      (objects->slots = hs_big_new (uint32_t, n_objects, error)) == NULL ||
      (objects->hints = hs_big_new (uint32_t, (n_objects >> HS_CLR_HINT_SHIFT) + 1, error)) == NULL)
    return false;
  for (uint64_t region = 0, hint = 0; region < n_kept; region++)
    for (; hint << HS_CLR_HINT_SHIFT < objects->regions[region].end; hint++)
      objects->hints[hint] = (uint32_t) region;
  return true;
}

static int
compare_addresses (const void *a, const void *b)
{
  return HS_COMPARE (*(const uint64_t *) a, *(const uint64_t *) b);
}

/* By address, so that types are numbered alike however the regions were shared out. */
static GArray *
list_used_tables (const Walk *walk)
{
  GArray *used = g_array_new (FALSE, FALSE, sizeof (uint64_t));
  g_autoptr (GHashTable) seen = g_hash_table_new (g_int64_hash, g_int64_equal);
  GHashTableIter iterator;
  void *address;

  for (uint32_t i = 0; i < walk->n_workers; i++)
    for (g_hash_table_iter_init (&iterator, walk->workers[i].used);
         g_hash_table_iter_next (&iterator, &address, NULL);)
      if (g_hash_table_add (seen, address))
        g_array_append_vals (used, address, 1);
  g_array_sort (used, compare_addresses);
  return used;
}

static bool
record_objects (Walk *walk, GError **error)
{
  HsHeap *heap = walk->dump->heap;
  const uint32_t n_regions = walk->dump->objects.n_regions;
  hs_autobig HsTally *tallies = hs_heap_new_worker_tallies (heap, error);

  if (tallies == NULL)
    return false;
  for (uint32_t i = 0; i < walk->n_workers; i++)
    walk->workers[i].tallies = hs_heap_tallies_of_worker (heap, tallies, i);
  hs_progress_begin (walk->progress, _ ("Adding up classes"), n_regions);
  return hs_parallel_for (n_regions, 1, record_region, walk, walk->progress, error) &&
         hs_heap_sum_tallies (heap, tallies, error);
}

static void
report (const Walk *walk, bool has_all_regions)
{
  HsHeap *heap = walk->dump->heap;
  uint64_t lost_bytes = walk->unwalked_bytes;

  for (uint32_t i = 0; i < walk->n_workers; i++)
    {
      heap->free_bytes += walk->workers[i].free_bytes;
      lost_bytes += walk->workers[i].lost_bytes;
    }

  g_autofree char *lost = hs_format_size (lost_bytes);
  if (lost_bytes > 0)
    hs_heap_report_damage (heap,
                           _ ("%s of the heap could not be walked. The objects there are missing "
                              "from every figure, and what only they hold appears unreachable."),
                           lost);
  if (!has_all_regions)
    hs_heap_report_damage (heap, _ ("The garbage collector’s list of regions is damaged, so parts "
                                    "of the heap may be missing from every figure."));
}

static void
clear_walk (Walk *walk)
{
  for (uint32_t i = 0; i < walk->n_workers; i++)
    g_hash_table_unref (walk->workers[i].used);
  g_free (walk->workers);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (Walk, clear_walk)

bool
hs_clr_walk (HsClrDump *dump, HsProgress *progress, GError **error)
{
  bool has_all_regions;
  g_autoptr (GArray) extents =
      hs_clr_gc_list_extents (dump->memory, dump->runtime.gc_variables, &has_all_regions);
  g_auto (Walk) walk = { dump, progress, .n_workers = hs_parallel_get_threads () };

  walk.workers = g_new0 (Worker, walk.n_workers);
  for (uint32_t i = 0; i < walk.n_workers; i++)
    walk.workers[i].used = g_hash_table_new_full (g_int64_hash, g_int64_equal, g_free, NULL);
  if (!make_regions (&walk, extents, error))
    return false;
  hs_progress_begin (progress, _ ("Walking the heap"), dump->objects.n_regions);
  if (!hs_parallel_for (dump->objects.n_regions, 1, mark_region, &walk, progress, error))
    return false;
  report (&walk, has_all_regions);

  g_autoptr (GArray) used = list_used_tables (&walk);
  return number_objects (dump, error) &&
         hs_clr_types_load (&dump->types, &dump->modules, used, progress, error) &&
         record_objects (&walk, error);
}
