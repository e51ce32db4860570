/* A view as JSON: a list of objects, or one object for a record. It is written as it goes, where
 * json-glib would first build a tree of millions of rows. A list's items and the top-level object's
 * members each get a line, which suits grep and diff. */

#include "export/hs-export-private.h"

typedef struct
{
  HsOutput *output;
  uint32_t depth;
  bool needs_comma;
} Writer;

typedef struct
{
  HsExportLevel level;
  Writer *writer;
  const char *key; /* Of a record, which is its row. */
} Level;

static void write_view (HsExport *export, Writer *writer, const char *key, HsView *view,
                        uint64_t limit);

static void
append_string (const char *text, GString *out)
{
  if (!hs_text_is_plain (text))
    {
      /* Every escape that this writes is also one of JSON's. */
      g_autofree char *quoted = hs_text_quote (text);

      g_string_append (out, quoted);
      return;
    }
  g_string_append_c (out, '"');
  hs_export_append_escaping (out, text, "\"\\", '\\');
  g_string_append_c (out, '"');
}

static void
start_line (Writer *writer)
{
  hs_output_end_line (writer->output);
  for (uint32_t i = 0; i < 2 * writer->depth; i++)
    g_string_append_c (writer->output->pending, ' ');
}

/* @key is NULL at the top and in a list. */
static void
start_value (Writer *writer, const char *key)
{
  GString *out = writer->output->pending;

  if (writer->needs_comma)
    g_string_append_c (out, ',');
  if (writer->depth == 1 || (writer->depth > 1 && key == NULL))
    start_line (writer);
  else if (writer->needs_comma)
    g_string_append_c (out, ' ');
  if (key != NULL)
    {
      append_string (key, out);
      g_string_append_c (out, ':');
      g_string_append_c (out, ' ');
    }
  writer->needs_comma = true;
}

static void
open_bracket (Writer *writer, const char *key, char bracket)
{
  start_value (writer, key);
  g_string_append_c (writer->output->pending, bracket);
  writer->depth++;
  writer->needs_comma = false;
}

static void
close_bracket (Writer *writer, char bracket)
{
  if (--writer->depth == 0 || bracket == ']')
    if (writer->needs_comma)
      start_line (writer);
  g_string_append_c (writer->output->pending, bracket);
  writer->needs_comma = true;
}

static void
write_scalar (Writer *writer, const char *key, HsViewCell cell)
{
  GString *out = writer->output->pending;

  start_value (writer, key);
  if (cell.kind == HS_CELL_NULL)
    g_string_append (out, "null");
  else if (cell.kind == HS_CELL_TEXT)
    append_string (cell.text, out);
  else if (cell.kind == HS_CELL_ADDRESS)
    {
      g_string_append_c (out, '"');
      hs_export_append_scalar (cell, out);
      g_string_append_c (out, '"');
    }
  else
    hs_export_append_scalar (cell, out);
}

static void
write_cell (const Level *self, const char *key, HsViewCell cell)
{
  if (cell.kind == HS_CELL_VIEW)
    write_view (self->level.export, self->writer, key, cell.view, HS_NO_LIMIT);
  else if (cell.kind == HS_CELL_TEXTS)
    {
      open_bracket (self->writer, key, '[');
      for (guint i = 0; i < cell.texts->len; i++)
        write_scalar (self->writer, NULL, hs_cell_text (cell.texts->pdata[i]));
      close_bracket (self->writer, ']');
    }
  else
    write_scalar (self->writer, key, cell);
}

static void
write_children (const Level *self, const HsColumn *column, const HsRow *row)
{
  g_autoptr (HsView) children = hs_export_open_children (&self->level, row);
  const char *key = column->is_bare ? NULL : column->key;

  if (children != NULL)
    write_view (self->level.export, self->writer, key, children,
                hs_export_child_limit (&self->level));
  else if (!column->is_optional)
    {
      open_bracket (self->writer, key, '[');
      close_bracket (self->writer, ']');
    }
}

static void
write_row (HsExportLevel *level, const HsRow *row)
{
  const Level *self = (const Level *) level;
  const HsColumn *const *columns = (const HsColumn *const *) level->columns->pdata;
  const bool is_bare = level->columns->len == 1 && columns[0]->is_bare;

  if (!is_bare)
    open_bracket (self->writer, level->view->is_record ? self->key : NULL, '{');
  for (guint i = 0; i < level->columns->len; i++)
    if (columns[i]->style == HS_COLUMN_CHILDREN)
      write_children (self, columns[i], row);
    else
      write_cell (self, columns[i]->key, hs_row_get (row, columns[i]->key));
  if (!is_bare)
    close_bracket (self->writer, '}');
}

/* Recurses as deep as the columns of the views nest. */
static void
write_view (HsExport *export, Writer *writer, const char *key, HsView *view, uint64_t limit)
{
  Level self = {
    .level = { .export = export, .view = view, .limit = limit, .write_row = write_row },
    .writer = writer,
    .key = key,
  };

  hs_export_level_begin (&self.level);
  if (!view->is_record)
    open_bracket (writer, key, '[');
  hs_export_level_write (&self.level);
  if (!view->is_record)
    close_bracket (writer, ']');
  hs_export_level_clear (&self.level);
}

void
hs_export_json (HsExport *export, HsView *view, uint64_t limit)
{
  write_view (export, &(Writer){ .output = export->output }, NULL, view, limit);
  hs_output_end_line (export->output);
}
