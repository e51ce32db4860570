#include "analysis/classes/hs-breakdown.h"
#include "cli/hs-command.h"

#include <glib/gi18n.h>

/* clang-format off */
static const HsColumn columns[] = {
  { "part", NULL, 0 },
  { NULL, N_("Part"), 0 },
  { "count", N_("Objects"), HS_COLUMN_FIGURE | HS_COLUMN_OPTIONAL },
  { "bytes", N_("Size"), HS_COLUMN_FIGURE },
  { NULL, N_("Share"), HS_COLUMN_FIGURE },
  { 0 },
};
/* clang-format on */

static void
add_part (const HsCli *cli, HsTable *table, const char *id, const char *label, HsTally tally)
{
  hs_table_add (table, (HsDatum[]){ hs_datum_text (id), hs_datum_text (label),
                                    hs_datum_count (tally.count), hs_datum_size (tally.shallow),
                                    hs_datum_share (tally.shallow, cli->heap->total.shallow) });
}

static bool
print_uses (HsCli *cli, GError **error)
{
  HsUseTotals totals;

  if (!hs_heap_breakdown (cli->heap, &totals, cli->progress, error))
    return false;

  HsTable *table = hs_cli_table (cli, columns, HS_COLUMN_OPTIONAL);
  for (HsUse use = 0; use < HS_N_USES; use++)
    add_part (cli, table, hs_use_id (use), hs_use_label (use),
              (HsTally){ .shallow = totals.bytes[use] });
  hs_table_end (table, 0);
  return true;
}

static bool
print_strengths (HsCli *cli, GError **error)
{
  if (!hs_cli_analyse (cli, error))
    return false;

  HsTable *table = hs_cli_table (cli, columns, 0);
  for (HsStrength strength = 0; strength < HS_N_STRENGTHS; strength++)
    add_part (cli, table, hs_strength_id (strength), hs_strength_label (strength),
              hs_analysis_strength_total (cli->analysis, strength));
  hs_table_end (table, 0);
  return true;
}

static bool
print_spaces (HsCli *cli, GError **error)
{
  const HsHeap *heap = cli->heap;

  if (!hs_cli_check_spaces (cli, error))
    return false;

  HsTable *table = hs_cli_table (cli, columns, 0);
  for (guint i = 0; i < heap->spaces->len; i++)
    {
      const HsSpace *space = &g_array_index (heap->spaces, HsSpace, i);
      g_autofree char *label = g_strdup_printf ("%s (%s)", space->label, space->id);
      HsTally sum = { 0 };

      for (HsTypeId type = 0; type < hs_heap_n_types (heap); type++)
        hs_tally_add (&sum, hs_heap_tally (heap, type, (HsSpaceId) i));
      add_part (cli, table, space->id, label, sum);
    }
  hs_table_end (table, 0);
  return true;
}

static bool
run_breakdown (HsCli *cli, GError **error)
{
  static const char *const aspects[] = { "use", "strength", "space", NULL };
  static bool (*const printers[]) (HsCli *, GError **) = { print_uses, print_strengths,
                                                           print_spaces };
  uint32_t aspect = 0;

  return hs_request_choose (cli->request, HS_OPTION_BY, aspects, &aspect, error) &&
         printers[aspect](cli, error);
}

/* clang-format off */
const HsCommand hs_breakdown_command = {
  "breakdown", "FILE", 1, 1, 1, HS_OPTION (BY),
  N_("How the heap's bytes divide"),
  N_("Splits the whole heap by use (headers, values, references, elements, gaps and padding), by "
     "how strongly it is held, or by space (.NET generation or Android heap)."),
  run_breakdown,
};
/* clang-format on */
