/* Ranks and the other paths to an object, against brute force on random graphs. */

#include "analysis/paths/hs-all-paths.h"
#include "support/hs-test-heap.h"

#define N_SEEDS 1500U
#define MAX_OBJECTS 14U
#define NO_EDGE HS_N_RANKS

/* The row after the last object's holds the roots. */
typedef struct
{
  uint32_t n_objects;
  uint8_t ranks[MAX_OBJECTS + 1][MAX_OBJECTS];
  HsAnalysis *analysis;
} Graph;

static const char *const rank_names[] = { "lasting", "incidental", "local", "internal",
                                          "borrowed" };

static void
make_graph (Graph *graph, uint32_t seed)
{
  g_autoptr (GRand) random = g_rand_new_with_seed (seed);
  g_autoptr (HsHeap) heap = hs_test_heap_new ();
  const HsTypeId type = hs_heap_add_type (heap, "Node", NULL);
  const gint32 n_objects = 2 + (gint32) (seed % (MAX_OBJECTS - 1));

  graph->n_objects = (uint32_t) n_objects;
  memset (graph->ranks, NO_EDGE, sizeof graph->ranks);
  for (gint32 i = 0; i < n_objects; i++)
    hs_test_heap_add_object (heap, type, 16);
  for (gint32 i = 0; i < 2 * n_objects + 2; i++)
    {
      const HsObject source = i < 3 ? n_objects : g_rand_int_range (random, 0, n_objects);
      const HsObject target = g_rand_int_range (random, 0, n_objects);
      const HsRank rank = g_rand_boolean (random) ? 0 : g_rand_int_range (random, 0, HS_N_RANKS);

      graph->ranks[source][target] = MIN (graph->ranks[source][target], rank);
      if (source == graph->n_objects)
        hs_heap_add_ranked_root (heap,
                                 (HsRoot){ .object = target,
                                           .strength = HS_STRENGTH_STRONG,
                                           .rank = rank,
                                           .name = rank_names[rank] },
                                 NULL);
      else
        hs_test_heap_add_ranked_reference (
            heap, source,
            (HsReference){ .target = target, .name = rank_names[rank], .rank = rank });
    }
  hs_test_heap_finish (heap);
  graph->analysis = hs_analysis_new (heap, HS_INDEX_IGNORE, NULL, NULL);
}

/* The set of objects that the roots reach over ranks up to @worst, without those in @removed. It
 * has the roots' own bit too. */
static uint32_t
reach (const Graph *graph, HsRank worst, uint32_t removed)
{
  uint32_t reached = 1U << graph->n_objects;

  for (uint32_t round = 0; round < graph->n_objects; round++)
    for (HsObject source = 0; source <= graph->n_objects; source++)
      for (HsObject target = 0; target < graph->n_objects; target++)
        if ((reached >> source & 1) && graph->ranks[source][target] <= worst)
          reached |= 1U << target & ~removed;
  return reached;
}

static HsObject
object_before (const Graph *graph, const GArray *path, guint index)
{
  return index > 0 ? g_array_index (path, HsPathStep, index - 1).object : graph->n_objects;
}

/* Asserts that every step exists and is named by its best reference. Returns the worst rank. */
static HsRank
check_steps (const Graph *graph, const GArray *path, HsObject end)
{
  HsRank worst = HS_RANK_LASTING;
  uint32_t seen = 0;

  g_assert_cmpuint (object_before (graph, path, path->len), ==, end);
  for (guint i = 0; i < path->len; i++)
    {
      const HsPathStep *step = &g_array_index (path, HsPathStep, i);
      const uint8_t rank = graph->ranks[object_before (graph, path, i)][step->object];

      g_assert_cmpuint (rank, <, NO_EDGE);
      g_assert_cmpstr (step->via, ==, rank_names[rank % HS_N_RANKS]);
      g_assert_false (seen >> step->object & 1);
      seen |= 1U << step->object;
      worst = MAX (worst, rank);
    }
  return worst;
}

static void
check_best_rank (const Graph *graph, HsObject object)
{
  g_autoptr (GArray) path = hs_path_to (graph->analysis, object, HS_PATH_EVERY_STEP, NULL, NULL);
  HsRank best = HS_RANK_LASTING;

  while (!(reach (graph, best, 0) >> object & 1))
    best++;
  g_assert_cmpint (check_steps (graph, path, object), ==, best);
}

static void
check_all_paths (const Graph *graph, HsObject object)
{
  g_autoptr (HsAllPaths) paths = hs_all_paths_new (graph->analysis, object, NULL, NULL);
  g_autoptr (GArray) best = hs_path_to (graph->analysis, object, HS_PATH_EVERY_STEP, NULL, NULL);
  uint32_t holders[MAX_OBJECTS] = { 0 }; /* By index in the best path. */
  uint32_t rest = 0;

  for (uint32_t i = 0; i < hs_all_paths_count (paths); i++)
    {
      g_autoptr (GArray) path = hs_all_paths_get (paths, i, HS_PATH_EVERY_STEP, NULL, NULL);
      guint n_shared = 0;

      check_steps (graph, path, object);
      while (n_shared < MIN (path->len, best->len) &&
             object_before (graph, path, path->len - n_shared) ==
                 object_before (graph, best, best->len - n_shared))
        n_shared++;
      g_assert_true ((i == 0) == (n_shared == path->len && n_shared == best->len));
      if (i == 0)
        continue;

      const uint32_t holder = 1U << object_before (graph, path, path->len - n_shared);
      g_assert_false (holders[best->len - n_shared] & holder);
      holders[best->len - n_shared] |= holder;
    }

  for (guint i = best->len; i-- > 0;)
    {
      const HsObject joined = object_before (graph, best, i + 1);
      uint32_t expected = 0;

      rest |= 1U << joined;
      for (HsObject source = 0; source <= graph->n_objects; source++)
        if (graph->ranks[source][joined] != NO_EDGE && source != object_before (graph, best, i))
          expected |= 1U << source;
      g_assert_cmphex (holders[i], ==, expected & reach (graph, HS_RANK_BORROWED, rest));
    }
}

static void
for_every_live_object (void (*check) (const Graph *, HsObject))
{
  for (uint32_t seed = 0; seed < N_SEEDS; seed++)
    {
      Graph graph;

      make_graph (&graph, seed);
      if (g_test_verbose ())
        g_test_message ("seed %u", seed);
      for (HsObject object = 0; object < graph.n_objects; object++)
        if (reach (&graph, HS_RANK_BORROWED, 0) >> object & 1)
          check (&graph, object);
      hs_analysis_unref (graph.analysis);
    }
}

static void
test_a_path_has_the_best_rank (void)
{
  for_every_live_object (check_best_rank);
}

static void
test_every_independent_holder_has_one_path (void)
{
  for_every_live_object (check_all_paths);
}

static void
test_a_crowd_of_holders_is_cut_but_hides_no_other_class (void)
{
  g_autoptr (HsHeap) heap = hs_test_heap_new ();
  const HsTypeId common = hs_heap_add_type (heap, "Common", NULL);
  const HsTypeId rare = hs_heap_add_type (heap, "Rare", NULL);
  const HsObject shared = hs_test_heap_add_object (heap, common, 16);
  HsObject holder = HS_NO_OBJECT;

  for (uint32_t i = 1; i <= 2 * HS_MAX_PATHS; i++)
    {
      holder = hs_test_heap_add_object (heap, i < 2 * HS_MAX_PATHS ? common : rare, 16);
      hs_heap_add_root (heap, holder, HS_STRENGTH_STRONG, "root", NULL);
      hs_test_heap_add_reference (heap, holder, shared, HS_STRENGTH_STRONG, "field");
    }
  hs_test_heap_finish (heap);

  g_autoptr (HsAnalysis) analysis = hs_analysis_new (heap, HS_INDEX_IGNORE, NULL, NULL);
  g_autoptr (HsAllPaths) paths = hs_all_paths_new (analysis, shared, NULL, NULL);
  g_autoptr (GArray) third = hs_all_paths_get (paths, 2, HS_PATH_EVERY_STEP, NULL, NULL);
  g_assert_cmpuint (hs_all_paths_count (paths), ==, HS_MAX_PATHS);
  g_assert_false (hs_all_paths_is_complete (paths));
  g_assert_cmpuint (g_array_index (third, HsPathStep, 0).object, ==, holder);
}

/* Two strong holders make it a child of the top, where its only root is a weak handle. */
static void
test_a_weak_root_does_not_label_a_strong_object (void)
{
  g_autoptr (HsHeap) heap = hs_test_heap_new ();
  const HsTypeId type = hs_heap_add_type (heap, "Node", NULL);
  const HsObject objects[] = { hs_test_heap_add_object (heap, type, 16),
                               hs_test_heap_add_object (heap, type, 16) };

  for (int i = 0; i < 2; i++)
    {
      const HsObject holder = hs_test_heap_add_object (heap, type, 16);

      hs_heap_add_root (heap, holder, HS_STRENGTH_STRONG, "strong handle", NULL);
      hs_test_heap_add_reference (heap, holder, objects[0], HS_STRENGTH_STRONG, "field");
      hs_heap_add_root (heap, objects[i], HS_STRENGTH_WEAK, "weak handle", NULL);
    }
  hs_test_heap_finish (heap);

  g_autoptr (HsAnalysis) analysis = hs_analysis_new (heap, HS_INDEX_IGNORE, NULL, NULL);
  g_auto (GStrv) names = hs_name_references (analysis, HS_NODE_TOP, objects, 2, NULL, NULL);
  g_assert_cmpstr (names[0], ==, "");
  g_assert_cmpstr (names[1], ==, "weak handle");
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/paths/best-rank", test_a_path_has_the_best_rank);
  g_test_add_func ("/paths/every-holder", test_every_independent_holder_has_one_path);
  g_test_add_func ("/paths/crowd", test_a_crowd_of_holders_is_cut_but_hides_no_other_class);
  g_test_add_func ("/paths/weak-label", test_a_weak_root_does_not_label_a_strong_object);
  return g_test_run ();
}
