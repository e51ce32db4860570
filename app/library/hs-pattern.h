#pragma once

#include "heap/hs-field.h"
#include "heap/hs-heap-builder.h"
#include "heap/hs-object.h"

/* A pattern is a table row that recognises a library class by its name and by its fields, which
 * differ between versions, and names the rule for it. Classes are matched once, when the dump is
 * opened, so a rule reads an instance's fields by their position in the pattern, with no search. */

#define HS_PATTERN_MAX_FIELDS 5

/* Every object in a dump may be asked for its size or value, so the answer takes a bounded time: it
 * follows no chain, and gives up where there are more than this many parts to count. */
#define HS_MAX_PARTS 4096U

#define HS_PREVIEW_CHARS 120U
#define HS_THREAD_NAME_CHARS 200U

typedef struct HsInstance HsInstance;
typedef struct HsStructure HsStructure;

typedef struct
{
  /* As in HsType. NULL ends a table. Of adjacent patterns for a class, the first to fit is used. */
  const char *definition;

  /* Separated by spaces. "a|b" is the first of those that exists; "?a" may be missing, and "?"
   * leaves its position empty. In "a.b" and ".b", b is searched for whenever it is read, in the
   * class that the value of a, or the instance itself, turns out to have. */
  const char *fields;

  /* A static whose value stands for "nothing": "NULL_KEY", or "other.Class.NULL_KEY". */
  const char *marker;

  HsTypeFlags flags; /* For the classes that match, beside those of the table. */
  uint32_t form;     /* A collection's HsCollectionForm; else up to the table. */

  /* For collections. The paths lead from an element or a node to its parts. Without a @value, the
   * element is the value. In a tree, @next is the right child. */
  const HsStructure *structure;
  const char *key, *value, *next, *left;

  /* The rules of the other tables, as in HsLibraryOps. */
  char *(*preview) (const HsInstance *self);
  char *(*builder_text) (const HsInstance *self, size_t max_chars);
  char *(*thread_name) (const HsInstance *self);
  const char *(*destroyed_as) (const HsInstance *self);
  HsObject (*queued_for_finalizer) (const HsInstance *self);
} HsPattern;

/* A class has at most one match in each table: its own, or else its superclass's. */
typedef enum
{
  HS_PATTERNS_COLLECTIONS,
  HS_PATTERNS_NODES,
  HS_PATTERNS_VALUES,
  HS_PATTERNS_LIFECYCLES,
  HS_PATTERNS_BOOKKEEPING,
  HS_N_PATTERN_TABLES,
} HsPatternTable;

typedef struct
{
  const HsPattern *pattern;
  const HsFieldHandle *fields[HS_PATTERN_MAX_FIELDS];
  const char *paths[HS_PATTERN_MAX_FIELDS]; /* What follows the first dot, or NULL. */
  HsObject marker;                          /* Or HS_NO_OBJECT. */
} HsMatch;

/* A heap's library_data. */
typedef struct
{
  HsLibraryOps ops;
  GHashTable *types_by_name;
  const HsMatch **matches[HS_N_PATTERN_TABLES]; /* By type; NULL where there is none. */
  GPtrArray *owned_matches;
  HsVector counts; /* Of the collections that keep none; see hs-collections.c. */
} HsLibrary;

/* All that is known of one language's libraries. */
typedef struct
{
  const char *name;                             /* As in HsLanguage. */
  const HsPattern *tables[HS_N_PATTERN_TABLES]; /* Any may be NULL, like the functions. */

  /* Whether a class inherits a collection's fields but leaves them unused. */
  bool (*only_looks_like_collection) (const char *definition);

  /* Runs once the patterns are matched. */
  void (*finish) (HsHeap *heap);
} HsLibraryRules;

extern const HsLibraryRules hs_dotnet_rules;
extern const HsLibraryRules hs_java_rules;

/* Fills the matches in the heap's HsLibrary, and flags the types. */
bool hs_patterns_match (HsHeap *heap, const HsLibraryRules *rules, GError **error);

/* Of several classes with @name, the runtime's own or else the first; or HS_NO_TYPE. */
HsTypeId hs_library_find_type (const HsHeap *heap, const char *name);

/* The class that has the name of @array without its last @n_dimensions; or HS_NO_TYPE. */
HsTypeId hs_library_find_element_type (const HsHeap *heap, HsTypeId array, size_t n_dimensions);

/* An object with the match of its class. */
struct HsInstance
{
  const HsHeap *heap;
  HsObject object;
  const HsMatch *match; /* NULL if there is none, or no object. */
};

static inline HsInstance
hs_instance (const HsHeap *heap, HsPatternTable table, HsObject object)
{
  const HsLibrary *library = heap->library_data;

  return (HsInstance){ heap, object,
                       object != HS_NO_OBJECT
                           ? library->matches[table][hs_heap_type_id (heap, object)]
                           : NULL };
}

static inline bool
hs_instance_has_field (const HsInstance *self, uint32_t position)
{
  return self->match != NULL &&
         (self->match->fields[position] != NULL || self->match->paths[position] != NULL);
}

/* These read the field at @position in the pattern, and answer "none" if there is no match. */

static inline HsValue
hs_instance_value (const HsInstance *self, uint32_t position)
{
  if (!hs_instance_has_field (self, position))
    return HS_NO_VALUE;

  const HsFieldHandle *field = self->match->fields[position];
  const char *path = self->match->paths[position];
  const HsValue value = field != NULL ? hs_object_read_field (self->heap, self->object, field)
                                      : hs_value_of_object (self->object);
  return path != NULL ? hs_value_field (self->heap, value, path) : value;
}

static inline HsObject
hs_instance_object (const HsInstance *self, uint32_t position)
{
  return hs_value_object (hs_instance_value (self, position));
}

/* -1 if it is not a whole number. */
static inline int64_t
hs_instance_integer (const HsInstance *self, uint32_t position)
{
  return hs_value_integer (hs_instance_value (self, position), -1);
}

static inline bool
hs_instance_is_marker (const HsInstance *self, HsValue value)
{
  return value.kind == HS_VALUE_OBJECT && value.object == self->match->marker;
}

/* Previews in quotes: of the first field's text, and of the pattern's builder_text. */
char *hs_preview_quoted (const HsInstance *self);
char *hs_preview_builder (const HsInstance *self);
