#include "views/hs-dump.h"

#include "base/hs-ref-count.h"
#include "formats/hs-what-if.h"

#include <sys/stat.h>

HsDump *
hs_dump_new (const char *path, const HsOpenOptions *options)
{
  HsDump *dump = g_atomic_rc_box_new0 (HsDump);

  g_mutex_init (&dump->lock);
  dump->path = g_strdup (path);
  dump->index_use = HS_INDEX_USE;
  if (options != NULL)
    dump->options = *options;
  dump->options.mapping_path = g_strdup (dump->options.mapping_path);
  dump->options.assembly_path = g_strdup (dump->options.assembly_path);
  return dump;
}

HsDump *
hs_dump_new_baseline (const HsDump *dump, const char *path)
{
  HsDump *baseline = hs_dump_new (path, &dump->options);

  baseline->options.dump_index = 0;
  return baseline;
}

static void
clear_dump (void *data)
{
  HsDump *dump = data;

  g_clear_pointer (&dump->analysis, hs_analysis_unref);
  g_clear_pointer (&dump->heap, hs_heap_unref);
  g_free ((char *) dump->options.mapping_path);
  g_free ((char *) dump->options.assembly_path);
  g_free (dump->path);
  g_mutex_clear (&dump->lock);
}

HS_DEFINE_REF_COUNTED (HsDump, dump, hs_dump, clear_dump)

bool
hs_dump_load (HsDump *dump, HsProgress *progress, GError **error)
{
  g_mutex_lock (&dump->lock);
  if (dump->heap == NULL)
    dump->heap = hs_heap_open (dump->path, &dump->options, progress, error);

  const bool is_loaded = dump->heap != NULL;
  g_mutex_unlock (&dump->lock);
  return is_loaded;
}

bool
hs_dump_analyse (HsDump *dump, HsProgress *progress, GError **error)
{
  if (!hs_dump_load (dump, progress, error))
    return false;
  g_mutex_lock (&dump->lock);
  if (hs_dump_get_analysis (dump) == NULL)
    hs_dump_set_analysis (dump, hs_analysis_new (dump->heap, dump->index_use, progress, error));

  const bool is_analysed = hs_dump_get_analysis (dump) != NULL;
  g_mutex_unlock (&dump->lock);
  if (!is_analysed)
    g_prefix_error (error, "%s: ", dump->heap->display_name);
  return is_analysed;
}

bool
hs_dump_reload (HsDump *dump, const HsDump *earlier, HsProgress *progress, GError **error)
{
  if (g_file_test (dump->path, G_FILE_TEST_IS_REGULAR))
    return hs_dump_load (dump, progress, error);
  dump->heap = hs_heap_open_mapped (earlier->heap->file, earlier->heap->display_name,
                                    &dump->options, progress, error);
  return dump->heap != NULL;
}

HsDump *
hs_dump_predict (const HsDump *dump, const HsShape *shape, HsProgress *progress, GError **error)
{
  g_autoptr (HsDump) predicted = hs_dump_new (dump->path, &dump->options);

  predicted->heap = hs_what_if_open (dump->heap, &dump->options, shape, progress, error);
  return predicted->heap != NULL ? g_steal_pointer (&predicted) : NULL;
}

HsAnalysis *
hs_dump_get_analysis (HsDump *dump)
{
  return g_atomic_pointer_get (&dump->analysis);
}

void
hs_dump_set_analysis (HsDump *dump, HsAnalysis *analysis)
{
  if (!g_atomic_pointer_compare_and_exchange (&dump->analysis, NULL, analysis) && analysis != NULL)
    hs_analysis_unref (analysis);
}

bool
hs_dump_has_changed (const HsDump *dump)
{
  return !hs_heap_check_file (dump->heap, NULL);
}

bool
hs_dump_is_at (const HsDump *dump, const char *path)
{
  struct stat own;
  struct stat other;

  return stat (dump->path, &own) == 0 && stat (path, &other) == 0 && own.st_dev == other.st_dev &&
         own.st_ino == other.st_ino;
}

bool
hs_path_is_stream (const char *path)
{
  return g_str_equal (path, "/dev/stdin") || g_str_has_prefix (path, "/dev/fd/") ||
         g_str_has_prefix (path, "/proc/");
}
