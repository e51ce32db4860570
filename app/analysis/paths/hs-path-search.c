/* The search makes one round for each rank. A round follows the references of its own rank and of
 * the better ones, and leaves the others waiting. The next round takes those in as it reaches their
 * depth, so each round finds shortest paths. Every edge is followed once in all. */

#include "analysis/paths/hs-path-search.h"

#include "base/hs-error.h"

#include <glib/gi18n.h>

bool
hs_path_search_offer (HsPathSearch *search, HsPathOffer offer, HsRank rank, GError **error)
{
  return hs_vector_append (&search->waiting[rank], &offer, 1, sizeof offer, error);
}

static bool
offer_start (HsPathSearch *search, HsObject object, HsRank rank, GError **error)
{
  return hs_path_search_offer (search, (HsPathOffer){ HS_NO_OBJECT, object, 0 }, rank, error);
}

/* Paths also start at garbage and at assumed roots, which are entries but not the heap's roots. */
static bool
offer_starts (HsPathSearch *search, GError **error)
{
  const HsVector *roots = &search->graph->heap->roots;
  const HsReachability *reachability = search->reachability;

  for (uint64_t i = 0; i < roots->length; i++)
    {
      const HsRoot *root = &hs_vector_at (roots, HsRoot, i);

      if (root->strength != reachability->strengths[root->object])
        continue;
      search->parents[root->object] = HS_NO_OBJECT;
      if (!offer_start (search, root->object, root->rank, error))
        return false;
    }
  for (uint32_t i = 0; i < reachability->n_entries; i++)
    if (search->parents[reachability->entries[i]] != HS_NO_OBJECT &&
        !offer_start (search, reachability->entries[i], HS_RANK_LASTING, error))
      return false;
  return true;
}

bool
hs_path_search_init (HsPathSearch *search, const HsGraph *graph, const HsReachability *reachability,
                     HsProgress *progress, GError **error)
{
  const uint32_t n_objects = graph->heap->n_objects;

  *search = (HsPathSearch){ .graph = graph, .reachability = reachability, .progress = progress };
  hs_progress_begin (progress, _ ("Finding paths to roots"), n_objects);
  if ((search->parents = hs_big_new (HsObject, n_objects, error)) == NULL ||
      (search->queue = hs_big_new (HsObject, n_objects, error)) == NULL ||
      !offer_starts (search, error))
    return false;
  for (HsObject object = 0; object < n_objects; object++)
    search->parents[object] = HS_PATH_UNSEEN;
  return true;
}

void
hs_path_search_clear (HsPathSearch *search)
{
  hs_big_free (search->parents);
  hs_big_free (search->queue);
  for (HsRank rank = 0; rank < HS_N_RANKS; rank++)
    hs_vector_clear (&search->waiting[rank]);
}

static inline void
accept_offer (HsPathSearch *search, HsPathOffer offer, HsRank round)
{
  if (G_LIKELY (search->parents[offer.target] == HS_PATH_UNSEEN))
    {
      search->parents[offer.target] = offer.source;
      search->queue[search->n_found++] = offer.target;
    }
  else if (search->parents[offer.target] == HS_PATH_BLOCKED)
    search->blocked (offer, round, search->data);
}

/* Follows the references of the object at @head of the queue, to targets at @depth. */
static inline bool
follow (HsPathSearch *search, uint32_t head, uint32_t depth, HsRank round, GError **error)
{
  const HsGraph *graph = search->graph;
  const uint8_t *strengths = search->reachability->strengths;
  const HsObject source = search->queue[head];
  HsEdge edge;

  if (head % HS_GRAPH_BATCH == 0)
    hs_graph_prefetch_batch (graph, search->queue + head,
                             MIN (HS_GRAPH_BATCH, search->n_found - head), search->parents,
                             sizeof (HsObject));
  __builtin_prefetch (&strengths[search->queue[MIN (head + HS_GRAPH_BATCH, search->n_found - 1)]]);
  for (HsEdgeCursor at = hs_graph_edges (graph, source); hs_graph_next (graph, &at, &edge);)
    {
      const HsObject parent = search->parents[edge.target];
      const HsPathOffer offer = { source, edge.target, depth };

      if ((parent != HS_PATH_UNSEEN && parent != HS_PATH_BLOCKED) ||
          !hs_edge_counts (strengths, strengths[source], edge))
        continue;
      if (G_LIKELY (edge.rank <= round))
        accept_offer (search, offer, round);
      else if (!hs_path_search_offer (search, offer, edge.rank, error))
        return false;
    }
  return hs_progress_step (search->progress, head, error);
}

static int
compare_offers (const void *left, const void *right)
{
  const HsPathOffer *a = left;
  const HsPathOffer *b = right;

  if (a->depth != b->depth)
    return HS_COMPARE (a->depth, b->depth);
  return a->target != b->target ? HS_COMPARE (a->target, b->target)
                                : HS_COMPARE (a->source, b->source);
}

/* The offers of one round are in order already, and may be millions. */
static void
sort_by_depth (HsVector *offers)
{
  for (uint64_t i = 1; i < offers->length; i++)
    if (hs_vector_at (offers, HsPathOffer, i).depth <
        hs_vector_at (offers, HsPathOffer, i - 1).depth)
      {
        hs_vector_sort (offers, sizeof (HsPathOffer), compare_offers);
        return;
      }
}

static bool
run_round (HsPathSearch *search, HsRank round, GError **error)
{
  HsVector *waiting = &search->waiting[round];
  uint32_t head = search->n_found;
  uint64_t next = 0;

  sort_by_depth (waiting);

  const HsPathOffer *offers = waiting->items;
  for (uint32_t depth = 0; head < search->n_found || next < waiting->length; depth++)
    {
      if (head == search->n_found)
        depth = offers[next].depth;
      while (next < waiting->length && offers[next].depth == depth)
        accept_offer (search, offers[next++], round);
      for (const uint32_t end = search->n_found; head < end; head++)
        if (!follow (search, head, depth + 1, round, error))
          return false;
    }
  waiting->length = 0;
  return true;
}

bool
hs_path_search_run (HsPathSearch *search, GError **error)
{
  for (HsRank round = 0; round < HS_N_RANKS; round++)
    if (!run_round (search, round, error))
      return false;
  return true;
}

HsObject *
hs_find_path_parents (const HsGraph *graph, const HsReachability *reachability,
                      HsProgress *progress, GError **error)
{
  g_auto (HsPathSearch) search = { 0 };

  if (!hs_path_search_init (&search, graph, reachability, progress, error) ||
      !hs_path_search_run (&search, error))
    return NULL;

  /* The strengths were found in an earlier reading of the file, which had a path to everything. */
  if (search.n_found != graph->heap->n_objects)
    {
      hs_fail_as_changed (error);
      return NULL;
    }
  return g_steal_pointer (&search.parents);
}
