#pragma once

#include "heap/hs-object.h"

/* How one object holds another, as a programmer would put it. For the files of this folder. */

/* Whether @object is only the means by which something else holds its contents: an array of
 * references, or a collection's node. */
static inline bool
hs_is_storage (const HsHeap *heap, HsObject object)
{
  const HsTypeFlags flags = hs_heap_type_of (heap, object)->flags;

  return (flags & HS_TYPE_COLLECTION_PART) ||
         (flags & (HS_TYPE_ARRAY | HS_TYPE_PRIMITIVE_ARRAY)) == HS_TYPE_ARRAY;
}

/* Whether @outer is a collection that keeps its entries in the collection @inner. */
bool hs_is_wrapper_of (const HsHeap *heap, HsObject outer, HsObject inner);

/* If @via, the name of a reference from @holder or the label of a root of HS_NODE_TOP, is that of
 * a static field, returns it as "Shop.customers"; else NULL. */
char *hs_name_static_field (const HsHeap *heap, HsObject holder, const char *via);

/* Likewise for any field, as "Order.lines". NULL for an element, another kind of root, and a
 * reference without a name. */
char *hs_name_field (const HsHeap *heap, HsObject holder, const char *via);
