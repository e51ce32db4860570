#include "hs-dotnet.h"

#include "analysis/paths/hs-path.h"
#include "heap/hs-describe.h"

/* Subject/Collections.cs fills the collections, and Subject/Case.cs records what they enumerate. */

#define FEWEST_CASES 60U

typedef struct
{
  const HsHeap *heap;
  GString *text;
  uint64_t n_entries;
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
  Listing *listing = data;
  g_autofree char *key_text = spell (listing->heap, key);
  g_autofree char *value_text = spell (listing->heap, value);

  g_string_append_printf (listing->text, "%s%s%s; ", key_text,
                          key.kind != HS_VALUE_NONE ? ": " : "", value_text);
  listing->n_entries++;
  return true;
}

static char *
read_text (const HsHeap *heap, HsObject owner, const char *field)
{
  return hs_object_text (heap, hs_test_follow (heap, owner, field), 10000);
}

static void
check_case (const HsHeap *heap, HsObject record)
{
  static const char *const kinds[] = {
    [HS_COLLECTION_LIST] = "list", [HS_COLLECTION_SET] = "set", [HS_COLLECTION_MAP] = "map"
  };
  const HsObject object = hs_test_follow (heap, record, "Collection");
  g_autofree char *name = read_text (heap, record, "Name");
  g_autofree char *kind = read_text (heap, record, "Kind");
  g_autofree char *entries = read_text (heap, record, "Entries");
  g_autoptr (GString) text = g_string_new (NULL);
  Listing listing = { heap, text, 0 };
  HsCollection collection;

  g_test_message ("%s, a %s: %s", name, hs_heap_type_of (heap, object)->simple_name, entries);
  g_assert_true (hs_object_collection (heap, object, &collection));
  hs_object_each_entry (heap, object, add_entry, &listing);
  g_assert_cmpstr (text->str, ==, entries);
  g_assert_cmpstr (kinds[collection.kind], ==, kind);
  g_assert_cmpuint (collection.size, ==, listing.n_entries);
}

static void
test_entries (const void *name)
{
  g_autoptr (HsHeap) heap = hs_dotnet_open (name);

  if (heap == NULL)
    return;

  const HsTypeId type = hs_test_type (heap, "Subject.Case");
  g_assert_cmpuint (hs_test_tally (heap, "Subject.Case").count, >=, FEWEST_CASES);
  for (HsObject object = 0; object < heap->n_objects; object++)
    if (hs_heap_type_id (heap, object) == type)
      check_case (heap, object);
}

static void
test_storage (const void *name)
{
  g_autoptr (HsHeap) heap = hs_dotnet_open (name);
  HsCollection collection;

  if (heap == NULL)
    return;

  const HsObject list = hs_dotnet_shape (heap, "List of int");
  g_assert_true (hs_object_collection (heap, list, &collection));
  g_assert_cmpuint (collection.capacity, ==, 100);
  g_assert_cmpuint (collection.spare_bytes, ==, (24 + 100 * 4) - (24 + 3 * 4 + 4));
  g_assert_cmpuint (collection.storage, ==, hs_test_follow (heap, list, "_items"));

  g_assert_true (
      hs_object_collection (heap, hs_dotnet_shape (heap, "ReadOnlyCollection"), &collection));
  g_assert_cmpuint (collection.delegate, ==, hs_dotnet_shape (heap, "List"));

  /* Their inherited fields do not say what they hold. */
  g_assert_false (
      hs_object_collection (heap, hs_dotnet_shape (heap, "view of ArrayList"), &collection));
  g_assert_false (
      hs_object_collection (heap, hs_dotnet_shape (heap, "view of SortedSet"), &collection));
}

static void
test_paths_through_structs (const void *name)
{
  static const char *const steps[][2] = {
    { "Subject.HeldInStructItem", "[1].Item2" },
    { "Subject.HeldInStructValue", "[00112233-4455-6677-8899-aabbccddeeff].Item1" },
    { "Subject.HeldInStructKey", "key.Item2" },
    { "Subject.HeldUnderStructKey", "[{ X = 1, Y = 2 }]" },
  };
  g_autoptr (HsHeap) heap = hs_dotnet_open (name);

  if (heap == NULL)
    return;

  g_autoptr (HsAnalysis) analysis = hs_dotnet_analyse (heap);
  for (size_t i = 0; i < G_N_ELEMENTS (steps); i++)
    {
      g_autoptr (GArray) path =
          hs_path_to (analysis, hs_dotnet_instance (heap, steps[i][0]), HS_PATH_FOLDED, NULL, NULL);

      g_assert_cmpstr (g_array_index (path, HsPathStep, path->len - 1).via, ==, steps[i][1]);
    }
}

void
hs_add_collection_tests (void)
{
  hs_dotnet_add_tests ("entries", hs_dotnet_each_version, test_entries);
  hs_dotnet_add_tests ("storage", hs_dotnet_each_version, test_storage);
  hs_dotnet_add_tests ("paths-through-structs", hs_dotnet_each_version, test_paths_through_structs);
}
