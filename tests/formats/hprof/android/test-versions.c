/* The versions of Android for which no real dump is at hand, as their source would write them. */

#include "hs-android-dump.h"
#include "hs-android-tests.h"

#include "analysis/hs-analysis.h"
#include "support/hs-test-checks.h"
#include "support/hs-test-layout.h"

#define HEADER "0 class pointer, 4 monitor, "

static void
assert_class (const HsHeap *heap, const char *name, uint64_t stated, HsConfidence confidence,
              const char *spans)
{
  g_autoptr (HsLayout) layout = hs_type_layout (heap, hs_test_type (heap, name));

  hs_assert_spans (layout, spans);
  g_assert_cmpuint (layout->stated_size, ==, stated);
  g_assert_cmpint (layout->confidence, ==, confidence);
}

static void
assert_object (const HsHeap *heap, uint64_t id, uint64_t stated, const char *spans)
{
  g_autoptr (HsLayout) layout = hs_object_layout (heap, hs_test_object (heap, id));

  hs_assert_spans (layout, spans);
  g_assert_cmpuint (layout->stated_size, ==, stated);
  g_assert_cmpuint (layout->size, ==, hs_heap_shallow (heap, layout->object));
}

static void
assert_estimate (const HsHeap *heap, uint64_t id, const char *words)
{
  g_autoptr (HsLayout) layout = hs_object_layout (heap, hs_test_object (heap, id));

  g_assert_cmpint (layout->confidence, ==, HS_CONFIDENCE_ESTIMATED);
  hs_test_assert_holds (layout->reason, words);
}

static void
check_gap_filling (uint32_t api_level)
{
  HsAndroidDump dump = hs_android_dump_new (api_level, HS_DUMP_PLAIN);
  const HsWriterField *many = HS_WRITER_FIELDS (REF ("a"), REF ("b"), OF (BOOLEAN, "flag"),
                                                OF (INT, "number"), OF (LONG, "wide"));
  const uint64_t parent = hs_android_dump_class (
      &dump, "Parent", 0, 11, HS_WRITER_FIELDS (OF (CHAR, "c"), OF (BOOLEAN, "z")));
  const uint64_t full = hs_android_dump_class (
      &dump, "Full", 0, 12,
      HS_WRITER_FIELDS (OF (CHAR, "c"), OF (BOOLEAN, "y"), OF (BOOLEAN, "z")));

  hs_android_dump_class (&dump, "android.util.SparseArray", 0, 21,
                         HS_WRITER_FIELDS (OF (BOOLEAN, "mGarbage"), REF ("mKeys"),
                                           OF (INT, "mSize"), REF ("mValues")));
  hs_android_dump_class (&dump, "Few", parent, 32,
                         HS_WRITER_FIELDS (REF ("a"), REF ("b"), OF (LONG, "wide")));
  hs_android_dump_class (&dump, "Many", parent, 32, many);
  hs_android_dump_class (&dump, "FullMany", full, 33, many);

  g_autoptr (HsHeap) heap = hs_android_dump_open (&dump, NULL);
  const HsConfidence sure = HS_CONFIDENCE_CONFIRMED;
  assert_class (heap, "SparseArray", 21, sure,
                HEADER "8 mKeys, 12 mValues, 16 mSize, 20 mGarbage, 21 alignment padding, 24");
  assert_class (heap, "Parent", 11, sure, HEADER "8 c, 10 z, 11 alignment padding, 16");
  assert_class (heap, "Few", 32, sure, HEADER "8 c, 10 z, 11 gap, 12 a, 16 b, 20 gap, 24 wide, 32");
  assert_class (heap, "Many", 32, sure,
                HEADER "8 c, 10 z, 11 flag, 12 a, 16 b, 20 number, 24 wide, 32");
  assert_class (heap, "Full", 12, sure, HEADER "8 c, 10 y, 11 z, 12 alignment padding, 16");
  assert_class (heap, "FullMany", 33, sure,
                HEADER "8 c, 10 y, 11 z, 12 a, 16 b, 20 number, 24 wide, 32 flag, "
                       "33 alignment padding, 40");
  hs_test_assert_layouts_cover (heap);
}

static void
test_gaps_are_filled_from_7 (void)
{
  for (uint32_t api_level = 24; api_level <= 36; api_level++)
    check_gap_filling (api_level);
}

typedef struct
{
  uint32_t api_level;
  HsAndroidDumpFlags flags;
  const char *runtime;
  uint32_t parent_size, size;
  const char *spans; /* After a parent with one boolean. */
} Era;

#define IN_DUMP_ORDER "12 b, 16 j, 24 s, "
#define OF_7 "9 gap, 10 b, 11 gap, 12 s, 14 gap, 16 j, 24"

static const Era eras[] = {
  { 19, 0, "dalvik", 12, 28, IN_DUMP_ORDER "28 allocator’s word, 32" },
  { 19, HS_DUMP_EARLY_ART, "art", 12, 28, IN_DUMP_ORDER "28 alignment padding, 32" },
  { 21, 0, "art", 12, 28, IN_DUMP_ORDER "28 alignment padding, 32" },
  { 22, 0, "art", 12, 28, "12 s, 16 j, 24 b, 28 alignment padding, 32" },
  { 23, 0, "art", 9, 26, "9 b, 10 gap, 16 j, 24 s, 26 alignment padding, 32" },
  { 24, 0, "art", 9, 24, OF_7 },
  { 30, 0, "art", 9, 24, OF_7 },
  { 31, 0, "art", 9, 24, "9 b, 10 s, 12 gap, 16 j, 24" },
};

static HsHeap *
open_era (const Era *era, HsAndroidDumpFlags flags)
{
  HsAndroidDump dump = hs_android_dump_new (era->api_level, era->flags | flags);
  const uint64_t parent = hs_android_dump_class (&dump, "Parent", 0, era->parent_size,
                                                 HS_WRITER_FIELDS (OF (BOOLEAN, "z")));

  hs_android_dump_class (&dump, "Child", parent, era->size,
                         HS_WRITER_FIELDS (OF (BYTE, "b"), OF (LONG, "j"), OF (SHORT, "s")));
  return hs_android_dump_open (&dump, NULL);
}

static void
check_era (const Era *era, HsAndroidDumpFlags flags)
{
  g_autoptr (HsHeap) heap = open_era (era, flags);
  g_autofree char *spans = g_strconcat (HEADER "8 z, ", era->spans, NULL);

  g_assert_cmpstr (heap->runtime->id, ==, era->runtime);
  assert_class (heap, "Child", era->size, HS_CONFIDENCE_CONFIRMED, spans);
  hs_test_assert_layouts_cover (heap);
}

static void
test_each_version_has_its_rules (void)
{
  for (const Era *era = eras; era < eras + G_N_ELEMENTS (eras); era++)
    {
      check_era (era, HS_DUMP_PLAIN);
      check_era (era, HS_DUMP_CONVERTED);
    }
}

static void
test_version_is_inferred (void)
{
  for (const Era *era = eras; era->api_level < 26; era++)
    check_era (era, HS_DUMP_WITHOUT_VERSION | HS_DUMP_CONVERTED);
}

static void
test_unknown_version_is_admitted (void)
{
  g_autoptr (HsHeap) heap = open_era (&eras[G_N_ELEMENTS (eras) - 1], HS_DUMP_WITHOUT_VERSION);

  assert_class (heap, "Child", 24, HS_CONFIDENCE_ESTIMATED, HEADER "8 z, " OF_7);
  assert_class (heap, "Parent", 9, HS_CONFIDENCE_CONFIRMED, HEADER "8 z, 9 alignment padding, 16");
}

static void
test_stated_size_wins (void)
{
  HsAndroidDump dump = hs_android_dump_new (30, HS_DUMP_PLAIN);
  const HsWriterField *fields = HS_WRITER_FIELDS (OF (INT, "a"), OF (INT, "b"));
  const uint64_t larger = hs_android_dump_class (&dump, "Larger", 0, 28, fields);
  const uint64_t instance = HS_DUMP_INSTANCE (&dump, larger, 1);

  hs_android_dump_class (&dump, "Heir", larger, 36, fields);
  hs_android_dump_class (&dump, "Smaller", 0, 12, fields);
  hs_android_dump_class (&dump, "Absurd", 0, UINT32_MAX, fields);

  g_autoptr (HsHeap) heap = hs_android_dump_open (&dump, NULL);
  const HsConfidence unsure = HS_CONFIDENCE_ESTIMATED;
  assert_estimate (heap, instance, "states a size of 28");
  assert_class (heap, "Larger", 28, unsure,
                HEADER "8 a, 12 b, 16 unlisted fields, 28 alignment padding, 32");
  assert_class (heap, "Heir", 36, unsure,
                HEADER "8 a, 12 b, 16 unlisted fields, 28 a, 32 b, 36 alignment padding, 40");
  assert_class (heap, "Smaller", 12, unsure, HEADER "8 a, 12 alignment padding, 16");
  assert_class (heap, "Absurd", 16, unsure, HEADER "8 a, 12 b, 16");
  hs_test_assert_layouts_cover (heap);
}

static void
test_strings (void)
{
  static const struct
  {
    uint32_t api_level;
    const char *text;
    uint64_t string_bytes, array_bytes;
  } cases[] = {
    { 19, "hello", 32, 32 },   { 22, "hello", 24, 24 },    { 23, "hello", 32, 0 },
    { 25, "hello", 32, 0 },    { 26, "hello", 24, 0 },     { 26, "héllo", 32, 0 },
    { 34, "8 bytes!", 24, 0 }, { 34, "nine long", 32, 0 }, { 23, "", 16, 0 },
    { 34, "", 16, 0 },
  };

  for (size_t i = 0; i < G_N_ELEMENTS (cases); i++)
    {
      HsAndroidDump dump = hs_android_dump_new (cases[i].api_level, HS_DUMP_PLAIN);
      const uint64_t id = hs_android_dump_string (&dump, 0, cases[i].text);
      g_autoptr (HsHeap) heap = hs_android_dump_open (&dump, NULL);
      const HsObject string = hs_test_object (heap, id);
      g_autofree char *text = hs_object_text (heap, string, 100);
      g_autoptr (GArray) fields = hs_object_fields (heap, string);
      const uint64_t class_bytes = hs_test_tally (heap, "java.lang.Class").shallow;

      g_assert_cmpstr (text, ==, cases[i].text);
      g_assert_cmpuint (hs_heap_shallow (heap, string), ==, cases[i].string_bytes);
      g_assert_cmpuint (heap->total.shallow - class_bytes, ==,
                        cases[i].string_bytes + cases[i].array_bytes);
      g_assert_cmpuint (fields->len, ==, cases[i].array_bytes > 0 ? 4 : 2);
      hs_test_assert_layouts_cover (heap);
    }
}

static void
test_arrays (void)
{
  HsAndroidDump dump = hs_android_dump_new (34, HS_DUMP_PLAIN);
  const uint64_t ints = hs_hprof_writer_primitive_array (dump.writer, 0, HS_HPROF_INT, NULL, 2);
  const uint64_t longs = hs_hprof_writer_primitive_array (dump.writer, 0, HS_HPROF_LONG, NULL, 2);
  const uint64_t references = HS_DUMP_ARRAY (&dump, ints);
  g_autoptr (HsHeap) heap = hs_android_dump_open (&dump, NULL);

  assert_object (heap, ints, 20, HEADER "8 length, 12 elements, 20 alignment padding, 24");
  assert_object (heap, longs, 32, HEADER "8 length, 12 gap, 16 elements, 32");
  assert_object (heap, references, 16, HEADER "8 length, 12 elements, 16");
  assert_estimate (heap, ints, "addresses");
}

static void
test_dalvik_processor_follows_from_addresses (void)
{
  for (uint64_t gap = 24; gap <= 32; gap += 8)
    {
      HsAndroidDump dump = hs_android_dump_new (19, HS_DUMP_PLAIN);

      for (uint64_t i = 0; i < 3; i++)
        hs_hprof_writer_primitive_array (dump.writer, 0x1000 + i * gap, HS_HPROF_INT, NULL, 2);

      g_autoptr (HsHeap) heap = hs_android_dump_open (&dump, NULL);
      assert_object (heap, 0x1000, gap == 24 ? 20 : 24,
                     gap == 24 ? HEADER "8 length, 12 elements, 20 allocator’s word, 24"
                               : HEADER "8 length, 12 gap, 16 elements, 24 alignment padding, "
                                        "28 allocator’s word, 32");
    }
}

static void
test_stripped_arrays_keep_their_size (void)
{
  HsAndroidDump dump = hs_android_dump_new (30, HS_DUMP_PLAIN);
  const uint64_t pixels = hs_hprof_writer_stripped_array (dump.writer, 0x1000, HS_HPROF_INT, 1001);

  hs_hprof_writer_instance (dump.writer, 0x3000, dump.string_class,
                            HS_WRITER_VALUES (8, 0, 0x3010));
  hs_hprof_writer_stripped_array (dump.writer, 0x3010, HS_HPROF_CHAR, 8);
  hs_hprof_writer_instance (dump.writer, 0x4000, dump.string_class,
                            HS_WRITER_VALUES (8, 0, 0x4010));

  g_autoptr (HsHeap) heap = hs_android_dump_open (&dump, NULL);
  assert_object (heap, pixels, 4016, HEADER "8 length, 12 elements, 4016");
  assert_object (heap, 0x3000, 32, HEADER "8 count, 12 hash, 16 characters, 32");
  assert_object (heap, 0x4000, 24, HEADER "8 count, 12 hash, 16 characters, 24");
  assert_estimate (heap, 0x4000, "lacks the characters");
  g_assert_null (hs_object_text (heap, hs_test_object (heap, 0x3000), 10));
}

static void
test_class_objects (void)
{
#define OWN HEADER "8 name, 12 flags, "
#define STATICS "static a, 44 gap, 48 static b, 56"
  static const struct
  {
    uint32_t api_level, overhead;
    uint64_t stated;
    const char *spans;
  } cases[] = {
    { 19, 48, 64,
      OWN "16 field description, 32 static a, 40 field description, 56 static b, "
          "64 alignment padding, 68 allocator’s word, 72" },
    { 23, 16, 32, OWN "16 static a, 20 gap, 24 static b, 32" },
    { 24, 40, 56, OWN "16 method tables, 40 " STATICS },
    { 26, 24, 56, OWN "16 method tables, 40 " STATICS },
  };

  for (size_t i = 0; i < G_N_ELEMENTS (cases); i++)
    {
      HsAndroidDump dump = hs_android_dump_new (cases[i].api_level, HS_DUMP_WITHOUT_VERSION);
      const HsWriterClass holder = { .name = "Holder",
                                     .instance_size = 8,
                                     .statics = HS_WRITER_FIELDS (REF ("a"), OF (LONG, "b")) };
      const uint64_t id = hs_android_dump_class_with (&dump, holder, cases[i].overhead);
      g_autoptr (HsHeap) heap = hs_android_dump_open (&dump, NULL);
      g_autoptr (GArray) statics = hs_type_statics (heap, hs_test_type (heap, "Holder"));

      assert_object (heap, id, cases[i].stated, cases[i].spans);
      g_assert_cmpuint (statics->len, ==, 2);
      g_assert_cmpuint (hs_object_at (heap, id + 1), ==, HS_NO_OBJECT);
      if (cases[i].api_level == 23)
        assert_estimate (heap, id, "class object");
    }
}

static void
test_references_through_synthetic_arrays (void)
{
  HsAndroidDump dump = hs_android_dump_new (30, HS_DUMP_PLAIN);
  const uint64_t loader_class =
      hs_android_dump_class (&dump, "java.lang.ClassLoader", 0, 12,
                             HS_WRITER_FIELDS (REF ("parent"), REF ("runtimeInternalObjects")));
  const uint64_t path_class = hs_android_dump_class (&dump, "PathLoader", loader_class, 12, NULL);
  const uint64_t held = hs_android_dump_string (&dump, 0, "held");

  hs_hprof_writer_instance (dump.writer, 0x1000, path_class, HS_WRITER_VALUES (0, 0x1004));
  hs_hprof_writer_object_array (dump.writer, 0x1004, dump.array_class, HS_WRITER_VALUES (held));
  hs_hprof_writer_root (dump.writer, HS_HPROF_ROOT_VM_INTERNAL, 0x1000, 0, 0);

  g_autoptr (HsHeap) heap = hs_android_dump_open (&dump, NULL);
  g_autoptr (HsAnalysis) analysis = hs_analysis_new (heap, HS_INDEX_IGNORE, NULL, NULL);
  const HsObject loader = hs_test_object (heap, 0x1000);
  assert_object (heap, 0x1000, 12, HEADER "8 parent, 12 alignment padding, 16");
  g_assert_cmpuint (hs_test_tally (heap, "java.lang.Object[]").count, ==, 0);
  g_assert_cmpuint (hs_analysis_dominator (analysis, hs_test_object (heap, held)), ==, loader);
  g_assert_cmpuint (hs_analysis_retained (analysis, loader), ==, 16 + 24);
}

static void
test_native_sizes (void)
{
  HsAndroidDump dump = hs_android_dump_new (35, HS_DUMP_PLAIN);
  const HsWriterClass registry_record = {
    .name = "libcore.util.NativeAllocationRegistry",
    .instance_size = 16,
    .fields = HS_WRITER_FIELDS (OF (LONG, "size")),
    .statics = HS_WRITER_FIELDS ({ "IS_MALLOCED", HS_HPROF_LONG, 1 }),
  };
  const uint64_t registry_class = hs_android_dump_class_with (&dump, registry_record, 0);
  const uint64_t thunk_class =
      hs_android_dump_class (&dump, "libcore.util.NativeAllocationRegistry$CleanerThunk", 0, 12,
                             HS_WRITER_FIELDS (REF ("this$0")));
  const uint64_t cleaner_class =
      hs_android_dump_class (&dump, "sun.misc.Cleaner", 0, 20,
                             HS_WRITER_FIELDS (REF ("next"), REF ("referent"), REF ("thunk")));
  const uint64_t thunk =
      HS_DUMP_INSTANCE (&dump, thunk_class, HS_DUMP_INSTANCE (&dump, registry_class, 4000 | 1));
  const uint64_t bitmap = HS_DUMP_INSTANCE (&dump, dump.object_class, 0);
  const uint64_t recycled = HS_DUMP_INSTANCE (&dump, dump.object_class, 0);
  const uint64_t owner = HS_DUMP_ARRAY (&dump, bitmap, recycled);

  HS_DUMP_INSTANCE (&dump, cleaner_class, 0, bitmap, thunk);
  HS_DUMP_INSTANCE (&dump, cleaner_class, 0, bitmap, thunk);
  HS_DUMP_INSTANCE (&dump, cleaner_class, 0, owner, bitmap);
  hs_hprof_writer_instance (dump.writer, 0x1000, cleaner_class,
                            HS_WRITER_VALUES (0x1000, recycled, thunk));
  hs_hprof_writer_root (dump.writer, HS_HPROF_ROOT_JNI_GLOBAL, owner, 0, 0);

  g_autoptr (HsHeap) heap = hs_android_dump_open (&dump, NULL);
  g_autoptr (HsAnalysis) analysis = hs_analysis_new (heap, HS_INDEX_IGNORE, NULL, NULL);
  g_assert_cmpuint (hs_heap_native (heap, hs_test_object (heap, bitmap)), ==, 8000);
  g_assert_cmpuint (hs_heap_native (heap, hs_test_object (heap, recycled)), ==, 0);
  g_assert_cmpuint (hs_analysis_retained_native (analysis, hs_test_object (heap, owner)), ==, 8000);
}

static void
test_overlaps_are_reported (void)
{
  HsAndroidDump dump = hs_android_dump_new (30, HS_DUMP_PLAIN);

  hs_hprof_writer_primitive_array (dump.writer, 0x1000, HS_HPROF_INT, NULL, 8);
  hs_hprof_writer_primitive_array (dump.writer, 0x1010, HS_HPROF_INT, NULL, 8);

  g_autoptr (HsHeap) heap = hs_android_dump_open (&dump, NULL);
  hs_test_assert_warns (heap, "1 object would overlap");
  assert_estimate (heap, 0x1000, "addresses");
}

/* Unit tests of apps load Android's classes into a desktop JVM. */
static void
test_android_classes_do_not_make_a_jvm_android (void)
{
  HsAndroidDump dump = { .writer = hs_hprof_writer_new (4, 2) };
  const HsWriterClass version = { .name = "android/os/Build$VERSION",
                                  .statics = HS_WRITER_FIELDS ({ "SDK_INT", HS_HPROF_INT, 30 }) };

  hs_android_dump_class_with (&dump, version, 0);

  g_autoptr (HsHeap) heap = hs_android_dump_open (&dump, NULL);
  g_assert_cmpstr (heap->runtime->id, ==, "hotspot");
}

void
hs_add_version_tests (void)
{
  g_test_add_func ("/versions/gaps-are-filled-from-7", test_gaps_are_filled_from_7);
  g_test_add_func ("/versions/each-has-its-rules", test_each_version_has_its_rules);
  g_test_add_func ("/versions/inferred", test_version_is_inferred);
  g_test_add_func ("/versions/unknown-is-admitted", test_unknown_version_is_admitted);
  g_test_add_func ("/versions/stated-size-wins", test_stated_size_wins);
  g_test_add_func ("/versions/strings", test_strings);
  g_test_add_func ("/versions/arrays", test_arrays);
  g_test_add_func ("/versions/dalvik-processor", test_dalvik_processor_follows_from_addresses);
  g_test_add_func ("/versions/stripped-arrays", test_stripped_arrays_keep_their_size);
  g_test_add_func ("/versions/class-objects", test_class_objects);
  g_test_add_func ("/versions/synthetic-references", test_references_through_synthetic_arrays);
  g_test_add_func ("/versions/native-sizes", test_native_sizes);
  g_test_add_func ("/versions/overlaps", test_overlaps_are_reported);
  g_test_add_func ("/versions/jvm-with-android-classes",
                   test_android_classes_do_not_make_a_jvm_android);
}
