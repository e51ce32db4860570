/* What can happen to a file while it is open, and to the machine. */

#include "analysis/paths/hs-path.h"
#include "base/hs-error.h"
#include "base/hs-memory-budget.h"
#include "heap/hs-object.h"
#include "opening.h"
#include "support/hs-gcdump-writer.h"

#include <fcntl.h>
#include <glib/gstdio.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <unistd.h>

#define MANY 30000U

static void
test_cut_file_reads_as_zeroes (void)
{
  const size_t page = (size_t) sysconf (_SC_PAGESIZE);
  g_autofree char *letters = g_strnfill (8 * page, 'x');
  g_autofree char *path = hs_test_write_file ("letters", letters, 8 * page);
  g_autofree char *other_path = hs_test_write_file ("other", letters, page);
  g_autoptr (HsMappedFile) file = hs_mapped_file_open (path, NULL);
  g_autoptr (HsMappedFile) other = hs_mapped_file_open (other_path, NULL);

  g_assert_false (hs_mapped_file_has_changed (file));
  g_assert_no_errno (truncate (path, (off_t) (2 * page)));
  for (size_t i = 8; i-- > 0;)
    g_assert_cmpint (file->data[i * page + 5], ==, i < 2 ? 'x' : 0);
  g_assert_true (hs_mapped_file_has_changed (file));
  g_assert_false (hs_mapped_file_has_changed (other));
}

static void
test_other_bus_errors_still_kill (void)
{
  if (g_test_subprocess ())
    {
      const int empty = memfd_create ("empty", MFD_CLOEXEC);
      g_autoptr (HsMappedFile) guarded = hs_mapped_file_open ("/proc/self/exe", NULL);
      const volatile char *unguarded = mmap (NULL, 1, PROT_READ, MAP_SHARED, empty, 0);

      alarm (60);
      g_printerr ("reading %d\n", guarded->data[0]);
      g_printerr ("survived %d\n", *unguarded);
      return;
    }
  g_test_trap_subprocess (NULL, 0, G_TEST_SUBPROCESS_DEFAULT);
  g_test_trap_assert_failed ();
  g_test_trap_assert_stderr ("*reading 127*");
  g_test_trap_assert_stderr_unmatched ("*survived*");
}

static void
use_heap (HsHeap *heap)
{
  g_autoptr (HsAnalysis) analysis = hs_analysis_new (heap, HS_INDEX_IGNORE, NULL, NULL);

  g_assert_cmpuint (hs_analysis_retained (analysis, HS_NODE_TOP), ==, heap->total.shallow);
  for (HsObject object = 0; object < heap->n_objects; object += 997)
    {
      g_autoptr (HsLayout) layout = hs_object_layout (heap, object);
      g_autoptr (GArray) fields = hs_object_fields (heap, object);
      g_autoptr (GError) error = NULL;
      g_autoptr (GArray) path = hs_path_to (analysis, object, HS_PATH_FOLDED, NULL, &error);

      g_assert_cmpuint (layout->size, ==, hs_heap_shallow (heap, object));
      g_assert_cmpuint (fields->len, <=, 2);
      if (hs_mapped_file_has_changed (heap->file))
        g_assert_error (error, HS_ERROR, HS_ERROR_CHANGED);
      else
        g_assert_cmpuint (g_array_index (path, HsPathStep, path->len - 1).object, ==, object);
    }
}

static void
test_cut_while_open (void)
{
  g_autoptr (GBytes) java = make_dump (MANY);
  g_autoptr (GBytes) dotnet = hs_gcdump_writer_example (MANY);
  GBytes *const dumps[] = { java, dotnet };

  for (size_t i = 0; i < 2 * G_N_ELEMENTS (dumps); i++)
    {
      g_autofree char *path = write_bytes ("cut", dumps[i / 2]);
      g_autoptr (HsHeap) heap = hs_test_open (path, NULL);

      g_assert_no_errno (truncate (path, i % 2 ? (off_t) heap->file->size / 2 : 0));
      g_assert_true (hs_mapped_file_has_changed (heap->file));
      use_heap (heap);
    }
}

static void
test_overwritten_while_open (void)
{
  g_autoptr (GBytes) dump = make_dump (MANY);
  g_autofree char *path = write_bytes ("overwritten", dump);
  const size_t size = g_bytes_get_size (dump);

  g_assert_no_errno (utimensat (AT_FDCWD, path, (struct timespec[]){ { 1, 0 }, { 1, 0 } }, 0));
  g_autoptr (HsHeap) heap = hs_test_open (path, NULL);
  g_autofree char *letters = g_strnfill (size, '\x7f');
  const int fd = open (path, O_WRONLY | O_CLOEXEC);

  g_assert_cmpint (write (fd, letters, size), ==, (ssize_t) size);
  close (fd);
  g_assert_true (hs_mapped_file_has_changed (heap->file));
  use_heap (heap);
}

static void
test_replaced_and_deleted_while_open (void)
{
  g_autoptr (GBytes) dump = make_dump (MANY);
  g_autofree char *path = write_bytes ("replaced", dump);
  g_autofree char *newer = hs_test_write_file ("newer", "newer", 5);
  g_autoptr (HsHeap) heap = hs_test_open (path, NULL);

  g_assert_no_errno (g_rename (newer, path));
  g_assert_no_errno (g_unlink (path));
  g_assert_false (hs_mapped_file_has_changed (heap->file));
  g_assert_cmpmem (heap->file->data, heap->file->size, g_bytes_get_data (dump, NULL),
                   g_bytes_get_size (dump));
  use_heap (heap);
}

static void
test_cut_while_loading (void)
{
  g_autoptr (GBytes) dump = make_dump (MANY);
  g_autofree char *path = write_bytes ("loading", dump);
  g_autoptr (HsMappedFile) file = hs_mapped_file_open (path, NULL);

  g_assert_no_errno (truncate (path, (off_t) file->size / 2));
  g_autoptr (HsHeap) heap = hs_heap_open_mapped (file, "loading", NULL, NULL, NULL);
  g_assert_false (heap->complete);
  g_assert_null (heap->fingerprint);
  hs_test_assert_warns (heap, "changed while it was being read");
}

static void
limit_file_size (rlim_t bytes)
{
  g_assert_no_errno (setrlimit (RLIMIT_FSIZE, &(struct rlimit){ bytes, bytes }));
}

static void
test_no_disk (void)
{
  if (!enter_capped_child (256, 10))
    return;

  g_autoptr (GBytes) dump = make_dump (MANY);
  g_autoptr (GBytes) packed = pack_file ("gzip", dump);
  g_autofree char *path = write_bytes ("packed", packed);
  g_autoptr (GError) error = NULL;

  limit_file_size (100000);
  g_assert_null (hs_heap_open (path, NULL, NULL, &error));
  hs_test_assert_holds (error->message, "Make room in");
}

/* With no memory to spend, big arrays go to files; with no room for those either, it must say so.
 */
static void
test_no_memory (void)
{
  if (!enter_capped_child (256, 10))
    return;

  g_autoptr (GBytes) dump = hs_gcdump_writer_example (5 * MANY);
  g_autofree char *path = write_bytes ("large", dump);
  g_autoptr (GError) error = NULL;

  hs_memory_budget_set (0);
  g_autoptr (HsHeap) heap = hs_test_open (path, NULL);
  limit_file_size (100000);
  g_assert_null (hs_analysis_new (heap, HS_INDEX_IGNORE, NULL, &error));
  g_assert_error (error, HS_ERROR, HS_ERROR_NO_MEMORY);
  g_clear_error (&error);
  g_assert_null (hs_heap_open (path, NULL, NULL, &error));
  g_assert_error (error, HS_ERROR, HS_ERROR_NO_MEMORY);
}

void
add_fault_tests (void)
{
  g_test_add_func ("/faults/cut-file-reads-as-zeroes", test_cut_file_reads_as_zeroes);
  g_test_add_func ("/faults/other-bus-errors-still-kill", test_other_bus_errors_still_kill);
  g_test_add_func ("/faults/cut-while-open", test_cut_while_open);
  g_test_add_func ("/faults/overwritten-while-open", test_overwritten_while_open);
  g_test_add_func ("/faults/replaced-and-deleted-while-open", test_replaced_and_deleted_while_open);
  g_test_add_func ("/faults/cut-while-loading", test_cut_while_loading);
  g_test_add_func ("/faults/no-disk", test_no_disk);
  g_test_add_func ("/faults/no-memory", test_no_memory);
}
