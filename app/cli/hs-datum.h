#pragma once

#include "heap/hs-object.h"

/* One value of a result, which can spell itself for people, for JSON and for CSV. */

typedef enum
{
  HS_DATUM_NULL,
  HS_DATUM_TEXT,
  HS_DATUM_BOOLEAN,
  HS_DATUM_ADDRESS,
  HS_DATUM_COUNT,
  HS_DATUM_SIZE,
  HS_DATUM_INTEGER,
  HS_DATUM_COUNT_CHANGE,
  HS_DATUM_SIZE_CHANGE,
  HS_DATUM_SHARE,   /* For people only. */
  HS_DATUM_LITERAL, /* Text that is a number to a script. */
} HsDatumKind;

typedef struct
{
  HsDatumKind kind;
  union
  {
    const char *text; /* Borrowed. */
    uint64_t number;
    int64_t integer;
  };
  uint64_t whole; /* Of a share. */
} HsDatum;

#define HS_NULL_DATUM ((HsDatum){ .kind = HS_DATUM_NULL })

#define HS_DEFINE_DATUM(name, KIND, Type, member)                 \
  static inline HsDatum hs_datum_##name (Type value)              \
  {                                                               \
    return (HsDatum){ .kind = HS_DATUM_##KIND, .member = value }; \
  }

HS_DEFINE_DATUM (boolean, BOOLEAN, bool, number)
HS_DEFINE_DATUM (address, ADDRESS, uint64_t, number)
HS_DEFINE_DATUM (count, COUNT, uint64_t, number)
HS_DEFINE_DATUM (size, SIZE, uint64_t, number)
HS_DEFINE_DATUM (integer, INTEGER, int64_t, integer)
HS_DEFINE_DATUM (count_change, COUNT_CHANGE, int64_t, integer)
HS_DEFINE_DATUM (size_change, SIZE_CHANGE, int64_t, integer)

/* NULL makes a null datum. */
HsDatum hs_datum_text (const char *text);
HsDatum hs_datum_share (uint64_t part, uint64_t whole);

/* The address of @node; null for what is not an object. */
HsDatum hs_datum_object (const HsHeap *heap, HsObject node);

/* @value as a script wants it: a number, a boolean, an address or null. The datum may point into
 * @storage, which the caller frees. */
HsDatum hs_datum_value (const HsHeap *heap, HsValue value, char **storage);

/* The result is escaped, and the caller's to free. */
char *hs_datum_to_text (const HsDatum *datum);
void hs_datum_append_json (const HsDatum *datum, GString *out);
void hs_datum_append_csv (const HsDatum *datum, GString *out);
