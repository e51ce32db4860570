#include "formats/hprof/records/hs-hprof-parse.h"

bool
hs_hprof_skip_members (HsCursor *cursor, uint32_t id_size, uint32_t key_size, bool with_values,
                       uint32_t *count)
{
  *count = hs_cursor_be16 (cursor);
  for (uint32_t i = 0; i < *count; i++)
    {
      hs_cursor_take (cursor, key_size);

      const uint32_t size = hs_hprof_basic_size (hs_cursor_u8 (cursor), id_size);
      if (size == 0)
        return false;
      if (with_values)
        hs_cursor_take (cursor, size);
    }
  return !cursor->failed;
}

static bool
skip_class_dump (HsCursor *cursor, uint32_t id_size)
{
  uint32_t count;

  hs_cursor_take (cursor, 4 + 6ULL * id_size + 4);
  return hs_hprof_skip_members (cursor, id_size, 2, true, &count) &&
         hs_hprof_skip_members (cursor, id_size, id_size, true, &count) &&
         hs_hprof_skip_members (cursor, id_size, id_size, false, &count);
}

/* How many 4-byte numbers follow a root's id; -1 if @tag is no root's. */
static int
count_root_numbers (HsHprofTag tag)
{
  switch (tag)
    {
    case HS_HPROF_ROOT_JNI_GLOBAL:
    case HS_HPROF_ROOT_STICKY_CLASS:
    case HS_HPROF_ROOT_MONITOR:
    case HS_HPROF_ROOT_INTERNED_STRING:
    case HS_HPROF_ROOT_FINALIZING:
    case HS_HPROF_ROOT_DEBUGGER:
    case HS_HPROF_ROOT_REFERENCE_CLEANUP:
    case HS_HPROF_ROOT_VM_INTERNAL:
    case HS_HPROF_ROOT_UNKNOWN:
    case HS_HPROF_UNREACHABLE:
      return 0;
    case HS_HPROF_ROOT_NATIVE_STACK:
    case HS_HPROF_ROOT_THREAD_BLOCK:
      return 1;
    case HS_HPROF_ROOT_JNI_LOCAL:
    case HS_HPROF_ROOT_JAVA_FRAME:
    case HS_HPROF_ROOT_THREAD:
    case HS_HPROF_ROOT_JNI_MONITOR:
      return 2;
    default:
      return -1;
    }
}

static bool
parse_root (HsCursor *cursor, uint32_t id_size, HsHprofParsed *parsed)
{
  const int n_numbers = count_root_numbers (parsed->tag);

  if (n_numbers < 0)
    return false;
  parsed->id = hs_hprof_take_id (cursor, id_size);
  if (parsed->tag == HS_HPROF_ROOT_JNI_GLOBAL)
    hs_cursor_take (cursor, id_size);
  parsed->thread = n_numbers > 0 ? hs_cursor_be32 (cursor) : 0;
  parsed->detail = n_numbers > 1 ? hs_cursor_be32 (cursor) : UINT32_MAX;

  /* Erased flash reads as 0xff, which would otherwise pass for a row of unknown roots. */
  return !cursor->failed && parsed->id != (id_size == 8 ? UINT64_MAX : UINT32_MAX);
}

bool
hs_hprof_parse_other (HsCursor *cursor, uint32_t id_size, HsHprofParsed *parsed)
{
  switch (parsed->tag)
    {
    case HS_HPROF_CLASS_DUMP:
      parsed->id = hs_hprof_take_id (cursor, id_size);
      return parsed->id != 0 && skip_class_dump (cursor, id_size);
    case HS_HPROF_HEAP_SWITCH:
      hs_cursor_take (cursor, 4);
      parsed->id = hs_hprof_take_id (cursor, id_size);
      return !cursor->failed;
    default:
      return parse_root (cursor, id_size, parsed);
    }
}
