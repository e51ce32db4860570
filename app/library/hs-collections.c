/* Measures and walks a collection of any language: looks through its wrappers, and leaves the rest
 * to its structure.
 *
 * Lock-free queues and stacks and older skip lists keep no size, and a leak can make one of any
 * length. They are counted once, so that asking for a size stays quick. That takes a pass over the
 * objects' types, if the dump has any such collection, and one walk over each. */

#include "library/hs-collections.h"

#include "base/hs-bisect.h"

#include <glib/gi18n.h>

#define MAX_WRAPPERS 16U

typedef struct
{
  HsObject object;
  uint32_t size;
} Count;

HsArrayField
hs_collection_array (const HsInstance *self, uint32_t position)
{
  const HsValue value = hs_instance_value (self, position);

  if (value.kind != HS_VALUE_OBJECT ||
      !(hs_heap_type_of (self->heap, value.object)->flags & HS_TYPE_ARRAY))
    return (HsArrayField){ .object = HS_NO_OBJECT, .is_valid = value.kind == HS_VALUE_NULL };
  return (HsArrayField){ value.object, self->heap->ops->length (self->heap, value.object), true };
}

uint64_t
hs_collection_size (const HsInstance *self)
{
  if (!hs_collection_is (self, HS_FORM_UNCOUNTED))
    return (uint64_t) hs_instance_integer (self, HS_SIZE_FIELD);

  const HsVector *all = &((const HsLibrary *) self->heap->library_data)->counts;
  const Count *counts = all->items;
  const uint64_t at = hs_count_below (Count, counts, all->length, object, self->object);
  return at < all->length && counts[at].object == self->object ? counts[at].size : UINT64_MAX;
}

bool
hs_collection_set_storage (const HsInstance *self, HsArrayField array, uint64_t needed,
                           HsCollection *collection)
{
  const HsHeap *heap = self->heap;

  collection->storage = array.object;
  if (needed < array.length && !hs_collection_is (self, HS_FORM_FROZEN))
    collection->spare_bytes = heap->ops->array_size (heap, array.object, array.length) -
                              heap->ops->array_size (heap, array.object, needed);
  return array.is_valid;
}

bool
hs_measure_strided (const HsInstance *self, uint32_t stride, HsCollection *collection)
{
  const HsArrayField array = hs_collection_array (self, HS_STORAGE_FIELD);

  collection->capacity = array.length / stride;
  collection->size =
      hs_instance_has_field (self, HS_SIZE_FIELD) ? hs_collection_size (self) : array.length;
  return collection->size <= collection->capacity &&
         hs_collection_set_storage (self, array, collection->size * stride, collection);
}

bool
hs_measure_array (const HsInstance *self, HsCollection *collection)
{
  return hs_measure_strided (self, 1, collection);
}

bool
hs_measure_table (const HsInstance *self, uint64_t size, uint64_t needed, HsCollection *collection)
{
  const HsArrayField table = hs_collection_array (self, HS_STORAGE_FIELD);

  collection->size = size;
  collection->capacity = table.length;
  return (size == 0 || table.length > 0) &&
         hs_collection_set_storage (self, table, needed, collection);
}

static HsValue
unmask (const HsWalk *walk, HsValue value)
{
  return hs_instance_is_marker (&walk->self, value) ? (HsValue){ .kind = HS_VALUE_NULL } : value;
}

bool
hs_walk_emit (HsWalk *walk, HsValue key, HsValue value)
{
  if (walk->n_left == 0)
    return false;
  key = unmask (walk, key);
  value = unmask (walk, value);

  const bool goes_on = walk->keys_only ? walk->func (HS_NO_VALUE, key, walk->data)
                                       : walk->func (key, value, walk->data);
  walk->n_left = goes_on ? walk->n_left - 1 : 0;
  return walk->n_left > 0;
}

bool
hs_walk_emit_item (HsWalk *walk, HsValue item)
{
  const HsPattern *pattern = walk->self.match->pattern;

  if (pattern->value == NULL)
    return hs_walk_emit (walk, HS_NO_VALUE, item);
  return (item.kind == HS_VALUE_OBJECT || item.kind == HS_VALUE_STRUCT) &&
         hs_walk_emit (walk,
                       pattern->key != NULL ? hs_value_field (walk->heap, item, pattern->key)
                                            : HS_NO_VALUE,
                       hs_value_field (walk->heap, item, pattern->value));
}

/* An array that was stripped of its contents can claim any length. */
uint64_t
hs_walk_length (const HsWalk *walk, HsObject array)
{
  if (array == HS_NO_OBJECT ||
      ((hs_heap_type_of (walk->heap, array)->flags & HS_TYPE_PRIMITIVE_ARRAY) &&
       hs_object_element (walk->heap, array, 0).kind == HS_VALUE_NONE))
    return 0;
  return hs_object_length (walk->heap, array);
}

void
hs_walk_ring (HsWalk *walk, HsObject array, uint64_t head)
{
  const uint64_t length = hs_walk_length (walk, array);

  for (uint64_t i = 0; i < length; i++)
    if (!hs_walk_emit_item (walk, hs_object_element (walk->heap, array, (head + i) % length)))
      return;
}

static void
walk_array (HsWalk *walk, HsObject array)
{
  hs_walk_ring (walk, array, 0);
}

const HsStructure hs_structure_array = { .measure = hs_measure_array, .walk = walk_array };

static bool
measure_ring (const HsInstance *self, HsCollection *collection)
{
  return hs_measure_array (self, collection) &&
         (uint64_t) hs_instance_integer (self, HS_THIRD_FIELD) < MAX (collection->capacity, 1);
}

static void
walk_ring (HsWalk *walk, HsObject array)
{
  hs_walk_ring (walk, array, (uint64_t) hs_instance_integer (&walk->self, HS_THIRD_FIELD));
}

const HsStructure hs_structure_ring = { .measure = measure_ring, .walk = walk_ring };

/* Only a wrapper that holds no other collection is asked. */
static bool
measure_wrapper (const HsInstance *self, HsCollection *collection)
{
  return hs_measure_array (self, collection) && collection->storage != HS_NO_OBJECT;
}

const HsStructure hs_structure_wrapper = { .measure = measure_wrapper, .walk = walk_array };

static HsCollectionKind
kind_of (const HsInstance *self, HsCollectionKind otherwise)
{
  if (hs_collection_is (self, HS_FORM_MAP))
    return HS_COLLECTION_MAP;
  if (hs_collection_is (self, HS_FORM_SET))
    return HS_COLLECTION_SET;
  return hs_collection_is (self, HS_FORM_LIST) ? HS_COLLECTION_LIST : otherwise;
}

/* Sets @inner to the collection inside any wrappers, which is the one that is measured. */
static bool
measure (const HsHeap *heap, HsObject object, HsInstance *inner, HsCollection *collection)
{
  const HsInstance outer = hs_instance (heap, HS_PATTERNS_COLLECTIONS, object);

  *inner = outer;
  *collection = (HsCollection){ .storage = HS_NO_OBJECT, .delegate = HS_NO_OBJECT };
  if (outer.match == NULL)
    return false;
  for (uint32_t i = 0; i < MAX_WRAPPERS && hs_collection_has (inner, &hs_structure_wrapper); i++)
    {
      const HsInstance wrapped =
          hs_instance (heap, HS_PATTERNS_COLLECTIONS, hs_instance_object (inner, HS_STORAGE_FIELD));

      if (wrapped.match == NULL)
        break;
      *inner = wrapped;
      if (i == 0)
        collection->delegate = wrapped.object;
    }
  collection->kind = kind_of (&outer, kind_of (inner, HS_COLLECTION_LIST));
  return (collection->kind != HS_COLLECTION_MAP || hs_collection_is (inner, HS_FORM_MAP)) &&
         inner->match->pattern->structure->measure (inner, collection);
}

bool
hs_collection_measure (const HsHeap *heap, HsObject object, HsCollection *collection)
{
  HsInstance inner;

  return measure (heap, object, &inner, collection);
}

static void
run_walk (HsWalk *walk)
{
  walk->self.match->pattern->structure->walk (walk,
                                              hs_instance_object (&walk->self, HS_STORAGE_FIELD));
}

void
hs_collection_walk (const HsHeap *heap, HsObject object, HsEntryFunc func, void *data)
{
  HsWalk walk = { .heap = heap, .func = func, .data = data };
  HsCollection collection;

  if (!measure (heap, object, &walk.self, &collection) || collection.size == 0)
    return;
  walk.n_left = collection.size;
  walk.keys_only =
      collection.kind != HS_COLLECTION_MAP && hs_collection_is (&walk.self, HS_FORM_MAP);
  run_walk (&walk);
}

typedef struct
{
  HsWalk walk;
  HsProgress *progress;
} Counter;

static bool
is_still_wanted (HsValue key, HsValue value, void *data)
{
  const Counter *counter = data;

  return hs_progress_check_at (counter->progress, counter->walk.n_left, NULL);
}

/* A walk that is cut, or has used up the entries that all may have, gives no count. */
static bool
count_collection (HsWalk *walk, HsObject object, GError **error)
{
  HsLibrary *library = walk->heap->library_data;
  const uint64_t n_before = walk->n_left;

  walk->self = hs_instance (walk->heap, HS_PATTERNS_COLLECTIONS, object);
  walk->is_cut = false;
  run_walk (walk);

  const Count count = { .object = object, .size = (uint32_t) (n_before - walk->n_left) };
  return walk->is_cut || walk->n_left == 0 ||
         hs_vector_append (&library->counts, &count, 1, sizeof count, error);
}

bool
hs_collections_count (HsHeap *heap, HsProgress *progress, GError **error)
{
  const HsLibrary *library = heap->library_data;
  const uint32_t n_objects = heap->n_objects;
  g_autofree bool *is_uncounted = g_new (bool, hs_heap_n_types (heap));
  uint64_t n_uncounted = 0;
  Counter counter = {
    .progress = progress,
    .walk = { .heap = heap, .n_left = n_objects, .func = is_still_wanted, .data = &counter }
  };

  for (HsTypeId type = 0; type < hs_heap_n_types (heap); type++)
    {
      const HsMatch *match = library->matches[HS_PATTERNS_COLLECTIONS][type];

      is_uncounted[type] = match != NULL && (match->pattern->form & HS_FORM_UNCOUNTED);
      n_uncounted += is_uncounted[type] ? hs_heap_tally (heap, type, HS_ALL_SPACES).count : 0;
    }
  if (n_uncounted > 0)
    hs_progress_begin (progress, _ ("Looking into collections"), 0);

  /* A walk passes a node twice at most, and no two collections share one but in a damaged dump. */
  for (HsObject object = 0; object < n_objects && n_uncounted > 0; object++)
    if (G_UNLIKELY (is_uncounted[hs_heap_type_id (heap, object)]))
      {
        if (!count_collection (&counter.walk, object, error) ||
            !hs_progress_check (progress, error))
          return false;
        n_uncounted = counter.walk.n_nodes <= 2ULL * n_objects ? n_uncounted - 1 : 0;
      }
  return true;
}

void
hs_collections_flag_tables (HsHeap *heap, const char *base_class)
{
  for (HsTypeId type = 0; type < hs_heap_n_types (heap); type++)
    {
      const bool is_array = (hs_heap_type (heap, type)->flags & HS_TYPE_ARRAY) != 0;
      const HsTypeId id = is_array ? hs_library_find_element_type (heap, type, 1) : HS_NO_TYPE;
      const HsType *element = id != HS_NO_TYPE ? hs_heap_type (heap, id) : NULL;

      if (element != NULL && (element->flags & HS_TYPE_COLLECTION_PART) &&
          (base_class == NULL || element->super == hs_library_find_type (heap, base_class)))
        hs_heap_edit_type (heap, type)->flags |= HS_TYPE_COLLECTION_PART;
    }
}
