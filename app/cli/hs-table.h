#pragma once

#include "cli/hs-datum.h"
#include "cli/hs-output.h"

/* Rows, streamed in the output's format. */
typedef struct HsTable HsTable;

typedef enum
{
  HS_COLUMN_WORDS = 0,

  /* In text these are set right and come first, where long names cannot push them around. */
  HS_COLUMN_FIGURE = 1 << 0,

  /* The rest mark columns that only some tables have. */
  HS_COLUMN_NATIVE = 1 << 1,
  HS_COLUMN_RETAINED = 1 << 2,
  HS_COLUMN_OPTIONAL = 1 << 3,
} HsColumnFlags;

/* A list of these ends with one of all zeroes. */
typedef struct
{
  const char *key;   /* In JSON and CSV; NULL for a column that is for people only. */
  const char *title; /* In text, not yet translated; NULL for one that is for scripts only. */
  HsColumnFlags flags;
} HsColumn;

typedef struct
{
  const HsColumn *columns;
  HsColumnFlags omitted; /* Columns with any of these flags are left out. */
  const char *key;       /* Of the list, if it is a member of a JSON object. */
  uint64_t limit;        /* Of rows, or HS_NO_LIMIT. */
} HsTableSpec;

HsTable *hs_table_begin (HsOutput *output, const HsTableSpec *spec);

/* False once the limit is reached or nobody reads any more. */
bool hs_table_wants_row (const HsTable *table);

/* @cells has one for each of the columns, omitted or not. A row that is not wanted is dropped. */
void hs_table_add (HsTable *table, const HsDatum *cells);

/* The same in two steps, between which a JSON row can be given further members. */
void hs_table_open_row (HsTable *table, const HsDatum *cells);
void hs_table_close_row (HsTable *table);

/* Frees @table. @n_rows is how many there would be without a limit, or 0 if all were offered. */
void hs_table_end (HsTable *table, uint64_t n_rows);

/* For text alone: a table of labels and values, without titles or a limit. */
HsTable *hs_table_begin_pairs (HsOutput *output);
void hs_table_add_pair (HsTable *table, const char *label, HsDatum value);

/* Prints one row as a thing of its own. In text it is a line for each title. In JSON it is an
 * object, which stays open for further members until hs_record_end (). */
void hs_record_begin (HsOutput *output, const HsColumn *columns, HsColumnFlags omitted,
                      const HsDatum *cells);
void hs_record_end (HsOutput *output);
