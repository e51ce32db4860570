/* Makes the one pass over the heap records, on any number of threads. It notes 16 bytes for each
 * record: its id, its length and its kind, which stands for a tag and a class. The index and the
 * columns are made from those notes without reading the file again. */

#include "formats/hprof/records/hs-hprof-scan.h"

#include "base/hs-parallel.h"
#include "formats/hprof/records/hs-hprof-parse.h"

/* The file is read in windows that stay in the processor's cache. Copying them costs less than
 * the first touch of a mapped page: 0.08 s against 0.54 s for a gigabyte in a virtual machine. */
#define WINDOW_BYTES (256U << 10)
#define SMALLEST_WINDOW 2048U

/* Blocks double in size, so that a small dump takes little and a large one gets huge pages. */
#define FIRST_BLOCK_ENTRIES 1023U
#define LARGEST_BLOCK_ENTRIES 500000U

struct HsHprofBlock
{
  _Atomic uint32_t n_users; /* Its runs, and the scanner that fills it. */
  uint32_t length;
  uint32_t capacity;
  HsIdEntry entries[];
};

/* The kinds that every scanner starts with. */
enum
{
  KIND_NO_OBJECT,
  KIND_CLASS,
  KIND_PRIMITIVE_ARRAYS,
  KIND_STRIPPED_ARRAYS = KIND_PRIMITIVE_ARRAYS + HS_HPROF_N_BASICS,
  N_FIXED_KINDS = KIND_STRIPPED_ARRAYS + HS_HPROF_N_BASICS,
};

void
hs_hprof_scan_init (HsHprofScan *scan, const HsMappedFile *file, HsProgress *progress)
{
  *scan = (HsHprofScan){ .file = file, .progress = progress };
  scan->n_scanners = hs_parallel_get_threads ();
  scan->scanners = g_new0 (HsHprofScanner, scan->n_scanners);
}

static void
release_block (HsHprofBlock *block)
{
  if (--block->n_users == 0)
    hs_big_free (block);
}

void
hs_hprof_run_release (HsHprofRun *run)
{
  g_clear_pointer (&run->block, release_block);
  run->batch = (HsIdBatch){ 0 };
}

static void
clear_runs (HsVector *runs)
{
  for (uint64_t i = 0; i < runs->length; i++)
    hs_hprof_run_release (&hs_vector_at (runs, HsHprofRun, i));
  hs_vector_clear (runs);
}

void
hs_hprof_scan_clear (HsHprofScan *scan)
{
  for (uint32_t i = 0; i < scan->n_scanners; i++)
    {
      HsHprofScanner *scanner = &scan->scanners[i];

      g_free (scanner->window);
      g_clear_pointer (&scanner->block, release_block);
      clear_runs (&scanner->runs);
      hs_vector_clear (&scanner->kinds);
      hs_id_map_clear (&scanner->instance_kinds);
      hs_id_map_clear (&scanner->array_kinds);
      hs_vector_clear (&scanner->classes);
      hs_vector_clear (&scanner->switches);
      hs_vector_clear (&scanner->roots);
    }
  g_free (scan->scanners);
  clear_runs (&scan->runs);
  hs_vector_clear (&scan->classes);
  hs_vector_clear (&scan->switches);
  *scan = (HsHprofScan){ 0 };
}

static HsHprofKind
make_kind (HsHprofTag tag, HsHprofBasic element, uint32_t unit, uint32_t id_size)
{
  return (HsHprofKind){
    .tag = tag, .element = element, .head_size = hs_hprof_head_size (tag, id_size), .unit = unit
  };
}

static bool
add_fixed_kinds (HsHprofScanner *scanner, uint32_t id_size, GError **error)
{
  if (!hs_vector_reserve (&scanner->kinds, N_FIXED_KINDS, sizeof (HsHprofKind), error))
    return false;

  HsHprofKind *kinds = scanner->kinds.items;
  kinds[KIND_NO_OBJECT] = (HsHprofKind){ .unit = 1 };
  kinds[KIND_CLASS] = (HsHprofKind){ .tag = HS_HPROF_CLASS_DUMP, .unit = 1, .used = true };
  for (HsHprofBasic basic = 0; basic < HS_HPROF_N_BASICS; basic++)
    {
      kinds[KIND_PRIMITIVE_ARRAYS + basic] =
          make_kind (HS_HPROF_PRIMITIVE_ARRAY, basic, hs_hprof_basic_size (basic, 0), id_size);
      kinds[KIND_STRIPPED_ARRAYS + basic] = make_kind (HS_HPROF_STRIPPED_ARRAY, basic, 0, id_size);
    }
  scanner->kinds.length = N_FIXED_KINDS;
  return true;
}

/* Returns KIND_NO_OBJECT on failure. */
static uint32_t
add_kind (HsHprofScanner *scanner, HsHprofTag tag, uint64_t class_id, uint32_t id_size,
          GError **error)
{
  const bool is_array = tag == HS_HPROF_OBJECT_ARRAY;
  const uint32_t number = (uint32_t) scanner->kinds.length;

  if (!hs_heap_check_type_count (number - N_FIXED_KINDS + 1, error))
    return KIND_NO_OBJECT;

  HsHprofKind *kind = hs_vector_push (&scanner->kinds, HsHprofKind, error);
  HsIdMap *map = is_array ? &scanner->array_kinds : &scanner->instance_kinds;
  if (kind == NULL || !hs_id_map_set (map, class_id, number, error))
    return KIND_NO_OBJECT;
  *kind = is_array ? make_kind (tag, HS_HPROF_OBJECT, id_size, id_size)
                   : make_kind (tag, HS_HPROF_NO_BASIC, 1, id_size);
  kind->class_id = class_id;
  kind->used = true;
  return number;
}

static bool
push_pair (HsVector *pairs, uint64_t id, uint64_t value, GError **error)
{
  return hs_vector_append (pairs, &(HsIdPair){ id, value }, 1, sizeof (HsIdPair), error);
}

static bool
note_other (HsHprofScanner *scanner, HsHprofParsed parsed, uint64_t position, GError **error)
{
  if (parsed.tag == HS_HPROF_CLASS_DUMP)
    return push_pair (&scanner->classes, parsed.id, position, error);
  if (parsed.tag == HS_HPROF_HEAP_SWITCH)
    return push_pair (&scanner->switches, position, parsed.id, error);
  if (parsed.tag == HS_HPROF_UNREACHABLE)
    return true;

  const HsHprofRoot root = { parsed.id, HS_NO_OBJECT, parsed.tag, parsed.thread, parsed.detail };
  return hs_vector_append (&scanner->roots, &root, 1, sizeof root, error);
}

HS_HPROF_INLINE bool
note_record (HsHprofScanner *scanner, const HsHprofParsed *parsed, uint64_t start, uint64_t end,
             uint32_t id_size, HsIdEntry *entry, GError **error)
{
  uint32_t kind;

  if (parsed->tag == HS_HPROF_INSTANCE || parsed->tag == HS_HPROF_OBJECT_ARRAY)
    {
      const HsIdMap *map =
          parsed->tag == HS_HPROF_INSTANCE ? &scanner->instance_kinds : &scanner->array_kinds;

      kind = (uint32_t) hs_id_map_get (map, parsed->class_id);
      if (G_UNLIKELY (kind == KIND_NO_OBJECT))
        kind = add_kind (scanner, parsed->tag, parsed->class_id, id_size, error);
    }
  else if (parsed->tag == HS_HPROF_PRIMITIVE_ARRAY || parsed->tag == HS_HPROF_STRIPPED_ARRAY)
    {
      kind = parsed->tag == HS_HPROF_PRIMITIVE_ARRAY ? KIND_PRIMITIVE_ARRAYS : KIND_STRIPPED_ARRAYS;
      kind += parsed->element;
      hs_vector_at (&scanner->kinds, HsHprofKind, kind).used = true;
    }
  else
    {
      const bool is_class = parsed->tag == HS_HPROF_CLASS_DUMP;

      *entry = (HsIdEntry){ is_class ? parsed->id : 0, is_class ? KIND_CLASS : KIND_NO_OBJECT,
                            (uint32_t) (end - start) };
      return note_other (scanner, *parsed, start, error);
    }
  *entry = (HsIdEntry){ parsed->id, kind, parsed->length };
  return kind != KIND_NO_OBJECT;
}

/* Adds to the scanner's block the records that start in the first @stop of @size @bytes, as far as
 * there is room. The bytes are the file's, from *@position on. */
HS_HPROF_INLINE bool
scan_bytes (HsHprofScanner *scanner, const uint8_t *bytes, uint64_t size, uint64_t stop,
            uint32_t id_size, uint64_t *position, GError **error)
{
  HsIdEntry *entries = scanner->block->entries + scanner->block->length;
  const uint32_t room = scanner->block->capacity - scanner->block->length;
  HsCursor cursor = hs_cursor_at (bytes, size, 0);
  const uint64_t base = *position;
  uint64_t start = 0;
  uint32_t count = 0;
  HsHprofParsed parsed;

  for (; count < room && start < stop; count++, start = cursor.position)
    {
      if (G_UNLIKELY (!hs_hprof_parse (&cursor, id_size, &parsed)))
        break;
      if (!note_record (scanner, &parsed, base + start, base + cursor.position, id_size,
                        &entries[count], error))
        return false;
    }
  scanner->block->length += count;
  *position += start;
  return true;
}

static bool
scan_run (const HsHprofScan *scan, HsHprofScanner *scanner, const uint8_t *bytes, uint64_t size,
          uint64_t stop, uint64_t *position, GError **error)
{
  return scan->id_size == 8 ? scan_bytes (scanner, bytes, size, stop, 8, position, error)
                            : scan_bytes (scanner, bytes, size, stop, 4, position, error);
}

static bool
scan_window (const HsHprofScan *scan, HsHprofScanner *scanner, uint64_t *position, uint64_t stop,
             uint64_t end, GError **error)
{
  const uint64_t start = *position;
  const uint64_t size = MIN (stop - start, WINDOW_BYTES);

  if (size < SMALLEST_WINDOW)
    return scan_run (scan, scanner, scan->file->data + start, end - start, size, position, error);
  if (scanner->window == NULL)
    scanner->window = g_malloc (MIN (WINDOW_BYTES, scan->file->size));
  if (!scan_run (scan, scanner, hs_mapped_file_peek (scan->file, start, size, scanner->window),
                 size, size, position, error))
    return false;

  /* A record that is larger than the window is read where it is. */
  return *position > start ||
         scan_run (scan, scanner, scan->file->data + start, end - start, 1, position, error);
}

static bool
ensure_room (HsHprofScanner *scanner, GError **error)
{
  const HsHprofBlock *full = scanner->block;

  if (full != NULL && full->length < full->capacity)
    return true;

  const uint32_t capacity =
      full != NULL ? MIN (full->capacity * 2, LARGEST_BLOCK_ENTRIES) : FIRST_BLOCK_ENTRIES;
  HsHprofBlock *block = hs_big_alloc (1, sizeof *block + capacity * sizeof (HsIdEntry), error);
  if (block == NULL)
    return false;
  block->n_users = 1;
  block->capacity = capacity;
  g_clear_pointer (&scanner->block, release_block);
  scanner->block = block;
  return true;
}

static bool
add_run (HsHprofScan *scan, HsHprofScanner *scanner, uint64_t position, uint32_t first_entry,
         GError **error)
{
  HsHprofRun *run = hs_vector_push (&scanner->runs, HsHprofRun, error);
  HsHprofBlock *block = scanner->block;

  if (run == NULL)
    return false;
  block->n_users++;
  *run = (HsHprofRun){ position,
                       scanner,
                       block,
                       { .entries = block->entries + first_entry,
                         .n_entries = block->length - first_entry } };
  hs_id_batch_summarize (&run->batch);
  scan->n_objects += run->batch.n_ids;
  return hs_heap_check_object_count (scan->n_objects, error);
}

bool
hs_hprof_scan_records (HsHprofScan *scan, uint32_t worker, uint64_t *position, uint64_t stop,
                       uint64_t end, GError **error)
{
  HsHprofScanner *scanner = &scan->scanners[worker];

  if (scanner->kinds.length == 0 && !add_fixed_kinds (scanner, scan->id_size, error))
    return false;
  while (*position < stop)
    {
      if (!ensure_room (scanner, error))
        return false;

      const uint64_t start = *position;
      const uint32_t first_entry = scanner->block->length;
      if (!scan_window (scan, scanner, position, stop, end, error))
        return false;
      if (*position == start)
        break;
      if (!add_run (scan, scanner, start, first_entry, error))
        return false;
      if (!hs_progress_advance (scan->progress, *position - start))
        return hs_progress_check (scan->progress, error);
    }
  return true;
}

static bool
move_items (HsVector *to, HsVector *from, size_t item_size, GError **error)
{
  if (!hs_vector_append (to, from->items, from->length, item_size, error))
    return false;
  hs_vector_clear (from);
  return true;
}

HS_DEFINE_COMPARE (compare_runs, HsHprofRun, position)

static int
compare_pairs (const void *left, const void *right)
{
  const HsIdPair *a = left;
  const HsIdPair *b = right;

  return a->id != b->id ? HS_COMPARE (a->id, b->id) : HS_COMPARE (a->value, b->value);
}

bool
hs_hprof_scan_gather (HsHprofScan *scan, HsVector *roots, GError **error)
{
  for (uint32_t i = 0; i < scan->n_scanners; i++)
    {
      HsHprofScanner *scanner = &scan->scanners[i];

      g_clear_pointer (&scanner->block, release_block);
      if (!move_items (&scan->runs, &scanner->runs, sizeof (HsHprofRun), error) ||
          !move_items (&scan->classes, &scanner->classes, sizeof (HsIdPair), error) ||
          !move_items (&scan->switches, &scanner->switches, sizeof (HsIdPair), error) ||
          !move_items (roots, &scanner->roots, sizeof (HsHprofRoot), error))
        return false;
    }
  hs_vector_sort (&scan->runs, sizeof (HsHprofRun), compare_runs);
  hs_vector_sort (&scan->classes, sizeof (HsIdPair), compare_pairs);
  hs_vector_sort (&scan->switches, sizeof (HsIdPair), compare_pairs);
  return true;
}
