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
