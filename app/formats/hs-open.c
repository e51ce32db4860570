#include "formats/hs-open.h"

#include "base/hs-error.h"
#include "formats/hs-formats.h"

#include <glib/gi18n.h>

static void
name_file_in_error (GError **error, const char *name)
{
  g_autofree char *escaped = hs_text_escape (name);

  g_prefix_error (error, "%s: ", escaped);
}

static HsHeap *
read_heap (HsMappedFile *file, const char *display_name, const HsOpenOptions *options,
           HsProgress *progress, GError **error)
{
  static const HsOpenOptions defaults;
  const HsFormat *format = hs_format_find (file->data, file->size);

  if (format == NULL)
    {
      g_set_error_literal (error, HS_ERROR, HS_ERROR_NOT_A_DUMP,
                           file->size == 0 ? _("The file is empty")
                                           : _("This is not a heap dump"));
      return NULL;
    }

  g_autoptr (HsHeap) heap = hs_heap_new (file, display_name);
  if (options == NULL)
    options = &defaults;
  if (!format->read (heap, options, progress, error) || !hs_heap_finish (heap, progress, error))
    return NULL;
  if (file->fingerprint != NULL)
    heap->fingerprint =
        hs_heap_keep_printf (heap, "%s/%u/%u,%u,%u,%u,%d", file->fingerprint, options->dump_index,
                             heap->shape.version, heap->shape.header_size,
                             heap->shape.reference_size, heap->shape.alignment, options->what_if);
  return g_steal_pointer (&heap);
}

HsHeap *
hs_heap_open_mapped (HsMappedFile *file, const char *display_name, const HsOpenOptions *options,
                     HsProgress *progress, GError **error)
{
  HsHeap *heap = read_heap (file, display_name, options, progress, error);

  if (heap == NULL)
    name_file_in_error (error, display_name);
  return heap;
}

HsHeap *
hs_heap_open (const char *path, const HsOpenOptions *options, HsProgress *progress, GError **error)
{
  g_autofree char *display_name = g_filename_display_basename (path);
  g_autoptr (HsMappedFile) file = hs_mapped_file_open (path, error);
  HsHeap *heap = file != NULL ? read_heap (file, display_name, options, progress, error) : NULL;

  if (heap == NULL)
    name_file_in_error (error, path);
  return heap;
}
