#pragma once

#include "analysis/hs-analysis.h"
#include "heap/hs-object.h"

/* How one object holds another, as a programmer would put it. */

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

/* Frees the name of a reference that owns it. */
void hs_reference_clear (HsReference *reference);

/* Finds the reference by which @holder keeps @target alive: its strongest, of its best rank. For
 * HS_NODE_TOP that is a root. @found owns its name. Its target is HS_NO_OBJECT if there is no
 * direct reference, or only one that is weaker than @target. */
bool hs_find_reference (const HsAnalysis *analysis, HsObject holder, HsObject target,
                        HsReference *found, HsProgress *progress, GError **error);

/* Those references in words, for many targets in one pass over @holder; "" where there is none. */
GStrv hs_name_references (const HsAnalysis *analysis, HsObject holder, const HsObject *targets,
                          uint32_t n_targets, HsProgress *progress, GError **error);

/* The best reference from @holder to @target in words, however weak it is. */
char *hs_name_reference (const HsHeap *heap, HsObject holder, HsObject target, HsProgress *progress,
                         GError **error);

/* The field that @reference from @holder is, as "Order.lines" or "Shop.customers". NULL unless it
 * is a field or a static. */
char *hs_name_field (const HsHeap *heap, HsObject holder, const HsReference *reference);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (HsReference, hs_reference_clear)
