/* Copies a stream into an unnamed file in the cache folder and maps it, because readers need random
 * access. Blocks of zeroes become holes in the file and take no room. */

#include "formats/packed/hs-spool.h"

#include "base/hs-cache-folder.h"

#include <errno.h>
#include <glib/gi18n.h>
#include <unistd.h>

static bool
is_all_zeroes (const uint8_t *bytes, size_t size)
{
  return bytes[0] == 0 && memcmp (bytes, bytes + 1, size - 1) == 0;
}

static bool
copy_stream (HsStream *stream, int fd)
{
  off_t position = 0;

  for (;;)
    {
      size_t size;
      const uint8_t *bytes = hs_stream_peek (stream, 1, &size);

      if (size == 0)
        return stream->context->error != NULL || ftruncate (fd, position) == 0;

      const ssize_t written =
          is_all_zeroes (bytes, size) ? (ssize_t) size : pwrite (fd, bytes, size, position);
      if (written < 0 && errno != EINTR)
        return false;
      position += MAX (written, 0);
      hs_stream_take (stream, (size_t) MAX (written, 0));
    }
}

static void
set_write_error (GError **error, int cause)
{
  g_autofree char *folder = hs_cache_folder_get_path ();
  g_autofree char *name = g_filename_display_name (folder);

  g_set_error (error, G_IO_ERROR, g_io_error_from_errno (cause),
               _ ("Cannot keep a working copy of the dump: %s. Make room in “%s”, or set "
                  "XDG_CACHE_HOME to a folder with more"),
               g_strerror (cause), name);
}

HsMappedFile *
hs_spool_stream (HsStream *stream)
{
  GError **error = &stream->context->error;
  const int fd = *error == NULL ? hs_cache_folder_open_unnamed (error) : -1;
  HsMappedFile *file = NULL;

  if (fd < 0)
    return NULL;
  if (!copy_stream (stream, fd) && *error == NULL)
    set_write_error (error, errno);
  if (*error == NULL)
    file = hs_mapped_file_new_for_fd (fd, error);
  close (fd);
  return file;
}
