/* Walks the file's top-level records and has the chosen dump's segments scanned. The first walk
 * trusts every length, so that the segments can be scanned in parallel. If anything does not add
 * up, a careful walk starts again on one thread. It finds the end of each segment from its contents
 * and steps over what cannot be read. A file that ends in zeroes may need a third walk. */

#include "formats/hprof/records/hs-hprof-walk.h"

#include "base/hs-error.h"
#include "base/hs-parallel.h"
#include "formats/hprof/records/hs-hprof-parse.h"
#include "formats/hprof/records/hs-hprof-resync.h"

#include <glib/gi18n.h>
#include <stdatomic.h>

/* About so many bytes of segments are worth handing to a thread. */
#define SLICE_BYTES (1U << 20)

typedef struct
{
  uint64_t start;
  uint64_t end;
} Segment;

typedef struct
{
  HsHprof *dump;
  HsHprofScan *scan;
  HsHprofDamage *damage;
  HsProgress *progress;
  uint32_t chosen;

  bool careful;
  atomic_bool must_restart;
  HsVector segments; /* Those that the first walk has left for later. */

  HsHprofBytes bytes;
  uint64_t zero_tail; /* Known only to a careful walk. */
  uint64_t position;
  bool after_segment;
  uint32_t n_dumps; /* How many have begun. */
  bool in_dump;     /* The last of them has not ended. */
} Walk;

static bool
is_in_chosen_dump (const Walk *walk)
{
  return walk->in_dump && walk->n_dumps - 1 == walk->chosen;
}

static bool
is_past_chosen_dump (const Walk *walk)
{
  return walk->n_dumps > walk->chosen && !is_in_chosen_dump (walk);
}

static void
end_dump (Walk *walk, bool as_announced)
{
  if (is_in_chosen_dump (walk) && !as_announced)
    walk->damage->may_lack_objects = true;
  walk->in_dump = false;
}

static bool
begin_dump (Walk *walk, GError **error)
{
  g_autofree char *offset = hs_hprof_format_offset (walk->position);

  if (!hs_heap_check_dump_count (walk->n_dumps + 1ULL, error))
    return false;
  walk->in_dump = true;
  walk->n_dumps++;
  g_ptr_array_add (walk->dump->heap->dump_names,
                   g_strdup_printf (_ ("Dump %u, from byte %s"), walk->n_dumps, offset));
  return true;
}

/* A header starts a file, or one of several that were joined. Ids mean nothing across it. */
static bool
read_file_header (Walk *walk, GError **error)
{
  const uint64_t numbers = walk->position + HS_HPROF_MAGIC_SIZE + 2;
  const uint8_t *data = walk->bytes.data;
  const uint32_t revision = (uint32_t) data[numbers - 2] - '0';
  HsHprof *dump = walk->dump;

  end_dump (walk, false);
  walk->bytes.id_size = hs_load_be32 (data + numbers);
  walk->position += HS_HPROF_FILE_HEADER_SIZE;
  if (revision < 1 || revision > 3)
    return hs_hprof_fail (error, HS_ERROR_UNSUPPORTED, numbers - 2,
                          _ ("Only HPROF 1.0.1 to 1.0.3 can be read, and this is another version"));
  if (walk->bytes.id_size != 4 && walk->bytes.id_size != 8)
    return hs_hprof_fail (error, HS_ERROR_MALFORMED, numbers,
                          _ ("The size of identifiers is neither 4 nor 8"));
  dump->tables->is_sealed = is_past_chosen_dump (walk);
  if (dump->tables->is_sealed)
    return true;
  hs_hprof_forget_records (dump->tables);
  *walk->damage = (HsHprofDamage){ .size = dump->heap->file->size };
  dump->revision = revision;
  dump->id_size = walk->scan->id_size = walk->bytes.id_size;
  dump->tables->time = hs_load_be64 (data + numbers + 4);
  return true;
}

/* Whether bytes lost here may have belonged to the chosen dump, or to the names before it. */
static bool
damage_matters (const Walk *walk)
{
  return is_in_chosen_dump (walk) || (!walk->in_dump && !is_past_chosen_dump (walk));
}

/* Nothing from the walk's position on can be read. */
static void
give_up (Walk *walk)
{
  if (damage_matters (walk))
    {
      walk->damage->is_cut = true;
      walk->damage->stop = walk->position;
    }
  else if (!walk->in_dump && walk->position < walk->zero_tail)
    walk->damage->stray_bytes += walk->bytes.end - walk->position;
  walk->position = walk->bytes.end;
  walk->in_dump = false;
}

static void
note_hole (Walk *walk, uint64_t start, uint64_t end)
{
  HsHprofDamage *damage = walk->damage;

  if (damage_matters (walk))
    {
      if (damage->n_holes++ == 0)
        damage->first_hole = start;
      damage->hole_bytes += end - start;
    }
  else if (!walk->in_dump)
    damage->stray_bytes += end - start;
}

/* Steps over bytes that are no record. They were looked at up to @seen, and reading is known to
 * resume at @stop, unless that is the end. Sets @in_segment if it resumes among heap records. */
static bool
recover (Walk *walk, uint64_t seen, uint64_t stop, bool *in_segment, GError **error)
{
  const uint64_t start = walk->position;

  *in_segment = false;
  if (seen > walk->zero_tail && walk->bytes.end > walk->zero_tail)
    {
      /* The zeroes may begin inside the record before, so read the file as if cut there. */
      walk->must_restart = damage_matters (walk);
      give_up (walk);
      return true;
    }
  walk->position++;
  if (!hs_hprof_resync (&walk->bytes, &walk->position, stop, in_segment, walk->progress, error))
    return false;
  if (walk->position == walk->bytes.end)
    {
      walk->position = start;
      give_up (walk);
    }
  else
    note_hole (walk, start, walk->position);
  return true;
}

/* Moves past heap records, as hs_hprof_scan_records () does. */
static bool
pass_records (Walk *walk, uint64_t stop, uint64_t end, GError **error)
{
  HsCursor cursor = hs_cursor_at (walk->bytes.data, end, walk->position);
  HsHprofParsed parsed;

  if (is_in_chosen_dump (walk))
    return hs_hprof_scan_records (walk->scan, 0, &walk->position, stop, end, error);
  for (uint64_t i = 1; walk->position < stop; i++, walk->position = cursor.position)
    {
      if (!hs_hprof_parse (&cursor, walk->bytes.id_size, &parsed))
        break;
      if (i % HS_SLICE_OBJECTS == 0 && !hs_progress_check (walk->progress, error))
        return false;
    }
  return true;
}

/* Parses the heap record at the walk's position, to see how far it goes or what is wrong. */
static bool
try_record (const Walk *walk, uint64_t end, HsCursor *cursor)
{
  HsHprofParsed parsed;

  *cursor = hs_cursor_at (walk->bytes.data, end, walk->position);
  return hs_hprof_parse (cursor, walk->bytes.id_size, &parsed);
}

/* The next position where a top-level record could pass for a heap record: the two share the tags
 * up to that of a thread's root. */
static uint64_t
next_doubtful_position (const Walk *walk, uint64_t stated_end)
{
  HsCursor cursor = hs_cursor_at (walk->bytes.data, walk->bytes.end, walk->position);
  HsHprofParsed parsed;

  for (uint32_t i = 0; i < HS_SLICE_OBJECTS; i++)
    if (!hs_hprof_parse (&cursor, walk->bytes.id_size, &parsed) || cursor.position == cursor.end ||
        cursor.position == stated_end || cursor.data[cursor.position] <= HS_HPROF_ROOT_THREAD)
      break;
  return cursor.position;
}

static bool
has_header (const Walk *walk)
{
  return walk->bytes.end - walk->position >= HS_HPROF_RECORD_HEADER_SIZE;
}

/* @may_go_on is whether the bytes at the walk's position could start a heap record. */
static bool
is_segment_over (const Walk *walk, uint64_t stated_end, bool may_go_on)
{
  const bool is_known =
      has_header (walk) && hs_hprof_is_known_record (&walk->bytes, walk->position);

  if (may_go_on && !is_known)
    return false;
  return (!may_go_on && walk->position == stated_end) ||
         (is_known && walk->bytes.data[walk->position] == HS_HPROF_RECORD_HEAP_DUMP_END) ||
         hs_hprof_records_start_at (&walk->bytes, walk->position);
}

/* For a segment whose length is zero, wrapped or wrong, or whose end is lost: it ends where
 * top-level records start. @stated_end is 0 if there is no length. */
static bool
read_unbounded_segment (Walk *walk, uint64_t stated_end, GError **error)
{
  const uint64_t end = walk->bytes.end;
  bool in_segment = true;

  while (in_segment && walk->position < end)
    {
      HsCursor cursor;
      const bool is_heap_record = try_record (walk, end, &cursor);

      if (is_segment_over (walk, stated_end, is_heap_record || cursor.failed))
        return true;
      if (is_heap_record)
        {
          if (!pass_records (walk, next_doubtful_position (walk, stated_end), end, error))
            return false;
        }
      else if (cursor.failed && stated_end > end)
        break;
      else if (!recover (walk, cursor.failed ? 0 : cursor.position, end, &in_segment, error))
        return false;
    }
  if (in_segment && stated_end > end)
    give_up (walk);
  else if (in_segment)
    end_dump (walk, false);
  return true;
}

/* A record that runs over its segment's end is right, and the segment's length wrong, if records go
 * on after it. */
static bool
outruns_segment (const Walk *walk)
{
  HsCursor cursor;

  return try_record (walk, walk->bytes.end, &cursor) &&
         (hs_hprof_heap_records_start_at (&walk->bytes, cursor.position, 0) ||
          hs_hprof_records_start_at (&walk->bytes, cursor.position));
}

/* For a segment whose length is borne out by the records after it. */
static bool
read_bounded_segment (Walk *walk, uint64_t end, GError **error)
{
  for (bool in_segment = true; in_segment;)
    {
      HsCursor cursor;

      if (!pass_records (walk, end, end, error))
        return false;
      if (walk->position == end || hs_hprof_records_start_at (&walk->bytes, walk->position))
        break;
      if (outruns_segment (walk))
        {
          walk->damage->may_lack_objects |= damage_matters (walk);
          return read_unbounded_segment (walk, 0, error);
        }
      try_record (walk, end, &cursor);
      if (!recover (walk, cursor.failed ? 0 : cursor.position, end, &in_segment, error))
        return false;
    }
  return true;
}

static bool
put_off_segment (Walk *walk, uint64_t end, GError **error)
{
  const Segment segment = { walk->position, end };

  walk->must_restart = end == segment.start || end > walk->bytes.end;
  walk->position = end;
  return !is_in_chosen_dump (walk) ||
         hs_vector_append (&walk->segments, &segment, 1, sizeof segment, error);
}

static bool
read_segment (Walk *walk, const uint8_t *header, GError **error)
{
  const uint64_t end = walk->position + HS_HPROF_RECORD_HEADER_SIZE + hs_load_be32 (header + 5);

  /* Unlike a segment, the older record is a dump by itself. */
  const bool is_whole_dump = header[0] == HS_HPROF_RECORD_HEAP_DUMP;
  bool ok;

  if (is_whole_dump)
    end_dump (walk, false);
  if (!walk->in_dump && !begin_dump (walk, error))
    return false;
  walk->position += HS_HPROF_RECORD_HEADER_SIZE;
  if (!walk->careful)
    ok = put_off_segment (walk, end, error);
  else if (end <= walk->bytes.end && hs_hprof_records_start_at (&walk->bytes, end))
    ok = read_bounded_segment (walk, end, error);
  else
    ok = read_unbounded_segment (walk, end > walk->position ? end : 0, error);
  if (is_whole_dump)
    end_dump (walk, true);
  return ok;
}

static bool
read_bad_record (Walk *walk, GError **error)
{
  bool in_segment;

  if (!walk->careful)
    {
      walk->must_restart = true;
      return true;
    }
  if (!recover (walk, walk->position + 1, walk->bytes.end, &in_segment, error))
    return false;
  if (!in_segment)
    return true;
  return (walk->in_dump || begin_dump (walk, error)) && read_unbounded_segment (walk, 0, error);
}

/* Any record but a segment. */
static bool
read_other_record (Walk *walk, GError **error)
{
  const HsHprofBytes *bytes = &walk->bytes;
  const uint8_t tag = bytes->data[walk->position];
  const uint64_t body = walk->position + HS_HPROF_RECORD_HEADER_SIZE;
  const uint64_t end = body + hs_load_be32 (bytes->data + body - 4);
  const bool is_known = hs_hprof_is_known_record (bytes, walk->position);

  if (end > bytes->end || tag == 0 || !(is_known || hs_hprof_records_start_at (bytes, end)))
    return read_bad_record (walk, error);
  if (!is_known && damage_matters (walk))
    walk->damage->may_lack_objects = true;
  if (tag == HS_HPROF_RECORD_HEAP_DUMP_END && is_known)
    end_dump (walk, true);
  walk->position = end;
  return hs_hprof_note_record (walk->dump, tag, hs_cursor_at (bytes->data, end, body),
                               is_past_chosen_dump (walk), error);
}

static bool
read_record (Walk *walk, GError **error)
{
  const uint8_t *header = walk->bytes.data + walk->position;
  uint8_t buffer[HS_HPROF_RECORD_HEADER_SIZE];

  if (!has_header (walk))
    return read_bad_record (walk, error);

  /* Segments come in rows, and their pages need not be mapped just for a header. */
  if (walk->after_segment)
    header = hs_mapped_file_peek (walk->scan->file, walk->position, sizeof buffer, buffer);
  walk->after_segment = hs_hprof_is_segment_tag (header[0]);
  if (walk->after_segment)
    return read_segment (walk, header, error);
  if (hs_hprof_is_file_header (&walk->bytes, walk->position))
    return read_file_header (walk, error);
  return read_other_record (walk, error);
}

static bool
scan_segments (const HsSlice *slice, void *data, GError **error)
{
  Walk *walk = data;

  for (uint64_t i = slice->first; i < slice->end && !walk->must_restart; i++)
    {
      const Segment *segment = &hs_vector_at (&walk->segments, Segment, i);
      uint64_t position = segment->start;

      if (!hs_hprof_scan_records (walk->scan, slice->worker, &position, segment->end, segment->end,
                                  error))
        return false;
      if (position != segment->end)
        walk->must_restart = true;
    }
  return true;
}

static bool
walk_once (Walk *walk, GError **error)
{
  hs_hprof_scan_clear (walk->scan);
  hs_hprof_scan_init (walk->scan, walk->dump->heap->file, walk->progress);
  hs_vector_clear (&walk->segments);
  g_ptr_array_set_size (walk->dump->heap->dump_names, 0);
  walk->must_restart = walk->in_dump = false;
  walk->position = walk->n_dumps = 0;

  hs_progress_begin (walk->progress, _ ("Reading records"), walk->bytes.end);
  if (!hs_hprof_is_file_header (&walk->bytes, 0))
    return hs_hprof_fail (error, HS_ERROR_MALFORMED, walk->bytes.end,
                          _ ("The file ends inside its header"));
  for (uint64_t i = 0; walk->position < walk->bytes.end && !walk->must_restart; i++)
    if (!read_record (walk, error) || (i % 4096 == 0 && !hs_progress_check (walk->progress, error)))
      return false;
  end_dump (walk, false);

  const uint64_t n_segments = walk->segments.length;
  return hs_parallel_for (n_segments, n_segments / (walk->bytes.end / SLICE_BYTES + 1) + 1,
                          scan_segments, walk, NULL, error);
}

static bool
walk_until_done (Walk *walk, GError **error)
{
  if (!walk_once (walk, error))
    return false;
  if (!walk->must_restart)
    return true;

  walk->careful = true;
  if (!hs_hprof_find_zero_tail (&walk->bytes, &walk->zero_tail, walk->progress, error) ||
      !walk_once (walk, error))
    return false;
  if (!walk->must_restart)
    return true;

  walk->bytes.end = walk->zero_tail;
  if (!walk_once (walk, error))
    return false;
  if (!walk->damage->is_cut)
    walk->damage->stop = walk->zero_tail;
  walk->damage->is_cut = walk->damage->has_zero_tail = true;
  return true;
}

bool
hs_hprof_walk (HsHprof *dump, uint32_t dump_index, HsHprofScan *scan, HsHprofDamage *damage,
               HsProgress *progress, GError **error)
{
  HsHeap *heap = dump->heap;
  Walk walk = {
    .dump = dump,
    .scan = scan,
    .damage = damage,
    .progress = progress,
    .chosen = dump_index,
    .bytes = { heap->file->data, heap->file->size, 0, &dump->tables->class_names },
  };
  const bool walked = walk_until_done (&walk, error);

  hs_vector_clear (&walk.segments);
  if (!walked)
    return false;
  if (dump_index > 0 && dump_index >= walk.n_dumps)
    {
      g_set_error (
          error, HS_ERROR, HS_ERROR_NOT_FOUND,
          ngettext ("The file holds only %u dump", "The file holds only %u dumps", walk.n_dumps),
          walk.n_dumps);
      return false;
    }
  if (walk.n_dumps < 2)
    g_ptr_array_set_size (heap->dump_names, 0);
  heap->dump_index = dump_index;
  return hs_hprof_scan_gather (scan, &dump->roots, error);
}
