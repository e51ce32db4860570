#include "ui/hs-dump-source.h"

#include <sys/stat.h>

HsDumpSource *
hs_dump_source_new (const char *path, const HsOpenOptions *options)
{
  HsDumpSource *source = g_new0 (HsDumpSource, 1);

  source->path = g_strdup (path);
  if (options != NULL)
    {
      source->options = *options;
      source->options.mapping_path = g_strdup (options->mapping_path);
      source->options.assembly_path = g_strdup (options->assembly_path);
    }
  return source;
}

void
hs_dump_source_free (HsDumpSource *source)
{
  g_free (source->path);
  g_free ((char *) source->options.mapping_path);
  g_free ((char *) source->options.assembly_path);
  g_free (source);
}

bool
hs_dump_source_is_at (const HsDumpSource *source, const char *path)
{
  struct stat dump;
  struct stat other;

  return stat (source->path, &dump) == 0 && stat (path, &other) == 0 &&
         dump.st_dev == other.st_dev && dump.st_ino == other.st_ino;
}

bool
hs_path_is_stream (const char *path)
{
  return g_str_equal (path, "/dev/stdin") || g_str_has_prefix (path, "/dev/fd/") ||
         g_str_has_prefix (path, "/proc/");
}
