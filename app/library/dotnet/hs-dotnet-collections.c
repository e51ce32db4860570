/* The collections of .NET 8 to 10. hs-dotnet.h says what the fields mean. */

#include "library/dotnet/hs-dotnet.h"

#define COLLECTIONS "System.Collections."
#define CONCURRENT COLLECTIONS "Concurrent."
#define FROZEN COLLECTIONS "Frozen."
#define GENERIC COLLECTIONS "Generic."
#define IMMUTABLE COLLECTIONS "Immutable."
#define OBJECT_MODEL COLLECTIONS "ObjectModel."
#define SPECIALIZED COLLECTIONS "Specialized."

/* What the compiler makes for a collection expression. */
#define EXPRESSION "<>z__"

#define LIST .form = HS_FORM_LIST
#define SET .form = HS_FORM_SET
#define MAP .form = HS_FORM_MAP
#define WRAPS(field) .structure = &hs_structure_wrapper, .fields = (field)

#define IMMUTABLE_LINKS .next = "_right", .left = "_left"

static const HsPattern collections[] = {
  { GENERIC "List`1", LIST, .structure = &hs_structure_array, .fields = "_items _size" },
  { GENERIC "Stack`1", LIST, .structure = &hs_dotnet_stack, .fields = "_array _size" },
  { GENERIC "Queue`1", LIST, .structure = &hs_structure_ring, .fields = "_array _size _head" },
  { GENERIC "PriorityQueue`2", LIST, .structure = &hs_structure_array, .fields = "_nodes _size" },
  { GENERIC "LinkedList`1", LIST, .structure = &hs_dotnet_chain, .fields = "head count",
    .value = "item", .next = "next" },
  { GENERIC "HashSet`1", SET, .structure = &hs_dotnet_chained_hash,
    .fields = "_entries _count _freeCount", .value = "Value", .next = "Next" },
  { GENERIC "SortedSet`1", SET, .structure = &hs_dotnet_tree, .fields = "root count",
    .value = "Item", .next = "Right", .left = "Left" },
  { GENERIC "Dictionary`2", MAP, .structure = &hs_dotnet_chained_hash,
    .fields = "_entries _count _freeCount", .key = "key", .value = "value", .next = "next" },
  { GENERIC "OrderedDictionary`2", MAP, .structure = &hs_structure_array,
    .fields = "_entries _count", .key = "Key", .value = "Value" },
  { GENERIC "SortedDictionary`2", MAP, .structure = &hs_dotnet_tree,
    .fields = "_set.root _set.count", .key = "Item.key", .value = "Item.value", .next = "Right",
    .left = "Left" },
  { GENERIC "SortedList`2", MAP, .structure = &hs_dotnet_parallel, .fields = "values _size keys" },

  { CONCURRENT "BlockingCollection`1", WRAPS ("_collection") },
  { CONCURRENT "ConcurrentBag`1", LIST, .structure = &hs_dotnet_ring_bag,
    .fields = "_workStealingQueues", .next = "_nextQueue" },
  { CONCURRENT "ConcurrentDictionary`2", MAP, .structure = &hs_dotnet_striped_hash,
    .fields = "_tables._buckets _tables._countPerLock", .key = "_key", .value = "_value",
    .next = "_next" },
  { CONCURRENT "ConcurrentQueue`1", LIST, .structure = &hs_dotnet_ring_queue, .fields = "_head",
    .value = "Item", .next = "_nextSegment" },
  { CONCURRENT "ConcurrentStack`1", LIST | HS_FORM_UNCOUNTED, .structure = &hs_dotnet_chain,
    .fields = "_head", .value = "_value", .next = "_next" },

  { IMMUTABLE "ImmutableArray`1", WRAPS ("array") },
  { IMMUTABLE "ImmutableList`1", LIST, .structure = &hs_dotnet_tree, .fields = "_root _root._count",
    .value = "_key", IMMUTABLE_LINKS },
  { IMMUTABLE "ImmutableSortedSet`1", SET, .structure = &hs_dotnet_tree,
    .fields = "_root _root._count", .value = "_key", IMMUTABLE_LINKS },
  { IMMUTABLE "ImmutableSortedDictionary`2", MAP, .structure = &hs_dotnet_tree,
    .fields = "_root _count", .key = "_key", .value = "_value", IMMUTABLE_LINKS },
  { IMMUTABLE "ImmutableHashSet`1", SET, .structure = &hs_dotnet_hash_tree,
    .fields = "_root _count", IMMUTABLE_LINKS },
  { IMMUTABLE "ImmutableDictionary`2", MAP, .structure = &hs_dotnet_hash_tree,
    .fields = "_root _count", .key = "key", .value = "value", IMMUTABLE_LINKS },

  { FROZEN "Int32FrozenSet", SET, .structure = &hs_structure_array,
    .fields = "_hashTable.HashCodes" },
  { FROZEN "FrozenSet`1", SET, .structure = &hs_structure_array, .fields = "._items" },
  { FROZEN "Int32FrozenDictionary`1", MAP, .structure = &hs_dotnet_parallel,
    .fields = "_values ? _hashTable.HashCodes" },
  { FROZEN "FrozenDictionary`2", MAP, .structure = &hs_dotnet_parallel,
    .fields = "._values ? ._keys" },

  { OBJECT_MODEL "Collection`1", WRAPS ("items") },
  { OBJECT_MODEL "ReadOnlyCollection`1", WRAPS ("list") },
  { OBJECT_MODEL "ReadOnlyDictionary`2", WRAPS ("m_dictionary") },
  { OBJECT_MODEL "ReadOnlySet`1", WRAPS ("_set") },
  { EXPRESSION "ReadOnlyArray`1", WRAPS ("_items") },
  { EXPRESSION "ReadOnlyList`1", WRAPS ("_items") },

  { COLLECTIONS "ArrayList", LIST, .structure = &hs_structure_array, .fields = "_items _size" },
  { COLLECTIONS "ArrayList+SyncArrayList", WRAPS ("_list") },
  { COLLECTIONS "Stack", LIST, .structure = &hs_dotnet_stack, .fields = "_array _size" },
  { COLLECTIONS "Queue", LIST, .structure = &hs_structure_ring, .fields = "_array _size _head" },
  { COLLECTIONS "SortedList", MAP, .structure = &hs_dotnet_parallel,
    .fields = "values _size keys" },
  { COLLECTIONS "Hashtable", MAP, .structure = &hs_dotnet_open_hash, .fields = "_buckets _count",
    .key = "key", .value = "val" },
  { COLLECTIONS "Hashtable+SyncHashtable", WRAPS ("_table") },
  { COLLECTIONS "ListDictionaryInternal", MAP, .structure = &hs_dotnet_chain,
    .fields = "head count", .key = "key", .value = "value", .next = "next" },
  { COLLECTIONS "CollectionBase", WRAPS ("_list") },
  { COLLECTIONS "DictionaryBase", WRAPS ("_hashtable") },

  { SPECIALIZED "ListDictionary", MAP, .structure = &hs_dotnet_chain, .fields = "head count",
    .key = "key", .value = "value", .next = "next" },
  { SPECIALIZED "NameObjectCollectionBase", MAP, .structure = &hs_structure_array,
    .fields = "_entriesArray._items _entriesArray._size", .key = "Key", .value = "Value" },
  { SPECIALIZED "OrderedDictionary", MAP, .structure = &hs_structure_array,
    .fields = "_objectsArray._items _objectsArray._size", .key = "_key", .value = "_value" },
  { SPECIALIZED "StringCollection", WRAPS ("data") },
  { SPECIALIZED "StringDictionary", WRAPS ("contents") },
  { 0 },
};

static const HsPattern nodes[] = {
  { .definition = GENERIC "Dictionary`2+Entry" },
  { .definition = GENERIC "HashSet`1+Entry" },
  { .definition = GENERIC "LinkedListNode`1" },
  { .definition = GENERIC "OrderedDictionary`2+Entry" },
  { .definition = GENERIC "SortedSet`1+Node" },
  { .definition = GENERIC "TreeSet`1" },
  { .definition = CONCURRENT "ConcurrentBag`1+WorkStealingQueue" },
  { .definition = CONCURRENT "ConcurrentDictionary`2+Node" },
  { .definition = CONCURRENT "ConcurrentDictionary`2+Tables" },
  { .definition = CONCURRENT "ConcurrentDictionary`2+VolatileNode" },
  { .definition = CONCURRENT "ConcurrentQueueSegment`1" },
  { .definition = CONCURRENT "ConcurrentQueueSegment`1+Slot" },
  { .definition = CONCURRENT "ConcurrentStack`1+Node" },
  { .definition = IMMUTABLE "ImmutableList`1+Node" },
  { .definition = IMMUTABLE "ImmutableSortedDictionary`2+Node" },
  { .definition = IMMUTABLE "ImmutableSortedSet`1+Node" },
  { .definition = IMMUTABLE "SortedInt32KeyNode`1" },
  { .definition = COLLECTIONS "Hashtable+Bucket" },
  { .definition = COLLECTIONS "ListDictionaryInternal+DictionaryNode" },
  { .definition = SPECIALIZED "ListDictionary+DictionaryNode" },
  { 0 },
};

/* The views and wrappers that a collection nests inside itself inherit fields that they never use.
 * Only the frozen ones nest real implementations. A TreeSet is the inside of a SortedDictionary. */
static bool
only_looks_like_collection (const char *definition)
{
  return g_str_has_prefix (definition, COLLECTIONS) && !g_str_has_prefix (definition, FROZEN) &&
         (strchr (definition, '+') != NULL || g_str_equal (definition, GENERIC "TreeSet`1"));
}

/* A collection's table holds structs. An array of nodes that are classes may be the program's. */
static void
finish (HsHeap *heap)
{
  hs_collections_flag_tables (heap, "System.ValueType");
  hs_dotnet_find_scalars (heap);
}

const HsLibraryRules hs_dotnet_rules = {
  .name = "dotnet",
  .tables = {
    [HS_PATTERNS_COLLECTIONS] = collections,
    [HS_PATTERNS_NODES] = nodes,
    [HS_PATTERNS_VALUES] = hs_dotnet_value_patterns,
  },
  .only_looks_like_collection = only_looks_like_collection,
  .finish = finish,
};
