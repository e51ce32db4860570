#include "base/hs-units.h"
#include "cli/hs-command.h"
#include "cli/hs-json.h"
#include "heap/hs-describe.h"

#include <glib/gi18n.h>

/* clang-format off */
static const HsColumn columns[] = {
  { "runtime", NULL, 0 },
  { "version", NULL, 0 },
  { "objects", NULL, 0 },
  { "bytes", NULL, 0 },
  { "unreachable_bytes", NULL, 0 },
  { "complete", NULL, 0 },
  { "classes", NULL, 0 },
  { "padding_bytes", NULL, 0 },
  { "free_bytes", NULL, 0 },
  { "native_bytes", NULL, HS_COLUMN_NATIVE },
  { "roots_lost", NULL, 0 },
  { "warnings", NULL, HS_COLUMN_OPTIONAL },
  { 0 },
};
/* clang-format on */

static void
add_json_texts (HsOutput *output, const char *key, const GPtrArray *texts)
{
  hs_json_open_list (output, key);
  for (guint i = 0; i < texts->len; i++)
    hs_json_add (output, NULL, hs_datum_text (texts->pdata[i]));
  hs_json_close_list (output);
}

static void
add_json_details (HsOutput *output, const HsHeap *heap)
{
  add_json_texts (output, "warnings", heap->warnings);
  if (heap->shape.header_size != 0)
    {
      hs_json_open_object (output, "shape");
      hs_json_add (output, "jdk", hs_datum_count (heap->shape.version));
      hs_json_add (output, "header_size", hs_datum_size (heap->shape.header_size));
      hs_json_add (output, "reference_size", hs_datum_size (heap->shape.reference_size));
      hs_json_add (output, "alignment", hs_datum_size (heap->shape.alignment));
      hs_json_close_object (output);
    }
  hs_json_open_object (output, "facts");
  for (guint i = 0; i < heap->facts->len; i++)
    {
      const HsFact *fact = &g_array_index (heap->facts, HsFact, i);

      hs_json_add (output, fact->id, hs_datum_text (fact->value));
    }
  hs_json_close_object (output);
  hs_json_add (output, "dump", hs_datum_count (heap->dump_index + 1));
  add_json_texts (output, "dumps", heap->dump_names);
}

static void
print_for_scripts (HsCli *cli)
{
  const HsHeap *heap = cli->heap;
  const bool is_json = cli->output->format == HS_OUTPUT_JSON;
  g_autoptr (GString) warnings = g_string_new (NULL);

  for (guint i = 0; i < heap->warnings->len; i++)
    g_string_append_printf (warnings, i > 0 ? " %s" : "%s",
                            (const char *) heap->warnings->pdata[i]);

  const HsDatum cells[] = {
    hs_datum_text (hs_runtime_id (heap->runtime)),
    hs_datum_text (heap->version),
    hs_datum_count (heap->total.count),
    hs_datum_size (heap->total.shallow),
    hs_datum_size (hs_analysis_strength_total (cli->analysis, HS_STRENGTH_UNREACHABLE).shallow),
    hs_datum_boolean (heap->complete),
    hs_datum_count (hs_heap_n_types (heap)),
    hs_datum_size (heap->total.padding),
    hs_datum_size (heap->free_bytes),
    hs_datum_size (hs_analysis_retained_native (cli->analysis, HS_NODE_TOP)),
    hs_datum_boolean (heap->roots_lost),
    hs_datum_text (warnings->str),
  };
  hs_record_begin (cli->output, columns, hs_cli_omitted (cli) | (is_json ? HS_COLUMN_OPTIONAL : 0),
                   cells);
  if (is_json)
    add_json_details (cli->output, heap);
  hs_record_end (cli->output);
}

static void
add_part (HsTable *table, const char *label, uint64_t bytes, const HsHeap *heap)
{
  g_autofree char *indented = g_strconcat ("  ", label, NULL);
  g_autofree char *size = hs_format_size (bytes);
  g_autofree char *share = hs_format_share (bytes, heap->total.shallow);
  g_autofree char *both = g_strdup_printf ("%s (%s)", size, share);

  if (bytes > 0)
    hs_table_add_pair (table, indented, hs_datum_text (both));
}

static void
print_for_people (HsCli *cli)
{
  const HsHeap *heap = cli->heap;
  g_autofree char *runtime = hs_describe_runtime (heap);
  HsTable *table = hs_table_begin_pairs (cli->output);

  hs_table_add_pair (table, _ ("File"), hs_datum_text (heap->display_name));
  for (guint i = 0; i < heap->dump_names->len; i++)
    {
      g_autofree char *label = i == heap->dump_index
                                   ? g_strdup_printf (_ ("Dump %u (shown)"), i + 1)
                                   : g_strdup_printf (_ ("Dump %u"), i + 1);

      hs_table_add_pair (table, label, hs_datum_text (heap->dump_names->pdata[i]));
    }
  hs_table_add_pair (table, _ ("Runtime"), hs_datum_text (runtime));
  for (guint i = 0; i < heap->facts->len; i++)
    {
      const HsFact *fact = &g_array_index (heap->facts, HsFact, i);
      g_autofree char *value = hs_describe_fact (fact);

      hs_table_add_pair (table, fact->label, hs_datum_text (value));
    }
  hs_table_add_pair (table, _ ("Complete"), hs_datum_boolean (heap->complete));
  hs_table_add_pair (table, _ ("Classes"), hs_datum_count (hs_heap_n_types (heap)));
  hs_table_add_pair (table, _ ("Objects"), hs_datum_count (heap->total.count));
  hs_table_add_pair (table, _ ("Size"), hs_datum_size (heap->total.shallow));
  for (HsStrength strength = 0; strength < HS_N_STRENGTHS; strength++)
    add_part (table, hs_strength_label (strength),
              hs_analysis_strength_total (cli->analysis, strength).shallow, heap);
  hs_table_add_pair (table, _ ("Gaps and padding"), hs_datum_size (heap->total.padding));
  if (heap->free_bytes > 0)
    hs_table_add_pair (table, _ ("Free space"), hs_datum_size (heap->free_bytes));
  if (heap->native.length > 0)
    hs_table_add_pair (table, _ ("Native memory"),
                       hs_datum_size (hs_analysis_retained_native (cli->analysis, HS_NODE_TOP)));
  hs_table_end (table, 0);
}

static bool
run_summary (HsCli *cli, GError **error)
{
  if (!hs_cli_analyse (cli, error))
    return false;
  if (cli->output->format == HS_OUTPUT_TEXT)
    print_for_people (cli);
  else
    print_for_scripts (cli);
  return true;
}

/* clang-format off */
const HsCommand hs_summary_command = {
  "summary", "FILE", 1, 1, 1, 0,
  N_("What the dump is, and its totals"),
  N_("Says which runtime wrote the dump and with what settings, whether all of it could be read, "
     "and how its bytes divide from strongly held to unreachable."),
  run_summary,
};
/* clang-format on */
