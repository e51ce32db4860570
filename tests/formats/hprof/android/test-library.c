/* Android's own classes, and shapes that no running JVM would give. */

#include "hs-android-dump.h"
#include "hs-android-tests.h"

#include "analysis/suspects/hs-suspects.h"
#include "heap/hs-describe.h"
#include "support/hs-test-checks.h"

typedef struct
{
  const HsHeap *heap;
  GString *text;
} Listing;

static bool
list_entry (HsValue key, HsValue value, void *data)
{
  const Listing *listing = data;
  g_autofree char *key_text = hs_describe_value (listing->heap, key);
  g_autofree char *value_text = hs_describe_value (listing->heap, value);

  g_string_append_printf (listing->text, "%s%s%s ", key_text, *key_text != '\0' ? "=" : "",
                          value_text);
  return true;
}

static HsCollection
assert_entries (const HsHeap *heap, uint64_t id, uint64_t size, const char *expected)
{
  g_autoptr (GString) text = g_string_new (NULL);
  HsCollection collection;

  g_assert_true (hs_object_collection (heap, hs_test_object (heap, id), &collection));
  hs_object_each_entry (heap, hs_test_object (heap, id), list_entry, &(Listing){ heap, text });
  g_assert_cmpuint (collection.size, ==, size);
  g_assert_cmpstr (g_strchomp (text->str), ==, expected);
  return collection;
}

static void
assert_raw (const HsHeap *heap, uint64_t id)
{
  HsCollection collection;

  g_assert_false (hs_object_collection (heap, hs_test_object (heap, id), &collection));
}

static void
test_array_map_and_set (void)
{
  HsAndroidDump dump = hs_android_dump_new (34, HS_DUMP_PLAIN);
  const HsWriterField *fields = HS_WRITER_FIELDS (REF ("mArray"), OF (INT, "mSize"));
  const uint64_t map_class = hs_android_dump_class (&dump, "android.util.ArrayMap", 0, 16, fields);
  const uint64_t set_class = hs_android_dump_class (&dump, "android.util.ArraySet", 0, 16, fields);
  const uint64_t a = hs_android_dump_string (&dump, 0, "a");
  const uint64_t b = hs_android_dump_string (&dump, 0, "b");
  const uint64_t array = HS_DUMP_ARRAY (&dump, a, b, b, 0, 0, 0, 0, 0);
  const uint64_t map = HS_DUMP_INSTANCE (&dump, map_class, array, 2);
  const uint64_t set = HS_DUMP_INSTANCE (&dump, set_class, array, 2);
  const uint64_t overfull = HS_DUMP_INSTANCE (&dump, map_class, array, 5);
  const uint64_t negative = HS_DUMP_INSTANCE (&dump, set_class, array, UINT32_MAX);
  const uint64_t without_array = HS_DUMP_INSTANCE (&dump, set_class, a, 0);
  g_autoptr (HsHeap) heap = hs_android_dump_open (&dump, NULL);

  g_assert_cmpuint (assert_entries (heap, map, 2, "\"a\"=\"b\" \"b\"=null").spare_bytes, ==,
                    48 - 32);
  g_assert_cmpuint (assert_entries (heap, set, 2, "\"a\" \"b\"").spare_bytes, ==, 48 - 24);
  assert_raw (heap, overfull);
  assert_raw (heap, negative);
  assert_raw (heap, without_array);
}

static void
test_sparse_array_skips_deleted_values (void)
{
  HsAndroidDump dump = hs_android_dump_new (34, HS_DUMP_PLAIN);
  const uint64_t deleted = HS_DUMP_INSTANCE (&dump, dump.object_class, 0);
  const HsWriterClass sparse = {
    .name = "android.util.SparseArray",
    .instance_size = 21,
    .fields = HS_WRITER_FIELDS (OF (BOOLEAN, "mGarbage"), REF ("mKeys"), OF (INT, "mSize"),
                                REF ("mValues")),
    .statics = HS_WRITER_FIELDS ({ "DELETED", HS_HPROF_OBJECT, deleted }),
  };
  const uint64_t sparse_class = hs_android_dump_class_with (&dump, sparse, 0);
  const uint64_t keys = hs_hprof_writer_primitive_array (dump.writer, 0, HS_HPROF_INT,
                                                         "\0\0\0\3\0\0\0\5\0\0\0\7\0\0\0\0", 4);
  const uint64_t a = hs_android_dump_string (&dump, 0, "a");
  const uint64_t values = HS_DUMP_ARRAY (&dump, a, deleted, 0, 0);
  const uint64_t id = HS_DUMP_INSTANCE (&dump, sparse_class, true, keys, 3, values);
  g_autoptr (HsHeap) heap = hs_android_dump_open (&dump, NULL);

  assert_entries (heap, id, 2, "3=\"a\" 7=null");
}

static void
test_concurrent_map_adds_up_its_cells (void)
{
  HsAndroidDump dump = hs_android_dump_new (34, HS_DUMP_PLAIN);
  const uint64_t map_class = hs_android_dump_class (
      &dump, "java.util.concurrent.ConcurrentHashMap", 0, 24,
      HS_WRITER_FIELDS (OF (LONG, "baseCount"), REF ("counterCells"), REF ("table")));
  const uint64_t node_class =
      hs_android_dump_class (&dump, "java.util.concurrent.ConcurrentHashMap$Node", 0, 20,
                             HS_WRITER_FIELDS (REF ("key"), REF ("next"), REF ("val")));
  const uint64_t cell_class =
      hs_android_dump_class (&dump, "java.util.concurrent.ConcurrentHashMap$CounterCell", 0, 16,
                             HS_WRITER_FIELDS (OF (LONG, "value")));
  const uint64_t a = hs_android_dump_string (&dump, 0, "a");
  const uint64_t table = HS_DUMP_ARRAY (&dump, 0, HS_DUMP_INSTANCE (&dump, node_class, a, 0, a));
  const uint64_t cells =
      HS_DUMP_ARRAY (&dump, 0, HS_DUMP_INSTANCE (&dump, cell_class, (uint64_t) -4));
  const uint64_t map = HS_DUMP_INSTANCE (&dump, map_class, 5, cells, table);
  g_autoptr (HsHeap) heap = hs_android_dump_open (&dump, NULL);

  assert_entries (heap, map, 1, "\"a\"=\"a\"");
}

/* Nodes have the ids 0x1000, 0x1100 and so on, and the values "0", "1" and so on. */
static void
test_cyclic_chains_end (void)
{
  for (uint64_t target = 0; target < 5; target++)
    {
      HsAndroidDump dump = hs_android_dump_new (34, HS_DUMP_PLAIN);
      const uint64_t list_class = hs_android_dump_class (
          &dump, "java.util.LinkedList", 0, 16, HS_WRITER_FIELDS (REF ("first"), OF (INT, "size")));
      const uint64_t node_class = hs_android_dump_class (
          &dump, "java.util.LinkedList$Node", 0, 16, HS_WRITER_FIELDS (REF ("item"), REF ("next")));
      const uint64_t list = HS_DUMP_INSTANCE (&dump, list_class, 0x1000, 12);
      const uint64_t endless = HS_DUMP_INSTANCE (&dump, list_class, 0x1000, INT32_MAX);

      for (uint64_t i = 0; i < 5; i++)
        {
          const char digit[] = { (char) ('0' + i), '\0' };
          const uint64_t item = hs_android_dump_string (&dump, 0, digit);

          hs_hprof_writer_instance (
              dump.writer, 0x1000 + i * 0x100, node_class,
              HS_WRITER_VALUES (item, 0x1000 + (i < 4 ? i + 1 : target) * 0x100));
        }

      g_autoptr (HsHeap) heap = hs_android_dump_open (&dump, NULL);
      g_autoptr (GString) text = g_string_new (NULL);
      hs_object_each_entry (heap, hs_test_object (heap, list), list_entry,
                            &(Listing){ heap, text });
      g_assert_cmpuint (text->len, >, 0);
      g_assert_true (g_str_has_prefix ("\"0\" \"1\" \"2\" \"3\" \"4\" ", text->str));
      assert_raw (heap, endless);
    }
}

static void
test_cyclic_trees_and_wrappers_end (void)
{
  HsAndroidDump dump = hs_android_dump_new (34, HS_DUMP_PLAIN);
  const uint64_t map_class = hs_android_dump_class (
      &dump, "java.util.TreeMap", 0, 16, HS_WRITER_FIELDS (REF ("root"), OF (INT, "size")));
  const uint64_t node_class = hs_android_dump_class (
      &dump, "java.util.TreeMap$TreeMapEntry", 0, 28,
      HS_WRITER_FIELDS (REF ("key"), REF ("left"), REF ("parent"), REF ("right"), REF ("value")));
  const uint64_t set_class =
      hs_android_dump_class (&dump, "java.util.TreeSet", 0, 12, HS_WRITER_FIELDS (REF ("m")));
  const uint64_t holder_class =
      hs_android_dump_class (&dump, "java.util.concurrent.atomic.AtomicReference", 0, 12,
                             HS_WRITER_FIELDS (REF ("value")));
  const uint64_t a = hs_android_dump_string (&dump, 0, "a");
  const uint64_t map = HS_DUMP_INSTANCE (&dump, map_class, 0x1000, 5);
  const uint64_t rootless = HS_DUMP_INSTANCE (&dump, map_class, a, 1);

  hs_hprof_writer_instance (dump.writer, 0x1000, node_class,
                            HS_WRITER_VALUES (a, 0x1000, 0, 0x1000));
  hs_hprof_writer_instance (dump.writer, 0x2000, set_class, HS_WRITER_VALUES (0x2000));
  hs_hprof_writer_instance (dump.writer, 0x3000, holder_class, HS_WRITER_VALUES (0x3000));

  g_autoptr (HsHeap) heap = hs_android_dump_open (&dump, NULL);
  g_autofree char *holder = hs_describe_preview (heap, hs_test_object (heap, 0x3000));
  assert_entries (heap, map, 5, "\"a\"=null");
  assert_raw (heap, rootless);
  assert_raw (heap, 0x2000);
  g_assert_cmpstr (holder, ==, "AtomicReference");
}

/* Counting each of many queues that share one chain would take quadratic time. */
static void
test_queues_that_share_a_cycle (void)
{
  HsAndroidDump dump = hs_android_dump_new (34, HS_DUMP_PLAIN);
  const uint64_t queue_class = hs_android_dump_class (
      &dump, "java.util.concurrent.ConcurrentLinkedQueue", 0, 12, HS_WRITER_FIELDS (REF ("head")));
  const uint64_t node_class =
      hs_android_dump_class (&dump, "java.util.concurrent.ConcurrentLinkedQueue$Node", 0, 16,
                             HS_WRITER_FIELDS (REF ("item"), REF ("next")));
  const uint64_t a = hs_android_dump_string (&dump, 0, "a");
  const uint64_t count = 100;

  for (uint64_t i = 0; i < count; i++)
    {
      hs_hprof_writer_instance (dump.writer, 0x1000 + i * 16, node_class,
                                HS_WRITER_VALUES (i == 7 ? a : 0, 0x1000 + (i + 1) % count * 16));
      hs_hprof_writer_instance (dump.writer, 0x2000 + i * 16, queue_class,
                                HS_WRITER_VALUES (0x1000));
    }

  g_autoptr (HsHeap) heap = hs_android_dump_open (&dump, NULL);
  assert_entries (heap, 0x2000, 1, "\"a\"");
  assert_raw (heap, 0x2000 + (count - 1) * 16);
}

static void
assert_life (const HsHeap *heap, uint64_t id, const char *expected)
{
  g_assert_cmpstr (hs_object_destroyed_as (heap, hs_test_object (heap, id)), ==, expected);
}

static void
test_ended_lives (void)
{
  HsAndroidDump dump = hs_android_dump_new (34, HS_DUMP_PLAIN);
  const HsWriterField *destroyed_field = HS_WRITER_FIELDS (OF (BOOLEAN, "mDestroyed"));
  const uint64_t activity_class =
      hs_android_dump_class (&dump, "android.app.Activity", 0, 9, destroyed_field);
  const uint64_t screen_class =
      hs_android_dump_class (&dump, "Screen", activity_class, 10, destroyed_field);
  const uint64_t fragment_class =
      hs_android_dump_class (&dump, "x.a", 0, 13, HS_WRITER_FIELDS (OF (BOOLEAN, "a"), REF ("b")));
  const uint64_t alive = HS_DUMP_INSTANCE (&dump, screen_class, true, false);
  const uint64_t destroyed = HS_DUMP_INSTANCE (&dump, screen_class, false, true);
  const uint64_t fresh = HS_DUMP_INSTANCE (&dump, fragment_class, false, 0);
  const uint64_t attached = HS_DUMP_INSTANCE (&dump, fragment_class, true, alive);
  const uint64_t detached = HS_DUMP_INSTANCE (&dump, fragment_class, true, 0);
  g_autoptr (HsHeap) heap = hs_android_dump_open (
      &dump, "androidx.fragment.app.Fragment -> x.a:\n"
             "    boolean mCalled -> a\n"
             "    androidx.fragment.app.FragmentManager mFragmentManager -> b\n");

  assert_life (heap, alive, NULL);
  assert_life (heap, destroyed, "a destroyed activity");
  assert_life (heap, fresh, NULL);
  assert_life (heap, attached, NULL);
  assert_life (heap, detached, "a detached fragment");
}

static uint64_t
add_service_class (HsAndroidDump *dump)
{
  return hs_android_dump_class (dump, "android.app.Service", 0, 12,
                                HS_WRITER_FIELDS (REF ("mThread")));
}

static uint64_t
add_main_thread_class (HsAndroidDump *dump)
{
  return hs_android_dump_class (dump, "android.app.ActivityThread", 0, 12,
                                HS_WRITER_FIELDS (REF ("mServices")));
}

static void
test_services_end_when_their_thread_drops_them (void)
{
  HsAndroidDump dump = hs_android_dump_new (34, HS_DUMP_PLAIN);
  const uint64_t service_class = add_service_class (&dump);
  const uint64_t thread_class = add_main_thread_class (&dump);
  const uint64_t map_class = hs_android_dump_class (
      &dump, "android.util.ArrayMap", 0, 16, HS_WRITER_FIELDS (REF ("mArray"), OF (INT, "mSize")));
  const uint64_t running = HS_DUMP_INSTANCE (&dump, service_class, 0x1000);
  const uint64_t stopped = HS_DUMP_INSTANCE (&dump, service_class, 0x1000);
  const uint64_t unattached = HS_DUMP_INSTANCE (&dump, service_class, 0);
  const uint64_t unknown = HS_DUMP_INSTANCE (&dump, service_class, 0x2000);
  const uint64_t token = hs_android_dump_string (&dump, 0, "token");
  const uint64_t map =
      HS_DUMP_INSTANCE (&dump, map_class, HS_DUMP_ARRAY (&dump, token, running), 1);
  const uint64_t map_without_array = HS_DUMP_INSTANCE (&dump, map_class, 0x3000, 1);

  hs_hprof_writer_instance (dump.writer, 0x1000, thread_class, HS_WRITER_VALUES (map));
  hs_hprof_writer_instance (dump.writer, 0x2000, thread_class,
                            HS_WRITER_VALUES (map_without_array));

  g_autoptr (HsHeap) heap = hs_android_dump_open (&dump, NULL);
  assert_life (heap, running, NULL);
  assert_life (heap, stopped, "a stopped service");
  assert_life (heap, unattached, NULL);
  assert_life (heap, unknown, NULL);
  assert_life (heap, 0x1000, NULL);
}

/* A skip list may have any number of empty nodes, which every service would walk again. */
static void
test_services_are_not_sought_in_a_skip_list (void)
{
  HsAndroidDump dump = hs_android_dump_new (34, HS_DUMP_PLAIN);
  const uint64_t service_class = add_service_class (&dump);
  const uint64_t thread_class = add_main_thread_class (&dump);
  const uint64_t map_class = hs_android_dump_class (
      &dump, "java.util.concurrent.ConcurrentSkipListMap", 0, 12, HS_WRITER_FIELDS (REF ("head")));
  const uint64_t map = HS_DUMP_INSTANCE (&dump, map_class, 0);
  const uint64_t thread = HS_DUMP_INSTANCE (&dump, thread_class, map);
  const uint64_t service = HS_DUMP_INSTANCE (&dump, service_class, thread);
  g_autoptr (HsHeap) heap = hs_android_dump_open (&dump, NULL);

  assert_entries (heap, map, 0, "");
  assert_life (heap, service, NULL);
}

static void
test_held_activity_is_the_first_suspect (void)
{
  HsAndroidDump dump = hs_android_dump_new (34, HS_DUMP_PLAIN);
  const uint64_t activity_class = hs_android_dump_class (
      &dump, "android.app.Activity", 0, 9, HS_WRITER_FIELDS (OF (BOOLEAN, "mDestroyed")));
  const uint64_t leaked = HS_DUMP_INSTANCE (&dump, activity_class, true);
  const HsWriterClass cache = { .name = "Cache",
                                .instance_size = 8,
                                .statics =
                                    HS_WRITER_FIELDS ({ "context", HS_HPROF_OBJECT, leaked }) };

  hs_android_dump_class_with (&dump, cache, 0);
  HS_DUMP_INSTANCE (&dump, activity_class, true);

  g_autoptr (HsHeap) heap = hs_android_dump_open (&dump, NULL);
  g_autoptr (HsAnalysis) analysis = hs_analysis_new (heap, HS_INDEX_IGNORE, NULL, NULL);
  g_autoptr (GArray) suspects = hs_find_suspects (analysis, NULL, NULL);
  g_assert_cmpuint (suspects->len, >, 0);

  const HsSuspect *first = &g_array_index (suspects, HsSuspect, 0);
  g_assert_cmpuint (first->object, ==, hs_test_object (heap, leaked));
  g_assert_cmpuint (first->count, ==, 1);
  hs_test_assert_holds (first->reason, "a destroyed activity");
}

static void
test_thread_without_frames_keeps_its_locals (void)
{
  HsAndroidDump dump = hs_android_dump_new (34, HS_DUMP_PLAIN);
  const uint64_t thread_class =
      hs_android_dump_class (&dump, "java.lang.Thread", 0, 12, HS_WRITER_FIELDS (REF ("name")));
  const uint64_t name = hs_android_dump_string (&dump, 0, "main\n");

  hs_hprof_writer_root (dump.writer, HS_HPROF_ROOT_JNI_LOCAL, name, 1, UINT32_MAX);
  hs_hprof_writer_root (dump.writer, HS_HPROF_ROOT_JAVA_FRAME, name, 1, UINT32_MAX);
  hs_hprof_writer_root (dump.writer, HS_HPROF_ROOT_THREAD,
                        HS_DUMP_INSTANCE (&dump, thread_class, name), 1, UINT32_MAX);

  g_autoptr (HsHeap) heap = hs_android_dump_open (&dump, NULL);
  g_autoptr (GArray) threads = hs_heap_threads (heap, NULL, NULL);
  g_assert_cmpuint (threads->len, ==, 1);

  const HsThread *thread = &g_array_index (threads, HsThread, 0);
  g_assert_cmpstr (thread->name, ==, "main\\n");
  g_assert_cmpuint (thread->frames->len, ==, 1);

  const GArray *locals = g_array_index (thread->frames, HsFrame, 0).locals;
  g_assert_cmpuint (locals->len, ==, 1);
  g_assert_cmpuint (g_array_index (locals, HsObject, 0), ==, hs_test_object (heap, name));
}

static void
test_stacks_stay_in_proportion_to_the_file (void)
{
  HsAndroidDump dump = hs_android_dump_new (34, HS_DUMP_PLAIN);
  g_autofree char *long_name = g_strnfill (60000, 'x');
  const uint64_t thread_class = hs_android_dump_class (&dump, long_name, 0, 8, NULL);
  const uint64_t frame = hs_hprof_writer_frame (dump.writer, thread_class, "run", "X.java", 7);

  hs_hprof_writer_trace (dump.writer, 5, 1, HS_WRITER_VALUES (frame, frame));
  for (uint32_t number = 1; number <= 2; number++)
    hs_hprof_writer_root (dump.writer, HS_HPROF_ROOT_THREAD,
                          HS_DUMP_INSTANCE (&dump, thread_class, 0), number, 5);

  g_autoptr (HsHeap) heap = hs_android_dump_open (&dump, NULL);
  g_autoptr (GArray) threads = hs_heap_threads (heap, NULL, NULL);
  g_autofree char *expected = g_strdup_printf ("%.400s….run (X.java:7)", long_name);
  g_assert_cmpuint (threads->len, ==, 2);

  const GArray *frames = g_array_index (threads, HsThread, 0).frames;
  g_assert_cmpuint (frames->len, ==, 2);
  g_assert_cmpstr (g_array_index (frames, HsFrame, 1).description, ==, expected);
  g_assert_cmpuint (g_array_index (threads, HsThread, 1).frames->len, ==, 2);
}

void
hs_add_library_tests (void)
{
  g_test_add_func ("/library/array-map-and-set", test_array_map_and_set);
  g_test_add_func ("/library/sparse-array", test_sparse_array_skips_deleted_values);
  g_test_add_func ("/library/counter-cells", test_concurrent_map_adds_up_its_cells);
  g_test_add_func ("/library/cyclic-chains", test_cyclic_chains_end);
  g_test_add_func ("/library/cyclic-trees-and-wrappers", test_cyclic_trees_and_wrappers_end);
  g_test_add_func ("/library/shared-cycle", test_queues_that_share_a_cycle);
  g_test_add_func ("/library/ended-lives", test_ended_lives);
  g_test_add_func ("/library/services", test_services_end_when_their_thread_drops_them);
  g_test_add_func ("/library/services-in-skip-list", test_services_are_not_sought_in_a_skip_list);
  g_test_add_func ("/library/held-activity", test_held_activity_is_the_first_suspect);
  g_test_add_func ("/library/thread-without-frames", test_thread_without_frames_keeps_its_locals);
  g_test_add_func ("/library/stacks-in-proportion", test_stacks_stay_in_proportion_to_the_file);
}
