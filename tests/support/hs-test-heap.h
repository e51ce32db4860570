#pragma once

#include "heap/hs-heap-builder.h"

/* A heap made in code, for testing what does not depend on a format. Object n has the address
 * 0x1000 + 16 n. Add types and roots with hs-heap-builder.h. */
HsHeap *hs_test_heap_new (void);
HsObject hs_test_heap_add_object (HsHeap *heap, HsTypeId type, uint64_t size);
void hs_test_heap_set_space (HsHeap *heap, HsObject object, HsSpaceId space);

/* @name, which may be NULL, must outlive the heap. */
void hs_test_heap_add_reference (HsHeap *heap, HsObject source, HsObject target,
                                 HsStrength strength, const char *name);
void hs_test_heap_add_ranked_reference (HsHeap *heap, HsObject source, HsReference reference);

void hs_test_heap_finish (HsHeap *heap);
