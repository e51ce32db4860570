#include "formats/clr/hs-clr-collections.h"

#include "formats/clr/hs-clr-counts.h"

#define MAX_WRAPPERS 8U
#define MAX_LOCKS 4096U

/* A Hashtable grows once 72 of 100 buckets are taken. */
#define HASHTABLE_LOAD 72U

static const HsClrDecoder bare_array = { .kind = HS_COLLECTION_LIST, .scheme = HS_CLR_WHOLE_ARRAY };

HsClrLocation
hs_clr_collection_storage (HsClrLocation self, const HsClrDecoder *decoder)
{
  return decoder->storage != NULL ? hs_clr_member (self, decoder->storage) : self;
}

/* An array that holds the collection when it has @needed elements. Some are made on first use. */
static bool
set_storage (HsCollection *collection, HsClrLocation storage, uint64_t needed)
{
  const HsClrLocation array = hs_clr_follow (storage);

  if (array.object == HS_NO_OBJECT || !hs_clr_is_array (&array.members->table))
    return hs_clr_value (storage).kind == HS_VALUE_NULL && collection->size == 0;
  collection->capacity = hs_clr_length (array);
  collection->storage = array.object;
  collection->spare_bytes =
      hs_clr_aligned_size (&array.members->table, (uint32_t) collection->capacity) -
      hs_clr_aligned_size (&array.members->table, (uint32_t) MIN (needed, collection->capacity));
  return true;
}

static bool
measure_array (HsClrLocation self, const HsClrDecoder *decoder, HsCollection *collection)
{
  const HsClrLocation storage = hs_clr_collection_storage (self, decoder);

  if (decoder->scheme == HS_CLR_WHOLE_ARRAY)
    collection->size = hs_clr_length (storage);
  else if (!hs_clr_count (hs_clr_member (self, decoder->size), &collection->size))
    return false;

  const uint64_t needed =
      decoder->scheme == HS_CLR_OPEN_HASH
          ? MAX (3, (collection->size * 100 + HASHTABLE_LOAD - 1) / HASHTABLE_LOAD)
          : collection->size;
  return set_storage (collection, storage, needed) && collection->size <= collection->capacity;
}

/* The count includes the entries that were removed and not yet used again. */
static bool
measure_chained_hash (HsClrLocation self, const HsClrDecoder *decoder, HsCollection *collection)
{
  uint64_t n_used;
  uint64_t n_free;

  if (!hs_clr_count (hs_clr_member (self, "_count"), &n_used) ||
      !hs_clr_count (hs_clr_member (self, "_freeCount"), &n_free) || n_free > n_used)
    return false;
  collection->size = n_used - n_free;
  return set_storage (collection, hs_clr_collection_storage (self, decoder), collection->size) &&
         n_used <= collection->capacity;
}

static bool
measure_nodes (HsClrLocation self, const HsClrDecoder *decoder, HsCollection *collection)
{
  const bool has_count = decoder->size != NULL
                             ? hs_clr_count (hs_clr_member (self, decoder->size), &collection->size)
                             : hs_clr_counted_size (self.dump, self.object, &collection->size);

  collection->capacity = collection->size;
  return has_count && collection->size <= self.dump->heap->n_objects;
}

static bool
measure_concurrent_map (HsClrLocation self, const HsClrDecoder *decoder, HsCollection *collection)
{
  const HsClrLocation counts = hs_clr_follow (hs_clr_member (self, "_tables._countPerLock"));
  const uint64_t n_locks = hs_clr_length (counts);
  uint64_t count;

  for (uint64_t i = 0; i < MIN (n_locks, MAX_LOCKS); i++)
    if (hs_clr_count (hs_clr_element (counts, i), &count))
      collection->size += count;
  return n_locks > 0 && n_locks <= MAX_LOCKS && collection->size <= self.dump->heap->n_objects &&
         set_storage (collection, hs_clr_collection_storage (self, decoder),
                      MAX (collection->size, n_locks));
}

/* Freezing the segment of a queue adds twice its length to the tail. */
bool
hs_clr_ring_read (HsClrLocation link, HsClrScheme scheme, HsClrRing *ring)
{
  const bool is_bag = scheme == HS_CLR_CONCURRENT_BAG;
  int64_t head;
  int64_t tail;

  ring->slots = hs_clr_follow (hs_clr_member (link, is_bag ? "_array" : "_slots"));
  ring->length = hs_clr_length (ring->slots);
  if (ring->length == 0 ||
      !hs_clr_integer (hs_clr_member (link, is_bag ? "_headIndex" : "_headAndTail.Head"), &head) ||
      !hs_clr_integer (hs_clr_member (link, is_bag ? "_tailIndex" : "_headAndTail.Tail"), &tail))
    return false;
  ring->head = (uint32_t) head;
  ring->count = (uint32_t) ((uint64_t) tail - (uint64_t) head) % (2 * ring->length);
  return ring->count <= ring->length;
}

static bool
measure_rings (HsClrLocation self, const HsClrDecoder *decoder, HsCollection *collection)
{
  HsClrLocation link = hs_clr_collection_storage (self, decoder);
  HsClrRing ring;

  for (uint32_t i = 0; i < HS_CLR_MAX_RINGS && hs_clr_ring_read (link, decoder->scheme, &ring); i++)
    {
      collection->size += ring.count;
      collection->capacity += ring.length;
      link = hs_clr_member (link, decoder->next);
    }
  return hs_clr_value (link).kind == HS_VALUE_NULL &&
         collection->size <= self.dump->process.file_size;
}

static bool
measure (HsClrLocation self, const HsClrDecoder *decoder, HsCollection *collection)
{
  switch (decoder->scheme)
    {
    case HS_CLR_CHAINED_HASH:
      return measure_chained_hash (self, decoder, collection);
    case HS_CLR_CHAIN:
    case HS_CLR_TREE:
    case HS_CLR_HASH_TREE:
      return measure_nodes (self, decoder, collection);
    case HS_CLR_CONCURRENT_MAP:
      return measure_concurrent_map (self, decoder, collection);
    case HS_CLR_CONCURRENT_QUEUE:
    case HS_CLR_CONCURRENT_BAG:
      return measure_rings (self, decoder, collection);
    default:
      return measure_array (self, decoder, collection);
    }
}

static const HsClrDecoder *
decoder_of (HsClrLocation location)
{
  if (location.object == HS_NO_OBJECT)
    return NULL;
  return location.members->table.category == HS_CLR_CATEGORY_VECTOR ? &bare_array
                                                                    : location.members->decoder;
}

const HsClrDecoder *
hs_clr_collection_open (HsClrLocation *self, HsCollection *collection)
{
  const HsClrDecoder *decoder = decoder_of (*self);

  for (uint32_t i = 0; i < MAX_WRAPPERS && decoder != NULL; i++)
    {
      if (decoder->scheme != HS_CLR_WRAPPER)
        {
          collection->kind = decoder->kind;
          return measure (*self, decoder, collection) ? decoder : NULL;
        }
      *self = hs_clr_follow (hs_clr_collection_storage (*self, decoder));
      decoder = decoder_of (*self);
      if (i == 0 && decoder != &bare_array)
        collection->delegate = self->object;
    }
  return NULL;
}

bool
hs_clr_collection (const HsHeap *heap, HsObject object, HsCollection *collection)
{
  HsClrLocation self = hs_clr_location_of_object (heap->runtime_data, object);

  return hs_clr_collection_open (&self, collection) != NULL;
}
