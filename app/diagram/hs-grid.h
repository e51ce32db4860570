#pragma once

#include "diagram/hs-parts.h"

#define HS_ROW_BYTES 8

/* One row of the diagram: eight bytes or, if it is folded, many rows that look alike. */
typedef struct
{
  int64_t offset;
  uint64_t size;
  double y;
  double height;
  bool is_stacked; /* So high that it could be taken for several. */
} HsGridRow;

/* What one row shows of one part. */
typedef struct
{
  guint part;
  guint row;
  int column; /* In bytes, like @n_columns. */
  int n_columns;
  double y;
  double height;
  bool is_main; /* It bears the labels: a struct's first piece, else the part's largest. */
} HsPiece;

/* Where parts go, for any width. Heights include the space below. */
typedef struct
{
  GArray *rows;   /* HsGridRow */
  GArray *pieces; /* HsPiece, by row and then by part. */
  double height;
} HsGrid;

HsGrid *hs_grid_new (const GArray *parts);
void hs_grid_free (HsGrid *grid);

static inline bool
hs_grid_row_is_folded (const HsGridRow *row)
{
  return row->size > HS_ROW_BYTES;
}

G_DEFINE_AUTOPTR_CLEANUP_FUNC (HsGrid, hs_grid_free)
