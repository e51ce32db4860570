/* Holds the decoders against what a running JVM says about its own objects. */

#include "heap/hs-describe.h"
#include "runtimes/jvm/hs-jvm-tests.h"
#include "runtimes/jvm/hs-jvm.h"
#include "support/hs-test-checks.h"
#include "support/hs-test-collections.h"

/* The dump under test. */
static HsHeap *heap;

static HsObject
part (HsObject record, const char *name)
{
  return hs_test_follow (heap, record, name);
}

static char *
text_of (HsObject string)
{
  return hs_object_text (heap, string, SIZE_MAX);
}

/* As String.valueOf () has it. */
static char *
show (HsValue value)
{
  if (value.kind != HS_VALUE_OBJECT)
    return hs_describe_value (heap, value);

  char *text = text_of (value.object);
  return text != NULL ? text : hs_describe_preview (heap, value.object);
}

static bool
collect_entry (HsValue key, HsValue value, void *entries)
{
  g_autofree char *key_text = show (key);
  g_autofree char *value_text = show (value);

  g_ptr_array_add (
      entries, g_strconcat (" ", key_text, key.kind != HS_VALUE_NONE ? "=" : "", value_text, NULL));
  return true;
}

static int
compare_texts (const void *left, const void *right)
{
  return strcmp (*(char *const *) left, *(char *const *) right);
}

static HsCollection
decode (HsObject object)
{
  HsCollection collection;

  g_assert_true (hs_object_collection (heap, object, &collection));
  return collection;
}

static bool
stop_at_once (HsValue key, HsValue value, void *n_calls)
{
  ++*(uint64_t *) n_calls;
  return false;
}

static void
check_listed (HsObject record)
{
  static const char *const kinds[] = {
    [HS_COLLECTION_LIST] = "list", [HS_COLLECTION_SET] = "set", [HS_COLLECTION_MAP] = "map"
  };
  const HsObject subject = part (record, "subject");
  const HsCollection collection = decode (subject);
  g_autofree char *expected = text_of (part (record, "entries"));
  const bool is_sorted = g_str_has_prefix (expected, "sorted ");
  g_autoptr (GPtrArray) entries = g_ptr_array_new_null_terminated (1, g_free, TRUE);
  uint64_t n_calls = 0;

  hs_object_each_entry (heap, subject, collect_entry, entries);
  if (is_sorted)
    g_ptr_array_sort (entries, compare_texts);

  g_autofree char *joined = g_strjoinv ("", (char **) entries->pdata);
  g_autofree char *found =
      g_strconcat (is_sorted ? "sorted " : "", kinds[collection.kind], ":", joined, NULL);
  g_assert_cmpstr (found, ==, expected);
  g_assert_cmpuint (collection.size, ==, entries->len);

  hs_object_each_entry (heap, subject, stop_at_once, &n_calls);
  g_assert_cmpuint (n_calls, ==, MIN (collection.size, 1));
}

static void
check_sized (HsObject record)
{
  g_assert_cmpint (decode (part (record, "subject")).size, ==,
                   hs_test_field (heap, record, "size").integer);
}

static void
check_roomy (HsObject record)
{
  const HsCollection roomy = decode (part (record, "subject"));
  const HsCollection fitted = decode (part (record, "fitted"));

  g_assert_cmpuint (fitted.spare_bytes, ==, 0);
  g_assert_cmpuint (roomy.spare_bytes, ==,
                    hs_heap_shallow (heap, roomy.storage) - hs_heap_shallow (heap, fitted.storage));
}

static void
check_previewed (HsObject record)
{
  g_autofree char *found = hs_describe_preview (heap, part (record, "subject"));
  g_autofree char *expected = text_of (part (record, "preview"));

  g_assert_cmpstr (found, ==, expected);
}

static bool
has_local (const HsFrame *frame, HsObject local)
{
  for (guint i = 0; i < frame->locals->len; i++)
    if (g_array_index (frame->locals, HsObject, i) == local)
      return true;
  return false;
}

static void
check_parked (HsObject record)
{
  g_autoptr (GArray) threads = hs_heap_threads (heap, NULL, NULL);
  g_autofree char *expected = text_of (part (record, "frame"));
  guint index = 0;

  while (index < threads->len &&
         g_array_index (threads, HsThread, index).object != part (record, "thread"))
    index++;
  g_assert_cmpuint (index, <, threads->len);

  const HsThread *thread = &g_array_index (threads, HsThread, index);
  const HsFrame *frames = (const HsFrame *) thread->frames->data;
  g_assert_cmpstr (thread->name, ==, "parked");
  g_assert_cmpuint (thread->frames->len, >, 2);
  g_assert_true (g_str_has_suffix (frames[0].description, "Unsafe.park (Native Method)"));
  g_assert_cmpstr (frames[2].description, ==, expected);
  g_assert_true (has_local (&frames[2], part (record, "local")));
  g_assert_false (has_local (&frames[1], part (record, "local")));
}

static void
check_each (const char *class_name, void (*check) (HsObject record))
{
  const HsTypeId type = hs_test_type (heap, class_name);

  g_assert_cmpuint (hs_heap_tally (heap, type, HS_ALL_SPACES).count, >, 0);
  for (HsObject object = 0; object < heap->n_objects; object++)
    if (hs_heap_type_id (heap, object) == type)
      check (object);
}

static void
assert_flag (const char *class_name, HsTypeFlags expected)
{
  const HsTypeFlags ours = HS_TYPE_BOX | HS_TYPE_COLLECTION | HS_TYPE_COLLECTION_PART;

  g_assert_cmphex (hs_heap_type (heap, hs_test_type (heap, class_name))->flags & ours, ==,
                   expected);
}

static void
check_flags (void)
{
  assert_flag ("java.lang.Integer", HS_TYPE_BOX);
  assert_flag ("java.util.concurrent.atomic.AtomicInteger", 0);
  assert_flag ("LibraryCases$Ledger", HS_TYPE_COLLECTION);
  assert_flag ("java.util.HashMap$TreeNode", HS_TYPE_COLLECTION_PART);
  assert_flag ("java.util.HashMap$Node[]", HS_TYPE_COLLECTION_PART);
  assert_flag ("java.lang.Object[]", 0);
}

static void
check_jvm (const HsJvm *jvm)
{
  heap = hs_run_open (hs_jvm_run (jvm, "library", ""), "library.hprof");
  g_assert_cmpuint (hs_test_tally (heap, "ConcurrentHashMap$TreeBin").count, >, 0);
  g_assert_cmpuint (hs_test_tally (heap, "ConcurrentHashMap$ForwardingNode").count, >, 0);
  check_each ("LibraryCases$Listed", check_listed);
  check_each ("LibraryCases$Sized", check_sized);
  check_each ("LibraryCases$Roomy", check_roomy);
  check_each ("LibraryCases$Previewed", check_previewed);
  check_each ("LibraryCases$Parked", check_parked);
  check_flags ();
  hs_test_assert_collections_add_up (heap);
  g_clear_pointer (&heap, hs_heap_unref);
}

static void
test_library (void)
{
  if (!hs_jvm_require (hs_jvm_default ()))
    return;
  check_jvm (hs_jvm_default ());
  for (guint i = 0; i < hs_jvm_others ()->len; i++)
    check_jvm (hs_jvm_others ()->pdata[i]);
}

void
hs_add_library_tests (void)
{
  g_test_add_func ("/library/reads-as-the-jvm-does", test_library);
}
