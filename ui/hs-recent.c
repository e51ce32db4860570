#include "ui/hs-recent.h"

#include "base/hs-data-files.h"
#include "views/hs-dump.h"

#include <gtk/gtk.h>

#define GROUP "Heap Dumps"

void
hs_recent_add (const char *path)
{
  /* GTK 4.8 drops the groups if the first byte of the first pointer is 0, so the name starts at an
   * odd address. */
  _Alignas(2) char padded_group[] = " " GROUP;
  g_autofree char *sample = hs_sample_dump_get_path ();
  g_autoptr (GFile) file = g_file_new_for_path (path);
  g_autofree char *uri = g_file_get_uri (file);
  const GtkRecentData data = {
    .mime_type = (char *) "application/octet-stream",
    .app_name = (char *) "HeapSizer",
    .app_exec = (char *) "heapsizer %f",
    .groups = (char *[]){ padded_group + 1, NULL },
  };

  if (!g_str_equal (path, sample) && !hs_path_is_stream (path) &&
      g_file_test (path, G_FILE_TEST_IS_REGULAR))
    gtk_recent_manager_add_full (gtk_recent_manager_get_default (), uri, &data);
}

static int
compare_newest_first (const void *a, const void *b)
{
  return g_date_time_compare (gtk_recent_info_get_modified ((GtkRecentInfo *) b),
                              gtk_recent_info_get_modified ((GtkRecentInfo *) a));
}

/* The file chooser files what it returns under the program's name too, whatever it is. */
static bool
is_dump (GtkRecentInfo *info)
{
  return gtk_recent_info_has_group (info, GROUP) && gtk_recent_info_exists (info);
}

GPtrArray *
hs_recent_list (guint most)
{
  GList *items = gtk_recent_manager_get_items (gtk_recent_manager_get_default ());
  GPtrArray *paths = g_ptr_array_new_with_free_func (g_free);

  items = g_list_sort (items, compare_newest_first);
  for (GList *link = items; link != NULL && paths->len < most; link = link->next)
    {
      char *path = is_dump (link->data)
                       ? g_filename_from_uri (gtk_recent_info_get_uri (link->data), NULL, NULL)
                       : NULL;

      if (path != NULL)
        g_ptr_array_add (paths, path);
    }
  g_list_free_full (items, (GDestroyNotify) gtk_recent_info_unref);
  return paths;
}
