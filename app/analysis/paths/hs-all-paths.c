/* Finds the other ways into an object's best path. The objects of that path are blocked, and the
 * search from the roots notes each reference that runs into one. Then they are opened one by one
 * from the root's end, and the search goes on from each. A way that is found never passes through
 * what comes after it on the path, so it would hold the object even if the best path were cut
 * there. It costs one search over the graph in all. */

#include "analysis/paths/hs-all-paths.h"

#include "analysis/hs-analysis-private.h"
#include "analysis/paths/hs-holding.h"
#include "analysis/paths/hs-path-search.h"

/* Both bound the work for an object that millions refer to. */
#define MAX_WAYS 10000U
#define MAX_STEPS_TO_HOLDER 64U

/* Another way into the best path. */
typedef struct
{
  HsObject source; /* HS_NO_OBJECT for a root. */
  uint32_t joins;  /* The index in the best path of what @source refers to. */
  HsRank rank;
  uint32_t n_alike; /* Earlier ways to the same object from holders of the same class. */
  uint32_t length;
} Way;

struct HsAllPaths
{
  HsAnalysis *analysis;
  GArray *best;      /* HsObject, root first. */
  GArray *ways;      /* Way */
  HsObject *parents; /* Of the search, for the beginning of each way. */
  bool is_complete;
};

typedef struct
{
  HsAllPaths *paths;
  const HsHeap *heap;
  const HsPathSearch *search;
  GHashTable *indices; /* Each blocked object's index in the best path. */
  GHashTable *holders; /* Counts by index and holder. */
  GHashTable *classes; /* Counts by index and the holder's type. */
} Finder;

static HsObject
best_at (const HsAllPaths *paths, uint32_t index)
{
  return g_array_index (paths->best, HsObject, index);
}

/* Returns how often the pair had been counted before. */
static uint32_t
count_pair (GHashTable *counts, uint32_t first, uint32_t second)
{
  const uint64_t key = (uint64_t) second << 32 | (first ^ second);
  const uint32_t before = GPOINTER_TO_UINT (g_hash_table_lookup (counts, &key));

  g_hash_table_insert (counts, g_memdup2 (&key, sizeof key), GUINT_TO_POINTER (before + 1));
  return before;
}

static HsObject
holder_behind (const Finder *finder, HsObject object)
{
  const HsObject *parents = finder->search->parents;

  for (uint32_t step = 0; step < MAX_STEPS_TO_HOLDER && hs_is_storage (finder->heap, object) &&
                          parents[object] != HS_NO_OBJECT;
       step++)
    object = parents[object];
  return object;
}

static void
note_way (HsPathOffer offer, HsRank rank, void *data)
{
  Finder *finder = data;
  HsAllPaths *paths = finder->paths;
  const bool is_root = offer.source == HS_NO_OBJECT;
  const uint32_t joins =
      GPOINTER_TO_UINT (g_hash_table_lookup (finder->indices, GUINT_TO_POINTER (offer.target)));

  if (offer.source == (joins > 0 ? best_at (paths, joins - 1) : HS_NO_OBJECT) ||
      (!is_root && hs_is_storage (finder->heap, offer.source) &&
       (hs_heap_type_of (finder->heap, offer.target)->flags & HS_TYPE_COLLECTION_PART)))
    return;
  if (paths->ways->len == MAX_WAYS)
    {
      paths->is_complete = false;
      return;
    }

  const HsObject holder = is_root ? HS_NO_OBJECT : holder_behind (finder, offer.source);
  if (count_pair (finder->holders, joins, holder) > 0)
    return;

  const HsTypeId type = is_root ? HS_NO_TYPE : hs_heap_type_id (finder->heap, holder);
  const Way way = { .source = offer.source,
                    .joins = joins,
                    .rank = rank,
                    .n_alike = count_pair (finder->classes, joins, type),
                    .length = offer.depth + paths->best->len - joins };
  g_array_append_val (paths->ways, way);
}

/* One holder of each class comes before the second of any. */
static int
compare_ways (const void *left, const void *right)
{
  const Way *a = left;
  const Way *b = right;

  if (a->n_alike != b->n_alike)
    return HS_COMPARE (a->n_alike, b->n_alike);
  return a->rank != b->rank ? HS_COMPARE (a->rank, b->rank) : HS_COMPARE (a->length, b->length);
}

/* Sets @first to the index of the last object that a static field holds, or else to 0. */
static bool
find_last_static (const HsAllPaths *paths, uint32_t *first, HsProgress *progress, GError **error)
{
  const HsHeap *heap = hs_analysis_heap (paths->analysis);

  for (*first = paths->best->len - 1; *first > 0; --*first)
    {
      const HsObject holder = best_at (paths, *first - 1);

      if (hs_object_represented_type (heap, holder) == HS_NO_TYPE)
        continue;

      g_auto (HsReference) reference = { 0 };
      if (!hs_find_reference (paths->analysis, holder, best_at (paths, *first), &reference,
                              progress, error))
        return false;
      if (reference.kind == HS_REFERENCE_STATIC)
        break;
    }
  return true;
}

static void
block_best_path (Finder *finder, HsPathSearch *search, uint32_t first)
{
  HsObject holder = HS_NO_OBJECT;

  for (uint32_t i = 0; i < finder->paths->best->len; i++)
    {
      const HsObject object = best_at (finder->paths, i);

      if (i >= first)
        {
          search->parents[object] = HS_PATH_BLOCKED;
          g_hash_table_insert (finder->indices, GUINT_TO_POINTER (object), GUINT_TO_POINTER (i));
          count_pair (finder->holders, i, holder);
        }
      if (i == 0 || !hs_is_storage (finder->heap, object))
        holder = object;
    }
}

static bool
find_ways (HsAllPaths *paths, uint32_t first, HsProgress *progress, GError **error)
{
  const HsGraph *graph = hs_analysis_graph (paths->analysis, progress, error);
  g_auto (HsPathSearch) search = { 0 };
  g_autoptr (GHashTable) indices = g_hash_table_new (NULL, NULL);
  g_autoptr (GHashTable) holders =
      g_hash_table_new_full (g_int64_hash, g_int64_equal, g_free, NULL);
  g_autoptr (GHashTable) classes =
      g_hash_table_new_full (g_int64_hash, g_int64_equal, g_free, NULL);
  Finder finder = { paths, hs_analysis_heap (paths->analysis), &search, indices, holders, classes };

  if (graph == NULL ||
      !hs_path_search_init (&search, graph, hs_analysis_reachability (paths->analysis), progress,
                            error))
    return false;
  search.blocked = note_way;
  search.data = &finder;
  block_best_path (&finder, &search, first);
  if (!hs_path_search_run (&search, error))
    return false;
  for (uint32_t i = first; i + 1 < paths->best->len; i++)
    {
      const HsPathOffer offer = { i > 0 ? best_at (paths, i - 1) : HS_NO_OBJECT, best_at (paths, i),
                                  i };

      search.parents[offer.target] = HS_PATH_UNSEEN;
      if (!hs_path_search_offer (&search, offer, HS_RANK_LASTING, error) ||
          !hs_path_search_run (&search, error))
        return false;
    }
  paths->parents = g_steal_pointer (&search.parents);
  return true;
}

HsAllPaths *
hs_all_paths_new (HsAnalysis *analysis, HsObject object, HsProgress *progress, GError **error)
{
  const HsObject *parents = hs_analysis_path_parents (analysis, progress, error);
  uint32_t first = 0;

  if (parents == NULL)
    return NULL;

  g_autoptr (HsAllPaths) paths = g_new0 (HsAllPaths, 1);
  paths->analysis = hs_analysis_ref (analysis);
  paths->best = hs_path_objects (parents, object);
  paths->ways = g_array_new (FALSE, FALSE, sizeof (Way));
  paths->is_complete = true;
  if (!find_last_static (paths, &first, progress, error) ||
      !find_ways (paths, first, progress, error))
    return NULL;
  g_array_sort (paths->ways, compare_ways);
  paths->is_complete &= paths->ways->len < HS_MAX_PATHS;
  g_array_set_size (paths->ways, MIN (paths->ways->len, HS_MAX_PATHS - 1));
  return g_steal_pointer (&paths);
}

void
hs_all_paths_free (HsAllPaths *paths)
{
  hs_big_free (paths->parents);
  g_array_unref (paths->ways);
  g_array_unref (paths->best);
  hs_analysis_unref (paths->analysis);
  g_free (paths);
}

uint32_t
hs_all_paths_count (const HsAllPaths *paths)
{
  return 1 + paths->ways->len;
}

bool
hs_all_paths_is_complete (const HsAllPaths *paths)
{
  return paths->is_complete;
}

GArray *
hs_all_paths_get (const HsAllPaths *paths, uint32_t index, HsPathStyle style, HsProgress *progress,
                  GError **error)
{
  g_return_val_if_fail (index < hs_all_paths_count (paths), NULL);

  const Way way =
      index > 0 ? g_array_index (paths->ways, Way, index - 1) : (Way){ .source = HS_NO_OBJECT };
  g_autoptr (GArray) objects = hs_path_objects (paths->parents, way.source);

  g_array_append_vals (objects, &g_array_index (paths->best, HsObject, way.joins),
                       paths->best->len - way.joins);
  return hs_path_through (paths->analysis, objects, style, progress, error);
}
