#include "ui/overview/hs-suspect-list.h"

#include "ui/lists/hs-link-list.h"
#include "views/hs-views.h"

#include <glib/gi18n.h>

struct _HsSuspectList
{
  GtkBox parent_instance;

  GtkLabel *status;
  GtkWidget *button;

  HsSession *session;
  HsJob job;
};

G_DEFINE_FINAL_TYPE (HsSuspectList, hs_suspect_list, GTK_TYPE_BOX)

static void
show_status (HsSuspectList *self, const char *text, const char *button_label)
{
  gtk_label_set_text (self->status, text);
  gtk_widget_set_visible (self->button, button_label != NULL);
  if (button_label != NULL)
    gtk_button_set_label (GTK_BUTTON (self->button), button_label);
}

static void
suspects_found (void *owner, HsRowBatch *batch, const GError *error)
{
  HsSuspectList *self = owner;
  const bool had_focus = gtk_widget_is_focus (self->button);

  if (error != NULL)
    {
      show_status (self, error->message, _ ("_Try Again"));
      return;
    }

  GtkWidget *list = hs_link_list_new (self->session);
  gtk_widget_hide (self->button);
  gtk_widget_hide (GTK_WIDGET (self->status));
  gtk_widget_set_hexpand (list, true);
  gtk_box_append (GTK_BOX (self), list);
  hs_link_list_set_rows (HS_LINK_LIST (list), batch);
  if (had_focus)
    gtk_widget_child_focus (list, GTK_DIR_TAB_FORWARD);
}

static void
start (HsSuspectList *self)
{
  g_autoptr (HsViewParams) params = hs_view_params_new (
      &hs_suspects_view, hs_selection_of_type (hs_session_get_dump (self->session), HS_NO_TYPE));

  hs_job_read_list (&self->job, &(HsListPage){ .params = params, .n_rows = UINT32_MAX },
                    suspects_found, self);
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
  if (hs_session_get_analysis (self->session) == NULL)
    show_status (self,
                 hs_session_get_analysis_progress (self->session) != NULL
                     ? _ ("Waiting for retained sizes…")
                     : _ ("Retained sizes have not been computed"),
                 NULL);
}

static void
hs_suspect_list_dispose (GObject *object)
{
  HsSuspectList *self = HS_SUSPECT_LIST (object);

  hs_job_cancel (&self->job);
  g_clear_object (&self->session);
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
hs_suspect_list_new (HsSession *session)
{
  HsSuspectList *self = g_object_new (HS_TYPE_SUSPECT_LIST, NULL);

  self->session = g_object_ref (session);
  g_signal_connect_object (session, "analysis-ready", G_CALLBACK (start), self, G_CONNECT_SWAPPED);
  g_signal_connect_object (session, "analysis-changed", G_CALLBACK (explain_wait), self,
                           G_CONNECT_SWAPPED);
  explain_wait (self);
  if (hs_session_get_analysis (session) != NULL)
    start (self);
  return GTK_WIDGET (self);
}
