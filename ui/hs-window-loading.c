/* How a dump gets into a window. */

#include "heap/hs-object.h"
#include "ui/hs-dialogs.h"
#include "ui/hs-recent.h"
#include "ui/hs-window-private.h"

#include <glib/gi18n.h>

typedef struct
{
  HsKept *kept;
  HsDump *dump;
  HsDump *earlier;       /* The same dump as it is open now, or NULL. */
  HsDump *baseline;      /* For @dump, if @earlier has one. */
  HsSelection selection; /* In @earlier or its baseline; then the same thing in the new one. */
} LoadRequest;

static HsSelection
find_again (HsDump *dump, HsSelection selection)
{
  const HsHeap *earlier = selection.dump->heap;

  if (selection.object != HS_NO_OBJECT)
    return hs_selection_of_object (
        dump, hs_object_at (dump->heap, hs_object_address (earlier, selection.object)));
  return hs_heap_n_types (dump->heap) == hs_heap_n_types (earlier) &&
                 dump->heap->n_objects == earlier->n_objects
             ? hs_selection_of_type (dump, selection.type)
             : HS_NO_SELECTION;
}

static bool
load (void *data, HsProgress *progress, GError **error)
{
  LoadRequest *request = data;

  if (request->earlier == NULL)
    return hs_dump_load (request->dump, progress, error);
  if (!hs_dump_reload (request->dump, request->earlier, progress, error))
    return false;
  if (request->selection.dump == request->earlier)
    request->selection = find_again (request->dump, request->selection);
  /* If the baseline cannot be read, the Compare page says why. */
  else if (request->selection.dump != NULL && hs_dump_analyse (request->baseline, progress, NULL))
    request->selection = find_again (request->baseline, request->selection);
  return true;
}

/* For the same dump, read again. */
static void
replace_session (HsWindow *self, HsSession *session)
{
  const HsPageKind *page = hs_dump_view_get_page_kind (self->dump_view);

  hs_window_set_session (self, session);
  hs_dump_view_show_page (self->dump_view, page->name);
}

static void
loaded (void *owner, void *data, const GError *error)
{
  HsWindow *self = owner;
  const LoadRequest *request = data;

  if (error != NULL)
    {
      hs_window_update (self);
      hs_show_message (GTK_WIDGET (self), _ ("Could Not Open the Dump"), error->message);
      return;
    }

  g_autoptr (HsSession) session = hs_session_new (request->dump);
  if (request->baseline != NULL)
    hs_session_adopt_baseline (session, request->baseline);
  hs_session_select (session, request->selection);
  if (request->earlier != NULL)
    {
      replace_session (self, session);
      return;
    }
  hs_window_set_session (self, session);
  hs_dump_view_show_page (self->dump_view, "classes");
  hs_recent_add (request->dump->path);
}

static LoadRequest *
new_load_request (const char *path, const HsOpenOptions *options)
{
  LoadRequest *request = g_new0 (LoadRequest, 1);

  request->dump = HS_KEEP (request, hs_dump_new (path, options), hs_dump_unref);
  request->selection = HS_NO_SELECTION;
  return request;
}

static void
start_load (HsWindow *self, LoadRequest *request)
{
  g_autofree char *name = g_filename_display_basename (request->dump->path);
  g_autofree char *heading = g_strdup_printf (_ ("Opening “%s”"), name);

  gtk_label_set_text (self->loading_label, heading);
  hs_job_start (&self->load_job, load, loaded, request, self);
  hs_window_update (self);
}

void
hs_window_open (HsWindow *self, const char *path)
{
  start_load (self, new_load_request (path, NULL));
}

void
hs_window_open_file (HsWindow *self, GFile *file)
{
  if (g_file_peek_path (file) != NULL)
    {
      hs_window_open (self, g_file_peek_path (file));
      return;
    }

  g_autofree char *uri = g_file_get_uri (file);
  g_autofree char *text =
      g_strdup_printf (_ ("%s is not a file on this computer. Copy it here first."), uri);
  hs_show_message (GTK_WIDGET (self), _ ("Could Not Open the Dump"), text);
}

void
hs_window_reopen (HsWindow *self, const HsOpenOptions *options)
{
  if (self->session == NULL)
    return;

  HsDump *dump = hs_session_get_dump (self->session);
  HsDump *baseline = hs_session_get_baseline (self->session);
  LoadRequest *request = new_load_request (dump->path, options);

  request->earlier = HS_KEEP (request, hs_dump_ref (dump), hs_dump_unref);
  if (baseline != NULL)
    {
      HS_KEEP (request, hs_dump_ref (baseline), hs_dump_unref);
      request->baseline =
          HS_KEEP (request, hs_dump_new_baseline (request->dump, baseline->path), hs_dump_unref);
    }
  if (options->dump_index == dump->options.dump_index && !hs_session_is_untouched (self->session))
    request->selection = hs_session_get_selection (self->session);
  start_load (self, request);
}

void
hs_window_cancel_load (HsWindow *self)
{
  hs_job_cancel (&self->load_job);
  hs_window_update (self);
}

/* The first file opens here, and any others in windows of their own. */
static gboolean
drop_cb (HsWindow *self, const GValue *value)
{
  GApplication *application = G_APPLICATION (gtk_window_get_application (GTK_WINDOW (self)));
  g_autoptr (GSList) files = gdk_file_list_get_files (g_value_get_boxed (value));

  if (files == NULL)
    return false;
  hs_window_open_file (self, files->data);
  for (GSList *link = files->next; link != NULL; link = link->next)
    g_application_open (application, (GFile **) &link->data, 1, "");
  return true;
}

static void
drag_changed_cb (HsWindow *self, GParamSpec *property, GtkDropTarget *target)
{
  gtk_widget_set_visible (self->drop_hint, gtk_drop_target_get_current_drop (target) != NULL);
}

void
hs_window_accept_drops (HsWindow *self)
{
  GtkDropTarget *target = gtk_drop_target_new (GDK_TYPE_FILE_LIST, GDK_ACTION_COPY);

  g_signal_connect_swapped (target, "drop", G_CALLBACK (drop_cb), self);
  g_signal_connect_swapped (target, "notify::current-drop", G_CALLBACK (drag_changed_cb), self);
  gtk_widget_add_controller (GTK_WIDGET (self), GTK_EVENT_CONTROLLER (target));
}
