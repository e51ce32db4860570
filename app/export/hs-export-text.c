/* A view for a terminal: a table, the labelled lines of a record, or an outline. */

#include "base/hs-units.h"
#include "export/hs-export-private.h"
#include "export/hs-text-grid.h"

typedef struct
{
  HsExportLevel level;
  const char *indent;
  bool is_top;
  HsTextGrid *grid; /* Of a table, from its first row on. */
} Level;

static void write_view (HsExport *export, HsView *view, uint64_t limit, const char *indent,
                        bool is_top);

static int
figures_first (const void *left, const void *right)
{
  return hs_column_is_figure (*(const HsColumn *const *) right) -
         hs_column_is_figure (*(const HsColumn *const *) left);
}

static void
begin_table (Level *self)
{
  GPtrArray *columns = self->level.columns;
  uint32_t n_figures = 0;

  g_ptr_array_sort (columns, figures_first);
  for (guint i = 0; i < columns->len; i++)
    n_figures += hs_column_is_figure (columns->pdata[i]);
  self->grid =
      hs_text_grid_new (self->level.export->output, self->indent, columns->len, n_figures, true);
  for (guint i = 0; i < columns->len; i++)
    hs_text_grid_add (self->grid, hs_text_escape (hs_column_title (columns->pdata[i])));
}

static void
write_table_row (HsExportLevel *level, const HsRow *row)
{
  Level *self = (Level *) level;

  if (self->grid == NULL)
    begin_table (self);
  for (guint i = 0; i < level->columns->len; i++)
    {
      const HsColumn *column = level->columns->pdata[i];
      g_autofree char *text = hs_view_format_cell (level->view, column, row);

      hs_text_grid_add (self->grid,
                        column->is_indented
                            ? g_strdup_printf ("%*s%s", (int) (2 * row->depth), "", text)
                            : g_steal_pointer (&text));
    }
}

/* A table stands apart from the sentences or the record above it. */
static void
write_children (const Level *self, const HsRow *row)
{
  const HsExportLevel *level = &self->level;
  const HsColumn *last = level->columns->pdata[level->columns->len - 1];
  g_autoptr (HsView) children =
      last->style == HS_COLUMN_CHILDREN ? hs_export_open_children (level, row) : NULL;

  if (children == NULL)
    return;

  g_autofree char *indent = g_strconcat (self->indent, level->view->indent, NULL);
  if (!children->is_outline && !last->is_bare)
    hs_output_end_line (level->export->output);
  write_view (level->export, children, hs_export_child_limit (level), indent, false);
}

static void
write_record (HsExportLevel *level, const HsRow *row)
{
  const Level *self = (const Level *) level;
  HsTextGrid *grid = hs_text_grid_new (level->export->output, self->indent, 2, 0, false);

  for (guint i = 0; i < level->columns->len; i++)
    {
      g_autofree char *text = hs_view_format_cell (level->view, level->columns->pdata[i], row);

      if (*text == '\0')
        continue;
      hs_text_grid_add (grid, hs_text_escape (hs_column_title (level->columns->pdata[i])));
      hs_text_grid_add (grid, g_steal_pointer (&text));
    }
  hs_text_grid_finish (grid);
  write_children (self, row);
}

static void
write_outline_row (HsExportLevel *level, const HsRow *row)
{
  const Level *self = (const Level *) level;
  HsOutput *output = level->export->output;

  if (self->is_top && level->n_written > 0)
    hs_output_end_line (output);
  for (guint i = 0; i < level->columns->len; i++)
    {
      const HsViewCell cell = hs_row_get (row, ((const HsColumn *) level->columns->pdata[i])->key);
      const char *indent = i > 0 ? level->view->indent : "";

      if (cell.kind == HS_CELL_TEXT)
        hs_output_line (output, "%s%s%s", self->indent, indent, cell.text);
      for (guint line = 0; cell.kind == HS_CELL_TEXTS && line < cell.texts->len; line++)
        hs_output_line (output, "%s%s%s", self->indent, indent, (char *) cell.texts->pdata[line]);
    }
  write_children (self, row);
}

static void
write_view (HsExport *export, HsView *view, uint64_t limit, const char *indent, bool is_top)
{
  Level self = {
    .level = { .export = export,
               .view = view,
               .limit = limit,
               .write_row = view->is_outline  ? write_outline_row
                            : view->is_record ? write_record
                                              : write_table_row },
    .indent = indent,
    .is_top = is_top,
  };

  hs_export_level_begin (&self.level);
  hs_export_level_write (&self.level);
  g_clear_pointer (&self.grid, hs_text_grid_finish);
  hs_export_level_clear (&self.level);

  g_autofree char *count = hs_format_count (self.level.n_left_out);
  if (self.level.n_written == 0 && !export->has_failed)
    hs_output_line (export->output, "%s%s", indent,
                    view->if_empty != NULL ? view->if_empty : _ ("There is nothing to list."));
  else if (self.level.n_left_out > 0)
    hs_output_line (export->output,
                    ngettext ("… and %s more row; --limit 0 shows all",
                              "… and %s more rows; --limit 0 shows all",
                              hs_plural (self.level.n_left_out)),
                    count);
}

void
hs_export_text (HsExport *export, HsView *view, uint64_t limit)
{
  if (view->introduction != NULL)
    {
      hs_output_line (export->output, "%s", view->introduction);
      hs_output_end_line (export->output);
    }
  if (view->preface != NULL)
    {
      write_view (export, view->preface, HS_NO_LIMIT, "", true);
      hs_output_end_line (export->output);
    }
  write_view (export, view, limit, "", true);
  if (view->conclusion != NULL)
    {
      hs_output_end_line (export->output);
      hs_output_line (export->output, "%s", view->conclusion);
    }
}
