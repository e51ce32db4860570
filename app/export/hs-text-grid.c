/* Columns are as wide as the first rows need, so that a table of millions is never held. A few very
 * long names should not push the next column of every row off the screen: after such a cell, the
 * row goes on in its columns on the next line. */

#include "export/hs-text-grid.h"

#include "base/hs-big-array.h"
#include "base/hs-text.h"

#define MEASURED_ROWS 1000U
#define MAX_PADDED_WIDTH 56U
#define GUTTER 2U

struct HsTextGrid
{
  HsOutput *output;
  const char *indent;
  uint32_t n_columns;
  uint32_t n_right;
  bool is_head;
  size_t *widths;  /* NULL until they are measured. */
  GPtrArray *held; /* The cells that wait for them, row by row. */
};

HsTextGrid *
hs_text_grid_new (HsOutput *output, const char *indent, uint32_t n_columns, uint32_t n_right,
                  bool is_head)
{
  const HsTextGrid grid = { .output = output,
                            .indent = indent,
                            .n_columns = n_columns,
                            .n_right = n_right,
                            .is_head = is_head,
                            .held = g_ptr_array_new_with_free_func (g_free) };

  return g_memdup2 (&grid, sizeof grid);
}

/* Spaces are written only before further text, so that no line ends in one. */
static void
write_row (const HsTextGrid *grid, char *const *texts)
{
  GString *out = grid->output->pending;
  size_t start = 0; /* Of the column. */
  size_t at = 0;

  g_string_append (out, grid->indent);
  for (uint32_t i = 0; i < grid->n_columns; i++)
    {
      const size_t room = grid->widths[i];
      const size_t width = hs_text_width (texts[i]);
      const size_t from = start + (i < grid->n_right ? room - MIN (width, room) : 0);

      start += room > 0 ? room + GUTTER : 0;
      if (*texts[i] == '\0')
        continue;
      if (at > 0 && at >= from && i >= grid->n_right)
        {
          g_string_append_printf (out, "\n%s", grid->indent);
          at = 0;
        }
      for (const size_t end = MAX (from, at + (at > 0)); at < end; at++)
        g_string_append_c (out, ' ');
      g_string_append (out, texts[i]);
      at += width;
    }
  hs_output_end_line (grid->output);
}

static int
compare_widths (const void *left, const void *right)
{
  return HS_COMPARE (*(const size_t *) left, *(const size_t *) right);
}

/* Where most cells are long, as .NET's generic classes are, the column is as wide as they need. */
static size_t
measure_column (HsTextGrid *grid, uint32_t column, bool has_all_rows)
{
  const guint n_rows = grid->held->len / grid->n_columns;
  g_autofree size_t *widths = g_new (size_t, n_rows);
  guint widest = n_rows - 1;
  bool is_blank = true;

  for (guint i = 0; i < n_rows; i++)
    {
      widths[i] = hs_text_width (grid->held->pdata[i * grid->n_columns + column]);
      is_blank &= i == 0 || widths[i] == 0;
    }
  if (is_blank && grid->is_head && has_all_rows)
    {
      *(char *) grid->held->pdata[column] = '\0';
      return 0;
    }
  qsort (widths, n_rows, sizeof *widths, compare_widths);
  while (widths[widest] > MAX (MAX_PADDED_WIDTH, widths[n_rows / 2] * 3 / 2))
    widest--;
  return widths[widest];
}

static void
write_held_rows (HsTextGrid *grid, bool has_all_rows)
{
  if (grid->widths == NULL)
    {
      grid->widths = g_new (size_t, grid->n_columns);
      for (uint32_t i = 0; i < grid->n_columns; i++)
        grid->widths[i] = measure_column (grid, i, has_all_rows);
    }
  for (guint i = 0; i < grid->held->len; i += grid->n_columns)
    write_row (grid, (char **) &grid->held->pdata[i]);
  g_ptr_array_set_size (grid->held, 0);
}

void
hs_text_grid_add (HsTextGrid *grid, char *text)
{
  g_ptr_array_add (grid->held, text);
  if (grid->held->len == grid->n_columns * (grid->widths != NULL ? 1 : MEASURED_ROWS + 1))
    write_held_rows (grid, false);
}

void
hs_text_grid_finish (HsTextGrid *grid)
{
  if (grid->held->len > 0)
    write_held_rows (grid, true);
  g_ptr_array_unref (grid->held);
  g_free (grid->widths);
  g_free (grid);
}
