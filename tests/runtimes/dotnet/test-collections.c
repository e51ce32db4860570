#include "hs-dotnet.h"

#include "heap/hs-describe.h"

/* The expected entries are those that Subject/Collections.cs stores. */

typedef struct
{
  const HsHeap *heap;
  GPtrArray *entries;
} Listing;

static char *
spell (const HsHeap *heap, HsValue value)
{
  return value.kind == HS_VALUE_OBJECT ? hs_describe_preview (heap, value.object)
                                       : hs_describe_value (heap, value);
}

static bool
add_entry (HsValue key, HsValue value, void *data)
{
  const Listing *listing = data;
  g_autofree char *key_text = spell (listing->heap, key);
  g_autofree char *value_text = spell (listing->heap, value);

  g_ptr_array_add (listing->entries, g_strconcat (key_text, value_text, NULL));
  return true;
}

static HsCollection
assert_entries (const HsHeap *heap, const char *shape, HsCollectionKind kind, const char *expected)
{
  const HsObject object = hs_dotnet_shape (heap, shape);
  g_autoptr (GPtrArray) entries = g_ptr_array_new_null_terminated (1, g_free, TRUE);
  HsCollection collection;

  g_test_message ("%s", shape);
  g_assert_true (hs_object_collection (heap, object, &collection));
  hs_object_each_entry (heap, object, add_entry, &(Listing){ heap, entries });

  /* The hash codes of strings differ from run to run. */
  if (g_str_equal (shape, "Hashtable") || g_str_equal (shape, "ConcurrentDictionary"))
    g_ptr_array_sort (entries, hs_dotnet_compare_lines);

  g_autofree char *text = g_strjoinv (" ", (char **) entries->pdata);
  g_assert_cmpstr (text, ==, expected);
  g_assert_cmpint (collection.kind, ==, kind);
  g_assert_cmpuint (collection.size, ==, entries->len);
  return collection;
}

#define ITEMS "\"a\" \"b\" \"c\""
#define PAIRS "\"a\"1 \"b\"2 \"c\"3"

static void
test_entries (const void *name)
{
  static const char *const lists[] = {
    "List",
    "List subclass",
    "ArrayList",
    "ReadOnlyCollection",
    "ObservableCollection",
    "LinkedList",
    "Stack",
    "old Stack",
    "Queue",
    "old Queue",
    "ConcurrentQueue",
    "ImmutableList",
  };
  static const char *const maps[] = {
    "Dictionary",     "ReadOnlyDictionary",   "SortedDictionary", "SortedList",
    "old SortedList", "ConcurrentDictionary", "Hashtable",
  };
  g_autoptr (HsHeap) heap = hs_dotnet_open (name);

  if (heap == NULL)
    return;
  for (size_t i = 0; i < G_N_ELEMENTS (lists); i++)
    assert_entries (heap, lists[i], HS_COLLECTION_LIST, ITEMS);
  for (size_t i = 0; i < G_N_ELEMENTS (maps); i++)
    assert_entries (heap, maps[i], HS_COLLECTION_MAP, PAIRS);
  assert_entries (heap, "HashSet", HS_COLLECTION_SET, ITEMS);
  assert_entries (heap, "SortedSet", HS_COLLECTION_SET, ITEMS);
  assert_entries (heap, "empty List", HS_COLLECTION_LIST, "");
  assert_entries (heap, "empty Dictionary", HS_COLLECTION_MAP, "");
}

static void
test_capacity (const void *name)
{
  g_autoptr (HsHeap) heap = hs_dotnet_open (name);
  HsCollection collection;

  if (heap == NULL)
    return;
  collection = assert_entries (heap, "List of int", HS_COLLECTION_LIST, "1 2 3");
  g_assert_cmpuint (collection.capacity, ==, 100);
  g_assert_cmpuint (collection.spare_bytes, ==, (24 + 100 * 4) - (24 + 3 * 4 + 4));
  g_assert_cmpuint (collection.storage, ==,
                    hs_test_follow (heap, hs_dotnet_shape (heap, "List of int"), "_items"));

  collection = assert_entries (heap, "ReadOnlyCollection", HS_COLLECTION_LIST, ITEMS);
  g_assert_cmpuint (collection.delegate, ==, hs_dotnet_shape (heap, "List"));

  /* Its inherited fields say that it is empty. */
  g_assert_false (
      hs_object_collection (heap, hs_dotnet_shape (heap, "synchronized ArrayList"), &collection));
}

void
hs_add_collection_tests (void)
{
  hs_dotnet_add_tests ("entries", hs_dotnet_each_version, test_entries);
  hs_dotnet_add_tests ("capacity", hs_dotnet_each_version, test_capacity);
}
