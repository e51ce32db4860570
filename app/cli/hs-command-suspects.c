#include "analysis/suspects/hs-suspects.h"
#include "cli/hs-command.h"
#include "cli/hs-path-table.h"

#include <glib/gi18n.h>

/* clang-format off */
static const HsColumn columns[] = {
  { "address", NULL, 0 },
  { "class", NULL, 0 },
  { "retained", NULL, 0 },
  { "reason", NULL, 0 },
  { "detail", NULL, 0 },
  { "kind", NULL, 0 },
  { "count", NULL, 0 },
  { "retained_native", NULL, HS_COLUMN_NATIVE },
  { "certain", NULL, 0 },
  { 0 },
};
/* clang-format on */

static void
print_for_scripts (HsCli *cli, const GArray *suspects)
{
  HsTable *table = hs_cli_table (cli, columns, 0);

  for (guint i = 0; i < suspects->len && hs_table_wants_row (table); i++)
    {
      const HsSuspect *suspect = &g_array_index (suspects, HsSuspect, i);
      const HsDatum cells[] = {
        hs_datum_object (cli->heap, suspect->count == 1 ? suspect->object : HS_NO_OBJECT),
        hs_datum_text (hs_heap_type (cli->heap, suspect->type)->name),
        hs_datum_size (suspect->retained),
        hs_datum_text (suspect->reason),
        hs_datum_text (suspect->detail),
        hs_datum_text (hs_suspect_kind_id (suspect->kind)),
        hs_datum_count (suspect->count),
        hs_datum_size (suspect->native),
        hs_datum_boolean (hs_suspect_is_certain (suspect)),
      };

      hs_table_open_row (table, cells);
      if (cli->output->format == HS_OUTPUT_JSON)
        hs_path_table_print (cli, suspect->path, "path", HS_NO_LIMIT);
      hs_table_close_row (table);
    }
  hs_table_end (table, 0);
}

static void
print_for_people (HsCli *cli, const GArray *suspects)
{
  const guint n_shown = (guint) MIN (suspects->len, cli->request->limit);
  g_autofree char *left_out = hs_explain_left_out (cli->analysis, suspects);

  if (left_out != NULL)
    {
      hs_output_line (cli->output, "%s", left_out);
      hs_output_blank_line (cli->output);
    }
  if (suspects->len == 0)
    hs_output_line (cli->output, "%s",
                    _ ("Nothing stands out: no one object or class holds much of the heap."));
  for (guint i = 0; i < n_shown; i++)
    {
      const HsSuspect *suspect = &g_array_index (suspects, HsSuspect, i);

      if (i > 0)
        hs_output_blank_line (cli->output);
      hs_output_line (cli->output, "%u. %s", i + 1, suspect->reason);
      if (suspect->detail != NULL)
        hs_output_line (cli->output, "   %s", suspect->detail);
      hs_output_blank_line (cli->output);
      cli->output->indent = "   ";
      hs_path_table_print (cli, suspect->path, NULL, HS_NO_LIMIT);
      cli->output->indent = "";
    }
  hs_output_left_out (cli->output, suspects->len - n_shown);
}

static bool
run_suspects (HsCli *cli, GError **error)
{
  if (!hs_cli_analyse (cli, error))
    return false;

  g_autoptr (GArray) suspects = hs_find_suspects (cli->analysis, cli->progress, error);
  if (suspects == NULL)
    return false;
  if (cli->output->format == HS_OUTPUT_TEXT)
    print_for_people (cli, suspects);
  else
    print_for_scripts (cli, suspects);
  return true;
}

/* clang-format off */
const HsCommand hs_suspects_command = {
  "suspects", "FILE", 1, 1, 1, 0,
  N_("Likely leaks, each with its path"),
  N_("Names the places where memory accumulates, the classes whose instances add up, and objects "
     "such as destroyed activities that should be gone. Each comes with the path that keeps it "
     "alive. Large is not always leaked: “diff” on two dumps shows what grows."),
  run_suspects,
};
/* clang-format on */
