#include "support/hs-test-checks.h"

HsTypeId
hs_test_type (const HsHeap *heap, const char *name)
{
  g_autoptr (GArray) types = hs_heap_find_types (heap, name);

  g_assert_cmpuint (types->len, ==, 1);
  return g_array_index (types, HsTypeId, 0);
}

HsObject
hs_test_only_instance (const HsHeap *heap, const char *name)
{
  const HsTypeId type = hs_test_type (heap, name);
  HsObject object = 0;

  g_assert_cmpuint (hs_test_tally (heap, name).count, ==, 1);
  while (hs_heap_type_id (heap, object) != type)
    object++;
  return object;
}

HsObject
hs_test_object (const HsHeap *heap, uint64_t address)
{
  const HsObject object = hs_object_at (heap, address);

  g_assert_cmpuint (object, !=, HS_NO_OBJECT);
  return object;
}

HsValue
hs_test_field (const HsHeap *heap, HsObject object, const char *name)
{
  g_autoptr (GArray) fields = hs_object_fields (heap, object);

  for (guint i = 0; i < fields->len; i++)
    if (g_str_equal (g_array_index (fields, HsField, i).name, name))
      return g_array_index (fields, HsField, i).value;
  g_error ("There is no field %s", name);
}

HsObject
hs_test_follow (const HsHeap *heap, HsObject object, const char *field)
{
  const HsValue value = hs_test_field (heap, object, field);

  g_assert_cmpint (value.kind, ==, HS_VALUE_OBJECT);
  return value.object;
}

HsTally
hs_test_tally (const HsHeap *heap, const char *name)
{
  return hs_heap_tally (heap, hs_test_type (heap, name), HS_ALL_SPACES);
}

const char *
hs_test_fact (const HsHeap *heap, const char *id)
{
  for (guint i = 0; i < heap->facts->len; i++)
    if (g_str_equal (g_array_index (heap->facts, HsFact, i).id, id))
      return g_array_index (heap->facts, HsFact, i).value;
  return NULL;
}

void
hs_test_assert_holds (const char *text, const char *words)
{
  if (strstr (text, words) == NULL)
    g_error ("“%s” is not in “%s”", words, text);
}

void
hs_test_assert_warns (const HsHeap *heap, const char *words)
{
  g_autoptr (GString) all = g_string_new (NULL);

  for (guint i = 0; i < heap->warnings->len; i++)
    g_string_append_printf (all, "%s\n", (const char *) heap->warnings->pdata[i]);
  hs_test_assert_holds (all->str, words);
}
