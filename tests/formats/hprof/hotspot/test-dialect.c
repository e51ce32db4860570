/* Detection, overrides and confidence, on the sample and on dumps built in code. Real JVMs check
 * the sizes themselves, in tests/runtimes/jvm. */

#include "base/hs-error.h"
#include "formats/hs-what-if.h"
#include "support/hs-hprof-writer.h"
#include "support/hs-test-checks.h"
#include "support/hs-test-files.h"
#include "support/hs-test-layout.h"

#include <stdio.h>

#define ORDER "com.example.shop.Order"
#define FIRST_ADDRESS 0x10000U

static HsHeap *
open_sample (HsShape shape)
{
  g_autofree char *path = hs_test_sample_dump ();

  return hs_test_open (path, &(HsOpenOptions){ .shape = shape });
}

static HsLayout *
layout_of (const HsHeap *heap, const char *name)
{
  return hs_type_layout (heap, hs_test_type (heap, name));
}

static HsLayout *
layout_at (const HsHeap *heap, uint64_t address)
{
  return hs_object_layout (heap, hs_object_at (heap, address));
}

static void
assert_shape (const HsHeap *heap, HsShape shape)
{
  g_assert_cmpmem (hs_heap_shape (heap), sizeof shape, &shape, sizeof shape);
}

static void
assert_estimated (const HsHeap *heap, const char *name, uint64_t size, const char *reason)
{
  g_autoptr (HsLayout) layout = layout_of (heap, name);

  g_assert_cmpuint (layout->size, ==, size);
  g_assert_cmpint (layout->confidence, ==, HS_CONFIDENCE_ESTIMATED);
  hs_test_assert_holds (layout->reason, reason);
}

static void
test_sample_is_confirmed (void)
{
  g_autoptr (HsHeap) heap = open_sample ((HsShape){ 0 });
  g_autoptr (HsLayout) order = layout_of (heap, ORDER);

  assert_shape (heap, (HsShape){ 17, 12, 4, 8 });
  g_assert_cmpstr (hs_test_fact (heap, "shape_source"), ==, "read from the dump");
  g_assert_cmpuint (heap->warnings->len, ==, 0);
  g_assert_cmpint (order->confidence, ==, HS_CONFIDENCE_CONFIRMED);
  assert_estimated (heap, "com.example.shop.Entity", 24, "no instance");
  hs_test_assert_layouts_cover (heap);
}

static void
test_contended_padding_is_named (void)
{
  g_autoptr (HsHeap) heap = open_sample ((HsShape){ 0 });
  g_autoptr (HsLayout) layout = layout_of (heap, "java.lang.Thread");
  uint64_t named = 0;

  for (guint i = 0; i < layout->spans->len; i++)
    {
      const HsSpan *span = &g_array_index (layout->spans, HsSpan, i);

      if (span->kind == HS_SPAN_GAP && g_str_equal (span->name, "@Contended padding"))
        named += span->size;
    }
  g_assert_cmpuint (named, ==, 128 + 128);
}

static void
test_wrong_overrides_are_exposed (void)
{
  g_autoptr (HsHeap) larger = open_sample ((HsShape){ .header_size = 16, .reference_size = 8 });
  g_autoptr (HsHeap) smaller = open_sample ((HsShape){ .header_size = 8 });

  assert_shape (larger, (HsShape){ 17, 16, 8, 8 });
  g_assert_cmpstr (hs_test_fact (larger, "shape_source"), ==, "overridden");
  assert_estimated (larger, ORDER, 64, "leave room for only 48 bytes");
  hs_test_assert_warns (larger, "more than the dump’s addresses allow");
  hs_test_assert_layouts_cover (larger);

  assert_estimated (smaller, "java.util.HashMap$Node", 24, "at most 32 bytes");
  hs_test_assert_warns (smaller, "agree better with the detected");
}

static void
test_impossible_override_is_refused (void)
{
  g_autofree char *path = hs_test_sample_dump ();
  g_autoptr (GError) error = NULL;

  g_assert_null (hs_heap_open (path, &(HsOpenOptions){ .shape.alignment = 12 }, NULL, &error));
  g_assert_error (error, HS_ERROR, HS_ERROR_UNSUPPORTED);
  hs_test_assert_holds (error->message, "power of two");
}

static void
assert_alternatives (const HsHeap *heap, const char *expected)
{
  g_autoptr (GArray) list = hs_what_if_list (heap);
  g_autoptr (GString) all = g_string_new (NULL);

  for (guint i = 0; i < list->len; i++)
    {
      const HsWhatIf *item = &g_array_index (list, HsWhatIf, i);

      g_string_append_printf (all, "%s:%u,%u,%u,%u ", item->id, item->shape.version,
                              item->shape.header_size, item->shape.reference_size,
                              item->shape.alignment);
    }
  g_assert_cmpstr (g_strchomp (all->str), ==, expected);
}

static void
test_alternatives_suit_the_release (void)
{
  g_autoptr (HsHeap) heap = open_sample ((HsShape){ 0 });
  g_autoptr (HsHeap) old = open_sample ((HsShape){ 8, 16, 8, 16 });

  assert_alternatives (heap, "compact-headers:25,8,4,8 uncompressed-references:17,12,8,8 "
                             "alignment-16:17,12,4,16 alignment-32:17,12,4,32");
  assert_alternatives (old, "compact-headers:25,8,8,16 compressed-references:8,12,4,16 "
                            "alignment-8:8,16,8,8 alignment-32:8,16,8,32");
}

/* Thread has @Contended fields in JDK 17, which the sample is from, and none in JDK 21. */
static void
test_prediction_starts_from_the_override (void)
{
  const HsOpenOptions options = { .shape.version = 21 };
  g_autoptr (HsHeap) heap = open_sample (options.shape);
  g_autoptr (HsHeap) same = hs_what_if_open (heap, &options, hs_heap_shape (heap), NULL, NULL);

  g_assert_cmpuint (same->total.shallow, ==, heap->total.shallow);
}

/* A dump whose objects lie where the test says. */
typedef struct
{
  HsHprofWriter *writer;
  uint64_t object_class;
  uint64_t next; /* The address of the next object. */
} Builder;

static Builder
begin_dump (uint32_t id_size)
{
  Builder builder = { hs_hprof_writer_new (id_size, 2), 0, FIRST_ADDRESS };

  builder.object_class =
      hs_hprof_writer_class (builder.writer, &(HsWriterClass){ .name = "java/lang/Object" });
  hs_hprof_writer_root (builder.writer, HS_HPROF_ROOT_STICKY_CLASS, builder.object_class, 0, 0);
  return builder;
}

static uint64_t
add_class (Builder *builder, const char *name, const HsWriterField *fields,
           const HsWriterField *statics)
{
  return hs_hprof_writer_class (builder->writer, &(HsWriterClass){ .name = name,
                                                                   .super = builder->object_class,
                                                                   .fields = fields,
                                                                   .statics = statics });
}

static uint64_t
take_room (Builder *builder, uint64_t size)
{
  builder->next += size;
  return builder->next - size;
}

static void
add_instances (Builder *builder, uint64_t class_id, int count, uint64_t size)
{
  for (int i = 0; i < count; i++)
    hs_hprof_writer_instance (builder->writer, take_room (builder, size), class_id, NULL, 0);
}

/* Classes whose sizes tell all shapes apart: an int and a reference, and three references. */
static void
add_crowd (Builder *builder, uint64_t pair_size, uint64_t triple_size)
{
  for (int i = 0; i < 300; i++)
    {
      g_autofree char *name = g_strdup_printf ("Crowd%d", i);
      const HsWriterField *fields =
          i % 2 == 0 ? HS_WRITER_FIELDS ({ "a", HS_HPROF_INT, 0 }, { "b", HS_HPROF_OBJECT, 0 })
                     : HS_WRITER_FIELDS ({ "a", HS_HPROF_OBJECT, 0 }, { "b", HS_HPROF_OBJECT, 0 },
                                         { "c", HS_HPROF_OBJECT, 0 });

      add_instances (builder, add_class (builder, name, fields, NULL), 2,
                     i % 2 == 0 ? pair_size : triple_size);
    }
}

static HsHeap *
finish_dump (Builder *builder)
{
  g_autoptr (HsHprofWriter) writer = builder->writer;
  g_autoptr (GBytes) bytes = hs_hprof_writer_finish (writer);
  g_autofree char *path =
      hs_test_write_file ("built.hprof", g_bytes_get_data (bytes, NULL), g_bytes_get_size (bytes));
  HsHeap *heap = hs_test_open (path, NULL);

  g_assert_no_errno (remove (path));
  hs_test_assert_layouts_cover (heap);
  return heap;
}

static void
test_addresses_give_the_shape (void)
{
  static const struct
  {
    uint32_t id_size, pair_size, triple_size;
    HsShape shape;
  } cases[] = {
    { 8, 24, 24, { 17, 12, 4, 8 } }, { 8, 32, 40, { 17, 16, 8, 8 } },
    { 8, 24, 40, { 17, 12, 8, 8 } }, { 8, 24, 32, { 17, 16, 4, 8 } },
    { 8, 16, 24, { 17, 8, 4, 8 } },  { 8, 32, 48, { 17, 16, 8, 16 } },
    { 4, 16, 24, { 17, 8, 4, 8 } },
  };

  for (size_t i = 0; i < G_N_ELEMENTS (cases); i++)
    {
      Builder builder = begin_dump (cases[i].id_size);

      add_crowd (&builder, cases[i].pair_size, cases[i].triple_size);
      g_autoptr (HsHeap) heap = finish_dump (&builder);
      g_assert_cmpuint (hs_test_tally (heap, "Crowd0").shallow, ==, 2ULL * cases[i].pair_size);
      g_assert_cmpuint (hs_test_tally (heap, "Crowd1").shallow, ==, 2ULL * cases[i].triple_size);
      g_assert_cmpuint (hs_heap_shape (heap)->reference_size, ==, cases[i].shape.reference_size);
      g_assert_cmpuint (hs_heap_shape (heap)->alignment, ==, cases[i].shape.alignment);
      hs_test_assert_holds (hs_test_fact (heap, "shape_source"), "inferred");
      if (cases[i].id_size == 4)
        assert_alternatives (heap, "64-bit:17,12,4,8");
    }
}

static void
test_addresses_overrule_only_with_evidence (void)
{
  const HsWriterField *one_int = HS_WRITER_FIELDS ({ "i", HS_HPROF_INT, 0 });
  const HsWriterField *one_long = HS_WRITER_FIELDS ({ "j", HS_HPROF_LONG, 0 });
  Builder builder = begin_dump (8);

  add_instances (&builder, add_class (&builder, "Many", one_int, NULL), 50, 272);
  add_instances (&builder, add_class (&builder, "Few", one_int, NULL), 2, 272);
  add_instances (&builder, add_class (&builder, "java/lang/Module", one_int, NULL), 2, 16);
  add_crowd (&builder, 24, 24);
  g_autoptr (HsHeap) heap = finish_dump (&builder);
  assert_estimated (heap, "Many", 272, "distance between instances");
  assert_estimated (heap, "Few", 16, "at most 272 bytes");
  assert_estimated (heap, "java.lang.Module", 16, "left out");
  g_assert_cmpuint (heap->warnings->len, ==, 0);

  g_autoptr (HsHeap) wide =
      hs_what_if_open (heap, NULL, &(HsShape){ .header_size = 16 }, NULL, NULL);
  assert_estimated (wide, "Many", 24 + 256, "prediction");
  assert_estimated (wide, "java.lang.Module", 24, "prediction");
  hs_test_assert_layouts_cover (wide);

  builder = begin_dump (8);
  add_instances (&builder, add_class (&builder, "Cramped", one_long, NULL), 3, 16);
  add_crowd (&builder, 24, 24);
  g_autoptr (HsHeap) cramped = finish_dump (&builder);
  assert_estimated (cramped, "Cramped", 24, "only 16 bytes");
  hs_test_assert_warns (cramped, "sizes of 3 objects");
}

/* Earlier updates of a release inject fewer fields. All of JDK 17's would take 48 bytes. */
static void
test_class_objects_follow_the_addresses (void)
{
  Builder builder = begin_dump (8);

  hs_hprof_writer_class (builder.writer, &(HsWriterClass){ .id = take_room (&builder, 40),
                                                           .name = "java/lang/Class",
                                                           .super = builder.object_class });
  add_crowd (&builder, 24, 24);
  g_autoptr (HsHeap) heap = finish_dump (&builder);
  g_autoptr (HsLayout) layout = layout_at (heap, FIRST_ADDRESS);

  g_assert_cmpuint (layout->size, ==, 40);
  g_assert_nonnull (hs_test_find_span (layout, NULL, "klass"));
  g_assert_null (hs_test_find_span (layout, NULL, "source_file"));
  g_assert_cmpuint (heap->warnings->len, ==, 0);
}

/* As JDK 25 writes it with uncompressed class pointers: long constants, fields in their order. */
static Builder
begin_jdk_25_dump (void)
{
  static const char version[] = "25.0.1";
  Builder builder = begin_dump (8);
  const uint64_t string_class = add_class (
      &builder, "java/lang/String",
      HS_WRITER_FIELDS ({ "value", HS_HPROF_OBJECT, 0 }, { "coder", HS_HPROF_BYTE, 0 },
                        { "hash", HS_HPROF_INT, 0 }, { "hashIsZero", HS_HPROF_BOOLEAN, 0 }),
      NULL);
  const uint64_t bytes = hs_hprof_writer_primitive_array (builder.writer, take_room (&builder, 32),
                                                          HS_HPROF_BYTE, version, strlen (version));
  const uint64_t string = hs_hprof_writer_instance (builder.writer, take_room (&builder, 32),
                                                    string_class, HS_WRITER_VALUES (bytes));

  add_class (&builder, "java/lang/VersionProps", NULL,
             HS_WRITER_FIELDS ({ "VERSION_NUMBER", HS_HPROF_OBJECT, string },
                               { "<resolved_references>", HS_HPROF_OBJECT, 0 }));
  add_class (&builder, "jdk/internal/misc/Unsafe", NULL,
             HS_WRITER_FIELDS ({ "ARRAY_INT_BASE_OFFSET", HS_HPROF_LONG, 20 },
                               { "ARRAY_OBJECT_INDEX_SCALE", HS_HPROF_INT, 4 }));
  return builder;
}

static void
test_statics_give_release_and_shape (void)
{
  Builder builder = begin_jdk_25_dump ();
  g_autoptr (HsHeap) heap = finish_dump (&builder);
  g_autoptr (HsLayout) array = layout_at (heap, FIRST_ADDRESS);
  g_autoptr (HsLayout) string = layout_at (heap, FIRST_ADDRESS + 32);
  const HsSpan *elements = hs_test_find_span (array, NULL, "elements");

  g_assert_cmpstr (heap->version, ==, "25.0.1");
  assert_shape (heap, (HsShape){ 25, 16, 4, 8 });
  g_assert_cmpstr (array->formula, ==, "20 + 6 × 1 = 26, aligned to 32");
  g_assert_cmpint (hs_test_find_span (array, NULL, "length")->value.integer, ==, 6);
  g_assert_cmpint (g_array_index (elements->children, HsSpan, 1).value.integer, ==, '5');
  g_assert_cmpint (hs_test_find_span (string, NULL, "coder")->offset, ==, 20);
  g_assert_cmpint (hs_test_find_span (string, NULL, "flags")->kind, ==, HS_SPAN_HIDDEN);
  g_assert_cmpuint (hs_test_find_span (string, NULL, "value")->value.object, ==, array->object);
}

static void
test_stack_chunks_hold_their_frames (void)
{
  Builder builder = begin_jdk_25_dump ();
  const uint64_t chunk_class =
      add_class (&builder, "jdk/internal/vm/StackChunk",
                 HS_WRITER_FIELDS ({ "parent", HS_HPROF_OBJECT, 0 }, { "size", HS_HPROF_INT, 0 },
                                   { "sp", HS_HPROF_INT, 0 }, { "bottom", HS_HPROF_INT, 0 }),
                 NULL);
  const uint64_t size = 56 + 33 * 8 + 16;
  const uint64_t sound = hs_hprof_writer_instance (builder.writer, take_room (&builder, size),
                                                   chunk_class, HS_WRITER_VALUES (0, 33));
  const uint64_t negative = hs_hprof_writer_instance (
      builder.writer, take_room (&builder, 56), chunk_class, HS_WRITER_VALUES (0, UINT32_MAX));
  g_autoptr (HsHeap) heap = finish_dump (&builder);
  g_autoptr (HsLayout) layout = layout_at (heap, sound);

  g_assert_cmpuint (layout->size, ==, size);
  g_assert_cmpint (layout->confidence, ==, HS_CONFIDENCE_CONFIRMED);
  g_assert_cmpuint (hs_heap_shallow (heap, hs_object_at (heap, negative)), ==, 56);
}

static void
test_lost_class_is_estimated (void)
{
  Builder builder = begin_dump (8);
  const HsWriterClass lost = {
    .id = hs_hprof_writer_load_class (builder.writer, 0, "Lost"),
    .fields = HS_WRITER_FIELDS ({ "a", HS_HPROF_OBJECT, 0 }, { "b", HS_HPROF_OBJECT, 0 }),
  };

  hs_hprof_writer_declare (builder.writer, &lost);
  add_instances (&builder, lost.id, 2, 24);
  g_autoptr (HsHeap) heap = finish_dump (&builder);
  assert_estimated (heap, "Lost", 24, "lacks the record");
}

static void
test_init_lock_is_no_static (void)
{
  Builder builder = begin_jdk_25_dump ();
  const uint64_t lock = hs_hprof_writer_primitive_array (builder.writer, take_room (&builder, 24),
                                                         HS_HPROF_INT, NULL, 0);
  const uint64_t plain = add_class (&builder, "Plain", NULL, NULL);
  const uint64_t locked = add_class (&builder, "Locked", NULL,
                                     HS_WRITER_FIELDS ({ "init_lock", HS_HPROF_OBJECT, lock }));
  g_autoptr (HsHeap) heap = finish_dump (&builder);

  g_assert_cmpuint (hs_heap_shallow (heap, hs_test_object (heap, locked)), ==,
                    hs_heap_shallow (heap, hs_test_object (heap, plain)));
}

/* A byte[] of three quarters of a region, and an int[] in the rest. Arrays start after 20 bytes. */
static HsHeap *
open_full_region (uint64_t start, bool is_referenced)
{
  const uint32_t quarter = 1U << 18;
  const uint64_t rest = start + 3ULL * quarter;
  Builder builder = begin_jdk_25_dump ();
  const uint64_t holder = add_class (
      &builder, "Holder",
      HS_WRITER_FIELDS ({ "flag", HS_HPROF_BYTE, 0 }, { "held", HS_HPROF_OBJECT, 0 }), NULL);

  hs_hprof_writer_primitive_array (builder.writer, start, HS_HPROF_BYTE, NULL, 3 * quarter - 20);
  hs_hprof_writer_primitive_array (builder.writer, rest, HS_HPROF_INT, NULL, (quarter - 20) / 4);
  hs_hprof_writer_instance (builder.writer, rest + quarter, holder,
                            HS_WRITER_VALUES (1, is_referenced ? rest : start));
  return finish_dump (&builder);
}

static void
test_fillers_need_evidence (void)
{
  const uint64_t region = 1U << 20;
  g_autoptr (HsHeap) filled = open_full_region (region, false);
  g_autoptr (HsHeap) referenced = open_full_region (region, true);
  g_autoptr (HsHeap) shifted = open_full_region (region + 8, false);
  g_autoptr (HsLayout) large = layout_at (filled, region);

  g_assert_cmpuint (filled->free_bytes, ==, region / 4);
  g_assert_cmpuint (hs_test_tally (filled, "int[]").count, ==, 0);
  g_assert_cmpint (large->confidence, ==, HS_CONFIDENCE_CONFIRMED);
  g_assert_cmpuint (hs_test_follow (filled, hs_test_object (filled, 2 * region), "held"), ==,
                    large->object);
  g_assert_cmpuint (hs_test_tally (referenced, "int[]").shallow, ==, region / 4);
  g_assert_cmpuint (hs_test_tally (shifted, "int[]").shallow, ==, region / 4);
  g_assert_cmpuint (referenced->tails.length + shifted->tails.length, ==, 0);
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/hotspot/sample", test_sample_is_confirmed);
  g_test_add_func ("/hotspot/contended-padding", test_contended_padding_is_named);
  g_test_add_func ("/hotspot/override/wrong", test_wrong_overrides_are_exposed);
  g_test_add_func ("/hotspot/override/impossible", test_impossible_override_is_refused);
  g_test_add_func ("/hotspot/override/prediction", test_prediction_starts_from_the_override);
  g_test_add_func ("/hotspot/alternatives", test_alternatives_suit_the_release);
  g_test_add_func ("/hotspot/addresses/shape", test_addresses_give_the_shape);
  g_test_add_func ("/hotspot/addresses/overrule", test_addresses_overrule_only_with_evidence);
  g_test_add_func ("/hotspot/addresses/class-objects", test_class_objects_follow_the_addresses);
  g_test_add_func ("/hotspot/statics", test_statics_give_release_and_shape);
  g_test_add_func ("/hotspot/stack-chunks", test_stack_chunks_hold_their_frames);
  g_test_add_func ("/hotspot/lost-class", test_lost_class_is_estimated);
  g_test_add_func ("/hotspot/init-lock", test_init_lock_is_no_static);
  g_test_add_func ("/hotspot/fillers", test_fillers_need_evidence);
  return g_test_run ();
}
