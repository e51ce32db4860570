#pragma once

#include "heap/hs-heap.h"

/* A HotSpot dump of a few hundred objects: lists, maps and sets, a list with fields of its own,
 * chains of several patterns, weak references, namesakes, sharing, cycles and garbage. The same
 * seed gives the same heap. */
HsHeap *random_java_open (uint32_t seed);
