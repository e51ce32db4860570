/* Gathers the suspects from their finders, puts them in order, and gives each its path and its
 * words. */

#include "analysis/suspects/hs-suspects-private.h"

#include <glib/gi18n.h>

#define MAX_DESTROYED_CLASSES 20U

static int
compare_suspects (const void *left, const void *right)
{
  const HsSuspect *a = left;
  const HsSuspect *b = right;

  if (hs_suspect_is_certain (a) != hs_suspect_is_certain (b))
    return hs_suspect_is_certain (a) ? -1 : 1;
  return a->weight != b->weight ? HS_COMPARE (b->weight, a->weight)
                                : HS_COMPARE (a->object, b->object);
}

static bool
find_large (const HsAnalysis *analysis, GArray *suspects, HsProgress *progress, GError **error)
{
  g_auto (HsWeights) weights = { 0 };

  return hs_weights_init (&weights, analysis, progress, error) &&
         hs_find_accumulations (analysis, &weights, suspects, progress, error) &&
         hs_find_finalizer_backlog (analysis, weights.least, suspects, progress, error);
}

static void
clear_suspect (void *data)
{
  HsSuspect *suspect = data;

  g_free (suspect->name);
  g_free (suspect->reason);
  g_free (suspect->detail);
  g_clear_pointer (&suspect->path, g_array_unref);
}

GArray *
hs_find_suspects (HsAnalysis *analysis, HsProgress *progress, GError **error)
{
  g_autoptr (GArray) suspects = g_array_new (FALSE, FALSE, sizeof (HsSuspect));
  g_autoptr (GArray) large = g_array_new (FALSE, FALSE, sizeof (HsSuspect));

  g_array_set_clear_func (suspects, clear_suspect);
  hs_progress_begin (progress, _ ("Looking for leaks"), 0);
  if (!hs_find_destroyed (analysis, suspects, progress, error) ||
      !find_large (analysis, large, progress, error))
    return NULL;
  g_array_sort (suspects, compare_suspects);
  g_array_set_size (suspects, MIN (suspects->len, MAX_DESTROYED_CLASSES));
  g_array_sort (large, compare_suspects);
  g_array_append_vals (suspects, large->data, large->len);

  for (guint i = 0; i < suspects->len; i++)
    {
      HsSuspect *suspect = &g_array_index (suspects, HsSuspect, i);

      suspect->path = hs_path_to (analysis, suspect->object, HS_PATH_FOLDED, progress, error);
      if (suspect->path == NULL || !hs_suspect_put_in_words (suspect, analysis, progress, error))
        return NULL;
    }
  return hs_heap_check_file (hs_analysis_heap (analysis), error) ? g_steal_pointer (&suspects)
                                                                 : NULL;
}

const char *
hs_suspect_kind_id (HsSuspectKind kind)
{
  static const char *const ids[] = {
    [HS_SUSPECT_DESTROYED] = "ended-life",
    [HS_SUSPECT_ACCUMULATION] = "accumulation",
    [HS_SUSPECT_CLASS] = "class",
    [HS_SUSPECT_FINALIZER_BACKLOG] = "finalizer-backlog",
  };

  return ids[kind];
}
