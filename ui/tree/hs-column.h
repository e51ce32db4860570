#pragma once

#include "ui/tree/hs-row.h"

typedef enum
{
  HS_CELL_NAME,
  HS_CELL_COUNT,
  HS_CELL_SIZE,
  HS_CELL_SHARE,
  HS_CELL_SIZE_BAR,
  HS_CELL_COUNT_CHANGE,
  HS_CELL_SIZE_CHANGE,
  HS_CELL_SIZE_CHANGE_BAR,
} HsCellKind;

/* One column of a table. The first is the name. Titles and tooltips are not yet translated. */
typedef struct
{
  const char *id; /* For the sort action and the head of a CSV file. */
  const char *title;
  const char *tooltip; /* May be NULL. */
  HsCellKind kind;
  HsFigure figure;
  bool sortable;

  /* A narrow table leaves out columns, the highest rank first. Those of rank 0 always stay. */
  unsigned rank;

  /* The room that the column wants, in digits; 0 for what its kind usually needs. */
  int width;
} HsColumn;

#define HS_MAX_COLUMNS 8

/* The columns that several pages have. */
extern const HsColumn hs_column_instances;
extern const HsColumn hs_column_shallow;
extern const HsColumn hs_column_padding;
extern const HsColumn hs_column_retained;
extern const HsColumn hs_column_share;
extern const HsColumn hs_column_native;
extern const HsColumn hs_column_retained_native;

/* The figure for people; "" if the row has none. @whole is what shares are taken of. */
char *hs_column_format (const HsColumn *column, const HsRow *row, uint64_t whole);

HsSortKey hs_column_sort_key (const HsColumn *column);
