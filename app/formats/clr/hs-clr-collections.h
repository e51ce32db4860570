#pragma once

#include "formats/clr/hs-clr-decoders.h"
#include "formats/clr/values/hs-clr-location.h"

/* The size and the storage of a standard collection. */

/* As in HsRuntimeOps. */
bool hs_clr_collection (const HsHeap *heap, HsObject object, HsCollection *collection);

/* Likewise, but moves @self to the collection inside any wrappers and returns the decoder of that,
 * or NULL. */
const HsClrDecoder *hs_clr_collection_open (HsClrLocation *self, HsCollection *collection);

/* The array or first node. */
HsClrLocation hs_clr_collection_storage (HsClrLocation self, const HsClrDecoder *decoder);

/* A concurrent queue or bag is a chain of at most so many rings. */
#define HS_CLR_MAX_RINGS 4096U

typedef struct
{
  HsClrLocation slots;
  uint64_t length; /* Not 0. */
  uint64_t head;
  uint64_t count;
} HsClrRing;

/* False unless @link leads to one. */
bool hs_clr_ring_read (HsClrLocation link, HsClrScheme scheme, HsClrRing *ring);
