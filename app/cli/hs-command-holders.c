/* Questions about all the instances of a class together. */

#include "analysis/paths/hs-freed.h"
#include "analysis/paths/hs-merged-paths.h"
#include "base/hs-tree-rows.h"
#include "cli/hs-command.h"

#include <glib/gi18n.h>

/* clang-format off */
static const HsColumn step_columns[] = {
  { "depth", NULL, 0 },
  { "via", NULL, 0 },
  { "class", NULL, 0 },
  { "instances", N_("Instances"), HS_COLUMN_FIGURE },
  { "shallow", N_("Shallow"), HS_COLUMN_FIGURE },
  { "objects", N_("Through"), HS_COLUMN_FIGURE },
  { "example", N_("Example"), 0 },
  { "repeating_steps", NULL, 0 },
  { "instances_beyond", NULL, 0 },
  { NULL, N_("Path"), 0 },
  { 0 },
};

static const HsColumn freed_columns[] = {
  { "class", N_("Class"), 0 },
  { "count", N_("Instances"), 0 },
  { "shallow", N_("Shallow"), 0 },
  { "retained", N_("Retained"), 0 },
  { "freed_bytes", N_("Would be freed"), 0 },
  { "freed_objects", N_("Objects freed"), 0 },
  { "freed_native", N_("Native memory freed"), HS_COLUMN_NATIVE },
  { 0 },
};
/* clang-format on */

static uint64_t
weight_of (const void *step, const void *data)
{
  return ((const HsMergedStep *) step)->shallow;
}

static void
print_step (const HsCli *cli, HsTable *table, const HsTreeRow *row)
{
  const HsMergedStep *step = row->node;
  g_autofree char *what = hs_merged_step_annotate (step, step->what);
  g_autofree char *line =
      g_strdup_printf ("%*s%s → %s", (int) (2 * row->depth), "", step->via, what);
  const HsDatum cells[] = {
    hs_datum_count (row->depth),
    hs_datum_text (step->via),
    hs_datum_text (hs_heap_type (cli->heap, step->type)->name),
    hs_datum_count (step->n_instances),
    hs_datum_size (step->shallow),
    hs_datum_count (step->n_objects),
    hs_datum_object (cli->heap, step->example),
    hs_datum_count (step->n_repeating),
    hs_datum_count (step->n_beyond),
    hs_datum_text (line),
  };

  hs_table_add (table, cells);
}

static bool
run_merged_paths (HsCli *cli, GError **error)
{
  g_autoptr (GArray) types = hs_cli_find_types (cli, error);

  if (types == NULL || !hs_cli_analyse (cli, error))
    return false;

  g_autoptr (HsMergedPaths) paths =
      hs_merged_paths_new (cli->analysis, types, cli->progress, error);
  if (paths == NULL)
    return false;

  g_autoptr (GArray) rows = hs_merged_paths_rows (paths);
  const guint n_rows = rows->len;
  HsTable *table = hs_cli_table (cli, step_columns, 0);
  hs_tree_rows_keep_heaviest (rows, cli->request->limit, weight_of, NULL);
  for (guint i = 0; i < rows->len; i++)
    print_step (cli, table, &g_array_index (rows, HsTreeRow, i));
  hs_table_end (table, n_rows);
  return true;
}

static bool
run_freed (HsCli *cli, GError **error)
{
  g_autoptr (GArray) types = hs_cli_find_types (cli, error);
  HsTotals freed;

  if (types == NULL || !hs_cli_analyse (cli, error) ||
      !hs_freed_with_classes (cli->analysis, types, &freed, cli->progress, error))
    return false;

  g_autoptr (HsObjectList) instances =
      hs_list_instances_of_all (cli->heap, types, HS_ALL_SPACES, cli->progress, error);
  HsTotals totals;
  if (instances == NULL ||
      !hs_object_list_total (instances, 0, cli->heap, cli->analysis, &totals, cli->progress, error))
    return false;

  const HsDatum cells[] = {
    hs_datum_text (hs_heap_type (cli->heap, g_array_index (types, HsTypeId, 0))->name),
    hs_datum_count (totals.count),
    hs_datum_size (totals.shallow),
    hs_datum_size (totals.retained),
    hs_datum_size (freed.shallow),
    hs_datum_count (freed.count),
    hs_datum_size (freed.native),
  };
  hs_record_begin (cli->output, freed_columns, hs_cli_omitted (cli), cells);
  hs_record_end (cli->output);
  return true;
}

/* clang-format off */
const HsCommand hs_merged_paths_command = {
  "merged-paths", "FILE CLASS", 2, 2, 1, 0,
  N_("Why a class's instances are alive"),
  N_("Merges the paths to all instances of a class into one tree, roots first. Each row says how "
     "many instances lie behind it, and through how many objects."),
  run_merged_paths,
};

const HsCommand hs_freed_command = {
  "freed", "FILE CLASS", 2, 2, 1, 0,
  N_("What dropping all instances would free"),
  N_("Works out exactly what would be freed if every instance of a class went. That can be more "
     "than the class's retained size, which leaves out what its instances share."),
  run_freed,
};
/* clang-format on */
