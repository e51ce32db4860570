#pragma once

#include "cli/hs-cli.h"

/* A command turns its words into the parameters of a view. */
typedef struct
{
  const char *name;
  const char *operands; /* "FILE [ADDRESS]" */

  /* Reads the one operand after the dumps into the parameters. NULL if there is none. */
  bool (*read_operand) (const HsCli *cli, HsViewParams *params, GError **error);

  /* How many of the operands are dumps. The last of them is loaded for the command. */
  uint32_t n_files;
  bool operand_is_optional;

  bool sorts_by_shallow;        /* Unless told; else by retained size. */
  HsOptionSet options;          /* Besides those that all commands share. */
  const char *const *groupings; /* What --group takes. Ends in NULL. */
  HsOptionSet arranges_with;    /* Without these options, --sort and --group are ignored. */
  const char *sorts_by_all;     /* A command to suggest for a refused key, or NULL. */
  uint32_t refused_sort_keys;   /* A bit for each HsSortKey. */

  bool analyses; /* Though the view could do without. */
  const HsViewKind *view;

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
