/* The answers must not depend on threads, on where the arrays lie, or on a saved index. */

#include "analysis/classes/hs-class-tree.h"
#include "analysis/dominators/hs-index-cache.h"
#include "analysis/paths/hs-path.h"
#include "base/hs-cache-folder.h"
#include "base/hs-memory-budget.h"
#include "base/hs-parallel.h"
#include "support/hs-test-files.h"
#include "support/hs-test-heap.h"

#include <errno.h>
#include <glib/gstdio.h>
#include <sys/resource.h>
#include <utime.h>

#define SMALL 200U
#define MANY_SLICES (5 * HS_SLICE_OBJECTS)

static HsHeap *
heap_new (uint32_t n_objects, uint32_t seed, const char *fingerprint)
{
  g_autoptr (GRand) random = g_rand_new_with_seed (seed);
  HsHeap *heap = hs_test_heap_new ();

  hs_heap_add_type (heap, "Even", NULL);
  hs_heap_add_type (heap, "Odd", NULL);
  for (HsObject object = 0; object < n_objects; object++)
    hs_test_heap_add_object (heap, object % 2, 16 + g_rand_int (random) % 100);
  for (uint32_t i = 0; i < 2 * n_objects; i++)
    hs_test_heap_add_reference (heap, i / 2, g_rand_int (random) % n_objects,
                                i % 50 == 49 ? HS_STRENGTH_WEAK : HS_STRENGTH_STRONG, "field");
  hs_heap_add_root (heap, 0, HS_STRENGTH_STRONG, "root", NULL);
  hs_test_heap_finish (heap);
  heap->fingerprint = fingerprint;
  return heap;
}

static void
assert_same (HsAnalysis *expected, HsAnalysis *actual)
{
  const HsHeap *heap = hs_analysis_heap (expected);

  for (HsObject object = 0; object < heap->n_objects; object++)
    {
      g_assert_cmpuint (hs_analysis_retained (actual, object), ==,
                        hs_analysis_retained (expected, object));
      g_assert_cmpuint (hs_analysis_dominator (actual, object), ==,
                        hs_analysis_dominator (expected, object));
      g_assert_cmpint (hs_analysis_strength (actual, object), ==,
                       hs_analysis_strength (expected, object));
    }
  for (HsStrength strength = 0; strength < HS_N_STRENGTHS; strength++)
    g_assert_cmpuint (hs_analysis_strength_total (actual, strength).shallow, ==,
                      hs_analysis_strength_total (expected, strength).shallow);
  g_assert_cmpuint (hs_analysis_type_retained (actual, 1), ==,
                    hs_analysis_type_retained (expected, 1));

  g_autoptr (GArray) path = hs_path_to (expected, SMALL - 1, HS_PATH_EVERY_STEP, NULL, NULL);
  g_autoptr (GArray) other = hs_path_to (actual, SMALL - 1, HS_PATH_EVERY_STEP, NULL, NULL);
  g_assert_cmpuint (other->len, ==, path->len);
  for (guint i = 0; i < path->len; i++)
    g_assert_cmpuint (g_array_index (other, HsPathStep, i).object, ==,
                      g_array_index (path, HsPathStep, i).object);
}

/* Analyses and saves as the programs do. Returns whether the saved index was used. */
static bool
open_and_check (HsHeap *heap)
{
  g_autoptr (HsAnalysis) expected = hs_analysis_new (heap, HS_INDEX_IGNORE, NULL, NULL);
  g_autoptr (HsAnalysis) actual = hs_analysis_new (heap, HS_INDEX_USE, NULL, NULL);
  g_autoptr (HsClassTree) classes = hs_class_tree_from_index (
      heap, &(HsClassQuery){ .grouping = HS_GROUP_FLAT, .space = HS_ALL_SPACES });

  g_assert_true (classes != NULL || !hs_analysis_is_from_index (actual));
  for (HsTypeId type = 0; classes != NULL && type < hs_heap_n_types (heap); type++)
    g_assert_cmpuint (hs_class_tree_find (classes, type)->totals.retained, ==,
                      hs_analysis_type_retained (expected, type));
  g_assert_false (hs_analysis_is_from_index (expected));
  assert_same (expected, actual);
  hs_analysis_save_index (actual, NULL);
  return hs_analysis_is_from_index (actual);
}

static char *
only_index (void)
{
  g_autofree char *folder = hs_cache_folder_get_path ();
  g_autoptr (GDir) dir = g_dir_open (folder, 0, NULL);
  char *path = g_build_filename (folder, g_dir_read_name (dir), NULL);

  g_assert_null (g_dir_read_name (dir));
  return path;
}

static void
test_threads_and_files_change_nothing (void)
{
  g_autoptr (HsHeap) heap = heap_new (MANY_SLICES, 1, NULL);

  hs_parallel_set_threads (1);
  g_autoptr (HsAnalysis) serial = hs_analysis_new (heap, HS_INDEX_IGNORE, NULL, NULL);
  hs_parallel_set_threads (7);
  g_autoptr (HsAnalysis) parallel = hs_analysis_new (heap, HS_INDEX_IGNORE, NULL, NULL);
  hs_memory_budget_set (0);
  g_autoptr (HsAnalysis) in_files = hs_analysis_new (heap, HS_INDEX_IGNORE, NULL, NULL);
  assert_same (serial, parallel);
  assert_same (serial, in_files);
  hs_memory_budget_set (UINT64_MAX);
  hs_parallel_set_threads (0);
}

static void
test_index_is_reused_and_private (void)
{
  g_autoptr (HsHeap) heap = heap_new (MANY_SLICES, 1, "dump");
  struct stat status;

  g_assert_false (open_and_check (heap));
  g_assert_true (open_and_check (heap));

  g_autofree char *path = only_index ();
  g_assert_no_errno (stat (path, &status));
  g_assert_cmpuint (status.st_mode & 0077, ==, 0);
  g_assert_true (hs_index_cache_clear (NULL));
  g_assert_cmpuint (hs_index_cache_usage ().count, ==, 0);
}

static void
test_nothing_is_saved_unless_wanted (void)
{
  g_autoptr (HsHeap) heap = heap_new (SMALL, 1, "dump");
  g_autoptr (HsHeap) piped = heap_new (SMALL, 1, NULL);
  g_autoptr (HsAnalysis) analysis = hs_analysis_new (heap, HS_INDEX_IGNORE, NULL, NULL);

  hs_analysis_save_index (analysis, NULL);
  open_and_check (piped);
  g_assert_cmpuint (hs_index_cache_usage ().count, ==, 0);
}

static void
test_another_heap_is_rebuilt (void)
{
  g_autoptr (HsHeap) heap = heap_new (SMALL, 1, "dump");
  g_autoptr (HsHeap) touched = heap_new (SMALL, 1, "touched dump");
  g_autoptr (HsHeap) changed_unnoticed = heap_new (SMALL, 2, "dump");

  g_assert_false (open_and_check (heap));
  g_assert_false (open_and_check (touched));
  g_assert_false (open_and_check (changed_unnoticed));
  g_assert_true (open_and_check (changed_unnoticed));
}

static void
replace_file (const char *path, const char *bytes, gsize size)
{
  g_assert_no_errno (g_unlink (path));
  g_assert_true (
      g_file_set_contents_full (path, bytes, (gssize) size, G_FILE_SET_CONTENTS_NONE, 0600, NULL));
}

static void
test_damage_anywhere_gives_no_wrong_answer (void)
{
  g_autoptr (HsHeap) heap = heap_new (SMALL, 1, "dump");
  g_autofree char *bytes = NULL;
  gsize size = 0;

  open_and_check (heap);

  g_autofree char *path = only_index ();
  g_assert_true (g_file_get_contents (path, &bytes, &size, NULL));
  for (gsize at = 0; at < size; at += at < 128 ? 1 : 29)
    {
      bytes[at] ^= 0x10;
      replace_file (path, bytes, size);
      bytes[at] ^= 0x10;

      /* Only the unused bytes between sections can change without a rebuild. */
      g_assert_true (!open_and_check (heap) || (at >= 128 && bytes[at] == 0));
      replace_file (path, bytes, at);
      g_assert_false (open_and_check (heap));
    }
  g_assert_true (open_and_check (heap));
}

static void
test_cache_keeps_to_its_limit (void)
{
  g_autoptr (HsHeap) old = heap_new (SMALL, 1, "old");
  g_autoptr (HsHeap) newer = heap_new (SMALL, 1, "newer");
  g_autoptr (HsHeap) newest = heap_new (SMALL, 1, "newest");
  g_autoptr (HsHeap) too_large = heap_new (10 * SMALL, 1, "too large");

  open_and_check (old);

  g_autofree char *path = only_index ();
  g_autofree char *limit =
      g_strdup_printf ("%" G_GUINT64_FORMAT, 2 * hs_index_cache_usage ().bytes);
  g_assert_no_errno (g_utime (path, &(struct utimbuf){ 1000, 1000 }));
  g_setenv ("HEAPSIZER_CACHE_LIMIT", limit, TRUE);
  open_and_check (newer);
  open_and_check (newest);
  open_and_check (too_large);
  g_assert_cmpuint (hs_index_cache_usage ().count, ==, 2);
  g_assert_true (open_and_check (newer));
  g_assert_true (open_and_check (newest));
  g_assert_false (open_and_check (old));
  g_unsetenv ("HEAPSIZER_CACHE_LIMIT");
}

static void
test_full_disk_costs_only_speed (void)
{
  if (g_test_subprocess ())
    {
      g_autoptr (HsHeap) heap = heap_new (SMALL, 1, "dump");

      g_assert_no_errno (setrlimit (RLIMIT_FSIZE, &(struct rlimit){ 1000, 1000 }));
      g_assert_false (open_and_check (heap));
      g_assert_cmpuint (hs_index_cache_usage ().count, ==, 0);
      return;
    }
  g_test_trap_subprocess (NULL, 0, 0);
  g_test_trap_assert_passed ();
}

static void
test_unusable_folder_costs_only_speed (void)
{
  g_autoptr (HsHeap) heap = heap_new (SMALL, 1, "dump");
  g_autofree char *folder = hs_cache_folder_get_path ();

  g_assert_no_errno (g_mkdir_with_parents (g_get_user_cache_dir (), 0700));
  g_assert_true (g_file_set_contents (folder, "in the way", -1, NULL));
  g_assert_false (open_and_check (heap));
  g_assert_false (open_and_check (heap));
}

static void
run_without_cache_folder (const void *test)
{
  g_autofree char *folder = hs_cache_folder_get_path ();

  g_assert_true (hs_index_cache_clear (NULL));
  g_assert_true (g_remove (folder) == 0 || errno == ENOENT);
  ((GTestFunc) test) ();
}

static void
add_test (const char *path, GTestFunc test)
{
  g_test_add_data_func (path, (const void *) test, run_without_cache_folder);
}

int
main (int argc, char **argv)
{
  g_autofree char *cache_home = hs_test_scratch_path ("cache");

  g_setenv ("XDG_CACHE_HOME", cache_home, TRUE);
  g_setenv ("HEAPSIZER_INDEX_FROM", "0", TRUE);
  g_test_init (&argc, &argv, NULL);
  add_test ("/index/threads-and-files-change-nothing", test_threads_and_files_change_nothing);
  add_test ("/index/is-reused-and-private", test_index_is_reused_and_private);
  add_test ("/index/nothing-is-saved-unless-wanted", test_nothing_is_saved_unless_wanted);
  add_test ("/index/another-heap-is-rebuilt", test_another_heap_is_rebuilt);
  add_test ("/index/damage-anywhere", test_damage_anywhere_gives_no_wrong_answer);
  add_test ("/index/cache-keeps-to-its-limit", test_cache_keeps_to_its_limit);
  add_test ("/index/full-disk", test_full_disk_costs_only_speed);
  add_test ("/index/unusable-folder", test_unusable_folder_costs_only_speed);
  return g_test_run ();
}
