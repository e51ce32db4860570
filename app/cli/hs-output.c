#include "cli/hs-output.h"

#include "base/hs-text.h"
#include "base/hs-units.h"
#include "cli/hs-console.h"

#include <errno.h>
#include <glib/gi18n.h>
#include <poll.h>
#include <unistd.h>

#define DRAIN_BYTES (1U << 16)

HsOutput *
hs_output_new (HsOutputFormat format)
{
  HsOutput *output = g_new0 (HsOutput, 1);

  output->format = format;
  output->indent = "";
  output->pending = g_string_sized_new (DRAIN_BYTES);
  return output;
}

void
hs_output_free (HsOutput *output)
{
  g_string_free (output->pending, TRUE);
  g_free (output);
}

void
hs_output_flush (HsOutput *output)
{
  GString *pending = output->pending;

  hs_console_stop_progress ();
  for (size_t done = 0; done < pending->len && output->failure == 0;)
    {
      const ssize_t written = write (STDOUT_FILENO, pending->str + done, pending->len - done);

      if (written >= 0)
        done += (size_t) written;
      else if (errno == EAGAIN)
        poll (&(struct pollfd){ .fd = STDOUT_FILENO, .events = POLLOUT }, 1, -1);
      else if (errno != EINTR)
        output->failure = errno;
    }
  g_string_truncate (pending, 0);
}

void
hs_output_drain (HsOutput *output)
{
  if (output->pending->len >= DRAIN_BYTES)
    hs_output_flush (output);
}

bool
hs_output_close (HsOutput *output, GError **error)
{
  hs_output_flush (output);

  /* Some file systems report a full disk only here. */
  if (close (STDOUT_FILENO) != 0 && output->failure == 0 && errno != EINTR && errno != EBADF)
    output->failure = errno;
  if (output->failure == 0 || output->failure == EPIPE)
    return true;
  g_set_error (error, G_FILE_ERROR, g_file_error_from_errno (output->failure),
               _ ("Cannot write the results: %s"), g_strerror (output->failure));
  return false;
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
  hs_output_blank_line (output);
}

void
hs_output_blank_line (HsOutput *output)
{
  g_string_append_c (output->pending, '\n');
  hs_output_drain (output);
}

void
hs_output_left_out (HsOutput *output, uint64_t n_rows)
{
  if (output->format != HS_OUTPUT_TEXT || n_rows == 0)
    return;

  g_autofree char *count = hs_format_count (n_rows);
  hs_output_line (output,
                  ngettext ("… and %s more row; --limit 0 shows all",
                            "… and %s more rows; --limit 0 shows all", hs_plural (n_rows)),
                  count);
}
