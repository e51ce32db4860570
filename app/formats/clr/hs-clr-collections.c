#include "formats/clr/hs-clr-collections.h"

#include "formats/clr/hs-clr-place.h"

#define GENERIC "System.Collections.Generic."
#define CONCURRENT "System.Collections.Concurrent."
#define OBJECT_MODEL "System.Collections.ObjectModel."

#define MAX_WRAPPERS 8U
#define MAX_TREE_DEPTH 128U
#define MAX_QUEUE_SEGMENTS 4096U
#define MAX_LOCKS 4096U

/* A Hashtable grows once 72 of 100 buckets are taken. */
#define HASHTABLE_LOAD 72U

/* Hands out at most as many entries as the collection says it has, whatever its nodes say. */
typedef struct
{
  const HsClrDecoder *decoder;
  uint64_t n_left;
  HsEntryFunc func;
  void *data;
} Reader;

/* Which members say what. A way of decoding uses those that it needs. */
struct HsClrDecoder
{
  const char *definition;
  HsCollectionKind kind;
  bool (*measure) (HsClrPlace self, const HsClrDecoder *decoder, HsCollection *collection);
  void (*read) (HsClrPlace self, Reader *reader);
  const char *size;
  const char *storage; /* An array, the first node, or the collection that it wraps. */
  const char *key;
  const char *value;
  const char *next; /* Also the right child in a tree. */
  const char *left;
};

static bool
read_count (HsClrPlace place, uint64_t *count)
{
  int64_t integer;
  const bool is_count = hs_clr_integer (place, &integer) && integer >= 0 && integer <= INT32_MAX;

  *count = is_count ? (uint64_t) integer : 0;
  return is_count;
}

static uint64_t
length_of (HsClrPlace array)
{
  array = hs_clr_follow (array);
  if (array.object == HS_NO_OBJECT || !hs_clr_is_array (&array.members->table))
    return 0;
  return hs_clr_object_length (array.dump, array.object);
}

/* An array that holds the collection when it has @needed elements. Some are made on first use. */
static bool
set_storage (HsCollection *collection, HsClrPlace array, uint64_t needed)
{
  const HsValueKind kind = hs_clr_value (array).kind;

  collection->capacity = length_of (array);
  array = hs_clr_follow (array);
  if (kind != HS_VALUE_OBJECT || !hs_clr_is_array (&array.members->table))
    return kind == HS_VALUE_NULL && collection->size == 0;
  collection->storage = array.object;
  collection->spare_bytes =
      hs_clr_aligned_size (&array.members->table, (uint32_t) collection->capacity) -
      hs_clr_aligned_size (&array.members->table, (uint32_t) MIN (needed, collection->capacity));
  return true;
}

static bool
measure_array (HsClrPlace self, const HsClrDecoder *decoder, HsCollection *collection)
{
  return read_count (hs_clr_member (self, decoder->size), &collection->size) &&
         set_storage (collection, hs_clr_member (self, decoder->storage), collection->size) &&
         collection->size <= collection->capacity;
}

/* The count includes the entries that were removed and not yet used again. */
static bool
measure_entries (HsClrPlace self, const HsClrDecoder *decoder, HsCollection *collection)
{
  uint64_t n_used;
  uint64_t n_free;

  if (!read_count (hs_clr_member (self, "_count"), &n_used) ||
      !read_count (hs_clr_member (self, "_freeCount"), &n_free) || n_free > n_used)
    return false;
  collection->size = n_used - n_free;
  return set_storage (collection, hs_clr_member (self, "_entries"), collection->size) &&
         n_used <= collection->capacity;
}

static bool
measure_hashtable (HsClrPlace self, const HsClrDecoder *decoder, HsCollection *collection)
{
  return read_count (hs_clr_member (self, "_count"), &collection->size) &&
         set_storage (collection, hs_clr_member (self, "_buckets"),
                      MAX (3, (collection->size * 100 + HASHTABLE_LOAD - 1) / HASHTABLE_LOAD)) &&
         collection->size <= collection->capacity;
}

static bool
measure_nodes (HsClrPlace self, const HsClrDecoder *decoder, HsCollection *collection)
{
  const bool has_count = read_count (hs_clr_member (self, decoder->size), &collection->size);

  collection->capacity = collection->size;
  return has_count && collection->size <= self.dump->heap->n_objects;
}

static bool
measure_counted_tree (HsClrPlace self, const HsClrDecoder *decoder, HsCollection *collection)
{
  return measure_nodes (hs_clr_member (self, decoder->storage), decoder, collection);
}

static bool
measure_concurrent_map (HsClrPlace self, const HsClrDecoder *decoder, HsCollection *collection)
{
  const HsClrPlace tables = hs_clr_member (self, "_tables");
  const HsClrPlace counts = hs_clr_follow (hs_clr_member (tables, "_countPerLock"));
  const uint64_t n_locks = length_of (counts);
  uint64_t count;

  for (uint64_t i = 0; i < MIN (n_locks, MAX_LOCKS); i++)
    if (read_count (hs_clr_element (counts, i), &count))
      collection->size += count;
  return n_locks > 0 && n_locks <= MAX_LOCKS && collection->size <= self.dump->heap->n_objects &&
         set_storage (collection, hs_clr_member (tables, "_buckets"),
                      MAX (collection->size, n_locks));
}

/* A segment of a ConcurrentQueue is a ring. Freezing it adds twice its length to the tail. */
static bool
read_ring (HsClrPlace segment, uint64_t *head, uint64_t *count)
{
  const HsClrPlace ends = hs_clr_member (segment, "_headAndTail");
  const uint64_t length = length_of (hs_clr_member (segment, "_slots"));
  int64_t first;
  int64_t last;

  if (!hs_clr_integer (hs_clr_member (ends, "Head"), &first) ||
      !hs_clr_integer (hs_clr_member (ends, "Tail"), &last) || length == 0)
    return false;
  *head = (uint32_t) first;
  *count = (uint32_t) ((uint64_t) last - (uint64_t) first) % (2 * length);
  return *count <= length;
}

static bool
measure_concurrent_queue (HsClrPlace self, const HsClrDecoder *decoder, HsCollection *collection)
{
  HsClrPlace segment = hs_clr_member (self, "_head");
  uint64_t head;
  uint64_t count;

  for (uint32_t i = 0; i < MAX_QUEUE_SEGMENTS && read_ring (segment, &head, &count); i++)
    {
      collection->size += count;
      collection->capacity += length_of (hs_clr_member (segment, "_slots"));
      segment = hs_clr_member (segment, "_nextSegment");
      if (hs_clr_value (segment).kind == HS_VALUE_NULL)
        return collection->size <= self.dump->core.file_size / 8;
    }
  return false;
}

static bool
emit (Reader *reader, HsClrPlace key, HsClrPlace value)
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
emit_node (Reader *reader, HsClrPlace node)
{
  const HsClrPlace value = hs_clr_member (node, reader->decoder->value);

  return emit (reader,
               reader->decoder->key != NULL ? hs_clr_member (node, reader->decoder->key) : value,
               value);
}

static HsClrPlace
follow_storage (HsClrPlace self, const Reader *reader)
{
  return hs_clr_follow (hs_clr_member (self, reader->decoder->storage));
}

/* A SortedList has its keys in a second array. */
static void
read_array (HsClrPlace self, Reader *reader)
{
  const HsClrPlace values = follow_storage (self, reader);
  const HsClrPlace keys =
      reader->decoder->key != NULL ? hs_clr_member (self, reader->decoder->key) : values;

  for (uint64_t i = 0; emit (reader, hs_clr_element (keys, i), hs_clr_element (values, i));)
    i++;
}

static void
read_stack (HsClrPlace self, Reader *reader)
{
  const HsClrPlace array = follow_storage (self, reader);

  while (emit (reader, self, hs_clr_element (array, reader->n_left - 1)))
    continue;
}

static void
read_queue (HsClrPlace self, Reader *reader)
{
  const HsClrPlace array = follow_storage (self, reader);
  const uint64_t length = length_of (array);
  uint64_t at;

  read_count (hs_clr_member (self, "_head"), &at);
  while (length > 0 && emit (reader, self, hs_clr_element (array, at % length)))
    at++;
}

/* The link of a removed entry is below -1. */
static void
read_entries (HsClrPlace self, Reader *reader)
{
  const HsClrPlace entries = follow_storage (self, reader);
  int64_t next;

  for (uint64_t i = 0;
       hs_clr_integer (hs_clr_member (hs_clr_element (entries, i), reader->decoder->next), &next);
       i++)
    if (next >= -1 && !emit_node (reader, hs_clr_element (entries, i)))
      return;
}

/* The key of a removed entry is the array itself. */
static void
read_hashtable (HsClrPlace self, Reader *reader)
{
  const HsClrPlace buckets = follow_storage (self, reader);
  const uint64_t length = length_of (buckets);

  for (uint64_t i = 0; i < length; i++)
    {
      const HsClrPlace bucket = hs_clr_element (buckets, i);
      const HsValue key = hs_clr_value (hs_clr_member (bucket, reader->decoder->key));

      if (key.kind == HS_VALUE_NONE ||
          (key.kind == HS_VALUE_OBJECT && key.object != buckets.object &&
           !emit_node (reader, bucket)))
        return;
    }
}

static void
read_chain (HsClrPlace node, Reader *reader)
{
  while (emit_node (reader, node))
    node = hs_clr_follow (hs_clr_member (node, reader->decoder->next));
}

static void
read_linked (HsClrPlace self, Reader *reader)
{
  read_chain (follow_storage (self, reader), reader);
}

static void
read_concurrent_map (HsClrPlace self, Reader *reader)
{
  const HsClrPlace buckets =
      hs_clr_follow (hs_clr_member (hs_clr_member (self, "_tables"), "_buckets"));
  const uint64_t length = length_of (buckets);

  for (uint64_t i = 0; i < length && reader->n_left > 0; i++)
    {
      const HsClrPlace first = hs_clr_member (hs_clr_element (buckets, i), "_node");

      if (hs_clr_value (first).kind == HS_VALUE_NONE)
        return;
      read_chain (first, reader);
    }
}

static void
read_concurrent_queue (HsClrPlace self, Reader *reader)
{
  HsClrPlace segment = hs_clr_member (self, "_head");
  uint64_t head;
  uint64_t count;

  for (uint32_t n = 0; n < MAX_QUEUE_SEGMENTS && read_ring (segment, &head, &count); n++)
    {
      const HsClrPlace slots = hs_clr_follow (hs_clr_member (segment, "_slots"));
      const uint64_t length = length_of (slots);

      for (uint64_t i = 0; i < count && length > 0; i++)
        if (!emit_node (reader, hs_clr_element (slots, (head + i) % length)))
          return;
      segment = hs_clr_member (segment, "_nextSegment");
    }
}

/* An immutable tree ends in a node whose count is 0, the others in null. */
static bool
is_node (HsClrPlace node, const Reader *reader)
{
  uint64_t count;

  return node.object != HS_NO_OBJECT &&
         (!read_count (hs_clr_member (node, reader->decoder->size), &count) || count > 0);
}

/* The items in the tree of a SortedDictionary are pairs. */
static void
read_tree (HsClrPlace self, Reader *reader)
{
  HsClrPlace node = follow_storage (self, reader);
  HsClrPlace pending[MAX_TREE_DEPTH];

  for (uint32_t depth = 0;;)
    {
      for (; depth < MAX_TREE_DEPTH && is_node (node, reader); depth++)
        {
          pending[depth] = node;
          node = hs_clr_follow (hs_clr_member (node, reader->decoder->left));
        }
      if (depth == 0)
        return;
      node = pending[--depth];
      if (!emit_node (reader, reader->decoder->key != NULL ? hs_clr_member (node, "Item") : node))
        return;
      node = hs_clr_follow (hs_clr_member (node, reader->decoder->next));
    }
}

static bool
measure_sorted_map (HsClrPlace self, const HsClrDecoder *decoder, HsCollection *collection)
{
  return measure_nodes (hs_clr_member (self, "_set"), decoder, collection);
}

static void
read_sorted_map (HsClrPlace self, Reader *reader)
{
  read_tree (hs_clr_member (self, "_set"), reader);
}

#define LIST HS_COLLECTION_LIST
#define SET HS_COLLECTION_SET
#define MAP HS_COLLECTION_MAP

/* A decoder without functions is a wrapper. */
static const HsClrDecoder decoders[] = {
  { GENERIC "List`1", LIST, measure_array, read_array, .size = "_size", .storage = "_items" },
  { GENERIC "Stack`1", LIST, measure_array, read_stack, .size = "_size", .storage = "_array" },
  { GENERIC "Queue`1", LIST, measure_array, read_queue, .size = "_size", .storage = "_array" },
  { GENERIC "SortedList`2", MAP, measure_array, read_array, .size = "_size", .storage = "values",
    .key = "keys" },
  { GENERIC "Dictionary`2", MAP, measure_entries, read_entries, .storage = "_entries", .key = "key",
    .value = "value", .next = "next" },
  { GENERIC "HashSet`1", SET, measure_entries, read_entries, .storage = "_entries",
    .value = "Value", .next = "Next" },
  { GENERIC "LinkedList`1", LIST, measure_nodes, read_linked, .size = "count", .storage = "head",
    .value = "item", .next = "next" },
  { GENERIC "SortedSet`1", SET, measure_nodes, read_tree, .size = "count", .storage = "root",
    .value = "Item", .next = "Right", .left = "Left" },
  { GENERIC "SortedDictionary`2", MAP, measure_sorted_map, read_sorted_map, .size = "count",
    .storage = "root", .key = "key", .value = "value", .next = "Right", .left = "Left" },
  { CONCURRENT "ConcurrentDictionary`2", MAP, measure_concurrent_map, read_concurrent_map,
    .key = "_key", .value = "_value", .next = "_next" },
  { CONCURRENT "ConcurrentQueue`1", LIST, measure_concurrent_queue, read_concurrent_queue,
    .value = "Item" },
  { "System.Collections.Immutable.ImmutableList`1", LIST, measure_counted_tree, read_tree,
    .size = "_count", .storage = "_root", .value = "_key", .next = "_right", .left = "_left" },
  { "System.Collections.ArrayList", LIST, measure_array, read_array, .size = "_size",
    .storage = "_items" },
  { "System.Collections.Stack", LIST, measure_array, read_stack, .size = "_size",
    .storage = "_array" },
  { "System.Collections.Queue", LIST, measure_array, read_queue, .size = "_size",
    .storage = "_array" },
  { "System.Collections.SortedList", MAP, measure_array, read_array, .size = "_size",
    .storage = "values", .key = "keys" },
  { "System.Collections.Hashtable", MAP, measure_hashtable, read_hashtable, .storage = "_buckets",
    .key = "key", .value = "val" },
  { OBJECT_MODEL "Collection`1", .storage = "items" },
  { OBJECT_MODEL "ReadOnlyCollection`1", .storage = "list" },
  { OBJECT_MODEL "ReadOnlyDictionary`2", .storage = "m_dictionary" },
};

static const char *const parts[] = {
  GENERIC "Dictionary`2+Entry",
  GENERIC "HashSet`1+Entry",
  GENERIC "LinkedListNode`1",
  GENERIC "SortedSet`1+Node",
  GENERIC "TreeSet`1",
  CONCURRENT "ConcurrentDictionary`2+Node",
  CONCURRENT "ConcurrentDictionary`2+Tables",
  CONCURRENT "ConcurrentDictionary`2+VolatileNode",
  CONCURRENT "ConcurrentQueueSegment`1",
  CONCURRENT "ConcurrentQueueSegment`1+Slot",
  "System.Collections.Immutable.ImmutableList`1+Node",
  "System.Collections.Hashtable+Bucket",
  NULL,
};

/* The wrappers that ArrayList, Hashtable and the like nest inside themselves inherit fields that
 * they never use. */
const HsClrDecoder *
hs_clr_find_decoder (const HsClrType *type)
{
  for (; type != NULL; type = type->parent)
    {
      if (!g_str_has_prefix (type->definition, "System.Collections."))
        continue;
      if (strchr (type->definition, '+') != NULL || g_strv_contains (parts, type->definition))
        return NULL;
      for (size_t i = 0; i < G_N_ELEMENTS (decoders); i++)
        if (g_str_equal (type->definition, decoders[i].definition))
          return &decoders[i];
    }
  return NULL;
}

bool
hs_clr_is_collection_part (const HsClrType *type)
{
  const HsClrType *element = type->element.value_type;

  return g_strv_contains (parts, element != NULL ? element->definition : type->definition);
}

/* Returns the collection inside any wrappers, which is nowhere unless it can be decoded. */
static HsClrPlace
unwrap (const HsClrDump *dump, HsObject object, HsCollection *collection)
{
  HsClrPlace self = hs_clr_place_of_object (dump, object);

  for (uint32_t i = 0;
       i < MAX_WRAPPERS && self.object != HS_NO_OBJECT && self.members->decoder != NULL; i++)
    {
      const HsClrDecoder *decoder = self.members->decoder;

      if (decoder->measure != NULL)
        {
          collection->kind = decoder->kind;
          if (decoder->measure (self, decoder, collection))
            return self;
          break;
        }
      self = hs_clr_follow (hs_clr_member (self, decoder->storage));
      if (i == 0)
        collection->delegate = self.object;
    }
  return hs_clr_place_of_object (dump, HS_NO_OBJECT);
}

bool
hs_clr_collection (const HsHeap *heap, HsObject object, HsCollection *collection)
{
  return unwrap (heap->runtime_data, object, collection).object != HS_NO_OBJECT;
}

void
hs_clr_entries (const HsHeap *heap, HsObject object, HsEntryFunc func, void *data)
{
  HsCollection collection = { 0 };
  const HsClrPlace self = unwrap (heap->runtime_data, object, &collection);

  if (self.object != HS_NO_OBJECT && collection.size > 0)
    self.members->decoder->read (self,
                                 &(Reader){ self.members->decoder, collection.size, func, data });
}
