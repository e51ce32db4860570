#include "ui/inspector/hs-copy.h"

#include "base/hs-units.h"
#include "heap/hs-object.h"
#include "ui/hs-job.h"
#include "ui/inspector/hs-listing.h"

#include <glib/gi18n.h>

#define MAX_COPIED_CHARS 1000000
#define MAX_COPIED_STEPS 10000

void
hs_copy_text (GtkWidget *widget, const char *text)
{
  gdk_clipboard_set_text (gtk_widget_get_clipboard (widget), text);
}

void
hs_copy_address (GtkWidget *widget, HsDocument *document, HsObject object)
{
  g_autofree char *address =
      hs_format_address (hs_object_address (hs_document_get_heap (document), object));

  hs_copy_text (widget, address);
}

void
hs_copy_value (GtkWidget *widget, HsDocument *document, HsObject object, const char *description)
{
  g_autofree char *text = object != HS_NO_OBJECT ? hs_object_text (hs_document_get_heap (document),
                                                                   object, MAX_COPIED_CHARS)
                                                 : NULL;

  hs_copy_text (widget, text != NULL ? text : description);
}

typedef struct
{
  HsListing *path;
  GString *text;
} PathRequest;

/* Kept on the document, so that a newer request or closing the dump cancels it. */
typedef struct
{
  HsJob job;
  HsDocument *document;
  GdkClipboard *clipboard;
} PathCopier;

static bool
write_path (void *data, HsProgress *progress, GError **error)
{
  PathRequest *request = data;
  g_autoptr (GArray) rows = hs_listing_read (request->path, 0, MAX_COPIED_STEPS, progress, error);

  if (rows == NULL)
    return false;
  for (guint i = 0; i < rows->len; i++)
    {
      const HsListingRow *row = &g_array_index (rows, HsListingRow, i);

      g_string_append_printf (request->text, "%s → %s\n", row->caption, row->text);
    }
  if (request->path->n_rows > rows->len)
    g_string_append (request->text, "…\n");
  return true;
}

static void
path_written (void *owner, void *data, const GError *error)
{
  const PathCopier *copier = owner;
  const PathRequest *request = data;

  if (error == NULL)
    gdk_clipboard_set_text (copier->clipboard, request->text->str);
  hs_document_toast (copier->document, "%s", error != NULL ? error->message : _ ("Path copied"));
}

static void
path_request_free (void *data)
{
  PathRequest *request = data;

  hs_listing_unref (request->path);
  g_string_free (request->text, TRUE);
  g_free (request);
}

static void
path_copier_free (void *data)
{
  PathCopier *copier = data;

  hs_job_cancel (&copier->job);
  g_free (copier);
}

void
hs_copy_path (GtkWidget *widget, HsDocument *document, HsObject object)
{
  static const HsJobFuncs funcs = { write_path, path_written, path_request_free };
  HsHeap *heap = hs_document_get_heap (document);
  PathCopier *copier = g_new0 (PathCopier, 1);
  PathRequest *request = g_new0 (PathRequest, 1);

  copier->document = document;
  copier->clipboard = gtk_widget_get_clipboard (widget);
  request->path =
      hs_listing_new (&hs_listing_folded_path, heap, hs_document_get_analysis (document),
                      hs_selection_of_object (heap, object));
  request->text = g_string_new (NULL);
  g_object_set_data_full (G_OBJECT (document), "hs-path-copier", copier, path_copier_free);
  hs_job_start (&copier->job, &funcs, request, copier);
}
