#include "ui/hs-dump-source.h"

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
