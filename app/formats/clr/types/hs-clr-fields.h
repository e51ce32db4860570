#pragma once

#include "formats/clr/types/hs-clr-types.h"

/* Reads the fields of @type, and first those of its ancestors and of the structs it contains. */
void hs_clr_fields_read (HsClrTypes *types, HsClrType *type);

/* One element of an array, as a field without a name. */
HsClrField hs_clr_element_field (const HsClrType *array);

/* Also an inherited one. Returns NULL if there is none. */
const HsClrField *hs_clr_field_named (const HsClrType *type, const char *name, size_t length);

/* Appends to @name the path to the reference at @offset among the fields: "pair.key". Returns
 * the type that declares the outermost of them, or HS_NO_TYPE. */
HsTypeId hs_clr_field_path (const HsClrType *type, uint64_t offset, GString *name);

/* The parent, unless @type is of a sort that inherits no fields. */
static inline HsClrType *
hs_clr_inherits_from (const HsClrType *type)
{
  return type->table.category == HS_CLR_CATEGORY_CLASS ? type->parent : NULL;
}

static inline uint64_t
hs_clr_field_end (const HsClrField *field)
{
  return field->offset + (uint64_t) field->size * field->count;
}
