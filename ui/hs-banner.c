#include "ui/hs-banner.h"

#include <glib/gi18n.h>

#define CHECK_SECONDS 2

struct _HsBanner
{
  AdwBin parent_instance;

  GtkLabel *label;
  GtkWidget *assemblies_button;
  GtkButton *button;

  HsSession *session;
  guint check_id;
};

G_DEFINE_FINAL_TYPE (HsBanner, hs_banner, ADW_TYPE_BIN)

static void
say (HsBanner *self, const char *text, const char *button_label, const char *action)
{
  gtk_label_set_text (self->label, text);
  gtk_button_set_label (self->button, button_label);
  gtk_actionable_set_action_name (GTK_ACTIONABLE (self->button), action);
  gtk_widget_show (GTK_WIDGET (self));
}

static void
say_warnings (HsBanner *self, const HsHeap *heap)
{
  const guint n_warnings = heap->warnings->len;
  g_autoptr (GString) text = g_string_new (heap->complete ? NULL : _ ("This dump is incomplete."));
  g_autofree char *label =
      g_strdup_printf (ngettext ("%u Warning", "%u Warnings", n_warnings), n_warnings);

  if (n_warnings > 0)
    g_string_append_printf (text, "%s%s", text->len > 0 ? " " : "",
                            (const char *) heap->warnings->pdata[0]);
  if (text->len > 0)
    say (self, text->str, n_warnings > 1 ? label : _ ("Details"), "win.show-warnings");
  gtk_widget_set_visible (self->assemblies_button, (heap->lacks & HS_ACCEPTS_ASSEMBLIES) != 0);
}

static gboolean
check_file_cb (void *data)
{
  HsBanner *self = data;
  HsDump *baseline = hs_session_get_baseline (self->session);

  /* A baseline is loaded by a worker; once it has an analysis, that has ended. */
  if (hs_dump_has_changed (hs_session_get_dump (self->session)))
    say (self, _ ("The file has changed on disk, so values and paths may now be wrong."),
         _ ("Reload"), "win.reload");
  else if (baseline != NULL && hs_dump_get_analysis (baseline) != NULL &&
           hs_dump_has_changed (baseline))
    say (self, _ ("The baseline has changed on disk, so its values and paths may now be wrong."),
         _ ("Choose Another Baseline"), "win.compare");
  else
    return G_SOURCE_CONTINUE;
  gtk_widget_hide (self->assemblies_button);
  self->check_id = 0;
  return G_SOURCE_REMOVE;
}

static void
hs_banner_dispose (GObject *object)
{
  HsBanner *self = HS_BANNER (object);

  g_clear_handle_id (&self->check_id, g_source_remove);
  g_clear_object (&self->session);

  G_OBJECT_CLASS (hs_banner_parent_class)->dispose (object);
}

static void
hs_banner_class_init (HsBannerClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  G_OBJECT_CLASS (klass)->dispose = hs_banner_dispose;
  gtk_widget_class_set_template_from_resource (widget_class, "/org/example/HeapSizer/hs-banner.ui");
  gtk_widget_class_bind_template_child (widget_class, HsBanner, label);
  gtk_widget_class_bind_template_child (widget_class, HsBanner, assemblies_button);
  gtk_widget_class_bind_template_child (widget_class, HsBanner, button);
  gtk_widget_class_bind_template_callback (widget_class, gtk_widget_hide);
}

static void
hs_banner_init (HsBanner *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
}

static void
start_over (HsBanner *self)
{
  gtk_widget_hide (GTK_WIDGET (self));
  say_warnings (self, hs_session_get_heap (self->session));
  self->check_id = g_timeout_add_seconds (CHECK_SECONDS, check_file_cb, self);
}

static void
baseline_changed_cb (HsBanner *self)
{
  if (self->check_id == 0 && !hs_dump_has_changed (hs_session_get_dump (self->session)))
    start_over (self);
}

GtkWidget *
hs_banner_new (HsSession *session)
{
  HsBanner *self = g_object_new (HS_TYPE_BANNER, NULL);

  self->session = g_object_ref (session);
  g_signal_connect_object (session, "baseline-changed", G_CALLBACK (baseline_changed_cb), self,
                           G_CONNECT_SWAPPED);
  start_over (self);
  return GTK_WIDGET (self);
}
