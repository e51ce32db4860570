/* Every edge that any view of paths shows is in the dump, and every folded step is a real walk. */

#include "random-heap.h"
#include "random-java.h"
#include "true-edges.h"

#include "heap/hs-describe.h"
#include "support/hs-test-checks.h"
#include "support/hs-test-core.h"
#include "support/hs-test-files.h"

#define N_SEEDS 150U

Coverage coverage;

static void
clear_edge (void *data)
{
  g_free ((char *) ((Edge *) data)->reference.name);
  g_free (((Edge *) data)->text);
}

static bool
add_edge (const HsReference *reference, void *edges)
{
  Edge edge = { .target = reference->target,
                .strength = reference->strength,
                .reference = *reference };

  edge.reference.name = g_strdup (reference->name);
  g_array_append_val (edges, edge);
  return true;
}

GArray *
list_edges (const HsHeap *heap, HsObject holder)
{
  GArray *edges = g_array_new (FALSE, FALSE, sizeof (Edge));

  g_array_set_clear_func (edges, clear_edge);
  hs_object_each_reference (heap, holder, add_edge, edges);
  for (guint i = 0; i < edges->len; i++)
    g_array_index (edges, Edge, i).text =
        hs_describe_reference (heap, &g_array_index (edges, Edge, i).reference);
  return edges;
}

bool
is_start (const HsAnalysis *analysis, HsObject object, const char *via)
{
  const HsHeap *heap = hs_analysis_heap (analysis);
  const HsStrength strength = hs_analysis_strength (analysis, object);

  if (strength == HS_STRENGTH_UNREACHABLE)
    return g_str_equal (via, "not reachable from any root");
  for (uint64_t i = 0; i < heap->roots.length; i++)
    {
      const HsRoot *root = &hs_vector_at (&heap->roots, HsRoot, i);

      if (root->object != object || root->strength != strength)
        continue;

      const HsReference reference = hs_root_reference (root);
      g_autofree char *label = hs_describe_reference (heap, &reference);
      if (g_str_equal (label, via))
        return true;
    }
  return heap->roots_lost && g_str_equal (via, hs_describe_lost_root (heap));
}

static void
check_and_free_heap (HsHeap *heap, uint32_t n_classes, uint32_t n_objects)
{
  g_autoptr (HsHeap) owned = heap;
  g_autoptr (HsAnalysis) analysis = hs_analysis_new (owned, HS_INDEX_IGNORE, NULL, NULL);

  check_merged_paths (analysis, n_classes);
  check_single_paths (analysis, n_objects);
}

static void
test_random_graphs (void)
{
  for (uint32_t seed = 0; seed < 2 * N_SEEDS; seed++)
    {
      g_test_message ("seed %u", seed);
      check_and_free_heap (random_heap_new (seed), 100, 100);
    }
}

static void
test_random_java (void)
{
  coverage = (Coverage){ 0 };
  for (uint32_t seed = 0; seed < (g_test_thorough () ? 20 : 1) * N_SEEDS; seed++)
    {
      g_test_message ("seed %u", seed);
      check_and_free_heap (random_java_open (seed), 12, 12);
    }
  g_assert_cmpuint (coverage.n_merged_chains, >, 0);
  g_assert_cmpuint (coverage.n_merged_rounds, >, 0);
  g_assert_cmpuint (coverage.n_merged_collections, >, 0);
  g_assert_cmpuint (coverage.n_folded_entries, >, 0);
  g_assert_cmpuint (coverage.n_folded_chains, >, 0);
  g_assert_cmpuint (coverage.n_weak_steps, >, 0);
  g_assert_cmpuint (coverage.n_other_paths, >, 0);
  g_assert_cmpuint (coverage.n_waste_holders, >, 0);
}

static void
test_core (void)
{
  g_autoptr (HsTestCore) core = hs_test_core_new ();
  g_autoptr (GBytes) bytes = hs_test_core_write (core);
  g_autofree char *path =
      hs_test_write_file ("core", g_bytes_get_data (bytes, NULL), g_bytes_get_size (bytes));

  check_and_free_heap (hs_test_open (path, NULL), 100, 100);
}

static void
test_file (const void *path)
{
  check_and_free_heap (hs_test_open (path, NULL), g_test_thorough () ? 100 : 4,
                       g_test_thorough () ? 500 : 30);
}

static void
test_sample (void)
{
  g_autofree char *path = hs_test_sample_dump ();

  test_file (path);
}

static void
test_public_dump (const void *name)
{
  g_autofree char *path = hs_test_public_dump (name);

  if (path != NULL)
    test_file (path);
}

/* Any dumps that are named after the options are checked too. */
int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/true-edges/random-graphs", test_random_graphs);
  g_test_add_func ("/true-edges/random-java", test_random_java);
  g_test_add_func ("/true-edges/core", test_core);
  g_test_add_func ("/true-edges/sample", test_sample);
  g_test_add_data_func ("/true-edges/android", "android/art_2025-02_ahat_test-dump.hprof",
                        test_public_dump);
  g_test_add_data_func ("/true-edges/gcdump", "dotnet/heapview_sample-monovm.gcdump",
                        test_public_dump);
  for (int i = 1; i < argc; i++)
    {
      g_autofree char *name = g_strdup_printf ("/true-edges/named/%d", i);

      g_test_add_data_func (name, argv[i], test_file);
    }
  return g_test_run ();
}
