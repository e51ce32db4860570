#include "support/hs-test-collections.h"

#include <inttypes.h>

static bool
count_entry (HsValue key, HsValue value, void *data)
{
  uint64_t *count = data;

  *count += value.kind != HS_VALUE_NONE;
  return true;
}

/* These may hold what is not decoded: a view or an application's own class. */
static bool
may_be_a_wrapper (const HsType *type)
{
  return g_str_has_prefix (type->name, "java.util.Collections$");
}

void
hs_test_assert_collections_add_up (const HsHeap *heap)
{
  uint64_t n_filled = 0;

  for (HsObject object = 0; object < heap->n_objects; object++)
    {
      const HsType *type = hs_heap_type_of (heap, object);
      HsCollection collection;
      uint64_t count = 0;

      if (!hs_object_collection (heap, object, &collection))
        {
          if ((type->flags & HS_TYPE_COLLECTION) && !may_be_a_wrapper (type))
            g_error ("%s 0x%" PRIx64 " is not decoded", type->name,
                     hs_object_address (heap, object));
          continue;
        }
      hs_object_each_entry (heap, object, count_entry, &count);
      if (count != collection.size)
        g_error ("%s 0x%" PRIx64 " lists %" PRIu64 " of %" PRIu64 " entries", type->name,
                 hs_object_address (heap, object), count, collection.size);
      if (collection.spare_bytes > 0)
        g_assert_cmpuint (collection.spare_bytes, <, hs_heap_shallow (heap, collection.storage));
      n_filled += count > 0;
    }
  g_assert_cmpuint (n_filled, >, 0);
}
