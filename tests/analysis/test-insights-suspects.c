#include "insight-tests.h"
#include "random-heap.h"

#include "analysis/suspects/hs-suspects.h"
#include "support/hs-test-checks.h"
#include "support/hs-test-heap.h"
#include "support/hs-test-java.h"

#define SUSPECT(suspects, index) (&g_array_index (suspects, HsSuspect, index))

static GArray *
suspects_of (HsHeap *heap)
{
  g_autoptr (HsAnalysis) analysis = analyse (heap);

  return hs_find_suspects (analysis, NULL, NULL);
}

static GArray *
suspects_of_java (HsTestJava *java, uint64_t kept)
{
  g_autoptr (HsHeap) heap = hs_test_java_open (java, kept);

  return suspects_of (heap);
}

static uint64_t
list_of_arrays (HsTestJava *java, uint32_t count, uint32_t length)
{
  g_autofree uint64_t *items = g_new (uint64_t, count);

  for (uint32_t i = 0; i < count; i++)
    items[i] = hs_hprof_writer_primitive_array (java->writer, 0, HS_HPROF_BYTE, NULL, length);
  return hs_test_java_list (java, items, count, count);
}

static void
test_sample (void)
{
  g_autoptr (HsHeap) heap = open_sample ();
  g_autoptr (GArray) suspects = suspects_of (heap);

  g_assert_cmpstr (SUSPECT (suspects, 0)->name, ==, "Shop.customers");
  hs_test_assert_holds (SUSPECT (suspects, 0)->reason,
                        "Shop.customers, a HashMap of 640 entries, holds ");
  hs_test_assert_holds (SUSPECT (suspects, 0)->detail, "instances of Customer");
}

/* Each of the four is large enough to be a suspect, but the list is what grows. */
static void
test_a_list_is_blamed_for_its_few_large_entries (void)
{
  HsTestJava java = hs_test_java_new ();
  g_autoptr (GArray) suspects = suspects_of_java (&java, list_of_arrays (&java, 4, 100000));

  g_assert_cmpuint (suspects->len, ==, 1);
  g_assert_cmpuint (SUSPECT (suspects, 0)->retained, ==, 24 + 32 + 4 * 100016);
  hs_test_assert_holds (SUSPECT (suspects, 0)->reason,
                        "App.kept, an ArrayList of 4 items, holds 400.1 kB (");
}

static void
test_the_one_large_entry_is_blamed_for_itself (void)
{
  HsTestJava java = hs_test_java_new ();
  const uint64_t lists[] = { list_of_arrays (&java, 2, 8), list_of_arrays (&java, 500, 200) };
  g_autoptr (GArray) suspects = suspects_of_java (&java, hs_test_java_list (&java, lists, 2, 2));

  g_assert_cmpuint (suspects->len, ==, 1);
  g_assert_cmpstr (SUSPECT (suspects, 0)->name, ==, "App.kept[1]");
  g_assert_cmpstr (SUSPECT (suspects, 0)->detail, ==,
                   "500 instances of byte[] account for 108.0 kB of that.");
}

static void
test_two_fields_of_one_object_are_two_suspects (void)
{
  HsTestJava java = hs_test_java_new ();
  const uint64_t pair =
      hs_test_java_pair (&java, list_of_arrays (&java, 100, 200), list_of_arrays (&java, 900, 200));
  g_autoptr (GArray) suspects = suspects_of_java (&java, pair);

  g_assert_cmpuint (suspects->len, ==, 2);
  g_assert_cmpstr (SUSPECT (suspects, 0)->name, ==, "App.kept.second");
  g_assert_cmpstr (SUSPECT (suspects, 1)->name, ==, "App.kept.first");
}

static void
test_a_chain_is_blamed_at_its_head (void)
{
  HsTestJava java = hs_test_java_new ();
  uint64_t head = 0;

  for (uint32_t i = 0; i < 5000; i++)
    head = hs_test_java_pair (&java, 0, head);

  g_autoptr (GArray) suspects = suspects_of_java (&java, head);
  g_assert_cmpuint (suspects->len, ==, 1);
  g_assert_cmpstr (SUSPECT (suspects, 0)->name, ==, "App.kept");
  g_assert_cmpuint (SUSPECT (suspects, 0)->retained, ==, 5000ULL * 24);
  hs_test_assert_holds (SUSPECT (suspects, 0)->detail, "It heads a chain of 5,000 objects.");
}

static void
test_garbage_does_not_belittle_a_suspect (void)
{
  g_autoptr (HsHeap) heap = hs_test_heap_new ();
  const HsTypeId type = hs_heap_add_type (heap, "Blob", NULL);

  hs_heap_add_root (heap, hs_test_heap_add_object (heap, type, 300), HS_STRENGTH_STRONG, "a", NULL);
  hs_heap_add_root (heap, hs_test_heap_add_object (heap, type, 100), HS_STRENGTH_STRONG, "b", NULL);
  hs_test_heap_add_object (heap, type, 1000000);
  hs_test_heap_finish (heap);

  g_autoptr (GArray) suspects = suspects_of (heap);
  hs_test_assert_holds (SUSPECT (suspects, 0)->reason, "300 B (<0.1%)");
  hs_test_assert_holds (SUSPECT (suspects, 0)->detail, "aside, it is 75.0% of the heap.");
}

static void
fill_with_twins (HsTestJava *java, uint64_t lists[2])
{
  uint64_t items[1000];

  for (size_t i = 0; i < G_N_ELEMENTS (items); i++)
    items[i] = hs_test_java_pair (
        java, hs_hprof_writer_primitive_array (java->writer, 0, HS_HPROF_BYTE, NULL, 160), 0);
  lists[0] = hs_test_java_list (java, items, 1000, 1000);
  lists[1] = hs_test_java_list (java, items, 1000, 1000);
}

static void
test_instances_without_an_owner_add_up (void)
{
  HsTestJava java = hs_test_java_new ();
  uint64_t lists[2];

  fill_with_twins (&java, lists);
  hs_hprof_writer_root (java.writer, HS_HPROF_ROOT_UNKNOWN, lists[1], 0, 0);

  g_autoptr (GArray) suspects = suspects_of_java (&java, lists[0]);
  g_assert_cmpuint (suspects->len, ==, 1);
  g_assert_cmpint (SUSPECT (suspects, 0)->kind, ==, HS_SUSPECT_CLASS);
  hs_test_assert_holds (SUSPECT (suspects, 0)->reason,
                        "1,000 instances of Pair together hold 200.0 kB (");
}

static void
test_an_owner_of_twin_lists_names_one (void)
{
  HsTestJava java = hs_test_java_new ();
  uint64_t lists[2];

  fill_with_twins (&java, lists);

  const uint64_t owner_class = hs_hprof_writer_class (
      java.writer, &(HsWriterClass){ .name = "app/Owner", .super = java.pair_class });
  const uint64_t owner = hs_hprof_writer_instance (java.writer, 0, owner_class, lists, 2);
  g_autoptr (GArray) suspects = suspects_of_java (&java, owner);
  g_assert_cmpuint (suspects->len, ==, 1);
  hs_test_assert_holds (SUSPECT (suspects, 0)->reason, "App.kept, an Owner, holds ");
  hs_test_assert_holds (
      SUSPECT (suspects, 0)->detail,
      "1,000 instances of Pair account for 200.0 kB of that. One of the ways to them is App.kept.");
}

static char *
no_preview (const HsHeap *heap, HsObject object)
{
  return NULL;
}

static const char *
ends_screens (const HsHeap *heap, HsObject object)
{
  return g_str_equal (hs_heap_type_of (heap, object)->name, "Screen") ? "a closed screen" : NULL;
}

static HsObject
add_root (HsHeap *heap, HsTypeId type, uint64_t size, HsStrength strength)
{
  const HsObject object = hs_test_heap_add_object (heap, type, size);

  hs_heap_add_root (heap, object, strength, "root", NULL);
  return object;
}

static void
test_destroyed_objects_come_first_if_strongly_held (void)
{
  static const HsLibraryOps library = { .preview = no_preview, .destroyed_as = ends_screens };
  g_autoptr (HsHeap) heap = hs_test_heap_new ();
  const HsTypeId screen = hs_heap_add_type (heap, "Screen", NULL);
  const HsObject outer = add_root (heap, screen, 100, HS_STRENGTH_STRONG);

  hs_test_heap_add_reference (heap, outer, hs_test_heap_add_object (heap, screen, 40),
                              HS_STRENGTH_STRONG, "previous");
  add_root (heap, screen, 8, HS_STRENGTH_WEAK);
  hs_test_heap_add_object (heap, screen, 8);
  add_root (heap, hs_heap_add_type (heap, "Large", NULL), 100000, HS_STRENGTH_STRONG);
  hs_test_heap_finish (heap);
  heap->library = &library;

  g_autoptr (GArray) suspects = suspects_of (heap);
  g_assert_cmpuint (suspects->len, ==, 2);
  g_assert_cmpuint (SUSPECT (suspects, 0)->object, ==, outer);
  g_assert_cmpstr (
      SUSPECT (suspects, 0)->reason, ==,
      "2 instances of Screen, each a closed screen, are still alive and hold 140 B (0.1%).");
  g_assert_cmpstr (SUSPECT (suspects, 1)->reason, ==, "100.0 kB (99.8%) is held by a Large.");
}

static void
test_native_memory_weighs_and_the_platform_does_not (void)
{
  g_autoptr (HsHeap) heap = hs_test_heap_new ();
  const HsTypeId type = hs_heap_add_type (heap, "Thing", NULL);

  hs_heap_add_space (heap, "app", "App");
  heap->platform_spaces = 1U << hs_heap_add_space (heap, "zygote", "Zygote");
  hs_test_heap_set_space (heap, add_root (heap, type, 90000, HS_STRENGTH_STRONG), 1);

  const HsObject plain = add_root (heap, type, 2000, HS_STRENGTH_STRONG);
  const HsObject bitmap = add_root (heap, type, 48, HS_STRENGTH_STRONG);
  hs_heap_add_native (heap, bitmap, 8000, NULL);
  hs_test_heap_finish (heap);

  g_autoptr (GArray) suspects = suspects_of (heap);
  g_assert_cmpuint (suspects->len, ==, 2);
  g_assert_cmpuint (SUSPECT (suspects, 0)->object, ==, bitmap);
  g_assert_cmpstr (SUSPECT (suspects, 0)->detail, ==, "8.0 kB of native memory comes on top.");
  g_assert_cmpuint (SUSPECT (suspects, 1)->object, ==, plain);
}

static void
test_what_the_collector_may_take_is_left_out (void)
{
  for (HsStrength strength = HS_STRENGTH_SOFT; strength < HS_STRENGTH_UNREACHABLE; strength++)
    {
      g_autoptr (HsHeap) heap = hs_test_heap_new ();
      const HsTypeId type = hs_heap_add_type (heap, "Blob", NULL);
      const HsObject small = add_root (heap, type, 24, HS_STRENGTH_STRONG);
      const HsObject kept = add_root (heap, type, 10000, HS_STRENGTH_STRONG);

      hs_test_heap_add_reference (heap, small, hs_test_heap_add_object (heap, type, 80000),
                                  strength, "referent");
      hs_test_heap_add_reference (heap, kept, hs_test_heap_add_object (heap, type, 5000), strength,
                                  "referent");
      hs_test_heap_finish (heap);

      g_autoptr (HsAnalysis) analysis = analyse (heap);
      g_autoptr (GArray) suspects = hs_find_suspects (analysis, NULL, NULL);
      g_autofree char *left_out = hs_explain_left_out (analysis, suspects);
      g_assert_cmpuint (suspects->len, ==, 1);
      g_assert_cmpuint (SUSPECT (suspects, 0)->object, ==, kept);
      g_assert_cmpstr (SUSPECT (suspects, 0)->detail, ==,
                       "The collector is free to take 5.0 kB of it.");
      hs_test_assert_holds (left_out, "85.0 kB (89.5%)");
    }
}

static void
test_a_guess_says_so_and_comes_last (void)
{
  g_autoptr (HsHeap) heap = hs_test_heap_new ();
  const HsTypeId type = hs_heap_add_type (heap, "Blob", NULL);
  const HsObject thread = add_root (heap, type, 72, HS_STRENGTH_STRONG);
  const HsObject guessed = add_root (heap, type, 50000, HS_STRENGTH_GUESSED);
  const HsObject certain = add_root (heap, type, 10000, HS_STRENGTH_STRONG);

  for (int i = 0; i < 30; i++)
    hs_test_heap_add_reference (heap, thread, hs_test_heap_add_object (heap, type, 1000),
                                HS_STRENGTH_GUESSED, "<stack slot>");
  hs_test_heap_finish (heap);

  g_autoptr (GArray) suspects = suspects_of (heap);
  const HsObject order[] = { certain, guessed, thread };
  g_assert_cmpuint (suspects->len, ==, G_N_ELEMENTS (order));
  for (guint i = 0; i < G_N_ELEMENTS (order); i++)
    {
      g_assert_cmpuint (SUSPECT (suspects, i)->object, ==, order[i]);
      g_assert_true (hs_suspect_is_certain (SUSPECT (suspects, i)) == (i == 0));
      g_assert_true ((strstr (SUSPECT (suspects, i)->reason, "a guess") == NULL) == (i == 0));
    }
}

static void
test_the_finalizer_queue_is_one_suspect (void)
{
  g_autoptr (HsHeap) heap = hs_test_heap_new ();
  const HsTypeId stream = hs_heap_add_type (heap, "Stream", NULL);
  const HsTypeId image = hs_heap_add_type (heap, "Image", NULL);

  for (int i = 0; i < 100; i++)
    add_root (heap, stream, 100, HS_STRENGTH_FINALIZER);
  add_root (heap, image, 40000, HS_STRENGTH_FINALIZER);
  hs_test_heap_finish (heap);

  g_autoptr (GArray) suspects = suspects_of (heap);
  g_assert_cmpuint (suspects->len, ==, 1);
  g_assert_cmpuint (SUSPECT (suspects, 0)->type, ==, image);
  hs_test_assert_holds (SUSPECT (suspects, 0)->reason,
                        "101 dead objects are waiting and hold 50.0 kB");
}

static void
test_the_example_is_typical_of_the_bytes (void)
{
  g_autoptr (HsHeap) heap = hs_test_heap_new ();
  const HsTypeId type = hs_heap_add_type (heap, "Session", NULL);

  for (int i = 0; i < 500; i++)
    add_root (heap, type, i < 100 ? 358000 : 560, HS_STRENGTH_STRONG);
  hs_test_heap_finish (heap);

  g_autoptr (GArray) suspects = suspects_of (heap);
  g_assert_cmpuint (SUSPECT (suspects, 0)->count, ==, 500);
  g_assert_cmpuint (hs_heap_shallow (heap, SUSPECT (suspects, 0)->object), ==, 358000);
}

static void
test_nested_wrappers_are_blamed_at_their_head (void)
{
  HsTestJava java = hs_test_java_new ();
  uint64_t head = 0;

  for (uint32_t i = 0; i < 2000; i++)
    head = hs_test_java_list (&java, (uint64_t[]){ hs_test_java_pair (&java, head, 0) }, 1, 10);

  g_autoptr (GArray) suspects = suspects_of_java (&java, head);
  g_assert_cmpuint (suspects->len, ==, 1);
  g_assert_cmpstr (SUSPECT (suspects, 0)->name, ==, "App.kept");
  g_assert_cmpuint (SUSPECT (suspects, 0)->retained, ==, 2000ULL * (24 + 56 + 24));
}

static void
test_a_chain_that_leads_to_the_load_is_passed (void)
{
  HsTestJava java = hs_test_java_new ();
  uint64_t head = hs_test_java_pair (&java, list_of_arrays (&java, 500, 2000), 0);

  for (uint32_t i = 0; i < 100; i++)
    head = hs_test_java_pair (&java, 0, head);

  g_autoptr (GArray) suspects = suspects_of_java (&java, head);
  g_assert_cmpuint (suspects->len, ==, 1);
  g_assert_cmpstr (SUSPECT (suspects, 0)->name, ==, "Pair.first");
}

/* No rank tells that App.kept only refers to the shared pair. */
static void
test_a_name_does_not_begin_above_a_shared_object (void)
{
  HsTestJava java = hs_test_java_new ();
  const uint64_t shared = hs_test_java_pair (&java, list_of_arrays (&java, 500, 200), 0);
  uint64_t owner = shared;

  for (uint32_t i = 0; i < 5; i++)
    owner = hs_test_java_pair (&java, 0, owner);
  hs_hprof_writer_root (java.writer, HS_HPROF_ROOT_JNI_GLOBAL, owner, 0, 0);

  g_autoptr (GArray) suspects = suspects_of_java (&java, hs_test_java_pair (&java, 0, shared));
  g_assert_cmpstr (SUSPECT (suspects, 0)->name, ==, "Pair.first");
}

static void
test_a_class_is_not_named_after_a_field_that_refers_to_it (void)
{
  HsTestJava java = hs_test_java_new ();
  uint64_t lists[2];

  fill_with_twins (&java, lists);

  const HsWriterClass holder = { .name = "app/Holder",
                                 .super = java.object_class,
                                 .statics = HS_WRITER_FIELDS ({ "a", HS_HPROF_OBJECT, lists[0] },
                                                              { "b", HS_HPROF_OBJECT, lists[1] }) };
  g_autoptr (GArray) suspects =
      suspects_of_java (&java, hs_hprof_writer_class (java.writer, &holder));
  g_assert_null (SUSPECT (suspects, 0)->name);
  hs_test_assert_holds (SUSPECT (suspects, 0)->reason, "is held by the class Holder.");
}

static void
test_a_path_has_typed_references (void)
{
  HsTestJava java = hs_test_java_new ();
  const uint64_t lists[] = { 0, list_of_arrays (&java, 500, 200) };
  const uint64_t subclass = hs_hprof_writer_class (
      java.writer, &(HsWriterClass){ .name = "app/Owner", .super = java.pair_class });
  const uint64_t owner = hs_hprof_writer_instance (
      java.writer, 0, subclass, HS_WRITER_VALUES (hs_test_java_list (&java, lists, 2, 2)));
  g_autoptr (HsHeap) heap = hs_test_java_open (&java, owner);
  g_autoptr (GArray) suspects = suspects_of (heap);
  const HsPathStep *steps = &g_array_index (SUSPECT (suspects, 0)->path, HsPathStep, 0);

  g_assert_cmpuint (SUSPECT (suspects, 0)->path->len, ==, 4);
  g_assert_true (steps[0].reference.is_root);
  g_assert_cmpint (steps[1].reference.kind, ==, HS_REFERENCE_STATIC);
  g_assert_cmpstr (steps[1].reference.name, ==, "kept");
  g_assert_cmpstr (hs_heap_type (heap, steps[1].reference.owner)->simple_name, ==, "App");
  g_assert_cmpint (steps[2].reference.kind, ==, HS_REFERENCE_FIELD);
  g_assert_cmpuint (steps[2].reference.owner, ==, hs_test_type (heap, "app.Pair"));
  g_assert_cmpint (steps[3].reference.kind, ==, HS_REFERENCE_ELEMENT);
  g_assert_cmpuint (steps[3].reference.index, ==, 1);
}

static void
test_suspects_are_reachable_and_apart (void)
{
  for (uint32_t seed = 0; seed < 400; seed++)
    {
      g_autoptr (HsHeap) heap = random_heap_new (seed);
      g_autoptr (HsAnalysis) analysis = analyse (heap);
      g_autoptr (GArray) suspects = hs_find_suspects (analysis, NULL, NULL);
      uint64_t left = heap->total.shallow - hs_analysis_retained (analysis, HS_NODE_UNREACHABLE);

      g_test_message ("seed %u", seed);
      for (guint i = 0; i < suspects->len; i++)
        {
          const HsSuspect *suspect = SUSPECT (suspects, i);

          if (suspect->kind == HS_SUSPECT_FINALIZER_BACKLOG)
            continue;
          g_assert_cmpuint (suspect->retained, <=, left);
          left -= suspect->retained;
          g_assert_cmpuint (
              g_array_index (suspect->path, HsPathStep, suspect->path->len - 1).object, ==,
              suspect->object);
          g_assert_cmpint (hs_analysis_strength (analysis, suspect->object), <=,
                           HS_STRENGTH_GUESSED);
          for (guint other = 0; other < suspects->len; other++)
            if (SUSPECT (suspects, other)->kind != HS_SUSPECT_FINALIZER_BACKLOG)
              g_assert_true ((other == i) ==
                             hs_analysis_dominates (analysis, suspect->object,
                                                    SUSPECT (suspects, other)->object));
        }
    }
}

void
add_suspect_tests (void)
{
  g_test_add_func ("/suspects/amid-garbage", test_garbage_does_not_belittle_a_suspect);
  g_test_add_func ("/suspects/sample", test_sample);
  g_test_add_func ("/suspects/few-large-entries", test_a_list_is_blamed_for_its_few_large_entries);
  g_test_add_func ("/suspects/one-large-entry", test_the_one_large_entry_is_blamed_for_itself);
  g_test_add_func ("/suspects/two-fields", test_two_fields_of_one_object_are_two_suspects);
  g_test_add_func ("/suspects/chain", test_a_chain_is_blamed_at_its_head);
  g_test_add_func ("/suspects/shared-instances", test_instances_without_an_owner_add_up);
  g_test_add_func ("/suspects/twin-lists", test_an_owner_of_twin_lists_names_one);
  g_test_add_func ("/suspects/destroyed", test_destroyed_objects_come_first_if_strongly_held);
  g_test_add_func ("/suspects/weights", test_native_memory_weighs_and_the_platform_does_not);
  g_test_add_func ("/suspects/collectable", test_what_the_collector_may_take_is_left_out);
  g_test_add_func ("/suspects/guessed", test_a_guess_says_so_and_comes_last);
  g_test_add_func ("/suspects/finalizer-queue", test_the_finalizer_queue_is_one_suspect);
  g_test_add_func ("/suspects/typical-example", test_the_example_is_typical_of_the_bytes);
  g_test_add_func ("/suspects/nested", test_nested_wrappers_are_blamed_at_their_head);
  g_test_add_func ("/suspects/loaded-chain", test_a_chain_that_leads_to_the_load_is_passed);
  g_test_add_func ("/suspects/bystander", test_a_name_does_not_begin_above_a_shared_object);
  g_test_add_func ("/suspects/class-object",
                   test_a_class_is_not_named_after_a_field_that_refers_to_it);
  g_test_add_func ("/suspects/typed-references", test_a_path_has_typed_references);
  g_test_add_func ("/suspects/reachable-and-apart", test_suspects_are_reachable_and_apart);
}
