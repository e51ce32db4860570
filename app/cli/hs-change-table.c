#include "cli/hs-change-table.h"

#include "base/hs-units.h"

#include <glib/gi18n.h>

/* clang-format off */
static const HsColumn columns[] = {
  { "class", N_("Name"), 0 },
  { "count_delta", N_("Instances"), HS_COLUMN_FIGURE },
  { "shallow_delta", N_("Shallow"), HS_COLUMN_FIGURE },
  { "retained_delta", N_("Retained"), HS_COLUMN_FIGURE | HS_COLUMN_RETAINED },
  { "old_count", NULL, 0 },
  { "new_count", NULL, 0 },
  { "old_shallow", N_("Was"), HS_COLUMN_FIGURE },
  { "new_shallow", N_("Becomes"), HS_COLUMN_FIGURE },
  { 0 },
};
/* clang-format on */

bool
hs_change_query_read (const HsCli *cli, HsChangeQuery *query, GError **error)
{
  uint32_t grouping = 0;

  if (!hs_request_choose (cli->request, HS_OPTION_GROUP,
                          (const char *[]){ "class", "package", NULL }, &grouping, error) ||
      !hs_request_order (cli->request, HS_SORT_SHALLOW, &query->order, error))
    return false;
  query->by_package = grouping == 1;
  return query->order.key != HS_SORT_NATIVE ||
         hs_usage_error (error, _ ("Native sizes are not compared"));
}

static void
print_totals (HsOutput *output, const HsChange *whole)
{
  g_autofree char *before = hs_format_size (whole->before.shallow);
  g_autofree char *after = hs_format_size (whole->after.shallow);
  g_autofree char *bytes = hs_format_size_change (hs_change_delta (whole, HS_SORT_SHALLOW));

  hs_output_blank_line (output);
  hs_output_line (output, _ ("The whole heap goes from %s to %s (%s)."), before, after, bytes);
}

void
hs_change_table_print (HsCli *cli, const HsComparison *comparison, const HsChangeQuery *query)
{
  const HsChange *whole = hs_comparison_whole (comparison);
  g_autoptr (GPtrArray) changes =
      hs_changes_select (query->by_package ? hs_comparison_packages (comparison) : whole->classes,
                         cli->request->texts[HS_OPTION_FILTER], query->order);
  HsTable *table = hs_cli_table (cli, columns, 0);

  for (guint i = 0; i < changes->len; i++)
    {
      const HsChange *change = changes->pdata[i];
      const HsDatum cells[] = {
        hs_datum_text (change->name),
        hs_datum_count_change (hs_change_delta (change, HS_SORT_COUNT)),
        hs_datum_size_change (hs_change_delta (change, HS_SORT_SHALLOW)),
        hs_datum_size_change (hs_change_delta (change, HS_SORT_RETAINED)),
        hs_datum_count (change->before.count),
        hs_datum_count (change->after.count),
        hs_datum_size (change->before.shallow),
        hs_datum_size (change->after.shallow),
      };

      hs_table_add (table, cells);
    }
  cli->output->if_empty = _ ("No class has changed.");
  hs_table_end (table, 0);
  if (cli->output->format == HS_OUTPUT_TEXT)
    print_totals (cli->output, whole);
}
