/* Cuts the parts of an object into pieces on rows of eight bytes. Long runs fold into one row, so
 * the number of rows follows the number of parts and not the object's size. The cost is rows times
 * parts, and hs-parts.c limits the parts. */

#include "diagram/hs-grid.h"

#define CELL_HEIGHT 50
#define STRUCT_NAME_HEIGHT 22

static int64_t
row_start (int64_t offset)
{
  return offset - (offset % HS_ROW_BYTES + HS_ROW_BYTES) % HS_ROW_BYTES;
}

static int
compare_offsets (const void *left, const void *right)
{
  const int64_t a = *(const int64_t *) left;
  const int64_t b = *(const int64_t *) right;

  return HS_COMPARE (a, b);
}

static void
append_row (GArray *rows, int64_t offset, int64_t size)
{
  const HsGridRow row = { .offset = offset, .size = (uint64_t) size };

  g_array_append_val (rows, row);
}

/* A row in which a part starts or ends stands alone. Those between look alike, and three or more
 * of them fold into one. */
static GArray *
make_rows (const GArray *parts)
{
  g_autoptr (GArray) borders = g_array_new (FALSE, FALSE, sizeof (int64_t));
  GArray *rows = g_array_new (FALSE, FALSE, sizeof (HsGridRow));

  for (guint i = 0; i < parts->len; i++)
    {
      const HsPart *part = &g_array_index (parts, HsPart, i);
      const int64_t around[] = {
        row_start (part->offset),
        row_start (part->offset + HS_ROW_BYTES - 1),
        row_start (hs_part_end (part)),
        row_start (hs_part_end (part) + HS_ROW_BYTES - 1),
      };

      g_array_append_vals (borders, around, G_N_ELEMENTS (around));
    }
  g_array_sort (borders, compare_offsets);

  for (guint i = 1; i < borders->len; i++)
    {
      const int64_t start = g_array_index (borders, int64_t, i - 1);
      const int64_t size = g_array_index (borders, int64_t, i) - start;

      if (size / HS_ROW_BYTES == 2)
        {
          append_row (rows, start, HS_ROW_BYTES);
          append_row (rows, start + HS_ROW_BYTES, HS_ROW_BYTES);
        }
      else if (size > 0)
        append_row (rows, start, size);
    }
  return rows;
}

static double
lowest (const double floors[HS_ROW_BYTES], int first, int count)
{
  double y = 0;

  for (int column = first; column < first + count; column++)
    y = MAX (y, floors[column]);
  return y;
}

/* Each piece goes below the earlier ones that share a column with it. That puts a struct's members
 * under its name, and the overlapping fields of an explicit layout under one another. */
static void
fill_row (HsGrid *grid, const GArray *parts, guint index)
{
  HsGridRow *row = &g_array_index (grid->rows, HsGridRow, index);
  const guint first_piece = grid->pieces->len;
  double floors[HS_ROW_BYTES] = { 0 };

  row->y = grid->height;
  for (guint i = 0; i < parts->len; i++)
    {
      const HsPart *part = &g_array_index (parts, HsPart, i);
      const int64_t start = MAX (part->offset - row->offset, 0);
      const int64_t end = MIN (hs_part_end (part) - row->offset, HS_ROW_BYTES);

      if (start >= end)
        continue;

      HsPiece piece = {
        .part = i, .row = index, .column = (int) start, .n_columns = (int) (end - start)
      };
      const double top = lowest (floors, piece.column, piece.n_columns);
      piece.y = row->y + top;
      piece.height = part->role == HS_PART_STRUCT ? STRUCT_NAME_HEIGHT : CELL_HEIGHT;
      for (int64_t column = start; column < end; column++)
        floors[column] = top + piece.height;
      g_array_append_val (grid->pieces, piece);
    }
  row->height = lowest (floors, 0, HS_ROW_BYTES);
  row->is_stacked = row->height >= 2 * CELL_HEIGHT;
  grid->height += row->height;

  for (guint i = first_piece; i < grid->pieces->len; i++)
    {
      HsPiece *piece = &g_array_index (grid->pieces, HsPiece, i);
      const bool is_bottom =
          row->y + lowest (floors, piece->column, piece->n_columns) <= piece->y + piece->height;

      if (is_bottom)
        piece->height = grid->height - piece->y;
    }
}

static uint64_t
piece_bytes (const HsGrid *grid, const HsPiece *piece)
{
  return g_array_index (grid->rows, HsGridRow, piece->row).size / HS_ROW_BYTES *
         (uint64_t) piece->n_columns;
}

static void
mark_main_pieces (HsGrid *grid, const GArray *parts)
{
  g_autofree HsPiece **largest = g_new0 (HsPiece *, parts->len);

  for (guint i = 0; i < grid->pieces->len; i++)
    {
      HsPiece *piece = &g_array_index (grid->pieces, HsPiece, i);
      HsPiece **best = &largest[piece->part];

      if (*best != NULL && (g_array_index (parts, HsPart, piece->part).role == HS_PART_STRUCT ||
                            piece_bytes (grid, *best) >= piece_bytes (grid, piece)))
        continue;
      if (*best != NULL)
        (*best)->is_main = false;
      piece->is_main = true;
      *best = piece;
    }
}

HsGrid *
hs_grid_new (const GArray *parts)
{
  HsGrid *grid = g_new0 (HsGrid, 1);

  grid->rows = make_rows (parts);
  grid->pieces = g_array_new (FALSE, FALSE, sizeof (HsPiece));
  for (guint i = 0; i < grid->rows->len; i++)
    fill_row (grid, parts, i);
  mark_main_pieces (grid, parts);
  return grid;
}

void
hs_grid_free (HsGrid *grid)
{
  g_array_unref (grid->pieces);
  g_array_unref (grid->rows);
  g_free (grid);
}
