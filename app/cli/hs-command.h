#pragma once

#include "cli/hs-cli.h"

typedef struct
{
  const char *name;
  const char *operands; /* "FILE [ADDRESS]" */
  uint32_t min_operands;
  uint32_t max_operands;

  /* How many of the operands are dumps. The last of them is opened for the command. */
  uint32_t n_files;
  HsOptionSet options; /* Besides those that all commands share. */

  /* Not yet translated. */
  const char *summary;
  const char *details;

  bool (*run) (HsCli *cli, GError **error);
} HsCommand;

/* In the order that the help lists them. Ends in NULL. */
extern const HsCommand *const hs_commands[];

extern const HsCommand hs_summary_command;
extern const HsCommand hs_suspects_command;
extern const HsCommand hs_waste_command;
extern const HsCommand hs_diff_command;
extern const HsCommand hs_histogram_command;
extern const HsCommand hs_classes_command;
extern const HsCommand hs_instances_command;
extern const HsCommand hs_dominators_command;
extern const HsCommand hs_object_command;
extern const HsCommand hs_statics_command;
extern const HsCommand hs_entries_command;
extern const HsCommand hs_referrers_command;
extern const HsCommand hs_path_command;
extern const HsCommand hs_merged_paths_command;
extern const HsCommand hs_freed_command;
extern const HsCommand hs_layout_command;
extern const HsCommand hs_breakdown_command;
extern const HsCommand hs_what_if_command;
extern const HsCommand hs_search_command;
extern const HsCommand hs_threads_command;
extern const HsCommand hs_cache_command;

const HsCommand *hs_command_find (const char *name, GError **error);
HsOptionSet hs_command_options (const HsCommand *command);
