#include "cli/hs-command.h"

#include <glib/gi18n.h>

/* clang-format off */
const HsCommand *const hs_commands[] = {
  &hs_summary_command,
  &hs_suspects_command,
  &hs_waste_command,
  &hs_diff_command,
  &hs_histogram_command,
  &hs_classes_command,
  &hs_instances_command,
  &hs_dominators_command,
  &hs_object_command,
  &hs_statics_command,
  &hs_entries_command,
  &hs_referrers_command,
  &hs_path_command,
  &hs_merged_paths_command,
  &hs_freed_command,
  &hs_layout_command,
  &hs_breakdown_command,
  &hs_what_if_command,
  &hs_search_command,
  &hs_threads_command,
  &hs_cache_command,
  NULL,
};
/* clang-format on */

const HsCommand *
hs_command_find (const char *name, GError **error)
{
  for (const HsCommand *const *command = hs_commands; *command != NULL; command++)
    if (g_str_equal ((*command)->name, name))
      return *command;
  hs_usage_error (error, _ ("“%s” is not a command"), name);
  return NULL;
}

HsOptionSet
hs_command_options (const HsCommand *command)
{
  return HS_GENERAL_OPTIONS | (command->n_files > 0 ? HS_READING_OPTIONS : 0) | command->options;
}
