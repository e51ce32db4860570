#include "cli/hs-path-table.h"

#include "analysis/hs-path.h"
#include "heap/hs-describe.h"

#include <glib/gi18n.h>

/* clang-format off */
static const HsColumn columns[] = {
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

void
hs_path_table_print (HsCli *cli, const GArray *steps, const char *key, uint64_t limit)
{
  HsTable *table = hs_table_begin (
      cli->output, &(HsTableSpec){ .columns = columns, .key = key, .limit = limit });

  for (guint i = 0; i < steps->len && hs_table_wants_row (table); i++)
    {
      const HsPathStep *step = &g_array_index (steps, HsPathStep, i);
      g_autofree char *preview = hs_describe_preview (cli->heap, step->object);
      const HsDatum cells[] = {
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
  hs_table_end (table, steps->len);
}
