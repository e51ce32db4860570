#include "ui/tree/hs-tree-csv.h"

#include "base/hs-csv.h"
#include "heap/hs-object.h"

#include <inttypes.h>

/* A share is a figure of another column, shown differently. */
static bool
has_own_figure (const HsColumn *column)
{
  return column->kind != HS_CELL_NAME && column->kind != HS_CELL_SHARE;
}

static void
append_text (GString *csv, const char *text)
{
  g_string_append_c (csv, ',');
  hs_csv_append_text (csv, text != NULL ? text : "");
}

static void
append_line (GString *csv, const HsHeap *heap, const HsLine *line, const HsColumn *const *columns)
{
  const HsRow *row = line->row;

  g_string_append_printf (csv, "%" PRIu32, line->depth);
  append_text (csv, row->holder);
  append_text (csv, row->title);
  append_text (csv, row->detail);
  append_text (csv,
               row->target.type != HS_NO_TYPE ? hs_heap_type (heap, row->target.type)->name : NULL);
  g_string_append_c (csv, ',');
  if (row->target.object != HS_NO_OBJECT)
    g_string_append_printf (csv, "0x%" PRIx64, hs_object_address (heap, row->target.object));

  for (; *columns != NULL; columns++)
    {
      if (!has_own_figure (*columns))
        continue;
      g_string_append_c (csv, ',');
      if (hs_row_has (row, (*columns)->figure))
        g_string_append_printf (csv, "%" PRId64, row->figures[(*columns)->figure]);
    }
  g_string_append_c (csv, '\n');
}

GString *
hs_sheet_to_csv (const HsSheet *sheet, const HsColumn *const *columns)
{
  GString *csv = g_string_new ("level,holder,name,detail,class,address");

  for (unsigned i = 0; columns[i] != NULL; i++)
    if (has_own_figure (columns[i]))
      append_text (csv, columns[i]->id);
  g_string_append_c (csv, '\n');

  for (uint32_t i = 0; i < sheet->lines->len; i++)
    append_line (csv, sheet->top->heap, hs_sheet_line (sheet, i), columns);
  return csv;
}
