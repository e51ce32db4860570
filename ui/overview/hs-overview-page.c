#include "ui/overview/hs-overview-page.h"

#include "analysis/hs-breakdown.h"
#include "analysis/hs-suspects.h"
#include "base/hs-units.h"
#include "diagram/hs-shares.h"
#include "heap/hs-describe.h"
#include "ui/hs-job.h"
#include "ui/listing/hs-link-list.h"
#include "ui/overview/hs-treemap-pane.h"
#include "widgets/hs-scene-view.h"
#include "widgets/hs-toast.h"

#include <glib/gi18n.h>

/* Of a longer path the first step and the last ones are named. */
#define MAX_NAMED_STEPS 6U

struct _HsOverviewPage
{
  GtkWidget parent_instance;

  GtkWidget *scroller;
  GtkBox *introduction;
  GtkLabel *headline;
  GtkLabel *runtime;
  GtkBox *suspects_section;
  GtkLabel *suspects_status;
  GtkBox *treemap_section;
  GtkWidget *strength_section;
  HsSceneView *strength_view;
  GtkWidget *use_section;
  HsSceneView *use_view;
  GtkGrid *facts;

  HsDocument *document;
  HsJob suspects_job;
  HsJob use_job;
  bool has_started_on_heap;
  bool has_started_on_analysis;
};

/* For both jobs. */
typedef struct
{
  HsHeap *heap;
  HsAnalysis *analysis;
  HsUseTotals uses;
  GArray *rows;
} Request;

G_DEFINE_FINAL_TYPE (HsOverviewPage, hs_overview_page, GTK_TYPE_WIDGET)

static Request *
request_new (HsOverviewPage *self)
{
  Request *request = g_new0 (Request, 1);
  HsAnalysis *analysis = hs_document_get_analysis (self->document);

  request->heap = hs_heap_ref (hs_document_get_heap (self->document));
  request->analysis = analysis != NULL ? hs_analysis_ref (analysis) : NULL;
  return request;
}

static void
request_free (void *data)
{
  Request *request = data;

  g_clear_pointer (&request->rows, g_array_unref);
  g_clear_pointer (&request->analysis, hs_analysis_unref);
  hs_heap_unref (request->heap);
  g_free (request);
}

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
  g_autoptr (GArray) suspects = hs_find_suspects (request->analysis, progress, error);

  if (suspects == NULL)
    return false;
  request->rows = hs_listing_rows_new ();
  for (guint i = 0; i < suspects->len; i++)
    {
      const HsSuspect *suspect = &g_array_index (suspects, HsSuspect, i);
      GString *note = g_string_new (suspect->detail);
      HsListingRow *row = hs_listing_rows_add (
          request->rows, g_strdup (""), g_strdup (suspect->reason), g_strdup (""),
          suspect->kind == HS_SUSPECT_CLASS
              ? hs_selection_of_type (suspect->type)
              : hs_selection_of_object (request->heap, suspect->object));

      g_string_append (note, note->len > 0 ? "\n" : "");
      append_path (note, request->heap, suspect->path);
      row->note = g_string_free (note, FALSE);
      row->wraps = true;
    }
  return true;
}

static void
suspects_found (void *owner, void *data, const GError *error)
{
  HsOverviewPage *self = owner;
  const Request *request = data;

  if (error != NULL || request->rows->len == 0)
    {
      gtk_label_set_text (self->suspects_status,
                          error != NULL ? error->message : _ ("No object or class stands out."));
      return;
    }

  GtkWidget *list = hs_link_list_new (self->document);
  gtk_widget_hide (GTK_WIDGET (self->suspects_status));
  gtk_box_append (self->suspects_section, list);
  hs_link_list_set_rows (HS_LINK_LIST (list), request->rows);
}

static void
start_on_analysis (HsOverviewPage *self, const HsAnalysis *analysis)
{
  static const HsJobFuncs funcs = { find_suspects, suspects_found, request_free };
  uint64_t bytes[HS_N_STRENGTHS];

  gtk_label_set_text (self->suspects_status, _ ("Searching…"));
  hs_job_start (&self->suspects_job, &funcs, request_new (self), self);
  gtk_box_append (self->treemap_section, hs_treemap_pane_new (self->document));
  gtk_widget_show (GTK_WIDGET (self->treemap_section));
  for (HsStrength strength = 0; strength < HS_N_STRENGTHS; strength++)
    bytes[strength] = hs_analysis_strength_total (analysis, strength).shallow;
  show_shares (self->strength_section, self->strength_view, hs_shares_by_strength (bytes));
}

static void
update (HsOverviewPage *self)
{
  static const HsJobFuncs funcs = { total_uses, uses_totalled, request_free };
  const HsAnalysis *analysis = hs_document_get_analysis (self->document);

  if (!gtk_widget_get_mapped (GTK_WIDGET (self)) || self->has_started_on_analysis)
    return;
  if (!self->has_started_on_heap)
    hs_job_start (&self->use_job, &funcs, request_new (self), self);
  self->has_started_on_heap = true;
  self->has_started_on_analysis = analysis != NULL;
  if (analysis != NULL)
    start_on_analysis (self, analysis);
  else
    gtk_label_set_text (self->suspects_status,
                        hs_document_get_analysis_progress (self->document) != NULL
                            ? _ ("Waiting for the references to be analysed…")
                            : _ ("The references have not been analysed"));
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
  GtkWidget *value_label = wrapping_label_new (value, NULL);

  gtk_widget_set_hexpand (value_label, TRUE);
  gtk_grid_attach (self->facts, wrapping_label_new (label, "dim-label"), 0, row, 1, 1);
  gtk_grid_attach (self->facts, value_label, 1, row, 1, 1);
}

/* A fact whose id ends in "_bytes" holds bare digits, for the sake of scripts. */
static char *
format_fact (const HsFact *fact)
{
  guint64 bytes;

  if (g_str_has_suffix (fact->id, "_bytes") &&
      g_ascii_string_to_unsigned (fact->value, 10, 0, G_MAXUINT64, &bytes, NULL))
    return hs_format_count (bytes);
  return g_strdup (fact->value);
}

static void
describe_dump (HsOverviewPage *self, const HsHeap *heap)
{
  g_autofree char *size = hs_format_size (heap->total.shallow);
  g_autofree char *count = hs_format_count (heap->total.count);
  g_autofree char *headline = g_strdup_printf (
      ngettext ("%s in %s object", "%s in %s objects", hs_plural (heap->total.count)), size, count);
  g_autofree char *runtime = hs_describe_runtime (heap);
  g_autofree char *n_types = hs_format_count (hs_heap_n_types (heap));
  g_autofree char *free_size = hs_format_size (heap->free_bytes);
  int row = 0;

  gtk_label_set_text (self->headline, headline);
  gtk_label_set_text (self->runtime, runtime);
  for (guint i = 0; i < heap->warnings->len; i++)
    gtk_box_append (self->introduction, wrapping_label_new (heap->warnings->pdata[i], "warning"));

  add_fact (self, row++, _ ("File"), heap->display_name);
  add_fact (self, row++, _ ("Classes"), n_types);
  if (heap->free_bytes > 0)
    add_fact (self, row++, _ ("Free space between objects"), free_size);
  for (guint i = 0; i < heap->facts->len; i++)
    {
      const HsFact *fact = &g_array_index (heap->facts, HsFact, i);
      g_autofree char *value = format_fact (fact);

      add_fact (self, row++, fact->label, value);
    }
}

static void
hs_overview_page_map (GtkWidget *widget)
{
  GTK_WIDGET_CLASS (hs_overview_page_parent_class)->map (widget);
  update (HS_OVERVIEW_PAGE (widget));
}

static void
hs_overview_page_dispose (GObject *object)
{
  HsOverviewPage *self = HS_OVERVIEW_PAGE (object);

  hs_job_cancel (&self->suspects_job);
  hs_job_cancel (&self->use_job);
  if (self->document != NULL)
    g_signal_handlers_disconnect_by_data (self->document, self);
  g_clear_object (&self->document);
  gtk_widget_dispose_template (GTK_WIDGET (self), HS_TYPE_OVERVIEW_PAGE);
  G_OBJECT_CLASS (hs_overview_page_parent_class)->dispose (object);
}

static void
hs_overview_page_class_init (HsOverviewPageClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  G_OBJECT_CLASS (klass)->dispose = hs_overview_page_dispose;
  widget_class->map = hs_overview_page_map;
  g_type_ensure (HS_TYPE_SCENE_VIEW);
  gtk_widget_class_set_layout_manager_type (widget_class, GTK_TYPE_BIN_LAYOUT);
  gtk_widget_class_set_accessible_role (widget_class, GTK_ACCESSIBLE_ROLE_GROUP);
  gtk_widget_class_set_template_from_resource (
      widget_class, "/org/example/HeapSizer/overview/hs-overview-page.ui");
  gtk_widget_class_bind_template_child (widget_class, HsOverviewPage, scroller);
  gtk_widget_class_bind_template_child (widget_class, HsOverviewPage, introduction);
  gtk_widget_class_bind_template_child (widget_class, HsOverviewPage, headline);
  gtk_widget_class_bind_template_child (widget_class, HsOverviewPage, runtime);
  gtk_widget_class_bind_template_child (widget_class, HsOverviewPage, suspects_section);
  gtk_widget_class_bind_template_child (widget_class, HsOverviewPage, suspects_status);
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
hs_overview_page_new (HsDocument *document)
{
  HsOverviewPage *self = g_object_new (HS_TYPE_OVERVIEW_PAGE, NULL);

  self->document = g_object_ref (document);
  describe_dump (self, hs_document_get_heap (document));
  g_signal_connect_swapped (document, "analysis-changed", G_CALLBACK (update), self);
  return GTK_WIDGET (self);
}
