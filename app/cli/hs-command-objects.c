#include "analysis/objects/hs-search.h"
#include "cli/hs-command.h"
#include "cli/hs-console.h"
#include "cli/hs-object-table.h"
#include "heap/hs-object.h"

#include <glib/gi18n.h>

static bool
run_instances (HsCli *cli, GError **error)
{
  g_autoptr (GArray) types = hs_cli_find_types (cli, error);
  HsSpaceId space = HS_ALL_SPACES;

  if (types == NULL || !hs_cli_find_space (cli, &space, error) || !hs_cli_analyse (cli, error))
    return false;

  g_autoptr (HsObjectList) list =
      hs_list_instances_of_all (cli->heap, types, space, cli->progress, error);
  cli->output->if_empty = _ ("The class has no instances.");
  return list != NULL && hs_object_table_print (cli, list, NULL, error);
}

static bool
check_grouping (const HsCli *cli, GError **error)
{
  uint32_t grouping = 0;

  if (hs_request_has (cli->request, HS_OPTION_GROUP) &&
      (cli->request->given & (HS_OPTION (SORT) | HS_OPTION (REVERSE))) != 0)
    return hs_usage_error (error, _ ("Groups are always listed by retained size, largest first"));
  return hs_request_choose (cli->request, HS_OPTION_GROUP, (const char *[]){ "class", NULL },
                            &grouping, error);
}

static bool
run_dominators (HsCli *cli, GError **error)
{
  HsObject node = HS_NODE_TOP;

  if (g_strcmp0 (cli->operand, "unreachable") == 0)
    node = HS_NODE_UNREACHABLE;
  else if (cli->operand != NULL && !hs_cli_find_object (cli, &node, error))
    return false;
  cli->output->if_empty = _ ("It keeps no other object alive.");
  if (!check_grouping (cli, error) || !hs_cli_analyse (cli, error))
    return false;

  g_autoptr (HsObjectList) list = hs_list_children (cli->analysis, node, cli->progress, error);
  if (list == NULL)
    return false;
  if (hs_request_has (cli->request, HS_OPTION_GROUP))
    return hs_object_table_print_groups (cli, list, error);
  return hs_object_table_print (cli, list, &node, error);
}

static bool
run_referrers (HsCli *cli, GError **error)
{
  HsObject object = HS_NO_OBJECT;

  cli->output->if_empty = _ ("No object refers to this one.");
  if (!hs_cli_find_object (cli, &object, error) || !check_grouping (cli, error) ||
      !hs_cli_analyse (cli, error))
    return false;

  g_autoptr (HsObjectList) list = hs_list_referrers (cli->analysis, object, cli->progress, error);
  if (list == NULL)
    return false;
  if (hs_request_has (cli->request, HS_OPTION_GROUP))
    return hs_object_table_print_groups (cli, list, error);
  return hs_object_table_print_referrers (cli, list, object, error);
}

static bool
run_search (HsCli *cli, GError **error)
{
  if (*cli->operand == '\0')
    return hs_usage_error (error, _ ("The text to look for is empty"));

  cli->output->if_empty = _ ("Nothing was found.");
  if (!hs_heap_has_contents (cli->heap) && !hs_search_is_for_address (cli->operand))
    hs_console_warn (_ ("%s: This kind of dump holds no text, so only an address can be found."),
                     cli->heap->display_name);

  g_autoptr (HsObjectList) list = hs_search (cli->heap, cli->operand, cli->progress, error);
  return list != NULL && hs_cli_analyse (cli, error) &&
         hs_object_table_print (cli, list, NULL, error);
}

#define ORDER_OPTIONS (HS_OPTION (SORT) | HS_OPTION (REVERSE))

/* clang-format off */
const HsCommand hs_instances_command = {
  "instances", "FILE CLASS", 2, 2, 1, ORDER_OPTIONS | HS_OPTION (SPACE),
  N_("The instances of a class"),
  N_("Lists the instances of a class, largest retained size first. CLASS is a full name such as "
     "java.util.HashMap, or a simple one if no other class has it."),
  run_instances,
};

const HsCommand hs_dominators_command = {
  "dominators", "FILE [ADDRESS]", 1, 2, 1, ORDER_OPTIONS | HS_OPTION (GROUP),
  N_("One level of the tree of owners"),
  N_("Lists the top level of the dominator tree, which adds up to the whole heap, or the objects "
     "that only the one at ADDRESS keeps alive. The word “unreachable” in place of an address "
     "lists the garbage. The rows can be grouped by class."),
  run_dominators,
};

const HsCommand hs_referrers_command = {
  "referrers", "FILE ADDRESS", 2, 2, 1, ORDER_OPTIONS | HS_OPTION (GROUP),
  N_("What refers to an object"),
  N_("Lists the objects that refer to the one at ADDRESS, each with the field that does it. The "
     "rows can be grouped by class."),
  run_referrers,
};

const HsCommand hs_search_command = {
  "search", "FILE TEXT", 2, 2, 1, ORDER_OPTIONS,
  N_("Strings by content, objects by address"),
  N_("Lists the strings that hold TEXT in any letter case. If TEXT is an address with its 0x, it "
     "also finds the object that covers that address."),
  run_search,
};
/* clang-format on */
