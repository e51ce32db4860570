#include "base/hs-data-files.h"

#include "config.h"

#include <glib/gi18n.h>
#include <locale.h>

/* No program is built deeper than tests/bench/window. */
#define DEEPEST_PROGRAM 4

char *
hs_build_folder_find (const char *name)
{
  g_autofree char *path = g_file_read_link ("/proc/self/exe", NULL);

  for (int level = 0; level < DEEPEST_PROGRAM && path != NULL; level++)
    {
      char *folder = g_path_get_dirname (path);
      g_autofree char *mark = g_build_filename (folder, "meson-info", NULL);

      g_free (path);
      path = folder;
      if (g_file_test (mark, G_FILE_TEST_IS_DIR))
        return g_build_filename (folder, name, NULL);
    }
  return NULL;
}

char *
hs_sample_dump_get_path (void)
{
  char *built = hs_build_folder_find ("data/sample.hprof");

  return built != NULL ? built : g_build_filename (HS_PKGDATADIR, "sample.hprof", NULL);
}

void
hs_translations_init (void)
{
  g_autofree char *built = hs_build_folder_find ("po");

  setlocale (LC_ALL, "");
  bindtextdomain (GETTEXT_PACKAGE, built != NULL ? built : HS_LOCALEDIR);
  bind_textdomain_codeset (GETTEXT_PACKAGE, "UTF-8");
  textdomain (GETTEXT_PACKAGE);
}
