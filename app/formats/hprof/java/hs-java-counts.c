/* Lock-free queues and older skip lists keep no size, and a leak can make one of any length. They
 * are counted once, so that asking for a size stays quick. */

#include "formats/hprof/java/hs-java-collections.h"

#include <glib/gi18n.h>

typedef struct
{
  HsProgress *progress;
  uint64_t size;
  uint64_t n_nodes; /* That all walks have taken. */
} Counter;

static bool
is_uncounted (const HsJavaMatch *match)
{
  return match != NULL && (match->form & HS_JAVA_UNCOUNTED);
}

static bool
count_entry (HsValue key, HsValue value, void *data)
{
  Counter *counter = data;

  return hs_progress_check_at (counter->progress, ++counter->size, NULL);
}

static bool
count_collection (HsHprof *dump, const HsJavaView *view, Counter *counter, GError **error)
{
  counter->size = 0;
  counter->n_nodes += hs_java_walk_uncounted (view, count_entry, counter);
  return hs_progress_check (counter->progress, error) &&
         hs_id_map_set (&dump->java->counts, view->object, counter->size + 1, error);
}

bool
hs_java_count_collections (HsHprof *dump, HsProgress *progress, GError **error)
{
  const HsJavaMatch *const *matches = dump->java->collections.by_type;
  const HsHeap *heap = dump->heap;
  const uint32_t n_objects = dump->heap->n_objects;
  Counter counter = { .progress = progress };
  uint64_t n_left = 0;

  for (HsTypeId type = 0; type < dump->n_classes; type++)
    if (is_uncounted (matches[type]))
      n_left += dump->classes[type].fit.n_objects;
  if (n_left > 0)
    hs_progress_begin (progress, _ ("Looking into collections"), 0);

  /* A walk passes a node twice at most, and no two collections share one but in a damaged dump. */
  for (HsObject object = 0; object < n_objects && n_left > 0 && counter.n_nodes <= 2ULL * n_objects;
       object++)
    {
      if (!is_uncounted (matches[hs_heap_type_id (heap, object)]))
        continue;
      n_left--;

      const HsJavaView view = hs_java_view_collection (dump, object);
      if (!count_collection (dump, &view, &counter, error))
        return false;
    }
  return true;
}
