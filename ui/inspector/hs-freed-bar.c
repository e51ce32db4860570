#include "ui/inspector/hs-freed-bar.h"

#include "session/hs-row-batch.h"
#include "views/hs-views.h"

#include <glib/gi18n.h>

struct _HsFreedBar
{
  GtkBox parent_instance;

  HsSession *session;
  GtkLabel *label;
  GtkWidget *button;
  HsJob job;
};

G_DEFINE_FINAL_TYPE (HsFreedBar, hs_freed_bar, GTK_TYPE_BOX)

static void
reset (HsFreedBar *self)
{
  hs_job_cancel (&self->job);
  gtk_label_set_text (self->label, _ ("What would freeing every instance release?"));
  gtk_widget_add_css_class (GTK_WIDGET (self->label), "dim-label");
  gtk_button_set_label (GTK_BUTTON (self->button), _ ("Calculate"));
  gtk_widget_show (self->button);
}

static void
calculated (void *owner, HsRowBatch *batch, const GError *error)
{
  HsFreedBar *self = owner;

  gtk_label_set_text (self->label, error != NULL ? error->message : batch->view->caption);
  gtk_widget_remove_css_class (GTK_WIDGET (self->label), "dim-label");
  gtk_widget_hide (self->button);
}

static void
clicked_cb (HsFreedBar *self)
{
  const HsSelection selection = hs_session_get_selection (self->session);

  if (hs_dump_get_analysis (selection.dump) == NULL || hs_job_is_running (&self->job))
    {
      reset (self);
      return;
    }

  g_autoptr (HsViewParams) params = hs_view_params_new (&hs_freed_view, selection);
  gtk_label_set_text (self->label, _ ("Calculating…"));
  gtk_button_set_label (GTK_BUTTON (self->button), _ ("Cancel"));
  hs_job_read_list (&self->job, &(HsListPage){ .params = params }, calculated, self);
}

static void
hs_freed_bar_dispose (GObject *object)
{
  HsFreedBar *self = HS_FREED_BAR (object);

  hs_job_cancel (&self->job);
  if (self->session != NULL)
    g_signal_handlers_disconnect_by_data (self->session, self);
  g_clear_object (&self->session);
  G_OBJECT_CLASS (hs_freed_bar_parent_class)->dispose (object);
}

static void
hs_freed_bar_class_init (HsFreedBarClass *klass)
{
  G_OBJECT_CLASS (klass)->dispose = hs_freed_bar_dispose;
}

static void
hs_freed_bar_init (HsFreedBar *self)
{
  self->label = g_object_new (GTK_TYPE_LABEL, "xalign", 0.0, "hexpand", TRUE, "wrap", TRUE, NULL);
  self->button = gtk_button_new ();
  gtk_widget_add_css_class (GTK_WIDGET (self->label), "inspector-summary");
  gtk_widget_set_valign (self->button, GTK_ALIGN_CENTER);
  gtk_widget_set_tooltip_text (self->button,
                               _ ("A class’s retained size leaves out what several of its "
                                  "instances share. This figure is exact."));
  g_signal_connect_swapped (self->button, "clicked", G_CALLBACK (clicked_cb), self);
  gtk_widget_add_css_class (GTK_WIDGET (self), "freed-bar");
  gtk_box_append (GTK_BOX (self), GTK_WIDGET (self->label));
  gtk_box_append (GTK_BOX (self), self->button);
  reset (self);
}

GtkWidget *
hs_freed_bar_new (HsSession *session)
{
  HsFreedBar *self = g_object_new (HS_TYPE_FREED_BAR, NULL);

  self->session = g_object_ref (session);
  g_signal_connect_swapped (session, "selection-changed", G_CALLBACK (reset), self);
  return GTK_WIDGET (self);
}
