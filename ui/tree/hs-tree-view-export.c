/* Saves a tree view's table as a CSV file. */

#include "ui/hs-file-chooser.h"
#include "ui/tree/hs-tree-view-private.h"
#include "widgets/hs-toast.h"

#include <glib/gi18n.h>

typedef struct
{
  HsKept *kept;
  HsSnapshot *snapshot;
  char *path;
} ExportRequest;

static bool
write_csv (void *data, HsProgress *progress, GError **error)
{
  const ExportRequest *request = data;
  g_autoptr (GString) csv = hs_snapshot_to_csv (request->snapshot);

  return g_file_set_contents (request->path, csv->str, (gssize) csv->len, error);
}

static void
csv_written (void *owner, void *data, const GError *error)
{
  HsTreeView *self = owner;
  const ExportRequest *request = data;
  g_autofree char *name = g_filename_display_basename (request->path);

  if (error != NULL)
    hs_toast (GTK_WIDGET (self), "%s", error->message);
  else
    hs_toast (GTK_WIDGET (self), _ ("Exported “%s”"), name);
}

static void
destination_chosen (GtkWidget *owner, const char *path)
{
  HsTreeView *self = HS_TREE_VIEW (owner);
  const HsDump *baseline = hs_session_get_baseline (self->session);

  if (hs_tree_get_snapshot (self->tree) == NULL)
    return;
  if (hs_dump_is_at (hs_session_get_dump (self->session), path) ||
      (baseline != NULL && hs_dump_is_at (baseline, path)))
    {
      hs_toast (GTK_WIDGET (self), "%s", _ ("The table cannot replace the dump"));
      return;
    }

  ExportRequest *request = g_new0 (ExportRequest, 1);
  request->snapshot =
      HS_KEEP (request, hs_snapshot_ref (hs_tree_get_snapshot (self->tree)), hs_snapshot_unref);
  request->path = HS_KEEP (request, g_strdup (path), g_free);
  hs_job_start (&self->export_job, write_csv, csv_written, request, self);
}

void
hs_tree_view_export (HsTreeView *self, const char *topic)
{
  const char *dump_name = hs_session_get_heap (self->session)->display_name;
  const char *dot = strrchr (dump_name, '.');
  const size_t length = dot != NULL ? (size_t) (dot - dump_name) : strlen (dump_name);
  g_autofree char *name = g_strdup_printf ("%.*s-%s.csv", (int) length, dump_name, topic);

  if (hs_tree_get_snapshot (self->tree) == NULL)
    hs_toast (GTK_WIDGET (self), "%s", _ ("There is no table to export yet"));
  else
    hs_choose_destination (GTK_WIDGET (self), _ ("Export Table"), name, destination_chosen);
}
