/* A stream is a small buffer that its source refills on demand, and may be the source of another.
 * All the streams of one file share a context with the error and the limit on unpacked bytes. */

#include "formats/packed/hs-stream.h"

#include "base/hs-error.h"
#include "base/hs-units.h"

#include <errno.h>
#include <glib/gi18n.h>
#include <poll.h>
#include <unistd.h>

/* Small enough to stay in the processor's cache from one layer to the next. */
#define BUFFER_SIZE ((size_t) 128 << 10)
#define MILLISECONDS_BETWEEN_CHECKS 50

HsStream *
hs_stream_new (HsStreamContext *context, const HsStreamSource *source, void *state)
{
  HsStream *stream = g_new0 (HsStream, 1);

  stream->context = context;
  stream->source = source;
  stream->state = state;
  stream->buffer = g_malloc (BUFFER_SIZE);
  return stream;
}

void
hs_stream_free (HsStream *stream)
{
  stream->source->free (stream->state);
  g_clear_pointer (&stream->file, hs_mapped_file_unref);
  g_free (stream->buffer);
  g_free (stream);
}

typedef struct
{
  uint64_t position;
  HsProgress *progress;
} FileState;

static size_t
read_file (HsStream *stream, uint8_t *buffer, size_t size)
{
  FileState *state = stream->state;
  const size_t taken = MIN (size, stream->file->size - state->position);
  const uint8_t *bytes = hs_mapped_file_peek (stream->file, state->position, taken, buffer);

  if (bytes != buffer)
    memcpy (buffer, bytes, taken);
  state->position += taken;
  hs_progress_advance (state->progress, taken);
  return taken;
}

HsStream *
hs_stream_new_for_file (HsStreamContext *context, HsMappedFile *file, bool reports_progress)
{
  static const HsStreamSource source = { .read = read_file, .free = g_free };
  FileState *state = g_new0 (FileState, 1);
  HsStream *stream = hs_stream_new (context, &source, state);

  state->progress = reports_progress ? context->progress : NULL;
  stream->file = hs_mapped_file_ref (file);
  return stream;
}

static size_t
read_fd (HsStream *stream, uint8_t *buffer, size_t size)
{
  struct pollfd input = { .fd = *(const int *) stream->state, .events = POLLIN };

  while (hs_stream_context_check (stream->context))
    {
      if (poll (&input, 1, MILLISECONDS_BETWEEN_CHECKS) <= 0)
        continue;

      const ssize_t taken = read (input.fd, buffer, size);
      if (taken >= 0)
        return hs_stream_count_unpacked (stream, (size_t) taken);
      if (errno != EINTR && errno != EAGAIN)
        g_set_error_literal (&stream->context->error, G_IO_ERROR, g_io_error_from_errno (errno),
                             g_strerror (errno));
    }
  return 0;
}

HsStream *
hs_stream_new_for_fd (HsStreamContext *context, int fd)
{
  static const HsStreamSource source = { .read = read_fd, .free = g_free };

  return hs_stream_new (context, &source, g_memdup2 (&fd, sizeof fd));
}

const uint8_t *
hs_stream_peek (HsStream *stream, size_t wanted, size_t *size)
{
  if (stream->end - stream->start < wanted)
    {
      memmove (stream->buffer, stream->buffer + stream->start, stream->end - stream->start);
      stream->end -= stream->start;
      stream->start = 0;
    }
  while (stream->end - stream->start < wanted && !stream->has_ended &&
         hs_stream_context_check (stream->context))
    {
      const size_t more =
          stream->source->read (stream, stream->buffer + stream->end, BUFFER_SIZE - stream->end);

      stream->end += more;
      stream->has_ended = more == 0;
    }
  *size = stream->end - stream->start;
  return stream->buffer + stream->start;
}

void
hs_stream_take (HsStream *stream, size_t size)
{
  stream->start += size;
}

void
hs_stream_drain (HsStream *stream)
{
  for (size_t size = 1; size > 0; hs_stream_take (stream, size))
    hs_stream_peek (stream, 1, &size);
}

bool
hs_stream_context_check (HsStreamContext *context)
{
  return context->error == NULL && hs_progress_check (context->progress, &context->error);
}

bool
hs_stream_context_has_room (HsStreamContext *context, uint64_t bytes)
{
  if (context->error == NULL && bytes > context->limit - context->unpacked)
    {
      g_autofree char *limit = hs_format_size (context->limit);

      g_set_error (&context->error, HS_ERROR, HS_ERROR_LIMIT,
                   _ ("It unpacks to more than %s, the limit for a file of its size. If you trust "
                      "it, unpack it yourself and open the dump"),
                   limit);
    }
  return context->error == NULL;
}

size_t
hs_stream_count_unpacked (HsStream *stream, size_t bytes)
{
  if (!hs_stream_context_has_room (stream->context, bytes))
    return 0;
  stream->context->unpacked += bytes;
  return bytes;
}
