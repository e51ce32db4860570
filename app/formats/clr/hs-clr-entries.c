#include "formats/clr/hs-clr-entries.h"

#include "formats/clr/hs-clr-collections.h"

#define MAX_TREE_DEPTH 128U

/* Hands out at most as many entries as the collection says it has, whatever its nodes say. */
typedef struct
{
  HsClrLocation self;
  const HsClrDecoder *decoder;
  uint64_t n_left;
  HsEntryFunc func;
  void *data;
} Reader;

/* These return false to stop. */
typedef bool (*NodeFunc) (Reader *reader, HsClrLocation node);

static HsClrLocation
member_or_whole (HsClrLocation location, const char *name)
{
  return name != NULL ? hs_clr_member (location, name) : location;
}

static bool
emit (Reader *reader, HsClrLocation key, HsClrLocation value)
{
  const bool is_map = reader->decoder->kind == HS_COLLECTION_MAP;

  if (reader->n_left == 0 || value.address == 0)
    return false;
  reader->n_left--;
  if (!reader->func (is_map ? hs_clr_value (key) : (HsValue){ .kind = HS_VALUE_NONE },
                     hs_clr_value (value), reader->data))
    reader->n_left = 0;
  return reader->n_left > 0;
}

static bool
emit_item (Reader *reader, HsClrLocation item)
{
  return emit (reader, member_or_whole (item, reader->decoder->key),
               member_or_whole (item, reader->decoder->value));
}

static bool
emit_node (Reader *reader, HsClrLocation node)
{
  return emit_item (reader, member_or_whole (node, reader->decoder->item));
}

static void
read_array (Reader *reader, HsClrLocation array)
{
  for (uint64_t i = 0; emit_item (reader, hs_clr_element (array, i));)
    i++;
}

static void
read_two_arrays (Reader *reader, HsClrLocation values)
{
  const HsClrLocation keys = hs_clr_follow (hs_clr_member (reader->self, reader->decoder->keys));

  for (uint64_t i = 0; emit (reader, hs_clr_element (keys, i), hs_clr_element (values, i));)
    i++;
}

static void
read_stack (Reader *reader, HsClrLocation array)
{
  while (emit_item (reader, hs_clr_element (array, reader->n_left - 1)))
    continue;
}

static void
read_ring (Reader *reader, HsClrLocation array)
{
  const uint64_t length = hs_clr_length (array);
  uint64_t at;

  hs_clr_count (hs_clr_member (reader->self, "_head"), &at);
  while (length > 0 && emit_item (reader, hs_clr_element (array, at % length)))
    at++;
}

/* The link of a removed entry is below -1. */
static void
read_chained_hash (Reader *reader, HsClrLocation entries)
{
  for (uint64_t i = 0;; i++)
    {
      const HsClrLocation entry = hs_clr_element (entries, i);
      int64_t next;

      if (!hs_clr_integer (hs_clr_member (entry, reader->decoder->next), &next) ||
          (next >= -1 && !emit_item (reader, entry)))
        return;
    }
}

/* A Hashtable is enumerated from its end. The key of a removed entry is the array itself. */
static void
read_open_hash (Reader *reader, HsClrLocation buckets)
{
  for (uint64_t i = hs_clr_length (buckets); i > 0; i--)
    {
      const HsClrLocation bucket = hs_clr_element (buckets, i - 1);
      const HsValue key = hs_clr_value (hs_clr_member (bucket, reader->decoder->key));

      if (key.kind == HS_VALUE_NONE ||
          (key.kind == HS_VALUE_OBJECT && key.object != buckets.object &&
           !emit_item (reader, bucket)))
        return;
    }
}

static void
read_chain (Reader *reader, HsClrLocation node)
{
  while (emit_item (reader, node))
    node = hs_clr_follow (hs_clr_member (node, reader->decoder->next));
}

static void
read_concurrent_map (Reader *reader, HsClrLocation buckets)
{
  for (uint64_t i = 0; reader->n_left > 0; i++)
    {
      const HsClrLocation first = hs_clr_member (hs_clr_element (buckets, i), "_node");

      if (hs_clr_value (first).kind == HS_VALUE_NONE)
        return;
      read_chain (reader, hs_clr_follow (first));
    }
}

/* A bag gives the newest of each thread first. */
static void
read_rings (Reader *reader, HsClrLocation link)
{
  const HsClrScheme scheme = reader->decoder->scheme;
  HsClrRing ring;

  for (uint32_t n = 0; n < HS_CLR_MAX_RINGS && hs_clr_ring_read (link, scheme, &ring); n++)
    {
      for (uint64_t i = 0; i < ring.count; i++)
        {
          const uint64_t at =
              ring.head + (scheme == HS_CLR_CONCURRENT_BAG ? ring.count - 1 - i : i);

          if (!emit_item (reader, hs_clr_element (ring.slots, at % ring.length)))
            return;
        }
      link = hs_clr_member (link, reader->decoder->next);
    }
}

/* An immutable tree ends in a node without height, the others in null. */
static bool
is_node (HsClrLocation node)
{
  uint64_t height;

  return node.object != HS_NO_OBJECT &&
         (!hs_clr_count (hs_clr_member (node, "_height"), &height) || height > 0);
}

static bool
walk_tree (Reader *reader, HsClrLocation node, NodeFunc visit)
{
  HsClrLocation pending[MAX_TREE_DEPTH];

  for (uint32_t depth = 0;;)
    {
      for (; depth < MAX_TREE_DEPTH && is_node (node); depth++)
        {
          pending[depth] = node;
          node = hs_clr_follow (hs_clr_member (node, reader->decoder->left));
        }
      if (depth == 0)
        return true;
      node = pending[--depth];
      if (!visit (reader, node))
        return false;
      node = hs_clr_follow (hs_clr_member (node, reader->decoder->next));
    }
}

static void
read_tree (Reader *reader, HsClrLocation root)
{
  walk_tree (reader, root, emit_node);
}

static bool
emit_bucket (Reader *reader, HsClrLocation node)
{
  return emit_item (reader, hs_clr_member (node, "_value._firstValue")) &&
         walk_tree (reader, hs_clr_follow (hs_clr_member (node, "_value._additionalElements")),
                    emit_node);
}

static void
read_hash_tree (Reader *reader, HsClrLocation root)
{
  walk_tree (reader, root, emit_bucket);
}

static void (*const readers[]) (Reader *reader, HsClrLocation storage) = {
  [HS_CLR_ARRAY_START] = read_array,
  [HS_CLR_WHOLE_ARRAY] = read_array,
  [HS_CLR_STACK] = read_stack,
  [HS_CLR_RING] = read_ring,
  [HS_CLR_CHAINED_HASH] = read_chained_hash,
  [HS_CLR_OPEN_HASH] = read_open_hash,
  [HS_CLR_CHAIN] = read_chain,
  [HS_CLR_TREE] = read_tree,
  [HS_CLR_HASH_TREE] = read_hash_tree,
  [HS_CLR_CONCURRENT_MAP] = read_concurrent_map,
  [HS_CLR_CONCURRENT_QUEUE] = read_rings,
  [HS_CLR_CONCURRENT_BAG] = read_rings,
};

void
hs_clr_entries (const HsHeap *heap, HsObject object, HsEntryFunc func, void *data)
{
  HsCollection collection = { 0 };
  HsClrLocation self = hs_clr_location_of_object (heap->runtime_data, object);
  const HsClrDecoder *decoder = hs_clr_collection_open (&self, &collection);

  if (decoder == NULL || collection.size == 0)
    return;

  Reader reader = { self, decoder, collection.size, func, data };
  const HsClrLocation storage = hs_clr_follow (hs_clr_collection_storage (self, decoder));
  if (decoder->keys != NULL)
    read_two_arrays (&reader, storage);
  else
    readers[decoder->scheme](&reader, storage);
}
