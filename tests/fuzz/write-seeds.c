/* Usage: write-seeds FOLDER. Writes each target's seeds into a folder of its name in FOLDER. */

#include "seeds.h"

#include <glib/gstdio.h>

static gboolean
write_seed (const char *parent, const SeedKind *kind, uint32_t number, GError **error)
{
  g_autofree char *folder = g_build_filename (parent, kind->target, NULL);
  g_autofree char *path = g_strdup_printf ("%s/%s-%u", folder, kind->name, number);
  g_autoptr (GBytes) seed = kind->make (number);

  g_mkdir_with_parents (folder, 0755);
  return g_file_set_contents (path, g_bytes_get_data (seed, NULL), (gssize) g_bytes_get_size (seed),
                              error);
}

int
main (int argc, char **argv)
{
  g_autoptr (GError) error = NULL;

  if (argc != 2)
    return 2;
  for (const SeedKind *kind = seed_kinds; kind->name != NULL; kind++)
    for (uint32_t number = 0; number < kind->count; number++)
      if (!write_seed (argv[1], kind, number, &error))
        {
          g_printerr ("%s\n", error->message);
          return 1;
        }
  return 0;
}
