#pragma once

#include "heap/hs-object.h"

typedef struct HsView HsView;

typedef enum
{
  HS_CELL_NULL,
  HS_CELL_TEXT,
  HS_CELL_LITERAL, /* Text that is a number to a script. */
  HS_CELL_BOOLEAN,
  HS_CELL_ADDRESS,
  HS_CELL_COUNT,
  HS_CELL_SIZE,
  HS_CELL_INTEGER,
  HS_CELL_COUNT_CHANGE,
  HS_CELL_SIZE_CHANGE,
  HS_CELL_TEXTS, /* A list in JSON, lines in an outline, and elsewhere joined by spaces. */
  HS_CELL_VIEW,  /* Nested, for JSON alone. */
} HsCellKind;

/* One typed value of a row. Whoever renders it chooses the spelling. */
typedef struct
{
  HsCellKind kind;
  bool is_owned; /* Else what it points to must live as long as the view. */
  union
  {
    const char *text;
    uint64_t number;
    int64_t integer;
    GPtrArray *texts;
    HsView *view;
  };
} HsViewCell;

#define HS_NULL_CELL ((HsViewCell){ .kind = HS_CELL_NULL })

#define HS_DEFINE_CELL(name, KIND, Type, member, owns)                                  \
  static inline HsViewCell hs_cell_##name (Type value)                                  \
  {                                                                                     \
    return (HsViewCell){ .kind = HS_CELL_##KIND, .is_owned = (owns), .member = value }; \
  }

HS_DEFINE_CELL (boolean, BOOLEAN, bool, number, false)
HS_DEFINE_CELL (address, ADDRESS, uint64_t, number, false)
HS_DEFINE_CELL (count, COUNT, uint64_t, number, false)
HS_DEFINE_CELL (size, SIZE, uint64_t, number, false)
HS_DEFINE_CELL (integer, INTEGER, int64_t, integer, false)
HS_DEFINE_CELL (count_change, COUNT_CHANGE, int64_t, integer, false)
HS_DEFINE_CELL (size_change, SIZE_CHANGE, int64_t, integer, false)
HS_DEFINE_CELL (take_texts, TEXTS, GPtrArray *, texts, true)
HS_DEFINE_CELL (take_view, VIEW, HsView *, view, true)

/* NULL makes a null cell, in both. */
static inline HsViewCell
hs_cell_text (const char *text)
{
  return (HsViewCell){ .kind = text != NULL ? HS_CELL_TEXT : HS_CELL_NULL, .text = text };
}

HsViewCell hs_cell_take_text (char *text);

/* The address of @node; null for what is not an object. */
HsViewCell hs_cell_object (const HsHeap *heap, HsObject node);

/* @value as a script wants it: a number, a boolean, a character, an address or null. */
HsViewCell hs_cell_value (const HsHeap *heap, HsValue value);

/* For people, in their locale, and escaped. */
char *hs_cell_to_text (HsViewCell cell);
