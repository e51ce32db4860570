#pragma once

#include "heap/hs-heap.h"

/* What the inspector shows: an object, a class, or nothing. */
typedef struct
{
  HsObject object; /* HS_NO_OBJECT for a class. */
  HsTypeId type;   /* The class, or the object's class. HS_NO_TYPE for nothing. */
} HsSelection;

#define HS_NO_SELECTION ((HsSelection){ HS_NO_OBJECT, HS_NO_TYPE })

static inline HsSelection
hs_selection_of_object (const HsHeap *heap, HsObject object)
{
  return (HsSelection){ object, hs_heap_type_id (heap, object) };
}

static inline HsSelection
hs_selection_of_type (HsTypeId type)
{
  return (HsSelection){ HS_NO_OBJECT, type };
}

static inline bool
hs_selection_equal (HsSelection a, HsSelection b)
{
  return a.object == b.object && a.type == b.type;
}
