#pragma once

#include "formats/hprof/hs-hprof.h"

/* The parts of a layout that are the same in every dialect. */

/* Elements that follow one another in an array or a string. */
typedef struct
{
  uint64_t offset;
  uint32_t length;
  uint32_t width;
  HsHprofBasic basic;
  HsObject record; /* The array with their values, or HS_NO_OBJECT. */
} HsHprofElements;

/* Adds the span of @elements to the layout of @type, with the first few as its children. */
void hs_hprof_add_elements (const HsHprof *dump, HsTypeId type, const HsHprofElements *elements,
                            HsLayout *layout);

/* Adds the 4 bytes of an array's header that hold its length. */
void hs_hprof_add_length (uint64_t offset, uint32_t length, HsLayout *layout);

/* Says how the size of @layout follows from the number of elements. */
void hs_hprof_set_formula (const HsHprofElements *elements, uint32_t alignment, HsLayout *layout);

/* Returns a layout as large as the size rule of @type says. An array's has its elements. */
HsLayout *hs_hprof_begin_layout (const HsHprof *dump, HsTypeId type, HsObject object);
