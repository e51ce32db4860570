#include "formats/hprof/hs-hprof-scan.h"

#include "base/hs-error.h"
#include "base/hs-limits.h"
#include "base/hs-parallel.h"
#include "base/hs-units.h"
#include "formats/hprof/hs-hprof-parse.h"

#include <glib/gi18n.h>

/* Short enough for a quick Cancel, and for the later passes to share one huge segment. */
#define RUN_ENTRIES 16384U
#define RUN_BYTES (16U << 20)

/* The processor's own prefetching stops at every page. */
#define PREFETCH_DISTANCE 2048U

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
hs_hprof_scan_init (HsHprofScan *scan, const uint8_t *data, HsProgress *progress)
{
  *scan = (HsHprofScan){ .data = data, .progress = progress };
  scan->n_scanners = hs_parallel_get_threads ();
  scan->scanners = g_new0 (HsHprofScanner, scan->n_scanners);
}

void
hs_hprof_scan_clear (HsHprofScan *scan)
{
  for (uint32_t i = 0; i < scan->n_scanners; i++)
    {
      HsHprofScanner *scanner = &scan->scanners[i];

      hs_vector_clear (&scanner->entries);
      hs_vector_clear (&scanner->runs);
      hs_vector_clear (&scanner->kinds);
      hs_id_map_clear (&scanner->instance_kinds);
      hs_id_map_clear (&scanner->array_kinds);
      hs_vector_clear (&scanner->classes);
      hs_vector_clear (&scanner->switches);
      hs_vector_clear (&scanner->roots);
    }
  g_free (scan->scanners);
  hs_vector_clear (&scan->runs);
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

  if (number > HS_MAX_TYPES + N_FIXED_KINDS)
    {
      g_autofree char *limit = hs_format_count (HS_MAX_TYPES);

      g_set_error (error, HS_ERROR, HS_ERROR_LIMIT,
                   _("The dump has more classes than the limit of %s"), limit);
      return KIND_NO_OBJECT;
    }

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
  HsIdPair *pair = hs_vector_push (pairs, HsIdPair, error);

  if (pair != NULL)
    *pair = (HsIdPair){ id, value };
  return pair != NULL;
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

  HsHprofRoot *root = hs_vector_push (&scanner->roots, HsHprofRoot, error);
  if (root != NULL)
    *root = (HsHprofRoot){ parsed.id, HS_NO_OBJECT, parsed.tag, parsed.thread, parsed.detail };
  return root != NULL;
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

/* Fills the room that has been reserved after the scanner's entries. */
HS_HPROF_INLINE bool
scan_run (HsHprofScanner *scanner, HsCursor cursor, uint64_t stop, uint32_t id_size,
          uint64_t *position, GError **error)
{
  HsIdEntry *entries = &hs_vector_at (&scanner->entries, HsIdEntry, scanner->entries.length);
  uint64_t start = cursor.position;
  uint32_t count = 0;
  HsHprofParsed parsed;

  for (; count < RUN_ENTRIES && start < stop; count++, start = cursor.position)
    {
      __builtin_prefetch (cursor.data + MIN (start + PREFETCH_DISTANCE, cursor.end));
      if (G_UNLIKELY (!hs_hprof_parse (&cursor, id_size, &parsed)))
        break;
      if (!note_record (scanner, &parsed, start, cursor.position, id_size, &entries[count], error))
        return false;
    }
  scanner->entries.length += count;
  *position = start;
  return true;
}

static bool
add_run (HsHprofScan *scan, HsHprofScanner *scanner, uint64_t position, uint64_t first_entry,
         GError **error)
{
  HsHprofRun *run = hs_vector_push (&scanner->runs, HsHprofRun, error);

  if (run == NULL)
    return false;
  *run = (HsHprofRun){ position, scanner, first_entry, { 0 } };
  run->batch.entries = &hs_vector_at (&scanner->entries, HsIdEntry, first_entry);
  run->batch.n_entries = (uint32_t) (scanner->entries.length - first_entry);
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
      const uint64_t start = *position;
      const uint64_t first_entry = scanner->entries.length;
      const uint64_t run_stop = MIN (stop, start + RUN_BYTES);
      const HsCursor cursor = hs_cursor_at (scan->data, end, start);

      if (!hs_vector_reserve (&scanner->entries, MIN (RUN_ENTRIES, run_stop - start),
                              sizeof (HsIdEntry), error) ||
          !(scan->id_size == 8 ? scan_run (scanner, cursor, run_stop, 8, position, error)
                               : scan_run (scanner, cursor, run_stop, 4, position, error)))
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

static int
compare_runs (const void *left, const void *right)
{
  return HS_COMPARE (((const HsHprofRun *) left)->position, ((const HsHprofRun *) right)->position);
}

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

      if (!move_items (&scan->runs, &scanner->runs, sizeof (HsHprofRun), error) ||
          !move_items (&scan->classes, &scanner->classes, sizeof (HsIdPair), error) ||
          !move_items (&scan->switches, &scanner->switches, sizeof (HsIdPair), error) ||
          !move_items (roots, &scanner->roots, sizeof (HsHprofRoot), error))
        return false;
    }
  for (uint64_t i = 0; i < scan->runs.length; i++)
    {
      HsHprofRun *run = &hs_vector_at (&scan->runs, HsHprofRun, i);

      run->batch.entries = &hs_vector_at (&run->scanner->entries, HsIdEntry, run->first_entry);
    }
  hs_vector_sort (&scan->runs, sizeof (HsHprofRun), compare_runs);
  hs_vector_sort (&scan->classes, sizeof (HsIdPair), compare_pairs);
  hs_vector_sort (&scan->switches, sizeof (HsIdPair), compare_pairs);
  return true;
}
