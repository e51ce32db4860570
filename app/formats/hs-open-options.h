#pragma once

#include "heap/hs-heap.h"
#include "layout/hotspot/hs-shape.h"

/* What the user can say about how a dump is read. All zeroes is the default. */
typedef struct
{
  HsShape shape; /* Members that are not 0 override the detected ones. */

  /* Unless it is all zeroes, asks what a JVM with these settings would need instead. Objects and
   * types get the same indices as without it. */
  HsShape what_if;

  const char *mapping_path;  /* An R8 or ProGuard mapping.txt, or NULL. */
  const char *assembly_path; /* A folder to look for .NET assemblies in, or NULL. */
  uint32_t dump_index;       /* Which of the file's dumps to read, from 0. */
} HsOpenOptions;

/* The JVM settings by which @heap was sized; all zeroes unless the user can override them. */
const HsShape *hs_heap_shape (const HsHeap *heap);

/* Whether one of the options' shapes asks for anything. */
static inline bool
hs_shape_is_set (const HsShape *shape)
{
  return (shape->version | shape->header_size | shape->reference_size | shape->alignment) != 0;
}
