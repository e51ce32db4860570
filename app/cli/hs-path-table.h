#pragma once

#include "cli/hs-cli.h"

/* Prints an array of HsPathStep. @key is as in HsTableSpec. */
void hs_path_table_print (HsCli *cli, const GArray *steps, const char *key, uint64_t limit);
