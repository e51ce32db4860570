/* Dumps of JDK 5 to 11, held to what their JVMs and their owners' tests say of them. */

#include "analysis/hs-analysis.h"
#include "support/hs-test-checks.h"
#include "support/hs-test-collections.h"
#include "support/hs-test-files.h"
#include "support/hs-test-layout.h"
#include "support/hs-test-table.h"

#define GRAPH_CLASS "org.eclipse.mat.tests.CreateSampleDump$DominatorTestData$"
#define CONCURRENT "java.util.concurrent."
#define SYNCHRONIZER CONCURRENT "locks.AbstractQueuedSynchronizer"

typedef struct
{
  const char *file;
  const char *version;
  HsShape shape;
  uint32_t n_offsets; /* How many of the cached offsets it holds at least. */
} Dump;

static const Dump dumps[] = {
  { "mat_sun_jdk5_64bit.hprof", "1.5.0_12", { 5, 16, 8, 8 }, 0 },
  { "mat_sun_jdk6_32bit.hprof", "", { 6, 8, 4, 8 }, 7 },
  { "mat_sun_jdk6_18_x64.hprof", "1.6.0_16", { 6, 16, 8, 8 }, 7 },
  { "mat_oracle_jdk7_21_x64.hprof", "1.7.0_21", { 7, 12, 4, 8 }, 10 },
  { "mat_oracle_jdk7_21_hprofagent.hprof", "1.7.0_21", { 7, 12, 4, 8 }, 10 },
  { "mat_oracle_jdk8_05_x64.hprof", "1.8.0_05", { 8, 12, 4, 8 }, 19 },
  { "jdk8_x64_netbeans_slurp64.hprof", "1.8.0_151", { 8, 12, 4, 8 }, 11 },
  { "mat_openjdk_jdk11_04_x64.hprof.gz", "11.0.4", { 11, 12, 4, 8 }, 19 },
};

/* The class library asks the JVM for some offsets and keeps the answers in statics. */
static const struct
{
  const char *holder, *constant, *class_name, *field;
} cached_offsets[] = {
  { "java.io.File", "PATH_OFFSET", "java.io.File", "path" },
  { "java.io.File", "PREFIX_LENGTH_OFFSET", "java.io.File", "prefixLength" },
  { "java.lang.Class$Atomic", "annotationDataOffset", "java.lang.Class", "annotationData" },
  { "java.lang.Class$Atomic", "annotationTypeOffset", "java.lang.Class", "annotationType" },
  { "java.lang.Class$Atomic", "reflectionDataOffset", "java.lang.Class", "reflectionData" },
  { "java.util.Random", "seedOffset", "java.util.Random", "seed" },
#define MAP CONCURRENT "ConcurrentHashMap"
  { MAP, "BASECOUNT", MAP, "baseCount" },
  { MAP, "CELLSBUSY", MAP, "cellsBusy" },
  { MAP, "CELLVALUE", MAP "$CounterCell", "value" },
  { MAP, "HASHSEED_OFFSET", MAP, "hashSeed" },
  { MAP, "SEGMASK_OFFSET", MAP, "segmentMask" },
  { MAP, "SEGMENTS_OFFSET", MAP, "segments" },
  { MAP, "SEGSHIFT_OFFSET", MAP, "segmentShift" },
  { MAP, "SIZECTL", MAP, "sizeCtl" },
  { MAP, "TRANSFERINDEX", MAP, "transferIndex" },
  { SYNCHRONIZER, "headOffset", SYNCHRONIZER, "head" },
  { SYNCHRONIZER, "nextOffset", SYNCHRONIZER "$Node", "next" },
  { SYNCHRONIZER, "stateOffset", SYNCHRONIZER, "state" },
  { SYNCHRONIZER, "tailOffset", SYNCHRONIZER, "tail" },
  { SYNCHRONIZER, "waitStatusOffset", SYNCHRONIZER "$Node", "waitStatus" },
#define PARKER CONCURRENT "locks.LockSupport"
  { PARKER, "PARKBLOCKER", "java.lang.Thread", "parkBlocker" },
  { PARKER, "TID", "java.lang.Thread", "tid" },
  { PARKER, "parkBlockerOffset", "java.lang.Thread", "parkBlocker" },
#define RANDOM CONCURRENT "ThreadLocalRandom"
  { RANDOM, "INHERITABLETHREADLOCALS", "java.lang.Thread", "inheritableThreadLocals" },
  { RANDOM, "INHERITEDACCESSCONTROLCONTEXT", "java.lang.Thread", "inheritedAccessControlContext" },
  { RANDOM, "PROBE", "java.lang.Thread", "threadLocalRandomProbe" },
  { RANDOM, "SECONDARY", "java.lang.Thread", "threadLocalRandomSecondarySeed" },
  { RANDOM, "SEED", "java.lang.Thread", "threadLocalRandomSeed" },
  { RANDOM, "THREADLOCALS", "java.lang.Thread", "threadLocals" },
};

/* Returns NULL, with the test skipped, if the dump is absent. */
static HsHeap *
open_public (const char *file)
{
  g_autofree char *name = g_build_filename ("hotspot", file, NULL);

  return hs_test_open_public (name);
}

static HsTypeId
find_type (const HsHeap *heap, const char *name)
{
  g_autoptr (GArray) types = hs_heap_find_types (heap, name);

  return types->len > 0 ? g_array_index (types, HsTypeId, 0) : HS_NO_TYPE;
}

/* Returns 0 if there is none, or its class was not initialised. */
static int64_t
read_constant (const HsHeap *heap, const char *holder, const char *name)
{
  const HsTypeId type = find_type (heap, holder);
  g_autoptr (GArray) statics = type != HS_NO_TYPE ? hs_type_statics (heap, type) : hs_fields_new ();

  for (guint i = 0; i < statics->len; i++)
    if (g_str_equal (g_array_index (statics, HsField, i).name, name))
      return g_array_index (statics, HsField, i).value.integer;
  return 0;
}

static uint32_t
check_cached_offsets (const HsHeap *heap)
{
  uint32_t n_checked = 0;

  for (size_t i = 0; i < G_N_ELEMENTS (cached_offsets); i++)
    {
      const int64_t offset =
          read_constant (heap, cached_offsets[i].holder, cached_offsets[i].constant);

      if (offset == 0)
        continue;

      g_autoptr (HsLayout) layout =
          hs_type_layout (heap, find_type (heap, cached_offsets[i].class_name));
      g_assert_cmpint (hs_test_find_span (layout, NULL, cached_offsets[i].field)->offset, ==,
                       offset);
      n_checked++;
    }
  return n_checked;
}

static void
test_shape_layouts_and_collections (const void *data)
{
  const Dump *dump = data;
  g_autoptr (HsHeap) heap = open_public (dump->file);

  if (heap == NULL)
    return;
  g_assert_cmpstr (heap->version, ==, dump->version);
  g_assert_cmpmem (hs_heap_shape (heap), sizeof (HsShape), &dump->shape, sizeof (HsShape));
  g_assert_cmpuint (heap->warnings->len, ==, 0);
  g_assert_cmpuint (check_cached_offsets (heap), >=, dump->n_offsets);
  hs_test_assert_layouts_cover (heap);
  hs_test_assert_collections_add_up (heap);
}

static HsObject
find_node (const HsHeap *heap, char letter)
{
  g_autofree char *name = g_strdup_printf (GRAPH_CLASS "%c", letter);

  return hs_test_only_instance (heap, name);
}

static HsAnalysis *
check_graph (HsHeap *heap, uint64_t retained)
{
  static const char *const families[] = { "RABCDEHIK", "CFG", "DL", "GJ" };
  g_autoptr (GError) error = NULL;
  HsAnalysis *analysis = hs_analysis_new (heap, HS_INDEX_IGNORE, NULL, &error);

  g_assert_no_error (error);
  g_assert_cmpuint (hs_analysis_retained (analysis, find_node (heap, 'R')), ==, retained);
  g_assert_cmpuint (hs_analysis_retained_count (analysis, find_node (heap, 'R')), ==, 13);
  for (size_t i = 0; i < G_N_ELEMENTS (families); i++)
    for (const char *child = families[i] + 1; *child != '\0'; child++)
      g_assert_cmpuint (hs_analysis_dominator (analysis, find_node (heap, *child)), ==,
                        find_node (heap, families[i][0]));
  return analysis;
}

static void
test_retained_on_32_bits (void)
{
  g_autoptr (HsHeap) heap = open_public ("mat_sun_jdk6_32bit.hprof");

  if (heap != NULL)
    hs_analysis_unref (check_graph (heap, 224));
}

static void
test_retained_on_64_bits (void)
{
  g_autoptr (HsHeap) heap = open_public ("mat_sun_jdk5_64bit.hprof");
  uint32_t n_strings = 0;

  if (heap == NULL)
    return;

  g_autoptr (HsAnalysis) analysis = check_graph (heap, 376);
  for (HsObject object = 0; object < heap->n_objects; object++)
    n_strings += (hs_heap_type_of (heap, object)->flags & HS_TYPE_STRING) != 0 &&
                 hs_analysis_strength (analysis, object) != HS_STRENGTH_UNREACHABLE;
  g_assert_cmpuint (n_strings, ==, 492);
}

static void
test_sizes_match_the_histogram (void)
{
  g_autoptr (HsHeap) heap = open_public ("mat_sun_jdk6_18_x64.hprof");
  g_autofree char *path = hs_test_public_dump ("hotspot/mat_histogram_sun_jdk6_18_x64.txt");
  uint32_t n_checked = 0;

  if (heap == NULL || path == NULL)
    return;

  g_autoptr (GPtrArray) lines = hs_test_read_table (path);
  for (guint i = 0; i < lines->len; i++)
    {
      char *rest = ((char **) lines->pdata[i])[0];
      const uint64_t count = g_ascii_strtoull (rest, &rest, 10);
      const uint64_t bytes = g_ascii_strtoull (rest, &rest, 10);
      const HsTypeId type = find_type (heap, g_strstrip (rest));

      if (type == HS_NO_TYPE || (hs_heap_type (heap, type)->flags & HS_TYPE_ARRAY))
        continue;

      g_autoptr (HsLayout) layout = hs_type_layout (heap, type);
      g_assert_cmpuint (layout->size * count, ==, bytes);
      n_checked++;
    }
  g_test_message ("%u of %u rows are classes", n_checked, lines->len);
  g_assert_cmpuint (n_checked, >, 100);
}

/* The program put each of its keys into every map. JDK 7's skip list keeps no count. */
static void
test_old_maps_hold_every_key (void)
{
  g_autoptr (HsHeap) heap = open_public ("mat_oracle_jdk7_21_x64.hprof");

  if (heap == NULL)
    return;

  const HsObject data = hs_test_only_instance (heap, "CreateCollectionDump$MapTestData");
  const HsObject array = hs_test_follow (heap, data, "maps");
  g_autoptr (GArray) maps =
      hs_object_elements (heap, array, 0, (uint32_t) hs_object_length (heap, array));
  for (guint i = 0; i < maps->len; i++)
    {
      const HsObject map = g_array_index (maps, HsField, i).value.object;
      HsCollection collection;

      if (!g_str_has_prefix (hs_heap_type_of (heap, map)->name, "java.util."))
        continue;
      g_assert_true (hs_object_collection (heap, map, &collection));
      g_assert_cmpuint (collection.size, ==,
                        hs_object_length (heap, hs_test_follow (heap, data, "keys")));
    }
}

static void
test_counters_confirm_nothing (void)
{
  g_autoptr (HsHeap) heap = open_public ("mat_oracle_jdk7_21_hprofagent.hprof");

  if (heap == NULL)
    return;

  g_autoptr (HsLayout) layout = hs_type_layout (heap, find_type (heap, "java.lang.String"));
  g_assert_cmpuint (heap->dump_names->len, ==, 2);
  g_assert_cmpint (layout->confidence, ==, HS_CONFIDENCE_ESTIMATED);
  hs_test_assert_holds (layout->reason, "no addresses");
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  for (size_t i = 0; i < G_N_ELEMENTS (dumps); i++)
    {
      g_autofree char *path = g_strconcat ("/hotspot/layouts/", dumps[i].file, NULL);

      g_test_add_data_func (path, &dumps[i], test_shape_layouts_and_collections);
    }
  g_test_add_func ("/hotspot/retained/32-bit", test_retained_on_32_bits);
  g_test_add_func ("/hotspot/retained/64-bit", test_retained_on_64_bits);
  g_test_add_func ("/hotspot/histogram", test_sizes_match_the_histogram);
  g_test_add_func ("/hotspot/old-maps", test_old_maps_hold_every_key);
  g_test_add_func ("/hotspot/counters", test_counters_confirm_nothing);
  return g_test_run ();
}
