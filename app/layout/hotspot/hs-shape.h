#pragma once

#include <stdint.h>

/* The settings of a JVM that decide how big its objects are. 0 means unknown, or "detect". */
typedef struct
{
  uint32_t version; /* The JDK's feature release: 8, 17, 25. */
  uint32_t header_size;
  uint32_t reference_size;
  uint32_t alignment;
} HsShape;

/* @shape, with those members of @changes that are not 0. */
static inline HsShape
hs_shape_merge (const HsShape *shape, const HsShape *changes)
{
  return (HsShape){
    changes->version != 0 ? changes->version : shape->version,
    changes->header_size != 0 ? changes->header_size : shape->header_size,
    changes->reference_size != 0 ? changes->reference_size : shape->reference_size,
    changes->alignment != 0 ? changes->alignment : shape->alignment,
  };
}
