/* The collector's fillers, against the JVM's histogram and the arrays that the probe planted. */

#include "analysis/hs-analysis.h"
#include "analysis/waste/hs-waste.h"
#include "runtimes/jvm/hs-jvm-tests.h"
#include "runtimes/jvm/hs-jvm.h"
#include "support/hs-test-checks.h"
#include "support/hs-test-table.h"

#define MIB (1U << 20)
#define G1 "-XX:+UseG1GC -XX:G1HeapRegionSize=1m"
#define FIRST_TO_NAME_FILLERS 21U

/* What the JVM's own start leaves in int[], or unreachable for want of roots, is less than this. */
#define NOISE 400000U

typedef struct
{
  const char *folder;
  HsHeap *heap;
  HsAnalysis *analysis;
  uint64_t n_planted;
  uint64_t planted_size;
} Dump;

static void
clear_dump (Dump *dump)
{
  hs_analysis_unref (dump->analysis);
  hs_heap_unref (dump->heap);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (Dump, clear_dump)

static Dump
take_dump (const HsJvm *jvm, const char *probe, const char *flags)
{
  const char *folder = hs_jvm_run (jvm, probe, flags);
  g_autoptr (GPtrArray) rows = hs_run_table (folder, "planted.tsv");
  char **planted = rows->pdata[0];
  HsHeap *heap = hs_run_open (folder, "heap.hprof");

  g_assert_cmpuint (heap->warnings->len, ==, 0);
  return (Dump){ folder, heap, hs_analysis_new (heap, HS_INDEX_IGNORE, NULL, NULL),
                 hs_test_number (planted[0]), hs_test_number (planted[1]) };
}

static uint64_t
unreachable_bytes (const Dump *dump)
{
  return hs_analysis_strength_total (dump->analysis, HS_STRENGTH_UNREACHABLE).shallow;
}

static uint64_t
fillers_in_histogram (const Dump *dump)
{
  g_autoptr (GPtrArray) rows = hs_run_table (dump->folder, "histogram.tsv");
  uint64_t bytes = 0;

  for (guint i = 0; i < rows->len; i++)
    if (strstr (((char **) rows->pdata[i])[0], "jdk.internal.vm.Filler") != NULL)
      bytes += hs_test_number (((char **) rows->pdata[i])[2]);
  return bytes;
}

static void
test_large_arrays_are_blamed (const void *jvm)
{
  if (!hs_jvm_require (jvm))
    return;

  g_auto (Dump) dump = take_dump (jvm, "large-arrays", G1);
  g_autoptr (HsWaste) waste = hs_waste_new (dump.analysis, NULL, NULL);
  const uint64_t lost = dump.n_planted * (MIB - dump.planted_size % MIB);
  const HsWasteItem *item = hs_waste_item (waste, 0);
  g_autofree char *holders = hs_waste_describe_holders (waste, item);

  g_assert_cmpuint (dump.heap->region_size, ==, MIB);
  g_assert_cmpuint (unreachable_bytes (&dump), <, NOISE);
  g_assert_cmpuint (hs_test_tally (dump.heap, "int[]").shallow, <, NOISE);
  g_assert_cmpuint (dump.n_planted * dump.planted_size, >, dump.heap->total.shallow / 10 * 9);
  if (((const HsJvm *) jvm)->release >= FIRST_TO_NAME_FILLERS)
    {
      g_assert_cmpuint (dump.heap->free_bytes, ==, lost);
      g_assert_cmpuint (fillers_in_histogram (&dump) - lost, <, NOISE);
    }
  hs_test_assert_holds (hs_test_fact (dump.heap, "large_arrays"), "100 arrays of type byte[]");
  g_assert_cmpint (item->kind, ==, HS_WASTE_LARGE_ARRAY);
  g_assert_cmpuint (item->bytes, ==, lost);
  g_assert_cmpuint (item->count, ==, dump.n_planted);
  g_assert_cmpstr (holders, ==, "Fillers.KEPT[]");
}

static void
test_dead_wood_is_free_space (const void *jvm)
{
  if (!hs_jvm_require (jvm))
    return;

  g_auto (Dump) dump = take_dump (jvm, "dead-wood", "-XX:+UseSerialGC -Xms256m");

  g_assert_cmpuint (dump.heap->free_bytes, >, dump.n_planted * dump.planted_size / 10 * 9);
  g_assert_cmpuint (dump.heap->free_bytes, <, dump.n_planted * dump.planted_size + NOISE);
  g_assert_cmpuint (unreachable_bytes (&dump), <, NOISE);
  g_assert_cmpuint (dump.heap->tails.length, ==, 0);
}

static void
test_dead_int_arrays_stay_garbage (const void *jvm)
{
  static const char *const flags[] = { G1, "-XX:+UseSerialGC" };

  for (size_t i = 0; i < G_N_ELEMENTS (flags) && hs_jvm_require (jvm); i++)
    {
      g_auto (Dump) dump = take_dump (jvm, "dead-int-arrays", flags[i]);
      const uint64_t planted = dump.n_planted * dump.planted_size;

      g_assert_cmpuint (hs_test_tally (dump.heap, "int[]").shallow, >=, planted);
      g_assert_cmpuint (unreachable_bytes (&dump), >=, planted);
    }
}

void
hs_add_filler_tests (const char *folder, const HsJvm *jvm)
{
  static const struct
  {
    const char *name;
    GTestDataFunc func;
  } tests[] = {
    { "large-arrays", test_large_arrays_are_blamed },
    { "dead-wood", test_dead_wood_is_free_space },
    { "dead-int-arrays", test_dead_int_arrays_stay_garbage },
  };

  for (size_t i = 0; i < G_N_ELEMENTS (tests); i++)
    {
      g_autofree char *path = g_strdup_printf ("%s/fillers/%s", folder, tests[i].name);

      g_test_add_data_func (path, jvm, tests[i].func);
    }
}
