/* What is salvaged from a damaged dump, what is said about it, and what is refused. */

#include "analysis/hs-analysis.h"
#include "base/hs-limits.h"
#include "heap/hs-graph.h"
#include "hprof-fixture.h"
#include "support/hs-test-files.h"

#include <fcntl.h>
#include <unistd.h>

static bool
has_object (const HsHeap *heap, uint64_t address)
{
  return hs_object_at (heap, address) != HS_NO_OBJECT;
}

/* Where the last of a node's three records ends. */
static size_t
node_end (const Places *places, uint32_t number)
{
  if (number + 1 == N_NODES)
    return places->roots;
  return (number + 1) % NODES_PER_SEGMENT == 0 ? places->segments[(number + 1) / NODES_PER_SEGMENT]
                                               : places->nodes[number + 1];
}

/* Exactly the nodes that end by @size are whole. */
static void
assert_read_up_to (const HsHeap *heap, const Places *places, size_t size)
{
  for (uint32_t i = 0; i < N_NODES; i++)
    g_assert_cmpint (has_object (heap, LABEL_BYTES (i)), ==, node_end (places, i) <= size);
}

static void
test_cut_at_any_byte (const void *data)
{
  Places places;
  g_autoptr (GByteArray) file = clean_file (GPOINTER_TO_UINT (data), &places);
  bool has_opened = false;

  for (size_t size = strlen ("JAVA PROFILE 1.0."); size < file->len; size++)
    {
      g_autoptr (GError) error = NULL;
      g_autoptr (HsHeap) heap = try_bytes (file->data, size, 0, &error);

      if (heap == NULL)
        {
          g_assert_false (has_opened);
          g_assert_cmpuint (size, <, places.segments[0]);
          g_assert_error (error, HS_ERROR, HS_ERROR_MALFORMED);
          g_assert_nonnull (strstr (error->message, "at byte "));
          continue;
        }
      has_opened = true;
      assert_read_up_to (heap, &places, size);
      g_assert_cmpint (heap->complete, ==, size == places.end_record);
      if (size <= places.roots)
        g_assert_true (heap->roots_lost);
    }
}

static void
test_cut_names_the_offset (void)
{
  Places places;
  g_autoptr (GByteArray) file = clean_file (8, &places);

  g_byte_array_set_size (file, (guint) places.nodes[3] + 5);

  g_autoptr (HsHeap) heap = open_file (file);
  assert_damage (heap, "cut short at byte %zu,", places.nodes[3]);
  assert_damage (heap, "retained sizes are too low");
}

/* Newer JVMs write the roots first, so only one reference shows that something is missing. */
static void
test_cut_between_segments (void)
{
  g_autoptr (HsHprofWriter) writer = fixture_writer_new (8);

  write_class_names (writer);
  write_class_dumps (writer, 0);
  write_roots (writer);
  write_thread (writer);
  for (uint32_t i = 0; i + 1 < N_NODES; i++)
    write_node (writer, i);

  g_autoptr (GByteArray) file = hs_hprof_writer_copy (writer);
  g_autoptr (HsHeap) heap = open_file (file);
  assert_damage (heap, "read to its end at byte %u,", file->len);
  g_assert_false (heap->roots_lost);
}

static void
test_zero_tail (const void *data)
{
  Places places;
  g_autoptr (GByteArray) file = clean_file (GPOINTER_TO_UINT (data), &places);

  for (size_t start = places.end_record; start > places.segments[0]; start--)
    {
      memset (file->data + start, 0, file->len - start);

      g_autoptr (HsHeap) heap = open_file (file);
      assert_damage (heap, "turns to zeroes");
      assert_read_up_to (heap, &places, start);
      g_assert_cmpuint (hs_heap_n_types (heap), ==, N_CLASSES);
    }
}

/* Only the nodes that the bad bytes touch are lost, whether or not a segment starts among them. */
static void
test_bad_bytes (const void *data)
{
  static const uint8_t fills[] = { 0x00, 0xff, 0x55, HS_HPROF_INSTANCE };
  const uint32_t n_lost = 3;

  for (size_t fill = 0; fill < G_N_ELEMENTS (fills); fill++)
    for (uint32_t first = 0; first + n_lost < N_NODES; first++)
      {
        Places places;
        g_autoptr (GByteArray) file = clean_file (GPOINTER_TO_UINT (data), &places);
        const size_t start = places.nodes[first];

        memset (file->data + start, fills[fill], places.nodes[first + n_lost] - start);

        g_autoptr (HsHeap) heap = open_file (file);
        assert_damage (heap, "damaged in 1 place, at byte %zu:", start);
        g_assert_cmpuint (heap->n_objects, ==, N_OBJECTS - 3 * n_lost);
        g_assert_true (has_object (heap, NODE (first + n_lost)));
        g_assert_false (heap->roots_lost);
      }
}

static void
test_bad_record_length (void)
{
  Places places;
  g_autoptr (GByteArray) file = clean_file (8, &places);

  /* The instance now claims 256 bytes more, and reaches into the next segment. */
  file->data[places.nodes[NODES_PER_SEGMENT - 1] + 23] = 1;

  g_autoptr (HsHeap) heap = open_file (file);
  assert_damage (heap, "damaged in 1 place");
  g_assert_cmpuint (heap->n_objects, ==, N_OBJECTS - 1);
}

static void
test_bad_segment_tag (void)
{
  Places places;
  g_autoptr (GByteArray) file = clean_file (8, &places);

  file->data[places.segments[2]] = 0x5c;

  g_autoptr (HsHeap) heap = open_file (file);
  assert_damage (heap, "Part of the dump is missing");
}

static void
test_bad_bytes_among_names (const void *data)
{
  g_autoptr (GByteArray) file = clean_file (GPOINTER_TO_UINT (data), NULL);
  const size_t first_record = 31;

  memset (file->data + first_record, 0xee, 10);

  g_autoptr (HsHeap) heap = open_file (file);
  assert_damage (heap, "at byte %zu:", first_record);
  assert_damage (heap, "name of 1 class or field");
  g_assert_cmpuint (heap->n_objects, ==, N_OBJECTS);
  g_assert_cmpstr (type_name_at (heap, LOCAL), ==, "shop.Node");
}

static HsHprofWriter *
write_without_class (uint64_t left_out)
{
  HsHprofWriter *writer = fixture_writer_new (8);

  write_class_names (writer);
  write_class_dumps (writer, left_out);
  write_thread (writer);
  for (uint32_t i = 0; i < N_NODES; i++)
    write_node (writer, i);
  write_roots (writer);
  return writer;
}

static void
test_missing_classes (void)
{
  g_autoptr (HsHprofWriter) writer = write_without_class (NODE_CLASS);
  const HsWriterClass leaf = { 0x2000, "Leaf", NODE_CLASS,
                               .fields = HS_WRITER_FIELDS ({ "own", HS_HPROF_OBJECT, 0 }) };
  const uint64_t instance = hs_hprof_writer_instance (
      writer, 0, hs_hprof_writer_class (writer, &leaf), HS_WRITER_VALUES (NODE (1), NODE (2)));
  const uint64_t nameless = hs_hprof_writer_instance (writer, 0, 0x7000, NULL, 0);
  const uint64_t array = hs_hprof_writer_object_array (writer, 0, 0x7100, HS_WRITER_VALUES (LOCAL));
  g_autoptr (HsHeap) heap = open_writer (writer);
  g_autoptr (HsLayout) layout = hs_object_layout (heap, hs_test_object (heap, NODE (1)));

  assert_damage (heap, "records of 3 classes are missing");
  g_assert_cmpstr (type_name_at (heap, NODE (1)), ==, "shop.Node");
  g_assert_cmpstr (type_name_at (heap, nameless), ==, "unknown-class-0x7000");
  g_assert_cmpstr (type_name_at (heap, array), ==, "unknown-class-0x7100[]");
  g_assert_cmpint (layout->confidence, ==, HS_CONFIDENCE_ESTIMATED);
  assert_references (heap, array, "[0]=0x8100");
  assert_references (heap, instance,
                     "own=0x10100 <unknown field> (guessed)=0x10200 <class>=0x2000");
}

static void
test_superclass_cycle (void)
{
  g_autoptr (HsHprofWriter) writer = write_clean_dump (8, NULL);

  hs_hprof_writer_class (writer, &(HsWriterClass){ 0x2000, "Egg", .super = 0x2100 });
  hs_hprof_writer_class (writer, &(HsWriterClass){ 0x2100, "Hen", .super = 0x2000 });

  g_autoptr (HsHeap) heap = open_writer (writer);
  assert_damage (heap, "inherits from itself");
}

static void
test_instance_too_short (void)
{
  g_autoptr (HsHprofWriter) writer = write_clean_dump (8, NULL);

  hs_hprof_writer_declare (
      writer,
      &(HsWriterClass){ NODE_CLASS, .fields = HS_WRITER_FIELDS ({ "next", HS_HPROF_OBJECT, 0 }) });

  const uint64_t node = hs_hprof_writer_instance (writer, 0, NODE_CLASS, HS_WRITER_VALUES (LOCAL));
  g_autoptr (HsHeap) heap = open_writer (writer);
  g_autoptr (GArray) fields = hs_object_fields (heap, hs_test_object (heap, node));
  assert_damage (heap, "1 object does not match");
  assert_references (heap, node, "next=0x8100 <class>=0x1500");
  g_assert_cmpint (g_array_index (fields, HsField, 1).value.kind, ==, HS_VALUE_NONE);
}

typedef enum
{
  STRIP_WITH_RECORD,
  STRIP_BY_OMITTING,
  STRIP_BY_ERASING,
  STRIP_BY_EMPTYING,
} Stripping;

static HsHeap *
open_stripped (Stripping stripping)
{
  g_autoptr (HsHprofWriter) writer = fixture_writer_new (4);

  write_class_names (writer);
  write_class_dumps (writer, 0);
  write_roots (writer);
  for (uint32_t i = 0; i < N_NODES; i++)
    {
      hs_hprof_writer_instance (writer, LABEL (i), STRING_CLASS,
                                HS_WRITER_VALUES (LABEL_BYTES (i)));
      if (stripping == STRIP_WITH_RECORD)
        hs_hprof_writer_stripped_array (writer, LABEL_BYTES (i), HS_HPROF_BYTE, 20);
      if (stripping == STRIP_BY_ERASING)
        hs_hprof_writer_primitive_array (writer, LABEL_BYTES (i), HS_HPROF_BYTE,
                                         "????????????????????", 20);
      if (stripping == STRIP_BY_EMPTYING)
        hs_hprof_writer_primitive_array (writer, LABEL_BYTES (i), HS_HPROF_BYTE, NULL, 0);
    }
  return open_writer (writer);
}

static void
test_stripped_arrays (void)
{
  g_autoptr (HsHeap) marked = open_stripped (STRIP_WITH_RECORD);
  g_autoptr (HsHeap) omitted = open_stripped (STRIP_BY_OMITTING);
  g_autoptr (HsHeap) erased = open_stripped (STRIP_BY_ERASING);
  g_autoptr (HsHeap) emptied = open_stripped (STRIP_BY_EMPTYING);
  const HsObject array = hs_test_object (marked, LABEL_BYTES (1));
  g_autoptr (GArray) elements = hs_object_elements (marked, array, 0, 1);

  assert_damage (marked, "contents of %u arrays were stripped", N_NODES);
  assert_damage (omitted, "Arrays were stripped");
  assert_damage (erased, "were erased");
  assert_damage (emptied, "were erased");
  g_assert_cmpuint (hs_object_length (marked, array), ==, 20);
  g_assert_cmpuint (marked->total.shallow, ==, erased->total.shallow);
  g_assert_cmpint (g_array_index (elements, HsField, 0).value.kind, ==, HS_VALUE_NONE);
  g_assert_null (hs_object_text (marked, hs_test_object (marked, LABEL (1)), 10));
}

static void
test_lost_roots (void)
{
  Places places;
  g_autoptr (GByteArray) file = clean_file (8, &places);
  g_autoptr (GError) error = NULL;

  g_byte_array_set_size (file, (guint) places.roots + 3);

  g_autoptr (HsHeap) heap = open_file (file);
  g_autoptr (HsAnalysis) analysis = hs_analysis_new (heap, HS_INDEX_IGNORE, NULL, &error);
  g_assert_no_error (error);
  assert_damage (heap, "roots are missing");
  g_assert_cmpuint (hs_analysis_retained_count (analysis, hs_test_object (heap, NODE (0))), ==,
                    3ULL * N_NODES);
  g_assert_cmpint (hs_analysis_strength (analysis, hs_test_object (heap, NODE (0))), ==,
                   HS_STRENGTH_GUESSED);
  g_assert_cmpint (hs_analysis_strength (analysis, hs_test_object (heap, LOCAL)), ==,
                   HS_STRENGTH_GUESSED);
}

/* Whatever the bytes turn into, every question gets an answer. */
static void
test_changed_while_open (void)
{
  g_autoptr (GByteArray) file = clean_file (8, NULL);
  g_autofree char *path = hs_test_write_file ("changing.hprof", file->data, file->len);
  g_autoptr (HsHeap) heap = hs_heap_open (path, NULL, NULL, NULL);
  g_autofree char *before = describe_heap (heap);
  const int fd = open (path, O_WRONLY | O_CLOEXEC);

  for (uint32_t round = 0; round <= 40; round++)
    {
      for (uint32_t i = 0; i < 100; i++)
        file->data[g_test_rand_int_range (0, (int) file->len)] =
            (uint8_t) g_test_rand_int_range (0, 0x24);
      if (round == 40)
        memset (file->data, 0, file->len);
      g_assert_cmpint (pwrite (fd, file->data, file->len, 0), ==, file->len);

      g_autofree char *after = describe_heap (heap);
      g_assert_cmpstr (after, !=, before);
      hs_graph_free (hs_graph_new (heap, NULL, NULL));
      for (HsObject object = 0; object < heap->n_objects; object++)
        {
          hs_layout_free (hs_object_layout (heap, object));
          g_array_unref (hs_object_elements (heap, object, 0, 100));
        }
    }
  close (fd);
}

static void
test_refusals (void)
{
  g_autoptr (GByteArray) file = clean_file (8, NULL);
  g_autoptr (HsHprofWriter) writer = fixture_writer_new (8);

  write_class_names (writer);

  g_autoptr (GByteArray) profile = hs_hprof_writer_copy (writer);
  assert_refused (profile->data, profile->len, HS_ERROR_MALFORMED, "without any objects");
  memset (file->data + 31, 0xee, file->len - 31);
  assert_refused (file->data, file->len, HS_ERROR_MALFORMED, "(at byte 31)");
  file->data[22] = 5;
  assert_refused (file->data, file->len, HS_ERROR_MALFORMED, "neither 4 nor 8 (at byte 19)");
  file->data[17] = '9';
  assert_refused (file->data, file->len, HS_ERROR_UNSUPPORTED, "another version");
}

static void
assert_past_limit (HsHprofWriter *writer, const char *text)
{
  g_autoptr (GByteArray) file = hs_hprof_writer_copy (writer);

  assert_refused (file->data, file->len, HS_ERROR_LIMIT, text);
}

static void
test_inheritance_limit (void)
{
  g_autoptr (HsHprofWriter) writer = write_clean_dump (8, NULL);
  HsWriterClass klass = { .name = "Deep", .super = OBJECT_CLASS };

  for (uint32_t depth = 1; depth <= HS_MAX_INHERITANCE_DEPTH; depth++)
    klass.super = hs_hprof_writer_class (writer, &klass);

  g_autoptr (GByteArray) file = hs_hprof_writer_copy (writer);
  hs_heap_unref (open_file (file));
  hs_hprof_writer_class (writer, &klass);
  assert_past_limit (writer, "superclasses");
}

static void
test_name_limit (void)
{
  g_autoptr (HsHprofWriter) writer = write_clean_dump (8, NULL);
  g_autofree char *name = g_strnfill (HS_MAX_NAME_BYTES + 1, 'n');

  hs_hprof_writer_class (writer, &(HsWriterClass){ .name = name + 1 });

  g_autoptr (GByteArray) file = hs_hprof_writer_copy (writer);
  hs_heap_unref (open_file (file));
  hs_hprof_writer_class (writer, &(HsWriterClass){ .name = name });
  assert_past_limit (writer, "name is longer");
}

static void
test_class_limit (void)
{
  g_autoptr (HsHprofWriter) writer = write_clean_dump (4, NULL);
  uint8_t instance[17] = { HS_HPROF_INSTANCE, 1 };

  for (uint32_t class_id = 0; class_id <= HS_MAX_TYPES; class_id++)
    {
      memcpy (instance + 9, &class_id, sizeof class_id);
      hs_hprof_writer_raw (writer, instance, sizeof instance);
    }
  assert_past_limit (writer, "more classes");
}

static void
test_dump_limit (void)
{
  g_autoptr (HsHprofWriter) writer = write_clean_dump (8, NULL);

  for (uint32_t i = 0; i < HS_MAX_DUMPS; i++)
    hs_hprof_writer_record (writer, HS_HPROF_RECORD_HEAP_DUMP, "\5\0\0\0\0\0\0\0\0", 9);
  assert_past_limit (writer, "more dumps");
}

void
add_damage_tests (void)
{
  add_for_both_id_sizes ("/hprof/damage/cut-at-any-byte", test_cut_at_any_byte);
  add_for_both_id_sizes ("/hprof/damage/zero-tail", test_zero_tail);
  add_for_both_id_sizes ("/hprof/damage/bad-bytes", test_bad_bytes);
  add_for_both_id_sizes ("/hprof/damage/bad-bytes-among-names", test_bad_bytes_among_names);
  g_test_add_func ("/hprof/damage/cut-names-the-offset", test_cut_names_the_offset);
  g_test_add_func ("/hprof/damage/cut-between-segments", test_cut_between_segments);
  g_test_add_func ("/hprof/damage/bad-record-length", test_bad_record_length);
  g_test_add_func ("/hprof/damage/bad-segment-tag", test_bad_segment_tag);
  g_test_add_func ("/hprof/damage/missing-classes", test_missing_classes);
  g_test_add_func ("/hprof/damage/superclass-cycle", test_superclass_cycle);
  g_test_add_func ("/hprof/damage/instance-too-short", test_instance_too_short);
  g_test_add_func ("/hprof/damage/stripped-arrays", test_stripped_arrays);
  g_test_add_func ("/hprof/damage/lost-roots", test_lost_roots);
  g_test_add_func ("/hprof/damage/changed-while-open", test_changed_while_open);
  g_test_add_func ("/hprof/damage/refusals", test_refusals);
  g_test_add_func ("/hprof/limits/inheritance", test_inheritance_limit);
  g_test_add_func ("/hprof/limits/name", test_name_limit);
  g_test_add_func ("/hprof/limits/classes", test_class_limit);
  g_test_add_func ("/hprof/limits/dumps", test_dump_limit);
}
