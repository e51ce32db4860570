#pragma once

#include "heap/hs-heap.h"

#define RANDOM_HEAP_MAX_OBJECTS 64U

/* A small heap with cycles, weak references, garbage, class objects, packages, loaders, two spaces
 * and native sizes. The same seed gives the same heap. */
HsHeap *random_heap_new (uint32_t seed);

/* A set of such a heap's objects. */
typedef uint64_t ObjectSet;

static inline ObjectSet
set_of (HsObject object)
{
  return (ObjectSet) 1 << object;
}

/* The rules for strengths and dominators, followed word for word and with no regard for speed. */
typedef struct
{
  HsStrength strengths[RANDOM_HEAP_MAX_OBJECTS];
  ObjectSet refers_to[RANDOM_HEAP_MAX_OBJECTS];
  ObjectSet kept[RANDOM_HEAP_MAX_OBJECTS]; /* The references that the dominator tree keeps. */
  ObjectSet roots;                         /* Likewise. */
  ObjectSet garbage;
} Reference;

void reference_init (Reference *reference, const HsHeap *heap);

/* What can be reached from @starts over kept references, with @removed taken away. */
ObjectSet reference_reach (const Reference *reference, ObjectSet starts, ObjectSet removed);

uint64_t set_shallow (const HsHeap *heap, ObjectSet set);
uint64_t set_native (const HsHeap *heap, ObjectSet set);
