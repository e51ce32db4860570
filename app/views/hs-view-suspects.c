/* Likely leaks, each with the path that keeps it alive. */

#include "analysis/suspects/hs-suspects.h"
#include "base/hs-units.h"
#include "heap/hs-describe.h"
#include "views/hs-view-paths.h"

/* Of a longer path, a label names the first step and the last ones. */
#define MAX_NAMED_STEPS 6U

static const HsColumn columns[] = {
  { .key = "heading", .only = HS_FOR_TEXT },
  { .key = "address" },
  { .key = "class" },
  { .key = "retained" },
  { .key = "reason" },
  { .key = "detail", .only = HS_FOR_TEXT | HS_FOR_SCRIPTS },
  { .key = "kind" },
  { .key = "count" },
  { .key = "retained_native", .needs = HS_HAS_NATIVE },
  { .key = "certain" },
  { .key = "path", .style = HS_COLUMN_CHILDREN, .only = HS_FOR_TEXT | HS_FOR_JSON },
  { 0 },
};

/* "system class › class Shop › static customers › [3]", under the detail. */
static char *
write_note (const HsHeap *heap, const HsSuspect *suspect)
{
  const GArray *steps = suspect->path;
  const guint first_named = steps->len > MAX_NAMED_STEPS ? steps->len - MAX_NAMED_STEPS + 1 : 1;
  g_autofree char *detail = hs_bind_sizes (suspect->detail != NULL ? suspect->detail : "");

  if (steps->len == 0)
    return g_steal_pointer (&detail);

  const HsPathStep *root = &g_array_index (steps, HsPathStep, 0);
  g_autofree char *kind = hs_describe_kind (heap, root->object);
  GString *note = g_string_new (detail);
  g_string_append_printf (note, "%s%s › %s%s", note->len > 0 ? "\n" : "", root->via, kind,
                          first_named > 1 ? " › …" : "");
  for (guint i = first_named; i < steps->len; i++)
    g_string_append_printf (note, " › %s", g_array_index (steps, HsPathStep, i).via);
  return g_string_free (note, false);
}

static void
add_suspect (HsView *view, const HsSuspect *suspect)
{
  const bool is_class =
      suspect->kind == HS_SUSPECT_CLASS || suspect->kind == HS_SUSPECT_FINALIZER_BACKLOG;
  HsRow *row = hs_view_add_row (view);

  row->style = HS_ROW_PARAGRAPH;
  row->title = hs_bind_sizes (suspect->reason);
  row->note = write_note (view->heap, suspect);
  row->target = is_class ? hs_selection_of_type (view->dump, suspect->type)
                         : hs_selection_of_object (view->dump, suspect->object);
  row->has_children = true;
  row->children = hs_path_view_new (view->params, g_array_ref (suspect->path));
  hs_row_set (row, "heading",
              hs_cell_text (hs_view_printf (view, "%u. %s", view->rows->len, suspect->reason)));
  hs_row_set (row, "address",
              hs_cell_object (view->heap, suspect->count == 1 ? suspect->object : HS_NO_OBJECT));
  hs_row_set (row, "class", hs_cell_text (hs_heap_type (view->heap, suspect->type)->name));
  hs_row_set (row, "retained", hs_cell_size (suspect->retained));
  hs_row_set (row, "reason", hs_cell_text (suspect->reason));
  hs_row_set (row, "detail", hs_cell_text (suspect->detail));
  hs_row_set (row, "kind", hs_cell_text (hs_suspect_kind_id (suspect->kind)));
  hs_row_set (row, "count", hs_cell_count (suspect->count));
  hs_row_set (row, "retained_native", hs_cell_size (suspect->native));
  hs_row_set (row, "certain", hs_cell_boolean (hs_suspect_is_certain (suspect)));
}

static HsView *
open_suspects (HsViewParams *params, HsProgress *progress, GError **error)
{
  g_autoptr (HsView) view = hs_view_new (NULL, params, columns);
  const GArray *suspects =
      HS_VIEW_KEEP (view, hs_find_suspects (view->analysis, progress, error), g_array_unref);

  if (suspects == NULL)
    return NULL;
  for (guint i = 0; i < suspects->len; i++)
    add_suspect (view, &g_array_index (suspects, HsSuspect, i));
  view->is_outline = true;
  view->indent = "   ";
  view->if_empty = _ ("Nothing stands out: no one object or class holds much of the heap.");
  view->introduction = HS_VIEW_KEEP (view, hs_explain_left_out (view->analysis, suspects), g_free);
  return g_steal_pointer (&view);
}

const HsViewKind hs_suspects_view = { .open = open_suspects, .needs_analysis = true };
