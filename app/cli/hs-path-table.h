#pragma once

#include "analysis/paths/hs-all-paths.h"
#include "cli/hs-cli.h"

/* Prints an array of HsPathStep. @key is as in HsTableSpec. */
void hs_path_table_print (HsCli *cli, const GArray *steps, const char *key, uint64_t limit);

/* In JSON a list of such lists, and in CSV one table with each path's number. */
bool hs_path_table_print_all (HsCli *cli, const HsAllPaths *paths, HsPathStyle style,
                              GError **error);
