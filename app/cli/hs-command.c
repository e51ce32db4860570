/* What every command does: it reads the common options into a view's parameters. */

#include "cli/hs-command.h"

const HsCommand *
hs_command_find (const char *name, GError **error)
{
  for (const HsCommand *command = hs_commands; command->name != NULL; command++)
    if (g_str_equal (command->name, name))
      return command;
  hs_usage_error (error, _ ("“%s” is not a command"), name);
  return NULL;
}

HsOptionSet
hs_command_options (const HsCommand *command)
{
  return HS_GENERAL_OPTIONS | (command->n_files > 0 ? HS_READING_OPTIONS : 0) | command->options;
}

static bool
read_order (const HsCommand *command, const HsRequest *request, HsSortOrder *order, GError **error)
{
  static const char *const keys[] = {
    [HS_SORT_NAME] = "name",
    [HS_SORT_COUNT] = "count",
    [HS_SORT_SHALLOW] = "shallow",
    [HS_SORT_PADDING] = "padding",
    [HS_SORT_RETAINED] = "retained",
    [HS_SORT_NATIVE] = "native",
    NULL,
  };
  uint32_t key = command->sorts_by_shallow ? HS_SORT_SHALLOW : HS_SORT_RETAINED;

  if (!hs_request_choose (request, HS_OPTION_SORT, keys, &key, error))
    return false;
  order->key = key;
  order->ascending = (key == HS_SORT_NAME) != hs_request_has (request, HS_OPTION_REVERSE);
  if ((command->refused_sort_keys >> key & 1) == 0)
    return true;
  if (command->sorts_by_all == NULL)
    return hs_usage_error (error, _ ("“%s” has no such column to sort by"), command->name);
  return hs_usage_error (error, _ ("“%s” has no such column to sort by; “%s” has"), command->name,
                         command->sorts_by_all);
}

static bool
read_grouping (const HsCommand *command, const HsRequest *request, HsViewParams *params,
               GError **error)
{
  const char *name = request->texts[HS_OPTION_GROUP];
  uint32_t index = 0;

  if (name == NULL)
    return true;
  params->by_class = g_str_equal (name, "class") && command->groupings[1] == NULL;
  params->grouping = g_str_equal (name, "package")       ? HS_GROUP_BY_PACKAGE
                     : g_str_equal (name, "inheritance") ? HS_GROUP_BY_INHERITANCE
                     : g_str_equal (name, "loader")      ? HS_GROUP_BY_LOADER
                                                         : HS_GROUP_FLAT;
  return hs_request_choose (request, HS_OPTION_GROUP, command->groupings, &index, error);
}

bool
hs_command_run (const HsCommand *command, HsCli *cli, GError **error)
{
  const HsRequest *request = cli->request;
  const bool arranges = (command->arranges_with & ~request->given) == 0;
  g_autoptr (HsViewParams) params =
      hs_view_params_new (command->view, hs_selection_of_type (cli->dump, HS_NO_TYPE));

  params->filter = g_strdup (request->texts[HS_OPTION_FILTER]);
  params->limit = request->limit;
  params->skip = request->numbers[HS_OPTION_SKIP];
  params->with_empty = !hs_request_has (request, HS_OPTION_SPACE);
  if ((cli->operand != NULL && !command->read_operand (cli, params, error)) ||
      (arranges && !read_grouping (command, request, params, error)) ||
      (arranges && !read_order (command, request, &params->order, error)) ||
      !hs_cli_find_space (cli, &params->space, error) ||
      (command->analyses && !hs_dump_analyse (cli->dump, cli->progress, error)))
    return false;
  params->is_folded = !hs_request_has (request, HS_OPTION_NO_FOLD) &&
                      (hs_request_has (request, HS_OPTION_FOLD) ||
                       (request->format == HS_FOR_TEXT && !params->by_class));
  return (command->run != NULL ? command->run : hs_cli_show) (cli, params, error);
}
