#include "ui/overview/hs-suspect-list.h"

#include "analysis/suspects/hs-suspects.h"
#include "base/hs-units.h"
#include "heap/hs-describe.h"
#include "ui/hs-job.h"
#include "ui/listing/hs-link-list.h"

#include <glib/gi18n.h>

/* Of a longer path the first step and the last ones are named. */
#define MAX_NAMED_STEPS 6U

struct _HsSuspectList
{
  GtkBox parent_instance;

  GtkLabel *status;
  GtkWidget *button;

  HsDocument *document;
  HsJob job;
};

typedef struct
{
  HsAnalysis *analysis;
  GArray *rows;
  char *left_out;
} Request;

G_DEFINE_FINAL_TYPE (HsSuspectList, hs_suspect_list, GTK_TYPE_BOX)

static void
show_status (HsSuspectList *self, const char *text, const char *button_label)
{
  gtk_label_set_text (self->status, text);
  gtk_widget_set_visible (self->button, button_label != NULL);
  if (button_label != NULL)
    gtk_button_set_label (GTK_BUTTON (self->button), button_label);
}

/* "class Shop › static customers › [3]" */
static void
append_path (GString *text, const HsHeap *heap, const GArray *steps)
{
  const guint first_named = steps->len > MAX_NAMED_STEPS ? steps->len - MAX_NAMED_STEPS + 1 : 1;

  if (steps->len == 0)
    return;

  const HsPathStep *root = &g_array_index (steps, HsPathStep, 0);
  g_autofree char *kind = hs_describe_kind (heap, root->object);
  g_string_append_printf (text, "%s › %s%s", root->via, kind, first_named > 1 ? " › …" : "");
  for (guint i = first_named; i < steps->len; i++)
    g_string_append_printf (text, " › %s", g_array_index (steps, HsPathStep, i).via);
}

static bool
find_suspects (void *data, HsProgress *progress, GError **error)
{
  Request *request = data;
  const HsHeap *heap = hs_analysis_heap (request->analysis);
  g_autoptr (GArray) suspects = hs_find_suspects (request->analysis, progress, error);

  if (suspects == NULL)
    return false;
  request->rows = hs_listing_rows_new ();
  request->left_out = hs_explain_left_out (request->analysis, suspects);
  if (request->left_out != NULL && suspects->len > 0)
    hs_listing_rows_add (request->rows, g_strdup (""), hs_bind_sizes (request->left_out),
                         g_strdup (""), HS_NO_SELECTION)
        ->wraps = true;
  for (guint i = 0; i < suspects->len; i++)
    {
      const HsSuspect *suspect = &g_array_index (suspects, HsSuspect, i);
      g_autofree char *detail = hs_bind_sizes (suspect->detail != NULL ? suspect->detail : "");
      GString *note = g_string_new (detail);
      HsListingRow *row = hs_listing_rows_add (
          request->rows, g_strdup (""), hs_bind_sizes (suspect->reason), g_strdup (""),
          suspect->kind == HS_SUSPECT_CLASS || suspect->kind == HS_SUSPECT_FINALIZER_BACKLOG
              ? hs_selection_of_type (suspect->type)
              : hs_selection_of_object (heap, suspect->object));

      g_string_append (note, note->len > 0 ? "\n" : "");
      append_path (note, heap, suspect->path);
      row->note = g_string_free (note, FALSE);
      row->wraps = true;
    }
  return true;
}

static void
suspects_found (void *owner, void *data, const GError *error)
{
  HsSuspectList *self = owner;
  const Request *request = data;
  const bool had_focus = gtk_widget_is_focus (self->button);

  if (error != NULL)
    show_status (self, error->message, _ ("_Try Again"));
  else
    show_status (
        self, request->left_out != NULL ? request->left_out : _ ("No object or class stands out."),
        NULL);
  if (error != NULL || request->rows->len == 0)
    return;

  GtkWidget *list = hs_link_list_new (self->document);
  gtk_widget_hide (GTK_WIDGET (self->status));
  gtk_widget_set_hexpand (list, true);
  gtk_box_append (GTK_BOX (self), list);
  hs_link_list_set_rows (HS_LINK_LIST (list), request->rows);
  if (had_focus)
    gtk_widget_child_focus (list, GTK_DIR_TAB_FORWARD);
}

static void
free_request (void *data)
{
  Request *request = data;

  g_clear_pointer (&request->rows, g_array_unref);
  g_free (request->left_out);
  hs_analysis_unref (request->analysis);
  g_free (request);
}

static void
start (HsSuspectList *self)
{
  static const HsJobFuncs funcs = { find_suspects, suspects_found, free_request };
  Request *request = g_new0 (Request, 1);

  request->analysis = hs_analysis_ref (hs_document_get_analysis (self->document));
  hs_job_start (&self->job, &funcs, request, self);
  show_status (self, _ ("Searching…"), _ ("_Cancel"));
}

static void
clicked_cb (HsSuspectList *self)
{
  if (!hs_job_is_running (&self->job))
    {
      start (self);
      return;
    }
  hs_job_cancel (&self->job);
  show_status (self, _ ("Cancelled"), _ ("_Try Again"));
}

static void
explain_wait (HsSuspectList *self)
{
  if (hs_document_get_analysis (self->document) == NULL)
    show_status (self,
                 hs_document_get_analysis_progress (self->document) != NULL
                     ? _ ("Waiting for retained sizes…")
                     : _ ("Retained sizes have not been computed"),
                 NULL);
}

static void
hs_suspect_list_dispose (GObject *object)
{
  HsSuspectList *self = HS_SUSPECT_LIST (object);

  hs_job_cancel (&self->job);
  g_clear_object (&self->document);
  G_OBJECT_CLASS (hs_suspect_list_parent_class)->dispose (object);
}

static void
hs_suspect_list_class_init (HsSuspectListClass *klass)
{
  G_OBJECT_CLASS (klass)->dispose = hs_suspect_list_dispose;
}

static void
hs_suspect_list_init (HsSuspectList *self)
{
  self->status = g_object_new (GTK_TYPE_LABEL, "xalign", 0.0, "hexpand", true, "wrap", true, NULL);
  self->button = g_object_new (GTK_TYPE_BUTTON, "use-underline", true, NULL);
  gtk_widget_add_css_class (GTK_WIDGET (self->status), "dim-label");
  gtk_widget_add_css_class (GTK_WIDGET (self), "suspects");
  gtk_box_append (GTK_BOX (self), GTK_WIDGET (self->status));
  gtk_box_append (GTK_BOX (self), self->button);
  g_signal_connect_swapped (self->button, "clicked", G_CALLBACK (clicked_cb), self);
}

GtkWidget *
hs_suspect_list_new (HsDocument *document)
{
  HsSuspectList *self = g_object_new (HS_TYPE_SUSPECT_LIST, NULL);

  self->document = g_object_ref (document);
  g_signal_connect_object (document, "analysis-ready", G_CALLBACK (start), self, G_CONNECT_SWAPPED);
  g_signal_connect_object (document, "analysis-changed", G_CALLBACK (explain_wait), self,
                           G_CONNECT_SWAPPED);
  explain_wait (self);
  if (hs_document_get_analysis (document) != NULL)
    start (self);
  return GTK_WIDGET (self);
}
