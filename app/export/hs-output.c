#include "export/hs-output.h"

#include "base/hs-text.h"

#include <errno.h>
#include <glib/gi18n.h>
#include <poll.h>
#include <unistd.h>

#define FLUSH_BYTES (1U << 16)

HsOutput *
hs_output_new (int fd)
{
  HsOutput *output = g_new0 (HsOutput, 1);

  output->fd = fd;
  output->pending = g_string_sized_new (FLUSH_BYTES);
  return output;
}

void
hs_output_free (HsOutput *output)
{
  g_string_free (output->pending, TRUE);
  g_free (output);
}

static void
flush (HsOutput *output)
{
  GString *pending = output->pending;

  if (output->before_write != NULL)
    output->before_write ();
  for (size_t done = 0; done < pending->len && output->failure == 0;)
    {
      const ssize_t written = write (output->fd, pending->str + done, pending->len - done);

      if (written >= 0)
        done += (size_t) written;
      else if (errno == EAGAIN)
        poll (&(struct pollfd){ .fd = output->fd, .events = POLLOUT }, 1, -1);
      else if (errno != EINTR)
        output->failure = errno;
    }
  g_string_truncate (pending, 0);
}

void
hs_output_end_line (HsOutput *output)
{
  g_string_append_c (output->pending, '\n');
  if (output->pending->len >= FLUSH_BYTES && output->fd >= 0)
    flush (output);
}

void
hs_output_line (HsOutput *output, const char *format, ...)
{
  va_list arguments;

  va_start (arguments, format);
  g_autofree char *line = g_strdup_vprintf (format, arguments);
  va_end (arguments);

  g_autofree char *escaped = hs_text_escape (line);
  g_string_append (output->pending, escaped);
  hs_output_end_line (output);
}

bool
hs_output_close (HsOutput *output, GError **error)
{
  flush (output);

  /* Some file systems report a full disk only here. */
  if (close (output->fd) != 0 && output->failure == 0 && errno != EINTR && errno != EBADF)
    output->failure = errno;
  if (output->failure == 0 || output->failure == EPIPE)
    return true;
  g_set_error (error, G_FILE_ERROR, g_file_error_from_errno (output->failure),
               _ ("Cannot write the results: %s"), g_strerror (output->failure));
  return false;
}
