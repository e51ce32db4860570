#pragma once

#include "formats/clr/gc/hs-clr-objects.h"

/* A reference that is kept outside its holder. */
typedef struct
{
  HsObject holder;
  HsObject target;
} HsClrLink;

typedef struct
{
  const char *name; /* "Thread 7", for want of a name in its object. */
  HsObject object;  /* Or HS_NO_OBJECT. */
  GArray *locals;   /* HsObject: what its stack points at, each once. */
} HsClrThread;

/* The reader's tables: the runtime_data of a .NET heap. */
typedef struct
{
  HsHeap *heap;
  const HsMemory *memory;
  HsProcess process;
  HsClrRuntime runtime;
  HsClrModules modules;
  HsClrTypes types;
  HsClrObjects objects;
  HsVector dependents; /* HsClrLink from the key of a dependent handle to its value, by holder. */
  HsVector locals;     /* HsClrLink from a thread to what its stack points at, by holder. */
  bool *finalizable; /* By object, while roots are added; NULL if the finalizer's queue is empty. */
  HsVector threads;  /* HsClrThread */
} HsClrDump;

static inline const HsClrType *
hs_clr_type_of (const HsClrDump *dump, HsObject object)
{
  return hs_clr_types_get (&dump->types, hs_heap_type_id (dump->heap, object));
}

/* The object that the pointer at @address points at, or HS_NO_OBJECT. */
static inline HsObject
hs_clr_dereference (const HsClrDump *dump, uint64_t address)
{
  return hs_clr_object_at (&dump->objects, hs_memory_u64 (dump->memory, address));
}

/* Of an array or string. It is never more than the size that the walk found has room for. */
uint32_t hs_clr_object_length (const HsClrDump *dump, HsObject object);

/* Appends to the dump's dependents or locals, which are then to be sorted. */
bool hs_clr_add_link (HsClrDump *dump, HsVector *links, HsClrLink link, GError **error);
void hs_clr_sort_links (HsVector *links);

/* Whether a collection has found @object dead and queued it for its finalizer. */
static inline bool
hs_clr_awaits_finalizer (const HsClrDump *dump, HsObject object)
{
  return dump->finalizable != NULL && dump->finalizable[object];
}
