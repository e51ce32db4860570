#pragma once

#include "heap/hs-heap-builder.h"

/* Adds what the classes of Java's or .NET's libraries mean to a finished heap: sets heap->library,
 * and flags the types of boxes, collections and their parts. A heap without fields stays as it is.
 * A Java heap first gets its names from the mapping at @mapping_path, unless that is NULL. */
bool hs_library_attach (HsHeap *heap, const char *mapping_path, HsProgress *progress,
                        GError **error);
