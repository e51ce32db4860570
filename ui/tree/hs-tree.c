#include "ui/tree/hs-tree.h"

#include "ui/hs-job.h"

#include <glib/gi18n.h>

#define FEWEST_MORE_ROWS 100
#define MOST_MORE_ROWS 5000

struct _HsTree
{
  GObject parent_instance;

  HsBranch *source;
  GHashTable *folds;
  HsSelection reveal;
  bool active;
  bool outdated;

  HsSheet *sheet;
  uint32_t selected;

  HsJob job;
  GError *error;
};

G_DEFINE_FINAL_TYPE (HsTree, hs_tree, G_TYPE_OBJECT)

static guint sheet_changed_signal;
static guint state_changed_signal;

typedef struct
{
  HsSheetPlan plan;
  HsSheet *sheet;
} Request;

static bool
build_sheet (void *data, HsProgress *progress, GError **error)
{
  Request *request = data;

  request->sheet = hs_sheet_new (&request->plan, progress, error);
  return request->sheet != NULL;
}

static void
free_request (void *data)
{
  Request *request = data;

  g_clear_pointer (&request->sheet, hs_sheet_unref);
  g_clear_pointer (&request->plan.earlier, hs_sheet_unref);
  g_hash_table_unref (request->plan.folds);
  hs_branch_unref (request->plan.source);
  g_free (request);
}

static uint32_t
follow_selection (const HsTree *self, const HsSheet *next)
{
  const HsLine *line = hs_sheet_line (self->sheet, self->selected);

  if (next == NULL)
    return HS_NO_LINE;
  if (next->revealed != HS_NO_LINE || line == NULL)
    return next->revealed;

  /* The first of the new rows takes the place of "N more". */
  if (line->row->style == HS_ROW_MORE && next->source == self->sheet->source &&
      next->lines->len > self->sheet->lines->len &&
      hs_sheet_line (next, self->selected)->parent == line->parent)
    return self->selected;
  return hs_sheet_find_id (next, line->id);
}

static void
set_sheet (HsTree *self, HsSheet *sheet)
{
  HsSheet *before = self->sheet;

  self->selected = follow_selection (self, sheet);
  self->sheet = sheet;
  g_signal_emit (self, sheet_changed_signal, 0);
  hs_clear_later (&before, hs_sheet_unref);
}

static void
sheet_built (void *owner, void *data, const GError *error)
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
      g_hash_table_unref (self->folds);
      self->folds = g_hash_table_ref (request->plan.folds);
      set_sheet (self, g_steal_pointer (&request->sheet));
    }
  g_signal_emit (self, state_changed_signal, 0);
}

static Request *
new_request (HsTree *self)
{
  const HsLine *selected = hs_sheet_line (self->sheet, self->selected);
  Request *request = g_new0 (Request, 1);
  HsSheetPlan *plan = &request->plan;

  plan->source = hs_branch_ref (self->source);
  plan->folds = hs_folds_copy (self->folds);
  plan->earlier = self->sheet != NULL ? hs_sheet_ref (self->sheet) : NULL;
  plan->reveal = self->reveal;
  plan->has_kept = selected != NULL && selected->row->style != HS_ROW_MORE;
  if (plan->has_kept)
    {
      plan->kept_parent = hs_sheet_parent_id (self->sheet, selected);
      plan->kept_key = selected->row->key;
    }
  return request;
}

static void
rebuild (HsTree *self)
{
  static const HsJobFuncs funcs = { build_sheet, sheet_built, free_request };

  hs_job_cancel (&self->job);
  g_clear_error (&self->error);
  self->outdated = !self->active;
  if (self->source == NULL)
    set_sheet (self, NULL);
  else if (self->active)
    hs_job_start (&self->job, &funcs, new_request (self), self);
  g_signal_emit (self, state_changed_signal, 0);
}

static HsFold *
set_fold (HsTree *self, const HsLine *line, bool open)
{
  return hs_folds_set_open (self->folds, hs_sheet_parent_id (self->sheet, line), line->row->key,
                            open);
}

void
hs_tree_set_source (HsTree *self, HsBranch *source)
{
  const HsLine *line = hs_sheet_line (self->sheet, self->selected);

  /* Rows that a filter had opened would close again, and hide the selection. */
  while (line != NULL && (line = hs_sheet_line (self->sheet, line->parent)) != NULL)
    set_fold (self, line, true);

  hs_clear_later (&self->source, hs_branch_unref);
  self->source = source;
  rebuild (self);
}

bool
hs_tree_has_source (HsTree *self)
{
  return self->source != NULL;
}

void
hs_tree_set_active (HsTree *self, bool active)
{
  self->active = active;
  if (active && self->outdated)
    rebuild (self);
}

HsSheet *
hs_tree_get_sheet (HsTree *self)
{
  return self->sheet;
}

static void
show_more (HsTree *self, const HsLine *more)
{
  const HsLine *parent = hs_sheet_line (self->sheet, more->parent);
  const uint32_t n_shown = hs_sheet_n_first_siblings (self->sheet, more);
  HsFold *fold = parent != NULL ? set_fold (self, parent, true) : hs_folds_top (self->folds);

  fold->n_wanted = n_shown + CLAMP (n_shown, FEWEST_MORE_ROWS, MOST_MORE_ROWS);
}

void
hs_tree_set_open (HsTree *self, uint32_t position, bool open)
{
  const HsLine *line = hs_sheet_line (self->sheet, position);

  if (line == NULL)
    return;
  if (line->row->style == HS_ROW_MORE && open)
    show_more (self, line);
  else if (line->row->has_children)
    set_fold (self, line, open);
  else
    return;
  rebuild (self);
}

void
hs_tree_toggle (HsTree *self, uint32_t position)
{
  const HsLine *line = hs_sheet_line (self->sheet, position);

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
  return hs_sheet_line (self->sheet, self->selected);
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
  hs_clear_later (&self->sheet, hs_sheet_unref);
  hs_clear_later (&self->source, hs_branch_unref);
  g_hash_table_unref (self->folds);
  g_clear_error (&self->error);

  G_OBJECT_CLASS (hs_tree_parent_class)->finalize (object);
}

static void
hs_tree_class_init (HsTreeClass *klass)
{
  G_OBJECT_CLASS (klass)->finalize = hs_tree_finalize;

  sheet_changed_signal = g_signal_new ("sheet-changed", HS_TYPE_TREE, G_SIGNAL_RUN_LAST, 0, NULL,
                                       NULL, NULL, G_TYPE_NONE, 0);
  state_changed_signal = g_signal_new ("state-changed", HS_TYPE_TREE, G_SIGNAL_RUN_LAST, 0, NULL,
                                       NULL, NULL, G_TYPE_NONE, 0);
}

static void
hs_tree_init (HsTree *self)
{
  self->folds = hs_folds_new ();
  self->reveal = HS_NO_SELECTION;
  self->selected = HS_NO_LINE;
}

HsTree *
hs_tree_new (void)
{
  return g_object_new (HS_TYPE_TREE, NULL);
}
