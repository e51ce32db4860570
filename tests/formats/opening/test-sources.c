/* Where a dump can come from: any path, standard input, a pipe. */

#include "opening.h"
#include "support/hs-gcdump-writer.h"

#include <fcntl.h>
#include <glib/gstdio.h>
#include <sys/stat.h>
#include <unistd.h>

static void
test_any_name (void)
{
  static const char *const names[] = { "heap",         "HEAP.HPROF",
                                       "wrong.gcdump", "not packed.tar.gz",
                                       "-d ü 堆.bin",  "latin-\xe9\xff\n.hprof" };
  g_autoptr (GBytes) dump = make_dump (5);

  for (size_t i = 0; i < G_N_ELEMENTS (names); i++)
    {
      g_autofree char *path = write_bytes (names[i], dump);
      g_autoptr (HsHeap) heap = hs_test_open (path, NULL);

      assert_is_dump (heap, 5);
      g_assert_true (g_utf8_validate (heap->display_name, -1, NULL));
      g_assert_null (strchr (heap->display_name, '\n'));
    }
}

/* Permissions do not bind root, so the folder's time shows that nothing was written. */
static void
test_read_only_folder (void)
{
  g_autoptr (GBytes) dump = make_dump (5);
  g_autoptr (GBytes) packed = pack_file ("gzip", dump);
  g_autofree char *folder = hs_test_scratch_path ("read-only");
  struct stat status;

  g_assert_no_errno (g_mkdir (folder, 0700));
  g_autofree char *path = write_bytes ("read-only/heap.gz", packed);
  g_assert_no_errno (utimensat (AT_FDCWD, folder, (struct timespec[]){ { 1, 0 }, { 1, 0 } }, 0));
  g_assert_no_errno (g_chmod (folder, 0500));

  g_autoptr (HsHeap) heap = hs_test_open (path, NULL);
  assert_is_dump (heap, 5);
  g_assert_no_errno (stat (folder, &status));
  g_assert_cmpint (status.st_mtim.tv_sec, ==, 1);
  g_assert_no_errno (g_chmod (folder, 0700));
}

typedef struct
{
  const char *path;
  GBytes *bytes;
} Feed;

/* The first bytes come one by one, as from a slow network. */
static void *
feed_pipe (void *data)
{
  const Feed *feed = data;
  const int fd = open (feed->path, O_WRONLY | O_CLOEXEC);
  size_t size;
  const uint8_t *bytes = g_bytes_get_data (feed->bytes, &size);

  for (size_t at = 0; at < size;)
    {
      const ssize_t written = write (fd, bytes + at, at < 30 ? 1 : size - at);

      g_assert_cmpint (written, >, 0);
      at += (size_t) written;
    }
  close (fd);
  return NULL;
}

static char *
make_pipe (void)
{
  char *path = hs_test_scratch_path ("pipe");

  g_unlink (path);
  g_assert_no_errno (mkfifo (path, 0600));
  return path;
}

static HsHeap *
open_standard_input (int fd)
{
  const int saved = dup (STDIN_FILENO);

  g_assert_no_errno (dup2 (fd, STDIN_FILENO));
  HsHeap *heap = hs_test_open ("-", NULL);
  g_assert_cmpstr (heap->display_name, ==, "Standard input");
  dup2 (saved, STDIN_FILENO);
  close (saved);
  close (fd);
  return heap;
}

static HsHeap *
open_through_pipe (GBytes *bytes, bool as_standard_input)
{
  g_autofree char *path = make_pipe ();
  Feed feed = { path, bytes };
  GThread *feeder = g_thread_new ("feeder", feed_pipe, &feed);
  HsHeap *heap = as_standard_input ? open_standard_input (open (path, O_RDONLY | O_CLOEXEC))
                                   : hs_test_open (path, NULL);

  g_thread_join (feeder);
  g_assert_null (heap->fingerprint);
  return heap;
}

static void
test_pipe (void)
{
  g_autoptr (GBytes) dump = make_dump (9000);
  g_autoptr (GBytes) zip = pack ("zip", NULL, NULL, ENTRIES ({ "heap.hprof", dump }));
  g_autoptr (GBytes) graph = hs_gcdump_writer_example (7);
  g_autoptr (HsHeap) named = open_through_pipe (dump, false);
  g_autoptr (HsHeap) piped = open_through_pipe (dump, true);
  g_autoptr (HsHeap) packed = open_through_pipe (zip, true);
  g_autoptr (HsHeap) dotnet = open_through_pipe (graph, true);

  assert_is_dump (named, 9000);
  assert_is_dump (piped, 9000);
  assert_is_dump (packed, 9000);
  g_assert_true (dotnet->complete);
  g_assert_cmpuint (hs_test_tally (dotnet, "Shop.Order").count, ==, 7);
}

static void
test_redirected_file (void)
{
  g_autoptr (GBytes) dump = make_dump (5);
  g_autoptr (GBytes) line = g_bytes_new_static ("line\n", 5);
  g_autoptr (GBytes) after_line = join (line, dump);
  g_autofree char *path = write_bytes ("whole", dump);
  g_autofree char *other_path = write_bytes ("after-line", after_line);
  const int partly_read = open (other_path, O_RDONLY | O_CLOEXEC);

  g_assert_cmpint (lseek (partly_read, 5, SEEK_SET), ==, 5);
  g_autoptr (HsHeap) whole = open_standard_input (open (path, O_RDONLY | O_CLOEXEC));
  g_autoptr (HsHeap) rest = open_standard_input (partly_read);
  assert_is_dump (whole, 5);
  assert_is_dump (rest, 5);
}

static void *
cancel_soon (void *data)
{
  g_usleep (20 * G_TIME_SPAN_MILLISECOND);
  g_cancellable_cancel (data);
  return NULL;
}

static void
test_cancel_ends_wait_for_pipe (void)
{
  g_autofree char *path = make_pipe ();
  g_autoptr (GCancellable) cancellable = g_cancellable_new ();
  g_autoptr (HsProgress) progress = hs_progress_new (cancellable);
  g_autoptr (GError) error = NULL;
  GThread *canceller = g_thread_new ("canceller", cancel_soon, cancellable);

  g_assert_null (hs_heap_open (path, NULL, progress, &error));
  g_assert_error (error, G_IO_ERROR, G_IO_ERROR_CANCELLED);
  g_thread_join (canceller);
}

void
add_source_tests (void)
{
  g_test_add_func ("/sources/any-name", test_any_name);
  g_test_add_func ("/sources/read-only-folder", test_read_only_folder);
  g_test_add_func ("/sources/pipe", test_pipe);
  g_test_add_func ("/sources/redirected-file", test_redirected_file);
  g_test_add_func ("/sources/cancel-ends-wait-for-pipe", test_cancel_ends_wait_for_pipe);
}
