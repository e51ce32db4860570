#pragma once

#include "formats/hprof/hs-id-map.h"
#include "formats/hprof/java/hs-java-pattern.h"

/* Every object in a dump may be asked for its size or value, so the answer takes a bounded time: it
 * follows no chain, and gives up where there are more than this many parts to count. */
#define HS_JAVA_MAX_PARTS 4096U

struct HsJava
{
  HsJavaMatches collections;
  HsJavaMatches nodes;
  HsJavaMatches values;
  HsJavaMatches lives;
  HsJavaMatches bookkeeping;
  HsIdMap counts; /* For each collection that keeps no count, its size + 1. */
};

extern const HsJavaPattern hs_java_value_patterns[];
bool hs_java_is_box (const HsJavaMatch *value_match);

/* Reads a count that contending threads spread over an array of cells, which may be null. */
bool hs_java_add_cells (const HsHprof *dump, int64_t base, HsValue cells, int64_t *sum);

/* Reads a box, an atomic number or a LongAdder. */
bool hs_java_number (const HsHprof *dump, HsObject object, int64_t *number);

/* NULL if @object is no thread or has no name. */
char *hs_java_thread_name (const HsHprof *dump, HsObject object);

extern const HsJavaPattern hs_java_life_patterns[];
extern const HsJavaPattern hs_java_bookkeeping_patterns[];

/* Warns of what `am dumpheap -b` adds to a dump. */
void hs_java_report_bitmap_copies (const HsHprof *dump);

/* As in HsRuntimeOps. */
char *hs_java_preview (const HsHeap *heap, HsObject object);
char *hs_java_builder_text (const HsHeap *heap, HsObject object, size_t max_chars);
bool hs_java_threads (const HsHeap *heap, GArray *threads, HsProgress *progress, GError **error);
const char *hs_java_destroyed_as (const HsHeap *heap, HsObject object);
HsObject hs_java_queued_for_finalizer (const HsHeap *heap, HsObject record);
