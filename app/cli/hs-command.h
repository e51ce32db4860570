#pragma once

#include "cli/hs-cli.h"

/* A command turns its words into the parameters of a view. */
typedef struct
{
  const char *name;
  const char *operands; /* "FILE [ADDRESS]" */

  /* How many of the operands are dumps. The last of them is loaded for the command. */
  uint32_t n_files;

  /* Reads the one operand after those into the parameters. NULL if there is none. */
  bool (*read_operand) (const HsCli *cli, HsViewParams *params, GError **error);
  bool operand_is_optional;

  HsOptionSet options;          /* Besides those that all commands share. */
  const char *const *groupings; /* What --group takes. Ends in NULL. */
  bool sorts_by_shallow;        /* Unless told; else by retained size. */
  uint32_t refused_sort_keys;   /* A bit for each HsSortKey. */

  const HsViewKind *view;
  bool analyses; /* Though the view could do without. */

  /* For a command that does more than hs_cli_show (); else NULL. */
  bool (*run) (HsCli *cli, HsViewParams *params, GError **error);

  /* Not yet translated. */
  const char *summary;
  const char *details;
} HsCommand;

/* In the order that the help lists them. Ends in one without a name. */
extern const HsCommand hs_commands[];

const HsCommand *hs_command_find (const char *name, GError **error);
HsOptionSet hs_command_options (const HsCommand *command);

/* Once the command's dump is loaded. */
bool hs_command_run (const HsCommand *command, HsCli *cli, GError **error);
