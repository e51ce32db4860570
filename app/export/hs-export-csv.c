/* A view as CSV. A file has room for one table, so if the view has a column for children, their
 * rows follow their parent's, at any depth and under the top level's columns. */

#include "export/hs-export-private.h"

typedef struct Level Level;

struct Level
{
  HsExportLevel level;
  bool has_children;
  const Level *above; /* NULL at the top. */
  const HsRow *parent;
};

/* Neither a spreadsheet nor a terminal will act on it: it is escaped as by hs_text_escape (), and
 * what would start a formula follows an apostrophe. */
static void
append_text (GString *out, const char *text)
{
  g_autofree char *escaped = hs_text_is_plain (text) ? NULL : hs_text_escape (text);
  const char *safe = escaped != NULL ? escaped : text;
  const char first = safe[strspn (safe, " ")];

  /* Spreadsheets in many countries split at semicolons. */
  const bool needs_quotes = strpbrk (safe, "\",;") != NULL;

  if (needs_quotes)
    g_string_append_c (out, '"');
  if (first != '\0' && strchr ("=+-@", first) != NULL)
    g_string_append_c (out, '\'');
  hs_export_append_escaping (out, safe, "\"", '"');
  if (needs_quotes)
    g_string_append_c (out, '"');
}

void
hs_cell_append_csv (HsViewCell cell, GString *out)
{
  g_autofree char *joined = cell.kind == HS_CELL_TEXTS ? hs_cell_to_text (cell) : NULL;

  if (cell.kind == HS_CELL_TEXT || joined != NULL)
    append_text (out, joined != NULL ? joined : cell.text);
  else if (cell.kind != HS_CELL_NULL)
    hs_export_append_scalar (cell, out);
}

static HsViewCell
find_cell (const Level *level, const HsColumn *column, const HsRow *row)
{
  HsViewCell cell = hs_row_get (row, column->key);

  for (; column->is_inherited && cell.kind == HS_CELL_NULL && level->above != NULL;
       level = level->above)
    cell = hs_row_get (level->parent, column->key);
  return cell;
}

/* Without a @row it is the head. */
static void
write_line (const Level *self, const HsRow *row)
{
  HsOutput *output = self->level.export->output;

  for (guint i = 0; i < self->level.columns->len; i++)
    {
      const HsColumn *column = self->level.columns->pdata[i];

      if (i > 0)
        g_string_append_c (output->pending, ',');
      hs_cell_append_csv (row != NULL ? find_cell (self, column, row) : hs_cell_text (column->key),
                          output->pending);
    }
  hs_output_end_line (output);
}

static void
write_row (HsExportLevel *level, const HsRow *row)
{
  const Level *self = (const Level *) level;

  if (!row->is_left_out_of_csv)
    write_line (self, row);

  g_autoptr (HsView) children = self->has_children ? hs_export_open_children (level, row) : NULL;
  Level below = { .level = *level, .has_children = true, .above = self, .parent = row };
  below.level.view = children;
  below.level.limit = HS_NO_LIMIT;
  if (children != NULL)
    hs_export_level_write (&below.level);
}

void
hs_export_csv (HsExport *export, HsView *view, uint64_t limit)
{
  Level self = {
    .level = { .export = export, .view = view, .limit = limit, .write_row = write_row },
  };

  hs_export_level_begin (&self.level);
  for (guint i = self.level.columns->len; i > 0; i--)
    if (((const HsColumn *) self.level.columns->pdata[i - 1])->style == HS_COLUMN_CHILDREN)
      {
        self.has_children = true;
        g_ptr_array_remove_index (self.level.columns, i - 1);
      }
  write_line (&self, NULL);
  hs_export_level_write (&self.level);
  hs_export_level_clear (&self.level);
}
