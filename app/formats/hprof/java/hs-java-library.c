#include "formats/hprof/java/hs-java-collections.h"

/* The collections of OpenJDK 5 to 25, of Android up to 6 (from Apache Harmony) and later (from
 * OpenJDK), and of Android's own libraries. */

#define LIST HS_JAVA_LIST
#define SET HS_JAVA_SET
#define MAP HS_JAVA_MAP
#define FROZEN HS_JAVA_FROZEN
#define UNCOUNTED HS_JAVA_UNCOUNTED

#define UTIL "java.util."
#define CONCURRENT "java.util.concurrent."
#define COLLECTIONS "java.util.Collections$"
#define IMMUTABLE "java.util.ImmutableCollections$"
#define IMMUTABLE_EMPTY "java.util.ImmutableCollections.EMPTY"

/* The support library and AndroidX have copies, some of whose fields have lost the "m". */
#define ARRAY_SET_FIELDS "mArray|array mSize|_size"
#define ARRAY_MAP_FIELDS "mArray|array mSize|size"
#define SPARSE_FIELDS "mValues mSize mKeys ?mGarbage"
#define KOTLIN_SPARSE_FIELDS "values size keys garbage"

const HsJavaPattern hs_java_collection_patterns[] = {
  { UTIL "ArrayList", LIST | HS_JAVA_ARRAY, "elementData|array size", NULL },
  { UTIL "Vector", LIST | HS_JAVA_ARRAY, "elementData elementCount", NULL },
  { UTIL "PriorityQueue", LIST | HS_JAVA_ARRAY, "queue|elements size", NULL },
  { UTIL "Arrays$ArrayList", LIST | HS_JAVA_ARRAY, "a", NULL },
  { UTIL "ArrayDeque", LIST | HS_JAVA_RING, "elements head tail", NULL },
  { UTIL "LinkedList", LIST | HS_JAVA_LINKED, "first size", NULL },
  { UTIL "LinkedList", LIST | HS_JAVA_LINKED | HS_JAVA_HEADED, "header|voidLink size", NULL },

  { UTIL "HashMap", MAP | HS_JAVA_CHAINED, "table size ?loadFactor ?entryForNullKey",
    UTIL "HashMap.NULL_KEY" },
  { UTIL "LinkedHashMap", MAP | HS_JAVA_ORDERED, "table size ?loadFactor head", NULL },
  { UTIL "LinkedHashMap", MAP | HS_JAVA_ORDERED | HS_JAVA_HEADED, "table size ?loadFactor header",
    UTIL "HashMap.NULL_KEY" },
  { UTIL "Hashtable", MAP | HS_JAVA_CHAINED | HS_JAVA_ANY_SIZE, "table count loadFactor", NULL },
  { UTIL "Hashtable", MAP | HS_JAVA_CHAINED, "table size", NULL },
  { UTIL "WeakHashMap", MAP | HS_JAVA_CHAINED, "table size loadFactor", "NULL_KEY" },
  { UTIL "WeakHashMap", MAP | HS_JAVA_CHAINED | HS_JAVA_ANY_SIZE, "elementData elementCount",
    NULL },
  { UTIL "IdentityHashMap", MAP | HS_JAVA_PROBED, "table size", "NULL_KEY" },
  { UTIL "IdentityHashMap", MAP | HS_JAVA_PROBED, "elementData size", "NULL_OBJECT" },
  { UTIL "TreeMap", MAP | HS_JAVA_TREE, "root size", NULL },
  { UTIL "EnumMap", MAP | HS_JAVA_ENUM_MAP, "vals size keyUniverse", "NULL" },
  { UTIL "EnumMap", MAP | HS_JAVA_ENUM_MAP, "values mappingsCount keys hasMapping", NULL },
  { UTIL "Properties", MAP | HS_JAVA_WRAPPER, "map", NULL },
  { UTIL "jar.Attributes", MAP | HS_JAVA_WRAPPER, "map", NULL },
  { "java.lang.ThreadLocal$ThreadLocalMap", MAP | HS_JAVA_CHAINED | FROZEN, "table size", NULL },

  { UTIL "HashSet", SET | HS_JAVA_WRAPPER, "map|backingMap", NULL },
  { UTIL "TreeSet", SET | HS_JAVA_WRAPPER, "m|backingMap", NULL },
  { UTIL "RegularEnumSet", SET | HS_JAVA_ENUM_SET, "universe ? elements", NULL },
  { UTIL "JumboEnumSet", SET | HS_JAVA_ENUM_SET, "universe size elements", NULL },
  { UTIL "MiniEnumSet", SET | HS_JAVA_ENUM_SET, "enums ? bits", NULL },
  { UTIL "HugeEnumSet", SET | HS_JAVA_ENUM_SET, "enums size bits", NULL },

  { CONCURRENT "CopyOnWriteArrayList", LIST | HS_JAVA_ARRAY, "array|elements", NULL },
  { CONCURRENT "CopyOnWriteArraySet", SET | HS_JAVA_WRAPPER, "al", NULL },
  { CONCURRENT "ArrayBlockingQueue", LIST | HS_JAVA_COUNTED_RING | FROZEN, "items count takeIndex",
    NULL },
  { CONCURRENT "PriorityBlockingQueue", LIST | HS_JAVA_ARRAY, "queue size", NULL },
  { CONCURRENT "PriorityBlockingQueue", LIST | HS_JAVA_WRAPPER, "q", NULL },
  { CONCURRENT "LinkedBlockingQueue", LIST | HS_JAVA_LINKED | HS_JAVA_HEADED, "head count", NULL },
  { CONCURRENT "LinkedBlockingDeque", LIST | HS_JAVA_LINKED, "first count", NULL },
  { CONCURRENT "ConcurrentLinkedQueue", LIST | HS_JAVA_LOCK_FREE | UNCOUNTED, "head", NULL },
  { CONCURRENT "ConcurrentLinkedDeque", LIST | HS_JAVA_LOCK_FREE | UNCOUNTED, "head", NULL },
  { CONCURRENT "LinkedTransferQueue", LIST | HS_JAVA_LOCK_FREE | UNCOUNTED, "head", NULL },
  { CONCURRENT "DelayQueue", LIST | HS_JAVA_WRAPPER, "q", NULL },
  { CONCURRENT "ScheduledThreadPoolExecutor$DelayedWorkQueue", LIST | HS_JAVA_ARRAY, "queue size",
    NULL },
  { CONCURRENT "ConcurrentHashMap", MAP | HS_JAVA_CONCURRENT, "table baseCount counterCells",
    NULL },
  { CONCURRENT "ConcurrentHashMap", MAP | HS_JAVA_SEGMENTED, "segments", NULL },
  { CONCURRENT "ConcurrentHashMap$Segment", MAP | HS_JAVA_CHAINED, "table count loadFactor", NULL },
  { CONCURRENT "ConcurrentHashMap$KeySetView", SET | HS_JAVA_WRAPPER, "map", NULL },
  { CONCURRENT "ConcurrentSkipListMap", MAP | HS_JAVA_SKIP_LIST, "head adder", NULL },
  { CONCURRENT "ConcurrentSkipListMap", MAP | HS_JAVA_SKIP_LIST | UNCOUNTED, "head", NULL },
  { CONCURRENT "ConcurrentSkipListSet", SET | HS_JAVA_WRAPPER, "m", NULL },

  { COLLECTIONS "UnmodifiableCollection", LIST | HS_JAVA_WRAPPER, "c", NULL },
  { COLLECTIONS "SynchronizedCollection", LIST | HS_JAVA_WRAPPER, "c", NULL },
  { COLLECTIONS "CheckedCollection", LIST | HS_JAVA_WRAPPER, "c", NULL },
  { COLLECTIONS "AsLIFOQueue", LIST | HS_JAVA_WRAPPER, "q", NULL },
  { COLLECTIONS "UnmodifiableSet", SET | HS_JAVA_WRAPPER, "c", NULL },
  { COLLECTIONS "SynchronizedSet", SET | HS_JAVA_WRAPPER, "c", NULL },
  { COLLECTIONS "CheckedSet", SET | HS_JAVA_WRAPPER, "c", NULL },
  { COLLECTIONS "SetFromMap", SET | HS_JAVA_WRAPPER, "m", NULL },
  { COLLECTIONS "UnmodifiableMap", MAP | HS_JAVA_WRAPPER, "m", NULL },
  { COLLECTIONS "SynchronizedMap", MAP | HS_JAVA_WRAPPER, "m", NULL },
  { COLLECTIONS "CheckedMap", MAP | HS_JAVA_WRAPPER, "m", NULL },
  { COLLECTIONS "SingletonList", LIST | HS_JAVA_INLINE, "element", NULL },
  { COLLECTIONS "SingletonSet", SET | HS_JAVA_INLINE, "element", NULL },
  { COLLECTIONS "SingletonMap", MAP | HS_JAVA_INLINE, "k v", NULL },
  { COLLECTIONS "EmptyList", LIST | HS_JAVA_INLINE, "", NULL },
  { COLLECTIONS "EmptySet", SET | HS_JAVA_INLINE, "", NULL },
  { COLLECTIONS "EmptyMap", MAP | HS_JAVA_INLINE, "", NULL },

  { IMMUTABLE "List12", LIST | HS_JAVA_INLINE, "e0 e1", IMMUTABLE_EMPTY },
  { IMMUTABLE "Set12", SET | HS_JAVA_INLINE, "e0 e1", IMMUTABLE_EMPTY },
  { IMMUTABLE "Map1", MAP | HS_JAVA_INLINE, "k0 v0", NULL },
  { IMMUTABLE "ListN", LIST | HS_JAVA_ARRAY, "elements", NULL },
  { IMMUTABLE "SetN", SET | HS_JAVA_PROBED | FROZEN, "elements size", NULL },
  { IMMUTABLE "MapN", MAP | HS_JAVA_PROBED | FROZEN, "table size", NULL },

  { "android.util.ArraySet", SET | HS_JAVA_ARRAY, ARRAY_SET_FIELDS, NULL },
  { "android.support.v4.util.ArraySet", SET | HS_JAVA_ARRAY, ARRAY_SET_FIELDS, NULL },
  { "androidx.collection.ArraySet", SET | HS_JAVA_ARRAY, ARRAY_SET_FIELDS, NULL },
  { "android.util.ArrayMap", MAP | HS_JAVA_PAIRS, ARRAY_MAP_FIELDS, NULL },
  { "android.support.v4.util.SimpleArrayMap", MAP | HS_JAVA_PAIRS, ARRAY_MAP_FIELDS, NULL },
  { "androidx.collection.SimpleArrayMap", MAP | HS_JAVA_PAIRS, ARRAY_MAP_FIELDS, NULL },
  { "android.util.SparseArray", MAP | HS_JAVA_PARALLEL, SPARSE_FIELDS, "DELETED" },
  { "android.util.SparseBooleanArray", MAP | HS_JAVA_PARALLEL, SPARSE_FIELDS, NULL },
  { "android.util.SparseIntArray", MAP | HS_JAVA_PARALLEL, SPARSE_FIELDS, NULL },
  { "android.util.SparseLongArray", MAP | HS_JAVA_PARALLEL, SPARSE_FIELDS, NULL },
  { "android.util.LongSparseArray", MAP | HS_JAVA_PARALLEL, SPARSE_FIELDS, "DELETED" },
  { "android.util.LongSparseLongArray", MAP | HS_JAVA_PARALLEL, SPARSE_FIELDS, NULL },
  { "android.support.v4.util.SparseArrayCompat", MAP | HS_JAVA_PARALLEL, SPARSE_FIELDS, "DELETED" },
  { "android.support.v4.util.LongSparseArray", MAP | HS_JAVA_PARALLEL, SPARSE_FIELDS, "DELETED" },
  { "androidx.collection.SparseArrayCompat", MAP | HS_JAVA_PARALLEL, SPARSE_FIELDS, "DELETED" },
  { "androidx.collection.SparseArrayCompat", MAP | HS_JAVA_PARALLEL, KOTLIN_SPARSE_FIELDS,
    "androidx.collection.SparseArrayCompatKt.DELETED" },
  { "androidx.collection.LongSparseArray", MAP | HS_JAVA_PARALLEL, SPARSE_FIELDS, "DELETED" },
  { "androidx.collection.LongSparseArray", MAP | HS_JAVA_PARALLEL, KOTLIN_SPARSE_FIELDS,
    "androidx.collection.LongSparseArrayKt.DELETED" },
  { 0 },
};

#define MAP_NODE_FIELDS "key value next"
#define ORDERED_NODE_FIELDS "key value next after|nxt"
#define LIST_NODE_FIELDS "? item|element|data next"
#define TRANSFER_NODE_FIELDS "? item next ? isData"
#define TREE_NODE_FIELDS "key value left right parent"

const HsJavaPattern hs_java_node_patterns[] = {
  { UTIL "HashMap$Node", HS_JAVA_NODE, MAP_NODE_FIELDS, NULL },
  { UTIL "HashMap$Entry", HS_JAVA_NODE, MAP_NODE_FIELDS, NULL },
  { UTIL "HashMap$HashMapEntry", HS_JAVA_NODE, MAP_NODE_FIELDS, NULL },
  { UTIL "Hashtable$Entry", HS_JAVA_NODE, MAP_NODE_FIELDS, NULL },
  { UTIL "Hashtable$HashtableEntry", HS_JAVA_NODE, MAP_NODE_FIELDS, NULL },
  { UTIL "LinkedHashMap$Entry", HS_JAVA_NODE, ORDERED_NODE_FIELDS, NULL },
  { UTIL "LinkedHashMap$LinkedEntry", HS_JAVA_NODE, ORDERED_NODE_FIELDS, NULL },
  { UTIL "LinkedHashMap$LinkedHashMapEntry", HS_JAVA_NODE, ORDERED_NODE_FIELDS, NULL },
  { UTIL "WeakHashMap$Entry", HS_JAVA_NODE, "referent value next", NULL },
  { "java.lang.ThreadLocal$ThreadLocalMap$Entry", HS_JAVA_NODE, "referent value", NULL },
  { UTIL "LinkedList$Node", HS_JAVA_NODE, LIST_NODE_FIELDS, NULL },
  { UTIL "LinkedList$Entry", HS_JAVA_NODE, LIST_NODE_FIELDS, NULL },
  { UTIL "LinkedList$Link", HS_JAVA_NODE, LIST_NODE_FIELDS, NULL },
  { UTIL "TreeMap$Entry", HS_JAVA_TREE_NODE, TREE_NODE_FIELDS, NULL },
  { UTIL "TreeMap$Node", HS_JAVA_TREE_NODE, TREE_NODE_FIELDS, NULL },
  { UTIL "TreeMap$TreeMapEntry", HS_JAVA_TREE_NODE, TREE_NODE_FIELDS, NULL },
  { CONCURRENT "LinkedBlockingQueue$Node", HS_JAVA_NODE, LIST_NODE_FIELDS, NULL },
  { CONCURRENT "LinkedBlockingDeque$Node", HS_JAVA_NODE, LIST_NODE_FIELDS, NULL },
  { CONCURRENT "ConcurrentLinkedQueue$Node", HS_JAVA_NODE, LIST_NODE_FIELDS, NULL },
  { CONCURRENT "ConcurrentLinkedDeque$Node", HS_JAVA_NODE, "? item next prev", NULL },
  { CONCURRENT "LinkedTransferQueue$Node", HS_JAVA_NODE, TRANSFER_NODE_FIELDS, NULL },
  { CONCURRENT "LinkedTransferQueue$DualNode", HS_JAVA_NODE, TRANSFER_NODE_FIELDS, NULL },
  { CONCURRENT "ConcurrentHashMap$HashEntry", HS_JAVA_NODE, MAP_NODE_FIELDS, NULL },
  { CONCURRENT "ConcurrentHashMap$Node", HS_JAVA_NODE, "key val next", NULL },
  { CONCURRENT "ConcurrentHashMap$TreeBin", HS_JAVA_LEADER, "first", NULL },
  { CONCURRENT "ConcurrentHashMap$ForwardingNode", HS_JAVA_FORWARDER, "nextTable", NULL },
  { CONCURRENT "ConcurrentHashMap$ReservationNode", HS_JAVA_RESERVATION, "", NULL },
  { CONCURRENT "ConcurrentSkipListMap$Node", HS_JAVA_NODE, "key val|value next", NULL },
  { CONCURRENT "ConcurrentSkipListMap$Index", HS_JAVA_LEADER, "node", NULL },
  { 0 },
};
