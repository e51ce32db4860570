#pragma once

#include <glib.h>
#include <stdint.h>

/* Small, whole inputs for mutation to start from. The same number gives the same bytes. */
typedef struct
{
  const char *name;
  const char *target; /* The fuzz target that reads them. */
  GBytes *(*make) (uint32_t number);
  void (*exercise) (const uint8_t *bytes, size_t size);
  uint32_t count;
} SeedKind;

/* Ends in one without a name. */
extern const SeedKind seed_kinds[];

/* Heaps of a few of the library's classes, whose objects refer to each other at random. */
GBytes *make_hotspot_seed (uint32_t number);
GBytes *make_android_seed (uint32_t number);

/* An Android dump with the classes a.a and a.b. */
GBytes *make_obfuscated_seed (void);
