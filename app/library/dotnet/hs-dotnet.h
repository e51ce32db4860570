#pragma once

#include "library/hs-collections.h"

extern const HsPattern hs_dotnet_value_patterns[];

/* Sets the scalar of each struct that programmers think of as one value. */
void hs_dotnet_find_scalars (HsHeap *heap);

/* How .NET's collections keep their entries. Each comment lists the fields of its patterns. */
extern const HsStructure hs_dotnet_stack;    /* array, size */
extern const HsStructure hs_dotnet_parallel; /* values, size (else they are full), keys */
extern const HsStructure
    hs_dotnet_chained_hash;                   /* entries, how many were used, how many are free */
extern const HsStructure hs_dotnet_open_hash; /* buckets, size */
extern const HsStructure hs_dotnet_chain;     /* first node, size */
extern const HsStructure hs_dotnet_tree;      /* root, size */
extern const HsStructure hs_dotnet_hash_tree; /* root of a tree of buckets, size */
extern const HsStructure hs_dotnet_striped_hash; /* buckets, the size under each lock */
extern const HsStructure hs_dotnet_ring_queue;   /* the first of a chain of rings */
extern const HsStructure hs_dotnet_ring_bag;     /* likewise, with a ring for each thread */
