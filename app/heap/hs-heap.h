#pragma once

#include "base/hs-mapped-file.h"
#include "base/hs-size-column.h"
#include "base/hs-text.h"
#include "heap/hs-ids.h"
#include "heap/hs-reference.h"
#include "heap/hs-runtime-info.h"
#include "heap/hs-strength.h"

typedef enum
{
  HS_TYPE_VARIABLE_SIZE = 1 << 0, /* Arrays, inline strings, class objects, stack chunks. */
  HS_TYPE_ARRAY = 1 << 1,
  HS_TYPE_PRIMITIVE_ARRAY = 1 << 2,
  HS_TYPE_STRING = 1 << 3,
  HS_TYPE_BOX = 1 << 4,             /* A boxed number, character or boolean. */
  HS_TYPE_COLLECTION = 1 << 5,      /* The runtime may be able to decode its instances. */
  HS_TYPE_COLLECTION_PART = 1 << 6, /* A node, entry or table that only collections use. */

  /* Its instances are the collector's records of other objects, or were made for the dump. */
  HS_TYPE_BOOKKEEPING = 1 << 7,
} HsTypeFlags;

#define HS_MAX_SCALAR_BYTES 16U

/* A struct that programmers think of as one value, such as a date. */
typedef struct
{
  const char *name;
  uint32_t size;
  char *(*format) (const uint8_t *bytes); /* Returns NULL if they are no valid value. */
} HsScalar;

typedef struct
{
  const char *name;        /* java.util.HashMap$Node[] */
  const char *package;     /* java.util, or "" */
  const char *simple_name; /* HashMap$Node[] */
  const char *definition;  /* Of a generic .NET type, as in System.Nullable`1; else @name itself. */
  HsTypeId super;          /* Or HS_NO_TYPE. Following it always ends. */
  HsLoaderId loader;
  HsTypeFlags flags;

  /* What every instance keeps alive, without a reference of its own in the graph: its Class
   * object, or the LoaderAllocator of a collectible .NET type. Or HS_NO_OBJECT. */
  HsObject class_object;

  uint32_t padding;       /* Unused bytes in one instance, unless the size is variable. */
  const HsScalar *scalar; /* Or NULL. */
} HsType;

/* A class loader, or a .NET assembly. Loader 0 is the runtime's own. */
typedef struct
{
  const char *name;
  HsObject object; /* Or HS_NO_OBJECT. */
} HsLoader;

typedef struct
{
  const char *id; /* For the command line: "gen2", "zygote". */
  const char *label;
} HsSpace;

/* Memory outside the heap that an object answers for. */
typedef struct
{
  HsObject object;
  uint64_t bytes;
} HsNativeSize;

/* Room after a large array that nothing else can use, as the array has whole regions to itself. */
typedef struct
{
  HsObject array;
  uint64_t bytes;
} HsTail;

/* One line of what the dump is: "Garbage collector", "server, 2 heaps". */
typedef struct
{
  const char *id; /* A JSON key. */
  const char *label;
  const char *value;
} HsFact;

typedef struct
{
  uint64_t count;
  uint64_t shallow;
  uint64_t padding;
} HsTally;

static inline void
hs_tally_add (HsTally *sum, HsTally more)
{
  sum->count += more.count;
  sum->shallow += more.shallow;
  sum->padding += more.padding;
}

/* Files beside the dump that can give it better names. */
typedef enum
{
  HS_ACCEPTS_MAPPING = 1 << 0,
  HS_ACCEPTS_ASSEMBLIES = 1 << 1,
} HsAccepts;

typedef struct HsRuntimeOps HsRuntimeOps;
typedef struct HsLibraryOps HsLibraryOps;

/* What a dump holds. One reader fills it (see hs-heap-builder.h); from then on it never changes
 * and any thread may read it. Its strings are valid UTF-8, and names hold no control characters. */
struct HsHeap
{
  const HsRuntimeOps *ops;
  void *runtime_data;          /* The reader's own tables, file positions among them. */
  const HsLibraryOps *library; /* NULL if the dump has no fields. */
  void *library_data;
  HsMappedFile *file;
  const char *display_name; /* The file's name without its folder, fit to show. */

  const HsRuntime *runtime;
  const char *version;      /* "17.0.15", or "" */
  const char *traits;       /* "12-byte header · 4-byte references", or "". Translated. */
  uint32_t alignment;       /* Of every object. 8 unless the reader sets it. */
  GArray *facts;            /* HsFact */
  HsEncoding wide_encoding; /* Of two-byte characters in an array of bytes: the machine's order. */
  HsAccepts accepts;
  HsAccepts lacks; /* Those of them for want of which names are known to be missing. */

  bool complete;
  bool roots_lost;     /* Objects that nothing refers to stand in for the missing roots. */
  GPtrArray *warnings; /* Translated sentences. */

  /* What the stand-ins for lost roots are, if that is known; else NULL. Translated. */
  const char *lost_root_label;

  GPtrArray *dump_names; /* One for each dump in the file; empty if this is the only one. */
  uint32_t dump_index;

  /* Differs whenever objects, sizes or references may. NULL if a saved index must not be used. */
  const char *fingerprint;

  uint32_t n_objects;

  /* The columns. Outside this folder they are used only through the functions below and those of
   * hs-heap-builder.h, so that their cells can be made narrower. */
  HsTypeId *object_types;
  HsSizeColumn object_sizes;
  HsSpaceId *object_spaces; /* NULL if there are no spaces. */

  GArray *types;    /* HsType */
  GArray *loaders;  /* HsLoader */
  GArray *spaces;   /* HsSpace */
  HsVector roots;   /* HsRoot */
  HsVector native;  /* HsNativeSize, by object. */
  HsTally *tallies; /* By type, then space. */
  HsTally total;
  uint64_t free_bytes;     /* Room between objects that the runtime has marked as free. */
  HsVector tails;          /* HsTail, by array. They are no part of the total. */
  uint64_t region_size;    /* Of the regions that those arrays take. */
  const char *tail_advice; /* How to avoid the tails, if there are any. Translated. */

  /* A bit for each space that was filled before the program started, which it cannot change. */
  uint32_t platform_spaces;

  GStringChunk *strings;
};

HsHeap *hs_heap_ref (HsHeap *heap);
void hs_heap_unref (HsHeap *heap);

static inline uint32_t
hs_heap_n_types (const HsHeap *heap)
{
  return heap->types->len;
}

static inline const HsType *
hs_heap_type (const HsHeap *heap, HsTypeId type)
{
  return &g_array_index (heap->types, HsType, type);
}

static inline HsTypeId
hs_heap_type_id (const HsHeap *heap, HsObject object)
{
  return heap->object_types[object];
}

/* GCC drops a call that only prefetches unless it is inlined. */
G_ALWAYS_INLINE static inline void
hs_heap_prefetch_type (const HsHeap *heap, HsObject object)
{
  __builtin_prefetch (&heap->object_types[object]);
}

static inline const HsType *
hs_heap_type_of (const HsHeap *heap, HsObject object)
{
  return hs_heap_type (heap, hs_heap_type_id (heap, object));
}

static inline uint64_t
hs_heap_shallow (const HsHeap *heap, HsObject object)
{
  return hs_size_column_get (&heap->object_sizes, object);
}

/* 0 if the heap has no spaces. */
static inline HsSpaceId
hs_heap_space_id (const HsHeap *heap, HsObject object)
{
  return heap->object_spaces != NULL ? heap->object_spaces[object] : 0;
}

/* NULL if the heap has no spaces. */
static inline const HsSpace *
hs_heap_space_of (const HsHeap *heap, HsObject object)
{
  return heap->object_spaces != NULL
             ? &g_array_index (heap->spaces, HsSpace, heap->object_spaces[object])
             : NULL;
}

static inline bool
hs_heap_is_in_space (const HsHeap *heap, HsObject object, HsSpaceId space)
{
  return space == HS_ALL_SPACES || heap->object_spaces[object] == space;
}

static inline bool
hs_heap_is_in_platform_space (const HsHeap *heap, HsObject object)
{
  return heap->platform_spaces != 0 &&
         (heap->platform_spaces >> heap->object_spaces[object] & 1) != 0;
}

HsTally hs_heap_tally (const HsHeap *heap, HsTypeId type, HsSpaceId space);
uint64_t hs_heap_native (const HsHeap *heap, HsObject object);
uint64_t hs_heap_tail_bytes (const HsHeap *heap);

/* "HotSpot 17.0.15" */
char *hs_heap_runtime_name (const HsHeap *heap);

/* Returns the HsTypeId of every class with this full name. If there is none, those with this simple
 * name; and failing that, those that it spells in another way (see hs-type-spelling.h). */
GArray *hs_heap_find_types (const HsHeap *heap, const char *name);

/* Returns an array of HsTypeId that holds only @type. */
GArray *hs_type_array_of (HsTypeId type);

/* Returns, for each of the heap's types, whether it is among @types, an array of HsTypeId. */
bool *hs_heap_mark_types (const HsHeap *heap, const GArray *types);

/* Fails with HS_ERROR_CHANGED if the file was cut short or written to. Work that reads the file
 * asks once it has finished, so that it never returns a mix of old and new. One system call. */
bool hs_heap_check_file (const HsHeap *heap, GError **error);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (HsHeap, hs_heap_unref)
