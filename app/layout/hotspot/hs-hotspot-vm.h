#pragma once

#include "layout/hotspot/hs-shape.h"

#include <glib.h>
#include <stdbool.h>

/* The releases in which HotSpot's rules changed. */
enum
{
  HS_JDK_OLDEST = 5,
  HS_JDK_STATICS_IN_CLASS_OBJECTS = 7,
  HS_JDK_FILLS_INHERITED_HOLES = 15,
  HS_JDK_INDEPENDENT_CLASS_POINTERS = 15, /* Until then they were as wide as references. */
  HS_JDK_UNALIGNED_ARRAY_BASE = 23,
  HS_JDK_JOINS_REFERENCES = 25,
  HS_JDK_COMPACT_HEADERS = 25,
  HS_JDK_NEWEST_KNOWN = 25,
};

#define HS_HOTSPOT_MIN_ALIGNMENT 8U
#define HS_HOTSPOT_MAX_ALIGNMENT 256U
#define HS_HOTSPOT_CONTENDED_PADDING 128U
#define HS_HOTSPOT_ARRAY_LENGTH_SIZE 4U

/* Everything about a JVM that places a field. */
typedef struct
{
  HsShape shape; /* Its version picks the rules. */
  uint32_t word_size;
  uint32_t contended_padding;

  /* The release that the core classes come from. Differs from the shape's only in a prediction. */
  uint32_t library_version;
} HsHotspotVm;

/* Fails unless a JVM could have each member of @shape that is not 0. */
bool hs_hotspot_check_shape (const HsShape *shape, GError **error);

/* Whether the class pointer is a part of the mark word. */
bool hs_hotspot_has_compact_headers (const HsHotspotVm *vm);

/* The offset of an array's first element. */
uint32_t hs_hotspot_array_base (const HsHotspotVm *vm, uint32_t element_size);

/* What follows the fields of a stack chunk: the frames, then a bit for each possible reference. */
typedef struct
{
  uint64_t frames;
  uint64_t bitmap;
} HsHotspotStack;

HsHotspotStack hs_hotspot_stack_size (const HsHotspotVm *vm, uint32_t words);
