#include "ui/hs-document.h"

#include "analysis/classes/hs-largest-class.h"
#include "analysis/hs-analysis.h"
#include "ui/hs-job.h"

#define MAX_HISTORY 500

struct _HsDocument
{
  GObject parent_instance;

  HsHeap *heap;
  HsDumpSource *source;

  HsAnalysis *analysis;
  char *analysis_failure;
  HsJob analysis_job;
  HsJob index_job;

  GArray *history; /* HsSelection; never empty. */
  guint current;
  bool touched;
};

G_DEFINE_FINAL_TYPE (HsDocument, hs_document, G_TYPE_OBJECT)

enum
{
  ANALYSIS_CHANGED,
  ANALYSIS_READY,
  SELECTION_CHANGED,
  SHOW_IN_DOMINATORS,
  SHOW_IN_CLASSES,
  N_SIGNALS,
};

static guint signals[N_SIGNALS];

typedef struct
{
  HsHeap *heap;
  HsAnalysis *analysis;
  HsTypeId largest_class;
} AnalysisRequest;

static bool
save_index (void *analysis, HsProgress *progress, GError **error)
{
  hs_analysis_save_index (analysis, progress);
  return true;
}

static bool
analyse (void *data, HsProgress *progress, GError **error)
{
  AnalysisRequest *request = data;

  request->analysis = hs_analysis_new (request->heap, HS_INDEX_USE, progress, error);
  if (request->analysis == NULL)
    return false;
  request->largest_class = hs_largest_class (request->heap, request->analysis);
  return true;
}

static void
adopt_analysis (HsDocument *self, AnalysisRequest *request)
{
  static const HsJobFuncs saving = { save_index, NULL, (GDestroyNotify) hs_analysis_unref };

  self->analysis = g_steal_pointer (&request->analysis);
  if (!self->touched)
    g_array_index (self->history, HsSelection, 0) = hs_selection_of_type (request->largest_class);
  g_signal_emit (self, signals[ANALYSIS_READY], 0);
  if (!self->touched)
    g_signal_emit (self, signals[SELECTION_CHANGED], 0);
  hs_job_start (&self->index_job, &saving, hs_analysis_ref (self->analysis), self);
}

static void
analysed (void *owner, void *request, const GError *error)
{
  HsDocument *self = owner;

  if (error != NULL)
    self->analysis_failure = g_strdup (error->message);
  else
    adopt_analysis (self, request);
  g_signal_emit (self, signals[ANALYSIS_CHANGED], 0);
}

static void
free_analysis_request (void *data)
{
  AnalysisRequest *request = data;

  g_clear_pointer (&request->analysis, hs_analysis_unref);
  hs_heap_unref (request->heap);
  g_free (request);
}

void
hs_document_start_analysis (HsDocument *self)
{
  static const HsJobFuncs funcs = { analyse, analysed, free_analysis_request };

  if (self->analysis != NULL || hs_job_is_running (&self->analysis_job))
    return;

  AnalysisRequest *request = g_new0 (AnalysisRequest, 1);
  request->heap = hs_heap_ref (self->heap);
  g_clear_pointer (&self->analysis_failure, g_free);
  hs_job_start (&self->analysis_job, &funcs, request, self);
  g_signal_emit (self, signals[ANALYSIS_CHANGED], 0);
}

void
hs_document_stop_analysis (HsDocument *self)
{
  hs_job_cancel (&self->analysis_job);
  hs_job_cancel (&self->index_job);
  g_clear_pointer (&self->analysis_failure, g_free);
  g_signal_emit (self, signals[ANALYSIS_CHANGED], 0);
}

HsProgress *
hs_document_get_analysis_progress (HsDocument *self)
{
  return self->analysis_job.progress;
}

const char *
hs_document_get_analysis_failure (HsDocument *self)
{
  return self->analysis_failure;
}

HsHeap *
hs_document_get_heap (HsDocument *self)
{
  return self->heap;
}

const HsDumpSource *
hs_document_get_source (HsDocument *self)
{
  return self->source;
}

HsAnalysis *
hs_document_get_analysis (HsDocument *self)
{
  return self->analysis;
}

HsSelection
hs_document_get_selection (HsDocument *self)
{
  return g_array_index (self->history, HsSelection, self->current);
}

static void
go_to (HsDocument *self, guint step)
{
  self->current = step;
  g_signal_emit (self, signals[SELECTION_CHANGED], 0);
}

void
hs_document_select (HsDocument *self, HsSelection selection)
{
  if (selection.type == HS_NO_TYPE)
    return;
  self->touched = true;
  if (hs_selection_equal (selection, hs_document_get_selection (self)))
    return;

  g_array_set_size (self->history, self->current + 1);
  if (self->history->len == MAX_HISTORY)
    g_array_remove_index (self->history, 0);
  g_array_append_val (self->history, selection);
  go_to (self, self->history->len - 1);
}

void
hs_document_select_object (HsDocument *self, HsObject object)
{
  if (hs_node_is_object (object))
    hs_document_select (self, hs_selection_of_object (self->heap, object));
}

void
hs_document_select_type (HsDocument *self, HsTypeId type)
{
  hs_document_select (self, hs_selection_of_type (type));
}

bool
hs_document_is_untouched (HsDocument *self)
{
  return !self->touched;
}

bool
hs_document_can_go_back (HsDocument *self)
{
  return self->current > 0;
}

bool
hs_document_can_go_forward (HsDocument *self)
{
  return self->current + 1 < self->history->len;
}

void
hs_document_go_back (HsDocument *self)
{
  if (hs_document_can_go_back (self))
    go_to (self, self->current - 1);
}

void
hs_document_go_forward (HsDocument *self)
{
  if (hs_document_can_go_forward (self))
    go_to (self, self->current + 1);
}

void
hs_document_show_in_dominators (HsDocument *self, HsObject object)
{
  hs_document_select_object (self, object);
  g_signal_emit (self, signals[SHOW_IN_DOMINATORS], 0, object);
}

void
hs_document_show_in_classes (HsDocument *self, HsTypeId type)
{
  hs_document_select_type (self, type);
  g_signal_emit (self, signals[SHOW_IN_CLASSES], 0, type);
}

static void
hs_document_finalize (GObject *object)
{
  HsDocument *self = HS_DOCUMENT (object);

  hs_job_cancel (&self->analysis_job);
  hs_job_cancel (&self->index_job);
  hs_clear_later (&self->analysis, hs_analysis_unref);
  hs_clear_later (&self->heap, hs_heap_unref);
  hs_dump_source_free (self->source);
  g_free (self->analysis_failure);
  g_array_unref (self->history);

  G_OBJECT_CLASS (hs_document_parent_class)->finalize (object);
}

static guint
add_signal (const char *name, GType parameter)
{
  return g_signal_new (name, HS_TYPE_DOCUMENT, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE,
                       parameter == G_TYPE_NONE ? 0 : 1, parameter);
}

static void
hs_document_class_init (HsDocumentClass *klass)
{
  G_OBJECT_CLASS (klass)->finalize = hs_document_finalize;

  signals[ANALYSIS_CHANGED] = add_signal ("analysis-changed", G_TYPE_NONE);
  signals[ANALYSIS_READY] = add_signal ("analysis-ready", G_TYPE_NONE);
  signals[SELECTION_CHANGED] = add_signal ("selection-changed", G_TYPE_NONE);
  signals[SHOW_IN_DOMINATORS] = add_signal ("show-in-dominators", G_TYPE_UINT);
  signals[SHOW_IN_CLASSES] = add_signal ("show-in-classes", G_TYPE_UINT);
}

static void
hs_document_init (HsDocument *self)
{
  self->history = g_array_new (false, false, sizeof (HsSelection));
}

HsDocument *
hs_document_new (HsHeap *heap, const HsDumpSource *source)
{
  HsDocument *self = g_object_new (HS_TYPE_DOCUMENT, NULL);
  const HsSelection largest = hs_selection_of_type (hs_largest_class (heap, NULL));

  self->heap = hs_heap_ref (heap);
  self->source = hs_dump_source_new (source->path, &source->options);
  g_array_append_val (self->history, largest);
  return self;
}
