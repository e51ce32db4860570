#pragma once

#include "cli/hs-request.h"
#include "export/hs-export.h"

typedef enum
{
  HS_EXIT_DONE = 0,
  HS_EXIT_FAILED = 1,
  HS_EXIT_USAGE = 2,
  HS_EXIT_GREW = 3,
} HsExitStatus;

/* One run of the program: its dumps, and the steps that commands share. */
typedef struct
{
  const HsRequest *request;
  const char *operand; /* The word after the file, or NULL. */
  HsOutput *output;
  HsProgress *progress;
  HsExitStatus status; /* If the command succeeds. */
  char *verdict;       /* What to say about that status, after the results; or NULL. */

  HsDump *dump;     /* Loaded before the command starts. */
  HsDump *baseline; /* A second one, if the command reads one. */
} HsCli;

void hs_cli_clear (HsCli *cli);

/* Loads a dump, and passes on its warnings. */
HsDump *hs_cli_open (HsCli *cli, const char *path, const HsOpenOptions *options, GError **error);

/* These set the target of @params from the operand. The last is for a command that needs just one
 * class: of several of one name it takes the most used, and says so. */
bool hs_cli_find_object (const HsCli *cli, HsViewParams *params, GError **error);
bool hs_cli_find_classes (const HsCli *cli, HsViewParams *params, GError **error);
bool hs_cli_find_class (const HsCli *cli, HsViewParams *params, GError **error);

/* From --space. */
bool hs_cli_find_space (const HsCli *cli, HsSpaceId *space, GError **error);

/* Opens the view, passes on its caveat, and prints it in the user's format. */
bool hs_cli_show (HsCli *cli, HsViewParams *params, GError **error);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (HsCli, hs_cli_clear)
