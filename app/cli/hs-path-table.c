#include "cli/hs-path-table.h"

#include "cli/hs-console.h"
#include "cli/hs-json.h"
#include "heap/hs-describe.h"

#include <glib/gi18n.h>

/* clang-format off */
static const HsColumn columns[] = {
  { "path", NULL, HS_COLUMN_OPTIONAL },
  { "address", N_("Address"), 0 },
  { "class", NULL, 0 },
  { "via", N_("Via"), 0 },
  { NULL, N_("Class"), 0 },
  { "retained", N_("Retained"), HS_COLUMN_FIGURE },
  { "preview", N_("Value"), 0 },
  { "folded", NULL, 0 },
  { 0 },
};
/* clang-format on */

static void
add_steps (HsCli *cli, HsTable *table, const GArray *steps, uint32_t path_number)
{
  for (guint i = 0; i < steps->len && hs_table_wants_row (table); i++)
    {
      const HsPathStep *step = &g_array_index (steps, HsPathStep, i);
      g_autofree char *preview = hs_describe_preview (cli->heap, step->object);
      const HsDatum cells[] = {
        hs_datum_count (path_number),
        hs_datum_object (cli->heap, step->object),
        hs_datum_text (hs_cli_class_of (cli, step->object)),
        hs_datum_text (step->via),
        hs_datum_text (hs_cli_class_of (cli, step->object)),
        hs_datum_size (hs_analysis_retained (cli->analysis, step->object)),
        hs_datum_text (preview),
        hs_datum_count (step->n_folded),
      };

      hs_table_add (table, cells);
    }
}

void
hs_path_table_print (HsCli *cli, const GArray *steps, const char *key, uint64_t limit)
{
  HsTable *table =
      hs_table_begin (cli->output, &(HsTableSpec){ columns, HS_COLUMN_OPTIONAL, key, limit });

  add_steps (cli, table, steps, 0);
  hs_table_end (table, steps->len);
}

bool
hs_path_table_print_all (HsCli *cli, const HsAllPaths *paths, HsPathStyle style, GError **error)
{
  HsOutput *output = cli->output;
  const uint32_t count = hs_all_paths_count (paths);
  const uint32_t n_shown = (uint32_t) MIN (count, cli->request->limit);
  HsTable *csv =
      output->format == HS_OUTPUT_CSV
          ? hs_table_begin (output, &(HsTableSpec){ .columns = columns, .limit = HS_NO_LIMIT })
          : NULL;
  bool done = true;

  if (output->format == HS_OUTPUT_JSON)
    hs_json_open_list (output, NULL);
  for (uint32_t i = 0; i < n_shown && done; i++)
    {
      g_autoptr (GArray) steps = hs_all_paths_get (paths, i, style, cli->progress, error);

      if (!(done = steps != NULL))
        break;
      if (output->format == HS_OUTPUT_TEXT)
        {
          if (i > 0)
            hs_output_blank_line (output);
          hs_output_line (output, _ ("Path %u of %u"), i + 1, count);
        }
      if (csv != NULL)
        add_steps (cli, csv, steps, i + 1);
      else
        hs_path_table_print (cli, steps, NULL, HS_NO_LIMIT);
    }
  if (csv != NULL)
    hs_table_end (csv, 0);
  if (output->format == HS_OUTPUT_JSON)
    hs_json_close_list (output);
  hs_output_left_out (output, count - n_shown);
  if (!hs_all_paths_is_complete (paths))
    hs_console_warn ("%s", _ ("There are more holders than these paths show."));
  return done;
}
