/* What the formats share: walking a view under a limit, and spelling numbers for scripts. */

#include "export/hs-export-private.h"

void
hs_export_level_begin (HsExportLevel *level)
{
  level->columns = hs_view_list_columns (level->view, level->export->medium);
}

void
hs_export_level_clear (HsExportLevel *level)
{
  g_ptr_array_unref (level->columns);
}

/* An index can have several rows, so the limit may fall inside the range that is read. */
static bool
take_row (HsRow *row, void *data)
{
  HsExportLevel *level = data;

  if (level->n_written == level->limit)
    return false;
  level->write_row (level, row);
  level->n_written++;
  return !level->export->has_failed && level->export->output->failure == 0;
}

void
hs_export_level_write (HsExportLevel *level)
{
  HsExport *export = level->export;
  const HsView *view = level->view;
  g_autoptr (GError) error = NULL;
  const HsRowReader reader = { .medium = export->medium,
                               .take = take_row,
                               .data = level,
                               .progress = export->progress,
                               .error = &error };
  const uint64_t n_rows = view->length * view->rows_per_item;

  level->n_left_out = view->n_left_out + n_rows - MIN (n_rows, level->limit);
  if (!hs_view_read (view, 0, level->limit, &reader) && !export->has_failed)
    {
      export->has_failed = true;
      g_propagate_error (export->error, g_steal_pointer (&error));
    }
}

HsView *
hs_export_open_children (const HsExportLevel *level, const HsRow *row)
{
  HsExport *export = level->export;

  if (!row->has_children || export->has_failed)
    return NULL;

  HsView *children = hs_view_open_row (level->view, row, export->progress, export->error);
  export->has_failed = children == NULL;
  return children;
}

uint64_t
hs_export_child_limit (const HsExportLevel *level)
{
  return level->view->is_record && !level->view->is_outline ? level->limit : HS_NO_LIMIT;
}

/* printf () would take most of the time that a million rows need. */
static inline void
append_digits (GString *out, uint64_t number, uint32_t base)
{
  char digits[20];
  size_t first = sizeof digits;

  do
    digits[--first] = "0123456789abcdef"[number % base];
  while ((number /= base) != 0);
  g_string_append_len (out, digits + first, (gssize) (sizeof digits - first));
}

void
hs_export_append_scalar (HsViewCell cell, GString *out)
{
  switch (cell.kind)
    {
    case HS_CELL_LITERAL:
      g_string_append (out, cell.text);
      break;
    case HS_CELL_BOOLEAN:
      g_string_append (out, cell.number != 0 ? "true" : "false");
      break;
    case HS_CELL_ADDRESS:
      g_string_append (out, "0x");
      append_digits (out, cell.number, 16);
      break;
    case HS_CELL_INTEGER:
    case HS_CELL_COUNT_CHANGE:
    case HS_CELL_SIZE_CHANGE:
      if (cell.integer < 0)
        g_string_append_c (out, '-');
      append_digits (out, cell.integer < 0 ? 0 - cell.number : cell.number, 10);
      break;
    default:
      append_digits (out, cell.number, 10);
      break;
    }
}

void
hs_export_append_escaping (GString *out, const char *text, const char *special, char escape)
{
  for (const char *found; (found = strpbrk (text, special)) != NULL; text = found + 1)
    {
      g_string_append_len (out, text, found - text);
      g_string_append_c (out, escape);
      g_string_append_c (out, *found);
    }
  g_string_append (out, text);
}
