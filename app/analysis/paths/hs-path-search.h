#pragma once

#include "analysis/dominators/hs-reachability.h"

/* A breadth-first search from the roots, which gives each object the one before it on its best
 * path. The best path has the object's strength, then the best rank, then the fewest steps. */

/* What @parents holds for an object that has no path yet, and for one that must not get one. */
#define HS_PATH_UNSEEN (HS_NO_OBJECT - 1)
#define HS_PATH_BLOCKED (HS_NO_OBJECT - 2)

/* The end of a path: a reference, or a root if @source is HS_NO_OBJECT. */
typedef struct
{
  HsObject source;
  HsObject target;
  uint32_t depth;
} HsPathOffer;

typedef struct
{
  const HsGraph *graph;
  const HsReachability *reachability;
  HsProgress *progress;
  HsObject *parents; /* HS_NO_OBJECT where a path starts. */
  HsObject *queue;
  uint32_t n_found;
  HsVector waiting[HS_N_RANKS]; /* HsPathOffer */

  /* Hears of each path that leads up to a blocked object. */
  void (*blocked) (HsPathOffer offer, HsRank rank, void *data);
  void *data;
} HsPathSearch;

/* Offers every root. Clear @search also after a failure. */
bool hs_path_search_init (HsPathSearch *search, const HsGraph *graph,
                          const HsReachability *reachability, HsProgress *progress, GError **error);
void hs_path_search_clear (HsPathSearch *search);

bool hs_path_search_offer (HsPathSearch *search, HsPathOffer offer, HsRank rank, GError **error);

/* Follows all that has been offered. It may be run again after further offers. */
bool hs_path_search_run (HsPathSearch *search, GError **error);

/* Returns the @parents of a whole search, as a big array. Following them always ends. */
HsObject *hs_find_path_parents (const HsGraph *graph, const HsReachability *reachability,
                                HsProgress *progress, GError **error);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (HsPathSearch, hs_path_search_clear)
