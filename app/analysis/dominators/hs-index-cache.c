#include "analysis/dominators/hs-index-cache.h"

#include "base/hs-big-array.h"
#include "base/hs-cache-folder.h"
#include "base/hs-units.h"

#include <errno.h>
#include <gio/gio.h>
#include <glib/gi18n.h>
#include <glib/gstdio.h>
#include <sys/statvfs.h>

#define DEFAULT_LIMIT 10000000000ULL

/* The name of a file that is being written, or whose writer was killed, goes on after this. */
#define EXTENSION ".index"

typedef struct
{
  char *path;
  uint64_t bytes;
  int64_t used_at;
} Entry;

static void
clear_entry (void *data)
{
  g_free (((Entry *) data)->path);
}

static int
compare_use (const void *left, const void *right)
{
  const Entry *a = left;
  const Entry *b = right;

  return HS_COMPARE (a->used_at, b->used_at);
}

/* Least recently used first. */
static GArray *
list_entries (void)
{
  g_autofree char *folder = hs_cache_folder_get_path ();
  g_autoptr (GDir) dir = g_dir_open (folder, 0, NULL);
  GArray *entries = g_array_new (FALSE, FALSE, sizeof (Entry));

  g_array_set_clear_func (entries, clear_entry);
  for (const char *name; dir != NULL && (name = g_dir_read_name (dir)) != NULL;)
    {
      g_autofree char *path = g_build_filename (folder, name, NULL);
      struct stat status;

      if (strstr (name, EXTENSION) != NULL && lstat (path, &status) == 0 &&
          S_ISREG (status.st_mode))
        {
          const Entry entry = { g_steal_pointer (&path), (uint64_t) status.st_size,
                                status.st_mtim.tv_sec * G_USEC_PER_SEC +
                                    status.st_mtim.tv_nsec / 1000 };

          g_array_append_val (entries, entry);
        }
    }
  g_array_sort (entries, compare_use);
  return entries;
}

static HsCacheUsage
usage_of (const GArray *entries)
{
  const char *setting = g_getenv ("HEAPSIZER_CACHE_LIMIT");
  HsCacheUsage usage = { .count = entries->len };

  if (setting == NULL || !hs_parse_size (setting, &usage.limit))
    usage.limit = DEFAULT_LIMIT;
  for (guint i = 0; i < entries->len; i++)
    usage.bytes += g_array_index (entries, Entry, i).bytes;
  return usage;
}

HsCacheUsage
hs_index_cache_usage (void)
{
  g_autoptr (GArray) entries = list_entries ();

  return usage_of (entries);
}

bool
hs_index_cache_clear (GError **error)
{
  g_autoptr (GArray) entries = list_entries ();

  for (guint i = 0; i < entries->len; i++)
    {
      const char *path = g_array_index (entries, Entry, i).path;

      if (g_unlink (path) != 0 && errno != ENOENT)
        {
          const int cause = errno;
          g_autofree char *name = g_filename_display_name (path);

          g_set_error (error, G_IO_ERROR, g_io_error_from_errno (cause),
                       _ ("Cannot remove “%s”: %s"), name, g_strerror (cause));
          return false;
        }
    }
  return true;
}

char *
hs_index_cache_path (const char *name)
{
  g_autofree char *folder = hs_cache_folder_get_path ();

  return g_strconcat (folder, G_DIR_SEPARATOR_S, name, EXTENSION, NULL);
}

bool
hs_index_cache_make_room (uint64_t bytes)
{
  g_autofree char *folder = hs_cache_folder_ensure (NULL);
  g_autoptr (GArray) entries = list_entries ();
  HsCacheUsage usage = usage_of (entries);
  struct statvfs disk;

  if (folder == NULL || bytes > usage.limit)
    return false;
  for (guint i = 0; i < entries->len && usage.bytes > usage.limit - bytes; i++)
    if (g_unlink (g_array_index (entries, Entry, i).path) == 0)
      usage.bytes -= g_array_index (entries, Entry, i).bytes;
  return usage.bytes <= usage.limit - bytes && statvfs (folder, &disk) == 0 &&
         (uint64_t) disk.f_bavail * disk.f_frsize / 2 >= bytes;
}
