#pragma once

#include "base/hs-cursor.h"
#include "formats/hprof/hs-hprof-tags.h"

/* The grammar of the records inside a segment. The scan spends most of its time here, so these
 * functions are inlined with @id_size as a constant. */
#define HS_HPROF_INLINE static inline __attribute__ ((always_inline))

typedef struct
{
  HsHprofTag tag;
  uint64_t id;          /* Of the object or root; of a heap switch, its name. */
  uint64_t class_id;    /* Of an instance or object array. */
  HsHprofBasic element; /* Of an array. */
  uint32_t length;      /* An array's elements, or the bytes of an instance's values. */
  uint32_t thread;      /* Of a root, like @detail. */
  uint32_t detail;
} HsHprofParsed;

HS_HPROF_INLINE uint64_t
hs_hprof_load_id (const uint8_t *bytes, uint32_t id_size)
{
  return id_size == 8 ? hs_load_be64 (bytes) : hs_load_be32 (bytes);
}

HS_HPROF_INLINE uint64_t
hs_hprof_take_id (HsCursor *cursor, uint32_t id_size)
{
  return id_size == 8 ? hs_cursor_be64 (cursor) : hs_cursor_be32 (cursor);
}

/* The bytes from the tag of an instance or array to its values. */
HS_HPROF_INLINE uint32_t
hs_hprof_head_size (HsHprofTag tag, uint32_t id_size)
{
  const bool names_class = tag == HS_HPROF_INSTANCE || tag == HS_HPROF_OBJECT_ARRAY;

  return 1 + id_size + 4 + 4 + (names_class ? id_size : 1);
}

/* Parses a class dump, root or heap switch whose tag has been taken. */
bool hs_hprof_parse_other (HsCursor *cursor, uint32_t id_size, HsHprofParsed *parsed);

/* Moves past the constant pool, statics or fields of a class dump, and says how many there were.
 * Each has a key, a type and, if @with_values, a value. */
bool hs_hprof_skip_members (HsCursor *cursor, uint32_t id_size, uint32_t key_size, bool with_values,
                            uint32_t *count);

/* Parses one record and moves past it. If it fails, cursor->failed tells a record that runs past
 * the end from bytes that are no record. */
HS_HPROF_INLINE bool
hs_hprof_parse (HsCursor *cursor, uint32_t id_size, HsHprofParsed *parsed)
{
  const HsHprofTag tag = hs_cursor_u8 (cursor);
  uint32_t unit = 1;

  if (G_UNLIKELY ((tag < HS_HPROF_INSTANCE || tag > HS_HPROF_PRIMITIVE_ARRAY) &&
                  tag != HS_HPROF_STRIPPED_ARRAY))
    {
      /* Working on copies lets the caller's variables stay in registers. */
      HsCursor rest = *cursor;
      HsHprofParsed other = { .tag = tag };
      const bool whole = hs_hprof_parse_other (&rest, id_size, &other);

      *cursor = rest;
      *parsed = other;
      return whole;
    }

  const uint8_t *head = hs_cursor_take (cursor, hs_hprof_head_size (tag, id_size) - 1);
  if (G_UNLIKELY (head == NULL))
    return false;

  const uint8_t *rest = head + id_size + 4;
  *parsed = (HsHprofParsed){ .tag = tag, .id = hs_hprof_load_id (head, id_size) };
  if (tag == HS_HPROF_INSTANCE)
    {
      parsed->class_id = hs_hprof_load_id (rest, id_size);
      parsed->length = hs_load_be32 (rest + id_size);
    }
  else if (tag == HS_HPROF_OBJECT_ARRAY)
    {
      parsed->length = hs_load_be32 (rest);
      parsed->class_id = hs_hprof_load_id (rest + 4, id_size);
      parsed->element = HS_HPROF_OBJECT;
      unit = id_size;
    }
  else
    {
      parsed->length = hs_load_be32 (rest);
      parsed->element = rest[4];
      unit = hs_hprof_basic_size (parsed->element, 0);
      if (G_UNLIKELY (unit == 0))
        return false;
    }
  if (G_UNLIKELY (parsed->id == 0))
    return false;
  return tag == HS_HPROF_STRIPPED_ARRAY ||
         hs_cursor_take (cursor, (uint64_t) parsed->length * unit) != NULL;
}
