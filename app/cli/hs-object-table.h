#pragma once

#include "cli/hs-cli.h"

/* Sorts @list as the user asks, and prints a row for each object. If @holder is given, a column
 * says how that node holds them. Needs the analysis. */
bool hs_object_table_print (HsCli *cli, HsObjectList *list, const HsObject *holder, GError **error);

/* The same with a row for each class. */
bool hs_object_table_print_groups (HsCli *cli, const HsObjectList *list, GError **error);

/* Prints @list, with how each of its objects refers to @target. */
bool hs_object_table_print_referrers (HsCli *cli, HsObjectList *list, HsObject target,
                                      GError **error);
