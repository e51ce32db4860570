#include "base/hs-cache-folder.h"

#include <errno.h>
#include <fcntl.h>
#include <gio/gio.h>
#include <glib/gi18n.h>
#include <glib/gstdio.h>
#include <signal.h>

static void
set_folder_error (GError **error, const char *folder, int cause)
{
  g_autofree char *name = g_filename_display_name (folder);

  g_set_error (error, G_IO_ERROR, g_io_error_from_errno (cause), _ ("Cannot write in “%s”: %s"),
               name, g_strerror (cause));
}

char *
hs_cache_folder_get_path (void)
{
  return g_build_filename (g_get_user_cache_dir (), "heapsizer", NULL);
}

char *
hs_cache_folder_ensure (GError **error)
{
  g_autofree char *folder = hs_cache_folder_get_path ();

  /* Writing past the user's limit on file size then fails, like a full disk, instead of killing. */
  signal (SIGXFSZ, SIG_IGN);
  if (g_mkdir_with_parents (folder, 0700) != 0 || g_chmod (folder, 0700) != 0)
    {
      set_folder_error (error, folder, errno);
      return NULL;
    }
  return g_steal_pointer (&folder);
}

static int
open_unnamed_in (const char *folder)
{
  int fd = open (folder, O_TMPFILE | O_RDWR | O_CLOEXEC, 0600);

  if (fd < 0)
    {
      /* Not every file system has O_TMPFILE. */
      g_autofree char *path = g_build_filename (folder, "heapsizer-XXXXXX", NULL);

      fd = g_mkstemp_full (path, O_RDWR | O_CLOEXEC, 0600);
      if (fd >= 0)
        g_unlink (path);
    }
  return fd;
}

int
hs_cache_folder_open_unnamed (GError **error)
{
  g_autofree char *folder = hs_cache_folder_ensure (NULL);
  int fd = folder != NULL ? open_unnamed_in (folder) : -1;

  if (fd < 0)
    fd = open_unnamed_in (g_get_tmp_dir ());
  if (fd < 0)
    set_folder_error (error, g_get_tmp_dir (), errno);
  return fd;
}
