#include "base/hs-cache-folder.h"
#include "formats/packed/hs-unpack.h"
#include "opening.h"
#include "support/hs-gcdump-writer.h"

#include <glib/gstdio.h>

#define MANY 30000U

typedef struct
{
  const char *id;
  const char *format;
  const char *filter;
  const char *options;
  bool has_checksum;
} Packing;

static const Packing packings[] = {
  { "gzip", "raw", "gzip", "compression-level=1", true },
  { "bzip2", "raw", "bzip2", "compression-level=1", true },
  { "xz", "raw", "xz", "compression-level=0", true },
  { "zstd", "raw", "zstd", NULL, false },
  { "lz4", "raw", "lz4", "block-size=4", true },
  { "tar", "pax", NULL, NULL, false },
  { "old-tar", "v7tar", NULL, NULL, false },
  { "tar-gzip", "gnutar", "gzip", "compression-level=1", true },
  { "tar-xz", "ustar", "xz", "compression-level=0", true },
  { "zip", "zip", NULL, "compression-level=1", true },
  { "zip-stored", "zip", NULL, "compression=store", true },
  { "zip64", "zip", NULL, "zip64,compression-level=1", true },
  { "7z", "7zip", NULL, "compression-level=0", true },
};

static GBytes *
pack_dump (const Packing *packing, uint32_t n_orders)
{
  g_autoptr (GBytes) dump = make_dump (n_orders);

  return pack (packing->format, packing->filter, packing->options, ENTRIES ({ "heap", dump }));
}

static void
test_whole (const void *data)
{
  g_autoptr (GBytes) small = pack_dump (data, 1);
  g_autoptr (GBytes) large = pack_dump (data, MANY);

  assert_opens_as_dump (small, 1);
  assert_opens_as_dump (large, MANY);
}

static void
test_cut (const void *data)
{
  const Packing *packing = data;
  g_autoptr (GBytes) whole = pack_dump (packing, MANY);
  g_autoptr (GBytes) cut = g_bytes_new_from_bytes (whole, 0, g_bytes_get_size (whole) * 3 / 4);

  /* Its list of entries is at the end, and nothing can be found without it. */
  if (g_str_equal (packing->format, "7zip"))
    {
      assert_refused (cut, HS_ERROR_MALFORMED, "cut short or damaged");
      return;
    }

  g_autoptr (HsHeap) heap = try_open (cut, 0, NULL);
  g_assert_nonnull (heap);
  g_assert_false (heap->complete);
  hs_test_assert_warns (heap, "packed file is cut short");
  g_assert_cmpuint (hs_test_tally (heap, "Order").count, >, MANY / 2);
  g_assert_cmpuint (hs_test_tally (heap, "Order").count, <, MANY);
}

static void
test_wrong_byte (const void *data)
{
  g_autoptr (GBytes) whole = pack_dump (data, MANY);
  g_autoptr (GBytes) damaged = flip_byte (whole, g_bytes_get_size (whole) * 3 / 4);
  g_autoptr (HsHeap) heap = try_open (damaged, 0, NULL);

  g_assert_nonnull (heap);
  g_assert_false (heap->complete);
  hs_test_assert_warns (heap, "packed file is cut short or damaged");
  g_assert_cmpuint (hs_test_tally (heap, "Order").count, >, MANY / 2);
}

static void
test_gzip_cut_at_every_byte (void)
{
  g_autoptr (GBytes) whole = pack_dump (&packings[0], 20);
  uint64_t n_orders = 0;

  for (size_t size = 3; size < g_bytes_get_size (whole); size++)
    {
      g_autoptr (GBytes) cut = g_bytes_new_from_bytes (whole, 0, size);
      g_autoptr (HsHeap) heap = try_open (cut, 0, NULL);
      const uint64_t found = heap != NULL ? heap->n_objects : 0;

      g_assert_true (heap == NULL || !heap->complete);
      g_assert_cmpuint (found, >=, n_orders);
      g_assert_cmpuint (found, <=, n_orders + 3);
      n_orders = found;
    }
  g_assert_cmpuint (n_orders, ==, 20 + 3);
}

static void
test_gzip_members (void)
{
  static const uint8_t zeroes[700];
  g_autoptr (GBytes) dump = make_dump (MANY);
  g_autoptr (GBytes) members = pack_in_members (dump, 10000);
  g_autoptr (GBytes) padding = g_bytes_new_static (zeroes, sizeof zeroes);
  g_autoptr (GBytes) padded = join (members, padding);

  assert_opens_as_dump (members, MANY);
  assert_opens_as_dump (padded, MANY);
}

static void
test_gzip_resumes_after_bad_member (void)
{
  g_autoptr (GBytes) dump = make_dump (MANY);
  g_autoptr (GBytes) members = pack_in_members (dump, 10000);
  const size_t size = g_bytes_get_size (members);
  g_autoptr (GBytes) before = g_bytes_new_from_bytes (members, 0, size / 4);
  g_autoptr (GBytes) after =
      g_bytes_new_from_bytes (members, size / 4 + 500, size - size / 4 - 500);
  g_autoptr (GBytes) damaged = join (before, after);
  g_autoptr (HsHeap) heap = try_open (damaged, 0, NULL);

  g_assert_false (heap->complete);
  g_assert_cmpuint (hs_test_tally (heap, "Order").count, >, MANY * 95 / 100);
}

static void
test_joined_streams (void)
{
  static const char *const filters[] = { "bzip2", "xz", "zstd" };
  g_autoptr (GBytes) dump = make_dump (50);
  g_autoptr (GBytes) start = g_bytes_new_from_bytes (dump, 0, 1000);
  g_autoptr (GBytes) rest = g_bytes_new_from_bytes (dump, 1000, g_bytes_get_size (dump) - 1000);

  for (size_t i = 0; i < G_N_ELEMENTS (filters); i++)
    {
      g_autoptr (GBytes) first = pack_file (filters[i], start);
      g_autoptr (GBytes) second = pack_file (filters[i], rest);
      g_autoptr (GBytes) both = join (first, second);

      assert_opens_as_dump (both, 50);
    }
}

static void
test_among_other_files (void)
{
  g_autoptr (GBytes) dump = make_dump (50);
  g_autoptr (GBytes) gzipped = pack_file ("gzip", dump);
  g_autoptr (GBytes) nothing = g_bytes_new_static ("", 0);
  g_autoptr (GBytes) threads = g_bytes_new_static ("Full thread dump", 16);
  g_autoptr (GBytes) library = g_bytes_new_static ("\177ELF\2\1\1\0\0\0\0\0\0\0\0\0\3\0>\0", 20);
  g_autoptr (GBytes) minidump = g_bytes_new_static ("MDMP\x93\xa7 of another process", 25);
  g_autoptr (GBytes) bad_jar = g_bytes_new_static ("PK\3\4 and no more", 16);
  g_autoptr (GBytes) zip = pack ("zip", NULL, NULL,
                                 ENTRIES ({ "logs/", nothing }, { "logs/threads.hprof", threads },
                                          { "libcoreclr.so", library }, { "crash.dmp", minidump },
                                          { "../größe.gz", gzipped }, { "app.jar", bad_jar }));
  g_autoptr (GBytes) bundle =
      pack ("pax", "zstd", NULL, ENTRIES ({ "empty", nothing }, { "a.zip", zip }));
  g_autoptr (HsHeap) heap = try_open (bundle, 0, NULL);

  assert_opens_as_dump (zip, 50);
  assert_opens_as_dump (bundle, 50);
  g_assert_cmpstr (hs_test_fact (heap, "archive_entry"), ==, "a.zip/../größe.gz");
}

static GBytes *
pack_four_dumps (void)
{
  g_autoptr (GBytes) one = make_dump (1);
  g_autoptr (GBytes) two = make_dump (2);
  g_autoptr (GBytes) three = make_dump (3);
  g_autoptr (GBytes) both = join (two, three);
  g_autoptr (GBytes) graph = hs_gcdump_writer_example (4);

  return pack ("pax", "gzip", NULL,
               ENTRIES ({ "one", one }, { "both", both }, { "\033four", graph }));
}

static void
test_several_dumps (void)
{
  static const char *const names[] = { "one", "both · Dump 1", "both · Dump 2", "\\u001bfour" };
  g_autoptr (GBytes) archive = pack_four_dumps ();
  g_autoptr (GError) error = NULL;

  for (uint32_t index = 0; index < 4; index++)
    {
      const HsOpenOptions options = { .dump_index = index };
      g_autoptr (HsHeap) first = try_open (archive, index, NULL);
      g_autoptr (HsHeap) again = hs_heap_open_mapped (first->file, "again", &options, NULL, NULL);
      const HsHeap *const heaps[] = { first, again };

      for (size_t i = 0; i < G_N_ELEMENTS (heaps); i++)
        {
          g_assert_true (heaps[i]->complete);
          g_assert_cmpuint (hs_test_tally (heaps[i], "Order").count, ==, index + 1);
          g_assert_cmpuint (heaps[i]->dump_index, ==, index);
          g_assert_cmpuint (heaps[i]->dump_names->len, ==, 4);
          g_assert_true (g_str_has_prefix (heaps[i]->dump_names->pdata[index], names[index]));
        }
    }
  g_assert_null (try_open (archive, 4, &error));
  g_assert_error (error, HS_ERROR, HS_ERROR_NOT_FOUND);
  hs_test_assert_holds (error->message, "only 4 dumps");
}

static void
test_several_dumps_in_one_stream (void)
{
  g_autoptr (GBytes) one = make_dump (1);
  g_autoptr (GBytes) two = make_dump (2);
  g_autoptr (GBytes) both = join (one, two);
  g_autoptr (GBytes) packed = pack_file ("xz", both);
  g_autoptr (GBytes) graph = hs_gcdump_writer_example (4);
  g_autoptr (HsHeap) second = try_open (packed, 1, NULL);

  assert_is_dump (second, 2);
  g_assert_cmpuint (second->dump_names->len, ==, 2);
  g_assert_null (try_open (packed, 2, NULL));
  g_assert_null (try_open (graph, 1, NULL));
}

static char *
fingerprint_of (const char *path, uint32_t dump_index)
{
  g_autoptr (HsHeap) heap = hs_test_open (path, &(HsOpenOptions){ .dump_index = dump_index });

  g_assert_nonnull (heap->fingerprint);
  return g_strdup (heap->fingerprint);
}

static void
test_fingerprint (void)
{
  g_autoptr (GBytes) archive = pack_four_dumps ();
  g_autoptr (GBytes) other = pack_dump (&packings[0], 1);
  g_autofree char *path = write_bytes ("fingerprint", archive);
  g_autoptr (GHashTable) seen = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, NULL);

  for (uint32_t index = 0; index < 4; index++)
    {
      g_assert_true (g_hash_table_add (seen, fingerprint_of (path, index)));
      g_assert_false (g_hash_table_add (seen, fingerprint_of (path, index)));
    }
  g_free (write_bytes ("fingerprint", other));
  g_assert_true (g_hash_table_add (seen, fingerprint_of (path, 0)));
}

static void
test_nothing_is_left_behind (void)
{
  g_autoptr (GBytes) packed = pack_dump (&packings[0], 5);
  g_autoptr (HsHeap) heap = try_open (packed, 0, NULL);
  g_autofree char *cache = hs_cache_folder_get_path ();
  g_autoptr (GDir) folder = g_dir_open (cache, 0, NULL);
  GStatBuf status;

  assert_is_dump (heap, 5);
  g_assert_null (g_dir_read_name (folder));
  g_assert_no_errno (g_stat (cache, &status));
  g_assert_cmpuint (status.st_mode & 0777, ==, 0700);
}

typedef struct
{
  GCancellable *cancellable;
  HsProgress *progress;
  double fraction;
} Watcher;

static bool
cancel_at_start_cb (const uint8_t *start, size_t size, void *data)
{
  Watcher *watcher = data;

  g_assert_cmpstr (hs_progress_poll (watcher->progress, &watcher->fraction), ==, "Unpacking");
  g_cancellable_cancel (watcher->cancellable);
  return true;
}

static void
ignore_damage_cb (uint32_t n_found, void *data)
{
}

static void
test_progress_and_cancel (const void *data)
{
  static const HsUnpackVisitor visitor = { .wants = cancel_at_start_cb,
                                           .damaged = ignore_damage_cb };
  g_autoptr (GBytes) packed = pack_dump (data, 3 * MANY);
  g_autoptr (HsMappedFile) file = hs_mapped_file_new_for_bytes (packed);
  g_autoptr (GCancellable) cancellable = g_cancellable_new ();
  g_autoptr (HsProgress) progress = hs_progress_new (cancellable);
  g_autoptr (GError) error = NULL;
  Watcher watcher = { cancellable, progress, 0 };

  g_assert_false (hs_unpack (file, UINT64_MAX, &visitor, &watcher, progress, &error));
  g_assert_error (error, G_IO_ERROR, G_IO_ERROR_CANCELLED);
  g_assert_cmpfloat (watcher.fraction, >, 0);
  hs_progress_poll (progress, &watcher.fraction);
  g_assert_cmpfloat (watcher.fraction, <, 1);
}

static void
test_public_dump (void)
{
  g_autofree char *path = hs_test_public_dump ("hotspot/mat_java_pid1884.0001.hprof.gz");
  g_autoptr (HsHeap) heap = path != NULL ? hs_test_open (path, NULL) : NULL;

  g_assert_true (heap == NULL || heap->complete);
}

static void
add_for_packing (const char *name, const Packing *packing, GTestDataFunc func)
{
  g_autofree char *path = g_strdup_printf ("/packed/%s/%s", packing->id, name);

  g_test_add_data_func (path, packing, func);
}

void
add_packed_tests (void)
{
  for (size_t i = 0; i < G_N_ELEMENTS (packings); i++)
    {
      add_for_packing ("whole", &packings[i], test_whole);
      add_for_packing ("cut", &packings[i], test_cut);
      if (packings[i].has_checksum)
        add_for_packing ("wrong-byte", &packings[i], test_wrong_byte);
      if (i == 0 || g_str_equal (packings[i].id, "zip") || g_str_equal (packings[i].id, "zstd"))
        add_for_packing ("progress-and-cancel", &packings[i], test_progress_and_cancel);
    }
  g_test_add_func ("/packed/gzip/cut-at-every-byte", test_gzip_cut_at_every_byte);
  g_test_add_func ("/packed/gzip/members", test_gzip_members);
  g_test_add_func ("/packed/gzip/resumes-after-bad-member", test_gzip_resumes_after_bad_member);
  g_test_add_func ("/packed/joined-streams", test_joined_streams);
  g_test_add_func ("/packed/among-other-files", test_among_other_files);
  g_test_add_func ("/packed/several-dumps", test_several_dumps);
  g_test_add_func ("/packed/several-dumps-in-one-stream", test_several_dumps_in_one_stream);
  g_test_add_func ("/packed/fingerprint", test_fingerprint);
  g_test_add_func ("/packed/nothing-is-left-behind", test_nothing_is_left_behind);
  g_test_add_func ("/packed/public-dump", test_public_dump);
}
