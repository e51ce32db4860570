#pragma once

#include "formats/clr/hs-clr-dump.h"

/* Where a value is: a field, an element, or the fields of an object taken as one struct. Stepping
 * to something that is not there gives a place that is nowhere, and so does every step from that,
 * which lets a path be followed and checked once. */
typedef struct
{
  const HsClrDump *dump;
  uint64_t address;         /* 0 if nowhere. */
  const HsClrType *members; /* Of a struct or an object; may be NULL. */
  HsClrKind kind;
  HsObject object; /* If it is one; else HS_NO_OBJECT. */
} HsClrPlace;

/* @object may be HS_NO_OBJECT. */
HsClrPlace hs_clr_place_of_object (const HsClrDump *dump, HsObject object);

/* @start is where the fields of its owner begin, or 0. */
HsClrPlace hs_clr_place_of_field (const HsClrDump *dump, uint64_t start, const HsClrField *field);

/* These go through a reference, if @place holds one. */
HsClrPlace hs_clr_follow (HsClrPlace place);
HsClrPlace hs_clr_member (HsClrPlace place, const char *name);
HsClrPlace hs_clr_element (HsClrPlace array, uint64_t index);

/* A struct has a value only if it wraps a single field. */
HsValue hs_clr_value (HsClrPlace place);

/* False unless it holds an integer. */
bool hs_clr_integer (HsClrPlace place, int64_t *integer);

/* Appends @field, which has its name, as HsField: once, or once for each member of a struct. */
void hs_clr_append_fields (HsClrPlace place, const HsField *field, GArray *fields);
