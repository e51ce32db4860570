/* Why an object is alive: its best path from a root, or one path for each holder. */

#include "views/hs-view-paths.h"

#include "analysis/paths/hs-all-paths.h"
#include "base/hs-units.h"
#include "views/hs-object-rows.h"

/* A list shows one of all the paths on each page, and so has to cut a longer one. */
#define MAX_LISTED_STEPS 1000U

static const HsColumn step_columns[] = {
  { .key = "address", .title = N_ ("Address") },
  { .key = "class" },
  { .key = "via", .title = N_ ("Via") },
  { .key = "class", .title = N_ ("Class"), .only = HS_FOR_TEXT },
  { HS_RETAINED_COLUMN },
  { .key = "preview", .title = N_ ("Value") },
  { .key = "folded" },
  { 0 },
};

/* CSV has the steps of all paths in one table. */
static const HsColumn path_columns[] = {
  { .key = "heading", .only = HS_FOR_TEXT },
  { .key = "path", .only = HS_FOR_CSV, .is_inherited = true },
  { .key = "address", .only = HS_FOR_CSV },
  { .key = "class", .only = HS_FOR_CSV },
  { .key = "via", .only = HS_FOR_CSV },
  { .key = "retained", .only = HS_FOR_CSV },
  { .key = "preview", .only = HS_FOR_CSV },
  { .key = "folded", .only = HS_FOR_CSV },
  { .key = "steps",
    .style = HS_COLUMN_CHILDREN,
    .only = HS_FOR_TEXT | HS_FOR_SCRIPTS,
    .is_bare = true },
  { 0 },
};

typedef struct
{
  HsView view;
  const GArray *steps; /* HsPathStep */
} Steps;

typedef struct
{
  HsView view;
  const HsAllPaths *paths;
} Paths;

char *
hs_path_label_via (const HsView *view, const char *via, bool is_first, HsObject object)
{
  if (is_first && hs_analysis_strength (view->analysis, object) != HS_STRENGTH_UNREACHABLE)
    return g_strdup_printf (_ ("Root: %s"), via);
  return g_strdup (via);
}

static void
describe_step (const HsView *view, uint64_t index, HsRow *row)
{
  const HsPathStep *step = &g_array_index (((const Steps *) view)->steps, HsPathStep, index);

  hs_row_describe_object (row, view, step->object, false);
  hs_row_set (row, "via", hs_cell_take_text (g_strdup (step->via)));
  hs_row_set (row, "folded", hs_cell_count (step->n_folded));
  if (step->n_folded == 0)
    {
      row->holder = hs_path_label_via (view, step->via, index == 0, step->object);
      return;
    }

  g_autofree char *count = hs_format_count (step->n_folded);
  /* Translators: as in "[2] · through 1 object". */
  row->holder = g_strdup_printf (
      ngettext ("%s · through %s object", "%s · through %s objects", step->n_folded), step->via,
      count);
}

HsView *
hs_path_view_new (HsViewParams *params, GArray *steps)
{
  static const HsViewFuncs funcs = { .size = sizeof (Steps), .describe = describe_step };

  if (steps == NULL)
    return NULL;

  Steps *self = hs_view_new (&funcs, params, step_columns);
  self->steps = HS_VIEW_KEEP (self, steps, g_array_unref);
  self->view.length = steps->len;
  self->view.if_empty = _ ("No path leads here.");
  return &self->view;
}

static HsPathStyle
style_of (const HsViewParams *params)
{
  return params->is_folded ? HS_PATH_FOLDED : HS_PATH_EVERY_STEP;
}

static HsView *
open_path (HsViewParams *params, HsProgress *progress, GError **error)
{
  return hs_path_view_new (params,
                           hs_path_to (hs_dump_get_analysis (params->target.dump),
                                       params->target.object, style_of (params), progress, error));
}

const HsViewKind hs_path_view = { .open = open_path, .needs_analysis = true };

static HsView *
open_one_path (HsView *view, uint64_t index, HsProgress *progress, GError **error)
{
  return hs_path_view_new (view->params,
                           hs_all_paths_get (((Paths *) view)->paths, (uint32_t) index,
                                             style_of (view->params), progress, error));
}

/* A list has no children, so there the steps follow their heading. They borrow nothing. */
static bool
list_steps (const HsView *view, uint64_t index, const HsRowReader *reader)
{
  g_autoptr (HsView) steps =
      open_one_path ((HsView *) view, index, reader->progress, reader->error);

  if (steps == NULL || !hs_view_read (steps, 0, MAX_LISTED_STEPS, reader))
    return false;
  if (steps->length > MAX_LISTED_STEPS)
    {
      HsRow *row = hs_view_begin_row (view, index, reader);

      row->title = g_strdup ("…");
      hs_view_offer (reader, row);
    }
  return true;
}

static bool
read_paths (const HsView *view, uint64_t first, uint64_t count, const HsRowReader *reader)
{
  for (uint64_t i = first; i < first + count; i++)
    {
      HsRow *row = hs_view_begin_row (view, i, reader);

      row->style = HS_ROW_HEADING;
      row->title =
          view->length == 1 && row->medium == HS_FOR_LIST
              ? g_strdup (_ ("The only path: no other holder keeps it alive"))
              : g_strdup_printf (_ ("Path %u of %u"), (unsigned) i + 1, (unsigned) view->length);
      row->has_children = row->is_left_out_of_csv = true;
      hs_row_set (row, "heading", hs_cell_text (row->title));
      hs_row_set (row, "path", hs_cell_count (i + 1));
      if (!hs_view_offer (reader, row))
        break;
      if (reader->medium == HS_FOR_LIST && !list_steps (view, i, reader))
        return false;
    }
  return true;
}

static HsView *
open_all_paths (HsViewParams *params, HsProgress *progress, GError **error)
{
  static const HsViewFuncs funcs = { .size = sizeof (Paths),
                                     .read = read_paths,
                                     .open = open_one_path };
  HsAllPaths *paths = hs_all_paths_new (hs_dump_get_analysis (params->target.dump),
                                        params->target.object, progress, error);

  if (paths == NULL)
    return NULL;

  Paths *self = hs_view_new (&funcs, params, path_columns);
  self->paths = HS_VIEW_KEEP (self, paths, hs_all_paths_free);
  self->view.length = hs_all_paths_count (paths);
  self->view.rows_per_item = params->is_interactive ? MAX_LISTED_STEPS : 1;
  self->view.is_outline = true;
  if (!hs_all_paths_is_complete (paths))
    self->view.caveat = _ ("There are more holders than these paths show.");
  return &self->view;
}

const HsViewKind hs_all_paths_view = { .open = open_all_paths, .needs_analysis = true };
