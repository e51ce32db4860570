#pragma once

#include "formats/hs-open.h"
#include "heap/hs-object.h"
#include "support/hs-test-files.h"

/* Opens a dump that must open. */
static inline HsHeap *
hs_test_open (const char *path, const HsOpenOptions *options)
{
  g_autoptr (GError) error = NULL;
  HsHeap *heap = hs_heap_open (path, options, NULL, &error);

  g_assert_no_error (error);
  return heap;
}

/* Opens what hs_test_public_dump () finds. Returns NULL, with the test skipped, if it is absent. */
static inline HsHeap *
hs_test_open_public (const char *name)
{
  g_autofree char *path = hs_test_public_dump (name);

  return path != NULL ? hs_test_open (path, NULL) : NULL;
}

/* These fail the test unless there is exactly such a class, object or field. */
HsTypeId hs_test_type (const HsHeap *heap, const char *name);
HsObject hs_test_object (const HsHeap *heap, uint64_t address);
HsObject hs_test_only_instance (const HsHeap *heap, const char *name);
HsValue hs_test_field (const HsHeap *heap, HsObject object, const char *name);
HsObject hs_test_follow (const HsHeap *heap, HsObject object, const char *field);

/* The totals of a class, which must be the only one of that name. */
HsTally hs_test_tally (const HsHeap *heap, const char *name);

/* The value of the fact with this id, or NULL. */
const char *hs_test_fact (const HsHeap *heap, const char *id);

void hs_test_assert_warns (const HsHeap *heap, const char *words);
void hs_test_assert_holds (const char *text, const char *words);
