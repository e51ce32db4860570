#include "analysis/waste/hs-waste.h"
#include "cli/hs-command.h"
#include "cli/hs-console.h"
#include "cli/hs-json.h"

#include <glib/gi18n.h>

/* clang-format off */
static const HsColumn columns[] = {
  { "kind", NULL, 0 },
  { "class", NULL, 0 },
  { "count", NULL, 0 },
  { "bytes", NULL, 0 },
  { "preview", NULL, 0 },
  { "counted", NULL, 0 },
  { "example", NULL, 0 },
  { "advice", NULL, 0 },
  { "held_by", NULL, HS_COLUMN_OPTIONAL },
  { 0 },
};

static const HsColumn text_columns[] = {
  { NULL, N_("Wasted"), HS_COLUMN_FIGURE },
  { NULL, N_("Objects"), HS_COLUMN_FIGURE },
  { NULL, N_("Kind"), 0 },
  { NULL, N_("What"), 0 },
  { NULL, N_("Where to change it"), 0 },
  { 0 },
};

static const HsColumn total_columns[] = {
  { NULL, N_("Wasted"), HS_COLUMN_FIGURE },
  { NULL, N_("Share"), HS_COLUMN_FIGURE },
  { NULL, N_("Kind"), 0 },
  { NULL, N_("What to do"), 0 },
  { 0 },
};
/* clang-format on */

#define ANY_KIND HS_N_WASTE_KINDS

static void
add_json_holders (HsCli *cli, const HsWaste *waste, const HsWasteItem *item)
{
  g_autoptr (GArray) holders = hs_waste_holders (waste, item);

  hs_json_add (cli->output, "holders_sampled",
               hs_datum_boolean (holders->len > 0 && item->count > HS_WASTE_SAMPLE));
  hs_json_open_list (cli->output, "holders");
  for (guint i = 0; i < holders->len; i++)
    {
      const HsWasteHolder *holder = &g_array_index (holders, HsWasteHolder, i);

      hs_json_open_object (cli->output, NULL);
      hs_json_add (cli->output, "field", hs_datum_text (holder->name));
      hs_json_add (cli->output, "count", hs_datum_count (holder->count));
      hs_json_close_object (cli->output);
    }
  hs_json_close_list (cli->output);
}

static void
add_for_scripts (HsCli *cli, HsTable *table, const HsWaste *waste, const HsWasteItem *item)
{
  const bool is_json = cli->output->format == HS_OUTPUT_JSON;
  g_autofree char *preview = hs_waste_preview (waste, item);
  g_autofree char *advice = hs_waste_advice (waste, item);
  g_autofree char *holders = is_json ? NULL : hs_waste_describe_holders (waste, item);
  const HsDatum cells[] = {
    hs_datum_text (hs_waste_kind_id (item->kind)),
    hs_datum_text (hs_heap_type (cli->heap, item->type)->name),
    hs_datum_count (item->count),
    hs_datum_size (item->bytes),
    hs_datum_text (preview),
    hs_datum_size (item->counted),
    hs_datum_object (cli->heap, item->example),
    hs_datum_text (advice),
    hs_datum_text (holders),
  };

  hs_table_open_row (table, cells);
  if (is_json)
    add_json_holders (cli, waste, item);
  hs_table_close_row (table);
}

static void
add_for_people (HsCli *cli, HsTable *table, const HsWaste *waste, const HsWasteItem *item)
{
  const bool is_value =
      item->kind == HS_WASTE_DUPLICATE_STRING || item->kind == HS_WASTE_DUPLICATE_ARRAY;
  g_autofree char *preview = hs_waste_preview (waste, item);
  g_autofree char *class = g_strconcat (hs_heap_type (cli->heap, item->type)->simple_name,
                                        *preview != '\0' ? ", " : "", preview, NULL);
  g_autofree char *where = item->kind == HS_WASTE_PADDING ? hs_waste_advice (waste, item)
                                                          : hs_waste_describe_holders (waste, item);

  hs_table_add (table,
                (HsDatum[]){ hs_datum_size (item->bytes), hs_datum_count (item->count),
                             hs_datum_text (hs_waste_kind_id (item->kind)),
                             hs_datum_text (is_value ? preview : class), hs_datum_text (where) });
}

static void
print_totals (HsCli *cli, const HsWaste *waste)
{
  const uint64_t whole = hs_waste_whole (cli->heap);
  HsTable *table = hs_table_begin (
      cli->output, &(HsTableSpec){ .columns = total_columns, .limit = HS_NO_LIMIT });

  for (HsWasteKind kind = 0; kind < HS_N_WASTE_KINDS; kind++)
    {
      const uint64_t bytes = hs_waste_kind_total (waste, kind).bytes;

      if (bytes > 0)
        hs_table_add (table, (HsDatum[]){ hs_datum_size (bytes), hs_datum_share (bytes, whole),
                                          hs_datum_text (hs_waste_kind_id (kind)),
                                          hs_datum_text (hs_waste_kind_advice (kind)) });
    }
  hs_table_add (table, (HsDatum[]){ hs_datum_size (hs_waste_total (waste)),
                                    hs_datum_share (hs_waste_total (waste), whole),
                                    hs_datum_text (_ ("in all")), HS_NULL_DATUM });
  hs_table_end (table, 0);
  hs_output_blank_line (cli->output);
}

static bool
run_waste (HsCli *cli, GError **error)
{
  const bool is_text = cli->output->format == HS_OUTPUT_TEXT;
  const char *ids[HS_N_WASTE_KINDS + 1] = { NULL };
  uint32_t wanted = ANY_KIND;

  for (HsWasteKind kind = 0; kind < HS_N_WASTE_KINDS; kind++)
    ids[kind] = hs_waste_kind_id (kind);
  if (!hs_request_choose (cli->request, HS_OPTION_KIND, ids, &wanted, error) ||
      !hs_cli_analyse (cli, error))
    return false;

  g_autoptr (HsWaste) waste = hs_waste_new (cli->analysis, cli->progress, error);
  if (waste == NULL)
    return false;
  if (hs_waste_caveat (waste) != NULL)
    hs_console_warn ("%s: %s", cli->heap->display_name, hs_waste_caveat (waste));
  if (is_text && hs_waste_n_items (waste) == 0)
    {
      hs_output_line (cli->output, "%s", _ ("No waste was found."));
      return true;
    }
  if (is_text && wanted == ANY_KIND)
    print_totals (cli, waste);

  HsTable *table = hs_cli_table (cli, is_text ? text_columns : columns,
                                 cli->output->format == HS_OUTPUT_JSON ? HS_COLUMN_OPTIONAL : 0);
  for (uint32_t i = 0; i < hs_waste_n_items (waste) && hs_table_wants_row (table); i++)
    {
      const HsWasteItem *item = hs_waste_item (waste, i);

      if (wanted == ANY_KIND || item->kind == wanted)
        (is_text ? add_for_people : add_for_scripts) (cli, table, waste, item);
    }
  hs_table_end (table, wanted == ANY_KIND ? hs_waste_n_items (waste)
                                          : hs_waste_kind_total (waste, wanted).n_items);
  return true;
}

/* clang-format off */
const HsCommand hs_waste_command = {
  "waste", "FILE", 1, 1, 1, HS_OPTION (KIND),
  N_("Bytes that could be saved"),
  N_("Lists wasted bytes by cause, largest first, with the fields that hold the offenders. The "
     "kinds are padding, duplicate-string, duplicate-array, empty-collection, spare-capacity, "
     "boxed and large-array. No byte counts twice in the totals."),
  run_waste,
};
/* clang-format on */
