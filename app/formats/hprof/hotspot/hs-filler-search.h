#pragma once

#include "formats/hprof/hotspot/hs-hotspot.h"

/* A collector covers unused room with filler objects, so that its heap can be walked. A dump shows
 * them as int[], like the program's own. This is the search for those that can be told apart. It
 * runs before objects are sized, while the column of sizes holds the lengths of their records. */

typedef struct
{
  const HsHprof *dump;
  HsHotspotVm vm;
  HsTypeId int_array;
  HsProgress *progress;
  HsVector fillers; /* HsObject, ascending. */
} HsFillerSearch;

static inline bool
hs_filler_search_is_int_array (const HsFillerSearch *search, HsObject object)
{
  return hs_heap_type_id (search->dump->heap, object) == search->int_array;
}

/* hs-filler-search.c */

/* 0 for anything but an array. */
uint64_t hs_filler_search_array_size (const HsFillerSearch *search, HsObject object);

/* Removes from @objects, a vector of HsObject, those that a root, a class or a record refers to.
 * It reads the whole dump. */
bool hs_filler_search_keep_unreferenced (const HsFillerSearch *search, HsVector *objects,
                                         GError **error);

/* hs-hotspot-regions.c */

/* Sets the region size and the tails of @found, and adds the fillers in those tails. */
bool hs_filler_search_find_tails (HsFillerSearch *search, HsHotspotFillers *found, GError **error);

/* hs-hotspot-dead-wood.c */

bool hs_filler_search_find_dead_wood (HsFillerSearch *search, GError **error);
