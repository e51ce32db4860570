#include "analysis/hs-analysis.h"
#include "base/hs-units.h"
#include "cli/hs-command.h"
#include "heap/hs-describe.h"

#include <glib/gi18n.h>

#define ELEMENTS_AT_ONCE 4096U

/* clang-format off */
static const HsColumn object_columns[] = {
  { "address", N_("Address"), 0 },
  { "class", N_("Class"), 0 },
  { "preview", N_("Value"), 0 },
  { "shallow", N_("Shallow"), 0 },
  { "padding", N_("Padding"), 0 },
  { "retained", N_("Retained"), 0 },
  { "retained_objects", N_("Retained objects"), 0 },
  { "native", N_("Native"), HS_COLUMN_NATIVE },
  { "retained_native", N_("Retained native"), HS_COLUMN_NATIVE },
  { "strength", NULL, 0 },
  { NULL, N_("Strength"), 0 },
  { "space", N_("Space"), 0 },
  { "dominator", NULL, 0 },
  { NULL, N_("Dominator"), 0 },
  { 0 },
};

static const HsColumn field_columns[] = {
  { "name", NULL, 0 },
  { NULL, N_("Field"), 0 },
  { "type", N_("Type"), 0 },
  { "value", NULL, 0 },
  { NULL, N_("Address"), 0 },
  { "preview", N_("Value"), 0 },
  { "owner", NULL, 0 },
  { "static", NULL, 0 },
  { 0 },
};
/* clang-format on */

static void
print_fields (const HsHeap *heap, HsTable *table, const GArray *fields)
{
  for (guint i = 0; i < fields->len; i++)
    {
      const HsField *field = &g_array_index (fields, HsField, i);
      g_autofree char *label = g_strconcat (field->is_static ? HS_STATIC : "", field->name, NULL);
      g_autofree char *preview = hs_describe_value (heap, field->value);
      g_autofree char *storage = NULL;
      const HsDatum value = hs_datum_value (heap, field->value, &storage);
      const HsDatum cells[] = {
        hs_datum_text (field->name),
        hs_datum_text (label),
        hs_datum_text (field->type),
        value,
        field->value.kind == HS_VALUE_OBJECT ? value : HS_NULL_DATUM,
        hs_datum_text (preview),
        hs_datum_text (field->owner),
        hs_datum_boolean (field->is_static),
      };

      hs_table_add (table, cells);
    }
}

static void
print_contents (HsCli *cli, HsObject object)
{
  const HsHeap *heap = cli->heap;
  const uint64_t length = hs_object_length (heap, object);
  const uint64_t skipped = MIN (cli->request->numbers[HS_OPTION_SKIP], length);
  g_autoptr (GArray) fields = hs_object_fields (heap, object);

  if (cli->output->format == HS_OUTPUT_TEXT)
    {
      if (fields->len == 0 && skipped == length)
        return;
      hs_output_blank_line (cli->output);
    }

  HsTable *table = hs_table_begin (
      cli->output,
      &(HsTableSpec){ .columns = field_columns, .key = "fields", .limit = cli->request->limit });
  print_fields (heap, table, fields);
  for (uint64_t at = skipped; at < length && hs_table_wants_row (table); at += ELEMENTS_AT_ONCE)
    {
      g_autoptr (GArray) elements = hs_object_elements (heap, object, at, ELEMENTS_AT_ONCE);

      print_fields (heap, table, elements);
    }
  hs_table_end (table, fields->len + length - skipped);
}

static char *
describe_dominator (const HsCli *cli, HsObject dominator)
{
  if (dominator == HS_NODE_TOP)
    return g_strdup (_ ("none: no single object keeps it alive"));
  if (dominator == HS_NODE_UNREACHABLE)
    return g_strdup (hs_cli_class_of (cli, dominator));

  g_autofree char *kind = hs_describe_kind (cli->heap, dominator);
  g_autofree char *address = hs_format_address (hs_object_address (cli->heap, dominator));
  return g_strconcat (address, " ", kind, NULL);
}

static void
begin_record (HsCli *cli, HsObject object)
{
  const HsHeap *heap = cli->heap;
  const HsObject dominator = hs_analysis_dominator (cli->analysis, object);
  const HsStrength strength = hs_analysis_strength (cli->analysis, object);
  g_autofree char *preview = hs_describe_preview (heap, object);
  g_autofree char *dominator_text = describe_dominator (cli, dominator);
  const HsDatum cells[] = {
    hs_datum_object (heap, object),
    hs_datum_text (hs_cli_class_of (cli, object)),
    hs_datum_text (preview),
    hs_datum_size (hs_heap_shallow (heap, object)),
    hs_datum_size (hs_object_padding (heap, object)),
    hs_datum_size (hs_analysis_retained (cli->analysis, object)),
    hs_datum_count (hs_analysis_retained_count (cli->analysis, object)),
    hs_datum_size (hs_heap_native (heap, object)),
    hs_datum_size (hs_analysis_retained_native (cli->analysis, object)),
    hs_datum_text (hs_strength_id (strength)),
    hs_datum_text (hs_strength_label (strength)),
    hs_datum_text (heap->spaces->len > 0 ? hs_heap_space_of (heap, object)->id : NULL),
    hs_datum_object (heap, dominator),
    hs_datum_text (dominator_text),
  };

  hs_record_begin (cli->output, object_columns, hs_cli_omitted (cli), cells);
}

static bool
run_object (HsCli *cli, GError **error)
{
  HsObject object = HS_NO_OBJECT;

  if (!hs_cli_find_object (cli, &object, error))
    return false;

  /* A CSV file has room for one table, which is that of the fields. */
  if (cli->output->format != HS_OUTPUT_CSV)
    {
      if (!hs_cli_analyse (cli, error))
        return false;
      begin_record (cli, object);
    }
  print_contents (cli, object);
  hs_record_end (cli->output);
  return true;
}

static bool
run_statics (HsCli *cli, GError **error)
{
  HsTypeId type = HS_NO_TYPE;

  if (!hs_cli_find_type (cli, &type, error))
    return false;

  g_autoptr (GArray) statics = hs_type_statics (cli->heap, type);
  HsTable *table = hs_cli_table (cli, field_columns, 0);
  cli->output->if_empty = _ ("The dump lists no fields here.");
  print_fields (cli->heap, table, statics);
  hs_table_end (table, 0);
  return true;
}

/* clang-format off */
const HsCommand hs_object_command = {
  "object", "FILE ADDRESS", 2, 2, 1, HS_OPTION (SKIP),
  N_("One object and its fields"),
  N_("Shows the sizes of the object at ADDRESS, the object that keeps it alive, and its fields or "
     "elements with their values."),
  run_object,
};

const HsCommand hs_statics_command = {
  "statics", "FILE CLASS", 2, 2, 1, 0,
  N_("The static fields of a class"),
  N_("Lists the static fields of a class with their values."),
  run_statics,
};
/* clang-format on */
