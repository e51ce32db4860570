#pragma once

#include "analysis/objects/hs-object-list.h"
#include "views/hs-cell.h"
#include "views/hs-selection.h"

/* Where rows are shown. */
typedef enum
{
  HS_FOR_TEXT = 1 << 0,
  HS_FOR_JSON = 1 << 1,
  HS_FOR_CSV = 1 << 2,
  HS_FOR_TABLE = 1 << 3, /* A page of the window. */
  HS_FOR_LIST = 1 << 4,  /* One of its lists of links, which show only a row's label. */

  HS_FOR_SCRIPTS = HS_FOR_JSON | HS_FOR_CSV,
  HS_FOR_WINDOW = HS_FOR_TABLE | HS_FOR_LIST,
  HS_FOR_PEOPLE = HS_FOR_TEXT | HS_FOR_WINDOW,
} HsMedium;

typedef enum
{
  HS_ROW_PLAIN,
  HS_ROW_CODE,      /* The title is an address. */
  HS_ROW_HEADING,   /* It stands for a kind of thing, not for something in the dump. */
  HS_ROW_PARAGRAPH, /* The title is long, and wraps. */
  HS_ROW_MORE,      /* It stands for the siblings that are not shown. */
} HsRowStyle;

typedef struct
{
  const char *key;
  HsViewCell cell;
} HsNamedCell;

/* One row of a view: cells, a link, and a label for the window. A view fills it in; from then on it
 * never changes. Reference-counted. It is valid only while its view is. */
typedef struct
{
  HsMedium medium; /* What it is made for. A view may leave out what that will not show. */
  uint64_t index;
  uint64_t key; /* Tells it from its siblings, in any order and under any filter. */

  HsSelection target; /* What it links to, if anything. */
  HsObject map_key;   /* A second link, of a map's entry; else HS_NO_OBJECT. */

  /* The label. The row owns these texts. They are never markup, and any may be NULL. */
  HsRowStyle style;
  char *holder; /* Before the title: the field, index or key. */
  char *title;
  char *detail; /* After it. */
  char *note;   /* Whole sentences. */
  char *tooltip;

  uint32_t depth; /* In a tree that the view has flattened. */
  bool has_children;
  bool starts_open;
  bool is_left_out_of_csv; /* The lines of its children say it all. */
  bool is_aside;    /* Not what a table's columns measure: it has no bar, and is not exported. */
  HsView *children; /* Owned. NULL if the view opens them on demand. */

  uint32_t n_cells;
  HsNamedCell *cells;
} HsRow;

HsRow *hs_row_new (HsMedium medium, uint64_t index);
HsRow *hs_row_ref (HsRow *row);
void hs_row_unref (HsRow *row);

/* Adds or overrides a cell. @key is that of its column, and must live as long as the view. */
void hs_row_set (HsRow *row, const char *key, HsViewCell cell);

/* A null cell if it is not set. */
HsViewCell hs_row_get (const HsRow *row, const char *key);

/* Sets "count", "shallow", "padding" and "native"; and "retained" and "retained_native" if asked.
 */
void hs_row_set_totals (HsRow *row, const HsTotals *totals, bool with_retained);

#define HS_ROW_SEPARATOR " \u2002"

/* The holder, title and detail as one line, with separators between. */
char *hs_row_text (const HsRow *row);

/* A key for a row that has only its name to tell it apart. */
uint64_t hs_row_key_for_name (const char *name);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (HsRow, hs_row_unref)
