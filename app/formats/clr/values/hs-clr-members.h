#pragma once

#include "formats/clr/values/hs-clr-location.h"

/* Lists of HsField, in which a struct appears as its members. */

/* Appends @field, which has its name but no value yet: once, or once for each member. A
 * struct that stands for one value gets both. */
void hs_clr_append_fields (HsClrLocation location, const HsField *field, GArray *fields);

/* As in HsRuntimeOps. */
void hs_clr_list_fields (const HsHeap *heap, HsObject object, GArray *fields);
void hs_clr_list_elements (const HsHeap *heap, HsObject array, uint64_t first, uint32_t count,
                           GArray *fields);
void hs_clr_struct_references (const HsHeap *heap, HsValue value, HsReferenceFunc func, void *data);
