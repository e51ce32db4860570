/* The structures of .NET's collections. Each is measured from the size that it states, and walked
 * with a step for each node and slot. Entries are often structs, whose layout differs with the type
 * arguments, so their members are found by name, through the paths of the pattern. */

#include "library/dotnet/hs-dotnet.h"

#define MAX_TREE_DEPTH 128U

/* A Hashtable grows once 72 of 100 buckets are taken. */
#define HASHTABLE_LOAD 72U

static HsValue
next_of (const HsWalk *walk, HsValue item)
{
  return hs_value_field (walk->heap, item, walk->self.match->pattern->next);
}

static void
walk_stack (HsWalk *walk, HsObject array)
{
  while (hs_walk_emit_item (walk, hs_object_element (walk->heap, array, walk->n_left - 1)))
    continue;
}

const HsStructure hs_dotnet_stack = { .measure = hs_measure_array, .walk = walk_stack };

static void
walk_parallel (HsWalk *walk, HsObject values)
{
  const HsObject keys = hs_instance_object (&walk->self, HS_THIRD_FIELD);

  for (uint64_t i = 0; walk->n_left > 0; i++)
    hs_walk_emit (walk, hs_object_element (walk->heap, keys, i),
                  hs_object_element (walk->heap, values, i));
}

const HsStructure hs_dotnet_parallel = { .measure = hs_measure_array, .walk = walk_parallel };

/* The count includes the entries that were removed and not yet used again. */
static bool
measure_chained_hash (const HsInstance *self, HsCollection *collection)
{
  const uint64_t n_used = hs_collection_size (self);
  const uint64_t n_free = (uint64_t) hs_instance_integer (self, HS_THIRD_FIELD);

  return n_free <= n_used &&
         hs_measure_table (self, n_used - n_free, n_used - n_free, collection) &&
         n_used <= collection->capacity;
}

/* The link of a removed entry is below -1. */
static void
walk_chained_hash (HsWalk *walk, HsObject entries)
{
  for (uint64_t i = 0;; i++)
    {
      const HsValue entry = hs_object_element (walk->heap, entries, i);
      const HsValue next = next_of (walk, entry);

      if (next.kind != HS_VALUE_SIGNED || (next.integer >= -1 && !hs_walk_emit_item (walk, entry)))
        return;
    }
}

const HsStructure hs_dotnet_chained_hash = { .measure = measure_chained_hash,
                                             .walk = walk_chained_hash };

static bool
measure_open_hash (const HsInstance *self, HsCollection *collection)
{
  const uint64_t size = hs_collection_size (self);
  const uint64_t needed = (size * 100 + HASHTABLE_LOAD - 1) / HASHTABLE_LOAD;

  return hs_measure_table (self, size, MAX (needed, 3), collection) && size <= collection->capacity;
}

/* A Hashtable is enumerated from its end. The key of a removed entry is the array itself. */
static void
walk_open_hash (HsWalk *walk, HsObject buckets)
{
  for (uint64_t i = hs_walk_length (walk, buckets); i > 0; i--)
    {
      const HsValue bucket = hs_object_element (walk->heap, buckets, i - 1);
      const HsValue key = hs_value_field (walk->heap, bucket, walk->self.match->pattern->key);

      if (key.kind == HS_VALUE_NONE || (key.kind == HS_VALUE_OBJECT && key.object != buckets &&
                                        !hs_walk_emit_item (walk, bucket)))
        return;
    }
}

const HsStructure hs_dotnet_open_hash = { .measure = measure_open_hash, .walk = walk_open_hash };

static bool
measure_nodes (const HsInstance *self, HsCollection *collection)
{
  collection->size = collection->capacity = hs_collection_size (self);
  return collection->size <= self->heap->n_objects;
}

static void
walk_nodes (HsWalk *walk, HsValue node)
{
  for (; hs_walk_emit_item (walk, node); walk->n_nodes++)
    node = next_of (walk, node);
  walk->is_cut = node.kind != HS_VALUE_NULL;
}

static void
walk_chain (HsWalk *walk, HsObject first)
{
  walk_nodes (walk, hs_instance_value (&walk->self, HS_STORAGE_FIELD));
}

const HsStructure hs_dotnet_chain = { .measure = measure_nodes, .walk = walk_chain };

/* An immutable tree ends in a node without height, the others in null. */
static bool
is_tree_node (const HsWalk *walk, HsValue node)
{
  return node.kind == HS_VALUE_OBJECT &&
         hs_value_integer (hs_value_field (walk->heap, node, "_height"), 1) != 0;
}

/* It and @visit return false to stop. */
static bool
visit_in_order (HsWalk *walk, HsValue node, bool (*visit) (HsWalk *walk, HsValue node))
{
  HsValue pending[MAX_TREE_DEPTH];

  for (uint32_t depth = 0;;)
    {
      for (; depth < MAX_TREE_DEPTH && is_tree_node (walk, node); depth++)
        {
          pending[depth] = node;
          node = hs_value_field (walk->heap, node, walk->self.match->pattern->left);
        }
      if (depth == 0)
        return true;
      node = pending[--depth];
      if (!visit (walk, node))
        return false;
      node = next_of (walk, node);
    }
}

static void
walk_tree (HsWalk *walk, HsObject root)
{
  visit_in_order (walk, hs_value_of_object (root), hs_walk_emit_item);
}

const HsStructure hs_dotnet_tree = { .measure = measure_nodes, .walk = walk_tree };

static bool
emit_collision (HsWalk *walk, HsValue node)
{
  return hs_walk_emit_item (walk, hs_value_field (walk->heap, node, "_key"));
}

/* A bucket has one entry, and a tree of any others with the same hash code. */
static bool
emit_bucket (HsWalk *walk, HsValue node)
{
  return hs_walk_emit_item (walk, hs_value_field (walk->heap, node, "_value._firstValue")) &&
         visit_in_order (walk, hs_value_field (walk->heap, node, "_value._additionalElements"),
                         emit_collision);
}

static void
walk_hash_tree (HsWalk *walk, HsObject root)
{
  visit_in_order (walk, hs_value_of_object (root), emit_bucket);
}

const HsStructure hs_dotnet_hash_tree = { .measure = measure_nodes, .walk = walk_hash_tree };

static bool
measure_striped_hash (const HsInstance *self, HsCollection *collection)
{
  const HsArrayField counts = hs_collection_array (self, HS_SIZE_FIELD);
  uint64_t size = 0;

  if (counts.length == 0 || counts.length > HS_MAX_PARTS)
    return false;
  for (uint64_t i = 0; i < counts.length; i++)
    {
      const int64_t count = hs_value_integer (hs_object_element (self->heap, counts.object, i), 0);

      size += (uint64_t) CLAMP (count, 0, INT32_MAX);
    }
  return size <= self->heap->n_objects &&
         hs_measure_table (self, size, MAX (size, counts.length), collection);
}

/* A bucket is a struct around its first node, and so reads as that node. */
static void
walk_striped_hash (HsWalk *walk, HsObject buckets)
{
  const uint64_t length = hs_walk_length (walk, buckets);

  for (uint64_t i = 0; i < length && walk->n_left > 0; i++)
    walk_nodes (walk, hs_object_element (walk->heap, buckets, i));
}

const HsStructure hs_dotnet_striped_hash = { .measure = measure_striped_hash,
                                             .walk = walk_striped_hash };

typedef struct
{
  HsObject slots;
  uint64_t length; /* Not 0. */
  uint64_t head;
  uint64_t count;
} Ring;

/* False unless @link leads to one. Freezing a queue's ring adds twice its length to the tail. */
static bool
read_ring (const HsInstance *self, HsValue link, Ring *ring)
{
  const HsHeap *heap = self->heap;
  const bool is_bag = hs_collection_has (self, &hs_dotnet_ring_bag);
  const HsValue head = hs_value_field (heap, link, is_bag ? "_headIndex" : "_headAndTail.Head");
  const HsValue tail = hs_value_field (heap, link, is_bag ? "_tailIndex" : "_headAndTail.Tail");

  ring->slots = hs_value_object (hs_value_field (heap, link, is_bag ? "_array" : "_slots"));
  ring->length = ring->slots != HS_NO_OBJECT ? hs_object_length (heap, ring->slots) : 0;
  if (ring->length == 0 || head.kind != HS_VALUE_SIGNED || tail.kind != HS_VALUE_SIGNED)
    return false;
  ring->head = (uint32_t) head.bits;
  ring->count = (uint32_t) (tail.bits - head.bits) % (2 * ring->length);
  return ring->count <= ring->length;
}

static bool
measure_rings (const HsInstance *self, HsCollection *collection)
{
  HsValue link = hs_instance_value (self, HS_STORAGE_FIELD);
  Ring ring;

  for (uint32_t i = 0; i < HS_MAX_PARTS && read_ring (self, link, &ring); i++)
    {
      collection->size += ring.count;
      collection->capacity += ring.length;
      link = hs_value_field (self->heap, link, self->match->pattern->next);
    }
  return link.kind == HS_VALUE_NULL && collection->size <= self->heap->file->size;
}

/* A bag gives the newest of each thread first. */
static void
walk_rings (HsWalk *walk, HsObject first)
{
  const bool is_bag = hs_collection_has (&walk->self, &hs_dotnet_ring_bag);
  HsValue link = hs_value_of_object (first);
  Ring ring;

  for (uint32_t n = 0; n < HS_MAX_PARTS && read_ring (&walk->self, link, &ring); n++)
    {
      for (uint64_t i = 0; i < ring.count; i++)
        {
          const uint64_t at = (ring.head + (is_bag ? ring.count - 1 - i : i)) % ring.length;

          if (!hs_walk_emit_item (walk, hs_object_element (walk->heap, ring.slots, at)))
            return;
        }
      link = next_of (walk, link);
    }
}

const HsStructure hs_dotnet_ring_queue = { .measure = measure_rings, .walk = walk_rings };
const HsStructure hs_dotnet_ring_bag = { .measure = measure_rings, .walk = walk_rings };
