#include "ui/hs-status-bar.h"

#include "base/hs-units.h"
#include "heap/hs-describe.h"
#include "ui/hs-progress-view.h"
#include "widgets/hs-menu.h"

#include <glib/gi18n.h>

/* The menu lists the dumps this near to the one that is shown. */
#define NEAREST_DUMPS 15U

struct _HsStatusBar
{
  GtkBox parent_instance;

  GtkMenuButton *dump_button;
  GtkLabel *summary;
  GtkWidget *shape_button;
  GtkWidget *running_box;
  HsProgressView *progress_view;
  GtkWidget *analyse_button;
};

G_DEFINE_FINAL_TYPE (HsStatusBar, hs_status_bar, GTK_TYPE_BOX)

static char *
describe_size (const HsHeap *heap, const HsAnalysis *analysis)
{
  const uint64_t garbage =
      analysis != NULL ? hs_analysis_strength_total (analysis, HS_STRENGTH_UNREACHABLE).shallow : 0;
  g_autofree char *size = hs_format_size (heap->total.shallow);
  g_autofree char *garbage_size = hs_format_size (garbage);

  if (garbage == 0)
    return g_steal_pointer (&size);
  /* Translators: Both are sizes, such as “757 MB”. */
  return g_strdup_printf (_ ("%s, of which %s unreachable"), size, garbage_size);
}

static char *
summarize (HsSession *session)
{
  const HsHeap *heap = hs_session_get_heap (session);
  const HsOpenOptions *options = &hs_session_get_dump (session)->options;
  g_autofree char *runtime = hs_describe_runtime (heap);
  g_autofree char *count = hs_format_count (heap->n_objects);
  g_autofree char *objects =
      g_strdup_printf (ngettext ("%s object", "%s objects", hs_plural (heap->n_objects)), count);
  g_autofree char *size = describe_size (heap, hs_session_get_analysis (session));
  GString *text = g_string_new (NULL);

  if (!heap->complete)
    g_string_append_printf (text, "%s · ", _ ("Incomplete"));
  g_string_append (text, runtime);
  if (memcmp (&options->shape, &(HsShape){ 0 }, sizeof (HsShape)) != 0)
    g_string_append_printf (text, " · %s", _ ("overridden"));
  g_string_append_printf (text, " · %s · %s", objects, size);
  return g_string_free (text, false);
}

static void
update (HsStatusBar *self, HsSession *session)
{
  HsProgress *progress = hs_session_get_analysis_progress (session);
  g_autofree char *summary = summarize (session);

  gtk_label_set_text (self->summary, summary);
  gtk_widget_set_tooltip_text (GTK_WIDGET (self->summary), summary);
  hs_progress_view_watch (self->progress_view, progress);
  gtk_widget_set_visible (self->running_box, progress != NULL);
  gtk_widget_set_visible (self->analyse_button,
                          progress == NULL && hs_session_get_analysis (session) == NULL);
}

static void
list_dumps (HsStatusBar *self, const HsHeap *heap)
{
  const GPtrArray *names = heap->dump_names;
  const unsigned shown = heap->dump_index;
  g_autoptr (GMenu) menu = g_menu_new ();
  g_autofree char *label = g_strdup_printf (_ ("Dump %u of %u"), shown + 1, names->len);

  for (unsigned i = shown - MIN (shown, NEAREST_DUMPS); i < MIN (names->len, shown + NEAREST_DUMPS);
       i++)
    hs_menu_append_plain (menu, names->pdata[i], "win.choose-dump", g_variant_new_uint32 (i));
  gtk_menu_button_set_label (self->dump_button, label);
  gtk_menu_button_set_menu_model (self->dump_button, G_MENU_MODEL (menu));
  gtk_widget_set_visible (GTK_WIDGET (self->dump_button), names->len > 1);
}

static void
hs_status_bar_class_init (HsStatusBarClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  g_type_ensure (HS_TYPE_PROGRESS_VIEW);
  gtk_widget_class_set_template_from_resource (widget_class,
                                               "/org/example/HeapSizer/hs-status-bar.ui");
  gtk_widget_class_bind_template_child (widget_class, HsStatusBar, dump_button);
  gtk_widget_class_bind_template_child (widget_class, HsStatusBar, summary);
  gtk_widget_class_bind_template_child (widget_class, HsStatusBar, shape_button);
  gtk_widget_class_bind_template_child (widget_class, HsStatusBar, running_box);
  gtk_widget_class_bind_template_child (widget_class, HsStatusBar, progress_view);
  gtk_widget_class_bind_template_child (widget_class, HsStatusBar, analyse_button);
}

static void
hs_status_bar_init (HsStatusBar *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
}

GtkWidget *
hs_status_bar_new (HsSession *session)
{
  HsStatusBar *self = g_object_new (HS_TYPE_STATUS_BAR, NULL);
  const HsHeap *heap = hs_session_get_heap (session);

  gtk_widget_set_visible (self->shape_button, hs_heap_shape (heap)->header_size != 0);
  list_dumps (self, heap);
  update (self, session);
  g_signal_connect_object (session, "analysis-changed", G_CALLBACK (update), self,
                           G_CONNECT_SWAPPED);
  return GTK_WIDGET (self);
}
