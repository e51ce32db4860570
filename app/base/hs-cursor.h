#pragma once

#include <glib.h>
#include <stdbool.h>
#include <stdint.h>

/* Reads untrusted bytes. A read past the end yields zero and sets @failed, which stays set, so
 * that a record can be read whole and checked once. */
typedef struct
{
  const uint8_t *data;
  uint64_t position;
  uint64_t end;
  bool failed;
} HsCursor;

static inline HsCursor
hs_cursor_at (const uint8_t *data, uint64_t end, uint64_t position)
{
  return (HsCursor){ data, MIN (position, end), end, position > end };
}

static inline uint64_t
hs_cursor_left (const HsCursor *cursor)
{
  return cursor->end - cursor->position;
}

/* Returns the next @size bytes and moves past them, or NULL. */
static inline const uint8_t *
hs_cursor_take (HsCursor *cursor, uint64_t size)
{
  if (G_UNLIKELY (size > hs_cursor_left (cursor)))
    {
      cursor->position = cursor->end;
      cursor->failed = true;
      return NULL;
    }
  cursor->position += size;
  return cursor->data + (cursor->position - size);
}

static inline uint8_t
hs_cursor_u8 (HsCursor *cursor)
{
  const uint8_t *bytes = hs_cursor_take (cursor, 1);

  return bytes != NULL ? *bytes : 0;
}

/* Defines hs_load_be32 (bytes), for bytes known to be there, and hs_cursor_be32 (cursor). */
#define HS_DEFINE_READERS(name, Type, convert)                     \
  static inline Type hs_load_##name (const uint8_t *bytes)         \
  {                                                                \
    Type value;                                                    \
    memcpy (&value, bytes, sizeof value);                          \
    return convert (value);                                        \
  }                                                                \
  static inline Type hs_cursor_##name (HsCursor *cursor)           \
  {                                                                \
    const uint8_t *bytes = hs_cursor_take (cursor, sizeof (Type)); \
    return bytes != NULL ? hs_load_##name (bytes) : 0;             \
  }

HS_DEFINE_READERS (be16, uint16_t, GUINT16_FROM_BE)
HS_DEFINE_READERS (be32, uint32_t, GUINT32_FROM_BE)
HS_DEFINE_READERS (be64, uint64_t, GUINT64_FROM_BE)
HS_DEFINE_READERS (le16, uint16_t, GUINT16_FROM_LE)
HS_DEFINE_READERS (le32, uint32_t, GUINT32_FROM_LE)
HS_DEFINE_READERS (le64, uint64_t, GUINT64_FROM_LE)

/* @alignment is a power of two. */
static inline uint64_t
hs_align (uint64_t size, uint64_t alignment)
{
  return (size + alignment - 1) & ~(alignment - 1);
}
