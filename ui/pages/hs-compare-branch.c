#include "ui/pages/hs-compare-branch.h"

#include "base/hs-units.h"
#include "formats/hs-open.h"

#include <glib/gi18n.h>

#define CLASSES_AT_FIRST 8

typedef struct
{
  HsBranch branch;
  HsCompareQuery query;
} Source;

typedef struct
{
  HsBranch branch;
  Source *source;
  HsComparison *comparison;
  GPtrArray *changes; /* HsChange */
  bool baseline_complete;
} Changes;

static const HsBranchFuncs changes_funcs;

static const HsChange *
change_at (const HsBranch *branch, uint32_t index)
{
  return g_ptr_array_index (((const Changes *) branch)->changes, index);
}

static HsBranch *
new_changes (const Source *source, HsComparison *comparison, const GPtrArray *all)
{
  Changes *self = hs_branch_new (&changes_funcs, source->branch.heap, source->branch.analysis);

  self->source = (Source *) hs_branch_ref (&source->branch);
  self->comparison = hs_comparison_ref (comparison);
  self->changes = hs_changes_select (all, source->query.filter, source->query.order);
  self->branch.length = self->changes->len;
  self->branch.whole = 0;
  for (uint32_t i = 0; i < self->branch.length; i++)
    {
      const int64_t growth = hs_change_delta (change_at (&self->branch, i), HS_SORT_SHALLOW);

      self->branch.whole = MAX (self->branch.whole, (uint64_t) ABS (growth));
    }
  return &self->branch;
}

static HsBranch *
open_package (const HsBranch *branch, uint32_t index, HsProgress *progress, GError **error)
{
  const Changes *self = (const Changes *) branch;
  HsBranch *classes =
      new_changes (self->source, self->comparison, change_at (branch, index)->classes);

  classes->page_length = CLASSES_AT_FIRST;
  return classes;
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

/* The figures that add up over classes. */
static void
add_change_figures (const HsBranch *branch, uint32_t index, HsRow *sum)
{
  hs_row_add (sum, HS_FIGURE_COUNT, hs_change_delta (change_at (branch, index), HS_SORT_COUNT));
  hs_row_add (sum, HS_FIGURE_SHALLOW, hs_change_delta (change_at (branch, index), HS_SORT_SHALLOW));
}

static void
describe_change (const HsBranch *branch, uint32_t index, HsRow *row)
{
  const HsCompareQuery *query = &((const Changes *) branch)->source->query;
  const HsChange *change = change_at (branch, index);

  row->title = g_strdup (query->by_package ? change->simple_name : change->name);
  if (change->before.count == 0 || change->after.count == 0)
    /* Translators: Follows the name of a class that only one of two dumps has instances of. */
    row->detail = g_strdup (change->before.count == 0 ? _ ("new") : _ ("gone"));
  row->note = tell_before_and_after (change);
  row->target = hs_selection_of_type (change->type_after);
  row->has_children = change->classes != NULL;
  row->starts_open = query->filter != NULL || index == 0;
  add_change_figures (branch, index, row);
  hs_row_set (row, HS_FIGURE_RETAINED, hs_change_delta (change, HS_SORT_RETAINED));
}

static uint64_t
change_key (const HsBranch *branch, uint32_t index)
{
  return hs_row_key_for_name (change_at (branch, index)->name);
}

static void
clear_changes (HsBranch *branch)
{
  Changes *self = (Changes *) branch;

  g_ptr_array_unref (self->changes);
  hs_comparison_unref (self->comparison);
  hs_branch_unref (&self->source->branch);
}

static const HsBranchFuncs changes_funcs = {
  .size = sizeof (Changes),
  .open = open_package,
  .describe = describe_change,
  .key = change_key,
  .add_figures = add_change_figures,
  .clear = clear_changes,
};

HsComparison *
hs_compare_branch_get_comparison (const HsBranch *top)
{
  return ((const Changes *) top)->comparison;
}

bool
hs_compare_branch_is_baseline_complete (const HsBranch *top)
{
  return ((const Changes *) top)->baseline_complete;
}

static HsComparison *
compare (const Source *self, bool *complete, HsProgress *progress, GError **error)
{
  const HsDumpSource *baseline = self->query.baseline;
  g_autoptr (HsHeap) heap = hs_heap_open (baseline->path, &baseline->options, progress, error);
  g_autoptr (HsAnalysis) analysis =
      heap != NULL ? hs_analysis_new (heap, HS_INDEX_USE, progress, error) : NULL;

  if (analysis == NULL)
    return NULL;
  *complete = heap->complete;
  return hs_comparison_new (heap, analysis, self->branch.heap, self->branch.analysis, progress,
                            error);
}

static HsBranch *
open_source (const HsBranch *branch, uint32_t index, HsProgress *progress, GError **error)
{
  const Source *self = (const Source *) branch;
  const Changes *earlier = (const Changes *) self->query.earlier;
  bool complete = earlier != NULL && earlier->baseline_complete;
  g_autoptr (HsComparison) comparison = earlier != NULL
                                            ? hs_comparison_ref (earlier->comparison)
                                            : compare (self, &complete, progress, error);

  if (comparison == NULL)
    return NULL;

  HsBranch *top = new_changes (self, comparison,
                               self->query.by_package ? hs_comparison_packages (comparison)
                                                      : hs_comparison_whole (comparison)->classes);
  ((Changes *) top)->baseline_complete = complete;
  return top;
}

static void
clear_source (HsBranch *branch)
{
  HsCompareQuery *query = &((Source *) branch)->query;

  hs_dump_source_free ((HsDumpSource *) query->baseline);
  g_clear_pointer (&query->earlier, hs_branch_unref);
  g_free ((char *) query->filter);
}

HsBranch *
hs_compare_source_new (HsAnalysis *analysis, const HsCompareQuery *query)
{
  static const HsBranchFuncs funcs = {
    .size = sizeof (Source),
    .open = open_source,
    .clear = clear_source,
  };
  Source *self = hs_branch_new (&funcs, hs_analysis_heap (analysis), analysis);

  self->query = *query;
  self->query.baseline = hs_dump_source_new (query->baseline->path, &query->baseline->options);
  self->query.earlier = query->earlier != NULL ? hs_branch_ref (query->earlier) : NULL;
  self->query.filter = g_strdup (query->filter);
  return &self->branch;
}
