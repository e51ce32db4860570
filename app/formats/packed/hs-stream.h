#pragma once

#include "base/hs-mapped-file.h"
#include "base/hs-progress.h"

/* What all the streams that unpack one file share. */
typedef struct
{
  HsProgress *progress;
  uint64_t limit; /* On @unpacked, which counts the bytes that were decompressed. */
  uint64_t unpacked;
  GError *error; /* A Cancel, a limit or a full disk. It ends every stream; damage does not. */
} HsStreamContext;

typedef struct HsStream HsStream;

typedef struct
{
  /* Puts up to @size bytes in @buffer. Returns 0 only at the end. */
  size_t (*read) (HsStream *stream, uint8_t *buffer, size_t size);
  void (*free) (void *state);
} HsStreamSource;

/* Bytes that are read once, in order: a file, or what a decompressor or an archive makes of one. */
struct HsStream
{
  HsStreamContext *context;
  void *state;        /* The source's own. */
  HsMappedFile *file; /* If the stream is all of one; else NULL. */
  bool is_damaged;    /* Bytes are missing or wrong. Not final before the end. */

  /*< private >*/
  const HsStreamSource *source;
  uint8_t *buffer;
  size_t start;
  size_t end;
  bool has_ended;
};

HsStream *hs_stream_new (HsStreamContext *context, const HsStreamSource *source, void *state);

/* @reports_progress advances the context's progress by every byte. */
HsStream *hs_stream_new_for_file (HsStreamContext *context, HsMappedFile *file,
                                  bool reports_progress);

/* For a pipe, a socket or a device. @fd stays the caller's. A Cancel also ends a wait for more. */
HsStream *hs_stream_new_for_fd (HsStreamContext *context, int fd);
void hs_stream_free (HsStream *stream);

/* Returns the next bytes without taking them: at least @wanted, unless the stream ends first. They
 * are valid until the next peek. @wanted is a few kilobytes at most. */
const uint8_t *hs_stream_peek (HsStream *stream, size_t wanted, size_t *size);
void hs_stream_take (HsStream *stream, size_t size);

/* Reads on to the end, where checksums are. */
void hs_stream_drain (HsStream *stream);

/* Returns false, and sets the context's error, if @bytes more are past the limit. */
bool hs_stream_context_has_room (HsStreamContext *context, uint64_t bytes);

/* Counts @bytes as unpacked, and returns them; or 0 past the limit. */
size_t hs_stream_count_unpacked (HsStream *stream, size_t bytes);

/* Returns false once the context has an error, which a Cancel sets. */
bool hs_stream_context_check (HsStreamContext *context);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (HsStream, hs_stream_free)
