#include "session/hs-session.h"

#include "analysis/classes/hs-largest-class.h"
#include "session/hs-job.h"

#define MAX_HISTORY 500

struct _HsSession
{
  GObject parent_instance;

  HsDump *dump;
  HsDump *baseline;

  char *analysis_failure;
  HsJob analysis_job;
  HsJob index_job;

  GArray *history; /* HsSelection; never empty. */
  guint current;
  bool touched;
};

G_DEFINE_FINAL_TYPE (HsSession, hs_session, G_TYPE_OBJECT)

enum
{
  ANALYSIS_CHANGED,
  ANALYSIS_READY,
  BASELINE_CHANGED,
  SELECTION_CHANGED,
  SHOW_IN_DOMINATORS,
  SHOW_IN_CLASSES,
  N_SIGNALS,
};

static guint signals[N_SIGNALS];

typedef struct
{
  HsKept *kept;
  HsHeap *heap;
  HsAnalysis *analysis;
  HsTypeId largest_class;
} AnalysisRequest;

static bool
save_index (void *request, HsProgress *progress, GError **error)
{
  hs_analysis_save_index (((AnalysisRequest *) request)->analysis, progress);
  return true;
}

static bool
analyse (void *data, HsProgress *progress, GError **error)
{
  AnalysisRequest *request = data;

  request->analysis = HS_KEEP (
      request, hs_analysis_new (request->heap, HS_INDEX_USE, progress, error), hs_analysis_unref);
  if (request->analysis == NULL)
    return false;
  request->largest_class = hs_largest_class (request->heap, request->analysis);
  return true;
}

static void
adopt_analysis (HsSession *self, AnalysisRequest *request)
{
  AnalysisRequest *saving = g_new0 (AnalysisRequest, 1);

  hs_dump_set_analysis (self->dump, hs_analysis_ref (request->analysis));
  if (!self->touched)
    g_array_index (self->history, HsSelection, 0) =
        hs_selection_of_type (self->dump, request->largest_class);
  g_signal_emit (self, signals[ANALYSIS_READY], 0);
  if (!self->touched)
    g_signal_emit (self, signals[SELECTION_CHANGED], 0);
  saving->analysis = HS_KEEP (saving, hs_analysis_ref (request->analysis), hs_analysis_unref);
  hs_job_start (&self->index_job, save_index, NULL, saving, self);
}

static void
analysed (void *owner, void *request, const GError *error)
{
  HsSession *self = owner;

  if (error != NULL)
    self->analysis_failure = g_strdup (error->message);
  else
    adopt_analysis (self, request);
  g_signal_emit (self, signals[ANALYSIS_CHANGED], 0);
}

void
hs_session_start_analysis (HsSession *self)
{
  if (hs_session_get_analysis (self) != NULL || hs_job_is_running (&self->analysis_job))
    return;

  AnalysisRequest *request = g_new0 (AnalysisRequest, 1);
  request->heap = HS_KEEP (request, hs_heap_ref (self->dump->heap), hs_heap_unref);
  g_clear_pointer (&self->analysis_failure, g_free);
  hs_job_start (&self->analysis_job, analyse, analysed, request, self);
  g_signal_emit (self, signals[ANALYSIS_CHANGED], 0);
}

void
hs_session_stop_analysis (HsSession *self)
{
  hs_job_cancel (&self->analysis_job);
  hs_job_cancel (&self->index_job);
  g_clear_pointer (&self->analysis_failure, g_free);
  g_signal_emit (self, signals[ANALYSIS_CHANGED], 0);
}

HsProgress *
hs_session_get_analysis_progress (HsSession *self)
{
  return self->analysis_job.progress;
}

const char *
hs_session_get_analysis_failure (HsSession *self)
{
  return self->analysis_failure;
}

HsHeap *
hs_session_get_heap (HsSession *self)
{
  return self->dump->heap;
}

HsDump *
hs_session_get_dump (HsSession *self)
{
  return self->dump;
}

HsDump *
hs_session_get_baseline (HsSession *self)
{
  return self->baseline;
}

HsAnalysis *
hs_session_get_analysis (HsSession *self)
{
  return hs_dump_get_analysis (self->dump);
}

HsSelection
hs_session_get_selection (HsSession *self)
{
  return g_array_index (self->history, HsSelection, self->current);
}

static void
select_largest_class (HsSession *self)
{
  const HsSelection largest =
      hs_selection_of_type (self->dump, hs_largest_class (self->dump->heap, NULL));

  g_array_append_val (self->history, largest);
}

static void
go_to (HsSession *self, guint step)
{
  self->current = step;
  g_signal_emit (self, signals[SELECTION_CHANGED], 0);
}

static void
forget_baseline (HsSession *self)
{
  const bool was_selected = hs_session_get_selection (self).dump == self->baseline;
  HsSelection *steps = &g_array_index (self->history, HsSelection, 0);
  guint n_kept = 0;

  /* Equal steps that become neighbours merge, or Back would seem to do nothing. */
  for (guint i = 0; i < self->history->len; i++)
    {
      if (steps[i].dump != self->baseline &&
          (n_kept == 0 || !hs_selection_equal (steps[i], steps[n_kept - 1])))
        steps[n_kept++] = steps[i];
      if (i == self->current)
        self->current = MAX (n_kept, 1) - 1;
    }
  g_array_set_size (self->history, n_kept);
  if (self->history->len == 0)
    select_largest_class (self);
  hs_clear_later (&self->baseline, hs_dump_unref);
  if (was_selected)
    go_to (self, self->current);
}

void
hs_session_adopt_baseline (HsSession *self, HsDump *baseline)
{
  forget_baseline (self);
  self->baseline = hs_dump_ref (baseline);
  g_signal_emit (self, signals[BASELINE_CHANGED], 0);
}

void
hs_session_set_baseline (HsSession *self, const char *path)
{
  g_autoptr (HsDump) baseline = hs_dump_new_baseline (self->dump, path);

  hs_session_adopt_baseline (self, baseline);
}

void
hs_session_select (HsSession *self, HsSelection selection)
{
  if (selection.type == HS_NO_TYPE ||
      (selection.dump != self->dump && selection.dump != self->baseline))
    return;
  self->touched = true;
  if (hs_selection_equal (selection, hs_session_get_selection (self)))
    return;

  g_array_set_size (self->history, self->current + 1);
  if (self->history->len == MAX_HISTORY)
    g_array_remove_index (self->history, 0);
  g_array_append_val (self->history, selection);
  go_to (self, self->history->len - 1);
}

void
hs_session_select_object (HsSession *self, HsObject object)
{
  hs_session_select (self, hs_selection_of_object (self->dump, object));
}

void
hs_session_select_type (HsSession *self, HsTypeId type)
{
  hs_session_select (self, hs_selection_of_type (self->dump, type));
}

bool
hs_session_is_untouched (HsSession *self)
{
  return !self->touched;
}

bool
hs_session_can_go_back (HsSession *self)
{
  return self->current > 0;
}

bool
hs_session_can_go_forward (HsSession *self)
{
  return self->current + 1 < self->history->len;
}

void
hs_session_go_back (HsSession *self)
{
  if (hs_session_can_go_back (self))
    go_to (self, self->current - 1);
}

void
hs_session_go_forward (HsSession *self)
{
  if (hs_session_can_go_forward (self))
    go_to (self, self->current + 1);
}

void
hs_session_show_in_dominators (HsSession *self, HsObject object)
{
  hs_session_select_object (self, object);
  g_signal_emit (self, signals[SHOW_IN_DOMINATORS], 0, object);
}

void
hs_session_show_in_classes (HsSession *self, HsTypeId type)
{
  hs_session_select_type (self, type);
  g_signal_emit (self, signals[SHOW_IN_CLASSES], 0, type);
}

static void
hs_session_finalize (GObject *object)
{
  HsSession *self = HS_SESSION (object);

  hs_job_cancel (&self->analysis_job);
  hs_job_cancel (&self->index_job);
  hs_clear_later (&self->baseline, hs_dump_unref);
  hs_clear_later (&self->dump, hs_dump_unref);
  g_free (self->analysis_failure);
  g_array_unref (self->history);

  G_OBJECT_CLASS (hs_session_parent_class)->finalize (object);
}

static guint
add_signal (const char *name, GType parameter)
{
  return g_signal_new (name, HS_TYPE_SESSION, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE,
                       parameter == G_TYPE_NONE ? 0 : 1, parameter);
}

static void
hs_session_class_init (HsSessionClass *klass)
{
  G_OBJECT_CLASS (klass)->finalize = hs_session_finalize;

  signals[ANALYSIS_CHANGED] = add_signal ("analysis-changed", G_TYPE_NONE);
  signals[ANALYSIS_READY] = add_signal ("analysis-ready", G_TYPE_NONE);
  signals[BASELINE_CHANGED] = add_signal ("baseline-changed", G_TYPE_NONE);
  signals[SELECTION_CHANGED] = add_signal ("selection-changed", G_TYPE_NONE);
  signals[SHOW_IN_DOMINATORS] = add_signal ("show-in-dominators", G_TYPE_UINT);
  signals[SHOW_IN_CLASSES] = add_signal ("show-in-classes", G_TYPE_UINT);
}

static void
hs_session_init (HsSession *self)
{
  self->history = g_array_new (false, false, sizeof (HsSelection));
}

HsSession *
hs_session_new (HsDump *dump)
{
  HsSession *self = g_object_new (HS_TYPE_SESSION, NULL);

  self->dump = hs_dump_ref (dump);
  select_largest_class (self);
  return self;
}
