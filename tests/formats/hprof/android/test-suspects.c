/* What ART's own lists and roots must not be blamed for. The dumps follow ART's source. */

#include "analysis/suspects/hs-suspects.h"
#include "hs-android-dump.h"
#include "hs-android-tests.h"
#include "support/hs-test-checks.h"

#define N_DEAD 50U
#define DEAD_BYTES 10000U
#define KEPT_BYTES 20000U

static uint64_t
add_bytes (HsAndroidDump *dump, uint32_t length)
{
  return hs_hprof_writer_primitive_array (dump->writer, 0, HS_HPROF_BYTE, NULL, length);
}

static void
add_static (HsAndroidDump *dump, const char *class_name, const char *field, uint64_t value)
{
  const HsWriterClass klass = { .name = class_name,
                                .instance_size = 8,
                                .statics = HS_WRITER_FIELDS ({ field, HS_HPROF_OBJECT, value }) };

  hs_hprof_writer_root (dump->writer, HS_HPROF_ROOT_STICKY_CLASS,
                        hs_android_dump_class_with (dump, klass, 0), 0, 0);
}

static uint64_t
add_reference_class (HsAndroidDump *dump)
{
  return hs_android_dump_class (dump, "java.lang.ref.Reference", 0, 12,
                                HS_WRITER_FIELDS (REF ("referent")));
}

/* Adds the app's own, smaller leak, and returns the suspects. */
static GArray *
finish_with_leak (HsAndroidDump *dump, HsHeap **heap)
{
  add_static (dump, "App", "kept", add_bytes (dump, KEPT_BYTES));
  *heap = hs_android_dump_open (dump, NULL);

  g_autoptr (HsAnalysis) analysis = hs_analysis_new (*heap, HS_INDEX_IGNORE, NULL, NULL);
  return hs_find_suspects (analysis, NULL, NULL);
}

static void
assert_only_the_leak (const GArray *suspects)
{
  g_assert_cmpuint (suspects->len, ==, 1);
  g_assert_cmpstr (g_array_index (suspects, HsSuspect, 0).name, ==, "App.kept");
}

static void
test_what_a_cleaner_waits_for_is_no_suspect (void)
{
  HsAndroidDump dump = hs_android_dump_new (34, HS_DUMP_PLAIN);
  const uint64_t phantom = hs_android_dump_class (&dump, "java.lang.ref.PhantomReference",
                                                  add_reference_class (&dump), 12, NULL);
  const uint64_t cleaner = hs_android_dump_class (&dump, "sun.misc.Cleaner", phantom, 16,
                                                  HS_WRITER_FIELDS (REF ("next")));
  g_autoptr (HsHeap) heap = NULL;
  uint64_t first = 0;

  for (uint32_t i = 0; i < N_DEAD; i++)
    first = HS_DUMP_INSTANCE (&dump, cleaner, first, add_bytes (&dump, DEAD_BYTES));
  add_static (&dump, "Cleaners", "first", first);

  g_autoptr (GArray) suspects = finish_with_leak (&dump, &heap);
  assert_only_the_leak (suspects);
}

static void
test_a_cleaner_that_keeps_its_object_alive_is_one (void)
{
  HsAndroidDump dump = hs_android_dump_new (34, HS_DUMP_PLAIN);
  const uint64_t phantom = hs_android_dump_class (&dump, "java.lang.ref.PhantomReference",
                                                  add_reference_class (&dump), 12, NULL);
  const uint64_t cleaner = hs_android_dump_class (&dump, "sun.misc.Cleaner", phantom, 20,
                                                  HS_WRITER_FIELDS (REF ("next"), REF ("thunk")));
  g_autoptr (HsHeap) heap = NULL;
  uint64_t first = 0;

  for (uint32_t i = 0; i < N_DEAD; i++)
    {
      const uint64_t captured = add_bytes (&dump, DEAD_BYTES);

      first = HS_DUMP_INSTANCE (&dump, cleaner, first, HS_DUMP_ARRAY (&dump, captured), captured);
    }
  add_static (&dump, "Cleaners", "first", first);

  g_autoptr (GArray) suspects = finish_with_leak (&dump, &heap);
  g_assert_cmpstr (g_array_index (suspects, HsSuspect, 0).name, ==, "Cleaners.first");
}

static void
test_finalizables (const void *are_queued)
{
  HsAndroidDump dump = hs_android_dump_new (34, HS_DUMP_PLAIN);
  const uint64_t record =
      hs_android_dump_class (&dump, "java.lang.ref.FinalizerReference", add_reference_class (&dump),
                             20, HS_WRITER_FIELDS (REF ("next"), REF ("zombie")));
  g_autoptr (HsHeap) heap = NULL;
  uint64_t head = 0;
  uint64_t dead = 0;

  for (uint32_t i = 0; i < N_DEAD; i++)
    {
      dead = add_bytes (&dump, DEAD_BYTES);
      head = HS_DUMP_INSTANCE (&dump, record, head, are_queued ? dead : 0, are_queued ? 0 : dead);
    }
  add_static (&dump, "Finalizers", "head", head);

  g_autoptr (GArray) suspects = finish_with_leak (&dump, &heap);
  g_autoptr (HsAnalysis) analysis = hs_analysis_new (heap, HS_INDEX_IGNORE, NULL, NULL);
  g_assert_cmpint (hs_analysis_strength (analysis, hs_test_object (heap, dead)), ==,
                   HS_STRENGTH_FINALIZER);
  if (are_queued)
    {
      g_assert_cmpint (g_array_index (suspects, HsSuspect, 0).kind, ==,
                       HS_SUSPECT_FINALIZER_BACKLOG);
      g_assert_cmpuint (g_array_index (suspects, HsSuspect, 0).count, ==, N_DEAD);
      g_array_remove_index (suspects, 0);
    }
  assert_only_the_leak (suspects);
}

static void
test_the_dumps_own_bitmaps_are_no_suspect (void)
{
  HsAndroidDump dump = hs_android_dump_new (35, HS_DUMP_PLAIN);
  const uint64_t data = hs_android_dump_class (&dump, "android.graphics.Bitmap$DumpData", 0, 12,
                                               HS_WRITER_FIELDS (REF ("buffers")));
  const uint64_t buffers = HS_DUMP_ARRAY (&dump, add_bytes (&dump, N_DEAD * DEAD_BYTES));
  g_autoptr (HsHeap) heap = NULL;

  add_static (&dump, "android.graphics.Bitmap", "dumpData",
              HS_DUMP_INSTANCE (&dump, data, buffers));

  g_autoptr (GArray) suspects = finish_with_leak (&dump, &heap);
  assert_only_the_leak (suspects);
  hs_test_assert_warns (heap, "made for this dump");
}

static void
test_the_path_keeps_the_static_field (void)
{
  HsAndroidDump dump = hs_android_dump_new (34, HS_DUMP_PLAIN);
  const uint64_t activity_class = hs_android_dump_class (
      &dump, "android.app.Activity", 0, 9, HS_WRITER_FIELDS (OF (BOOLEAN, "mDestroyed")));
  const uint64_t manager_class =
      hs_android_dump_class (&dump, "Manager", 0, 12, HS_WRITER_FIELDS (REF ("mServed")));
  const uint64_t activity = HS_DUMP_INSTANCE (&dump, activity_class, true);
  const uint64_t manager = HS_DUMP_INSTANCE (&dump, manager_class, activity);
  const uint64_t thread = HS_DUMP_INSTANCE (&dump, manager_class, 0);
  g_autoptr (HsHeap) heap = NULL;

  hs_hprof_writer_root (dump.writer, HS_HPROF_ROOT_VM_INTERNAL, manager, 0, 0);
  hs_hprof_writer_root (dump.writer, HS_HPROF_ROOT_THREAD, thread, 1, UINT32_MAX);
  hs_hprof_writer_root (dump.writer, HS_HPROF_ROOT_JAVA_FRAME, activity, 1, 0);
  add_static (&dump, "Input", "sInstance", manager);

  g_autoptr (GArray) suspects = finish_with_leak (&dump, &heap);
  g_assert_cmpstr (g_array_index (suspects, HsSuspect, 0).detail, ==,
                   "It is held by Input.sInstance.mServed.");
}

void
hs_add_android_suspect_tests (void)
{
  g_test_add_func ("/android/suspects/cleaner", test_what_a_cleaner_waits_for_is_no_suspect);
  g_test_add_func ("/android/suspects/capturing-cleaner",
                   test_a_cleaner_that_keeps_its_object_alive_is_one);
  g_test_add_data_func ("/android/suspects/finalizables", NULL, test_finalizables);
  g_test_add_data_func ("/android/suspects/zombies", "queued", test_finalizables);
  g_test_add_func ("/android/suspects/bitmap-copies", test_the_dumps_own_bitmaps_are_no_suspect);
  g_test_add_func ("/android/suspects/internal-roots", test_the_path_keeps_the_static_field);
}
