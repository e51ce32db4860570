#pragma once

#include "views/hs-row.h"

#include <glib/gi18n.h>

typedef enum
{
  HS_COLUMN_WORDS,
  HS_COLUMN_LABEL,    /* The window's first: a row's label, indented by its level in the tree. */
  HS_COLUMN_CHILDREN, /* Has no cells. It says where a row's children go in an export. */

  /* Figures are set right. In text they come first, where long names cannot push them around. */
  HS_COLUMN_FIGURE,
  HS_COLUMN_BAR,   /* A figure over a bar, which the view's whole would fill. */
  HS_COLUMN_SHARE, /* The figure as a percentage of that whole. */
} HsColumnStyle;

/* What only some views have to show. */
typedef enum
{
  HS_HAS_NATIVE = 1 << 0,
  HS_HAS_RETAINED = 1 << 1,
  HS_HAS_EXTRAS = 1 << 2, /* Each view says what these are. */
} HsViewTraits;

/* A list of these ends with one that has no key. */
typedef struct
{
  const char *key;     /* Of its cells, and in JSON and CSV. Once released it never changes. */
  const char *title;   /* For people. Not yet translated, like @tooltip, unless @is_verbatim. */
  const char *tooltip; /* May be NULL. */
  HsColumnStyle style;
  HsMedium only;      /* 0 is everywhere or, without a title, scripts. */
  HsViewTraits needs; /* It is left out unless the view has all of these. */
  bool is_verbatim;

  bool is_indented;  /* In text, by the row's depth. */
  bool is_inherited; /* In CSV, a null cell is taken from the row above it in the tree. */
  bool is_optional;  /* In JSON, a row without children lacks this key. */
  bool is_bare;      /* In JSON, the list of children stands for the whole row. */

  /* For the window. */
  bool is_sortable;
  HsSortKey sort_key;
  uint32_t rank;  /* A narrow table drops the highest rank first, and never rank 0. */
  uint32_t width; /* In digits; 0 for what its style usually needs. */
} HsColumn;

/* The members of the columns that several views have, as in { HS_COUNT_COLUMN, .needs = … }. */

#define HS_SORTS_BY(KEY) .is_sortable = true, .sort_key = HS_SORT_##KEY

#define HS_COUNT_COLUMN                                                                      \
  .key = "count", .title = N_ ("Instances"), .style = HS_COLUMN_FIGURE, HS_SORTS_BY (COUNT), \
  .rank = 1, .tooltip = N_ ("How many objects the row stands for")

#define HS_SHALLOW_COLUMN                                                                      \
  .key = "shallow", .title = N_ ("Shallow"), .style = HS_COLUMN_FIGURE, HS_SORTS_BY (SHALLOW), \
  .rank = 2, .width = 8,                                                                       \
  .tooltip = N_ ("The room that the objects themselves take, with their headers and padding "  \
                 "but without anything they refer to")

#define HS_RETAINED_COLUMN                                                                     \
  .key = "retained", .title = N_ ("Retained"), .style = HS_COLUMN_BAR, HS_SORTS_BY (RETAINED), \
  .tooltip = N_ ("What would be freed with the objects: their own size, and that of "          \
                 "everything only they keep alive")

#define HS_SHARE_COLUMN(of)                                                                       \
  .key = (of), .title = N_ ("Share"), .style = HS_COLUMN_SHARE, .only = HS_FOR_PEOPLE, .rank = 1, \
  .width = 6, .tooltip = N_ ("The retained size as a share of the whole heap")

#define HS_NATIVE_COLUMN                                                                    \
  .key = "native", .title = N_ ("Native"), .style = HS_COLUMN_FIGURE, HS_SORTS_BY (NATIVE), \
  .needs = HS_HAS_NATIVE, .rank = 4, .width = 8,                                            \
  .tooltip = N_ ("Memory outside the heap that the objects answer for, such as a bitmap’s pixels")

#define HS_RETAINED_NATIVE_COLUMN(more_needs)                                           \
  .key = "retained_native", .title = N_ ("Retained Native"), .style = HS_COLUMN_FIGURE, \
  .needs = HS_HAS_NATIVE | (more_needs), .rank = 3, .width = 8,                         \
  .tooltip = N_ ("Memory outside the heap that would be freed with the objects")

static inline const char *
hs_column_title (const HsColumn *column)
{
  return column->is_verbatim ? column->title : gettext (column->title);
}

static inline bool
hs_column_is_figure (const HsColumn *column)
{
  return column->style >= HS_COLUMN_FIGURE;
}
