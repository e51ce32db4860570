#include "formats/hprof/java/hs-java-collections.h"

#include "base/hs-cursor.h"

#define MAX_WRAPPERS 16U

#define DEFAULT_LOAD_FACTOR 0.75
#define SMALLEST_IDENTITY_TABLE 8U

/* An array in a field. A null reference reads as an array without elements. */
typedef struct
{
  HsObject object;
  uint32_t length;
  bool is_valid;
} Array;

static Array
read_array (const HsJavaView *view, uint32_t position)
{
  const HsValue value = hs_java_value (view, position);
  const HsObject object = hs_java_object_of (value);
  const HsHprofRecord record = hs_hprof_record (view->dump, object);

  if (record.element == HS_HPROF_NO_BASIC)
    return (Array){ HS_NO_OBJECT, 0, value.kind == HS_VALUE_NULL };
  return (Array){ object, record.length, true };
}

static uint64_t
array_room (const HsHprofSizeRule *rule, uint64_t length)
{
  return hs_align (rule->base + length * rule->element_size, rule->alignment);
}

/* @needed is how many elements of @array the collection would have if it just fitted. */
static bool
set_storage (const HsJavaView *view, Array array, uint64_t needed, HsCollection *collection)
{
  collection->storage = array.object;
  if (needed < array.length && !(view->match->form & HS_JAVA_FROZEN))
    {
      const HsHprofSizeRule *rule = &hs_hprof_class_of (view->dump, array.object)->size_rule;

      if (rule->kind == HS_HPROF_SIZE_ARRAY)
        collection->spare_bytes = array_room (rule, array.length) - array_room (rule, needed);
    }
  return array.is_valid;
}

/* A missing or negative size reads as one that fits nowhere. A counter object is made at the first
 * entry. */
static uint64_t
read_size (const HsJavaView *view)
{
  const HsValue value = hs_java_value (view, HS_JAVA_SIZE);
  int64_t size;

  if (view->match->form & HS_JAVA_UNCOUNTED)
    return hs_id_map_get (&view->dump->java->counts, view->object) - 1;
  if (value.kind == HS_VALUE_OBJECT)
    return hs_java_number (view->dump, value.object, &size) ? (uint64_t) size : UINT64_MAX;
  return value.kind == HS_VALUE_NULL ? 0 : (uint64_t) hs_hprof_integer (value, -1);
}

static bool
measure_array (const HsJavaView *view, uint32_t stride, HsCollection *collection)
{
  const Array array = read_array (view, HS_JAVA_STORE);

  collection->capacity = array.length / stride;
  collection->size = view->match->fields[HS_JAVA_SIZE] != NULL ? read_size (view) : array.length;
  return collection->size <= collection->capacity &&
         set_storage (view, array, collection->size * stride, collection);
}

/* One slot is always empty, which tells a full ring from an empty one. */
static bool
measure_ring (const HsJavaView *view, HsCollection *collection)
{
  const Array array = read_array (view, HS_JAVA_STORE);
  const uint64_t head = (uint64_t) hs_java_integer (view, 1);
  const uint64_t tail = (uint64_t) hs_java_integer (view, 2);

  if (head >= array.length || tail >= array.length)
    return false;
  collection->size = (tail + array.length - head) % array.length;
  collection->capacity = array.length - 1;
  return set_storage (view, array, collection->size + 1, collection);
}

static bool
measure_parallel (const HsJavaView *view, HsCollection *collection)
{
  if (!measure_array (view, 1, collection) ||
      collection->size > read_array (view, HS_JAVA_THIRD).length)
    return false;
  if (hs_java_integer (view, HS_JAVA_FOURTH) <= 0)
    return true;

  /* Deleting only marks a value, and the size includes it until the next compaction. */
  const uint64_t n_used = collection->size;
  if (n_used > HS_JAVA_MAX_PARTS || view->match->marker == HS_NO_OBJECT)
    return false;
  for (uint64_t i = 0; i < n_used; i++)
    collection->size -=
        hs_java_is_marker (view, hs_hprof_read_element (view->dump, collection->storage, i));
  return set_storage (view, read_array (view, HS_JAVA_STORE), collection->size, collection);
}

static bool
measure_enum_map (const HsJavaView *view, HsCollection *collection)
{
  const Array values = read_array (view, HS_JAVA_STORE);

  collection->size = read_size (view);
  collection->capacity = values.length;
  return collection->size <= values.length && set_storage (view, values, values.length, collection);
}

static bool
measure_enum_set (const HsJavaView *view, HsCollection *collection)
{
  const uint32_t n_constants = read_array (view, HS_JAVA_STORE).length;

  if (view->match->fields[HS_JAVA_SIZE] != NULL)
    {
      collection->size = collection->capacity = read_size (view);
      collection->storage = read_array (view, HS_JAVA_THIRD).object;
      return collection->size <= n_constants && collection->storage != HS_NO_OBJECT;
    }

  const uint64_t bits = (uint64_t) hs_java_integer (view, HS_JAVA_THIRD);
  collection->size = collection->capacity = (uint64_t) __builtin_popcountll (bits);
  return n_constants >= 64 || bits >> n_constants == 0;
}

static uint64_t
power_of_two_from (uint64_t count)
{
  return count <= 1 ? count : (uint64_t) 1 << (64 - __builtin_clzll (count - 1));
}

/* An IdentityHashMap grows when it has fewer than three slots for each entry. */
static bool
measure_probed (const HsJavaView *view, HsCollection *collection)
{
  const Array table = read_array (view, HS_JAVA_STORE);

  collection->size = read_size (view);
  collection->capacity = table.length / (view->match->form & HS_JAVA_MAP ? 2 : 1);
  if (collection->size > collection->capacity)
    return false;

  const uint64_t needed = power_of_two_from (collection->size * 3);
  return set_storage (view, table, MAX (needed, SMALLEST_IDENTITY_TABLE), collection);
}

static bool
has_room_for_nodes (const HsJavaView *view, const HsCollection *collection)
{
  return collection->size < view->dump->heap->n_objects;
}

/* A table fits if it is the smallest that takes this size without growing. */
static bool
measure_chained (const HsJavaView *view, HsCollection *collection)
{
  const Array table = read_array (view, HS_JAVA_STORE);
  const HsValue stated = hs_java_value (view, HS_JAVA_THIRD);
  const double load_factor =
      stated.kind == HS_VALUE_FLOAT && stated.real > 0 ? stated.real : DEFAULT_LOAD_FACTOR;

  collection->size = read_size (view);
  collection->capacity = table.length;
  if (!has_room_for_nodes (view, collection) || (collection->size > 0 && table.length == 0))
    return false;

  const double exact = MIN ((double) collection->size / load_factor, (double) table.length);
  const uint64_t slots = (uint64_t) exact + ((double) (uint64_t) exact < exact);
  return set_storage (view, table,
                      view->match->form & HS_JAVA_ANY_SIZE ? slots : power_of_two_from (slots),
                      collection);
}

/* The table grows on reaching three quarters. */
static bool
measure_concurrent (const HsJavaView *view, HsCollection *collection)
{
  const Array table = read_array (view, HS_JAVA_STORE);
  int64_t size;

  if (!hs_java_add_cells (view->dump, hs_java_integer (view, HS_JAVA_SIZE),
                          hs_java_value (view, HS_JAVA_THIRD), &size))
    return false;
  collection->size = (uint64_t) size;
  collection->capacity = table.length;
  if (!has_room_for_nodes (view, collection) || (collection->size > 0 && table.length == 0))
    return false;

  const uint64_t slots = collection->size == 0 ? 0 : collection->size * 4 / 3 + 1;
  return set_storage (view, table, power_of_two_from (slots), collection);
}

/* Each segment is a collection too, and reports its own spare room. */
static bool
measure_segmented (const HsJavaView *view, HsCollection *collection)
{
  const Array segments = read_array (view, HS_JAVA_STORE);

  if (segments.object == HS_NO_OBJECT || segments.length > HS_JAVA_MAX_PARTS)
    return false;
  for (uint32_t i = 0; i < segments.length; i++)
    {
      const HsValue element = hs_hprof_read_element (view->dump, segments.object, i);
      const HsJavaView segment = hs_java_view_collection (view->dump, hs_java_object_of (element));
      HsCollection part = { 0 };

      if (element.kind != HS_VALUE_NULL &&
          (segment.match == NULL || hs_java_structure (&segment) != HS_JAVA_CHAINED ||
           !measure_chained (&segment, &part)))
        return false;
      collection->size += part.size;
      collection->capacity += part.capacity;
    }
  collection->storage = segments.object;
  return has_room_for_nodes (view, collection);
}

static bool
measure_nodes (const HsJavaView *view, HsCollection *collection)
{
  collection->size = collection->capacity = read_size (view);
  return has_room_for_nodes (view, collection) &&
         (collection->size == 0 ||
          hs_java_view_node (view->dump, hs_java_object (view, HS_JAVA_STORE)).match != NULL);
}

static bool
measure_inline (const HsJavaView *view, HsCollection *collection)
{
  const HsValue second = hs_java_value (view, 1);
  const bool has_second = !(view->match->form & HS_JAVA_MAP) && second.kind != HS_VALUE_NONE &&
                          second.kind != HS_VALUE_NULL && !hs_java_is_marker (view, second);

  collection->size = collection->capacity = (view->match->fields[0] != NULL) + has_second;
  return true;
}

static HsCollectionKind
kind_of (const HsJavaView *view)
{
  if (view->match->form & HS_JAVA_MAP)
    return HS_COLLECTION_MAP;
  return view->match->form & HS_JAVA_SET ? HS_COLLECTION_SET : HS_COLLECTION_LIST;
}

bool
hs_java_measure (const HsJavaView *view, HsCollection *collection)
{
  *collection = (HsCollection){ .storage = HS_NO_OBJECT, .delegate = HS_NO_OBJECT };
  if (view->match == NULL)
    return false;
  collection->kind = kind_of (view);
  switch (hs_java_structure (view))
    {
    case HS_JAVA_ARRAY:
      return measure_array (view, 1, collection);
    case HS_JAVA_RING:
      return measure_ring (view, collection);
    case HS_JAVA_COUNTED_RING:
      return measure_array (view, 1, collection) &&
             (uint64_t) hs_java_integer (view, HS_JAVA_THIRD) < collection->capacity;
    case HS_JAVA_PAIRS:
      return measure_array (view, 2, collection);
    case HS_JAVA_PARALLEL:
      return measure_parallel (view, collection);
    case HS_JAVA_ENUM_MAP:
      return measure_enum_map (view, collection);
    case HS_JAVA_ENUM_SET:
      return measure_enum_set (view, collection);
    case HS_JAVA_PROBED:
      return measure_probed (view, collection);
    case HS_JAVA_CHAINED:
    case HS_JAVA_ORDERED:
      return measure_chained (view, collection);
    case HS_JAVA_CONCURRENT:
      return measure_concurrent (view, collection);
    case HS_JAVA_SEGMENTED:
      return measure_segmented (view, collection);
    case HS_JAVA_LINKED:
    case HS_JAVA_LOCK_FREE:
    case HS_JAVA_TREE:
    case HS_JAVA_SKIP_LIST:
      return measure_nodes (view, collection);
    case HS_JAVA_INLINE:
      return measure_inline (view, collection);
    case HS_JAVA_WRAPPER:
    default:
      return false;
    }
}

HsJavaView
hs_java_unwrap (HsJavaView view)
{
  for (uint32_t depth = 0; view.match != NULL && hs_java_structure (&view) == HS_JAVA_WRAPPER;
       depth++)
    view = hs_java_view_collection (
        view.dump, depth < MAX_WRAPPERS ? hs_java_object (&view, HS_JAVA_STORE) : HS_NO_OBJECT);
  return view;
}

bool
hs_java_collection (const HsHeap *heap, HsObject object, HsCollection *collection)
{
  const HsJavaView outer = hs_java_view_collection (hs_hprof_of (heap), object);
  const HsJavaView inner = hs_java_unwrap (outer);

  if (outer.match == NULL || !hs_java_measure (&inner, collection))
    return false;
  if (inner.object == object)
    return true;

  const bool has_keys = collection->kind == HS_COLLECTION_MAP;
  collection->kind = kind_of (&outer);
  collection->delegate = hs_java_object (&outer, HS_JAVA_STORE);
  return has_keys || collection->kind != HS_COLLECTION_MAP;
}
