#pragma once

#include "analysis/objects/hs-object-list.h"
#include "ui/hs-selection.h"

/* The numbers that a row can carry. A table's columns say which are shown, and as what. */
typedef enum
{
  HS_FIGURE_COUNT,
  HS_FIGURE_SHALLOW,
  HS_FIGURE_PADDING,
  HS_FIGURE_RETAINED,
  HS_FIGURE_NATIVE,
  HS_FIGURE_RETAINED_NATIVE,
  HS_N_FIGURES,
} HsFigure;

typedef enum
{
  HS_ROW_PLAIN,
  HS_ROW_CODE,    /* The title is an address. */
  HS_ROW_HEADING, /* It stands for a kind of thing, not for something in the dump. */
  HS_ROW_MORE,    /* It stands for the siblings that are not shown. */
} HsRowStyle;

/* One line of a table, ready to show. Owns its text, which is never markup. */
typedef struct
{
  uint64_t key; /* Tells it from its siblings, in any order and under any filter. */
  HsRowStyle style;
  char *holder; /* Before the title; may be NULL, like @detail. */
  char *title;
  char *detail;
  char *note;         /* Sentences to show while the row is selected; may be NULL. */
  HsSelection target; /* What selecting the row shows in the inspector, if anything. */
  bool has_children;
  bool starts_open;
  uint8_t known; /* A bit for each figure that is set. */
  int64_t figures[HS_N_FIGURES];
} HsRow;

static inline void
hs_row_set (HsRow *row, HsFigure figure, int64_t value)
{
  row->figures[figure] = value;
  row->known |= 1U << figure;
}

static inline void
hs_row_add (HsRow *row, HsFigure figure, int64_t value)
{
  hs_row_set (row, figure, row->figures[figure] + value);
}

static inline bool
hs_row_has (const HsRow *row, HsFigure figure)
{
  return (row->known & (1U << figure)) != 0;
}

/* Leaves the retained figures unset unless @analysed. */
void hs_row_add_totals (HsRow *row, const HsTotals *totals, bool analysed);

#define HS_ROW_SEPARATOR " \u2002"

/* The holder, title and detail as one line, with separators between. */
char *hs_row_text (const HsRow *row);

/* A key for a row that has only its name to tell it apart. */
uint64_t hs_row_key_for_name (const char *name);

void hs_row_clear (HsRow *row);
