/* The structures of Java's collections that keep their entries in nodes: hash tables, lists and
 * trees. Each is measured from the size that it states. A walk takes a step for each node and slot,
 * and ends even if a damaged dump has linked the nodes in a circle. */

#include "library/java/hs-java.h"

#define DEFAULT_LOAD_FACTOR 0.75

/* A balanced tree of as many nodes as a dump can hold is far shallower. */
#define MAX_TREE_DEPTH 96U

/* Positions in the patterns of nodes. */
enum
{
  KEY,
  VALUE,
  NEXT,
  NEXT_IN_ORDER,
  PREVIOUS = NEXT_IN_ORDER,
  IS_DATA,
  LEFT = NEXT,
  RIGHT,
  PARENT,
};

/* The result has no match unless it is a node of @form. */
static HsInstance
node_of_form (const HsWalk *walk, HsObject object, HsJavaNodeForm form)
{
  HsInstance node = hs_instance (walk->heap, HS_PATTERNS_NODES, object);

  if (node.match != NULL && node.match->pattern->form != form)
    node.match = NULL;
  return node;
}

/* Structures without locks keep nodes that hold no entry: a header, markers, what is being removed,
 * and in a LinkedTransferQueue those of threads that wait to take something. */
static bool
holds_entry (const HsWalk *walk, const HsInstance *node, HsValue key, HsValue value)
{
  if (hs_collection_has (&walk->self, &hs_java_skip_list))
    return key.kind != HS_VALUE_NULL && value.kind != HS_VALUE_NULL;
  if (hs_collection_has (&walk->self, &hs_java_lock_free))
    return value.kind != HS_VALUE_NULL && hs_value_object (value) != node->object &&
           hs_instance_integer (node, IS_DATA) != 0;
  return true;
}

static void
emit_node (HsWalk *walk, const HsInstance *node)
{
  const HsValue key = hs_instance_value (node, KEY);
  const HsValue value = hs_instance_value (node, VALUE);

  if (holds_entry (walk, node, key, value))
    hs_walk_emit (walk, key, value);
}

static HsInstance
step (const HsWalk *walk, const HsInstance *node, uint32_t link, HsObject header)
{
  const HsObject next = hs_instance_object (node, link);

  return node_of_form (walk, next != header ? next : HS_NO_OBJECT, HS_JAVA_NODE);
}

/* Ends at null or at @header. In a cycle, a scout that runs ahead at twice the speed meets the
 * walk before that comes to any node for the second time. */
static void
walk_chain (HsWalk *walk, HsObject first, uint32_t link, HsObject header)
{
  HsInstance node = node_of_form (walk, first, HS_JAVA_NODE);
  HsInstance scout = node;

  while (node.match != NULL && walk->n_left > 0)
    {
      emit_node (walk, &node);
      walk->n_nodes++;
      node = step (walk, &node, link, header);
      for (int i = 0; i < 2 && scout.match != NULL; i++)
        scout = node.match != NULL ? step (walk, &scout, link, header) : node;
      if (scout.match != NULL && scout.object == node.object)
        return;
    }
}

static void
walk_list (HsWalk *walk, HsObject first, uint32_t link)
{
  const HsInstance header = node_of_form (walk, first, HS_JAVA_NODE);

  if (hs_collection_is (&walk->self, HS_FORM_HEADED))
    walk_chain (walk, step (walk, &header, link, first).object, link, first);
  else
    walk_chain (walk, first, link, HS_NO_OBJECT);
}

static void
walk_bin (HsWalk *walk, HsObject first)
{
  const HsInstance leader = node_of_form (walk, first, HS_JAVA_LEADER);

  walk_chain (walk, leader.match != NULL ? hs_instance_object (&leader, 0) : first, NEXT,
              HS_NO_OBJECT);
}

/* While a ConcurrentHashMap grows, a bin that has moved is split between two of the new table. */
static void
walk_table (HsWalk *walk, HsObject table)
{
  const uint64_t length = hs_walk_length (walk, table);

  for (uint64_t i = 0; i < length && walk->n_left > 0; i++)
    {
      const HsObject first = hs_value_object (hs_object_element (walk->heap, table, i));
      const HsInstance forwarder = node_of_form (walk, first, HS_JAVA_FORWARDER);

      if (forwarder.match != NULL)
        {
          const HsObject grown = hs_instance_object (&forwarder, 0);

          walk_bin (walk, hs_value_object (hs_object_element (walk->heap, grown, i)));
          walk_bin (walk, hs_value_object (hs_object_element (walk->heap, grown, i + length)));
        }
      else if (first != HS_NO_OBJECT)
        walk_bin (walk, first);
    }
}

/* A table fits if it is the smallest that takes this size without growing. */
static bool
measure_chained (const HsInstance *self, HsCollection *collection)
{
  const uint64_t size = hs_collection_size (self);
  const HsValue stated = hs_instance_value (self, HS_THIRD_FIELD);
  const double load_factor =
      stated.kind == HS_VALUE_FLOAT && stated.real > 0 ? stated.real : DEFAULT_LOAD_FACTOR;
  const double exact = MIN ((double) size / load_factor, UINT32_MAX);
  const uint64_t slots = (uint64_t) exact + ((double) (uint64_t) exact < exact);

  return size < self->heap->n_objects &&
         hs_measure_table (self, size,
                           hs_collection_is (self, HS_FORM_ANY_SIZE) ? slots
                                                                     : hs_power_of_two_from (slots),
                           collection);
}

static void
walk_chained (HsWalk *walk, HsObject table)
{
  walk_chain (walk, hs_instance_object (&walk->self, HS_FOURTH_FIELD), NEXT, HS_NO_OBJECT);
  walk_table (walk, table);
}

static void
walk_ordered (HsWalk *walk, HsObject table)
{
  walk_list (walk, hs_instance_object (&walk->self, HS_FOURTH_FIELD), NEXT_IN_ORDER);
}

const HsStructure hs_java_chained = { .measure = measure_chained, .walk = walk_chained };
const HsStructure hs_java_ordered = { .measure = measure_chained, .walk = walk_ordered };

/* The table grows on reaching three quarters. */
static bool
measure_concurrent (const HsInstance *self, HsCollection *collection)
{
  int64_t sum = hs_instance_integer (self, HS_SIZE_FIELD);

  if (!hs_java_add_cells (self, HS_THIRD_FIELD, &sum) || sum < 0 || sum >= self->heap->n_objects)
    return false;

  const uint64_t size = (uint64_t) sum;
  return hs_measure_table (self, size, hs_power_of_two_from (size * 4 / 3 + (size > 0)),
                           collection);
}

const HsStructure hs_java_concurrent = { .measure = measure_concurrent, .walk = walk_table };

/* Each segment is a collection too, and reports its own spare room. */
static bool
measure_segmented (const HsInstance *self, HsCollection *collection)
{
  const HsArrayField segments = hs_collection_array (self, HS_STORAGE_FIELD);

  if (segments.object == HS_NO_OBJECT || segments.length > HS_MAX_PARTS)
    return false;
  for (uint64_t i = 0; i < segments.length; i++)
    {
      const HsValue element = hs_object_element (self->heap, segments.object, i);
      const HsInstance segment =
          hs_instance (self->heap, HS_PATTERNS_COLLECTIONS, hs_value_object (element));
      HsCollection part = { 0 };

      if (element.kind != HS_VALUE_NULL &&
          (!hs_collection_has (&segment, &hs_java_chained) || !measure_chained (&segment, &part)))
        return false;
      collection->size += part.size;
      collection->capacity += part.capacity;
    }
  collection->storage = segments.object;
  return collection->size < self->heap->n_objects;
}

static void
walk_segments (HsWalk *walk, HsObject segments)
{
  const uint64_t length = hs_walk_length (walk, segments);

  for (uint64_t i = 0; i < length && walk->n_left > 0; i++)
    {
      const HsInstance segment =
          hs_instance (walk->heap, HS_PATTERNS_COLLECTIONS,
                       hs_value_object (hs_object_element (walk->heap, segments, i)));

      walk_table (walk, hs_instance_object (&segment, HS_STORAGE_FIELD));
    }
}

const HsStructure hs_java_segmented = { .measure = measure_segmented, .walk = walk_segments };

/* The size may be in a counter object, which is made at the first entry. */
static uint64_t
count_nodes (const HsInstance *self)
{
  const HsValue counter = hs_instance_value (self, HS_SIZE_FIELD);
  int64_t size;

  if (counter.kind == HS_VALUE_OBJECT)
    return hs_java_number (self->heap, counter.object, &size) ? (uint64_t) size : UINT64_MAX;
  return counter.kind == HS_VALUE_NULL ? 0 : hs_collection_size (self);
}

static bool
measure_nodes (const HsInstance *self, HsCollection *collection)
{
  collection->size = collection->capacity = count_nodes (self);
  return collection->size < self->heap->n_objects &&
         (collection->size == 0 ||
          hs_instance (self->heap, HS_PATTERNS_NODES, hs_instance_object (self, HS_STORAGE_FIELD))
                  .match != NULL);
}

/* A list that is filled from another collection sets its size last, and may run out of memory
 * before that. It is then far from empty, but nothing says how long it is. */
static bool
measure_linked (const HsInstance *self, HsCollection *collection)
{
  if (!measure_nodes (self, collection))
    return false;
  if (collection->size > 0)
    return true;

  const HsObject first = hs_instance_object (self, HS_STORAGE_FIELD);
  if (!hs_collection_is (self, HS_FORM_HEADED))
    return first == HS_NO_OBJECT;

  const HsInstance header = hs_instance (self->heap, HS_PATTERNS_NODES, first);
  const HsObject next = hs_instance_object (&header, NEXT);
  return next == HS_NO_OBJECT || next == first;
}

static void
walk_linked (HsWalk *walk, HsObject first)
{
  walk_list (walk, first, NEXT);
}

/* The head of a ConcurrentLinkedDeque lags a few nodes behind what is added at the front. */
static void
walk_lock_free (HsWalk *walk, HsObject head)
{
  HsInstance node = node_of_form (walk, head, HS_JAVA_NODE);

  for (uint32_t i = 0; i < HS_MAX_PARTS && node.match != NULL; i++, walk->n_nodes++)
    {
      head = node.object;
      node = step (walk, &node, PREVIOUS, head);
    }
  walk_chain (walk, head, NEXT, HS_NO_OBJECT);
}

/* A node counts as a child only if it names @parent as its own, which rules out every cycle. */
static HsInstance
child_of (const HsWalk *walk, HsObject child, HsObject parent)
{
  const HsInstance node = node_of_form (walk, child, HS_JAVA_TREE_NODE);

  return hs_instance_object (&node, PARENT) == parent
             ? node
             : hs_instance (walk->heap, HS_PATTERNS_NODES, HS_NO_OBJECT);
}

static void
walk_tree (HsWalk *walk, HsObject root)
{
  HsInstance waiting[MAX_TREE_DEPTH];
  uint32_t n_waiting = 0;
  HsInstance node = child_of (walk, root, HS_NO_OBJECT);

  while (walk->n_left > 0)
    {
      for (; node.match != NULL && n_waiting < MAX_TREE_DEPTH;
           node = child_of (walk, hs_instance_object (&node, LEFT), node.object))
        waiting[n_waiting++] = node;
      if (node.match != NULL || n_waiting == 0)
        return;
      node = waiting[--n_waiting];
      emit_node (walk, &node);
      node = child_of (walk, hs_instance_object (&node, RIGHT), node.object);
    }
}

const HsStructure hs_java_linked = { .measure = measure_linked, .walk = walk_linked };
const HsStructure hs_java_lock_free = { .measure = measure_nodes, .walk = walk_lock_free };
const HsStructure hs_java_skip_list = { .measure = measure_nodes, .walk = walk_bin };
const HsStructure hs_java_tree = { .measure = measure_nodes, .walk = walk_tree };
