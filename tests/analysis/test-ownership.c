/* Dominators and all that follows from them, against removing objects one at a time. */

#include "analysis/classes/hs-class-tree.h"
#include "analysis/paths/hs-path.h"
#include "heap/hs-object.h"
#include "heap/hs-referrers.h"
#include "random-heap.h"

#define N_SEEDS 1000U

typedef struct
{
  HsHeap *heap;
  HsAnalysis *analysis;
  Reference reference;
  ObjectSet starts;
  ObjectSet frees[RANDOM_HEAP_MAX_OBJECTS]; /* What removing each object frees, itself included. */
} Case;

typedef void (*Check) (const Case *test);

static HsObject
path_start (const Case *test, HsObject object)
{
  g_autoptr (GArray) path = hs_path_to (test->analysis, object, HS_PATH_EVERY_STEP, NULL, NULL);

  return g_array_index (path, HsPathStep, 0).object;
}

/* Which member of a dead cycle stands for it is the analysis's choice. The reference accepts any
 * choice that reaches all the garbage and has no start to spare. */
static ObjectSet
garbage_starts (const Case *test)
{
  const Reference *reference = &test->reference;
  ObjectSet starts = 0;

  for (HsObject object = 0; object < test->heap->n_objects; object++)
    if (reference->garbage & set_of (object))
      starts |= set_of (path_start (test, object));
  g_assert_cmphex (reference_reach (reference, starts, 0), ==, reference->garbage);
  for (HsObject object = 0; object < test->heap->n_objects; object++)
    if (starts & set_of (object))
      g_assert_false (reference_reach (reference, starts & ~set_of (object), 0) & set_of (object));
  return starts;
}

static void
for_every_seed (const void *data)
{
  const Check *check = data;

  for (uint32_t seed = 0; seed < N_SEEDS; seed++)
    {
      g_autoptr (HsHeap) heap = random_heap_new (seed);
      g_autoptr (HsAnalysis) analysis = hs_analysis_new (heap, HS_INDEX_IGNORE, NULL, NULL);
      Case test = { .heap = heap, .analysis = analysis };

      if (g_test_verbose ())
        g_test_message ("seed %u", seed);
      reference_init (&test.reference, heap);
      test.starts = test.reference.roots | garbage_starts (&test);

      const ObjectSet all = reference_reach (&test.reference, test.starts, 0);
      g_assert_cmpint (__builtin_popcountll (all), ==, heap->n_objects);
      for (HsObject object = 0; object < heap->n_objects; object++)
        test.frees[object] = all & ~reference_reach (&test.reference, test.starts, set_of (object));
      (*check) (&test);
    }
}

static ObjectSet
freed_one_by_one (const Case *test, ObjectSet members)
{
  ObjectSet freed = 0;

  for (HsObject object = 0; object < test->heap->n_objects; object++)
    if (members & set_of (object))
      freed |= test->frees[object];
  return freed;
}

static HsObject
nearest_dominator (const Case *test, HsObject object)
{
  HsObject nearest = test->reference.garbage & set_of (object) ? HS_NODE_UNREACHABLE : HS_NODE_TOP;

  for (HsObject other = 0; other < test->heap->n_objects; other++)
    if (other != object && (test->frees[other] & set_of (object)) &&
        (nearest >= HS_NODE_UNREACHABLE || (test->frees[nearest] & set_of (other))))
      nearest = other;
  return nearest;
}

static void
check_objects (const Case *test)
{
  const HsAnalysis *analysis = test->analysis;
  ObjectSet by_strength[HS_N_STRENGTHS] = { 0 };

  for (HsObject object = 0; object < test->heap->n_objects; object++)
    {
      const ObjectSet freed = test->frees[object];

      g_assert_cmpint (hs_analysis_strength (analysis, object), ==,
                       test->reference.strengths[object]);
      g_assert_cmpuint (hs_analysis_dominator (analysis, object), ==,
                        nearest_dominator (test, object));
      g_assert_cmpuint (hs_analysis_retained (analysis, object), ==,
                        set_shallow (test->heap, freed));
      g_assert_cmpuint (hs_analysis_retained_native (analysis, object), ==,
                        set_native (test->heap, freed));
      g_assert_cmpint (hs_analysis_retained_count (analysis, object), ==,
                       __builtin_popcountll (freed));
      by_strength[test->reference.strengths[object]] |= set_of (object);
    }
  for (HsStrength strength = 0; strength < HS_N_STRENGTHS; strength++)
    {
      const HsTally total = hs_analysis_strength_total (analysis, strength);

      g_assert_cmpint (total.count, ==, __builtin_popcountll (by_strength[strength]));
      g_assert_cmpuint (total.shallow, ==, set_shallow (test->heap, by_strength[strength]));
    }
  g_assert_cmpuint (hs_analysis_retained (analysis, HS_NODE_TOP), ==, test->heap->total.shallow);
  g_assert_cmpuint (hs_analysis_retained (analysis, HS_NODE_UNREACHABLE), ==,
                    set_shallow (test->heap, test->reference.garbage));
}

static void
assert_totals (const Case *test, const HsTotals *totals, ObjectSet members)
{
  const ObjectSet freed = freed_one_by_one (test, members);
  uint64_t padding = 0;

  for (HsObject object = 0; object < test->heap->n_objects; object++)
    padding += members & set_of (object) ? hs_heap_type_of (test->heap, object)->padding : 0;
  g_assert_cmpint (totals->count, ==, __builtin_popcountll (members));
  g_assert_cmpuint (totals->shallow, ==, set_shallow (test->heap, members));
  g_assert_cmpuint (totals->padding, ==, padding);
  g_assert_cmpuint (totals->native, ==, set_native (test->heap, members));
  g_assert_cmpuint (totals->retained, ==, set_shallow (test->heap, freed));
  g_assert_cmpuint (totals->retained_native, ==, set_native (test->heap, freed));
}

static bool
belongs_under (const HsHeap *heap, HsTypeId id, const HsClassNode *node)
{
  const HsType *type = hs_heap_type (heap, id);

  if (node->kind == HS_CLASS_NODE_PACKAGE)
    return g_str_equal (type->package, node->label);
  if (node->kind == HS_CLASS_NODE_LOADER)
    return g_str_equal (g_array_index (heap->loaders, HsLoader, type->loader).name, node->label);
  while (node->kind == HS_CLASS_NODE_FAMILY && id != node->type && id != HS_NO_TYPE)
    id = hs_heap_type (heap, id)->super;
  return node->kind == HS_CLASS_NODE_ALL || id == node->type;
}

static ObjectSet
members_of (const Case *test, const HsClassNode *node)
{
  ObjectSet members = 0;

  for (HsObject object = 0; object < test->heap->n_objects; object++)
    if (belongs_under (test->heap, hs_heap_type_id (test->heap, object), node))
      members |= set_of (object);
  return members;
}

static void
check_node (const Case *test, const HsClassNode *node, ObjectSet matching)
{
  uint64_t in_children = 0;

  assert_totals (test, &node->totals, members_of (test, node) & matching);
  if (node->children == NULL)
    return;

  uint64_t previous = UINT64_MAX;
  for (guint i = 0; i < node->children->len; i++)
    {
      const HsClassNode *child = g_ptr_array_index (node->children, i);

      g_assert_cmpuint (child->totals.retained, <=, previous);
      previous = child->totals.retained;
      in_children += child->totals.count;
      check_node (test, child, matching);
    }
  g_assert_cmpuint (in_children, ==, node->totals.count);
}

/* Every other node of the top level, as if the rest were the rows that are shown. */
static void
check_some_nodes (const Case *test, const HsClassTree *tree, ObjectSet matching)
{
  const GPtrArray *all = hs_class_tree_root (tree)->children;
  g_autoptr (GPtrArray) some = g_ptr_array_new ();
  ObjectSet members = 0;
  HsTotals totals;

  for (guint i = 0; i < all->len; i += 2)
    {
      g_ptr_array_add (some, all->pdata[i]);
      members |= members_of (test, all->pdata[i]) & matching;
    }
  g_assert_true (hs_class_tree_total (tree, test->analysis, some, &totals, NULL, NULL));
  assert_totals (test, &totals, members);
}

static void
check_class_trees (const Case *test)
{
  for (HsGrouping grouping = 0; grouping <= HS_GROUP_FLAT; grouping++)
    for (int narrowed = 0; narrowed < 3; narrowed++)
      {
        const HsClassQuery query = { grouping, narrowed == 1 ? 1 : HS_ALL_SPACES,
                                     narrowed == 2 ? " .tYPE" : NULL, false,
                                     HS_LARGEST_RETAINED_FIRST };
        g_autoptr (HsClassTree) tree =
            hs_class_tree_new (test->heap, test->analysis, &query, NULL, NULL);
        ObjectSet matching = 0;

        for (HsObject object = 0; object < test->heap->n_objects; object++)
          if (hs_heap_is_in_space (test->heap, object, query.space) &&
              (query.filter == NULL || strchr (hs_heap_type_of (test->heap, object)->name, '.')))
            matching |= set_of (object);
        check_node (test, hs_class_tree_root (tree), matching);
        check_some_nodes (test, tree, matching);
      }
}

static ObjectSet
set_from (const HsObjectList *list, uint32_t first)
{
  ObjectSet set = 0;

  for (uint32_t i = first; i < list->length; i++)
    if (list->objects[i] != HS_NODE_UNREACHABLE)
      {
        g_assert_false (set & set_of (list->objects[i]));
        set |= set_of (list->objects[i]);
      }
  return set;
}

static void
check_neighbours (const Case *test)
{
  for (HsObject node = HS_NODE_UNREACHABLE; node != test->heap->n_objects; node++)
    {
      g_autoptr (HsObjectList) children = hs_list_children (test->analysis, node, NULL, NULL);
      const bool lists_garbage = node == HS_NODE_TOP && test->reference.garbage != 0;
      ObjectSet expected = 0;
      ObjectSet holders = 0;

      for (HsObject other = 0; other < test->heap->n_objects; other++)
        expected |= nearest_dominator (test, other) == node ? set_of (other) : 0;
      g_assert_cmphex (set_from (children, 0), ==, expected);
      g_assert_cmpint (children->length, ==, __builtin_popcountll (expected) + lists_garbage);
      g_assert_cmpint (hs_analysis_has_children (test->analysis, node), ==, children->length > 0);
      if (node >= HS_NODE_UNREACHABLE)
        continue;

      g_autoptr (HsObjectList) referrers = hs_list_referrers (test->analysis, node, NULL, NULL);
      for (HsObject other = 0; other < test->heap->n_objects; other++)
        holders |= test->reference.refers_to[other] & set_of (node) ? set_of (other) : 0;
      g_assert_cmphex (set_from (referrers, 0), ==, holders);
    }
}

static void
check_lists (const Case *test)
{
  g_auto (HsVector) everything = { 0 };
  HsTotals totals;

  for (HsObject object = test->heap->n_objects; object-- > 0;)
    hs_vector_append_u32 (&everything, object, NULL);

  g_autoptr (HsObjectList) list = hs_object_list_take (&everything);
  g_assert_true (hs_object_list_sort (list, test->heap, test->analysis, HS_LARGEST_RETAINED_FIRST,
                                      NULL, NULL));
  for (uint32_t i = 1; i < list->length; i++)
    {
      const uint64_t before = set_shallow (test->heap, test->frees[list->objects[i - 1]]);
      const uint64_t after = set_shallow (test->heap, test->frees[list->objects[i]]);

      g_assert_true (before > after ||
                     (before == after && list->objects[i - 1] < list->objects[i]));
    }
  g_assert_true (hs_object_list_total (list, list->length / 3, test->heap, test->analysis, &totals,
                                       NULL, NULL));
  assert_totals (test, &totals, set_from (list, list->length / 3));

  g_autoptr (GArray) groups = hs_object_list_group (list, test->analysis, NULL, NULL);
  uint64_t n_grouped = 0;
  for (guint i = 0; i < groups->len; i++)
    {
      const HsObjectGroup *group = &g_array_index (groups, HsObjectGroup, i);
      g_autoptr (GArray) types = hs_type_array_of (group->type);
      g_autoptr (HsObjectList) instances =
          hs_list_instances (test->heap, types, HS_ALL_SPACES, NULL, NULL);

      g_assert_cmphex (set_from (group->members, 0), ==, set_from (instances, 0));
      assert_totals (test, &group->totals, set_from (instances, 0));
      g_assert_cmpuint (hs_analysis_type_retained (test->analysis, group->type), ==,
                        group->totals.retained);
      n_grouped += group->totals.count;
    }
  g_assert_cmpuint (n_grouped, ==, test->heap->n_objects);
}

static uint32_t
distance_to (const Case *test, HsObject target)
{
  uint32_t distance = 1;

  for (ObjectSet reached = test->starts; !(reached & set_of (target)); distance++)
    {
      const ObjectSet before = reached;

      for (HsObject object = 0; object < test->heap->n_objects; object++)
        reached |= before & set_of (object) ? test->reference.kept[object] : 0;
    }
  return distance;
}

static void
check_paths (const Case *test)
{
  for (HsObject object = 0; object < test->heap->n_objects; object++)
    {
      g_autoptr (GArray) path = hs_path_to (test->analysis, object, HS_PATH_EVERY_STEP, NULL, NULL);
      const HsPathStep *steps = &g_array_index (path, HsPathStep, 0);

      g_assert_cmpuint (path->len, ==, distance_to (test, object));
      g_assert_true (test->starts & set_of (steps[0].object));
      g_assert_cmpuint (steps[path->len - 1].object, ==, object);
      g_assert_cmpstr (steps[0].via, ==,
                       test->reference.garbage & set_of (object) ? "not reachable from any root"
                                                                 : "root");
      for (guint i = 1; i < path->len; i++)
        {
          g_assert_true (test->reference.kept[steps[i - 1].object] & set_of (steps[i].object));
          g_assert_true (g_str_has_prefix (steps[i].via, "field") ||
                         g_str_equal (steps[i].via, "<class>"));
        }
    }
}

static void
check_referrers_in_one_pass (const Case *test)
{
  g_autoptr (HsGraph) graph = hs_graph_new (test->heap, NULL, NULL);
  g_auto (HsVector) pairs = { 0 };
  HsObject targets[RANDOM_HEAP_MAX_OBJECTS];
  ObjectSet found[RANDOM_HEAP_MAX_OBJECTS] = { 0 };
  ObjectSet wanted = 0;
  uint32_t n_targets = 0;

  for (HsObject object = 0; object < test->heap->n_objects; object += 2)
    wanted |= set_of (targets[n_targets++] = object);
  g_assert_true (hs_graph_find_referrers (graph, targets, n_targets, &pairs, NULL, NULL));
  for (uint64_t i = 0; i < pairs.length; i++)
    {
      const HsReferrer *pair = &hs_vector_at (&pairs, HsReferrer, i);

      g_assert_false (found[pair->source] & set_of (pair->target));
      found[pair->source] |= set_of (pair->target);
    }
  for (HsObject source = 0; source < test->heap->n_objects; source++)
    g_assert_cmphex (found[source], ==, test->reference.refers_to[source] & wanted);
}

int
main (int argc, char **argv)
{
  static const struct
  {
    const char *path;
    Check check;
  } tests[] = {
    { "/ownership/objects-match-removal", check_objects },
    { "/ownership/class-trees-count-nothing-twice", check_class_trees },
    { "/ownership/children-and-referrers", check_neighbours },
    { "/ownership/referrers-of-many", check_referrers_in_one_pass },
    { "/ownership/lists-sort-total-and-group", check_lists },
    { "/ownership/paths-are-shortest-of-strongest", check_paths },
  };

  g_test_init (&argc, &argv, NULL);
  for (size_t i = 0; i < G_N_ELEMENTS (tests); i++)
    g_test_add_data_func (tests[i].path, &tests[i].check, for_every_seed);
  return g_test_run ();
}
