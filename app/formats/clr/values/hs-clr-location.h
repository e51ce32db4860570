#pragma once

#include "formats/clr/hs-clr-dump.h"

/* Where a value is: a field, an element, or the fields of an object taken as one struct. Stepping
 * to something that is not there gives a location that is nowhere, and so does every step from
 * that, which lets a path be followed and checked once. */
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

/* These go through a reference, if @location holds one. */
HsClrLocation hs_clr_follow (HsClrLocation location);
HsClrLocation hs_clr_member (HsClrLocation location,
                             const char *path); /* "_size", or "_set.root" */
HsClrLocation hs_clr_element (HsClrLocation array, uint64_t index);

/* 0 unless it is an array, or refers to one. */
uint64_t hs_clr_length (HsClrLocation array);

/* A struct that only wraps one field has the value of that, so a DateTime is a number. */
HsValue hs_clr_value (HsClrLocation location);

/* False unless it holds an integer. */
bool hs_clr_integer (HsClrLocation location, int64_t *integer);

/* False, with a @count of 0, unless it holds what a collection could have as its size. */
bool hs_clr_count (HsClrLocation location, uint64_t *count);

/* The type that @object stands for if it is a System.RuntimeType; else NULL. */
const HsClrType *hs_clr_represented_type (HsClrLocation object);
