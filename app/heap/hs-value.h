#pragma once

#include "heap/hs-ids.h"

#include <glib.h>
#include <stdbool.h>

typedef enum
{
  HS_VALUE_NONE, /* The dump does not hold it, or there is no instance. */
  HS_VALUE_NULL,
  HS_VALUE_OBJECT,
  HS_VALUE_DANGLING, /* A reference to @bits, where the dump has no object. */
  HS_VALUE_BOOLEAN,
  HS_VALUE_CHAR,
  HS_VALUE_SIGNED,
  HS_VALUE_UNSIGNED,
  HS_VALUE_FLOAT,
  HS_VALUE_DOUBLE,
  HS_VALUE_RAW,    /* A native pointer or a word of flags, best read in hexadecimal. */
  HS_VALUE_STRUCT, /* Several values that lie inside an object, at the address @bits. */
} HsValueKind;

typedef struct
{
  HsValueKind kind;
  uint32_t value_type; /* The reader's own number for the type of a struct or an enum; else 0. */
  union
  {
    HsObject object; /* OBJECT */
    int64_t integer; /* SIGNED */
    double real;     /* FLOAT, DOUBLE */
    uint64_t bits;   /* The others. */
  };
} HsValue;

/* A named value: a field, a static or an array element. A struct appears as its members, with
 * names such as "origin.x" and "[3].key", after the whole if that is one value, as a date is. */
typedef struct
{
  char *name;
  const char *type;  /* Lives as long as the heap, like @owner. */
  const char *owner; /* The declaring class, or NULL. */
  bool is_static;
  HsValue value;
} HsField;

/* Returns an empty array of HsField that frees their names. */
GArray *hs_fields_new (void);
