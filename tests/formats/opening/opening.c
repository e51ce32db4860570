#include "opening.h"

#include "support/hs-hprof-writer.h"

#include <dlfcn.h>
#include <glib/gstdio.h>
#include <locale.h>
#include <sys/resource.h>

GBytes *
make_dump (uint32_t n_orders)
{
  g_autoptr (HsHprofWriter) writer = hs_hprof_writer_new (8, 2);
  g_autoptr (GRand) numbers = g_rand_new_with_seed (1);
  const uint64_t object =
      hs_hprof_writer_class (writer, &(HsWriterClass){ .name = "java/lang/Object" });
  const HsWriterClass order = {
    .name = "Order",
    .super = object,
    .fields = HS_WRITER_FIELDS ({ "next", HS_HPROF_OBJECT, 0 }, { "total", HS_HPROF_LONG, 0 }),
  };
  const uint64_t order_id = hs_hprof_writer_class (writer, &order);
  uint64_t last = 0;

  hs_hprof_writer_class (writer, &(HsWriterClass){ .name = "java/lang/Class", .super = object });
  for (uint32_t i = 1; i <= n_orders; i++)
    {
      const uint64_t total = (uint64_t) g_rand_int (numbers) << 32 | g_rand_int (numbers);

      last = hs_hprof_writer_instance (writer, 0, order_id, HS_WRITER_VALUES (last, total));
      if (i % 100 == 0 || i == n_orders)
        hs_hprof_writer_root (writer, HS_HPROF_ROOT_UNKNOWN, last, 0, 0);
      if (i % 100 == 0)
        hs_hprof_writer_segment (writer);
    }
  return hs_hprof_writer_finish (writer);
}

char *
write_bytes (const char *name, GBytes *bytes)
{
  return hs_test_write_file (name,
                             g_bytes_get_size (bytes) > 0 ? g_bytes_get_data (bytes, NULL) : "",
                             g_bytes_get_size (bytes));
}

HsHeap *
try_open (GBytes *bytes, uint32_t dump_index, GError **error)
{
  g_autofree char *path = write_bytes ("attachment", bytes);
  HsHeap *heap = hs_heap_open (path, &(HsOpenOptions){ .dump_index = dump_index }, NULL, error);

  g_unlink (path);
  return heap;
}

void
assert_is_dump (const HsHeap *heap, uint32_t n_orders)
{
  g_assert_true (heap->complete);
  g_assert_cmpuint (hs_test_tally (heap, "Order").count, ==, n_orders);
  g_assert_cmpuint (heap->n_objects, ==, n_orders + 3);
}

void
assert_opens_as_dump (GBytes *bytes, uint32_t n_orders)
{
  g_autoptr (GError) error = NULL;
  g_autoptr (HsHeap) heap = try_open (bytes, 0, &error);
  g_autoptr (GBytes) plain = make_dump (n_orders);

  g_assert_no_error (error);
  assert_is_dump (heap, n_orders);
  g_assert_cmpmem (heap->file->data, heap->file->size, g_bytes_get_data (plain, NULL),
                   g_bytes_get_size (plain));
  g_assert_cmpuint (heap->dump_names->len, ==, 0);
}

void
assert_refused (GBytes *bytes, HsError code, const char *words)
{
  g_autoptr (GError) error = NULL;

  g_assert_null (try_open (bytes, 0, &error));
  g_assert_error (error, HS_ERROR, (int) code);
  hs_test_assert_holds (error->message, "attachment: ");
  hs_test_assert_holds (error->message, words);
}

bool
enter_capped_child (uint32_t megabytes, uint32_t seconds)
{
  const bool has_sanitizer = dlsym (RTLD_DEFAULT, "__asan_init") != NULL;
  const rlim_t bytes = (rlim_t) megabytes << 20;

  if (!g_test_subprocess ())
    {
      g_test_trap_subprocess (NULL, 0, G_TEST_SUBPROCESS_INHERIT_STDERR);
      g_test_trap_assert_passed ();
      return false;
    }
  g_assert_no_errno (setrlimit (RLIMIT_CPU, &(struct rlimit){ seconds, seconds }));
  if (!has_sanitizer)
    g_assert_no_errno (setrlimit (RLIMIT_DATA, &(struct rlimit){ bytes, bytes }));
  return true;
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  setlocale (LC_ALL, "");

  g_autofree char *cache = hs_test_scratch_path ("cache");
  g_setenv ("XDG_CACHE_HOME", cache, TRUE);

  add_source_tests ();
  add_packed_tests ();
  add_refusal_tests ();
  add_limit_tests ();
  add_fault_tests ();
  return g_test_run ();
}
