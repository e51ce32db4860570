#include "ui/overview/hs-overview-page.h"

#include "analysis/classes/hs-breakdown.h"
#include "diagram/hs-shares.h"
#include "heap/hs-describe.h"
#include "session/hs-job.h"
#include "ui/overview/hs-suspect-list.h"
#include "ui/overview/hs-treemap-pane.h"
#include "views/hs-views.h"
#include "widgets/hs-scene-view.h"
#include "widgets/hs-toast.h"

#include <glib/gi18n.h>

struct _HsOverviewPage
{
  GtkWidget parent_instance;

  GtkWidget *scroller;
  GtkLabel *headline;
  GtkLabel *runtime;
  GtkBox *suspects_section;
  GtkBox *treemap_section;
  GtkWidget *strength_section;
  HsSceneView *strength_view;
  GtkWidget *use_section;
  HsSceneView *use_view;
  GtkGrid *facts;

  HsSession *session;
  HsJob use_job;
};

typedef struct
{
  HsKept *kept;
  HsHeap *heap;
  HsUseTotals uses;
} Request;

G_DEFINE_FINAL_TYPE (HsOverviewPage, hs_overview_page, GTK_TYPE_WIDGET)

static void
show_shares (GtkWidget *section, HsSceneView *view, GArray *shares)
{
  gtk_widget_set_visible (section, shares->len > 0);
  hs_scene_view_show (view, hs_shares_draw, shares, (GDestroyNotify) g_array_unref);
}

static bool
total_uses (void *data, HsProgress *progress, GError **error)
{
  Request *request = data;

  return hs_heap_breakdown (request->heap, &request->uses, progress, error);
}

static void
uses_totalled (void *owner, void *data, const GError *error)
{
  HsOverviewPage *self = owner;

  if (error != NULL)
    hs_toast (GTK_WIDGET (self), "%s", error->message);
  else
    show_shares (self->use_section, self->use_view, hs_shares_by_use (&((Request *) data)->uses));
}

static void
show_analysis (HsOverviewPage *self)
{
  const HsAnalysis *analysis = hs_session_get_analysis (self->session);
  uint64_t bytes[HS_N_STRENGTHS];

  gtk_box_append (self->treemap_section, hs_treemap_pane_new (self->session));
  gtk_widget_show (GTK_WIDGET (self->treemap_section));
  for (HsStrength strength = 0; strength < HS_N_STRENGTHS; strength++)
    bytes[strength] = hs_analysis_strength_total (analysis, strength).shallow;
  show_shares (self->strength_section, self->strength_view, hs_shares_by_strength (bytes));
}

static GtkWidget *
wrapping_label_new (const char *text, const char *style)
{
  GtkWidget *label = g_object_new (GTK_TYPE_LABEL, "label", text, "xalign", 0.0, "yalign", 0.0,
                                   "wrap", TRUE, "wrap-mode", PANGO_WRAP_WORD_CHAR, NULL);

  if (style != NULL)
    gtk_widget_add_css_class (label, style);
  return label;
}

static void
add_fact (HsOverviewPage *self, int row, const char *label, const char *value)
{
  GtkWidget *name_label = wrapping_label_new (label, "dim-label");
  GtkWidget *value_label = wrapping_label_new (value, NULL);

  gtk_widget_set_hexpand (value_label, TRUE);
  gtk_label_set_wrap_mode (GTK_LABEL (name_label), PANGO_WRAP_WORD);
  gtk_grid_attach (self->facts, name_label, 0, row, 1, 1);
  gtk_grid_attach (self->facts, value_label, 1, row, 1, 1);
}

/* The summary reads no objects, so it needs no worker. */
static void
describe_dump (HsOverviewPage *self, HsDump *dump)
{
  g_autoptr (HsViewParams) params =
      hs_view_params_new (&hs_summary_view, hs_selection_of_type (dump, HS_NO_TYPE));
  g_autoptr (HsView) summary = hs_view_open (params, NULL, NULL);
  g_autoptr (GPtrArray) columns = hs_view_list_columns (summary, HS_FOR_LIST);
  g_autofree char *runtime = hs_describe_runtime (dump->heap);

  gtk_label_set_text (self->headline, summary->caption);
  gtk_label_set_text (self->runtime, runtime);
  for (guint i = 0; i < columns->len; i++)
    {
      g_autofree char *value =
          hs_view_format_cell (summary, columns->pdata[i], summary->rows->pdata[0]);

      add_fact (self, (int) i, hs_column_title (columns->pdata[i]), value);
    }
}

static void
hs_overview_page_dispose (GObject *object)
{
  HsOverviewPage *self = HS_OVERVIEW_PAGE (object);

  hs_job_cancel (&self->use_job);
  g_clear_object (&self->session);
  gtk_widget_dispose_template (GTK_WIDGET (self), HS_TYPE_OVERVIEW_PAGE);
  G_OBJECT_CLASS (hs_overview_page_parent_class)->dispose (object);
}

static void
hs_overview_page_class_init (HsOverviewPageClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  G_OBJECT_CLASS (klass)->dispose = hs_overview_page_dispose;
  g_type_ensure (HS_TYPE_SCENE_VIEW);
  gtk_widget_class_set_layout_manager_type (widget_class, GTK_TYPE_BIN_LAYOUT);
  gtk_widget_class_set_accessible_role (widget_class, GTK_ACCESSIBLE_ROLE_GROUP);
  gtk_widget_class_set_template_from_resource (
      widget_class, "/org/example/HeapSizer/overview/hs-overview-page.ui");
  gtk_widget_class_bind_template_child (widget_class, HsOverviewPage, scroller);
  gtk_widget_class_bind_template_child (widget_class, HsOverviewPage, headline);
  gtk_widget_class_bind_template_child (widget_class, HsOverviewPage, runtime);
  gtk_widget_class_bind_template_child (widget_class, HsOverviewPage, suspects_section);
  gtk_widget_class_bind_template_child (widget_class, HsOverviewPage, treemap_section);
  gtk_widget_class_bind_template_child (widget_class, HsOverviewPage, strength_section);
  gtk_widget_class_bind_template_child (widget_class, HsOverviewPage, strength_view);
  gtk_widget_class_bind_template_child (widget_class, HsOverviewPage, use_section);
  gtk_widget_class_bind_template_child (widget_class, HsOverviewPage, use_view);
  gtk_widget_class_bind_template_child (widget_class, HsOverviewPage, facts);
}

static void
hs_overview_page_init (HsOverviewPage *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
}

GtkWidget *
hs_overview_page_new (HsSession *session)
{
  HsOverviewPage *self = g_object_new (HS_TYPE_OVERVIEW_PAGE, NULL);
  Request *request = g_new0 (Request, 1);

  self->session = g_object_ref (session);
  describe_dump (self, hs_session_get_dump (session));
  gtk_box_append (self->suspects_section, hs_suspect_list_new (session));
  request->heap = HS_KEEP (request, hs_heap_ref (hs_session_get_heap (session)), hs_heap_unref);
  hs_job_start (&self->use_job, total_uses, uses_totalled, request, self);
  g_signal_connect_object (session, "analysis-ready", G_CALLBACK (show_analysis), self,
                           G_CONNECT_SWAPPED);
  if (hs_session_get_analysis (session) != NULL)
    show_analysis (self);
  return GTK_WIDGET (self);
}
