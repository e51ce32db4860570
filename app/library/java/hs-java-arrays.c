/* The structures of Java's collections that keep their entries in arrays or in their own fields.
 * Each is measured from a few fields, and walked in one pass over its array. */

#include "library/java/hs-java.h"

#define SMALLEST_IDENTITY_TABLE 8U

static bool
is_occupied (const HsInstance *self, HsArrayField array, uint64_t index)
{
  return hs_object_element (self->heap, array.object, index).kind != HS_VALUE_NULL;
}

/* A deque grows only after it has filled its last free slot. So where it ran out of memory, the
 * head meets the tail as in an empty one, and the slots have to tell. They disagree if a thread was
 * stopped while it added the first item, or moved the items within the grown array. */
static bool
measure_deque (const HsInstance *self, HsCollection *collection)
{
  const HsArrayField array = hs_collection_array (self, HS_STORAGE_FIELD);
  const uint64_t head = (uint64_t) hs_instance_integer (self, 1);
  const uint64_t tail = (uint64_t) hs_instance_integer (self, 2);

  if (head >= array.length || tail >= array.length)
    return false;

  const uint64_t last = array.length - 1;
  const bool is_full = head == tail && is_occupied (self, array, head);
  if (head == tail && (is_occupied (self, array, last) != is_full ||
                       is_occupied (self, array, (head + last) % array.length) != is_full))
    return false;
  collection->size = is_full ? array.length : (tail + array.length - head) % array.length;
  collection->capacity = is_full ? array.length : last;
  return hs_collection_set_storage (self, array, collection->size + 1, collection);
}

static void
walk_deque (HsWalk *walk, HsObject array)
{
  hs_walk_ring (walk, array, (uint64_t) hs_instance_integer (&walk->self, 1));
}

const HsStructure hs_java_deque = { .measure = measure_deque, .walk = walk_deque };

static bool
measure_pairs (const HsInstance *self, HsCollection *collection)
{
  return hs_measure_strided (self, 2, collection);
}

/* An IdentityHashMap grows when it has fewer than three slots for each entry. */
static bool
measure_probed (const HsInstance *self, HsCollection *collection)
{
  const HsArrayField table = hs_collection_array (self, HS_STORAGE_FIELD);

  collection->size = hs_collection_size (self);
  collection->capacity = table.length / (hs_collection_is (self, HS_FORM_MAP) ? 2 : 1);
  if (collection->size > collection->capacity)
    return false;

  const uint64_t needed = hs_power_of_two_from (collection->size * 3);
  return hs_collection_set_storage (self, table, MAX (needed, SMALLEST_IDENTITY_TABLE), collection);
}

static void
walk_slots (HsWalk *walk, HsObject array)
{
  const bool has_holes = hs_collection_has (&walk->self, &hs_java_probed);
  const uint64_t length = hs_walk_length (walk, array);
  const bool is_map = hs_collection_is (&walk->self, HS_FORM_MAP);

  for (uint64_t i = 0; i < length && walk->n_left > 0; i += is_map ? 2 : 1)
    {
      const HsValue first = hs_object_element (walk->heap, array, i);

      if (has_holes && first.kind == HS_VALUE_NULL)
        continue;
      if (is_map)
        hs_walk_emit (walk, first, hs_object_element (walk->heap, array, i + 1));
      else
        hs_walk_emit (walk, HS_NO_VALUE, first);
    }
}

const HsStructure hs_java_pairs = { .measure = measure_pairs, .walk = walk_slots };
const HsStructure hs_java_probed = { .measure = measure_probed, .walk = walk_slots };

static bool
measure_sparse (const HsInstance *self, HsCollection *collection)
{
  if (!hs_measure_array (self, collection) ||
      collection->size > hs_collection_array (self, HS_THIRD_FIELD).length)
    return false;
  if (hs_instance_integer (self, HS_FOURTH_FIELD) <= 0)
    return true;

  /* Deleting only marks a value, and the size includes it until the next compaction. */
  const uint64_t n_used = collection->size;
  if (n_used > HS_MAX_PARTS || self->match->marker == HS_NO_OBJECT)
    return false;
  for (uint64_t i = 0; i < n_used; i++)
    collection->size -=
        hs_instance_is_marker (self, hs_object_element (self->heap, collection->storage, i));
  return hs_collection_set_storage (self, hs_collection_array (self, HS_STORAGE_FIELD),
                                    collection->size, collection);
}

static bool
measure_enum_map (const HsInstance *self, HsCollection *collection)
{
  return hs_measure_table (self, hs_collection_size (self), UINT64_MAX, collection) &&
         collection->size <= collection->capacity;
}

/* The marker is a deleted value in a sparse array, but a null value in an EnumMap. */
static bool
is_present (const HsWalk *walk, uint64_t index, HsValue value)
{
  if (hs_collection_has (&walk->self, &hs_java_sparse))
    return !hs_instance_is_marker (&walk->self, value);

  const HsValue flag =
      hs_object_element (walk->heap, hs_instance_object (&walk->self, HS_FOURTH_FIELD), index);
  return hs_value_integer (flag, value.kind != HS_VALUE_NULL) != 0;
}

static void
walk_parallel (HsWalk *walk, HsObject values)
{
  const HsObject keys = hs_instance_object (&walk->self, HS_THIRD_FIELD);
  const uint64_t length = hs_walk_length (walk, values);

  for (uint64_t i = 0; i < length && walk->n_left > 0; i++)
    {
      const HsValue value = hs_object_element (walk->heap, values, i);

      if (is_present (walk, i, value))
        hs_walk_emit (walk, hs_object_element (walk->heap, keys, i), value);
    }
}

const HsStructure hs_java_sparse = { .measure = measure_sparse, .walk = walk_parallel };
const HsStructure hs_java_enum_map = { .measure = measure_enum_map, .walk = walk_parallel };

static bool
measure_enum_set (const HsInstance *self, HsCollection *collection)
{
  const uint64_t n_constants = hs_collection_array (self, HS_STORAGE_FIELD).length;

  if (hs_instance_has_field (self, HS_SIZE_FIELD))
    {
      collection->size = collection->capacity = hs_collection_size (self);
      collection->storage = hs_collection_array (self, HS_THIRD_FIELD).object;
      return collection->size <= n_constants && collection->storage != HS_NO_OBJECT;
    }

  const uint64_t bits = (uint64_t) hs_instance_integer (self, HS_THIRD_FIELD);
  collection->size = collection->capacity = (uint64_t) __builtin_popcountll (bits);
  return n_constants >= 64 || bits >> n_constants == 0;
}

static void
walk_enum_set (HsWalk *walk, HsObject constants)
{
  const HsValue bits = hs_instance_value (&walk->self, HS_THIRD_FIELD);
  const uint64_t length = hs_walk_length (walk, constants);

  for (uint64_t i = 0; i < length && walk->n_left > 0; i++)
    {
      const HsValue word =
          bits.kind == HS_VALUE_OBJECT ? hs_object_element (walk->heap, bits.object, i / 64) : bits;

      if ((uint64_t) hs_value_integer (word, 0) >> i % 64 & 1)
        hs_walk_emit (walk, HS_NO_VALUE, hs_object_element (walk->heap, constants, i));
    }
}

const HsStructure hs_java_enum_set = { .measure = measure_enum_set, .walk = walk_enum_set };

static bool
measure_inline (const HsInstance *self, HsCollection *collection)
{
  const HsValue second = hs_instance_value (self, 1);
  const bool has_second = !hs_collection_is (self, HS_FORM_MAP) && second.kind != HS_VALUE_NONE &&
                          second.kind != HS_VALUE_NULL && !hs_instance_is_marker (self, second);

  collection->size = collection->capacity = hs_instance_has_field (self, 0) + has_second;
  return true;
}

static void
walk_inline (HsWalk *walk, HsObject storage)
{
  const HsValue first = hs_instance_value (&walk->self, 0);
  const HsValue second = hs_instance_value (&walk->self, 1);

  if (hs_collection_is (&walk->self, HS_FORM_MAP))
    hs_walk_emit (walk, first, second);
  else
    {
      hs_walk_emit (walk, HS_NO_VALUE, first);
      hs_walk_emit (walk, HS_NO_VALUE, second);
    }
}

const HsStructure hs_java_inline = { .measure = measure_inline, .walk = walk_inline };
