#pragma once

#include "heap/hs-object.h"

/* For a dump of a running program: it has collections, each one decodes, its walk finds as many
 * entries as it counts itself, and its spare bytes lie within its storage. */
void hs_test_assert_collections_add_up (const HsHeap *heap);
