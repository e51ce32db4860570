#include "analysis/dominators/hs-index-cache.h"
#include "base/hs-cache-folder.h"
#include "cli/hs-command.h"

#include <glib/gi18n.h>

/* clang-format off */
static const HsColumn columns[] = {
  { "folder", N_("Folder"), 0 },
  { "indexes", N_("Saved indexes"), 0 },
  { "bytes", N_("Size"), 0 },
  { "limit", N_("Limit"), 0 },
  { 0 },
};
/* clang-format on */

static bool
run_cache (HsCli *cli, GError **error)
{
  const char *action = cli->operand != NULL ? cli->operand : "show";

  if (!g_str_equal (action, "show") && !g_str_equal (action, "clear"))
    return hs_usage_error (error, _ ("“cache” takes show or clear, not “%s”"), action);
  if (g_str_equal (action, "clear") && !hs_index_cache_clear (error))
    return false;

  g_autofree char *folder = hs_cache_folder_get_path ();
  const HsCacheUsage usage = hs_index_cache_usage ();
  hs_record_begin (cli->output, columns, 0,
                   (HsDatum[]){ hs_datum_text (folder), hs_datum_count (usage.count),
                                hs_datum_size (usage.bytes), hs_datum_size (usage.limit) });
  hs_record_end (cli->output);
  return true;
}

/* clang-format off */
const HsCommand hs_cache_command = {
  "cache", "[show|clear]", 0, 1, 0, 0,
  N_("Show or clear the saved indexes"),
  N_("The analysis of a large dump is saved, so that the next command on it answers at once. This "
     "shows where the saved indexes are and how much room they take, or removes them."),
  run_cache,
};
/* clang-format on */
