#pragma once

#include "formats/hprof/java/hs-java-private.h"

/* How a collection keeps its entries. Each comment lists the fields of its patterns. */
typedef enum
{
  HS_JAVA_ARRAY,        /* array, size (else it is full) */
  HS_JAVA_RING,         /* array, head, tail */
  HS_JAVA_COUNTED_RING, /* array, size, head */
  HS_JAVA_PAIRS,        /* array of keys and values in turn, size */
  HS_JAVA_PARALLEL,     /* values, size, keys, whether deleted values remain */
  HS_JAVA_ENUM_MAP,     /* values, size, keys, which keys are present (else those with values) */
  HS_JAVA_ENUM_SET,     /* all constants, size, a bit for each in a long or an array of them */
  HS_JAVA_PROBED,       /* table with holes, size */
  HS_JAVA_CHAINED,      /* table of chains, size, load factor, the null key's node */
  HS_JAVA_ORDERED,      /* table of chains, size, load factor, the oldest node or a ring's header */
  HS_JAVA_CONCURRENT,   /* table of chains, base count, counter cells */
  HS_JAVA_SEGMENTED,    /* array of chained maps */
  HS_JAVA_LINKED,       /* first node or a ring's header, size */
  HS_JAVA_LOCK_FREE,    /* a node near the first, in a chain that may have empty ones */
  HS_JAVA_TREE,         /* root, size */
  HS_JAVA_SKIP_LIST,    /* top index, size */
  HS_JAVA_INLINE,       /* up to two elements, or a key and a value */
  HS_JAVA_WRAPPER,      /* another collection */
} HsJavaStructure;

/* A pattern's form is a structure with these added. */
typedef enum
{
  HS_JAVA_LIST = 0,
  HS_JAVA_SET = 1 << 8,
  HS_JAVA_MAP = 1 << 9,
  HS_JAVA_FROZEN = 1 << 10,    /* It never grows, so no room in it is spare. */
  HS_JAVA_ANY_SIZE = 1 << 11,  /* Its table need not be a power of two. */
  HS_JAVA_HEADED = 1 << 12,    /* Its first node holds no entry. */
  HS_JAVA_UNCOUNTED = 1 << 13, /* It has no size, so its entries are counted once, on reading. */
} HsJavaTraits;

/* Positions in most of the patterns above. */
enum
{
  HS_JAVA_STORE,
  HS_JAVA_SIZE,
  HS_JAVA_THIRD,
  HS_JAVA_FOURTH,
};

/* The forms of nodes. */
typedef enum
{
  HS_JAVA_NODE,        /* key, value, next in the chain, next or previous in order, is data */
  HS_JAVA_TREE_NODE,   /* key, value, left, right, parent */
  HS_JAVA_LEADER,      /* the first node of the chain behind a tree bin or an index */
  HS_JAVA_FORWARDER,   /* the table that replaces this one */
  HS_JAVA_RESERVATION, /* nothing: its entry is being computed */
} HsJavaNodeForm;

extern const HsJavaPattern hs_java_collection_patterns[];
extern const HsJavaPattern hs_java_node_patterns[];

static inline HsJavaStructure
hs_java_structure (const HsJavaView *view)
{
  return (HsJavaStructure) (view->match->form & 0xff);
}

static inline HsJavaView
hs_java_view_collection (const HsHprof *dump, HsObject object)
{
  return hs_java_view (dump, &dump->java->collections, object);
}

static inline HsJavaView
hs_java_view_node (const HsHprof *dump, HsObject object)
{
  return hs_java_view (dump, &dump->java->nodes, object);
}

static inline bool
hs_java_is_marker (const HsJavaView *view, HsValue value)
{
  return value.kind == HS_VALUE_OBJECT && value.object == view->match->marker;
}

/* Goes through any wrappers. The result has no match unless they end in a collection. */
HsJavaView hs_java_unwrap (HsJavaView view);

/* For a view that is no wrapper. False unless it has the expected shape. */
bool hs_java_measure (const HsJavaView *view, HsCollection *collection);

/* Lists the entries of an uncounted collection, to its end. Returns how many nodes that took. */
uint64_t hs_java_walk_uncounted (const HsJavaView *view, HsEntryFunc func, void *data);

/* Fills dump->java->counts. */
bool hs_java_count_collections (HsHprof *dump, HsProgress *progress, GError **error);

/* As in HsRuntimeOps. */
bool hs_java_collection (const HsHeap *heap, HsObject object, HsCollection *collection);
void hs_java_entries (const HsHeap *heap, HsObject object, HsEntryFunc func, void *data);
