/* Questions about all the instances of a class together: what holds them, and what they hold. */

#include "analysis/paths/hs-freed.h"
#include "analysis/paths/hs-merged-paths.h"
#include "base/hs-units.h"
#include "views/hs-view-paths.h"

static const HsColumn step_columns[] = {
  { .key = "depth" },
  { .key = "via" },
  { .key = "class" },
  { .key = "instances", .title = N_ ("Instances"), .style = HS_COLUMN_FIGURE },
  { HS_SHALLOW_COLUMN },
  { .key = "objects", .title = N_ ("Through"), .style = HS_COLUMN_FIGURE },
  { .key = "example", .title = N_ ("Example") },
  { .key = "step", .title = N_ ("Path"), .only = HS_FOR_TEXT, .is_indented = true },
  { .key = "repeating_steps" },
  { .key = "instances_beyond" },
  { 0 },
};

typedef struct
{
  HsView view;
  GArray *steps; /* HsTreeRow of HsMergedStep */
} Steps;

static void
label_step (const HsView *view, const HsMergedStep *step, HsRow *row)
{
  g_autofree char *n_objects = hs_format_count (step->n_objects);
  g_autofree char *n_instances = hs_format_count (step->n_instances);
  g_autofree char *size = hs_format_size (step->shallow);
  g_autofree char *what = step->n_objects > 1 ? g_strdup_printf ("%s × %s", step->what, n_objects)
                                              : g_strdup (step->what);

  row->holder = hs_path_label_via (view, step->via, row->depth == 0, step->example);
  row->title = hs_merged_step_annotate (step, what);
  row->detail =
      g_strdup_printf (ngettext ("%s instance", "%s instances", step->n_instances), n_instances);
  row->tooltip =
      g_strdup_printf (ngettext ("On the path to %s instance, of %s",
                                 "On the paths to %s instances, of %s in all", step->n_instances),
                       n_instances, size);
}

static void
describe_step (const HsView *view, uint64_t index, HsRow *row)
{
  const HsTreeRow *line = &g_array_index (((const Steps *) view)->steps, HsTreeRow, index);
  const HsMergedStep *step = line->node;
  g_autofree char *what = hs_merged_step_annotate (step, step->what);

  row->depth = line->depth;
  row->target = hs_selection_of_object (view->dump, step->example);
  hs_row_set (row, "depth", hs_cell_count (line->depth));
  hs_row_set (row, "via", hs_cell_text (step->via));
  hs_row_set (row, "class", hs_cell_text (hs_heap_type (view->heap, step->type)->name));
  hs_row_set (row, "instances", hs_cell_count (step->n_instances));
  hs_row_set (row, "shallow", hs_cell_size (step->shallow));
  hs_row_set (row, "objects", hs_cell_count (step->n_objects));
  hs_row_set (row, "example", hs_cell_object (view->heap, step->example));
  hs_row_set (row, "step", hs_cell_take_text (g_strdup_printf ("%s → %s", step->via, what)));
  hs_row_set (row, "repeating_steps", hs_cell_count (step->n_repeating));
  hs_row_set (row, "instances_beyond", hs_cell_count (step->n_beyond));
  if (row->medium & HS_FOR_WINDOW)
    label_step (view, step, row);
}

static uint64_t
weight_of (const void *step, const void *data)
{
  return ((const HsMergedStep *) step)->shallow;
}

static HsView *
open_merged_paths (HsViewParams *params, HsProgress *progress, GError **error)
{
  static const HsViewFuncs funcs = { .size = sizeof (Steps), .describe = describe_step };
  HsMergedPaths *paths = hs_merged_paths_new (hs_dump_get_analysis (params->target.dump),
                                              params->types, progress, error);

  if (paths == NULL)
    return NULL;

  Steps *self = hs_view_new (&funcs, params, step_columns);
  HS_VIEW_KEEP (self, paths, hs_merged_paths_unref);
  self->steps = HS_VIEW_KEEP (self, hs_merged_paths_rows (paths), g_array_unref);

  const guint n_steps = self->steps->len;
  hs_tree_rows_keep_heaviest (self->steps, params->limit, weight_of, NULL);
  self->view.length = self->steps->len;
  self->view.n_left_out = n_steps - self->steps->len;
  self->view.if_empty = _ ("The class has no instances.");
  return &self->view;
}

const HsViewKind hs_merged_paths_view = { .open = open_merged_paths, .needs_analysis = true };

static const char *
describe_freed (HsView *view, const HsTotals *freed)
{
  g_autofree char *size = hs_format_size (freed->shallow);
  g_autofree char *count = hs_format_count (freed->count);
  g_autofree char *native = hs_format_size (freed->native);
  const char *in_heap = hs_view_printf (
      view,
      ngettext ("Freeing every instance would release %s in %s object.",
                "Freeing every instance would release %s in %s objects.", hs_plural (freed->count)),
      size, count);
  g_autofree char *outside =
      g_strdup_printf (_ ("It would also release %s of native memory."), native);

  return freed->native > 0 ? hs_view_printf (view, "%s %s", in_heap, outside) : in_heap;
}

static HsView *
open_freed (HsViewParams *params, HsProgress *progress, GError **error)
{
  g_autoptr (HsView) view = hs_record_new (params);
  g_autoptr (HsObjectList) instances =
      hs_list_instances (view->heap, params->types, HS_ALL_SPACES, progress, error);
  HsTotals own;
  HsTotals freed;

  if (instances == NULL ||
      !hs_object_list_total (instances, 0, view->heap, view->analysis, &own, progress, error) ||
      !hs_freed_with_classes (view->analysis, params->types, &freed, progress, error))
    return NULL;
  hs_record_add (view, "class", _ ("Class"),
                 hs_cell_text (hs_heap_type (view->heap, params->target.type)->name));
  hs_record_add (view, "count", _ ("Instances"), hs_cell_count (own.count));
  hs_record_add (view, "shallow", _ ("Shallow"), hs_cell_size (own.shallow));
  hs_record_add (view, "retained", _ ("Retained"), hs_cell_size (own.retained));
  hs_record_add (view, "freed_bytes", _ ("Would be freed"), hs_cell_size (freed.shallow));
  hs_record_add (view, "freed_objects", _ ("Objects freed"), hs_cell_count (freed.count));
  if (view->traits & HS_HAS_NATIVE)
    hs_record_add (view, "freed_native", _ ("Native memory freed"), hs_cell_size (freed.native));
  view->caption = describe_freed (view, &freed);
  return g_steal_pointer (&view);
}

const HsViewKind hs_freed_view = { .open = open_freed, .needs_analysis = true };
