#pragma once

#include "formats/process/hs-memory.h"

/* The garbage collector's own account of the heap, read through GcDacVars, a table of the addresses
 * of its variables that is alike from .NET 8 on. Every function takes the address of that table. */

/* In the order of the heap's spaces. */
typedef enum
{
  HS_CLR_GEN0,
  HS_CLR_GEN1,
  HS_CLR_GEN2,
  HS_CLR_LARGE,
  HS_CLR_PINNED,
  HS_CLR_FROZEN,
} HsClrGeneration;

/* Objects lie back to back from @start up to @end. */
typedef struct
{
  uint64_t start;
  uint64_t end;
  HsClrGeneration generation;
} HsClrExtent;

typedef struct
{
  uint32_t n_heaps;
  bool is_server;
  bool uses_regions;
  bool is_collecting; /* It is moving or marking objects, so the heap may not be walkable. */
} HsClrGc;

/* The major version of GcDacVars. */
typedef enum
{
  HS_CLR_GC_UP_TO_7 = 1, /* Only recognized, not read. */
  HS_CLR_GC_FROM_8 = 2,
} HsClrGcInterface;

/* Whether GcDacVars of that version is at @address, whose first 8 bytes are @word. */
bool hs_clr_gc_are_variables (const HsMemory *memory, uint64_t address, uint64_t word,
                              HsClrGcInterface interface);

HsClrGc hs_clr_gc_read (const HsMemory *memory, uint64_t variables);

/* Returns the HsClrExtent of every region or segment that is not empty, by address and without
 * overlaps. @is_whole tells whether every list could be followed to its end. */
GArray *hs_clr_gc_list_extents (const HsMemory *memory, uint64_t variables, bool *is_whole);

/* False for a dump that leaves the heap out, but for a stray page. */
bool hs_clr_gc_has_heap (const HsMemory *memory, uint64_t variables);

/* Visits the objects that a collection found dead and that wait for their finalizers to run, not
 * those that merely have one. Returns false if stopped. */
bool hs_clr_gc_each_finalizable (const HsMemory *memory, uint64_t variables, HsMemoryWordFunc func,
                                 void *data);

uint64_t hs_clr_gc_handle_map (const HsMemory *memory, uint64_t variables);
