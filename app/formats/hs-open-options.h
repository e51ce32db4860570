#pragma once

#include "heap/hs-shape.h"

#include <stdbool.h>

/* What the user can say about how a dump is read. All zeroes is the default. */
typedef struct
{
  HsShape shape; /* Members that are not 0 override the detected ones. */

  /* @shape asks what a JVM with those settings would need, so the dump's addresses are expected to
   * disagree. Objects and types get the same indices as without it. */
  bool what_if;

  const char *mapping_path;  /* An R8 or ProGuard mapping.txt, or NULL. */
  const char *assembly_path; /* A folder to look for .NET assemblies in, or NULL. */
  uint32_t dump_index;       /* Which of the file's dumps to read, from 0. */
} HsOpenOptions;
