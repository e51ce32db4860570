#include "cli/hs-table.h"

#include "base/hs-big-array.h"
#include "base/hs-text.h"
#include "cli/hs-json.h"

#include <glib/gi18n.h>

#define MAX_COLUMNS 24

/* Text is aligned to its first rows, so that a table of millions need not be held. */
#define MEASURED_ROWS 1000U

/* A few very long names should not push the next column of every row off the screen. After such a
 * cell, the row goes on in its columns on the next line. */
#define MAX_PADDED_WIDTH 56U

struct HsTable
{
  HsOutput *output;
  HsTableSpec spec;
  uint64_t n_offered;
  uint64_t n_printed;

  uint32_t n_shown;
  uint32_t shown[MAX_COLUMNS]; /* Indices of columns, in the order they are printed. */
  size_t widths[MAX_COLUMNS];
  bool is_measured;
  GPtrArray *held; /* The text of the cells that wait for their widths, row by row. */
};

static const HsColumn pair_columns[] = { { .title = "" }, { .title = "" }, { 0 } };

static bool
is_column (const HsColumn *column)
{
  return column->key != NULL || column->title != NULL;
}

static bool
is_shown (const HsColumn *column, HsOutputFormat format, HsColumnFlags omitted)
{
  return (format == HS_OUTPUT_TEXT ? column->title : column->key) != NULL &&
         (column->flags & omitted) == 0;
}

static void
show_columns (HsTable *table, HsColumnFlags mask, HsColumnFlags wanted)
{
  const HsColumn *columns = table->spec.columns;

  for (uint32_t i = 0; is_column (&columns[i]); i++)
    if (is_shown (&columns[i], table->output->format, table->spec.omitted) &&
        (columns[i].flags & mask) == wanted)
      {
        g_assert (table->n_shown < MAX_COLUMNS);
        table->shown[table->n_shown++] = i;
      }
}

static const HsColumn *
shown_column (const HsTable *table, uint32_t position)
{
  return &table->spec.columns[table->shown[position]];
}

static void
append_spaces (GString *out, size_t count)
{
  for (size_t i = 0; i < count; i++)
    g_string_append_c (out, ' ');
}

static void
print_text_row (HsTable *table, char *const *texts)
{
  GString *out = table->output->pending;
  size_t start = 0; /* Of the column. */
  size_t at = 0;    /* Spaces are written only before further text, so that no line ends in one. */

  g_string_append (out, table->output->indent);
  for (uint32_t i = 0; i < table->n_shown; i++)
    {
      const size_t width = hs_text_width (texts[i]);
      const bool set_right = (shown_column (table, i)->flags & HS_COLUMN_FIGURE) != 0;
      const size_t from =
          start + (set_right ? table->widths[i] - MIN (width, table->widths[i]) : 0);

      if (*texts[i] != '\0')
        {
          if (at >= from && at > 0 && !set_right)
            {
              g_string_append_printf (out, "\n%s", table->output->indent);
              at = 0;
            }
          append_spaces (out, from > at ? from - at : at > 0);
          g_string_append (out, texts[i]);
          at = MAX (from, at + (at > 0)) + width;
        }
      start += table->widths[i] + (table->widths[i] > 0 ? 2 : 0);
    }
  hs_output_blank_line (table->output);
}

static bool
is_blank_under_title (const HsTable *table, uint32_t position)
{
  for (guint i = table->n_shown + position; i < table->held->len; i += table->n_shown)
    if (*(const char *) table->held->pdata[i] != '\0')
      return false;
  return true;
}

/* Only for a table whose rows are all held. */
static void
drop_blank_columns (HsTable *table)
{
  for (uint32_t i = 0; i < table->n_shown && table->spec.columns != pair_columns; i++)
    if (is_blank_under_title (table, i))
      *(char *) table->held->pdata[i] = '\0';
}

static int
compare_widths (const void *left, const void *right)
{
  return HS_COMPARE (*(const size_t *) left, *(const size_t *) right);
}

/* Where most cells are long, as .NET's generic classes are, the column is as wide as they need. */
static size_t
measure_column (const HsTable *table, uint32_t column)
{
  const guint n_rows = table->held->len / table->n_shown;
  g_autofree size_t *widths = g_new (size_t, n_rows);
  guint widest = n_rows - 1;

  for (guint i = 0; i < n_rows; i++)
    widths[i] = hs_text_width (table->held->pdata[i * table->n_shown + column]);
  qsort (widths, n_rows, sizeof *widths, compare_widths);
  while (widths[widest] > MAX (MAX_PADDED_WIDTH, widths[n_rows / 2] * 3 / 2))
    widest--;
  return widths[widest];
}

static void
release_held_rows (HsTable *table)
{
  for (uint32_t i = 0; i < table->n_shown && table->held->len > 0 && !table->is_measured; i++)
    table->widths[i] = measure_column (table, i);
  table->is_measured = true;
  for (guint i = 0; i < table->held->len; i += table->n_shown)
    print_text_row (table, (char **) &table->held->pdata[i]);
  g_ptr_array_set_size (table->held, 0);
}

static void
print_csv_row (HsTable *table, const HsDatum *cells)
{
  GString *out = table->output->pending;

  for (uint32_t i = 0; i < table->n_shown; i++)
    {
      if (i > 0)
        g_string_append_c (out, ',');
      if (cells != NULL)
        hs_datum_append_csv (&cells[table->shown[i]], out);
      else
        g_string_append (out, shown_column (table, i)->key);
    }
  hs_output_blank_line (table->output);
}

HsTable *
hs_table_begin (HsOutput *output, const HsTableSpec *spec)
{
  HsTable *table = g_new0 (HsTable, 1);

  table->output = output;
  table->spec = *spec;
  table->held = g_ptr_array_new_with_free_func (g_free);
  if (output->format == HS_OUTPUT_TEXT)
    {
      show_columns (table, HS_COLUMN_FIGURE, HS_COLUMN_FIGURE);
      show_columns (table, HS_COLUMN_FIGURE, HS_COLUMN_WORDS);
      for (uint32_t i = 0; i < table->n_shown && spec->columns != pair_columns; i++)
        g_ptr_array_add (table->held, g_strdup (gettext (shown_column (table, i)->title)));
      return table;
    }
  show_columns (table, HS_COLUMN_WORDS, HS_COLUMN_WORDS);
  if (output->format == HS_OUTPUT_JSON)
    hs_json_open_list (output, spec->key);
  else
    print_csv_row (table, NULL);
  return table;
}

bool
hs_table_wants_row (const HsTable *table)
{
  return table->n_printed < table->spec.limit && table->output->failure == 0;
}

static void
open_json_object (HsOutput *output, const HsColumn *columns, HsColumnFlags omitted,
                  const HsDatum *cells)
{
  hs_json_open_object (output, NULL);
  for (uint32_t i = 0; is_column (&columns[i]); i++)
    if (is_shown (&columns[i], HS_OUTPUT_JSON, omitted))
      hs_json_add (output, columns[i].key, cells[i]);
}

void
hs_table_open_row (HsTable *table, const HsDatum *cells)
{
  table->n_printed++;
  if (table->output->format == HS_OUTPUT_JSON)
    open_json_object (table->output, table->spec.columns, table->spec.omitted, cells);
  else if (table->output->format == HS_OUTPUT_CSV)
    print_csv_row (table, cells);
  else
    {
      for (uint32_t i = 0; i < table->n_shown; i++)
        g_ptr_array_add (table->held, hs_datum_to_text (&cells[table->shown[i]]));
      if (table->n_printed >= MEASURED_ROWS)
        release_held_rows (table);
    }
}

void
hs_table_close_row (HsTable *table)
{
  hs_record_end (table->output);
}

void
hs_table_add (HsTable *table, const HsDatum *cells)
{
  table->n_offered++;
  if (!hs_table_wants_row (table))
    return;
  hs_table_open_row (table, cells);
  hs_table_close_row (table);
}

void
hs_table_end (HsTable *table, uint64_t n_rows)
{
  const uint64_t n_all = MAX (n_rows, table->n_offered);

  if (table->n_printed == 0 && table->held->len > 0)
    {
      g_ptr_array_set_size (table->held, 0);
      hs_output_line (table->output, "%s",
                      table->output->if_empty != NULL ? table->output->if_empty
                                                      : _ ("There is nothing to list."));
    }
  if (table->n_printed > 0 && table->n_printed < MEASURED_ROWS && table->held->len > 0)
    drop_blank_columns (table);
  release_held_rows (table);
  if (table->output->format == HS_OUTPUT_JSON)
    hs_json_close_list (table->output);
  hs_output_left_out (table->output, n_all - MIN (table->n_printed, n_all));
  g_ptr_array_unref (table->held);
  g_free (table);
}

HsTable *
hs_table_begin_pairs (HsOutput *output)
{
  return hs_table_begin (output, &(HsTableSpec){ .columns = pair_columns, .limit = HS_NO_LIMIT });
}

void
hs_table_add_pair (HsTable *table, const char *label, HsDatum value)
{
  hs_table_add (table, (HsDatum[]){ hs_datum_text (label), value });
}

static void
print_text_record (HsOutput *output, const HsColumn *columns, HsColumnFlags omitted,
                   const HsDatum *cells)
{
  HsTable *table = hs_table_begin_pairs (output);

  for (uint32_t i = 0; is_column (&columns[i]); i++)
    if (is_shown (&columns[i], HS_OUTPUT_TEXT, omitted) && cells[i].kind != HS_DATUM_NULL &&
        (cells[i].kind != HS_DATUM_TEXT || *cells[i].text != '\0'))
      hs_table_add_pair (table, gettext (columns[i].title), cells[i]);
  hs_table_end (table, 0);
}

void
hs_record_begin (HsOutput *output, const HsColumn *columns, HsColumnFlags omitted,
                 const HsDatum *cells)
{
  if (output->format == HS_OUTPUT_JSON)
    open_json_object (output, columns, omitted, cells);
  else if (output->format == HS_OUTPUT_TEXT)
    print_text_record (output, columns, omitted, cells);
  else
    {
      HsTable *table = hs_table_begin (
          output, &(HsTableSpec){ .columns = columns, .omitted = omitted, .limit = HS_NO_LIMIT });

      hs_table_add (table, cells);
      hs_table_end (table, 0);
    }
}

void
hs_record_end (HsOutput *output)
{
  if (output->format == HS_OUTPUT_JSON)
    hs_json_close_object (output);
}
