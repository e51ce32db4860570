/* Opens a dump: maps the file or copies the pipe, unpacks it, has its format's reader fill a heap,
 * and attaches the library. It is the one file here that uses app/library. */

#include "formats/hs-open.h"

#include "base/hs-error.h"
#include "base/hs-limits.h"
#include "formats/hs-dump-choice.h"
#include "formats/hs-formats.h"
#include "formats/hs-refusal.h"
#include "formats/packed/hs-spool.h"
#include "formats/packed/hs-unpack.h"
#include "library/hs-library.h"

#include <errno.h>
#include <fcntl.h>
#include <glib/gi18n.h>
#include <sys/stat.h>
#include <unistd.h>

static const HsOpenOptions default_options;

static void
name_file_in_error (GError **error, const char *name)
{
  g_autofree char *escaped = hs_text_escape (name);

  g_prefix_error (error, "%s: ", escaped);
}

static const HsFormat *
find_format (const uint8_t *start, uint64_t size, GError **error)
{
  const char *refusal = hs_refusal_find (start, MIN (size, HS_FORMAT_PROBE_BYTES));
  const HsFormat *format = refusal == NULL ? hs_format_find (start, size) : NULL;

  if (format != NULL)
    return format;
  if (size == 0)
    refusal =
        _ ("The file is empty. If the disk was full or the program died, take the dump again");
  else if (refusal == NULL)
    refusal =
        _ ("This is not a heap dump. Open an HPROF file, a .NET process dump or a .gcdump file");
  g_set_error_literal (error, HS_ERROR, HS_ERROR_NOT_A_DUMP, refusal);
  return NULL;
}

static void
set_fingerprint (HsHeap *heap, const HsOpenOptions *options)
{
  if (hs_mapped_file_has_changed (heap->file))
    hs_heap_report_damage (heap, _ ("The file changed while it was being read. If it is still "
                                    "being written, open it again when it is finished."));
  else if (heap->file->fingerprint != NULL && !hs_shape_is_set (&options->what_if))
    heap->fingerprint = hs_heap_keep_printf (
        heap, "%s/%u/%u,%u,%u,%u", heap->file->fingerprint, options->dump_index,
        hs_heap_shape (heap)->version, hs_heap_shape (heap)->header_size,
        hs_heap_shape (heap)->reference_size, hs_heap_shape (heap)->alignment);
}

static HsHeap *
read_heap (HsMappedFile *file, const char *display_name, const HsOpenOptions *options,
           HsProgress *progress, GError **error)
{
  const HsFormat *format = find_format (file->data, file->size, error);
  HsOpenOptions own = *options;

  if (format == NULL)
    return NULL;
  own.dump_index -= hs_dump_choice_first_index (file);
  if (own.dump_index > 0 && !format->may_hold_several)
    {
      hs_dump_choice_set_missing (error, 1);
      return NULL;
    }

  g_autoptr (HsHeap) heap = hs_heap_new (file, display_name);
  if (!format->read (heap, &own, progress, error) || !hs_heap_finish (heap, progress, error) ||
      !hs_library_attach (heap, own.mapping_path, progress, error) ||
      (format->finish != NULL && !format->finish (heap, progress, error)))
    return NULL;
  hs_dump_choice_describe (heap);
  set_fingerprint (heap, &own);
  return g_steal_pointer (&heap);
}

HsHeap *
hs_heap_open_mapped (HsMappedFile *file, const char *display_name, const HsOpenOptions *options,
                     HsProgress *progress, GError **error)
{
  HsHeap *heap =
      read_heap (file, display_name, options != NULL ? options : &default_options, progress, error);

  if (heap == NULL)
    name_file_in_error (error, display_name);
  return heap;
}

/* Looks at the start first, so that an endless stream of something else is refused at once. */
static HsMappedFile *
copy_pipe (int fd, HsProgress *progress, GError **error)
{
  HsStreamContext context = { .progress = progress, .limit = HS_MAX_UNPACKED_BYTES };
  g_autoptr (HsStream) stream = hs_stream_new_for_fd (&context, fd);
  size_t size;

  hs_progress_begin (progress, _ ("Receiving the dump"), 0);

  const uint8_t *start = hs_stream_peek (stream, HS_FORMAT_PROBE_BYTES, &size);
  if (context.error == NULL && !hs_unpack_is_packed (start, size))
    find_format (start, size, &context.error);

  HsMappedFile *file = hs_spool_stream (stream);
  if (file == NULL)
    g_propagate_error (error, context.error);
  return file;
}

static HsMappedFile *
map_descriptor (int fd, HsProgress *progress, GError **error)
{
  struct stat status;

  if (fd < 0 || fstat (fd, &status) != 0)
    g_set_error_literal (error, G_IO_ERROR, g_io_error_from_errno (errno), g_strerror (errno));
  else if (S_ISDIR (status.st_mode))
    g_set_error_literal (error, HS_ERROR, HS_ERROR_NOT_A_DUMP,
                         _ ("This is a folder, not a heap dump. Open the dump’s file in it"));
  else if (isatty (fd))
    g_set_error_literal (error, HS_ERROR, HS_ERROR_NOT_A_DUMP,
                         _ ("This is a terminal, not a heap dump. Name a file, or pipe a dump in"));
  else if (!S_ISREG (status.st_mode) || lseek (fd, 0, SEEK_CUR) != 0)
    return copy_pipe (fd, progress, error);
  else
    return hs_mapped_file_new_for_fd (fd, error);
  return NULL;
}

/* Opening a named pipe does not wait for its writer, so that the wait can be cancelled. */
static HsMappedFile *
map_path (const char *path, HsProgress *progress, GError **error)
{
  const int fd = open (path, O_RDONLY | O_CLOEXEC | O_NONBLOCK | O_NOCTTY);
  HsMappedFile *file = map_descriptor (fd, progress, error);

  if (fd >= 0)
    close (fd);
  return file;
}

static HsHeap *
unpack_and_read (HsMappedFile *file, const char *display_name, const HsOpenOptions *options,
                 HsProgress *progress, GError **error)
{
  if (hs_format_find (file->data, file->size) != NULL ||
      !hs_unpack_is_packed (file->data, file->size))
    return read_heap (file, display_name, options, progress, error);

  g_autoptr (HsMappedFile) unpacked =
      hs_dump_choice_unpack (file, options->dump_index, progress, error);
  return unpacked != NULL ? read_heap (unpacked, display_name, options, progress, error) : NULL;
}

HsHeap *
hs_heap_open (const char *path, const HsOpenOptions *options, HsProgress *progress, GError **error)
{
  const bool is_stdin = g_str_equal (path, "-");
  g_autofree char *display_name =
      is_stdin ? g_strdup (_ ("Standard input")) : g_filename_display_basename (path);
  g_autoptr (HsMappedFile) file =
      is_stdin ? map_descriptor (STDIN_FILENO, progress, error) : map_path (path, progress, error);
  HsHeap *heap = NULL;

  if (file != NULL)
    heap = unpack_and_read (file, display_name, options != NULL ? options : &default_options,
                            progress, error);
  if (heap == NULL)
    name_file_in_error (error, is_stdin ? display_name : path);
  return heap;
}
