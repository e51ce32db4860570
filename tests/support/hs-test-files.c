#include "support/hs-test-files.h"

#include <ftw.h>
#include <stdio.h>
#include <unistd.h>

static char *scratch_folder;

char *
hs_test_public_dump (const char *name)
{
  const char *folder = g_getenv ("HEAPSIZER_DUMPS");
  g_autofree char *path = folder != NULL ? g_build_filename (folder, name, NULL)
                                         : g_test_build_filename (G_TEST_DIST, "..", "..", "shared",
                                                                  "dumps", name, NULL);

  if (g_file_test (path, G_FILE_TEST_EXISTS))
    return g_steal_pointer (&path);
  g_test_skip_printf ("the public dump %s is absent", name);
  return NULL;
}

char *
hs_test_sample_dump (void)
{
  return g_test_build_filename (G_TEST_DIST, "..", "data", "sample.hprof", NULL);
}

static int
remove_entry (const char *path, const struct stat *status, int kind, struct FTW *position)
{
  return remove (path);
}

static void
remove_scratch_folder (void)
{
  nftw (scratch_folder, remove_entry, 16, FTW_DEPTH | FTW_PHYS);
  g_free (scratch_folder);
}

char *
hs_test_scratch_path (const char *name)
{
  if (scratch_folder == NULL)
    {
      scratch_folder = g_dir_make_tmp ("heapsizer-test-XXXXXX", NULL);
      g_assert_nonnull (scratch_folder);
      g_assert_cmpint (atexit (remove_scratch_folder), ==, 0);
    }
  return g_build_filename (scratch_folder, name, NULL);
}

char *
hs_test_write_file (const char *name, const void *bytes, size_t size)
{
  char *path = hs_test_scratch_path (name);
  g_autoptr (GError) error = NULL;

  /* Without this, GLib 2.74 would leave the tail of a longer file that was there. */
  unlink (path);
  g_file_set_contents_full (path, bytes, (gssize) size, G_FILE_SET_CONTENTS_NONE, 0600, &error);
  g_assert_no_error (error);
  return path;
}
