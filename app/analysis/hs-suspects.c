#include "analysis/hs-suspects.h"

#include "analysis/hs-accumulation.h"
#include "analysis/hs-analysis-private.h"
#include "analysis/hs-suspect-words.h"
#include "base/hs-parallel.h"
#include "heap/hs-object.h"

#include <glib/gi18n.h>

#define MAX_ENDED_CLASSES 20U

typedef struct
{
  const HsAnalysis *analysis;
  uint8_t *has_ended; /* By place, so that an object comes before those that it retains. */
} EndedSearch;

static bool
mark_ended (const HsSlice *slice, void *data, GError **error)
{
  const EndedSearch *search = data;
  const HsHeap *heap = hs_analysis_heap (search->analysis);
  const uint8_t *strengths = hs_analysis_strengths (search->analysis);
  const HsPlace *places = hs_analysis_tree (search->analysis)->places;

  for (HsObject object = (HsObject) slice->first; object < slice->end; object++)
    if (strengths[object] == HS_STRENGTH_STRONG && hs_object_ended_life (heap, object) != NULL)
      search->has_ended[places[object]] = true;
  return true;
}

static int
compare_suspects (const void *left, const void *right)
{
  const HsSuspect *a = left;
  const HsSuspect *b = right;

  return a->weight != b->weight ? HS_COMPARE (b->weight, a->weight)
                                : HS_COMPARE (a->object, b->object);
}

/* Appends one suspect for each class, with its largest instance for the example. */
static bool
group_ended (const EndedSearch *search, GArray *suspects, GError **error)
{
  const HsHeap *heap = hs_analysis_heap (search->analysis);
  const HsDominatorTree *tree = hs_analysis_tree (search->analysis);
  hs_autobig struct
  {
    uint32_t number; /* Of its suspect, from 1. */
    HsPlace counted_up_to;
  } *classes = hs_big_alloc (hs_heap_n_types (heap), sizeof *classes, error);

  if (classes == NULL)
    return false;
  for (HsPlace place = 0; place < tree->n_places; place++)
    {
      if (!search->has_ended[place])
        continue;

      const HsObject object = tree->nodes[place];
      const HsTypeId type = heap->object_types[object];
      const uint64_t retained = hs_dominator_tree_retained (tree, place);
      if (classes[type].number == 0)
        {
          g_array_append_vals (
              suspects,
              &(HsSuspect){ .kind = HS_SUSPECT_ENDED_LIFE, .object = object, .type = type }, 1);
          classes[type].number = suspects->len;
        }

      HsSuspect *suspect = &g_array_index (suspects, HsSuspect, classes[type].number - 1);
      suspect->count++;
      if (retained > hs_analysis_retained (search->analysis, suspect->object))
        suspect->object = object;
      if (place >= classes[type].counted_up_to)
        {
          suspect->retained += retained;
          suspect->native += hs_analysis_retained_native (search->analysis, object);
          suspect->weight = suspect->retained + suspect->native;
          classes[type].counted_up_to = tree->ends[place];
        }
    }
  return true;
}

static bool
find_ended (const HsAnalysis *analysis, GArray *suspects, HsProgress *progress, GError **error)
{
  const HsHeap *heap = hs_analysis_heap (analysis);

  if (!hs_heap_has_life_cycles (heap))
    return true;

  hs_autobig uint8_t *has_ended =
      hs_big_new (uint8_t, hs_analysis_tree (analysis)->n_places, error);
  EndedSearch search = { analysis, has_ended };
  if (has_ended == NULL ||
      !hs_parallel_for (heap->n_objects, HS_SLICE_OBJECTS, mark_ended, &search, progress, error) ||
      !group_ended (&search, suspects, error))
    return false;
  g_array_sort (suspects, compare_suspects);
  g_array_set_size (suspects, MIN (suspects->len, MAX_ENDED_CLASSES));
  return true;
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
  if (!find_ended (analysis, suspects, progress, error) ||
      !hs_find_accumulations (analysis, large, progress, error))
    return NULL;
  g_array_sort (large, compare_suspects);
  g_array_append_vals (suspects, large->data, large->len);

  for (guint i = 0; i < suspects->len; i++)
    {
      HsSuspect *suspect = &g_array_index (suspects, HsSuspect, i);

      suspect->path = hs_path_to (analysis, suspect->object, HS_PATH_FOLDED, progress, error);
      if (suspect->path == NULL || !hs_suspect_put_in_words (suspect, analysis, progress, error))
        return NULL;
    }
  return g_steal_pointer (&suspects);
}

const char *
hs_suspect_kind_id (HsSuspectKind kind)
{
  static const char *const ids[] = {
    [HS_SUSPECT_ENDED_LIFE] = "ended-life",
    [HS_SUSPECT_ACCUMULATION] = "accumulation",
    [HS_SUSPECT_CLASS] = "class",
  };

  return ids[kind];
}
