#include "formats/clr/hs-clr-decoders.h"

#define COLLECTIONS "System.Collections."
#define CONCURRENT COLLECTIONS "Concurrent."
#define FROZEN COLLECTIONS "Frozen."
#define GENERIC COLLECTIONS "Generic."
#define IMMUTABLE COLLECTIONS "Immutable."
#define OBJECT_MODEL COLLECTIONS "ObjectModel."
#define SPECIALIZED COLLECTIONS "Specialized."

/* What the compiler makes for a collection expression. */
#define EXPRESSION "<>z__"

#define LIST HS_COLLECTION_LIST
#define SET HS_COLLECTION_SET
#define MAP HS_COLLECTION_MAP

#define IMMUTABLE_TREE .storage = "_root", .next = "_right", .left = "_left"

static const HsClrDecoder decoders[] = {
  { GENERIC "List`1", LIST, HS_CLR_ARRAY_START, .size = "_size", .storage = "_items" },
  { GENERIC "Stack`1", LIST, HS_CLR_STACK, .size = "_size", .storage = "_array" },
  { GENERIC "Queue`1", LIST, HS_CLR_RING, .size = "_size", .storage = "_array" },
  { GENERIC "PriorityQueue`2", LIST, HS_CLR_ARRAY_START, .size = "_size", .storage = "_nodes" },
  { GENERIC "LinkedList`1", LIST, HS_CLR_CHAIN, .size = "count", .storage = "head", .value = "item",
    .next = "next" },
  { GENERIC "HashSet`1", SET, HS_CLR_CHAINED_HASH, .storage = "_entries", .value = "Value",
    .next = "Next" },
  { GENERIC "SortedSet`1", SET, HS_CLR_TREE, .size = "count", .storage = "root", .item = "Item",
    .next = "Right", .left = "Left" },
  { GENERIC "Dictionary`2", MAP, HS_CLR_CHAINED_HASH, .storage = "_entries", .key = "key",
    .value = "value", .next = "next" },
  { GENERIC "OrderedDictionary`2", MAP, HS_CLR_ARRAY_START, .size = "_count", .storage = "_entries",
    .key = "Key", .value = "Value" },
  { GENERIC "SortedDictionary`2", MAP, HS_CLR_TREE, .size = "_set.count", .storage = "_set.root",
    .item = "Item", .key = "key", .value = "value", .next = "Right", .left = "Left" },
  { GENERIC "SortedList`2", MAP, HS_CLR_ARRAY_START, .size = "_size", .storage = "values",
    .keys = "keys" },

  { CONCURRENT "BlockingCollection`1", .storage = "_collection" },
  { CONCURRENT "ConcurrentBag`1", LIST, HS_CLR_CONCURRENT_BAG, .storage = "_workStealingQueues",
    .next = "_nextQueue" },
  { CONCURRENT "ConcurrentDictionary`2", MAP, HS_CLR_CONCURRENT_MAP, .storage = "_tables._buckets",
    .key = "_key", .value = "_value", .next = "_next" },
  { CONCURRENT "ConcurrentQueue`1", LIST, HS_CLR_CONCURRENT_QUEUE, .storage = "_head",
    .value = "Item", .next = "_nextSegment" },
  { CONCURRENT "ConcurrentStack`1", LIST, HS_CLR_CHAIN, .storage = "_head", .value = "_value",
    .next = "_next" },

  { IMMUTABLE "ImmutableArray`1", .storage = "array" },
  { IMMUTABLE "ImmutableList`1", LIST, HS_CLR_TREE, .size = "_root._count", .item = "_key",
    IMMUTABLE_TREE },
  { IMMUTABLE "ImmutableSortedSet`1", SET, HS_CLR_TREE, .size = "_root._count", .item = "_key",
    IMMUTABLE_TREE },
  { IMMUTABLE "ImmutableSortedDictionary`2", MAP, HS_CLR_TREE, .size = "_count", .key = "_key",
    .value = "_value", IMMUTABLE_TREE },
  { IMMUTABLE "ImmutableHashSet`1", SET, HS_CLR_HASH_TREE, .size = "_count", .item = "_key",
    IMMUTABLE_TREE },
  { IMMUTABLE "ImmutableDictionary`2", MAP, HS_CLR_HASH_TREE, .size = "_count", .item = "_key",
    .key = "key", .value = "value", IMMUTABLE_TREE },

  { FROZEN "Int32FrozenSet", SET, HS_CLR_WHOLE_ARRAY, .storage = "_hashTable.HashCodes" },
  { FROZEN "FrozenSet`1", SET, HS_CLR_WHOLE_ARRAY, .storage = "_items" },
  { FROZEN "Int32FrozenDictionary`1", MAP, HS_CLR_WHOLE_ARRAY, .storage = "_values",
    .keys = "_hashTable.HashCodes" },
  { FROZEN "FrozenDictionary`2", MAP, HS_CLR_WHOLE_ARRAY, .storage = "_values", .keys = "_keys" },

  { OBJECT_MODEL "Collection`1", .storage = "items" },
  { OBJECT_MODEL "ReadOnlyCollection`1", .storage = "list" },
  { OBJECT_MODEL "ReadOnlyDictionary`2", .storage = "m_dictionary" },
  { OBJECT_MODEL "ReadOnlySet`1", .storage = "_set" },
  { EXPRESSION "ReadOnlyArray`1", .storage = "_items" },
  { EXPRESSION "ReadOnlyList`1", .storage = "_items" },

  { COLLECTIONS "ArrayList", LIST, HS_CLR_ARRAY_START, .size = "_size", .storage = "_items" },
  { COLLECTIONS "ArrayList+SyncArrayList", .storage = "_list" },
  { COLLECTIONS "Stack", LIST, HS_CLR_STACK, .size = "_size", .storage = "_array" },
  { COLLECTIONS "Queue", LIST, HS_CLR_RING, .size = "_size", .storage = "_array" },
  { COLLECTIONS "SortedList", MAP, HS_CLR_ARRAY_START, .size = "_size", .storage = "values",
    .keys = "keys" },
  { COLLECTIONS "Hashtable", MAP, HS_CLR_OPEN_HASH, .size = "_count", .storage = "_buckets",
    .key = "key", .value = "val" },
  { COLLECTIONS "Hashtable+SyncHashtable", .storage = "_table" },
  { COLLECTIONS "ListDictionaryInternal", MAP, HS_CLR_CHAIN, .size = "count", .storage = "head",
    .key = "key", .value = "value", .next = "next" },
  { COLLECTIONS "CollectionBase", .storage = "_list" },
  { COLLECTIONS "DictionaryBase", .storage = "_hashtable" },

  { SPECIALIZED "ListDictionary", MAP, HS_CLR_CHAIN, .size = "count", .storage = "head",
    .key = "key", .value = "value", .next = "next" },
  { SPECIALIZED "NameObjectCollectionBase", MAP, HS_CLR_ARRAY_START, .size = "_entriesArray._size",
    .storage = "_entriesArray._items", .key = "Key", .value = "Value" },
  { SPECIALIZED "OrderedDictionary", MAP, HS_CLR_ARRAY_START, .size = "_objectsArray._size",
    .storage = "_objectsArray._items", .key = "_key", .value = "_value" },
  { SPECIALIZED "StringCollection", .storage = "data" },
  { SPECIALIZED "StringDictionary", .storage = "contents" },
};

static const char *const parts[] = {
  GENERIC "Dictionary`2+Entry",
  GENERIC "HashSet`1+Entry",
  GENERIC "LinkedListNode`1",
  GENERIC "OrderedDictionary`2+Entry",
  GENERIC "SortedSet`1+Node",
  GENERIC "TreeSet`1",
  CONCURRENT "ConcurrentBag`1+WorkStealingQueue",
  CONCURRENT "ConcurrentDictionary`2+Node",
  CONCURRENT "ConcurrentDictionary`2+Tables",
  CONCURRENT "ConcurrentDictionary`2+VolatileNode",
  CONCURRENT "ConcurrentQueueSegment`1",
  CONCURRENT "ConcurrentQueueSegment`1+Slot",
  CONCURRENT "ConcurrentStack`1+Node",
  IMMUTABLE "ImmutableList`1+Node",
  IMMUTABLE "ImmutableSortedDictionary`2+Node",
  IMMUTABLE "ImmutableSortedSet`1+Node",
  IMMUTABLE "SortedInt32KeyNode`1",
  COLLECTIONS "Hashtable+Bucket",
  COLLECTIONS "ListDictionaryInternal+DictionaryNode",
  SPECIALIZED "ListDictionary+DictionaryNode",
  NULL,
};

/* The views and wrappers that a collection nests inside itself inherit fields that they never use.
 * Only the frozen ones nest real implementations. */
static bool
is_decoy (const char *definition)
{
  return g_strv_contains (parts, definition) ||
         (strchr (definition, '+') != NULL && !g_str_has_prefix (definition, FROZEN));
}

const HsClrDecoder *
hs_clr_find_decoder (const HsClrType *type)
{
  for (; type != NULL; type = type->parent)
    {
      if (!g_str_has_prefix (type->definition, COLLECTIONS) &&
          !g_str_has_prefix (type->definition, EXPRESSION))
        continue;
      for (size_t i = 0; i < G_N_ELEMENTS (decoders); i++)
        if (g_str_equal (type->definition, decoders[i].definition))
          return &decoders[i];
      if (is_decoy (type->definition))
        return NULL;
    }
  return NULL;
}

bool
hs_clr_is_collection_part (const HsClrType *type)
{
  const HsClrType *element = type->element.value_type;

  return g_strv_contains (parts, element != NULL ? element->definition : type->definition);
}
