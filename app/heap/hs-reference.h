#pragma once

#include "heap/hs-strength.h"
#include "heap/hs-value.h"

/* How one object, or a root, holds another. Analyses decide by these records, and hs-describe.h
 * puts them into words at the very end. */

/* Each comment says what the name is. */
typedef enum
{
  HS_REFERENCE_ROOT,          /* The kind of root, translated: "system class". */
  HS_REFERENCE_FIELD,         /* "next", or "origin.x" inside a struct. */
  HS_REFERENCE_STATIC,        /* The field's. It includes the class if the owner is not known. */
  HS_REFERENCE_THREAD_STATIC, /* Likewise. */
  HS_REFERENCE_ELEMENT,       /* NULL, or a member if the element is a struct. */
  HS_REFERENCE_LOCAL,         /* From a thread: "<local>", "<JNI local>". */
  HS_REFERENCE_RUNTIME,       /* One that no program declares: "<class loader>". */
  HS_REFERENCE_UNNAMED,       /* All that a dump without fields tells, translated: "a field". */

  /* From a collection straight to its entry, in a folded path. A list has elements. The name is
   * that of an element. */
  HS_REFERENCE_MAP_VALUE,
  HS_REFERENCE_MAP_KEY,
  HS_REFERENCE_SET_MEMBER,
} HsReferenceKind;

/* How much a reference or root says about who owns its target, most first. Where equally strong
 * paths lead to an object, the one shown avoids the later ranks. Only the last affects sizes. */
typedef enum
{
  HS_RANK_LASTING,    /* A field, a static, an element. */
  HS_RANK_INCIDENTAL, /* Seldom the owner: a map's key, a weak map's value, a timer's task. */
  HS_RANK_LOCAL,      /* Gone when a method returns. */
  HS_RANK_INTERNAL,   /* A root that the runtime has for its own ends. */

  /* A local's or an iterator's hold on a part of another object. It makes an owner only if no
   * strong path without such a reference leads to the part. */
  HS_RANK_BORROWED,
} HsRank;

#define HS_N_RANKS (HS_RANK_BORROWED + 1)

typedef struct
{
  HsObject target;
  HsReferenceKind kind;
  HsStrength strength;
  HsRank rank;
  bool is_root;

  const char *name; /* Not escaped. One that a function is given is valid during the call. */
  union
  {
    HsTypeId owner; /* Of a field or static: the class that declares it, or HS_NO_TYPE. */
    uint64_t index; /* Of an element. */
    HsValue key;    /* Of a map's value. */
  };
} HsReference;

/* Returns false to stop. */
typedef bool (*HsReferenceFunc) (const HsReference *reference, void *data);

/* A reference from outside the heap. There may be millions, so it is smaller. */
typedef struct
{
  HsObject object;
  HsStrength strength : 8;
  HsRank rank : 8;
  HsReferenceKind kind : 8; /* A plain root, or one of the two kinds of static field. */

  /* Its only evidence is that the object outlived a collection. So it counts only if the dump
   * follows one, and nothing else explains why the object is still there. */
  bool is_last_resort : 1;

  HsTypeId owner;
  const char *name; /* Lives as long as the heap. */
} HsRoot;

static inline HsReference
hs_root_reference (const HsRoot *root)
{
  return (HsReference){ .target = root->object,
                        .kind = root->kind,
                        .strength = root->strength,
                        .rank = root->rank,
                        .is_root = true,
                        .name = root->name,
                        .owner = root->owner };
}

/* Whether it leads from an array or a collection to what that holds. */
static inline bool
hs_reference_is_entry (const HsReference *reference)
{
  return reference->kind == HS_REFERENCE_ELEMENT || reference->kind >= HS_REFERENCE_MAP_VALUE;
}
