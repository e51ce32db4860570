/* Sizes here are those of a 64-bit JVM with compressed references: a String or an ArrayList takes
 * 24 bytes, an Integer 16, and an array 16 and its elements, rounded up to 8. */

#include "insight-tests.h"

#include "analysis/waste/hs-waste.h"
#include "base/hs-parallel.h"
#include "support/hs-test-checks.h"
#include "support/hs-test-java.h"

typedef struct
{
  HsTestJava java;
  GArray *kept;
  HsWaste *waste;
} Fixture;

static void
set_up (Fixture *fixture, const void *data)
{
  *fixture = (Fixture){ hs_test_java_new (), g_array_new (FALSE, FALSE, sizeof (uint64_t)), NULL };
}

static void
tear_down (Fixture *fixture, const void *data)
{
  g_array_unref (fixture->kept);
  hs_waste_unref (fixture->waste);
}

static uint64_t
keep (Fixture *fixture, uint64_t id)
{
  g_array_append_val (fixture->kept, id);
  return id;
}

static HsWaste *
waste_of (HsHeap *heap)
{
  g_autoptr (HsAnalysis) analysis = analyse (heap);

  return hs_waste_new (analysis, NULL, NULL);
}

static void
find_waste (Fixture *fixture)
{
  const uint64_t array =
      hs_hprof_writer_object_array (fixture->java.writer, 0, fixture->java.array_class,
                                    (uint64_t *) fixture->kept->data, fixture->kept->len);
  g_autoptr (HsHeap) heap = hs_test_java_open (&fixture->java, array);

  fixture->waste = waste_of (heap);
}

/* The first item of @kind whose preview holds @words. */
static const HsWasteItem *
item_of (const HsWaste *waste, HsWasteKind kind, const char *words)
{
  for (uint32_t i = 0; i < hs_waste_n_items (waste); i++)
    {
      g_autofree char *preview = hs_waste_preview (waste, hs_waste_item (waste, i));

      if (hs_waste_item (waste, i)->kind == kind && strstr (preview, words) != NULL)
        return hs_waste_item (waste, i);
    }
  g_error ("no %s says %s", hs_waste_kind_id (kind), words);
}

static void
assert_only (const HsWaste *waste, HsWasteKind kind, uint32_t count, uint64_t bytes)
{
  g_assert_cmpuint (hs_waste_kind_total (waste, kind).n_items, ==, 1);
  g_assert_cmpuint (item_of (waste, kind, "")->count, ==, count);
  g_assert_cmpuint (item_of (waste, kind, "")->bytes, ==, bytes);
}

static void
assert_holders (const HsWaste *waste, const HsWasteItem *item, const char *expected)
{
  g_autofree char *holders = hs_waste_describe_holders (waste, item);

  g_assert_cmpstr (holders, ==, expected);
}

static void
test_strings_free_their_arrays_once (Fixture *fixture, const void *data)
{
  for (uint32_t i = 0; i < 3; i++)
    keep (fixture,
          hs_test_java_pair (&fixture->java, hs_test_java_string (&fixture->java, "twin"), 0));
  keep (fixture, hs_test_java_string (&fixture->java, "twin"));
  keep (fixture, hs_test_java_string (&fixture->java, "twim"));
  hs_test_java_string (&fixture->java, "twin");
  find_waste (fixture);

  assert_only (fixture->waste, HS_WASTE_DUPLICATE_STRING, 4, 3ULL * (24 + 24));
  g_assert_cmpuint (hs_waste_kind_total (fixture->waste, HS_WASTE_DUPLICATE_ARRAY).n_items, ==, 0);
  assert_holders (fixture->waste, item_of (fixture->waste, HS_WASTE_DUPLICATE_STRING, "\"twin\""),
                  "Pair.first (75%), App.kept[] (25%)");
}

static void
test_shared_arrays_go_with_their_last_holder (Fixture *fixture, const void *data)
{
  HsTestJava *java = &fixture->java;
  const uint64_t held_elsewhere = keep (fixture, hs_test_java_bytes (java, "text"));
  const uint64_t shared = hs_test_java_bytes (java, "text");

  keep (fixture, hs_test_java_string_of (java, held_elsewhere));
  keep (fixture, hs_test_java_string_of (java, shared));
  keep (fixture, hs_test_java_string_of (java, shared));
  keep (fixture, hs_test_java_string_of (java, held_elsewhere));
  find_waste (fixture);
  assert_only (fixture->waste, HS_WASTE_DUPLICATE_STRING, 4, 3 * 24 + 24);
}

static void
test_long_shared_arrays_stay (Fixture *fixture, const void *data)
{
  g_autofree char *text = g_strnfill (100000, 'x');
  const uint64_t shared = hs_test_java_bytes (&fixture->java, text);

  for (uint32_t i = 0; i < 50; i++)
    keep (fixture, hs_test_java_string_of (&fixture->java, shared));
  find_waste (fixture);
  assert_only (fixture->waste, HS_WASTE_DUPLICATE_STRING, 50, 49ULL * 24);
}

static void
test_arrays_are_equal_in_type_and_every_byte (Fixture *fixture, const void *data)
{
  HsHprofWriter *writer = fixture->java.writer;
  uint8_t bytes[8000] = { 0 };

  for (uint32_t i = 0; i < 3; i++)
    keep (fixture, hs_hprof_writer_primitive_array (writer, 0, HS_HPROF_INT, bytes, 2000));
  keep (fixture, hs_hprof_writer_primitive_array (writer, 0, HS_HPROF_FLOAT, bytes, 2000));
  bytes[7999] = 1;
  keep (fixture, hs_hprof_writer_primitive_array (writer, 0, HS_HPROF_INT, bytes, 2000));
  find_waste (fixture);
  assert_only (fixture->waste, HS_WASTE_DUPLICATE_ARRAY, 3, 2ULL * 8016);
  item_of (fixture->waste, HS_WASTE_DUPLICATE_ARRAY, "int[2000], all zeroes");
}

static void
test_empty_lists_count_only_their_own_storage (Fixture *fixture, const void *data)
{
  HsTestJava *java = &fixture->java;
  const uint64_t shared =
      hs_hprof_writer_object_array (java->writer, 0, java->array_class, NULL, 4);

  keep (fixture, hs_test_java_list (java, NULL, 0, 10));
  for (uint32_t i = 0; i < 2; i++)
    keep (fixture, hs_hprof_writer_instance (java->writer, 0, java->list_class,
                                             HS_WRITER_VALUES (shared, 0)));
  find_waste (fixture);
  assert_only (fixture->waste, HS_WASTE_EMPTY_COLLECTION, 3, 3 * 24 + 56);
  g_assert_cmpuint (hs_waste_kind_total (fixture->waste, HS_WASTE_SPARE_CAPACITY).n_items, ==, 0);
}

/* Up to JDK 7: a map of 16 bytes, its array of one segment, that segment and its table, of 24 each.
 */
static void
test_segments_of_an_empty_map_count_once (Fixture *fixture, const void *data)
{
  HsTestJava *java = &fixture->java;
  HsHprofWriter *writer = java->writer;
  const uint64_t map_class = hs_hprof_writer_class (
      writer, &(HsWriterClass){ .name = "java/util/concurrent/ConcurrentHashMap",
                                .super = java->object_class,
                                .fields = HS_WRITER_FIELDS ({ "segments", HS_HPROF_OBJECT, 0 }) });
  const uint64_t segment_class = hs_hprof_writer_class (
      writer, &(HsWriterClass){ .name = "java/util/concurrent/ConcurrentHashMap$Segment",
                                .super = java->object_class,
                                .fields = HS_WRITER_FIELDS ({ "table", HS_HPROF_OBJECT, 0 },
                                                            { "count", HS_HPROF_INT, 0 },
                                                            { "loadFactor", HS_HPROF_FLOAT, 0 }) });
  const uint64_t map = hs_hprof_writer_new_id (writer);
  const uint64_t table = hs_hprof_writer_object_array (writer, 0, java->array_class, NULL, 2);
  const uint64_t segment = hs_hprof_writer_instance (writer, 0, segment_class, &table, 1);
  const uint64_t segments =
      hs_hprof_writer_object_array (writer, 0, java->array_class, &segment, 1);

  keep (fixture, hs_hprof_writer_instance (writer, map, map_class, &segments, 1));
  find_waste (fixture);
  g_assert_cmpuint (hs_waste_kind_total (fixture->waste, HS_WASTE_EMPTY_COLLECTION).bytes, ==,
                    16 + 3 * 24);
}

static void
test_spare_capacity_and_boxes (Fixture *fixture, const void *data)
{
  HsTestJava *java = &fixture->java;

  for (uint32_t i = 0; i < 3000; i++)
    {
      const uint64_t boxes[] = { hs_test_java_integer (java, i), hs_test_java_integer (java, i) };

      keep (fixture, hs_test_java_pair (java, hs_test_java_list (java, boxes, 2, 10), 0));
    }
  find_waste (fixture);
  assert_only (fixture->waste, HS_WASTE_SPARE_CAPACITY, 3000, 3000ULL * (56 - 24));
  assert_only (fixture->waste, HS_WASTE_BOXED, 6000, 6000ULL * 16);
  assert_holders (fixture->waste, item_of (fixture->waste, HS_WASTE_SPARE_CAPACITY, ""),
                  "Pair.first");
  assert_holders (fixture->waste, item_of (fixture->waste, HS_WASTE_BOXED, ""), "Pair.first[]");
}

/* A Pair is 12 + 4 + 4 bytes, and so has 4 of padding. */
static void
test_padding_names_the_smallest_change (Fixture *fixture, const void *data)
{
  for (uint32_t i = 0; i < 1200; i++)
    keep (fixture, hs_test_java_pair (&fixture->java, 0, 0));
  find_waste (fixture);

  const HsWasteItem *item = hs_waste_item (fixture->waste, 0);
  g_autofree char *advice = hs_waste_advice (fixture->waste, item);
  g_assert_true (item == item_of (fixture->waste, HS_WASTE_PADDING, "4 of 24 bytes each"));
  g_assert_cmpuint (item->bytes, ==, 4800);
  g_assert_cmpstr (advice, ==, "4 fewer bytes of fields would save 8 on each of 1,200.");
}

static void
test_padding_of_a_duplicate_counts_once (Fixture *fixture, const void *data)
{
  for (uint32_t i = 0; i < 1000; i++)
    keep (fixture, hs_test_java_bytes (&fixture->java, "x"));
  find_waste (fixture);

  const HsWasteItem *padding = hs_waste_item (fixture->waste, 1);
  assert_only (fixture->waste, HS_WASTE_DUPLICATE_ARRAY, 1000, 999ULL * 24);
  g_assert_cmpint (padding->kind, ==, HS_WASTE_PADDING);
  g_assert_cmpuint (padding->bytes, ==, 7000);
  g_assert_cmpuint (padding->counted, ==, 7);
}

static void
test_sample_strings_equal_a_count_by_text (void)
{
  g_autoptr (HsHeap) heap = open_sample ();
  g_autoptr (HsAnalysis) analysis = analyse (heap);
  g_autoptr (HsWaste) waste = hs_waste_new (analysis, NULL, NULL);
  g_autoptr (GHashTable) counts = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, NULL);
  uint64_t n_repeated = 0;

  for (HsObject object = 0; object < heap->n_objects; object++)
    {
      g_autofree char *text = hs_object_text (heap, object, SIZE_MAX);

      if (text == NULL || hs_analysis_strength (analysis, object) == HS_STRENGTH_UNREACHABLE)
        continue;

      const guint count = GPOINTER_TO_UINT (g_hash_table_lookup (counts, text)) + 1;
      g_hash_table_insert (counts, g_steal_pointer (&text), GUINT_TO_POINTER (count));
      n_repeated += count == 2;
    }
  g_assert_cmpuint (hs_waste_kind_total (waste, HS_WASTE_DUPLICATE_STRING).n_items, ==, n_repeated);
  for (uint32_t i = 0; i < hs_waste_n_items (waste); i++)
    {
      const HsWasteItem *item = hs_waste_item (waste, i);

      if (item->kind != HS_WASTE_DUPLICATE_STRING)
        continue;

      g_autofree char *text = hs_object_text (heap, item->example, SIZE_MAX);
      g_assert_cmpuint (item->count, ==, GPOINTER_TO_UINT (g_hash_table_lookup (counts, text)));
    }
}

/* Shop.java gives each customer who is no member an empty HashSet, of 16 bytes and a 48-byte map.
 */
static void
test_a_wrapper_counts_with_what_it_wraps (void)
{
  g_autoptr (HsHeap) heap = open_sample ();
  g_autoptr (HsWaste) waste = waste_of (heap);
  const HsWasteItem *sets = item_of (waste, HS_WASTE_EMPTY_COLLECTION, "");
  g_autoptr (GArray) holders = hs_waste_holders (waste, sets);

  g_assert_cmpuint (sets->type, ==, hs_test_type (heap, "java.util.HashSet"));
  g_assert_cmpuint (sets->bytes, ==, sets->count * (16ULL + 48));
  g_assert_cmpstr (g_array_index (holders, HsWasteHolder, 0).name, ==, "Customer.coupons");
  g_assert_cmpuint (g_array_index (holders, HsWasteHolder, 0).count, ==,
                    hs_test_tally (heap, "com.example.shop.Customer").count);
}

static void
test_threads_and_seeds_leave_no_trace (void)
{
  HsTestJava java = hs_test_java_new ();
  g_autofree uint64_t *items = g_new (uint64_t, 100000);

  /* So many values that some are likely to have the same hash. */
  for (uint32_t i = 0; i < 100000; i++)
    {
      g_autofree char *text = g_strdup_printf ("%u", i % 90000);

      items[i] = hs_test_java_string (&java, text);
    }

  g_autoptr (HsHeap) heap =
      hs_test_java_open (&java, hs_test_java_list (&java, items, 100000, 100000));
  g_autoptr (HsAnalysis) analysis = analyse (heap);
  hs_parallel_set_threads (1);
  g_autoptr (HsWaste) one = hs_waste_new (analysis, NULL, NULL);
  hs_parallel_set_threads (5);
  g_autoptr (HsWaste) several = hs_waste_new (analysis, NULL, NULL);
  hs_parallel_set_threads (0);

  g_assert_cmpuint (hs_waste_kind_total (one, HS_WASTE_DUPLICATE_STRING).bytes, ==, 10000ULL * 48);
  g_assert_cmpuint (hs_waste_n_items (one), ==, hs_waste_n_items (several));
  for (uint32_t i = 0; i < hs_waste_n_items (one); i++)
    g_assert_cmpmem (hs_waste_item (one, i), sizeof (HsWasteItem), hs_waste_item (several, i),
                     sizeof (HsWasteItem));
}

static void
add_planted (const char *path, void (*test) (Fixture *, const void *))
{
  g_test_add (path, Fixture, NULL, set_up, test, tear_down);
}

void
add_waste_tests (void)
{
  add_planted ("/waste/strings", test_strings_free_their_arrays_once);
  add_planted ("/waste/shared-arrays", test_shared_arrays_go_with_their_last_holder);
  add_planted ("/waste/long-shared-arrays", test_long_shared_arrays_stay);
  add_planted ("/waste/arrays", test_arrays_are_equal_in_type_and_every_byte);
  add_planted ("/waste/empty-lists", test_empty_lists_count_only_their_own_storage);
  add_planted ("/waste/segments", test_segments_of_an_empty_map_count_once);
  add_planted ("/waste/spare-and-boxes", test_spare_capacity_and_boxes);
  add_planted ("/waste/padding", test_padding_names_the_smallest_change);
  add_planted ("/waste/padding-counts-once", test_padding_of_a_duplicate_counts_once);
  g_test_add_func ("/waste/sample-strings", test_sample_strings_equal_a_count_by_text);
  g_test_add_func ("/waste/wrappers", test_a_wrapper_counts_with_what_it_wraps);
  g_test_add_func ("/waste/threads-and-seeds", test_threads_and_seeds_leave_no_trace);
}
