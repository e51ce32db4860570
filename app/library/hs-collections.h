#pragma once

#include "library/hs-pattern.h"

/* What the collections of all languages share. A collection's pattern names its structure, which is
 * a way of keeping entries and says what the pattern's fields are. */

typedef enum
{
  HS_FORM_LIST = 1 << 0,
  HS_FORM_SET = 1 << 1,
  HS_FORM_MAP = 1 << 2,       /* A wrapper with none of these three is what it wraps. */
  HS_FORM_FROZEN = 1 << 3,    /* It never grows, so no room in it is spare. */
  HS_FORM_ANY_SIZE = 1 << 4,  /* Its table need not be a power of two. */
  HS_FORM_HEADED = 1 << 5,    /* Its first node holds no entry. */
  HS_FORM_UNCOUNTED = 1 << 6, /* It has no size, so its entries are counted once, on opening. */
} HsCollectionForm;

/* The positions of the fields in most structures. */
enum
{
  HS_STORAGE_FIELD,
  HS_SIZE_FIELD,
  HS_THIRD_FIELD,
  HS_FOURTH_FIELD,
};

/* A walk over the entries. It ends after as many as the collection states, whatever its nodes say.
 */
typedef struct
{
  const HsHeap *heap;
  HsInstance self;
  uint64_t n_left;
  uint64_t n_nodes; /* How many it has passed in chains. */
  bool is_cut;      /* A chain led to what the dump does not hold. */
  bool keys_only;   /* For a set that wraps a map. */
  HsEntryFunc func;
  void *data;
} HsWalk;

struct HsStructure
{
  /* Sets all but the kind and the delegate, in a bounded time. False for an unexpected shape. */
  bool (*measure) (const HsInstance *self, HsCollection *collection);

  /* Emits the entries in the collection's own order. @storage is in the first field. */
  void (*walk) (HsWalk *walk, HsObject storage);
};

extern const HsStructure hs_structure_array;   /* array, size (else it is full) */
extern const HsStructure hs_structure_ring;    /* array, size, head */
extern const HsStructure hs_structure_wrapper; /* another collection, or a full array */

/* Fills the counts in the heap's HsLibrary. */
bool hs_collections_count (HsHeap *heap, HsProgress *progress, GError **error);

/* Flags the arrays of collections' parts as parts too; if there is a @base_class, only those whose
 * elements derive directly from it. */
void hs_collections_flag_tables (HsHeap *heap, const char *base_class);

/* As in HsLibraryOps. */
bool hs_collection_measure (const HsHeap *heap, HsObject object, HsCollection *collection);
void hs_collection_walk (const HsHeap *heap, HsObject object, HsEntryFunc func, void *data);

/* For writing a structure. */

static inline bool
hs_collection_is (const HsInstance *self, HsCollectionForm form)
{
  return (self->match->pattern->form & form) != 0;
}

static inline bool
hs_collection_has (const HsInstance *self, const HsStructure *structure)
{
  return self->match != NULL && self->match->pattern->structure == structure;
}

/* An array in a field. A null reference reads as an array without elements. */
typedef struct
{
  HsObject object;
  uint64_t length;
  bool is_valid;
} HsArrayField;

HsArrayField hs_collection_array (const HsInstance *self, uint32_t position);

/* A missing or negative size reads as one that fits nowhere. */
uint64_t hs_collection_size (const HsInstance *self);

/* Sets the storage and its spare bytes, given how many elements would just fit. False unless
 * @array is valid. */
bool hs_collection_set_storage (const HsInstance *self, HsArrayField array, uint64_t needed,
                                HsCollection *collection);

/* For entries at the start of an array, each of which takes one or @stride elements. */
bool hs_measure_array (const HsInstance *self, HsCollection *collection);
bool hs_measure_strided (const HsInstance *self, uint32_t stride, HsCollection *collection);

/* For @size entries in a table in the first field, which would just fit with @needed slots. */
bool hs_measure_table (const HsInstance *self, uint64_t size, uint64_t needed,
                       HsCollection *collection);

/* These return whether the walk goes on. An item is an element or node, taken apart by the paths
 * of the pattern. */
bool hs_walk_emit (HsWalk *walk, HsValue key, HsValue value);
bool hs_walk_emit_item (HsWalk *walk, HsValue item);

/* How many elements of @array, which may be any object or none, there are to walk. */
uint64_t hs_walk_length (const HsWalk *walk, HsObject array);

/* Emits the elements from @head on, and then those before it. */
void hs_walk_ring (HsWalk *walk, HsObject array, uint64_t head);
