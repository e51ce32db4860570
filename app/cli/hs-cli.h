#pragma once

#include "cli/hs-request.h"
#include "cli/hs-table.h"

typedef enum
{
  HS_EXIT_DONE = 0,
  HS_EXIT_FAILED = 1,
  HS_EXIT_USAGE = 2,
  HS_EXIT_GREW = 3,
} HsExitStatus;

/* One run of the program: what a command works with, and the steps that commands share. */
typedef struct
{
  const HsRequest *request;
  const char *operand; /* The word after the file, or NULL. */
  HsOutput *output;
  HsProgress *progress;
  HsExitStatus status; /* If the command succeeds. */

  HsHeap *heap;         /* Open before the command starts. */
  HsAnalysis *analysis; /* NULL before hs_cli_analyse (). */
  HsAnalysis *baseline; /* A second dump's, if the command reads one. */
} HsCli;

void hs_cli_clear (HsCli *cli);

/* Opens a dump, and passes on its warnings. */
HsHeap *hs_cli_open (HsCli *cli, const char *path, const HsOpenOptions *options, GError **error);

HsIndexUse hs_cli_index_use (const HsCli *cli);
bool hs_cli_analyse (HsCli *cli, GError **error);

/* The object at the address that the operand gives. */
bool hs_cli_find_object (const HsCli *cli, HsObject *object, GError **error);

/* The HsTypeId of each class that the operand names. Several are classes of one name. */
GArray *hs_cli_find_types (const HsCli *cli, GError **error);

/* The same for a command that needs just one. Of several it takes the most used, and says so. */
bool hs_cli_find_type (const HsCli *cli, HsTypeId *type, GError **error);

/* Fails if the dump has no spaces. */
bool hs_cli_check_spaces (const HsCli *cli, GError **error);

/* From --space. */
bool hs_cli_find_space (const HsCli *cli, HsSpaceId *space, GError **error);

/* The kinds of column that this run has no figures for. */
HsColumnFlags hs_cli_omitted (const HsCli *cli);

/* Begins the table of results, with the user's limit. */
HsTable *hs_cli_table (HsCli *cli, const HsColumn *columns, HsColumnFlags omitted);

/* The class of @node, also if it is the node of the unreachable objects. */
const char *hs_cli_class_of (const HsCli *cli, HsObject node);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (HsCli, hs_cli_clear)
