/* Merged paths and what freeing a class would release. */

#include "insight-tests.h"
#include "random-heap.h"

#include "analysis/paths/hs-freed.h"
#include "analysis/paths/hs-merged-paths.h"
#include "analysis/paths/hs-path.h"
#include "support/hs-test-checks.h"
#include "support/hs-test-heap.h"

#define N_SEEDS 400U

static ObjectSet
instances_of (const HsHeap *heap, HsTypeId type)
{
  ObjectSet instances = 0;

  for (HsObject object = 0; object < heap->n_objects; object++)
    if (hs_heap_type_id (heap, object) == type)
      instances |= set_of (object);
  return instances;
}

/* In a cycle of garbage any object may count as the first, so the paths say which ones do. */
static ObjectSet
starts_of (HsAnalysis *analysis, const Reference *reference)
{
  ObjectSet starts = reference->roots;

  for (HsObject object = 0; object < hs_analysis_heap (analysis)->n_objects; object++)
    if ((reference->garbage & set_of (object)) &&
        hs_analysis_dominator (analysis, object) == HS_NODE_UNREACHABLE)
      {
        g_autoptr (GArray) path = hs_path_to (analysis, object, HS_PATH_EVERY_STEP, NULL, NULL);

        starts |= set_of (g_array_index (path, HsPathStep, 0).object);
      }
  return starts;
}

static void
test_freed_equals_removal (void)
{
  uint32_t n_above_retained = 0;

  for (uint32_t seed = 0; seed < N_SEEDS; seed++)
    {
      g_autoptr (HsHeap) heap = random_heap_new (seed);
      g_autoptr (HsAnalysis) analysis = analyse (heap);
      Reference reference;

      g_test_message ("seed %u", seed);
      reference_init (&reference, heap);

      const ObjectSet starts = starts_of (analysis, &reference);
      for (HsTypeId type = 0; type < hs_heap_n_types (heap); type++)
        {
          const ObjectSet gone = reference_reach (&reference, starts, 0) &
                                 ~reference_reach (&reference, starts, instances_of (heap, type));
          g_autoptr (GArray) types = hs_type_array_of (type);
          HsTotals freed;

          g_assert_true (hs_freed_with_classes (analysis, types, &freed, NULL, NULL));
          g_assert_cmpuint (freed.count, ==, (uint64_t) __builtin_popcountll (gone));
          g_assert_cmpuint (freed.shallow, ==, set_shallow (heap, gone));
          g_assert_cmpuint (freed.native, ==, set_native (heap, gone));
          g_assert_cmpuint (freed.shallow, >=, hs_analysis_type_retained (analysis, type));
          n_above_retained += freed.shallow > hs_analysis_type_retained (analysis, type);
        }
    }
  g_assert_cmpuint (n_above_retained, >, 0);
}

static HsMergedPaths *
merge_paths (HsAnalysis *analysis, HsTypeId type)
{
  g_autoptr (GArray) types = hs_type_array_of (type);

  return hs_merged_paths_new (analysis, types, NULL, NULL);
}

static const HsMergedStep *
child_of (const HsMergedStep *step, const char *via, const char *what)
{
  for (guint i = 0; i < step->children->len; i++)
    {
      const HsMergedStep *child = step->children->pdata[i];

      if (g_str_equal (child->via, via) && g_str_equal (child->what, what))
        return child;
    }
  g_error ("%s has no step %s to %s", step->what, via, what);
}

static void
test_first_steps_are_those_of_single_paths (void)
{
  for (uint32_t seed = 0; seed < N_SEEDS; seed++)
    {
      g_autoptr (HsHeap) heap = random_heap_new (seed);
      g_autoptr (HsAnalysis) analysis = analyse (heap);
      const HsTypeId type = hs_heap_type_id (heap, 0);
      g_autoptr (HsMergedPaths) paths = merge_paths (analysis, type);
      const HsMergedStep *top = hs_merged_paths_top (paths);
      g_autoptr (GHashTable) counts = g_hash_table_new (NULL, NULL);

      g_test_message ("seed %u", seed);
      for (HsObject object = 0; object < heap->n_objects; object++)
        if (hs_heap_type_id (heap, object) == type)
          {
            g_autoptr (GArray) path = hs_path_to (analysis, object, HS_PATH_EVERY_STEP, NULL, NULL);
            const HsPathStep *first = &g_array_index (path, HsPathStep, 0);
            void *step = (void *) child_of (top, first->via,
                                            hs_heap_type_of (heap, first->object)->simple_name);

            g_hash_table_insert (
                counts, step,
                GUINT_TO_POINTER (GPOINTER_TO_UINT (g_hash_table_lookup (counts, step)) + 1));
          }
      g_assert_cmpuint (top->shallow, ==, set_shallow (heap, instances_of (heap, type)));
      g_assert_cmpuint (top->children->len, ==, g_hash_table_size (counts));
      for (guint i = 0; i < top->children->len; i++)
        g_assert_cmpuint (((HsMergedStep *) top->children->pdata[i])->n_instances, ==,
                          GPOINTER_TO_UINT (g_hash_table_lookup (counts, top->children->pdata[i])));
    }
}

static void
test_a_long_chain_is_one_step (void)
{
  const uint32_t length = 100000;
  g_autoptr (HsHeap) heap = hs_test_heap_new ();
  const HsTypeId link = hs_heap_add_type (heap, "Link", NULL);
  const HsTypeId load = hs_heap_add_type (heap, "Load", NULL);

  for (uint32_t i = 0; i < length; i++)
    {
      const HsObject holder = hs_test_heap_add_object (heap, link, 24);

      hs_test_heap_add_reference (heap, holder, hs_test_heap_add_object (heap, load, 16),
                                  HS_STRENGTH_STRONG, "load");
      if (i > 0)
        hs_test_heap_add_reference (heap, holder - 2, holder, HS_STRENGTH_STRONG, "next");
    }
  hs_heap_add_root (heap, 0, HS_STRENGTH_STRONG, "root", NULL);
  hs_test_heap_finish (heap);

  g_autoptr (HsAnalysis) analysis = analyse (heap);
  g_autoptr (HsMergedPaths) paths = merge_paths (analysis, load);
  const HsMergedStep *head = child_of (hs_merged_paths_top (paths), "root", "Link");
  const HsMergedStep *rest = child_of (head, "next", "Link");
  g_assert_true (head->children->pdata[0] == rest);
  g_assert_cmpuint (rest->n_objects, ==, length - 1);
  g_assert_cmpuint (rest->n_repeating, ==, 1);
  g_assert_cmpuint (rest->children->len, ==, 1);
  g_assert_cmpuint (child_of (rest, "load", "Load")->n_instances, ==, length - 1);
  g_assert_cmpuint (child_of (head, "load", "Load")->n_instances, ==, 1);
}

/* Shop.java keeps its members in a HashMap; a few are nearer through other fields. */
static void
test_a_collection_is_one_step (void)
{
  g_autoptr (HsHeap) heap = open_sample ();
  g_autoptr (HsAnalysis) analysis = analyse (heap);
  g_autoptr (HsMergedPaths) members =
      merge_paths (analysis, hs_test_type (heap, "com.example.shop.Member"));
  const HsMergedStep *step = hs_merged_paths_top (members);

  while (!g_str_equal (step->what, "class Shop"))
    step = step->children->pdata[0];
  step = child_of (child_of (step, "static customers", "HashMap"), "[].value", "Member");
  g_assert_cmpuint (step->n_instances, ==, step->n_objects);
  g_assert_cmpuint (step->n_instances, >, hs_merged_paths_top (members)->n_instances / 2);
}

/* An object of each of @names holds the next through the field that comes between them. */
static HsObject
add_walk (HsHeap *heap, const char *const *names)
{
  HsObject first = HS_NO_OBJECT;

  for (size_t i = 0;; i += 2)
    {
      const HsObject object =
          hs_test_heap_add_object (heap, hs_heap_add_type (heap, names[i], NULL), 16);

      if (i == 0)
        first = object;
      else
        hs_test_heap_add_reference (heap, object - 1, object, HS_STRENGTH_STRONG, names[i - 1]);
      if (names[i + 1] == NULL)
        return first;
    }
}

/* @expected ends the steps of the paths to every class named Load, which have a line each. */
static void
assert_merged (const char *const *walk, const char *const *other_walk, const char *expected)
{
  g_autoptr (HsHeap) heap = hs_test_heap_new ();
  g_autoptr (GString) text = g_string_new (NULL);

  hs_heap_add_root (heap, add_walk (heap, walk), HS_STRENGTH_STRONG, "root", NULL);
  if (other_walk != NULL)
    hs_heap_add_root (heap, add_walk (heap, other_walk), HS_STRENGTH_STRONG, "root", NULL);
  hs_test_heap_finish (heap);

  g_autoptr (HsAnalysis) analysis = analyse (heap);
  g_autoptr (GArray) types = hs_heap_find_types (heap, "Load");
  g_autoptr (HsMergedPaths) paths = hs_merged_paths_new (analysis, types, NULL, NULL);
  g_autoptr (GArray) rows = hs_merged_paths_rows (paths);
  for (guint i = 0; i < rows->len; i++)
    {
      const HsMergedStep *step = g_array_index (rows, HsTreeRow, i).node;
      g_autofree char *what = hs_merged_step_annotate (step, step->what);

      g_string_append_printf (text, "%u %s %s\n", step->n_instances, step->via, what);
    }
  g_assert_true (g_str_has_suffix (text->str, expected));

  HsTotals freed;
  g_assert_true (hs_freed_with_classes (analysis, types, &freed, NULL, NULL));
  g_assert_cmpuint (freed.count, ==, other_walk != NULL ? 2 : 1);
}

#define WALK(...) ((const char *[]){ __VA_ARGS__, NULL })
#define ROUND "loaded", "List", "item", "Wrapper", "inner", "Loader"

static void
test_a_repeated_step_is_no_chain (void)
{
  assert_merged (WALK ("Loader", ROUND, "loaded", "List", "item", "Load"), NULL,
                 "1 root Loader\n1 loaded List\n1 item Wrapper\n1 inner Loader\n"
                 "1 loaded List\n1 item Load\n");
}

static void
test_a_chain_shows_one_round (void)
{
  assert_merged (WALK ("Loader", ROUND, ROUND, ROUND, "loaded", "List", "item", "Load"), NULL,
                 "1 root Loader\n1 loaded List\n1 item Wrapper\n"
                 "1 inner Loader (the last 3 steps repeat)\n1 loaded List\n1 item Load\n");
}

static void
test_namesakes_merge (void)
{
  assert_merged (WALK ("a.Box", "in", "Load"), WALK ("a.Box", "in", "Load"),
                 "2 root Box\n2 in Load\n");
  assert_merged (WALK ("a.Box", "in", "Load"), WALK ("b.Box", "in", "Load"),
                 "1 root a.Box\n1 in Load\n1 root b.Box\n1 in Load\n");
}

static void
test_the_end_of_the_tree_says_so (void)
{
  g_auto (GStrv) walk = g_new0 (char *, 202);

  for (uint32_t i = 0; i <= 200; i++)
    walk[i] = i < 200 ? g_strdup_printf (i % 2 == 0 ? "C%u" : "f%u", i / 2) : g_strdup ("Load");
  assert_merged ((const char *const *) walk, NULL, "1 f62 C63 (1 path goes on from here)\n");
}

void
add_holder_tests (void)
{
  g_test_add_func ("/merged-paths/repeated-step", test_a_repeated_step_is_no_chain);
  g_test_add_func ("/merged-paths/one-round", test_a_chain_shows_one_round);
  g_test_add_func ("/merged-paths/namesakes", test_namesakes_merge);
  g_test_add_func ("/merged-paths/end-of-tree", test_the_end_of_the_tree_says_so);
  g_test_add_func ("/freed/equals-removal", test_freed_equals_removal);
  g_test_add_func ("/merged-paths/first-steps", test_first_steps_are_those_of_single_paths);
  g_test_add_func ("/merged-paths/long-chain", test_a_long_chain_is_one_step);
  g_test_add_func ("/merged-paths/collection", test_a_collection_is_one_step);
}
