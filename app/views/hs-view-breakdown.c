/* The whole heap split by use, strength or space. */

#include "analysis/classes/hs-breakdown.h"
#include "base/hs-error.h"
#include "views/hs-views.h"

/* A use has no objects to count, and so lacks the extras. */
static const HsColumn columns[] = {
  { .key = "part" },
  { .key = "label", .title = N_ ("Part"), .only = HS_FOR_PEOPLE },
  { .key = "count", .title = N_ ("Objects"), .style = HS_COLUMN_FIGURE, .needs = HS_HAS_EXTRAS },
  { .key = "bytes", .title = N_ ("Size"), .style = HS_COLUMN_BAR },
  { HS_SHARE_COLUMN ("bytes") },
  { 0 },
};

static void
add_part (HsView *view, const char *id, const char *label, HsTally tally)
{
  HsRow *row = hs_view_add_row (view);

  hs_row_set (row, "part", hs_cell_text (id));
  hs_row_set (row, "label", hs_cell_text (label));
  hs_row_set (row, "count", hs_cell_count (tally.count));
  hs_row_set (row, "bytes", hs_cell_size (tally.shallow));
}

static bool
add_uses (HsView *view, HsProgress *progress, GError **error)
{
  HsUseTotals totals;

  if (!hs_heap_breakdown (view->heap, &totals, progress, error))
    return false;
  for (HsUse use = 0; use < HS_N_USES; use++)
    add_part (view, hs_use_id (use), hs_use_label (use), (HsTally){ .shallow = totals.bytes[use] });
  return true;
}

static bool
add_strengths (HsView *view, HsProgress *progress, GError **error)
{
  if (!hs_dump_analyse (view->dump, progress, error))
    return false;
  view->traits |= HS_HAS_EXTRAS;
  for (HsStrength strength = 0; strength < HS_N_STRENGTHS; strength++)
    add_part (view, hs_strength_id (strength), hs_strength_label (strength),
              hs_analysis_strength_total (hs_dump_get_analysis (view->dump), strength));
  return true;
}

bool
hs_check_spaces (const HsHeap *heap, GError **error)
{
  if (heap->spaces->len == 0)
    g_set_error (error, HS_ERROR, HS_ERROR_NOT_FOUND,
                 _ ("%s: The dump does not say which space an object is in"), heap->display_name);
  return heap->spaces->len > 0;
}

static bool
add_spaces (HsView *view, GError **error)
{
  view->traits |= HS_HAS_EXTRAS;
  for (guint i = 0; i < view->heap->spaces->len; i++)
    {
      const HsSpace *space = &g_array_index (view->heap->spaces, HsSpace, i);
      HsTally sum = { 0 };

      for (HsTypeId type = 0; type < hs_heap_n_types (view->heap); type++)
        hs_tally_add (&sum, hs_heap_tally (view->heap, type, (HsSpaceId) i));
      add_part (view, space->id, hs_view_printf (view, "%s (%s)", space->label, space->id), sum);
    }
  return hs_check_spaces (view->heap, error);
}

static HsView *
open_breakdown (HsViewParams *params, HsProgress *progress, GError **error)
{
  g_autoptr (HsView) view = hs_view_new (NULL, params, columns);
  const bool is_done = params->choice == HS_BREAKDOWN_BY_SPACE ? add_spaces (view, error)
                       : params->choice == HS_BREAKDOWN_BY_STRENGTH
                           ? add_strengths (view, progress, error)
                           : add_uses (view, progress, error);

  return is_done ? g_steal_pointer (&view) : NULL;
}

const HsViewKind hs_breakdown_view = { .open = open_breakdown };
