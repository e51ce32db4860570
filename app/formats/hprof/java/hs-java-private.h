#pragma once

#include "formats/hprof/java/hs-java-pattern.h"

typedef struct
{
  HsJavaMatches collections;
  HsJavaMatches nodes;
  HsJavaMatches values;
  HsJavaMatches lives;
  HsEncoding wide_encoding; /* Of the bytes in a string builder that is not Latin-1. */
} HsJava;

static inline const HsJava *
hs_java_of (const HsHprof *dump)
{
  return dump->java_data;
}

extern const HsJavaPattern hs_java_value_patterns[];
bool hs_java_is_box (const HsJavaMatch *value_match);

/* NULL if @object is no thread or has no name. */
char *hs_java_thread_name (const HsHprof *dump, HsObject object);

extern const HsJavaPattern hs_java_life_patterns[];

/* As in HsRuntimeOps. */
char *hs_java_preview (const HsHeap *heap, HsObject object);
void hs_java_threads (const HsHeap *heap, GArray *threads);
const char *hs_java_ended_life (const HsHeap *heap, HsObject object);
