#include "base/hs-limits.h"
#include "base/hs-units.h"
#include "hprof-fixture.h"

#define DEEP_FRAMES 1000000U
#define DEEP_THREADS 4U
#define MANY_THREADS 1200000U

/* Threads that share a trace of a million frames with long names ask for gigabytes of text. */
static void
test_deep_stacks (void)
{
  g_autoptr (HsHprofWriter) writer = write_clean_dump (4, NULL);
  g_autofree char *name = g_strnfill (300, 'm');
  g_autofree uint64_t *frames = g_new (uint64_t, DEEP_FRAMES);
  const uint64_t frame = hs_hprof_writer_frame (writer, NODE_CLASS, name, name, 1);
  uint64_t text_bytes = 0;

  for (uint32_t i = 0; i < DEEP_FRAMES; i++)
    frames[i] = frame;
  hs_hprof_writer_trace (writer, 5, 2, frames, DEEP_FRAMES);
  for (uint32_t i = 0; i < DEEP_THREADS; i++)
    {
      hs_hprof_writer_root (writer, HS_HPROF_ROOT_THREAD, NODE (i), 2 + i, 5);
      hs_hprof_writer_root (writer, HS_HPROF_ROOT_JAVA_FRAME, LOCAL, 2 + i, DEEP_FRAMES - 1);
      hs_hprof_writer_root (writer, HS_HPROF_ROOT_JAVA_FRAME, LOCAL, 2 + i, DEEP_FRAMES - 2);
    }

  g_autoptr (HsHeap) heap = open_writer (writer);
  g_autoptr (GArray) threads = hs_heap_threads (heap, NULL, NULL);
  g_assert_cmpuint (threads->len, ==, 1 + DEEP_THREADS);
  for (uint32_t i = 1; i <= DEEP_THREADS; i++)
    {
      const GArray *shown = g_array_index (threads, HsThread, i).frames;
      const HsFrame *last = &g_array_index (shown, HsFrame, shown->len - 1);
      g_autofree char *count = hs_format_count (DEEP_FRAMES - (shown->len - 1));
      g_autofree char *expected = g_strconcat (count, " more frames are not shown", NULL);

      g_assert_cmpuint (shown->len, >, 1000);
      g_assert_cmpstr (last->description, ==, expected);
      g_assert_cmpuint (last->locals->len, ==, 1);
      g_assert_cmpuint (g_array_index (last->locals, HsObject, 0), ==,
                        hs_test_object (heap, LOCAL));
      text_bytes += shown->len * strlen (g_array_index (shown, HsFrame, 0).description);
    }
  g_assert_cmpuint (text_bytes, <, HS_MAX_STACK_BYTES / 2);
}

static void
test_many_threads (void)
{
  g_autoptr (HsHprofWriter) writer = write_clean_dump (4, NULL);

  for (uint32_t serial = 2; serial <= MANY_THREADS; serial++)
    hs_hprof_writer_root (writer, HS_HPROF_ROOT_THREAD, THREAD, serial, 0);

  g_autoptr (HsHeap) heap = open_writer (writer);
  g_autoptr (GArray) threads = hs_heap_threads (heap, NULL, NULL);
  g_autofree char *count = hs_format_count (MANY_THREADS - (threads->len - 1));
  g_autofree char *expected = g_strconcat (count, " more threads are not shown", NULL);
  g_assert_cmpstr (g_array_index (threads, HsThread, threads->len - 1).name, ==, expected);
}

static void
test_unnamed_threads (void)
{
  g_autoptr (HsHprofWriter) writer = hs_hprof_writer_new (8, 2);
  const HsWriterField *fields = HS_WRITER_FIELDS ({ "tid", HS_HPROF_LONG, 0 });
  const uint64_t thread_class = hs_hprof_writer_class (
      writer, &(HsWriterClass){ .name = "java/lang/Thread", .fields = fields });
  const uint64_t worker_class = hs_hprof_writer_class (
      writer, &(HsWriterClass){ .name = "shop/Worker", .super = thread_class, .fields = fields });
  const uint64_t worker =
      hs_hprof_writer_instance (writer, 0, worker_class, HS_WRITER_VALUES (7, 31));

  hs_hprof_writer_root (writer, HS_HPROF_ROOT_THREAD, worker, 24416, 0);
  hs_hprof_writer_root (writer, HS_HPROF_ROOT_THREAD, hs_hprof_writer_new_id (writer), 24417, 0);

  g_autoptr (HsHeap) heap = open_writer (writer);
  g_autoptr (GArray) threads = hs_heap_threads (heap, NULL, NULL);
  g_assert_cmpuint (threads->len, ==, 2);
  g_assert_cmpstr (g_array_index (threads, HsThread, 0).name, ==, "Unnamed thread 31");
  g_assert_cmpstr (g_array_index (threads, HsThread, 1).name, ==, "Unnamed thread");
}

void
add_thread_tests (void)
{
  g_test_add_func ("/hprof/threads/deep-stacks", test_deep_stacks);
  g_test_add_func ("/hprof/threads/many", test_many_threads);
  g_test_add_func ("/hprof/threads/unnamed", test_unnamed_threads);
}
