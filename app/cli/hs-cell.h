#pragma once

#include "heap/hs-object.h"

/* One value of a result, which can spell itself for people, for JSON and for CSV. */

typedef enum
{
  HS_CELL_NULL,
  HS_CELL_TEXT,
  HS_CELL_BOOLEAN,
  HS_CELL_ADDRESS,
  HS_CELL_COUNT,
  HS_CELL_SIZE,
  HS_CELL_INTEGER,
  HS_CELL_COUNT_CHANGE,
  HS_CELL_SIZE_CHANGE,
  HS_CELL_SHARE,   /* For people only. */
  HS_CELL_LITERAL, /* Text that is a number to a script. */
} HsCellKind;

typedef struct
{
  HsCellKind kind;
  union
  {
    const char *text; /* Borrowed. */
    uint64_t number;
    int64_t integer;
  };
  uint64_t whole; /* Of a share. */
} HsCell;

#define HS_NULL_CELL ((HsCell){ .kind = HS_CELL_NULL })

#define HS_DEFINE_CELL(name, KIND, Type, member)                \
  static inline HsCell hs_cell_##name (Type value)              \
  {                                                             \
    return (HsCell){ .kind = HS_CELL_##KIND, .member = value }; \
  }

HS_DEFINE_CELL (boolean, BOOLEAN, bool, number)
HS_DEFINE_CELL (address, ADDRESS, uint64_t, number)
HS_DEFINE_CELL (count, COUNT, uint64_t, number)
HS_DEFINE_CELL (size, SIZE, uint64_t, number)
HS_DEFINE_CELL (integer, INTEGER, int64_t, integer)
HS_DEFINE_CELL (count_change, COUNT_CHANGE, int64_t, integer)
HS_DEFINE_CELL (size_change, SIZE_CHANGE, int64_t, integer)

/* NULL makes a null cell. */
HsCell hs_cell_text (const char *text);
HsCell hs_cell_share (uint64_t part, uint64_t whole);

/* The address of @node; null for what is not an object. */
HsCell hs_cell_object (const HsHeap *heap, HsObject node);

/* @value as a script wants it: a number, a boolean, an address or null. The cell may point into
 * @storage, which the caller frees. */
HsCell hs_cell_value (const HsHeap *heap, HsValue value, char **storage);

/* The result is escaped, and the caller's to free. */
char *hs_cell_to_text (const HsCell *cell);
void hs_cell_append_json (const HsCell *cell, GString *out);
void hs_cell_append_csv (const HsCell *cell, GString *out);
