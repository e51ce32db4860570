#pragma once

#include "heap/hs-heap.h"
#include "heap/hs-layout.h"

typedef enum
{
  HS_PART_BYTES,
  HS_PART_STRUCT,  /* The parts after it that are deeper cover the same bytes. */
  HS_PART_OMITTED, /* Stands for more fields than a picture can hold. */
} HsPartRole;

/* A span in words. No string is NULL, and all but @description are safe to show on one line. */
typedef struct
{
  int64_t offset;
  uint64_t size;
  HsPartRole role;
  HsSpanKind kind;
  HsUse use;
  uint32_t depth;    /* How many structs it is in. */
  const char *name;  /* "x" */
  const char *path;  /* "origin.x" */
  const char *type;  /* Without packages, like @owner. */
  const char *owner; /* The class that declares the outermost field. */
  const char *value;
  const char *description; /* All of it in a few lines, with full names. */
  HsObject target;         /* What a reference refers to, else HS_NO_OBJECT. */
  uint64_t target_address;
} HsPart;

static inline int64_t
hs_part_end (const HsPart *part)
{
  return part->offset + (int64_t) part->size;
}

/* Returns the spans of @layout as HsPart, a struct before its members. Of an array there are the
 * first few elements and one part for the rest. Their text goes into @strings. */
GArray *hs_parts_new (const HsHeap *heap, const HsLayout *layout, GStringChunk *strings);

/* Returns as many of @parts as a picture can hold. The others, @n_omitted of them from the index
 * @first_omitted on, become one. */
GArray *hs_parts_abridge (const GArray *parts, GStringChunk *strings, guint *first_omitted,
                          guint *n_omitted);

/* "1,024 bytes" */
char *hs_describe_bytes (uint64_t bytes);
