#pragma once

#include "base/hs-progress.h"
#include "formats/hprof/hs-hprof-tags.h"
#include "formats/hprof/hs-id-map.h"

/* Tells by their looks where records begin, for files whose lengths cannot be trusted. */

#define HS_HPROF_MAGIC "JAVA PROFILE 1.0."
#define HS_HPROF_MAGIC_SIZE (sizeof HS_HPROF_MAGIC - 1)

/* The magic, its last digit, a zero, the 4-byte size of ids and an 8-byte time. */
#define HS_HPROF_FILE_HEADER_SIZE (HS_HPROF_MAGIC_SIZE + 14)

typedef struct
{
  const uint8_t *data;
  uint64_t end;
  uint32_t id_size;
  const HsIdMap *loaded_classes;
} HsHprofBytes;

static inline bool
hs_hprof_is_segment_tag (uint8_t tag)
{
  return tag == HS_HPROF_RECORD_SEGMENT || tag == HS_HPROF_RECORD_HEAP_DUMP;
}

bool hs_hprof_is_file_header (const HsHprofBytes *bytes, uint64_t position);

/* Whether the tag at @position is a known one, and the length suits it. The record's header must be
 * in the file; its body need not. */
bool hs_hprof_is_known_record (const HsHprofBytes *bytes, uint64_t position);

/* Whether a few top-level records follow one another from @position, or the file ends there. */
bool hs_hprof_records_start_at (const HsHprofBytes *bytes, uint64_t position);

/* Whether a few heap records do, or as many as come before the segment ends. @segment_end is 0 if
 * unknown. */
bool hs_hprof_heap_records_start_at (const HsHprofBytes *bytes, uint64_t position,
                                     uint64_t segment_end);

/* Moves *@position on to where reading can resume, or else to @stop. That may be at an object in
 * the middle of a segment, which sets @in_segment. Fails only on a Cancel. */
bool hs_hprof_resync (const HsHprofBytes *bytes, uint64_t *position, uint64_t stop,
                      bool *in_segment, HsProgress *progress, GError **error);

/* Where the zeroes begin that the file ends with; its end if there are none. */
bool hs_hprof_find_zero_tail (const HsHprofBytes *bytes, uint64_t *start, HsProgress *progress,
                              GError **error);
