#pragma once

#include "library/hs-collections.h"

/* The tables of hs_java_rules. */
extern const HsPattern hs_java_collection_patterns[];
extern const HsPattern hs_java_node_patterns[];
extern const HsPattern hs_java_value_patterns[];
extern const HsPattern hs_java_lifecycle_patterns[];
extern const HsPattern hs_java_bookkeeping_patterns[];

/* How Java's collections keep their entries. Each comment lists the fields of its patterns. */

/* In hs-java-arrays.c */
extern const HsStructure hs_java_deque;    /* array, head, tail */
extern const HsStructure hs_java_pairs;    /* array of keys and values in turn, size */
extern const HsStructure hs_java_sparse;   /* values, size, keys, whether deleted values remain */
extern const HsStructure hs_java_enum_map; /* values, size, keys, which keys are present */
extern const HsStructure hs_java_enum_set; /* all constants, size, a bit for each in longs */
extern const HsStructure hs_java_probed;   /* table with holes, size */
extern const HsStructure hs_java_inline;   /* up to two elements, or a key and a value */

/* In hs-java-nodes.c. A first node may be the header of a ring. */
extern const HsStructure hs_java_chained;    /* table, size, load factor, the null key's node */
extern const HsStructure hs_java_ordered;    /* table, size, load factor, first node */
extern const HsStructure hs_java_concurrent; /* table, base count, counter cells */
extern const HsStructure hs_java_segmented;  /* array of chained maps */
extern const HsStructure hs_java_linked;     /* first node, size */
extern const HsStructure hs_java_lock_free;  /* a node near the first; some may be empty */
extern const HsStructure hs_java_tree;       /* root, size */
extern const HsStructure hs_java_skip_list;  /* top index, size */

/* The forms of nodes. */
typedef enum
{
  HS_JAVA_NODE,      /* key, value, next in the chain, next or previous in order, is data */
  HS_JAVA_TREE_NODE, /* key, value, left, right, parent */
  HS_JAVA_LEADER,    /* the first node of the chain behind a tree bin or an index */
  HS_JAVA_FORWARDER, /* the table that replaces this one */
  HS_JAVA_NO_ENTRY,  /* none: it is a segment, or stands for an entry that is being computed */
} HsJavaNodeForm;

static inline uint64_t
hs_power_of_two_from (uint64_t count)
{
  return count <= 1 ? count : (uint64_t) 1 << (64 - __builtin_clzll (count - 1));
}

/* Reads a count that contending threads spread over the cells at @position, which may be null. */
bool hs_java_add_cells (const HsInstance *self, uint32_t position, int64_t *sum);

/* Reads a box, an atomic number or a LongAdder. */
bool hs_java_number (const HsHeap *heap, HsObject object, int64_t *number);
