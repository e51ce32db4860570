/* Finds where records start again after damage. HPROF has no markers, so a position is accepted
 * only if several records in a row parse from it. Each try looks a fixed distance ahead, which
 * keeps the search linear. */

#include "formats/hprof/records/hs-hprof-resync.h"

#include "base/hs-limits.h"
#include "formats/hprof/records/hs-hprof-parse.h"

/* So many records in a row do not come about by chance. */
#define CONVINCING_RECORDS 4U
#define LONGEST_CHAIN 64U

/* How far a guess is followed, which keeps a search linear. */
#define LOOK_AHEAD 1024U

#define ZERO_BLOCK 4096U

bool
hs_hprof_is_file_header (const HsHprofBytes *bytes, uint64_t position)
{
  const uint8_t *start = bytes->data + position;

  return bytes->end - position >= HS_HPROF_FILE_HEADER_SIZE && start[0] == 'J' &&
         memcmp (start, HS_HPROF_MAGIC, HS_HPROF_MAGIC_SIZE) == 0 &&
         start[HS_HPROF_MAGIC_SIZE + 1] == '\0';
}

static uint32_t
stated_length (const HsHprofBytes *bytes, uint64_t position)
{
  return hs_load_be32 (bytes->data + position + 5);
}

bool
hs_hprof_is_known_record (const HsHprofBytes *bytes, uint64_t position)
{
  const uint32_t length = stated_length (bytes, position);
  const uint32_t id_size = bytes->id_size;

  switch (bytes->data[position])
    {
    case HS_HPROF_RECORD_STRING:
      return length >= id_size && length - id_size <= HS_MAX_NAME_BYTES;
    case HS_HPROF_RECORD_LOAD_CLASS:
      return length == 8 + 2 * id_size;
    case HS_HPROF_RECORD_TRACE:
      return length >= 12 && (length - 12) % id_size == 0;
    case HS_HPROF_RECORD_FRAME:
    case HS_HPROF_RECORD_START_THREAD:
      return length == 8 + 4 * id_size;
    case HS_HPROF_RECORD_UNLOAD_CLASS:
    case HS_HPROF_RECORD_END_THREAD:
      return length == 4;
    case HS_HPROF_RECORD_ALLOCATION_SITES:
      return length >= 34 && (length - 34) % 25 == 0;
    case HS_HPROF_RECORD_CPU_SAMPLES:
      return length % 8 == 0 && length > 0;
    case HS_HPROF_RECORD_HEAP_SUMMARY:
      return length == 24;
    case HS_HPROF_RECORD_CONTROL_SETTINGS:
      return length == 6;
    case HS_HPROF_RECORD_CLOCK:
      return length == 8;
    case HS_HPROF_RECORD_HEAP_DUMP:
    case HS_HPROF_RECORD_SEGMENT:
      return true;
    case HS_HPROF_RECORD_HEAP_DUMP_END:
      return length == 0;
    default:
      return false;
    }
}

bool
hs_hprof_heap_records_start_at (const HsHprofBytes *bytes, uint64_t position, uint64_t segment_end)
{
  HsCursor cursor = hs_cursor_at (bytes->data, MIN (bytes->end, position + LOOK_AHEAD), position);
  HsHprofParsed parsed;

  for (uint32_t i = 0; i < CONVINCING_RECORDS && cursor.position != segment_end; i++)
    {
      const uint64_t start = cursor.position;

      if (!hs_hprof_parse (&cursor, bytes->id_size, &parsed))
        return cursor.failed || hs_hprof_is_segment_tag (bytes->data[start]) ||
               bytes->data[start] == HS_HPROF_RECORD_HEAP_DUMP_END;
    }
  return true;
}

/* Returns where the record at @position says that it ends; 0 if its header is not in the file. */
static uint64_t
stated_end (const HsHprofBytes *bytes, uint64_t position)
{
  if (position > bytes->end || bytes->end - position < HS_HPROF_RECORD_HEADER_SIZE)
    return 0;
  return position + HS_HPROF_RECORD_HEADER_SIZE + stated_length (bytes, position);
}

bool
hs_hprof_records_start_at (const HsHprofBytes *bytes, uint64_t position)
{
  uint32_t n_known = 0;

  for (uint32_t i = 0; i < LONGEST_CHAIN && n_known < CONVINCING_RECORDS; i++)
    {
      const uint64_t next = stated_end (bytes, position);

      if (position == bytes->end || hs_hprof_is_file_header (bytes, position))
        return true;
      if (next == 0 || bytes->data[position] == 0)
        return n_known > 0 && next == 0;
      if (hs_hprof_is_segment_tag (bytes->data[position]))
        return hs_hprof_heap_records_start_at (bytes, position + HS_HPROF_RECORD_HEADER_SIZE, next);

      const bool is_known = hs_hprof_is_known_record (bytes, position);
      if (next > bytes->end)
        return n_known > 0 && is_known;
      n_known += is_known;
      position = next;
    }
  return true;
}

static bool
is_instance_of_loaded_class (const HsHprofBytes *bytes, uint64_t position)
{
  HsCursor cursor = hs_cursor_at (bytes->data, bytes->end, position);
  HsHprofParsed parsed;

  return hs_hprof_parse (&cursor, bytes->id_size, &parsed) &&
         hs_id_map_get (bytes->loaded_classes, parsed.class_id) != 0 &&
         hs_hprof_heap_records_start_at (bytes, cursor.position, 0);
}

/* Among a gigabyte of arbitrary bytes, some pass for a record. So here a length has to lead to
 * another known record, and an end record to the end of the file. */
static bool
is_sure_record (const HsHprofBytes *bytes, uint64_t position)
{
  const uint64_t next = stated_end (bytes, position);

  if (hs_hprof_is_file_header (bytes, position))
    return true;
  if (next == 0 || next > bytes->end || !hs_hprof_is_known_record (bytes, position))
    return false;
  if (bytes->data[position] == HS_HPROF_RECORD_HEAP_DUMP_END)
    return next == bytes->end || hs_hprof_is_file_header (bytes, next);
  if (bytes->data[position] == HS_HPROF_RECORD_HEAP_DUMP ||
      next == position + HS_HPROF_RECORD_HEADER_SIZE)
    return false;
  return stated_end (bytes, next) != 0 && hs_hprof_is_known_record (bytes, next) &&
         hs_hprof_records_start_at (bytes, position) && hs_hprof_records_start_at (bytes, next);
}

bool
hs_hprof_resync (const HsHprofBytes *bytes, uint64_t *position, uint64_t stop, bool *in_segment,
                 HsProgress *progress, GError **error)
{
  *in_segment = false;
  for (; *position < stop; ++*position)
    {
      const uint8_t tag = bytes->data[*position];

      if (!hs_progress_step (progress, *position, error))
        return false;
      if (tag == HS_HPROF_INSTANCE)
        *in_segment = is_instance_of_loaded_class (bytes, *position);
      if (*in_segment || (tag != 0 && is_sure_record (bytes, *position)))
        break;
    }
  return true;
}

bool
hs_hprof_find_zero_tail (const HsHprofBytes *bytes, uint64_t *start, HsProgress *progress,
                         GError **error)
{
  static const uint8_t zeroes[ZERO_BLOCK];

  for (*start = bytes->end; *start >= ZERO_BLOCK; *start -= ZERO_BLOCK)
    {
      if (memcmp (bytes->data + *start - ZERO_BLOCK, zeroes, ZERO_BLOCK) != 0)
        break;
      if (!hs_progress_check (progress, error))
        return false;
    }
  while (*start > 0 && bytes->data[*start - 1] == 0)
    --*start;
  return true;
}
