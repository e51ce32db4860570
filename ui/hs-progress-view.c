#include "ui/hs-progress-view.h"

#include <glib/gi18n.h>

#define POLL_MILLISECONDS 100

struct _HsProgressView
{
  GtkBox parent_instance;

  GtkLabel *phase;
  GtkProgressBar *bar;

  HsProgress *progress;
  guint poll_id;
};

G_DEFINE_FINAL_TYPE (HsProgressView, hs_progress_view, GTK_TYPE_BOX)

static gboolean
poll_cb (void *data)
{
  HsProgressView *self = data;
  double fraction;
  const char *phase = hs_progress_poll (self->progress, &fraction);

  gtk_label_set_text (self->phase, phase != NULL ? phase : _ ("Starting"));
  if (fraction < 0 && phase != NULL)
    gtk_progress_bar_pulse (self->bar);
  else
    gtk_progress_bar_set_fraction (self->bar, MAX (fraction, 0));
  return G_SOURCE_CONTINUE;
}

void
hs_progress_view_watch (HsProgressView *self, HsProgress *progress)
{
  g_clear_handle_id (&self->poll_id, g_source_remove);
  g_clear_pointer (&self->progress, hs_progress_unref);
  if (progress == NULL)
    return;
  self->progress = hs_progress_ref (progress);
  self->poll_id = g_timeout_add (POLL_MILLISECONDS, poll_cb, self);
  poll_cb (self);
}

static void
hs_progress_view_dispose (GObject *object)
{
  hs_progress_view_watch (HS_PROGRESS_VIEW (object), NULL);

  G_OBJECT_CLASS (hs_progress_view_parent_class)->dispose (object);
}

static void
hs_progress_view_class_init (HsProgressViewClass *klass)
{
  G_OBJECT_CLASS (klass)->dispose = hs_progress_view_dispose;
}

static void
hs_progress_view_init (HsProgressView *self)
{
  self->phase = g_object_new (GTK_TYPE_LABEL, "ellipsize", PANGO_ELLIPSIZE_END, NULL);
  self->bar = g_object_new (GTK_TYPE_PROGRESS_BAR, "valign", GTK_ALIGN_CENTER, NULL);
  gtk_accessible_update_property (GTK_ACCESSIBLE (self->bar), GTK_ACCESSIBLE_PROPERTY_LABEL,
                                  _ ("Progress"), -1);
  gtk_box_set_spacing (GTK_BOX (self), 12);
  gtk_box_append (GTK_BOX (self), GTK_WIDGET (self->phase));
  gtk_box_append (GTK_BOX (self), GTK_WIDGET (self->bar));
}
