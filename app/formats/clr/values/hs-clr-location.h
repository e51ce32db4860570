#pragma once

#include "formats/clr/hs-clr-dump.h"

/* Where a value is: a field, an element, or the fields of an object taken as one struct. What is
 * not there has a location that is nowhere, and no value. */
typedef struct
{
  const HsClrDump *dump;
  uint64_t address;         /* 0 if nowhere. */
  const HsClrType *members; /* Of a struct or an object; may be NULL. */
  HsClrKind kind;
  HsObject object;              /* If it is one; else HS_NO_OBJECT. */
  const HsClrType *enumeration; /* Or NULL. */
} HsClrLocation;

/* @object may be HS_NO_OBJECT. */
HsClrLocation hs_clr_location_of_object (const HsClrDump *dump, HsObject object);

/* @start is where the fields of its owner begin, or 0. */
HsClrLocation hs_clr_location_of_field (const HsClrDump *dump, uint64_t start,
                                        const HsClrField *field);

/* @value is an HS_VALUE_STRUCT. */
HsClrLocation hs_clr_location_of_struct (const HsClrDump *dump, HsValue value);

/* @array may be any object, or HS_NO_OBJECT. */
HsClrLocation hs_clr_element (const HsClrDump *dump, HsObject array, uint64_t index);

/* A struct that only wraps one field has the value of that, so a DateTime is a number. */
HsValue hs_clr_value (HsClrLocation location);

/* The value of the field with that name, in a struct or an object. */
HsValue hs_clr_member (HsClrLocation location, const char *name);

/* The type that @object stands for if it is a System.RuntimeType; else NULL. */
const HsClrType *hs_clr_represented_type (HsClrLocation object);
