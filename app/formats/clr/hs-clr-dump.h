#pragma once

#include "formats/clr/hs-clr-objects.h"

/* A dependent handle: the value lives as long as the key. */
typedef struct
{
  HsObject key;
  HsObject value;
} HsClrDependent;

typedef struct
{
  const char *name;
  HsObject object;     /* Or HS_NO_OBJECT. */
  uint64_t first_root; /* What its stack points at is in the heap's roots, from here. */
  uint64_t end_root;
} HsClrThread;

/* The size of a collection that does not state it. */
typedef struct
{
  HsObject object;
  uint32_t size;
} HsClrCount;

/* The reader's tables: the runtime_data of a .NET heap. */
typedef struct
{
  HsHeap *heap;
  const HsClrMemory *memory;
  HsClrCore core;
  HsClrRuntime runtime;
  HsClrModules modules;
  HsClrTypes types;
  HsClrObjects objects;
  HsVector dependents; /* HsClrDependent, by key. */
  HsVector threads;    /* HsClrThread */
  HsVector counts;     /* HsClrCount, by object. */
} HsClrDump;

static inline const HsClrType *
hs_clr_type_of (const HsClrDump *dump, HsObject object)
{
  return hs_clr_types_get (&dump->types, dump->heap->object_types[object]);
}

/* The object that the pointer at @address points at, or HS_NO_OBJECT. */
static inline HsObject
hs_clr_dereference (const HsClrDump *dump, uint64_t address)
{
  return hs_clr_object_at (&dump->objects, hs_clr_u64 (dump->memory, address));
}

/* Of an array or string. It is never more than the size that the walk found has room for. */
uint32_t hs_clr_object_length (const HsClrDump *dump, HsObject object);
