#include "base/hs-error.h"
#include "cli/hs-change-table.h"
#include "cli/hs-command.h"
#include "cli/hs-layout-printer.h"
#include "formats/hs-what-if.h"

#include <glib/gi18n.h>

/* clang-format off */
static const HsColumn columns[] = {
  { "setting", N_("Setting"), 0 },
  { "flag", N_("JVM flag"), 0 },
  { "bytes", N_("Size"), HS_COLUMN_FIGURE },
  { "bytes_delta", N_("Change"), HS_COLUMN_FIGURE },
  { "assumption", N_("Note"), 0 },
  { 0 },
};
/* clang-format on */

static HsHeap *
predict (HsCli *cli, const HsWhatIf *setting, GError **error)
{
  return hs_what_if_open (cli->heap, &cli->request->open, &setting->shape, cli->progress, error);
}

static uint64_t
size_of (const HsHeap *heap, HsTypeId type)
{
  return (type == HS_NO_TYPE ? heap->total : hs_heap_tally (heap, type, HS_ALL_SPACES)).shallow;
}

static bool
print_settings (HsCli *cli, const GArray *settings, HsTypeId type, GError **error)
{
  g_autofree uint64_t *sizes = g_new0 (uint64_t, settings->len);

  for (guint i = 0; i < settings->len; i++)
    {
      g_autoptr (HsHeap) predicted = predict (cli, &g_array_index (settings, HsWhatIf, i), error);

      if (predicted == NULL)
        return false;
      sizes[i] = size_of (predicted, type);
    }

  HsTable *table = hs_cli_table (cli, columns, 0);
  for (guint i = 0; i < settings->len; i++)
    {
      const HsWhatIf *setting = &g_array_index (settings, HsWhatIf, i);
      const HsDatum cells[] = {
        hs_datum_text (setting->id),
        hs_datum_text (setting->flag),
        hs_datum_size (sizes[i]),
        hs_datum_size_change ((int64_t) (sizes[i] - size_of (cli->heap, type))),
        hs_datum_text (setting->assumption),
      };

      hs_table_add (table, cells);
    }
  hs_table_end (table, 0);
  return true;
}

static bool
print_prediction (HsCli *cli, const HsWhatIf *setting, HsTypeId type, GError **error)
{
  HsChangeQuery query;

  if (!hs_change_query_read (cli, &query, error))
    return false;

  g_autoptr (HsHeap) predicted = predict (cli, setting, error);
  if (predicted == NULL)
    return false;
  if (type != HS_NO_TYPE)
    return hs_layout_show (cli, predicted, type, HS_NO_OBJECT, error);

  g_autoptr (HsComparison) comparison =
      hs_comparison_new (cli->heap, NULL, predicted, NULL, cli->progress, error);
  if (comparison == NULL)
    return false;

  /* The largest change comes first, which for a setting that saves is the lowest. */
  if (query.order.key != HS_SORT_NAME && predicted->total.shallow < cli->heap->total.shallow)
    query.order.ascending = !query.order.ascending;
  hs_change_table_print (cli, comparison, &query);
  return true;
}

static bool
run_what_if (HsCli *cli, GError **error)
{
  const bool has_setting = hs_request_has (cli->request, HS_OPTION_SETTING);
  g_autoptr (GArray) settings = hs_what_if_list (cli->heap);
  g_autofree const char **ids = g_new0 (const char *, settings->len + 1);
  HsTypeId type = HS_NO_TYPE;
  uint32_t chosen = 0;

  if (settings->len == 0)
    {
      g_set_error (error, HS_ERROR, HS_ERROR_UNSUPPORTED,
                   _ ("%s: Sizes can be predicted only for a dump of a HotSpot JVM"),
                   cli->heap->display_name);
      return false;
    }
  if (hs_request_has (cli->request, HS_OPTION_OUTPUT) && (!has_setting || cli->operand == NULL))
    return hs_usage_error (error, _ ("--output needs a class and --setting"));
  for (guint i = 0; i < settings->len; i++)
    ids[i] = g_array_index (settings, HsWhatIf, i).id;
  if (!hs_request_choose (cli->request, HS_OPTION_SETTING, ids, &chosen, error) ||
      (cli->operand != NULL && !hs_cli_find_type (cli, &type, error)))
    return false;
  if (has_setting)
    return print_prediction (cli, &g_array_index (settings, HsWhatIf, chosen), type, error);
  return print_settings (cli, settings, type, error);
}

/* clang-format off */
const HsCommand hs_what_if_command = {
  "what-if", "FILE [CLASS]", 1, 2, 1, HS_CHANGE_OPTIONS | HS_OPTION (SETTING) | HS_OPTION (OUTPUT),
  N_("The size under other JVM settings"),
  N_("Predicts the size of the heap, or of a class's instances, with compact headers, other "
     "references or another alignment. With --setting it lists the change in each class, which "
     "can be grouped by package, or shows the layout that CLASS would have."),
  run_what_if,
};
/* clang-format on */
