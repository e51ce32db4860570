#include "cli/hs-layout-printer.h"

#include "cli/hs-json.h"
#include "diagram/hs-diagram-export.h"

/* clang-format off */
static const HsColumn layout_columns[] = {
  { "class", NULL, 0 },
  { "size", NULL, 0 },
  { "confidence", NULL, 0 },
  { "address", NULL, 0 },
  { "stated_size", NULL, 0 },
  { "reason", NULL, 0 },
  { "formula", NULL, 0 },
  { 0 },
};

/* The optional ones stand in for the nesting that CSV lacks. */
static const HsColumn span_columns[] = {
  { "class", NULL, HS_COLUMN_OPTIONAL },
  { "offset", NULL, 0 },
  { "size", NULL, 0 },
  { "kind", NULL, 0 },
  { "name", NULL, 0 },
  { "type", NULL, 0 },
  { "owner", NULL, 0 },
  { "value", NULL, 0 },
  { "depth", NULL, HS_COLUMN_OPTIONAL },
  { "class_size", NULL, HS_COLUMN_OPTIONAL },
  { "confidence", NULL, HS_COLUMN_OPTIONAL },
  { 0 },
};
/* clang-format on */

typedef struct
{
  HsLayoutPrinter *printer;
  const HsHeap *heap;
  const HsLayout *layout;
} Subject;

static HsTable *
begin_spans (HsOutput *output)
{
  return hs_table_begin (
      output, &(HsTableSpec){ .columns = span_columns,
                              .omitted = output->format == HS_OUTPUT_JSON ? HS_COLUMN_OPTIONAL : 0,
                              .key = "spans",
                              .limit = HS_NO_LIMIT });
}

/* Recurses as deep as structs nest. An array's elements are for the command "object" to list. */
static void
print_spans (const Subject *subject, const GArray *spans, uint32_t depth)
{
  HsLayoutPrinter *printer = subject->printer;
  HsTable *table = printer->spans != NULL ? printer->spans : begin_spans (printer->output);

  for (guint i = 0; i < spans->len; i++)
    {
      const HsSpan *span = &g_array_index (spans, HsSpan, i);
      g_autofree char *storage = NULL;
      const HsDatum cells[] = {
        hs_datum_text (subject->layout->type_name),
        hs_datum_integer (span->offset),
        hs_datum_size (span->size),
        hs_datum_text (hs_span_kind_id (span->kind)),
        hs_datum_text (span->name),
        hs_datum_text (span->type),
        hs_datum_text (span->owner),
        hs_datum_value (subject->heap, span->value, &storage),
        hs_datum_count (depth),
        hs_datum_size (subject->layout->size),
        hs_datum_text (hs_confidence_id (subject->layout->confidence)),
      };

      hs_table_open_row (table, cells);
      if (span->children != NULL && span->kind != HS_SPAN_ELEMENTS)
        print_spans (subject, span->children, depth + 1);
      hs_table_close_row (table);
    }
  if (table != printer->spans)
    hs_table_end (table, 0);
}

static void
print_for_scripts (HsLayoutPrinter *printer, const HsHeap *heap, HsTypeId type, HsObject object)
{
  g_autoptr (HsLayout) layout =
      object != HS_NO_OBJECT ? hs_object_layout (heap, object) : hs_type_layout (heap, type);
  const HsDatum cells[] = {
    hs_datum_text (layout->type_name),
    hs_datum_size (layout->size),
    hs_datum_text (hs_confidence_id (layout->confidence)),
    hs_datum_object (heap, object),
    layout->stated_size != 0 ? hs_datum_size (layout->stated_size) : HS_NULL_DATUM,
    hs_datum_text (layout->reason),
    hs_datum_text (layout->formula),
  };

  if (printer->output->format == HS_OUTPUT_JSON)
    hs_record_begin (printer->output, layout_columns, 0, cells);
  print_spans (&(Subject){ printer, heap, layout }, layout->spans, 0);
  hs_record_end (printer->output);
}

static HsDiagram *
diagram_of (const HsHeap *heap, HsTypeId type, HsObject object)
{
  return object != HS_NO_OBJECT ? hs_diagram_new_for_object (heap, NULL, object)
                                : hs_diagram_new_for_type (heap, NULL, type);
}

static void
print_for_people (HsLayoutPrinter *printer, const HsHeap *heap, HsTypeId type, HsObject object)
{
  g_autoptr (HsDiagram) diagram = diagram_of (heap, type, object);
  g_autofree char *text = hs_diagram_to_text (diagram);
  g_auto (GStrv) lines = g_strsplit (g_strchomp (text), "\n", -1);

  if (printer->has_printed)
    hs_output_blank_line (printer->output);
  for (char **line = lines; *line != NULL; line++)
    hs_output_line (printer->output, "%s", *line);
}

HsLayoutPrinter
hs_layout_printer_begin (HsOutput *output, bool is_list)
{
  if (output->format == HS_OUTPUT_JSON && is_list)
    hs_json_open_list (output, NULL);
  return (HsLayoutPrinter){
    .output = output,
    .is_list = is_list,
    .spans = output->format == HS_OUTPUT_CSV ? begin_spans (output) : NULL,
  };
}

void
hs_layout_printer_add (HsLayoutPrinter *printer, const HsHeap *heap, HsTypeId type, HsObject object)
{
  if (printer->output->format == HS_OUTPUT_TEXT)
    print_for_people (printer, heap, type, object);
  else
    print_for_scripts (printer, heap, type, object);
  printer->has_printed = true;
}

void
hs_layout_printer_end (HsLayoutPrinter *printer)
{
  if (printer->output->format == HS_OUTPUT_JSON && printer->is_list)
    hs_json_close_list (printer->output);
  if (printer->spans != NULL)
    hs_table_end (g_steal_pointer (&printer->spans), 0);
}

bool
hs_layout_show (HsCli *cli, const HsHeap *heap, HsTypeId type, HsObject object, GError **error)
{
  const char *picture = cli->request->texts[HS_OPTION_OUTPUT];

  if (picture != NULL)
    {
      g_autoptr (HsDiagram) diagram = diagram_of (heap, type, object);

      if (!hs_diagram_export (diagram, picture, error))
        return false;

      /* The picture takes the place of the text, but a script gets the data that it asked for. */
      if (cli->output->format == HS_OUTPUT_TEXT)
        return true;
    }

  HsLayoutPrinter printer = hs_layout_printer_begin (cli->output, false);
  hs_layout_printer_add (&printer, heap, type, object);
  hs_layout_printer_end (&printer);
  return true;
}
