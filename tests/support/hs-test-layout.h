#pragma once

#include "heap/hs-object.h"

/* The top-level span of that name, or NULL. @owner may be NULL for any. */
const HsSpan *hs_test_find_span (const HsLayout *layout, const char *owner, const char *name);

/* For every class of @heap, and objects of each of its sizes: the spans follow without overlap
 * from the first byte to the last, they agree with its shallow size and padding, and an estimate
 * gives its reason. */
void hs_test_assert_layouts_cover (const HsHeap *heap);
