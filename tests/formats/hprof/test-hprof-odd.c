/* Dumps that are whole, however odd, give the same result as the clean one. */

#include "hprof-fixture.h"
#include "support/hs-test-files.h"

#include <fcntl.h>
#include <unistd.h>

static void
assert_file_is_clean (const GByteArray *file, const void *id_size)
{
  g_autoptr (HsHeap) heap = open_file (file);

  assert_same_as_clean (heap, GPOINTER_TO_UINT (id_size));
}

static void
assert_writer_is_clean (HsHprofWriter *writer, const void *id_size)
{
  g_autoptr (HsHeap) heap = open_writer (writer);

  assert_same_as_clean (heap, GPOINTER_TO_UINT (id_size));
}

static void
test_any_order (const void *data)
{
  g_autoptr (HsHprofWriter) writer = fixture_writer_new (GPOINTER_TO_UINT (data));

  write_roots (writer);
  for (uint32_t i = 0; i < N_NODES; i++)
    {
      write_node (writer, i * 29 % N_NODES);
      if (i % 5 == 0)
        hs_hprof_writer_segment (writer);
      if (i == N_NODES / 2)
        write_class_dumps (writer, 0);
    }
  write_thread (writer);
  hs_hprof_writer_record (writer, HS_HPROF_RECORD_HEAP_DUMP_END, NULL, 0);
  write_class_names (writer);
  assert_writer_is_clean (writer, data);
}

static void
test_repeated_classes_and_roots (const void *data)
{
  g_autoptr (HsHprofWriter) writer = write_clean_dump (GPOINTER_TO_UINT (data), NULL);

  write_class_names (writer);
  write_class_dumps (writer, 0);
  write_roots (writer);
  assert_writer_is_clean (writer, data);
}

static void
test_repeated_object (void)
{
  g_autoptr (HsHprofWriter) writer = write_clean_dump (8, NULL);

  hs_hprof_writer_primitive_array (writer, NODE (2), HS_HPROF_BYTE, NULL, 3);

  g_autoptr (HsHeap) heap = open_writer (writer);
  g_assert_cmpuint (heap->n_objects, ==, N_OBJECTS);
  g_assert_cmpstr (type_name_at (heap, NODE (2)), ==, "shop.Node");
  g_assert_cmpuint (heap->warnings->len, ==, 1);
}

static void
test_unknown_records (const void *data)
{
  g_autoptr (HsHprofWriter) writer = write_clean_dump (GPOINTER_TO_UINT (data), NULL);

  for (uint32_t tag = 0x30; tag <= 0xff; tag++)
    hs_hprof_writer_record (writer, (uint8_t) tag, "from the future", tag % 16);
  hs_hprof_writer_segment (writer);
  assert_writer_is_clean (writer, data);
}

static void
test_roots_to_nothing (const void *data)
{
  g_autoptr (HsHprofWriter) writer = write_clean_dump (GPOINTER_TO_UINT (data), NULL);

  hs_hprof_writer_root (writer, HS_HPROF_ROOT_JNI_GLOBAL, 0, 0, 0);
  hs_hprof_writer_root (writer, HS_HPROF_ROOT_STICKY_CLASS, 0x77770, 0, 0);
  hs_hprof_writer_root (writer, HS_HPROF_ROOT_THREAD, 0x77780, 2, 0);
  hs_hprof_writer_root (writer, HS_HPROF_ROOT_JAVA_FRAME, 0x77790, 1, 0);
  assert_writer_is_clean (writer, data);
}

/* From zero, through every way for a record to run over the end, to past the end of the file. */
static void
test_any_segment_length (const void *data)
{
  Places places;
  g_autoptr (GByteArray) file = clean_file (GPOINTER_TO_UINT (data), &places);
  const size_t segments[] = { places.segments[1], places.roots };

  for (size_t i = 0; i < G_N_ELEMENTS (segments); i++)
    {
      const uint32_t right = get_segment_length (file, segments[i]);

      for (uint32_t length = 0; length < right + 100; length++)
        {
          set_segment_length (file, segments[i], length);
          assert_file_is_clean (file, data);
        }
      set_segment_length (file, segments[i], UINT32_MAX);
      assert_file_is_clean (file, data);
      set_segment_length (file, segments[i], right);
    }
}

static void
test_zero_length_before_names (const void *data)
{
  g_autoptr (HsHprofWriter) writer = fixture_writer_new (GPOINTER_TO_UINT (data));
  const size_t segment = hs_hprof_writer_segment (writer);

  write_roots (writer);
  for (uint32_t i = 0; i < N_NODES; i++)
    write_node (writer, i);
  write_thread (writer);
  write_class_names (writer);
  write_class_dumps (writer, 0);

  g_autoptr (GByteArray) file = g_bytes_unref_to_array (hs_hprof_writer_finish (writer));
  set_segment_length (file, segment, 0);
  assert_file_is_clean (file, data);
}

static void
test_no_end_record (const void *data)
{
  Places places;
  g_autoptr (GByteArray) file = clean_file (GPOINTER_TO_UINT (data), &places);

  g_byte_array_set_size (file, (guint) places.end_record);
  assert_file_is_clean (file, data);
  set_segment_length (file, places.roots, 0);
  assert_file_is_clean (file, data);
}

/* HotSpot lists the archived classes that it has not loaded, and dumps none of them. */
static void
test_no_end_record_and_unloaded_classes (void)
{
  g_autoptr (HsHprofWriter) writer = write_clean_dump (8, NULL);
  const HsWriterClass array = { .name = "[Ljava/lang/Object;" };

  hs_hprof_writer_object_array (writer, 0, hs_hprof_writer_class (writer, &array),
                                HS_WRITER_VALUES (NODE_CLASS, 0x77770, 0x77780));

  g_autoptr (GByteArray) file = hs_hprof_writer_copy (writer);
  g_autoptr (HsHeap) heap = open_file (file);
  g_assert_true (heap->complete);
}

static void
test_bytes_after_the_end (const void *data)
{
  static const uint8_t zeroes[5000];
  g_autoptr (GByteArray) file = clean_file (GPOINTER_TO_UINT (data), NULL);

  g_byte_array_append (file, zeroes, sizeof zeroes);
  assert_file_is_clean (file, data);
  g_byte_array_append (file, (const uint8_t *) "Heap dump file created\n", 23);

  g_autoptr (HsHeap) heap = open_file (file);
  g_assert_true (heap->complete);
  g_assert_cmpuint (heap->n_objects, ==, N_OBJECTS);
  g_assert_cmpuint (heap->warnings->len, ==, 1);
}

static void
test_array_with_element_class (void)
{
  g_autoptr (HsHprofWriter) writer = write_clean_dump (4, NULL);
  const uint64_t nodes = hs_hprof_writer_object_array (writer, 0, NODE_CLASS, NULL, 2);
  const uint64_t threads = hs_hprof_writer_object_array (writer, 0, THREAD_CLASS, NULL, 2);
  g_autoptr (HsHeap) heap = open_writer (writer);

  g_assert_true (heap->complete);
  assert_references (heap, nodes, "<class>=0x1600");
  g_assert_cmpstr (type_name_at (heap, threads), ==, "java.lang.Thread[]");
}

/* They come first by address, as a leak of them may, and are nine in ten of all strings. */
static void
test_many_empty_strings (void)
{
  g_autoptr (HsHprofWriter) writer = write_clean_dump (8, NULL);
  const uint64_t empty = hs_hprof_writer_primitive_array (writer, 0, HS_HPROF_BYTE, NULL, 0);

  for (uint64_t i = 0; i < 3000; i++)
    hs_hprof_writer_instance (writer, 0x2000 + i * 8, STRING_CLASS, HS_WRITER_VALUES (empty));
  for (uint64_t i = 0; i < 250; i++)
    hs_hprof_writer_instance (writer, 0, STRING_CLASS, HS_WRITER_VALUES (LABEL_BYTES (0)));

  g_autoptr (HsHeap) heap = open_writer (writer);
  g_assert_true (heap->complete);
}

static HsHeap *
open_dump (const GByteArray *file, uint32_t index, uint32_t n_dumps)
{
  g_autoptr (GError) error = NULL;
  HsHeap *heap = try_bytes (file->data, file->len, index, &error);

  g_assert_no_error (error);
  g_assert_cmpuint (heap->dump_index, ==, index);
  g_assert_cmpuint (heap->dump_names->len, ==, n_dumps);
  return heap;
}

static void
test_several_dumps (void)
{
  g_autoptr (HsHprofWriter) writer = write_clean_dump (8, NULL);
  g_autoptr (GError) error = NULL;

  hs_hprof_writer_record (writer, HS_HPROF_RECORD_HEAP_DUMP_END, NULL, 0);
  write_class_dumps (writer, 0);
  write_thread (writer);
  write_roots (writer);

  g_autoptr (GByteArray) file = g_bytes_unref_to_array (hs_hprof_writer_finish (writer));
  g_autoptr (HsHeap) second = open_dump (file, 1, 2);
  g_assert_true (second->complete);
  g_assert_cmpuint (second->n_objects, ==, N_CLASSES + 2);
  g_assert_cmpstr (type_name_at (second, LOCAL), ==, "shop.Node");
  g_assert_null (try_bytes (file->data, file->len, 2, &error));
  g_assert_error (error, HS_ERROR, HS_ERROR_NOT_FOUND);

  /* Damage to one leaves the other whole. */
  g_byte_array_set_size (file, file->len - 20);
  g_autoptr (HsHeap) first = open_dump (file, 0, 2);
  g_autoptr (HsHeap) cut = open_dump (file, 1, 2);
  assert_same_as_clean (first, 8);
  assert_damage (cut, "cut short");
}

static void
test_joined_files (void)
{
  g_autoptr (GByteArray) file = clean_file (8, NULL);
  g_autoptr (GByteArray) other = clean_file (4, NULL);

  g_byte_array_append (file, other->data, other->len);

  g_autoptr (HsHeap) first = open_dump (file, 0, 2);
  g_autoptr (HsHeap) second = open_dump (file, 1, 2);
  assert_same_as_clean (first, 8);
  assert_same_as_clean (second, 4);
}

/* Writes @file with @hole bytes of nothing before its byte @at, which take no room on disk. */
static char *
write_sparse_file (const GByteArray *file, size_t at, uint64_t hole)
{
  char *path = hs_test_write_file ("sparse.hprof", file->data, at);
  const int fd = open (path, O_WRONLY | O_CLOEXEC);

  g_assert_cmpint (pwrite (fd, file->data + at, file->len - at, (off_t) (at + hole)), ==,
                   file->len - at);
  close (fd);
  return path;
}

#define HUGE_ARRAY 0x800000000U

/* An array with @size bytes of elements stands before most of the dump, and an empty one @room
 * bytes after its address, unless that is 0. */
static HsHeap *
open_with_huge_array (uint64_t size, uint32_t width, uint64_t room)
{
  g_autoptr (HsHprofWriter) writer = fixture_writer_new (8);
  g_autoptr (GError) error = NULL;

  write_class_names (writer);
  const size_t segment = hs_hprof_writer_segment (writer);
  hs_hprof_writer_number (writer, HS_HPROF_PRIMITIVE_ARRAY, 1);
  hs_hprof_writer_number (writer, HUGE_ARRAY, 8);
  hs_hprof_writer_number (writer, size / width, 8);
  hs_hprof_writer_number (writer, width == 8 ? HS_HPROF_LONG : HS_HPROF_BYTE, 1);
  const size_t elements = hs_hprof_writer_position (writer);
  write_class_dumps (writer, 0);
  write_thread (writer);
  hs_hprof_writer_segment (writer);
  for (uint32_t i = 0; i < N_NODES; i++)
    write_node (writer, i);
  if (room != 0)
    hs_hprof_writer_primitive_array (writer, HUGE_ARRAY + room, HS_HPROF_BYTE, NULL, 0);
  write_roots (writer);

  g_autoptr (GByteArray) file = g_bytes_unref_to_array (hs_hprof_writer_finish (writer));
  set_segment_length (file, segment, (uint32_t) (get_segment_length (file, segment) + size));
  g_autofree char *path = write_sparse_file (file, elements, size);
  HsHeap *heap = hs_heap_open (path, NULL, NULL, &error);
  g_assert_no_error (error);
  return heap;
}

static void
test_truncated_array (void)
{
  const uint64_t dumped = 536870909ULL * 8; /* What HotSpot says that it truncates a long[] to. */
  const uint64_t real = 16 + 600000000ULL * 8;
  g_autoptr (HsHeap) followed = open_with_huge_array (dumped, 8, real);
  const HsObject array = hs_test_object (followed, HUGE_ARRAY);
  g_autoptr (HsLayout) layout = hs_object_layout (followed, array);

  hs_test_assert_warns (followed, "long[] at 0x800000000 was truncated");
  g_assert_cmpuint (hs_heap_shallow (followed, array), ==, real);
  g_assert_cmpuint (hs_layout_totals (layout).bytes[HS_USE_ELEMENTS], ==, real - 16);
  g_assert_cmpint (layout->confidence, ==, HS_CONFIDENCE_ESTIMATED);

  g_autoptr (HsHeap) before_a_region = open_with_huge_array (dumped, 8, 6ULL << 30);
  hs_test_assert_warns (before_a_region, "counts as 4.3 GB, and may take up to 6.4 GB");
}

/* An array of @data GiB. Past 4, its segment's length wraps. */
static void
test_huge_array (const void *data)
{
  const uint64_t size = (uint64_t) GPOINTER_TO_UINT (data) << 30;
  const uint32_t width = size > UINT32_MAX ? 8 : 1;
  const uint64_t array = HUGE_ARRAY;
  g_autoptr (HsHeap) heap = open_with_huge_array (size, width, 0);

  g_assert_true (heap->complete);
  g_assert_cmpuint (heap->n_objects, ==, N_OBJECTS + 1);
  g_assert_cmpuint (hs_object_length (heap, hs_test_object (heap, array)), ==, size / width);
  g_assert_cmpuint (hs_heap_shallow (heap, hs_test_object (heap, array)), ==, 16 + size);
  assert_references (heap, NODE (1), "next=0x10200 label=0x10140 <class>=0x1500");
  assert_references (heap, NODE_CLASS, "static head=0x10000 <superclass>=0x1000 <class>=0x1100");
}

void
add_odd_tests (void)
{
  g_test_add_func ("/hprof/odd/truncated-array", test_truncated_array);
  add_for_both_id_sizes ("/hprof/odd/any-order", test_any_order);
  add_for_both_id_sizes ("/hprof/odd/repeated-classes-and-roots", test_repeated_classes_and_roots);
  add_for_both_id_sizes ("/hprof/odd/unknown-records", test_unknown_records);
  add_for_both_id_sizes ("/hprof/odd/roots-to-nothing", test_roots_to_nothing);
  add_for_both_id_sizes ("/hprof/odd/any-segment-length", test_any_segment_length);
  add_for_both_id_sizes ("/hprof/odd/zero-length-before-names", test_zero_length_before_names);
  add_for_both_id_sizes ("/hprof/odd/no-end-record", test_no_end_record);
  add_for_both_id_sizes ("/hprof/odd/bytes-after-the-end", test_bytes_after_the_end);
  g_test_add_func ("/hprof/odd/unloaded-classes", test_no_end_record_and_unloaded_classes);
  g_test_add_func ("/hprof/odd/repeated-object", test_repeated_object);
  g_test_add_func ("/hprof/odd/array-with-element-class", test_array_with_element_class);
  g_test_add_func ("/hprof/odd/many-empty-strings", test_many_empty_strings);
  g_test_add_func ("/hprof/odd/several-dumps", test_several_dumps);
  g_test_add_func ("/hprof/odd/joined-files", test_joined_files);
  g_test_add_data_func ("/hprof/odd/array-over-2-gib", GUINT_TO_POINTER (3), test_huge_array);
  g_test_add_data_func ("/hprof/odd/wrapped-segment-length", GUINT_TO_POINTER (5), test_huge_array);
}
