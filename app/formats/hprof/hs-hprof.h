#pragma once

#include "formats/hprof/hs-hprof-tags.h"
#include "formats/runtimes/hs-runtimes.h"
#include "heap/hs-field.h"
#include "heap/hs-heap-builder.h"

/* A parsed HPROF file: what HotSpot's and Android's dumps have in common. It is the heap's
 * runtime_data. Objects are numbered in the order of their addresses.
 *
 * Every function here takes HS_NO_OBJECT, HS_NO_TYPE and a NULL field, and answers with "none", so
 * that calls can be chained and checked once. */

typedef enum
{
  HS_HPROF_FIELD_SYNTHETIC = 1 << 0, /* Made up by the dumper: not listed, but still followed. */
  HS_HPROF_FIELD_HEADER = 1 << 1,    /* Part of the object header: neither listed nor followed. */
} HsHprofFieldFlags;

/* An instance field or a static. */
typedef struct
{
  const char *name;       /* As in the dump. */
  const char *shown_name; /* The same, unless a mapping renames it. */
  HsHprofBasic basic;
  HsHprofFieldFlags flags;
  HsTypeId owner;

  union
  {
    /* Of an instance field, from the end of a record's values. Inherited values come last, so it
     * is the same in every subclass. */
    uint64_t offset_from_end;
    uint64_t position; /* Of a static's value, in the file. */
  };
} HsHprofField;

typedef enum
{
  HS_HPROF_SIZE_FIXED, /* @base bytes, of which @unused are gaps and padding. */
  HS_HPROF_SIZE_ARRAY, /* @base, with @unused in gaps, and the elements; up to @alignment. */
  HS_HPROF_SIZE_ASK,   /* The dialect's size () is asked about each object. */
} HsHprofSizeKind;

typedef struct
{
  HsHprofSizeKind kind;
  uint32_t base;
  uint32_t unused;
  uint32_t element_size;
  uint32_t alignment;
} HsHprofSizeRule;

/* What the addresses say about a class. A distance is that from an object to the next one. */
typedef struct
{
  uint64_t n_objects;
  uint64_t smallest_distance; /* UINT64_MAX if none of them has a next one. */
  uint64_t n_exact;           /* Objects whose size is their distance. Known once they are sized. */
  uint64_t n_overlaps;        /* Objects that are larger than their distance. Likewise. */
} HsHprofFit;

typedef struct
{
  uint64_t id;      /* 0 for a class that the dump needs and never mentions. */
  const char *name; /* java.util.Map$Entry[], before any mapping. */
  HsObject object;  /* Its Class object, or HS_NO_OBJECT. */
  HsTypeId super;   /* Or HS_NO_TYPE. Following it ends within HS_MAX_INHERITANCE_DEPTH. */
  uint32_t depth;   /* How many superclasses it has. */
  uint64_t super_id, loader_id, signers_id, domain_id;

  HsHprofBasic element; /* HS_HPROF_NO_BASIC unless it is an array class. */
  bool is_placeholder;  /* It has no class record, so its fields are unknown. */
  bool lacks_fields;    /* It or a superclass is a placeholder. */
  uint32_t stated_size; /* The class record's "instance size". */
  uint32_t values_size; /* Of the values in an instance's record. */

  HsHprofField *fields; /* Its own, in the dump's order. */
  HsHprofField *statics;
  uint32_t n_fields;
  uint32_t n_statics;

  HsHprofSizeRule size_rule; /* The dialect sets it. */
  HsHprofFit fit;
} HsHprofClass;

typedef struct
{
  uint64_t id;
  HsObject object; /* Or HS_NO_OBJECT. */
  HsHprofTag tag;
  uint32_t thread; /* The thread's serial number, if the tag has one. */
  uint32_t detail; /* A local's frame number (UINT32_MAX if none); a thread's stack trace. */
} HsHprofRoot;

typedef struct HsHprofDialect HsHprofDialect;
typedef struct HsHprofTables HsHprofTables;

typedef struct
{
  HsHeap *heap;
  uint32_t id_size;
  uint32_t revision;     /* 1, 2 or 3, of "JAVA PROFILE 1.0.3". */
  bool is_whole;         /* No part of the file was lost. */
  uint64_t id_alignment; /* The greatest power of two that divides every object's id. */

  /* Records from heap->n_objects up to here are synthetic. They are no objects, but the functions
   * below read them, and the heap's columns cover them. */
  uint32_t n_records;

  HsHprofClass *classes; /* By HsTypeId. */
  uint32_t n_classes;
  HsTypeId *supers_first; /* Every class, each after its superclass. */
  HsTypeId class_type;    /* java.lang.Class, which always exists. */
  HsTypeId string_type;   /* Or HS_NO_TYPE. */

  /* The dialect sets this if class records list fields and statics last declared first. */
  bool lists_backwards;

  HsVector roots; /* HsHprofRoot, by thread, then tag, detail and id; no two are equal. */

  const HsHprofDialect *dialect;
  void *dialect_data;
  HsRuntimeOps ops;      /* The heap's. */
  HsHprofTables *tables; /* The container's own. */
} HsHprof;

static inline const HsHprof *
hs_hprof_of (const HsHeap *heap)
{
  return heap->runtime_data;
}

/* @object is a record. */
static inline const HsHprofClass *
hs_hprof_class_of (const HsHprof *dump, HsObject object)
{
  return &dump->classes[hs_heap_type_id (dump->heap, object)];
}

/* Classes. Names are those in the dump; of several classes with one name, the boot loader's. */

HsTypeId hs_hprof_find_class (const HsHprof *dump, const char *name);
bool hs_hprof_is_subclass (const HsHprof *dump, HsTypeId type, HsTypeId ancestor);

/* The class that a class record stands for, else HS_NO_TYPE. */
HsTypeId hs_hprof_represented_class (const HsHprof *dump, HsObject object);

/* Looks in @type, then in its superclasses. Returns NULL if there is none. */
const HsHprofField *hs_hprof_find_field (const HsHprof *dump, HsTypeId type, const char *name);
const HsHprofField *hs_hprof_find_static (const HsHprof *dump, HsTypeId type, const char *name);

/* Records. */

typedef struct
{
  HsHprofTag tag;        /* A class dump, an instance or one of three arrays; 0 if unreadable. */
  HsHprofBasic element;  /* Of an array. */
  uint32_t length;       /* An array's elements, or the bytes of an instance's values. */
  const uint8_t *values; /* All inside the file. NULL for a class dump or a stripped array. */
} HsHprofRecord;

HsHprofRecord hs_hprof_record (const HsHprof *dump, HsObject object);
uint64_t hs_hprof_address (const HsHprof *dump, HsObject object);

/* To the next object or filler, or UINT64_MAX for the last. */
uint64_t hs_hprof_distance (const HsHprof *dump, HsObject object);

/* The same of @count objects, at least one, without reading the file. */
void hs_hprof_list_addresses (const HsHprof *dump, HsObject first, uint32_t count,
                              uint64_t *addresses);
void hs_hprof_list_distances (const HsHprof *dump, HsObject first, uint32_t count,
                              uint64_t *distances);

/* No shorter array can have been cut to fit in a record. */
#define HS_HPROF_MIN_CUT_LENGTH (1U << 28)

bool hs_hprof_is_cut (const HsHprof *dump, HsObject array);

/* @size is what the dumped elements of @array need. Returns more if it was cut, and the addresses
 * give its real size. */
uint64_t hs_hprof_uncut_size (const HsHprof *dump, HsObject array, uint64_t size);

/* The first finds objects only, the second synthetic records too. */
HsObject hs_hprof_find (const HsHprof *dump, uint64_t id);
HsObject hs_hprof_find_record (const HsHprof *dump, uint64_t id);

/* Values. A reference to a synthetic record reads as HS_VALUE_DANGLING; "follow" reaches it. */

/* @field belongs to the object's class or a superclass. */
HsValue hs_hprof_read_field (const HsHprof *dump, HsObject object, const HsHprofField *field);
HsValue hs_hprof_read_static (const HsHprof *dump, const HsHprofField *field);
HsValue hs_hprof_read_element (const HsHprof *dump, HsObject array, uint64_t index);

/* By name, which takes a search through the class's statics. */
HsValue hs_hprof_get_static (const HsHprof *dump, const char *class_name, const char *name);

/* The record that @value refers to, synthetic or not, else HS_NO_OBJECT. */
HsObject hs_hprof_follow (const HsHprof *dump, HsValue value);

/* The bytes of a String, of any Java version, or of a primitive array. */
bool hs_hprof_contents (const HsHprof *dump, HsObject object, HsContents *contents);

/* The text of a string record, or NULL. */
char *hs_hprof_string (const HsHprof *dump, uint64_t id, size_t max_chars);

/* Stacks. */

typedef struct
{
  HsTypeId type;      /* Or HS_NO_TYPE. */
  uint64_t method_id; /* Of a string record, like @source_id. */
  uint64_t source_id;
  int32_t line; /* Not positive if unknown: -2 in a compiled method, -3 in a native one. */
} HsHprofFrame;

/* 0 if there is no such trace. */
uint32_t hs_hprof_stack_depth (const HsHprof *dump, uint32_t trace);

/* Frame 0 is the innermost. Of one that the dump lacks, everything is unknown. */
HsHprofFrame hs_hprof_stack_frame (const HsHprof *dump, uint32_t trace, uint32_t number);

/* The roots with one thread's serial number. */
typedef struct
{
  const HsHprofRoot *first;
  const HsHprofRoot *end;
  const HsHprofRoot *thread; /* The one for the thread itself. */
} HsHprofStack;

/* Moves @stack, which starts as all zeroes, on to the next thread. False after the last. */
bool hs_hprof_next_stack (const HsHprof *dump, HsHprofStack *stack);
