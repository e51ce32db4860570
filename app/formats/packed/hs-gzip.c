/* Decompresses gzip with zlib. A file may have many members, as those that the JVM writes do, so
 * after damage the search goes on for the start of the next member. */

#include "formats/packed/hs-gzip.h"

#include "formats/packed/hs-packing.h"

#define ZLIB_CONST
#include <zlib.h>

#define MAGIC_SIZE 3U
#define WITH_GZIP_HEADER 16

typedef struct
{
  HsStream *packed;
  z_stream zlib;
  bool is_in_member;
} Gzip;

/* Moves to the start of a member. Zeroes after one are padding; anything else is damage. */
static bool
find_member (HsStream *stream, HsStream *packed)
{
  for (;;)
    {
      size_t size;
      size_t skipped = 0;
      const uint8_t *bytes = hs_stream_peek (packed, MAGIC_SIZE, &size);

      if (size == 0)
        return false;
      if (hs_packing_detect (bytes, MIN (size, MAGIC_SIZE)) == HS_PACKING_GZIP)
        return true;
      do
        stream->is_damaged |= bytes[skipped++] != 0;
      while (skipped < size && bytes[skipped] != 0x1f);
      hs_stream_take (packed, skipped);
    }
}

/* Returns false at the end of the input. */
static bool
inflate_some (HsStream *stream, Gzip *gzip)
{
  if (!gzip->is_in_member && !find_member (stream, gzip->packed))
    return false;
  if (!gzip->is_in_member)
    inflateReset (&gzip->zlib);

  size_t size;
  gzip->zlib.next_in = hs_stream_peek (gzip->packed, 1, &size);
  gzip->zlib.avail_in = (uInt) size;

  const int result = inflate (&gzip->zlib, Z_NO_FLUSH);
  hs_stream_take (gzip->packed, size - gzip->zlib.avail_in);
  gzip->is_in_member = result == Z_OK;
  stream->is_damaged |= result != Z_OK && result != Z_STREAM_END;
  return result == Z_OK || result == Z_STREAM_END || result == Z_DATA_ERROR;
}

static size_t
read_gzip (HsStream *stream, uint8_t *buffer, size_t size)
{
  Gzip *gzip = stream->state;
  bool has_input = true;

  gzip->zlib.next_out = buffer;
  gzip->zlib.avail_out = (uInt) size;
  while (has_input && gzip->zlib.avail_out > 0)
    has_input = inflate_some (stream, gzip);
  return hs_stream_count_unpacked (stream, size - gzip->zlib.avail_out);
}

static void
free_gzip (void *state)
{
  Gzip *gzip = state;

  inflateEnd (&gzip->zlib);
  g_free (gzip);
}

HsStream *
hs_gzip_stream_new (HsStream *packed)
{
  static const HsStreamSource source = { .read = read_gzip, .free = free_gzip };
  Gzip *gzip = g_new0 (Gzip, 1);

  /* Should this fail, so does the first inflate (). */
  gzip->packed = packed;
  inflateInit2 (&gzip->zlib, MAX_WBITS + WITH_GZIP_HEADER);
  return hs_stream_new (packed->context, &source, gzip);
}
