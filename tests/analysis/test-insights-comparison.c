#include "insight-tests.h"
#include "random-heap.h"

#include "analysis/compare/hs-comparison.h"
#include "formats/runtimes/hs-runtimes.h"
#include "support/hs-test-heap.h"

static bool
belongs_to (const HsType *type, const HsChange *change)
{
  if (change->classes == NULL)
    return g_str_equal (type->name, change->name);
  return g_str_equal (*type->package != '\0' ? type->package : "(no package)", change->name);
}

static void
assert_side (const HsChange *change, const HsTotals *side, const HsAnalysis *analysis)
{
  const HsHeap *heap = hs_analysis_heap (analysis);
  ObjectSet members = 0;
  ObjectSet dominated = 0;

  for (HsObject object = 0; object < heap->n_objects; object++)
    if (belongs_to (hs_heap_type_of (heap, object), change))
      {
        members |= set_of (object);
        for (HsObject other = 0; other < heap->n_objects; other++)
          if (hs_analysis_dominates (analysis, object, other))
            dominated |= set_of (other);
      }
  g_assert_cmpuint (side->count, ==, (uint64_t) __builtin_popcountll (members));
  g_assert_cmpuint (side->shallow, ==, set_shallow (heap, members));
  g_assert_cmpuint (side->retained, ==, set_shallow (heap, dominated));
}

static void
assert_changes (const GPtrArray *changes, const HsAnalysis *before, const HsAnalysis *after)
{
  g_autoptr (GPtrArray) sorted = hs_changes_select (changes, HS_LARGEST_GROWTH_FIRST);
  int64_t growth = 0;

  for (guint i = 0; i < changes->len; i++)
    {
      const HsChange *change = changes->pdata[i];

      assert_side (change, &change->before, before);
      assert_side (change, &change->after, after);
    }
  for (guint i = 0; i < sorted->len; i++)
    {
      growth += hs_change_delta (sorted->pdata[i], HS_SORT_SHALLOW);
      g_assert_cmpint (hs_change_delta (sorted->pdata[i], HS_SORT_SHALLOW), <=,
                       hs_change_delta (sorted->pdata[i > 0 ? i - 1 : 0], HS_SORT_SHALLOW));
    }
  g_assert_cmpint (growth, ==,
                   (int64_t) (hs_analysis_heap (after)->total.shallow -
                              hs_analysis_heap (before)->total.shallow));
}

static void
test_random_heaps (void)
{
  for (uint32_t seed = 0; seed < 200; seed++)
    {
      g_autoptr (HsHeap) old = random_heap_new (seed);
      g_autoptr (HsHeap) new = random_heap_new (1000 - seed);
      g_autoptr (HsAnalysis) before = analyse (old);
      g_autoptr (HsAnalysis) after = analyse (new);
      g_autoptr (HsComparison) comparison =
          hs_comparison_new (old, before, new, after, NULL, NULL, NULL);

      g_test_message ("seed %u", seed);
      assert_changes (hs_comparison_whole (comparison)->classes, before, after);
      assert_changes (hs_comparison_packages (comparison), before, after);
      g_assert_cmpuint (hs_comparison_whole (comparison)->after.retained, ==, new->total.shallow);
    }
}

/* One object of 16 bytes of each class, each holding the next. */
static HsAnalysis *
chain_of (const HsRuntime *runtime, const char *const *names)
{
  g_autoptr (HsHeap) heap = hs_test_heap_new ();

  heap->runtime = runtime;
  for (HsObject i = 0; names[i] != NULL; i++)
    {
      hs_test_heap_add_object (heap, hs_heap_add_type (heap, names[i], NULL), 16);
      if (i > 0)
        hs_test_heap_add_reference (heap, i - 1, i, HS_STRENGTH_STRONG, NULL);
    }
  hs_heap_add_root (heap, 0, HS_STRENGTH_STRONG, "root", NULL);
  hs_test_heap_finish (heap);
  return analyse (heap);
}

static void
test_hidden_classes_match_without_their_addresses (void)
{
  g_autoptr (HsAnalysis) before = chain_of (
      &hs_hotspot_runtime, (const char *[]){ "a.Gone", "a.M$$Lambda/0x00007f01",
                                             "a.N$$Lambda$1/18319", "a.H+0x80c0[]", NULL });
  g_autoptr (HsAnalysis) after = chain_of (
      &hs_hotspot_runtime, (const char *[]){ "a.M$$Lambda/0x00007fa2", "a.M$$Lambda/0x00007fb3",
                                             "a.N$$Lambda$1/99", "a.H+0x80d8[]", NULL });
  g_autoptr (HsComparison) comparison = hs_comparison_new (
      hs_analysis_heap (before), before, hs_analysis_heap (after), after, NULL, NULL, NULL);
  const GPtrArray *classes = hs_comparison_whole (comparison)->classes;
  g_autoptr (GPtrArray) changed = hs_changes_select (classes, HS_LARGEST_GROWTH_FIRST);
  g_autoptr (HsComparison) narrowed = hs_comparison_new (
      hs_analysis_heap (before), before, hs_analysis_heap (after), after, "GONE", NULL, NULL);
  g_autoptr (GPtrArray) filtered =
      hs_changes_select (hs_comparison_whole (narrowed)->classes, HS_LARGEST_GROWTH_FIRST);

  g_assert_cmpuint (classes->len, ==, 4);
  g_assert_cmpuint (changed->len, ==, 2);

  const HsChange *lambda = changed->pdata[0];
  g_assert_cmpstr (lambda->name, ==, "a.M$$Lambda");
  g_assert_cmpint (hs_change_delta (lambda, HS_SORT_COUNT), ==, 1);
  g_assert_cmpuint (lambda->after.retained, ==, 64);

  const HsChange *gone = changed->pdata[1];
  g_assert_cmpint (hs_change_delta (gone, HS_SORT_RETAINED), ==, -64);
  g_assert_cmpuint (gone->type_after, ==, HS_NO_TYPE);
  g_assert_true (filtered->len == 1 &&
                 g_str_equal (((HsChange *) filtered->pdata[0])->name, gone->name));
}

static guint
count_changes (const HsRuntime *runtime, const char *const *old_names, const char *const *new_names)
{
  g_autoptr (HsAnalysis) before = chain_of (runtime, old_names);
  g_autoptr (HsAnalysis) after = chain_of (runtime, new_names);
  g_autoptr (HsComparison) comparison = hs_comparison_new (
      hs_analysis_heap (before), NULL, hs_analysis_heap (after), NULL, NULL, NULL, NULL);
  g_autoptr (GPtrArray) changed =
      hs_changes_select (hs_comparison_whole (comparison)->classes, HS_LARGEST_GROWTH_FIRST);

  return changed->len;
}

static void
test_generated_classes_match_without_their_numbers (void)
{
  static const struct
  {
    const char *before, *after;
    bool are_same;
    bool is_dotnet;
  } pairs[] = {
    { "a.M$$Lambda$1/0x0000000800c01000", "a.M$$Lambda$22/0x0000000800c01228", .are_same = true },
    { "a.M$$Lambda$1/1831932724[]", "a.M$$Lambda$2[]", .are_same = true },
    { "jdk.proxy1.$Proxy0", "jdk.proxy2.$Proxy17", .are_same = true },
    { "sun.reflect.GeneratedMethodAccessor3", "sun.reflect.GeneratedMethodAccessor41",
      .are_same = true },
    { "java.lang.invoke.LambdaForm$MH012/99", "java.lang.invoke.LambdaForm$MH/0x0800",
      .are_same = true },
    { "a.B$$EnhancerByCGLIB$$1f2e3d4c", "a.B$$EnhancerByCGLIB$$9a8b_2", .are_same = true },
    { "a.B$$FastClassBySpringCGLIB$$1f2e", "a.B$$FastClassBySpringCGLIB$$77", .are_same = true },
    { "a.B$$SpringCGLIB$$0", "a.B$$SpringCGLIB$$1", .are_same = true },
    { "a.B_$$_jvst1a2_0", "a.B_$$_jvst9f_1c", .are_same = true },
    { "a.B$MockitoMock$123$auxiliary$Xy1z", "a.B$MockitoMock$qT4$auxiliary$Ab9", .are_same = true },
    { "a.B$HibernateProxy$Zk3aP0", "a.B$HibernateProxy$m2Qx", .are_same = true },
    { "a.M$$ExternalSyntheticLambda0", "a.M$$ExternalSyntheticLambda3", .are_same = true },
    { "a.-$$Lambda$M$0123456789abcdefghijklmno-_", "a.-$$Lambda$M$ABCDEFGHIJKLMNOPQRSTUVWXYZ0",
      .are_same = true },
    { "A.M+<>c__DisplayClass4_0", "A.M+<>c__DisplayClass5_0", .are_same = true, .is_dotnet = true },
    { "Box<A.M+<Run>d__3>", "Box<A.M+<Run>d__12>", .are_same = true, .is_dotnet = true },
    { "Castle.Proxies.IShopProxy", "Castle.Proxies.IShopProxy_2", .are_same = true,
      .is_dotnet = true },
    { "a.M$$Lambda$1/0x01", "a.N$$Lambda$1/0x01", .are_same = false },
    { "A.M+<Run>d__3", "A.M+<Stop>d__3", .are_same = false, .is_dotnet = true },
    { "a.M$1", "a.M$2", .are_same = false },
    { "a.Proxy1", "a.Proxy2", .are_same = false },
  };

  for (size_t i = 0; i < G_N_ELEMENTS (pairs); i++)
    {
      g_test_message ("%s", pairs[i].before);
      g_assert_cmpuint (count_changes (pairs[i].is_dotnet ? &hs_clr_runtime : &hs_hotspot_runtime,
                                       (const char *[]){ pairs[i].before, NULL },
                                       (const char *[]){ pairs[i].after, NULL }),
                        ==, pairs[i].are_same ? 0 : 2);
    }
}

static void
test_one_build_keeps_its_numbers (void)
{
  const char *first = "M+<>c__DisplayClass1_0";
  const char *second = "M+<>c__DisplayClass2_0";

  g_assert_cmpuint (count_changes (&hs_clr_runtime, (const char *[]){ first, first, second, NULL },
                                   (const char *[]){ first, second, second, NULL }),
                    ==, 2);
}

static void
test_a_filtered_package_totals_only_its_matches (void)
{
  g_autoptr (HsAnalysis) before =
      chain_of (&hs_hotspot_runtime, (const char *[]){ "a.Order", "a.Order", "b.Order", NULL });
  g_autoptr (HsAnalysis) after =
      chain_of (&hs_hotspot_runtime,
                (const char *[]){ "a.Line", "a.Line", "a.Line", "a.Order", "b.Order", NULL });
  g_autoptr (HsComparison) comparison = hs_comparison_new (
      hs_analysis_heap (before), NULL, hs_analysis_heap (after), NULL, "order", NULL, NULL);
  g_autoptr (GPtrArray) packages =
      hs_changes_select (hs_comparison_packages (comparison), HS_LARGEST_GROWTH_FIRST);

  g_assert_cmpuint (packages->len, ==, 1);
  g_assert_cmpint (hs_change_delta (packages->pdata[0], HS_SORT_COUNT), ==, -1);
  g_assert_cmpint (hs_change_delta (hs_comparison_whole (comparison), HS_SORT_COUNT), ==, 2);
}

void
add_comparison_tests (void)
{
  g_test_add_func ("/comparison/filtered-package", test_a_filtered_package_totals_only_its_matches);
  g_test_add_func ("/comparison/generated-classes",
                   test_generated_classes_match_without_their_numbers);
  g_test_add_func ("/comparison/one-build", test_one_build_keeps_its_numbers);
  g_test_add_func ("/comparison/random-heaps", test_random_heaps);
  g_test_add_func ("/comparison/hidden-classes", test_hidden_classes_match_without_their_addresses);
}
