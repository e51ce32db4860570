/* Every change goes through rebuild (): a worker gets a copy of the rows' states and the last
 * snapshot, whose views it reuses, so the two threads share nothing that changes. */

#include "session/hs-tree.h"

#include "session/hs-job.h"

#include <glib/gi18n.h>

#define FEWEST_MORE_ROWS 100
#define MOST_MORE_ROWS 5000

struct _HsTree
{
  GObject parent_instance;

  HsViewParams *params;
  GHashTable *states;
  HsSelection reveal;
  bool active;
  bool outdated;

  HsSnapshot *snapshot;
  uint32_t selected;

  HsJob job;
  GError *error;
};

G_DEFINE_FINAL_TYPE (HsTree, hs_tree, G_TYPE_OBJECT)

static guint snapshot_changed_signal;
static guint state_changed_signal;
static guint row_chosen_signal;

typedef struct
{
  HsKept *kept;
  HsSnapshotPlan plan;
  HsSnapshot *snapshot;
} Request;

static bool
build_snapshot (void *data, HsProgress *progress, GError **error)
{
  Request *request = data;

  request->snapshot =
      HS_KEEP (request, hs_snapshot_new (&request->plan, progress, error), hs_snapshot_unref);
  return request->snapshot != NULL;
}

/* Whether "N more" is selected, and the first of the rows that it stood for takes its place. */
static bool
replaces_more (const HsTree *self, const HsSnapshot *next)
{
  const HsLine *line = hs_snapshot_line (self->snapshot, self->selected);
  const HsLine *heir = hs_snapshot_line (next, self->selected);

  return next != NULL && line != NULL && heir != NULL && line->row->style == HS_ROW_MORE &&
         next->revealed == HS_NO_LINE && next->top == self->snapshot->top &&
         heir->parent == line->parent &&
         hs_snapshot_n_first_siblings (next, heir) >
             hs_snapshot_n_first_siblings (self->snapshot, line);
}

static uint32_t
follow_selection (const HsTree *self, const HsSnapshot *next)
{
  const HsLine *line = hs_snapshot_line (self->snapshot, self->selected);

  if (next == NULL)
    return HS_NO_LINE;
  if (next->revealed != HS_NO_LINE || line == NULL)
    return next->revealed;
  return hs_snapshot_find_id (next, line->id);
}

static void
set_snapshot (HsTree *self, HsSnapshot *snapshot)
{
  HsSnapshot *before = self->snapshot;
  const bool is_replaced = replaces_more (self, snapshot);

  if (!is_replaced)
    self->selected = follow_selection (self, snapshot);
  self->snapshot = snapshot;
  g_signal_emit (self, snapshot_changed_signal, 0);
  if (is_replaced)
    g_signal_emit (self, row_chosen_signal, 0);
  hs_clear_later (&before, hs_snapshot_unref);
}

static void
snapshot_built (void *owner, void *data, const GError *error)
{
  HsTree *self = owner;
  Request *request = data;

  self->reveal = HS_NO_SELECTION;
  if (error != NULL)
    {
      self->error = g_error_copy (error);
    }
  else
    {
      g_hash_table_unref (self->states);
      self->states = g_hash_table_ref (request->plan.states);
      set_snapshot (self, hs_snapshot_ref (request->snapshot));
    }
  g_signal_emit (self, state_changed_signal, 0);
}

static Request *
new_request (HsTree *self)
{
  const HsLine *selected = hs_snapshot_line (self->snapshot, self->selected);
  Request *request = g_new0 (Request, 1);
  HsSnapshotPlan *plan = &request->plan;

  plan->params = HS_KEEP (request, hs_view_params_ref (self->params), hs_view_params_unref);
  plan->states = HS_KEEP (request, hs_row_states_copy (self->states), g_hash_table_unref);
  if (self->snapshot != NULL)
    plan->earlier = HS_KEEP (request, hs_snapshot_ref (self->snapshot), hs_snapshot_unref);
  plan->reveal = self->reveal;
  plan->has_kept = selected != NULL && selected->row->style != HS_ROW_MORE;
  if (plan->has_kept)
    {
      plan->kept_parent = hs_snapshot_parent_id (self->snapshot, selected);
      plan->kept_key = selected->row->key;
    }
  return request;
}

static void
rebuild (HsTree *self)
{
  hs_job_cancel (&self->job);
  g_clear_error (&self->error);
  self->outdated = !self->active;
  if (self->params == NULL)
    set_snapshot (self, NULL);
  else if (self->active)
    hs_job_start (&self->job, build_snapshot, snapshot_built, new_request (self), self);
  g_signal_emit (self, state_changed_signal, 0);
}

static HsRowState *
set_state (HsTree *self, const HsLine *line, bool open)
{
  return hs_row_states_set_open (self->states, hs_snapshot_parent_id (self->snapshot, line),
                                 line->row->key, open);
}

void
hs_tree_set_params (HsTree *self, HsViewParams *params)
{
  const HsLine *line = hs_snapshot_line (self->snapshot, self->selected);

  /* Rows that a filter had opened would close again, and hide the selection. */
  while (line != NULL && (line = hs_snapshot_line (self->snapshot, line->parent)) != NULL)
    set_state (self, line, true);

  hs_clear_later (&self->params, hs_view_params_unref);
  self->params = params != NULL ? hs_view_params_ref (params) : NULL;
  rebuild (self);
}

bool
hs_tree_has_params (HsTree *self)
{
  return self->params != NULL;
}

void
hs_tree_set_active (HsTree *self, bool active)
{
  self->active = active;
  if (active && self->outdated)
    rebuild (self);
}

HsSnapshot *
hs_tree_get_snapshot (HsTree *self)
{
  return self->snapshot;
}

static void
show_more (HsTree *self, const HsLine *more)
{
  const HsLine *parent = hs_snapshot_line (self->snapshot, more->parent);
  const uint32_t n_shown = hs_snapshot_n_first_siblings (self->snapshot, more);
  HsRowState *state =
      parent != NULL ? set_state (self, parent, true) : hs_row_states_top (self->states);

  state->n_wanted = n_shown + CLAMP (n_shown, FEWEST_MORE_ROWS, MOST_MORE_ROWS);
}

void
hs_tree_set_open (HsTree *self, uint32_t position, bool open)
{
  const HsLine *line = hs_snapshot_line (self->snapshot, position);

  if (line == NULL)
    return;
  if (line->row->style == HS_ROW_MORE && open)
    show_more (self, line);
  else if (line->row->has_children)
    set_state (self, line, open);
  else
    return;
  rebuild (self);
}

void
hs_tree_toggle (HsTree *self, uint32_t position)
{
  const HsLine *line = hs_snapshot_line (self->snapshot, position);

  if (line != NULL)
    hs_tree_set_open (self, position, !line->open);
}

void
hs_tree_reveal (HsTree *self, HsSelection target)
{
  self->reveal = target;
  rebuild (self);
}

uint32_t
hs_tree_get_selected (HsTree *self)
{
  return self->selected;
}

const HsLine *
hs_tree_get_selected_line (HsTree *self)
{
  return hs_snapshot_line (self->snapshot, self->selected);
}

void
hs_tree_set_selected (HsTree *self, uint32_t position)
{
  self->selected = position;
}

HsProgress *
hs_tree_get_progress (HsTree *self)
{
  return self->job.progress;
}

const GError *
hs_tree_get_error (HsTree *self)
{
  return self->error;
}

void
hs_tree_cancel (HsTree *self)
{
  if (!hs_job_is_running (&self->job))
    return;
  hs_job_cancel (&self->job);
  g_set_error_literal (&self->error, G_IO_ERROR, G_IO_ERROR_CANCELLED, _ ("Cancelled"));
  g_signal_emit (self, state_changed_signal, 0);
}

void
hs_tree_retry (HsTree *self)
{
  rebuild (self);
}

static void
hs_tree_finalize (GObject *object)
{
  HsTree *self = HS_TREE (object);

  hs_job_cancel (&self->job);
  hs_clear_later (&self->snapshot, hs_snapshot_unref);
  hs_clear_later (&self->params, hs_view_params_unref);
  g_hash_table_unref (self->states);
  g_clear_error (&self->error);

  G_OBJECT_CLASS (hs_tree_parent_class)->finalize (object);
}

static void
hs_tree_class_init (HsTreeClass *klass)
{
  G_OBJECT_CLASS (klass)->finalize = hs_tree_finalize;

  snapshot_changed_signal = g_signal_new ("snapshot-changed", HS_TYPE_TREE, G_SIGNAL_RUN_LAST, 0,
                                          NULL, NULL, NULL, G_TYPE_NONE, 0);
  state_changed_signal = g_signal_new ("state-changed", HS_TYPE_TREE, G_SIGNAL_RUN_LAST, 0, NULL,
                                       NULL, NULL, G_TYPE_NONE, 0);
  row_chosen_signal = g_signal_new ("row-chosen", HS_TYPE_TREE, G_SIGNAL_RUN_LAST, 0, NULL, NULL,
                                    NULL, G_TYPE_NONE, 0);
}

static void
hs_tree_init (HsTree *self)
{
  self->states = hs_row_states_new ();
  self->reveal = HS_NO_SELECTION;
  self->selected = HS_NO_LINE;
}

HsTree *
hs_tree_new (void)
{
  return g_object_new (HS_TYPE_TREE, NULL);
}
