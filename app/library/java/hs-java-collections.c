/* The collections of OpenJDK 5 to 25, of Android up to 6 (from Apache Harmony) and later (from
 * OpenJDK), and of Android's own libraries. hs-java.h says what the fields mean. */

#include "library/java/hs-java.h"

#define LIST .form = HS_FORM_LIST
#define SET .form = HS_FORM_SET
#define MAP .form = HS_FORM_MAP
#define WRAPS(field) .structure = &hs_structure_wrapper, .fields = (field)

#define UTIL "java.util."
#define CONCURRENT "java.util.concurrent."
#define COLLECTIONS "java.util.Collections$"
#define IMMUTABLE "java.util.ImmutableCollections$"
#define IMMUTABLE_EMPTY "java.util.ImmutableCollections.EMPTY"

/* The support library and AndroidX have copies, some of whose fields have lost the "m". */
#define ARRAY_SET SET, .structure = &hs_structure_array, .fields = "mArray|array mSize|_size"
#define ARRAY_MAP MAP, .structure = &hs_java_pairs, .fields = "mArray|array mSize|size"
#define SPARSE MAP, .structure = &hs_java_sparse, .fields = "mValues mSize mKeys ?mGarbage"
#define KOTLIN_SPARSE MAP, .structure = &hs_java_sparse, .fields = "values size keys garbage"

const HsPattern hs_java_collection_patterns[] = {
  { UTIL "ArrayList", LIST, .structure = &hs_structure_array, .fields = "elementData|array size" },
  { UTIL "Vector", LIST, .structure = &hs_structure_array, .fields = "elementData elementCount" },
  { UTIL "PriorityQueue", LIST, .structure = &hs_structure_array, .fields = "queue|elements size" },
  { UTIL "Arrays$ArrayList", LIST, .structure = &hs_structure_array, .fields = "a" },
  { UTIL "ArrayDeque", LIST, .structure = &hs_java_deque, .fields = "elements head tail" },
  { UTIL "LinkedList", LIST, .structure = &hs_java_linked, .fields = "first size" },
  { UTIL "LinkedList", LIST | HS_FORM_HEADED, .structure = &hs_java_linked,
    .fields = "header|voidLink size" },

  { UTIL "HashMap", MAP, .structure = &hs_java_chained,
    .fields = "table size ?loadFactor ?entryForNullKey", .marker = UTIL "HashMap.NULL_KEY" },
  { UTIL "LinkedHashMap", MAP, .structure = &hs_java_ordered,
    .fields = "table size ?loadFactor head" },
  { UTIL "LinkedHashMap", MAP | HS_FORM_HEADED, .structure = &hs_java_ordered,
    .fields = "table size ?loadFactor header", .marker = UTIL "HashMap.NULL_KEY" },
  { UTIL "Hashtable", MAP | HS_FORM_ANY_SIZE, .structure = &hs_java_chained,
    .fields = "table count loadFactor" },
  { UTIL "Hashtable", MAP, .structure = &hs_java_chained, .fields = "table size" },
  { UTIL "WeakHashMap", MAP, .structure = &hs_java_chained, .fields = "table size loadFactor",
    .marker = "NULL_KEY" },
  { UTIL "WeakHashMap", MAP | HS_FORM_ANY_SIZE, .structure = &hs_java_chained,
    .fields = "elementData elementCount" },
  { UTIL "IdentityHashMap", MAP, .structure = &hs_java_probed, .fields = "table size",
    .marker = "NULL_KEY" },
  { UTIL "IdentityHashMap", MAP, .structure = &hs_java_probed, .fields = "elementData size",
    .marker = "NULL_OBJECT" },
  { UTIL "TreeMap", MAP, .structure = &hs_java_tree, .fields = "root size" },
  { UTIL "EnumMap", MAP, .structure = &hs_java_enum_map, .fields = "vals size keyUniverse",
    .marker = "NULL" },
  { UTIL "EnumMap", MAP, .structure = &hs_java_enum_map,
    .fields = "values mappingsCount keys hasMapping" },
  { UTIL "Properties", MAP, WRAPS ("map") },
  { UTIL "jar.Attributes", MAP, WRAPS ("map") },
  { "java.lang.ThreadLocal$ThreadLocalMap", MAP | HS_FORM_FROZEN, .structure = &hs_java_chained,
    .fields = "table size" },

  { UTIL "HashSet", SET, WRAPS ("map|backingMap") },
  { UTIL "TreeSet", SET, WRAPS ("m|backingMap") },
  { UTIL "RegularEnumSet", SET, .structure = &hs_java_enum_set, .fields = "universe ? elements" },
  { UTIL "JumboEnumSet", SET, .structure = &hs_java_enum_set, .fields = "universe size elements" },
  { UTIL "MiniEnumSet", SET, .structure = &hs_java_enum_set, .fields = "enums ? bits" },
  { UTIL "HugeEnumSet", SET, .structure = &hs_java_enum_set, .fields = "enums size bits" },

  { CONCURRENT "CopyOnWriteArrayList", LIST, .structure = &hs_structure_array,
    .fields = "array|elements" },
  { CONCURRENT "CopyOnWriteArraySet", SET, WRAPS ("al") },
  { CONCURRENT "ArrayBlockingQueue", LIST | HS_FORM_FROZEN, .structure = &hs_structure_ring,
    .fields = "items count takeIndex" },
  { CONCURRENT "PriorityBlockingQueue", LIST, .structure = &hs_structure_array,
    .fields = "queue size" },
  { CONCURRENT "PriorityBlockingQueue", LIST, WRAPS ("q") },
  { CONCURRENT "LinkedBlockingQueue", LIST | HS_FORM_HEADED, .structure = &hs_java_linked,
    .fields = "head count" },
  { CONCURRENT "LinkedBlockingDeque", LIST, .structure = &hs_java_linked, .fields = "first count" },
  { CONCURRENT "ConcurrentLinkedQueue", LIST | HS_FORM_UNCOUNTED, .structure = &hs_java_lock_free,
    .fields = "head" },
  { CONCURRENT "ConcurrentLinkedDeque", LIST | HS_FORM_UNCOUNTED, .structure = &hs_java_lock_free,
    .fields = "head" },
  { CONCURRENT "LinkedTransferQueue", LIST | HS_FORM_UNCOUNTED, .structure = &hs_java_lock_free,
    .fields = "head" },
  { CONCURRENT "DelayQueue", LIST, WRAPS ("q") },
  { CONCURRENT "ScheduledThreadPoolExecutor$DelayedWorkQueue", LIST,
    .structure = &hs_structure_array, .fields = "queue size" },
  { CONCURRENT "ConcurrentHashMap", MAP, .structure = &hs_java_concurrent,
    .fields = "table baseCount counterCells" },
  { CONCURRENT "ConcurrentHashMap", MAP, .structure = &hs_java_segmented, .fields = "segments" },
  { CONCURRENT "ConcurrentHashMap$Segment", MAP, .structure = &hs_java_chained,
    .fields = "table count loadFactor" },
  { CONCURRENT "ConcurrentHashMap$KeySetView", SET, WRAPS ("map") },
  { CONCURRENT "ConcurrentSkipListMap", MAP, .structure = &hs_java_skip_list,
    .fields = "head adder" },
  { CONCURRENT "ConcurrentSkipListMap", MAP | HS_FORM_UNCOUNTED, .structure = &hs_java_skip_list,
    .fields = "head" },
  { CONCURRENT "ConcurrentSkipListSet", SET, WRAPS ("m") },

  { COLLECTIONS "UnmodifiableCollection", LIST, WRAPS ("c") },
  { COLLECTIONS "SynchronizedCollection", LIST, WRAPS ("c") },
  { COLLECTIONS "CheckedCollection", LIST, WRAPS ("c") },
  { COLLECTIONS "AsLIFOQueue", LIST, WRAPS ("q") },
  { COLLECTIONS "UnmodifiableSet", SET, WRAPS ("c") },
  { COLLECTIONS "SynchronizedSet", SET, WRAPS ("c") },
  { COLLECTIONS "CheckedSet", SET, WRAPS ("c") },
  { COLLECTIONS "SetFromMap", SET, WRAPS ("m") },
  { COLLECTIONS "UnmodifiableMap", MAP, WRAPS ("m") },
  { COLLECTIONS "SynchronizedMap", MAP, WRAPS ("m") },
  { COLLECTIONS "CheckedMap", MAP, WRAPS ("m") },
  { COLLECTIONS "SingletonList", LIST, .structure = &hs_java_inline, .fields = "element" },
  { COLLECTIONS "SingletonSet", SET, .structure = &hs_java_inline, .fields = "element" },
  { COLLECTIONS "SingletonMap", MAP, .structure = &hs_java_inline, .fields = "k v" },
  { COLLECTIONS "EmptyList", LIST, .structure = &hs_java_inline },
  { COLLECTIONS "EmptySet", SET, .structure = &hs_java_inline },
  { COLLECTIONS "EmptyMap", MAP, .structure = &hs_java_inline },

  { IMMUTABLE "List12", LIST, .structure = &hs_java_inline, .fields = "e0 e1",
    .marker = IMMUTABLE_EMPTY },
  { IMMUTABLE "Set12", SET, .structure = &hs_java_inline, .fields = "e0 e1",
    .marker = IMMUTABLE_EMPTY },
  { IMMUTABLE "Map1", MAP, .structure = &hs_java_inline, .fields = "k0 v0" },
  { IMMUTABLE "ListN", LIST, .structure = &hs_structure_array, .fields = "elements" },
  { IMMUTABLE "SetN", SET | HS_FORM_FROZEN, .structure = &hs_java_probed,
    .fields = "elements size" },
  { IMMUTABLE "MapN", MAP | HS_FORM_FROZEN, .structure = &hs_java_probed, .fields = "table size" },

  { "android.util.ArraySet", ARRAY_SET },
  { "android.support.v4.util.ArraySet", ARRAY_SET },
  { "androidx.collection.ArraySet", ARRAY_SET },
  { "android.util.ArrayMap", ARRAY_MAP },
  { "android.support.v4.util.SimpleArrayMap", ARRAY_MAP },
  { "androidx.collection.SimpleArrayMap", ARRAY_MAP },
  { "android.util.SparseArray", SPARSE, .marker = "DELETED" },
  { "android.util.SparseBooleanArray", SPARSE },
  { "android.util.SparseIntArray", SPARSE },
  { "android.util.SparseLongArray", SPARSE },
  { "android.util.LongSparseArray", SPARSE, .marker = "DELETED" },
  { "android.util.LongSparseLongArray", SPARSE },
  { "android.support.v4.util.SparseArrayCompat", SPARSE, .marker = "DELETED" },
  { "android.support.v4.util.LongSparseArray", SPARSE, .marker = "DELETED" },
  { "androidx.collection.SparseArrayCompat", SPARSE, .marker = "DELETED" },
  { "androidx.collection.SparseArrayCompat", KOTLIN_SPARSE,
    .marker = "androidx.collection.SparseArrayCompatKt.DELETED" },
  { "androidx.collection.LongSparseArray", SPARSE, .marker = "DELETED" },
  { "androidx.collection.LongSparseArray", KOTLIN_SPARSE,
    .marker = "androidx.collection.LongSparseArrayKt.DELETED" },
  { 0 },
};

#define MAP_NODE_FIELDS "key value next"
#define ORDERED_NODE_FIELDS "key value next after|nxt"
#define LIST_NODE_FIELDS "? item|element|data next"
#define TRANSFER_NODE_FIELDS "? item next ? isData"
#define TREE_NODE_FIELDS "key value left right parent"

/* Those without a form are HS_JAVA_NODE. */
const HsPattern hs_java_node_patterns[] = {
  { UTIL "HashMap$Node", .fields = MAP_NODE_FIELDS },
  { UTIL "HashMap$Entry", .fields = MAP_NODE_FIELDS },
  { UTIL "HashMap$HashMapEntry", .fields = MAP_NODE_FIELDS },
  { UTIL "Hashtable$Entry", .fields = MAP_NODE_FIELDS },
  { UTIL "Hashtable$HashtableEntry", .fields = MAP_NODE_FIELDS },
  { UTIL "LinkedHashMap$Entry", .fields = ORDERED_NODE_FIELDS },
  { UTIL "LinkedHashMap$LinkedEntry", .fields = ORDERED_NODE_FIELDS },
  { UTIL "LinkedHashMap$LinkedHashMapEntry", .fields = ORDERED_NODE_FIELDS },
  { UTIL "WeakHashMap$Entry", .fields = "referent value next" },
  { "java.lang.ThreadLocal$ThreadLocalMap$Entry", .fields = "referent value" },
  { UTIL "LinkedList$Node", .fields = LIST_NODE_FIELDS },
  { UTIL "LinkedList$Entry", .fields = LIST_NODE_FIELDS },
  { UTIL "LinkedList$Link", .fields = LIST_NODE_FIELDS },
  { UTIL "TreeMap$Entry", .form = HS_JAVA_TREE_NODE, .fields = TREE_NODE_FIELDS },
  { UTIL "TreeMap$Node", .form = HS_JAVA_TREE_NODE, .fields = TREE_NODE_FIELDS },
  { UTIL "TreeMap$TreeMapEntry", .form = HS_JAVA_TREE_NODE, .fields = TREE_NODE_FIELDS },
  { CONCURRENT "LinkedBlockingQueue$Node", .fields = LIST_NODE_FIELDS },
  { CONCURRENT "LinkedBlockingDeque$Node", .fields = LIST_NODE_FIELDS },
  { CONCURRENT "ConcurrentLinkedQueue$Node", .fields = LIST_NODE_FIELDS },
  { CONCURRENT "ConcurrentLinkedDeque$Node", .fields = "? item next prev" },
  { CONCURRENT "LinkedTransferQueue$Node", .fields = TRANSFER_NODE_FIELDS },
  { CONCURRENT "LinkedTransferQueue$DualNode", .fields = TRANSFER_NODE_FIELDS },
  { CONCURRENT "ConcurrentHashMap$HashEntry", .fields = MAP_NODE_FIELDS },
  { CONCURRENT "ConcurrentHashMap$Node", .fields = "key val next" },
  { CONCURRENT "ConcurrentHashMap$TreeBin", .form = HS_JAVA_LEADER, .fields = "first" },
  { CONCURRENT "ConcurrentHashMap$ForwardingNode", .form = HS_JAVA_FORWARDER,
    .fields = "nextTable" },
  { CONCURRENT "ConcurrentHashMap$ReservationNode", .form = HS_JAVA_NO_ENTRY },
  { CONCURRENT "ConcurrentHashMap$Segment", .form = HS_JAVA_NO_ENTRY },
  { CONCURRENT "ConcurrentSkipListMap$Node", .fields = "key val|value next" },
  { CONCURRENT "ConcurrentSkipListMap$Index", .form = HS_JAVA_LEADER, .fields = "node" },
  { 0 },
};
