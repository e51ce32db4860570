#include "analysis/paths/hs-all-paths.h"
#include "cli/hs-command.h"
#include "cli/hs-path-table.h"

#include <glib/gi18n.h>

static bool
run_path (HsCli *cli, GError **error)
{
  const HsRequest *request = cli->request;
  const bool folded =
      !hs_request_has (request, HS_OPTION_NO_FOLD) &&
      (hs_request_has (request, HS_OPTION_FOLD) || request->format == HS_OUTPUT_TEXT);
  const HsPathStyle style = folded ? HS_PATH_FOLDED : HS_PATH_EVERY_STEP;
  HsObject object = HS_NO_OBJECT;

  if (!hs_cli_find_object (cli, &object, error) || !hs_cli_analyse (cli, error))
    return false;

  if (hs_request_has (request, HS_OPTION_ALL))
    {
      g_autoptr (HsAllPaths) paths = hs_all_paths_new (cli->analysis, object, cli->progress, error);

      return paths != NULL && hs_path_table_print_all (cli, paths, style, error);
    }

  g_autoptr (GArray) steps = hs_path_to (cli->analysis, object, style, cli->progress, error);
  if (steps == NULL)
    return false;
  hs_path_table_print (cli, steps, NULL, request->limit);
  return true;
}

/* clang-format off */
const HsCommand hs_path_command = {
  "path", "FILE ADDRESS", 2, 2, 1, HS_OPTION (FOLD) | HS_OPTION (NO_FOLD) | HS_OPTION (ALL),
  N_("Why an object is alive"),
  N_("Shows the best path from a root to the object at ADDRESS, root first: the shortest of the "
     "strongest, through a lasting holder if there is one. --all adds a path for each other holder. "
     "Unless told, text is folded, so that a collection leads straight to its entry, while JSON "
     "and CSV hold every step."),
  run_path,
};
/* clang-format on */
