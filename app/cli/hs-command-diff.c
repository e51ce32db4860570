#include "base/hs-units.h"
#include "cli/hs-change-table.h"
#include "cli/hs-command.h"
#include "cli/hs-console.h"

#include <glib/gi18n.h>

static HsHeap *
open_old (HsCli *cli, GError **error)
{
  const HsRequest *request = cli->request;
  HsOpenOptions options = request->open;

  if (hs_request_has (request, HS_OPTION_OLD_DUMP))
    options.dump_index = (uint32_t) request->numbers[HS_OPTION_OLD_DUMP] - 1;
  if (hs_request_has (request, HS_OPTION_OLD_MAPPING))
    options.mapping_path = request->texts[HS_OPTION_OLD_MAPPING];
  return hs_cli_open (cli, request->words[1], &options, error);
}

static void
judge_growth (HsCli *cli, int64_t growth)
{
  const uint64_t allowed = cli->request->numbers[HS_OPTION_FAIL_OVER];

  if (!hs_request_has (cli->request, HS_OPTION_FAIL_OVER) || growth <= (int64_t) allowed)
    return;

  g_autofree char *grown = hs_format_count ((uint64_t) growth);
  g_autofree char *limit = hs_format_count (allowed);
  g_autofree char *message = g_strdup_printf (
      ngettext ("The heap grew by %s byte, and the limit is %s",
                "The heap grew by %s bytes, and the limit is %s", hs_plural ((uint64_t) growth)),
      grown, limit);
  hs_output_flush (cli->output);
  hs_console_say (message);
  cli->status = HS_EXIT_GREW;
}

static bool
run_diff (HsCli *cli, GError **error)
{
  HsChangeQuery query;

  if (!hs_change_query_read (cli, &query, error))
    return false;

  g_autoptr (HsHeap) old = open_old (cli, error);
  if (old == NULL || !hs_cli_analyse (cli, error) ||
      (cli->baseline = hs_analysis_new (old, hs_cli_index_use (cli), cli->progress, error)) == NULL)
    return false;
  if (old->runtime != cli->heap->runtime)
    hs_console_warn ("%s", _ ("The two dumps are from different runtimes."));

  g_autoptr (HsComparison) comparison =
      hs_comparison_new (old, cli->baseline, cli->heap, cli->analysis, cli->progress, error);
  if (comparison == NULL)
    return false;
  hs_change_table_print (cli, comparison, &query);
  judge_growth (cli, hs_change_delta (hs_comparison_whole (comparison), HS_SORT_SHALLOW));
  return true;
}

/* clang-format off */
const HsCommand hs_diff_command = {
  "diff", "OLD NEW", 2, 2, 2,
  HS_CHANGE_OPTIONS | HS_OPTION (FAIL_OVER) | HS_OPTION (OLD_DUMP) | HS_OPTION (OLD_MAPPING),
  N_("What grew between two dumps"),
  N_("Lists the classes that changed from one dump to another, largest growth in shallow size "
     "first. Classes are matched by name. The rows can be grouped by package."),
  run_diff,
};
/* clang-format on */
