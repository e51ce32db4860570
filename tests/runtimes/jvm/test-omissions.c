/* What probes/Omissions.java keeps alive is live, and belongs to its owner; its garbage is not. */

#include "analysis/hs-analysis.h"
#include "analysis/suspects/hs-suspects.h"
#include "heap/hs-object.h"
#include "runtimes/jvm/hs-jvm-tests.h"
#include "runtimes/jvm/hs-jvm.h"
#include "support/hs-test-checks.h"

#define PROBE "probes.Omissions$"
#define COUNT 2000U
#define FIRST_WITH_CLASS_DATA 16U
#define FIRST_WITH_VIRTUAL_THREADS 21U
#define FIRST_TO_DUMP_THEIR_STACKS 22U

static HsStrength
strength_of (const HsAnalysis *analysis, const char *class_name)
{
  return hs_analysis_strength (analysis,
                               hs_test_only_instance (hs_analysis_heap (analysis), class_name));
}

static void
assert_all_live (const HsAnalysis *analysis, const char *class_name)
{
  const HsHeap *heap = hs_analysis_heap (analysis);
  const HsTypeId type = hs_test_type (heap, class_name);

  g_assert_cmpuint (hs_test_tally (heap, class_name).count, >, 0);
  for (HsObject object = 0; object < heap->n_objects; object++)
    if (hs_heap_type_id (heap, object) == type)
      g_assert_cmpint (hs_analysis_strength (analysis, object), <=, HS_STRENGTH_SOFT);
}

/* The collector has just run, so every object in the first dump is live. */
static void
check_class_fields (const HsJvm *jvm)
{
  const char *folder = hs_jvm_run (
      jvm, "omissions", "-Dcase=class-fields -XX:+UseSerialGC -Xmn64m -XX:MarkSweepDeadRatio=0");
  g_autoptr (HsAnalysis) live = hs_run_analyse (folder, "live.hprof");
  g_autoptr (HsAnalysis) all = hs_run_analyse (folder, "all.hprof");

  g_assert_cmpint (strength_of (live, PROBE "InClassValue"), ==, HS_STRENGTH_GUESSED);
  g_assert_cmpint (strength_of (live, PROBE "LeakedLoader"), ==, HS_STRENGTH_GUESSED);
  g_assert_cmpint (strength_of (live, PROBE "SoftLoader"), ==, HS_STRENGTH_SOFT);
  assert_all_live (live, "java.lang.Class$ReflectionData");
  assert_all_live (live, "java.lang.Class$AnnotationData");
  assert_all_live (live, "sun.reflect.annotation.AnnotationType");
  assert_all_live (live, "sun.reflect.generics.repository.ClassRepository");
  assert_all_live (live, "java.lang.Thread");
  g_assert_true (hs_analysis_heap (live)->complete);

  g_assert_cmpint (strength_of (all, PROBE "InClassValue"), ==, HS_STRENGTH_GUESSED);
  g_assert_cmpint (strength_of (all, PROBE "Garbage"), ==, HS_STRENGTH_UNREACHABLE);
  g_assert_cmpint (strength_of (all, PROBE "DeadLoader"), >=, HS_STRENGTH_WEAK);
  g_assert_true (hs_analysis_heap (all)->complete);
}

static char *
explain_left_out (const char *folder, const char *name)
{
  g_autoptr (HsAnalysis) analysis = hs_run_analyse (folder, name);
  g_autoptr (GArray) suspects = hs_find_suspects (analysis, NULL, NULL);

  return hs_explain_left_out (analysis, suspects);
}

static void
check_class_data (const HsJvm *jvm)
{
  if (jvm->release < FIRST_WITH_CLASS_DATA)
    {
      g_test_skip ("this JDK has no class data");
      return;
    }

  const char *folder = hs_jvm_run (jvm, "omissions", "-Dcase=class-data");
  g_autofree char *of_live = explain_left_out (folder, "live.hprof");
  g_autofree char *of_all = explain_left_out (folder, "all.hprof");

  hs_test_assert_holds (of_live, "may well be live");
  g_assert_null (of_all);
}

static void
check_jhsdb (const HsJvm *jvm)
{
  const char *folder = hs_jvm_run (jvm, "omissions", "-Dcase=jhsdb");
  g_autofree char *path = g_build_filename (folder, "live.hprof", NULL);

  if (!g_file_test (path, G_FILE_TEST_EXISTS))
    {
      g_test_skip ("jhsdb cannot attach to this JVM");
      return;
    }

  g_autoptr (HsAnalysis) analysis = hs_run_analyse (folder, "live.hprof");
  g_assert_cmpint (strength_of (analysis, PROBE "InLocal"), ==, HS_STRENGTH_GUESSED);
  g_assert_false (hs_analysis_heap (analysis)->complete);
  hs_test_assert_warns (hs_analysis_heap (analysis), "jhsdb");
}

static bool
has_thread (const HsHeap *heap, const char *name)
{
  g_autoptr (GArray) threads = hs_heap_threads (heap, NULL, NULL);

  for (guint i = 0; i < threads->len; i++)
    if (g_str_equal (g_array_index (threads, HsThread, i).name, name))
      return true;
  return false;
}

static void
check_virtual_thread (const HsJvm *jvm)
{
  if (jvm->release < FIRST_WITH_VIRTUAL_THREADS)
    {
      g_test_skip ("this JDK has no virtual threads");
      return;
    }

  const char *folder = hs_jvm_run (jvm, "omissions", "-Dcase=virtual-thread");
  g_autoptr (HsAnalysis) analysis = hs_run_analyse (folder, "live.hprof");
  g_autoptr (GPtrArray) id = hs_run_table (folder, "thread-id.tsv");
  g_autofree char *name = g_strconcat ("Unnamed thread ", ((char **) id->pdata[0])[0], NULL);
  const HsHeap *heap = hs_analysis_heap (analysis);
  const bool has_stack = jvm->release >= FIRST_TO_DUMP_THEIR_STACKS;

  g_assert_cmpint (strength_of (analysis, PROBE "InVirtualThread"), ==,
                   has_stack ? HS_STRENGTH_STRONG : HS_STRENGTH_GUESSED);
  g_assert_cmpint (heap->complete, ==, has_stack);
  if (has_stack)
    g_assert_true (has_thread (heap, name));
  else
    hs_test_assert_warns (heap, "1 virtual thread");
}

static void
check_busy_collections (const HsJvm *jvm)
{
  static const char *const classes[] = {
    PROBE "BusyArrayList",     PROBE "BusyLinkedList", PROBE "BusyHashMap",
    PROBE "BusyLinkedHashMap", PROBE "BusyTreeMap",    PROBE "BusyConcurrentHashMap",
    PROBE "IteratedMap",
  };
  g_autoptr (HsAnalysis) analysis =
      hs_run_analyse (hs_jvm_run (jvm, "omissions", "-Dcase=busy"), "live.hprof");

  for (size_t i = 0; i < G_N_ELEMENTS (classes); i++)
    {
      const HsObject collection = hs_test_only_instance (hs_analysis_heap (analysis), classes[i]);

      g_assert_cmpuint (hs_analysis_retained_count (analysis, collection), >=, COUNT);
    }
  g_assert_cmpint (strength_of (analysis, PROBE "InClearedMap"), ==, HS_STRENGTH_STRONG);
  g_assert_cmpint (strength_of (analysis, PROBE "InDroppedMap"), ==, HS_STRENGTH_STRONG);
}

static HsObject
find_largest (const HsHeap *heap)
{
  HsObject largest = 0;

  for (HsObject object = 0; object < heap->n_objects; object++)
    if (hs_heap_shallow (heap, object) > hs_heap_shallow (heap, largest))
      largest = object;
  return largest;
}

static const char *
run_out_of_memory (const HsJvm *jvm, const char *probe)
{
  g_autofree char *flags = g_strconcat ("-Xmx24m -XX:+UseSerialGC -Dcase=", probe, NULL);

  return hs_jvm_run (jvm, "omissions", flags);
}

static void
check_out_of_memory (const HsJvm *jvm)
{
  static const struct
  {
    const char *probe;
    const char *owner;
  } cases[] = {
    { .probe = "growing-list", .owner = PROBE "GrowingList" },
    { .probe = "growing-map", .owner = PROBE "GrowingMap" },
    { .probe = "growing-builder", .owner = "java.lang.StringBuilder" },
  };

  for (size_t i = 0; i < G_N_ELEMENTS (cases); i++)
    {
      g_autoptr (HsAnalysis) analysis =
          hs_run_analyse (run_out_of_memory (jvm, cases[i].probe), "live.hprof");
      const HsHeap *heap = hs_analysis_heap (analysis);
      const HsObject array = find_largest (heap);

      g_assert_cmpint (hs_analysis_strength (analysis, array), ==, HS_STRENGTH_STRONG);
      g_assert_cmpstr (hs_heap_type_of (heap, hs_analysis_dominator (analysis, array))->name, ==,
                       cases[i].owner);
    }
}

static bool
measure (const HsHeap *heap, const char *class_name, HsCollection *collection)
{
  return hs_object_collection (heap, hs_test_only_instance (heap, class_name), collection);
}

/* Each has fields that say it is empty. */
static void
check_interrupted_collections (const HsJvm *jvm)
{
  g_autoptr (HsHeap) deque = hs_run_open (run_out_of_memory (jvm, "growing-deque"), "live.hprof");
  g_autoptr (HsHeap) list = hs_run_open (run_out_of_memory (jvm, "filling-list"), "live.hprof");
  g_autoptr (HsHeap) queue = hs_run_open (run_out_of_memory (jvm, "filling-queue"), "live.hprof");
  HsCollection collection;

  g_assert_true (measure (deque, PROBE "GrowingDeque", &collection));
  g_assert_cmpuint (collection.size, ==, hs_object_length (deque, find_largest (deque)));
  g_assert_cmpuint (collection.spare_bytes, ==, 0);
  g_assert_false (measure (list, PROBE "FillingList", &collection));
  g_assert_false (measure (queue, PROBE "FillingQueue", &collection));
}

typedef struct
{
  const HsJvm *jvm;
  void (*check) (const HsJvm *jvm);
} Test;

static void
run_test (const void *data)
{
  const Test *test = data;

  if (hs_jvm_require (test->jvm))
    test->check (test->jvm);
}

static void
add_test (const char *folder, const char *name, Test test)
{
  g_autofree char *path = g_strdup_printf ("/omissions/%s/%s", folder, name);

  g_test_add_data_func_full (path, g_memdup2 (&test, sizeof test), run_test, g_free);
}

static void
add_tests (const char *folder, const HsJvm *jvm)
{
  add_test (folder, "class-fields", (Test){ jvm, check_class_fields });
  add_test (folder, "class-data", (Test){ jvm, check_class_data });
  add_test (folder, "jhsdb", (Test){ jvm, check_jhsdb });
  add_test (folder, "busy-collections", (Test){ jvm, check_busy_collections });
  add_test (folder, "out-of-memory", (Test){ jvm, check_out_of_memory });
  add_test (folder, "interrupted-collections", (Test){ jvm, check_interrupted_collections });
}

void
hs_add_omission_tests (void)
{
  const GPtrArray *others = hs_jvm_others_for_sizes ();

  add_tests ("default", hs_jvm_default ());
  add_test ("25", "virtual-thread", (Test){ hs_jvm_with_compact_headers (), check_virtual_thread });
  for (guint i = 0; i < others->len; i++)
    {
      const HsJvm *jvm = others->pdata[i];
      g_autofree char *folder = g_strdup_printf ("other-%u-jdk-%u", i, jvm->release);

      add_tests (folder, jvm);
      add_test (folder, "virtual-thread", (Test){ jvm, check_virtual_thread });
    }
}
