#include "hs-android-dump.h"
#include "hs-android-tests.h"

#include "analysis/paths/hs-path.h"
#include "analysis/suspects/hs-suspects.h"
#include "formats/hprof/hs-hprof.h"
#include "heap/hs-describe.h"
#include "support/hs-test-checks.h"
#include "support/hs-test-collections.h"
#include "support/hs-test-files.h"
#include "support/hs-test-layout.h"

#define AHAT "android/art_2025-02_ahat_test-dump.hprof"
#define DIALER "android/dalvik_api19_dialer.hprof"
#define BINDER "android/dalvik_api19_leak_service_binder.hprof"

#define ACCESS_ABSTRACT 0x400

/* Debian keeps it off the search path. */
#define HPROF_CONV "/usr/lib/android-sdk/platform-tools/hprof-conv"

static void
assert_stated_sizes_are_computed (const HsHeap *heap)
{
  const HsHprof *dump = hs_hprof_of (heap);

  for (HsTypeId type = 0; type < dump->n_classes; type++)
    {
      const HsHprofClass *klass = &dump->classes[type];

      if (hs_heap_type (heap, type)->flags & HS_TYPE_VARIABLE_SIZE)
        continue;

      g_autoptr (HsLayout) layout = hs_type_layout (heap, type);
      g_assert_cmpstr (hs_confidence_id (layout->confidence), ==, "confirmed");
      g_assert_cmpuint (layout->stated_size, ==, klass->stated_size);
    }
}

static void
assert_objects_fill_their_room (const HsHeap *heap)
{
  uint64_t n_exact = 0;

  for (HsObject object = 0; object + 1 < heap->n_objects; object++)
    {
      const uint64_t room = hs_object_address (heap, object + 1) - hs_object_address (heap, object);

      g_assert_cmpuint (hs_heap_shallow (heap, object), <=, room);
      n_exact += hs_heap_shallow (heap, object) == room;
    }
  g_test_message ("%.2f%% of objects end where the next starts",
                  100.0 * (double) n_exact / heap->n_objects);
  g_assert_cmpuint (n_exact * 100 / heap->n_objects, >=,
                    g_str_equal (heap->runtime->id, "art") ? 99 : 93);
}

static void
test_sizes (const void *name)
{
  g_autoptr (HsHeap) heap = hs_test_open_public (name);

  if (heap == NULL)
    return;
  g_assert_cmpstr (heap->runtime->id, ==, strstr (name, "art_") != NULL ? "art" : "dalvik");
  g_assert_true (heap->complete);
  g_assert_cmpuint (heap->warnings->len, ==, 0);
  assert_stated_sizes_are_computed (heap);
  assert_objects_fill_their_room (heap);
  hs_test_assert_layouts_cover (heap);
  hs_test_assert_collections_add_up (heap);
}

/* A bit for each 4 bytes after the header that hold a reference which the collector follows. */
static uint32_t
map_references (const HsLayout *layout)
{
  uint32_t bits = 0;

  for (guint i = 0; i < layout->spans->len; i++)
    {
      const HsSpan *span = &g_array_index (layout->spans, HsSpan, i);
      const bool is_referent = g_strcmp0 (span->owner, "java.lang.ref.Reference") == 0 &&
                               g_str_equal (span->name, "referent");

      if (span->is_reference && !is_referent)
        bits |= 1U << (span->offset - 8) / 4;
    }
  return bits;
}

/* Recent versions of ART dump these two fields of each class, and we work from neither. */
static void
test_art_agrees_on_references_and_class_sizes (void)
{
  g_autoptr (HsHeap) heap = hs_test_open_public (AHAT);
  uint32_t n_maps = 0;

  if (heap == NULL)
    return;
  for (HsTypeId type = 0; type < hs_heap_n_types (heap); type++)
    {
      const HsObject class_object = hs_heap_type (heap, type)->class_object;
      g_autoptr (HsLayout) own = hs_object_layout (heap, class_object);
      g_autoptr (HsLayout) layout = hs_type_layout (heap, type);
      const HsSpan *map = hs_test_find_span (own, NULL, "referenceInstanceOffsets");

      g_assert_cmpint (own->confidence, ==, HS_CONFIDENCE_CONFIRMED);
      g_assert_cmpint (own->stated_size, ==,
                       hs_test_find_span (own, NULL, "classSize")->value.integer);

      /* Only a small class that can have instances has a map, and arrays count as abstract. */
      if (layout->size > 128 ||
          (hs_test_find_span (own, NULL, "accessFlags")->value.integer & ACCESS_ABSTRACT))
        continue;
      g_assert_cmphex (map_references (layout), ==, (uint32_t) map->value.integer);
      n_maps++;
    }
  g_assert_cmpuint (n_maps, >, 700);
}

static void
test_ahat (void)
{
  g_autofree char *dump = hs_test_public_dump (AHAT);
  g_autofree char *mapping = hs_test_public_dump ("android/art_2025-02_ahat_test-dump.map");

  if (dump == NULL || mapping == NULL)
    return;

  g_autoptr (HsHeap) heap = hs_test_open (dump, &(HsOpenOptions){ .mapping_path = mapping });
  g_autoptr (HsAnalysis) analysis = hs_analysis_new (heap, HS_INDEX_IGNORE, NULL, NULL);
  const HsObject stuff = hs_test_only_instance (heap, "DumpedStuff");
  const HsObject an_object = hs_test_follow (heap, stuff, "anObject");
  g_autofree char *big_array = hs_describe_kind (heap, hs_test_follow (heap, stuff, "bigArray"));
  g_assert_cmpstr (big_array, ==, "byte[1000000]");
  g_assert_cmpuint (hs_analysis_retained_count (analysis, an_object), ==, 1);
  g_assert_cmpuint (hs_analysis_retained (analysis, an_object), ==, 8);
  g_assert_cmpuint (hs_heap_native (heap, an_object), ==, 50000);
  g_assert_cmpuint (hs_heap_native (heap, hs_test_follow (heap, stuff, "aCleanedObject")), ==, 0);

  /* The program stands in for `am dumpheap -b`, with a Bitmap class that the mapping renames. */
  g_assert_cmpuint (heap->warnings->len, ==, 1);
  g_assert_true (g_str_has_prefix (heap->warnings->pdata[0], "Bitmap.dumpData holds copies"));

  g_autoptr (GArray) trees =
      hs_object_elements (heap, hs_test_follow (heap, stuff, "gcPathArray"), 2, 1);
  const HsObject left =
      hs_test_follow (heap, g_array_index (trees, HsField, 0).value.object, "left");
  g_autoptr (GArray) path =
      hs_path_to (analysis, hs_test_follow (heap, left, "right"), HS_PATH_EVERY_STEP, NULL, NULL);
  g_autofree char *root = hs_describe_kind (heap, g_array_index (path, HsPathStep, 0).object);
  g_assert_cmpuint (path->len, ==, 6);
  g_assert_cmpstr (root, ==, "class Main");
}

static void
test_dialer (void)
{
  g_autoptr (HsHeap) heap = hs_test_open_public (DIALER);

  if (heap == NULL)
    return;

  g_autoptr (HsLayout) layout = hs_type_layout (heap, hs_test_type (heap, "SparseArray"));
  hs_assert_spans (layout,
                   "0 class pointer, 4 monitor, 8 mValues, 12 mKeys, 16 mSize, 20 mGarbage, "
                   "24 alignment padding, 28 allocator’s word, 32");
  g_assert_cmpuint (layout->stated_size, ==, 24);
  g_assert_cmpuint (hs_test_tally (heap, "java.lang.String[]").count, ==, 1396);
  g_assert_cmpuint (hs_test_tally (heap, "int[][]").count, ==, 37);
  g_assert_cmpuint (hs_hprof_of (heap)->n_records, ==, 43687);
  g_assert_cmpuint (heap->n_objects, <, 43687);
  g_assert_cmpstr (hs_test_fact (heap, "api_level"), ==, "19");
}

typedef struct
{
  const HsHeap *heap;
  HsObject service;
  bool is_held;
} BinderSearch;

static bool
check_binder (HsValue key, HsValue binder, void *data)
{
  BinderSearch *search = data;

  search->is_held = hs_test_follow (search->heap, binder.object, "service") == search->service;
  return !search->is_held;
}

static const char *
space_of (const HsHeap *heap, HsObject object)
{
  return g_array_index (heap->spaces, HsSpace, hs_heap_space_id (heap, object)).id;
}

static void
test_leaky_service (void)
{
  g_autoptr (HsHeap) heap = hs_test_open_public (BINDER);

  if (heap == NULL)
    return;

  g_autoptr (HsAnalysis) analysis = hs_analysis_new (heap, HS_INDEX_IGNORE, NULL, NULL);
  const HsObject service =
      hs_test_follow (heap, hs_test_only_instance (heap, "KeyedWeakReference"), "referent");
  const HsObject service_class = hs_heap_type_of (heap, service)->class_object;
  BinderSearch search = { heap, service, false };
  hs_object_each_entry (heap, hs_test_follow (heap, service_class, "leakAllTheBinders"),
                        check_binder, &search);
  g_assert_true (search.is_held);

  g_autoptr (GArray) path = hs_path_to (analysis, service, HS_PATH_EVERY_STEP, NULL, NULL);
  const HsPathStep *root = &g_array_index (path, HsPathStep, 0);
  g_assert_cmpstr (hs_heap_type_of (heap, root->object)->simple_name, ==, "LeakyService$MyBinder");
  g_assert_cmpstr (root->via, ==, "JNI global");

  g_assert_cmpstr (space_of (heap, service), ==, "app");
  g_assert_cmpstr (space_of (heap, hs_heap_type_of (heap, service_class)->class_object), ==,
                   "zygote");
}

/* LeakCanary watches a service from its onDestroy (). Of the other two, one is running. */
static void
test_stopped_service_is_the_first_suspect (void)
{
  g_autoptr (HsHeap) heap = hs_test_open_public (BINDER);

  if (heap == NULL)
    return;

  const HsObject watched =
      hs_test_follow (heap, hs_test_only_instance (heap, "KeyedWeakReference"), "referent");
  const HsObject running =
      hs_test_follow (heap, hs_test_only_instance (heap, "ActivityThread"), "mServices");
  g_autoptr (HsAnalysis) analysis = hs_analysis_new (heap, HS_INDEX_IGNORE, NULL, NULL);
  g_autoptr (GArray) suspects = hs_find_suspects (analysis, NULL, NULL);
  const HsSuspect *first = &g_array_index (suspects, HsSuspect, 0);
  HsCollection services;

  g_assert_cmpstr (hs_object_destroyed_as (heap, watched), ==, "a stopped service");
  g_assert_true (hs_object_collection (heap, running, &services));
  g_assert_cmpuint (services.size, ==, 1);
  g_assert_cmpuint (first->type, ==, hs_heap_type_id (heap, watched));
  g_assert_cmpuint (first->count, ==, hs_test_tally (heap, "LeakyService").count - services.size);
}

/* Returns NULL, with the test skipped, if the dump or the tool is absent. */
static HsHeap *
open_converted (const char *name, const char *option)
{
  g_autofree char *source = hs_test_public_dump (name);
  g_autofree char *path = hs_test_scratch_path ("converted.hprof");

  if (source == NULL)
    return NULL;

  g_autoptr (GSubprocess) tool =
      option != NULL ? g_subprocess_new (0, NULL, HPROF_CONV, option, source, path, NULL)
                     : g_subprocess_new (0, NULL, HPROF_CONV, source, path, NULL);
  if (tool == NULL)
    {
      g_test_skip ("hprof-conv is not installed");
      return NULL;
    }
  g_assert_true (g_subprocess_wait_check (tool, NULL, NULL));
  return hs_test_open (path, NULL);
}

static void
test_converted (const void *name)
{
  g_autoptr (HsHeap) converted = open_converted (name, NULL);

  if (converted == NULL)
    return;

  g_autoptr (HsHeap) heap = hs_test_open_public (name);
  g_assert_cmpstr (converted->runtime->id, ==, heap->runtime->id);
  g_assert_nonnull (hs_test_fact (converted, "converted"));
  g_assert_cmpuint (converted->n_objects, ==, heap->n_objects);
  for (HsObject object = 0; object < heap->n_objects; object++)
    g_assert_cmpuint (hs_heap_shallow (converted, object), ==, hs_heap_shallow (heap, object));
}

static void
test_converted_without_zygote (void)
{
  g_autoptr (HsHeap) heap = open_converted (BINDER, "-z");

  if (heap == NULL)
    return;
  g_assert_cmpstr (heap->runtime->id, ==, "dalvik");
  assert_stated_sizes_are_computed (heap);
  hs_test_assert_layouts_cover (heap);
}

static void
add_for_dump (const char *prefix, const char *name, GTestDataFunc func)
{
  g_autofree char *path = g_strconcat (prefix, name, NULL);

  g_test_add_data_func (path, name, func);
}

void
hs_add_public_dump_tests (void)
{
  static const char *const android_dumps[] = { AHAT,
                                               "android/art_2025-02_ahat_test-dump-base.hprof",
                                               DIALER, BINDER };

  for (size_t i = 0; i < G_N_ELEMENTS (android_dumps); i++)
    {
      add_for_dump ("/public/sizes/", android_dumps[i], test_sizes);
      add_for_dump ("/public/converted/", android_dumps[i], test_converted);
    }
  g_test_add_func ("/public/art-agrees", test_art_agrees_on_references_and_class_sizes);
  g_test_add_func ("/public/ahat", test_ahat);
  g_test_add_func ("/public/dialer", test_dialer);
  g_test_add_func ("/public/leaky-service", test_leaky_service);
  g_test_add_func ("/public/stopped-service", test_stopped_service_is_the_first_suspect);
  g_test_add_func ("/public/converted-without-zygote", test_converted_without_zygote);
}
