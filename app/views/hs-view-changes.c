/* How each class or package differs from a baseline: an earlier dump, or the real one beside a
 * prediction. Where rows open, a class opens to a link into each of the two dumps. */

#include "analysis/compare/hs-comparison.h"
#include "base/hs-units.h"
#include "formats/hs-what-if.h"
#include "views/hs-views.h"

#define CLASSES_AT_FIRST 8
#define MAX_WARNINGS 3U

#define COUNT_DELTA_COLUMN                                                                         \
  .key = "count_delta", .title = N_ ("Instances"), .style = HS_COLUMN_FIGURE, HS_SORTS_BY (COUNT), \
  .rank = 1, .tooltip = N_ ("The change in the number of objects")
#define SHALLOW_DELTA_COLUMN                                                                      \
  .key = "shallow_delta", .title = N_ ("Shallow"), .style = HS_COLUMN_BAR, HS_SORTS_BY (SHALLOW), \
  .tooltip = N_ ("The change in the room that the objects themselves take")
#define RETAINED_DELTA_COLUMN                                                   \
  .key = "retained_delta", .title = N_ ("Retained"), .style = HS_COLUMN_FIGURE, \
  .needs = HS_HAS_RETAINED, HS_SORTS_BY (RETAINED), .rank = 2,                  \
  .tooltip = N_ ("The change in what would be freed with the objects")

static const HsColumn columns[] = {
  { .key = "class", .title = N_ ("Name") },
  { COUNT_DELTA_COLUMN },
  { SHALLOW_DELTA_COLUMN },
  { RETAINED_DELTA_COLUMN },
  { .key = "old_count" },
  { .key = "new_count" },
  { .key = "old_shallow", .title = N_ ("Was"), .style = HS_COLUMN_FIGURE },
  { .key = "new_shallow", .title = N_ ("Becomes"), .style = HS_COLUMN_FIGURE },
  { 0 },
};

static const HsColumn table_columns[] = {
  { .key = "name", .title = N_ ("Class"), .style = HS_COLUMN_LABEL, HS_SORTS_BY (NAME) },
  { COUNT_DELTA_COLUMN },
  { SHALLOW_DELTA_COLUMN },
  { RETAINED_DELTA_COLUMN },
  { 0 },
};

typedef struct
{
  HsView view;
  HsComparison *comparison;
  GPtrArray *changes; /* HsChange */
} Changes;

static const HsViewFuncs funcs;

static const HsChange *
change_at (const HsView *view, uint64_t index)
{
  return ((const Changes *) view)->changes->pdata[index];
}

static bool
is_prediction (const HsViewParams *params)
{
  return params->kind == &hs_prediction_view;
}

static HsView *
new_changes (HsViewParams *params, HsComparison *comparison, const GPtrArray *all)
{
  Changes *self = hs_view_new (&funcs, params, columns);
  HsView *view = &self->view;
  HsSortOrder order = params->order;

  /* The largest change comes first, which for a setting that saves is the lowest. */
  if (is_prediction (params) && order.key != HS_SORT_NAME &&
      hs_change_delta (hs_comparison_whole (comparison), HS_SORT_SHALLOW) < 0)
    order.ascending = !order.ascending;
  self->comparison = HS_VIEW_KEEP (self, hs_comparison_ref (comparison), hs_comparison_unref);
  self->changes = HS_VIEW_KEEP (self, hs_changes_select (all, order), g_ptr_array_unref);
  for (guint i = self->changes->len; i > 0 && is_prediction (params) && params->is_interactive; i--)
    if (hs_change_delta (change_at (view, i - 1), HS_SORT_SHALLOW) == 0)
      g_ptr_array_remove_index (self->changes, i - 1);
  view->table_columns = table_columns;
  view->length = self->changes->len;
  view->whole = 0;
  for (uint64_t i = 0; i < view->length; i++)
    view->whole = MAX (view->whole,
                       (uint64_t) llabs (hs_change_delta (change_at (view, i), HS_SORT_SHALLOW)));
  return view;
}

/* Its figures are the totals that the change above it is the difference of. */
static void
add_link (HsView *view, const char *title, HsDump *dump, HsTypeId type, const HsTotals *totals)
{
  if (type == HS_NO_TYPE)
    return;

  HsRow *row = hs_view_add_row (view);
  row->title = g_strdup (title);
  row->is_aside = true;
  hs_row_set (row, "count_delta", hs_cell_count (totals->count));
  hs_row_set (row, "shallow_delta", hs_cell_size (totals->shallow));
  hs_row_set (row, "retained_delta", hs_cell_size (totals->retained));
  row->target = hs_selection_of_type (dump, type);
}

static HsView *
open_change (HsView *view, uint64_t index, HsProgress *progress, GError **error)
{
  const HsChange *change = change_at (view, index);
  HsView *children =
      change->classes != NULL
          ? new_changes (view->params, ((Changes *) view)->comparison, change->classes)
          : hs_view_new (NULL, view->params, columns);

  children->page_length = CLASSES_AT_FIRST;
  if (change->classes != NULL)
    return children;
  add_link (children, _ ("in the baseline"), view->params->baseline, change->type_before,
            &change->before);
  add_link (children, _ ("in this dump"), view->dump, change->type_after, &change->after);
  return children;
}

static char *
tell_before_and_after (const HsChange *change)
{
  g_autofree char *count_before = hs_format_count (change->before.count);
  g_autofree char *count_after = hs_format_count (change->after.count);
  g_autofree char *size_before = hs_format_size (change->before.shallow);
  g_autofree char *size_after = hs_format_size (change->after.shallow);

  return g_strdup_printf (_ ("Instances went from %s to %s, and their shallow size from %s to %s."),
                          count_before, count_after, size_before, size_after);
}

static void
label_change (const HsView *view, const HsChange *change, HsRow *row)
{
  const bool is_brief = view->params->grouping == HS_GROUP_BY_PACKAGE || row->medium == HS_FOR_LIST;
  const bool is_only_before = is_prediction (view->params) || change->type_after == HS_NO_TYPE;

  row->title = g_strdup (is_brief ? change->simple_name : change->name);
  row->target = is_only_before ? hs_selection_of_type (view->params->baseline, change->type_before)
                               : hs_selection_of_type (view->dump, change->type_after);
  if (row->medium == HS_FOR_LIST)
    {
      row->detail = hs_format_size_change (hs_change_delta (change, HS_SORT_SHALLOW));
      if (row->target.type != HS_NO_TYPE)
        row->holder = g_strdup (hs_heap_type (row->target.dump->heap, row->target.type)->package);
      return;
    }
  if (change->before.count == 0 || change->after.count == 0)
    /* Translators: Follows the name of a class that only one of two dumps has instances of. */
    row->detail = g_strdup (change->before.count == 0 ? _ ("new") : _ ("gone"));
  row->note = tell_before_and_after (change);
  row->has_children = true;
  row->starts_open = change->classes != NULL && (view->params->filter != NULL || row->index == 0);
}

static void
describe_change (const HsView *view, uint64_t index, HsRow *row)
{
  const HsChange *change = change_at (view, index);

  hs_row_set (row, "class", hs_cell_text (change->name));
  hs_row_set (row, "count_delta", hs_cell_count_change (hs_change_delta (change, HS_SORT_COUNT)));
  hs_row_set (row, "shallow_delta",
              hs_cell_size_change (hs_change_delta (change, HS_SORT_SHALLOW)));
  hs_row_set (row, "retained_delta",
              hs_cell_size_change (hs_change_delta (change, HS_SORT_RETAINED)));
  hs_row_set (row, "old_count", hs_cell_count (change->before.count));
  hs_row_set (row, "new_count", hs_cell_count (change->after.count));
  hs_row_set (row, "old_shallow", hs_cell_size (change->before.shallow));
  hs_row_set (row, "new_shallow", hs_cell_size (change->after.shallow));
  if (row->medium & HS_FOR_WINDOW)
    label_change (view, change, row);
}

/* Retained sizes do not add up over classes. */
static bool
total_changes (const HsView *view, const HsVector *indices, HsRow *row, HsProgress *progress,
               GError **error)
{
  int64_t count = 0;
  int64_t shallow = 0;

  for (uint64_t i = 0; i < indices->length; i++)
    {
      const HsChange *change = change_at (view, hs_vector_at (indices, uint32_t, i));

      count += hs_change_delta (change, HS_SORT_COUNT);
      shallow += hs_change_delta (change, HS_SORT_SHALLOW);
    }
  hs_row_set (row, "count_delta", hs_cell_count_change (count));
  hs_row_set (row, "shallow_delta", hs_cell_size_change (shallow));
  return true;
}

static uint64_t
change_key (const HsView *view, uint64_t index)
{
  return hs_row_key_for_name (change_at (view, index)->name);
}

static const HsViewFuncs funcs = {
  .size = sizeof (Changes),
  .describe = describe_change,
  .open = open_change,
  .key = change_key,
  .total = total_changes,
};

static void
sum_up (HsView *view, const HsChange *whole)
{
  const HsHeap *baseline = view->params->baseline->heap;
  const int64_t growth = hs_change_delta (whole, HS_SORT_SHALLOW);
  g_autofree char *before = hs_format_size (whole->before.shallow);
  g_autofree char *after = hs_format_size (whole->after.shallow);
  g_autofree char *size = hs_format_size_change (growth);
  g_autofree char *count = hs_format_count_change (hs_change_delta (whole, HS_SORT_COUNT));
  g_autofree char *amount = hs_format_size ((uint64_t) llabs (growth));
  g_autofree char *share = hs_format_share ((uint64_t) llabs (growth), whole->before.shallow);

  view->conclusion =
      hs_view_printf (view, _ ("The whole heap goes from %s to %s (%s)."), before, after, size);
  if (!is_prediction (view->params))
    view->caption = hs_view_printf (
        view,
        /* Translators: A file name, then changes such as “+1.2 MB” and “+4,000”. */
        baseline->complete ? _ ("Since “%s”: size %s, objects %s")
                           : _ ("Since “%s”, which is incomplete: size %s, objects %s"),
        baseline->display_name, size, count);
  else if (growth == 0)
    view->caption = hs_view_printf (view, _ ("The heap would stay at %s"), before);
  else
    view->caption =
        hs_view_printf (view,
                        growth < 0 ? _ ("The heap would shrink from %s to %s, by %s (%s)")
                                   : _ ("The heap would grow from %s to %s, by %s (%s)"),
                        before, after, amount, share);
}

/* Whoever is not interactive has passed on the baseline's warnings while loading it. */
static void
warn_of_baseline (HsView *view, const HsHeap *baseline)
{
  g_autoptr (GString) text = g_string_new (NULL);

  if (baseline->runtime != view->heap->runtime)
    g_string_append (text, _ ("The two dumps are from different runtimes."));
  if (view->params->is_interactive && baseline->dump_names->len > 1)
    {
      g_string_append (text, text->len > 0 ? "\n" : "");
      g_string_append_printf (text, _ ("The baseline is the first of %u dumps in its file."),
                              baseline->dump_names->len);
    }
  for (guint i = 0; view->params->is_interactive && i < MIN (baseline->warnings->len, MAX_WARNINGS);
       i++)
    g_string_append_printf (text, "%s%s: %s", text->len > 0 ? "\n" : "", baseline->display_name,
                            (const char *) baseline->warnings->pdata[i]);
  view->caveat = text->len > 0 ? hs_view_printf (view, "%s", text->str) : NULL;
}

static HsView *
open_changes (HsViewParams *params, HsProgress *progress, GError **error)
{
  HsDump *before = params->baseline;
  HsDump *after = params->target.dump;
  g_autoptr (HsComparison) comparison =
      params->earlier != NULL && g_strcmp0 (params->earlier->params->filter, params->filter) == 0
          ? hs_comparison_ref (((Changes *) params->earlier)->comparison)
          : hs_comparison_new (
                before->heap, is_prediction (params) ? NULL : hs_dump_get_analysis (before),
                after->heap, hs_dump_get_analysis (after), params->filter, progress, error);

  if (comparison == NULL)
    return NULL;

  const HsChange *whole = hs_comparison_whole (comparison);
  HsView *view =
      new_changes (params, comparison,
                   params->grouping == HS_GROUP_BY_PACKAGE ? hs_comparison_packages (comparison)
                                                           : whole->classes);
  sum_up (view, whole);
  view->if_empty = params->filter != NULL ? _ ("No class that matches has changed.")
                                          : _ ("No class has changed.");
  if (!is_prediction (params))
    warn_of_baseline (view, before->heap);
  return view;
}

const HsViewKind hs_changes_view = { .open = open_changes, .needs_analysis = true };

/* The view is about the predicted dump, with the real one for a baseline. */
static HsView *
open_prediction (HsViewParams *params, HsProgress *progress, GError **error)
{
  HsDump *real = params->target.dump;
  g_autoptr (GArray) settings = hs_what_if_list (real->heap);
  g_autoptr (HsDump) predicted = hs_dump_predict (
      real, &g_array_index (settings, HsWhatIf, params->choice).shape, progress, error);

  if (predicted == NULL)
    return NULL;

  g_autoptr (HsViewParams) turned =
      hs_view_params_new (params->kind, hs_selection_of_type (predicted, HS_NO_TYPE));
  turned->baseline = hs_dump_ref (real);
  turned->is_interactive = params->is_interactive;
  turned->filter = g_strdup (params->filter);
  turned->order = params->order;
  turned->grouping = params->grouping;
  return open_changes (turned, progress, error);
}

const HsViewKind hs_prediction_view = { .open = open_prediction };
