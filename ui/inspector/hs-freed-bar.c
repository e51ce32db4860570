#include "ui/inspector/hs-freed-bar.h"

#include "analysis/paths/hs-freed.h"
#include "base/hs-units.h"
#include "ui/hs-job.h"

#include <glib/gi18n.h>

struct _HsFreedBar
{
  GtkBox parent_instance;

  HsDocument *document;
  GtkLabel *label;
  GtkWidget *button;
  HsJob job;
};

typedef struct
{
  HsAnalysis *analysis;
  HsTypeId type;
  HsTotals freed;
} Request;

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

static bool
calculate (void *data, HsProgress *progress, GError **error)
{
  Request *request = data;
  g_autoptr (GArray) types = hs_type_array_of (request->type);

  return hs_freed_with_classes (request->analysis, types, &request->freed, progress, error);
}

static char *
describe_freed (const HsTotals *freed)
{
  g_autofree char *size = hs_format_size (freed->shallow);
  g_autofree char *count = hs_format_count (freed->count);
  g_autofree char *native = hs_format_size (freed->native);
  g_autofree char *in_heap = g_strdup_printf (
      ngettext ("Freeing every instance would release %s in %s object.",
                "Freeing every instance would release %s in %s objects.", hs_plural (freed->count)),
      size, count);
  g_autofree char *outside =
      g_strdup_printf (_ ("It would also release %s of native memory."), native);

  return g_strconcat (in_heap, freed->native > 0 ? " " : NULL, outside, NULL);
}

static void
calculated (void *owner, void *data, const GError *error)
{
  HsFreedBar *self = owner;
  g_autofree char *text = describe_freed (&((const Request *) data)->freed);

  gtk_label_set_text (self->label, error != NULL ? error->message : text);
  gtk_widget_remove_css_class (GTK_WIDGET (self->label), "dim-label");
  gtk_widget_hide (self->button);
}

static void
request_free (void *data)
{
  hs_analysis_unref (((Request *) data)->analysis);
  g_free (data);
}

static void
clicked_cb (HsFreedBar *self)
{
  static const HsJobFuncs funcs = { calculate, calculated, request_free };
  HsAnalysis *analysis = hs_document_get_analysis (self->document);

  if (analysis == NULL || hs_job_is_running (&self->job))
    {
      reset (self);
      return;
    }

  const Request request = { .analysis = hs_analysis_ref (analysis),
                            .type = hs_document_get_selection (self->document).type };
  gtk_label_set_text (self->label, _ ("Calculating…"));
  gtk_button_set_label (GTK_BUTTON (self->button), _ ("Cancel"));
  hs_job_start (&self->job, &funcs, g_memdup2 (&request, sizeof request), self);
}

static void
hs_freed_bar_dispose (GObject *object)
{
  HsFreedBar *self = HS_FREED_BAR (object);

  hs_job_cancel (&self->job);
  if (self->document != NULL)
    g_signal_handlers_disconnect_by_data (self->document, self);
  g_clear_object (&self->document);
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
hs_freed_bar_new (HsDocument *document)
{
  HsFreedBar *self = g_object_new (HS_TYPE_FREED_BAR, NULL);

  self->document = g_object_ref (document);
  g_signal_connect_swapped (document, "selection-changed", G_CALLBACK (reset), self);
  return GTK_WIDGET (self);
}
