#include "support/hs-test-layout.h"

#include "base/hs-limits.h"

const HsSpan *
hs_test_find_span (const HsLayout *layout, const char *owner, const char *name)
{
  for (guint i = 0; i < layout->spans->len; i++)
    {
      const HsSpan *span = &g_array_index (layout->spans, HsSpan, i);

      if (g_str_equal (span->name, name) && (owner == NULL || g_strcmp0 (span->owner, owner) == 0))
        return span;
    }
  return NULL;
}

/* Returns the bytes in gaps and padding. */
static uint64_t
assert_covers (const HsLayout *layout)
{
  const HsUseTotals totals = hs_layout_totals (layout);
  int64_t end = layout->start;

  for (guint i = 0; i < layout->spans->len; i++)
    {
      const HsSpan *span = &g_array_index (layout->spans, HsSpan, i);

      if (span->offset != end)
        g_error ("%s of %s does not follow the span before it", span->name, layout->type_name);
      end += (int64_t) span->size;
    }
  g_assert_cmpint (end, ==, layout->start + (int64_t) layout->size);
  g_assert_true (layout->confidence != HS_CONFIDENCE_ESTIMATED || layout->reason != NULL);
  return totals.bytes[HS_USE_GAPS] + totals.bytes[HS_USE_PADDING];
}

/* Of the objects that are alike in class and size, the first stands for all. */
static bool
is_first_of_its_kind (const HsHeap *heap, HsObject object, GHashTable *seen)
{
  const uint64_t kind =
      hs_heap_shallow (heap, object) * HS_MAX_TYPES + hs_heap_type_id (heap, object);

  return !g_hash_table_contains (seen, &kind) &&
         g_hash_table_add (seen, g_memdup2 (&kind, sizeof kind));
}

void
hs_test_assert_layouts_cover (const HsHeap *heap)
{
  g_autoptr (GHashTable) seen = g_hash_table_new_full (g_int64_hash, g_int64_equal, g_free, NULL);

  for (HsTypeId type = 0; type < hs_heap_n_types (heap); type++)
    {
      g_autoptr (HsLayout) layout = hs_type_layout (heap, type);
      const uint64_t unused = assert_covers (layout);

      if ((hs_heap_type (heap, type)->flags & HS_TYPE_VARIABLE_SIZE) == 0)
        g_assert_cmpuint (unused, ==, hs_heap_type (heap, type)->padding);
    }
  for (HsObject object = 0; object < heap->n_objects; object++)
    if (is_first_of_its_kind (heap, object, seen))
      {
        g_autoptr (HsLayout) layout = hs_object_layout (heap, object);

        g_assert_cmpuint (layout->size, ==, hs_heap_shallow (heap, object));
        g_assert_cmpuint (assert_covers (layout), ==, hs_object_padding (heap, object));
      }
}
