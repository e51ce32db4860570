/* Usage: write-pinned-dump RUNTIME PATH */

#include "cli/pinned-dumps.h"

int
main (int argc, char **argv)
{
  if (argc != 3)
    return 2;

  g_autoptr (GBytes) dump = pinned_dump_new (argv[1]);
  return !g_file_set_contents (argv[2], g_bytes_get_data (dump, NULL),
                               (gssize) g_bytes_get_size (dump), NULL);
}
