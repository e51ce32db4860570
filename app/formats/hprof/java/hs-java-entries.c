#include "formats/hprof/java/hs-java-collections.h"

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

/* It ends after as many entries as the collection states, whatever the nodes say. */
typedef struct
{
  const HsHprof *dump;
  HsJavaView view;
  uint64_t n_left;
  uint64_t n_nodes; /* How many it has passed in chains. */
  bool keys_only;   /* For a set that wraps a map. */
  HsEntryFunc func;
  void *data;
} Walk;

static const HsValue no_key = { .kind = HS_VALUE_NONE };

static HsValue
unmask (const Walk *walk, HsValue value)
{
  return hs_java_is_marker (&walk->view, value) ? (HsValue){ .kind = HS_VALUE_NULL } : value;
}

static void
emit (Walk *walk, HsValue key, HsValue value)
{
  if (walk->n_left == 0)
    return;
  key = unmask (walk, key);
  value = unmask (walk, value);

  const bool goes_on =
      walk->keys_only ? walk->func (no_key, key, walk->data) : walk->func (key, value, walk->data);
  walk->n_left = goes_on ? walk->n_left - 1 : 0;
}

/* Structures without locks keep nodes that hold no entry: a header, markers, what is being removed,
 * and in a LinkedTransferQueue those of threads that wait to take something. */
static bool
holds_entry (const Walk *walk, const HsJavaView *node, HsValue key, HsValue value)
{
  if (hs_java_structure (&walk->view) == HS_JAVA_SKIP_LIST)
    return key.kind != HS_VALUE_NULL && value.kind != HS_VALUE_NULL;
  if (hs_java_structure (&walk->view) == HS_JAVA_LOCK_FREE)
    return value.kind != HS_VALUE_NULL && hs_java_object_of (value) != node->object &&
           hs_java_integer (node, IS_DATA) != 0;
  return true;
}

static void
emit_node (Walk *walk, const HsJavaView *node)
{
  const HsValue key = hs_java_value (node, KEY);
  const HsValue value = hs_java_value (node, VALUE);

  if (holds_entry (walk, node, key, value))
    emit (walk, key, value);
}

static HsValue
element (const Walk *walk, HsObject array, uint64_t index)
{
  return hs_hprof_read_element (walk->dump, array, index);
}

/* An array without its contents can claim any length. */
static uint32_t
length_of (const Walk *walk, HsObject array)
{
  const HsHprofRecord record = hs_hprof_record (walk->dump, array);

  return record.values != NULL ? record.length : 0;
}

static void
walk_ring (Walk *walk, HsObject array, uint64_t head)
{
  const uint32_t length = length_of (walk, array);

  for (uint64_t i = 0; i < length && walk->n_left > 0; i++)
    emit (walk, no_key, element (walk, array, (head + i) % length));
}

static void
walk_slots (Walk *walk, HsObject array, bool has_holes)
{
  const uint32_t length = length_of (walk, array);
  const bool is_map = (walk->view.match->form & HS_JAVA_MAP) != 0;

  for (uint64_t i = 0; i < length && walk->n_left > 0; i += is_map ? 2 : 1)
    {
      const HsValue first = element (walk, array, i);

      if (has_holes && first.kind == HS_VALUE_NULL)
        continue;
      if (is_map)
        emit (walk, first, element (walk, array, i + 1));
      else
        emit (walk, no_key, first);
    }
}

/* The marker is a deleted value in a sparse array, but a null value in an EnumMap. */
static bool
is_present (const Walk *walk, uint32_t index, HsValue value)
{
  if (hs_java_structure (&walk->view) != HS_JAVA_ENUM_MAP)
    return !hs_java_is_marker (&walk->view, value);

  const HsValue flag = element (walk, hs_java_object (&walk->view, HS_JAVA_FOURTH), index);
  return hs_hprof_integer (flag, value.kind != HS_VALUE_NULL) != 0;
}

static void
walk_parallel (Walk *walk, HsObject values)
{
  const HsObject keys = hs_java_object (&walk->view, HS_JAVA_THIRD);
  const uint32_t length = length_of (walk, values);

  for (uint32_t i = 0; i < length && walk->n_left > 0; i++)
    {
      const HsValue value = element (walk, values, i);

      if (is_present (walk, i, value))
        emit (walk, element (walk, keys, i), value);
    }
}

static void
walk_enum_set (Walk *walk, HsObject constants)
{
  const HsValue bits = hs_java_value (&walk->view, HS_JAVA_THIRD);
  const uint32_t length = length_of (walk, constants);

  for (uint32_t i = 0; i < length && walk->n_left > 0; i++)
    {
      const HsValue word =
          bits.kind == HS_VALUE_OBJECT ? element (walk, bits.object, i / 64) : bits;

      if ((uint64_t) hs_hprof_integer (word, 0) >> i % 64 & 1)
        emit (walk, no_key, element (walk, constants, i));
    }
}

/* The result has no match unless it is a node of @form. */
static HsJavaView
view_node (const Walk *walk, HsObject object, HsJavaNodeForm form)
{
  HsJavaView node = hs_java_view_node (walk->dump, object);

  if (node.match != NULL && node.match->form != form)
    node.match = NULL;
  return node;
}

static HsJavaView
step (const Walk *walk, const HsJavaView *node, uint32_t link, HsObject header)
{
  const HsObject next = hs_java_object (node, link);

  return view_node (walk, next != header ? next : HS_NO_OBJECT, HS_JAVA_NODE);
}

/* Ends at null or at @header. In a cycle, a scout that runs ahead at twice the speed meets the
 * walk before that comes to any node for the second time. */
static void
walk_chain (Walk *walk, HsObject first, uint32_t link, HsObject header)
{
  HsJavaView node = view_node (walk, first, HS_JAVA_NODE);
  HsJavaView scout = node;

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
walk_list (Walk *walk, HsObject first, uint32_t link)
{
  const HsJavaView header = view_node (walk, first, HS_JAVA_NODE);

  if (walk->view.match->form & HS_JAVA_HEADED)
    walk_chain (walk, step (walk, &header, link, first).object, link, first);
  else
    walk_chain (walk, first, link, HS_NO_OBJECT);
}

/* The head of a ConcurrentLinkedDeque lags a few nodes behind what is added at the front. */
static void
walk_lock_free (Walk *walk, HsObject head)
{
  HsJavaView node = view_node (walk, head, HS_JAVA_NODE);

  for (uint32_t i = 0; i < HS_JAVA_MAX_PARTS && node.match != NULL; i++, walk->n_nodes++)
    {
      head = node.object;
      node = step (walk, &node, PREVIOUS, head);
    }
  walk_chain (walk, head, NEXT, HS_NO_OBJECT);
}

static void
walk_bin (Walk *walk, HsObject first)
{
  const HsJavaView leader = view_node (walk, first, HS_JAVA_LEADER);

  walk_chain (walk, leader.match != NULL ? hs_java_object (&leader, 0) : first, NEXT, HS_NO_OBJECT);
}

/* While a ConcurrentHashMap grows, a bin that has moved is split between two of the new table. */
static void
walk_table (Walk *walk, HsObject table)
{
  const uint32_t length = length_of (walk, table);

  for (uint64_t i = 0; i < length && walk->n_left > 0; i++)
    {
      const HsObject first = hs_java_object_of (element (walk, table, i));
      const HsJavaView forwarder = view_node (walk, first, HS_JAVA_FORWARDER);

      if (forwarder.match != NULL)
        {
          const HsObject grown = hs_java_object (&forwarder, 0);

          walk_bin (walk, hs_java_object_of (element (walk, grown, i)));
          walk_bin (walk, hs_java_object_of (element (walk, grown, i + length)));
        }
      else if (first != HS_NO_OBJECT)
        walk_bin (walk, first);
    }
}

static void
walk_segments (Walk *walk, HsObject segments)
{
  const uint32_t length = length_of (walk, segments);

  for (uint32_t i = 0; i < length && walk->n_left > 0; i++)
    {
      const HsJavaView segment =
          hs_java_view_collection (walk->dump, hs_java_object_of (element (walk, segments, i)));

      walk_table (walk, hs_java_object (&segment, HS_JAVA_STORE));
    }
}

/* A node counts as a child only if it names @parent as its own, which rules out every cycle. */
static HsJavaView
view_child (const Walk *walk, HsObject child, HsObject parent)
{
  const HsJavaView node = view_node (walk, child, HS_JAVA_TREE_NODE);

  return hs_java_object (&node, PARENT) == parent ? node
                                                  : hs_java_view_node (walk->dump, HS_NO_OBJECT);
}

static void
walk_tree (Walk *walk, HsObject root)
{
  HsJavaView waiting[MAX_TREE_DEPTH];
  uint32_t n_waiting = 0;
  HsJavaView node = view_child (walk, root, HS_NO_OBJECT);

  while (walk->n_left > 0)
    {
      for (; node.match != NULL && n_waiting < MAX_TREE_DEPTH;
           node = view_child (walk, hs_java_object (&node, LEFT), node.object))
        waiting[n_waiting++] = node;
      if (node.match != NULL || n_waiting == 0)
        return;
      node = waiting[--n_waiting];
      emit_node (walk, &node);
      node = view_child (walk, hs_java_object (&node, RIGHT), node.object);
    }
}

static void
walk_inline (Walk *walk)
{
  const HsValue first = hs_java_value (&walk->view, 0);
  const HsValue second = hs_java_value (&walk->view, 1);

  if (walk->view.match->form & HS_JAVA_MAP)
    emit (walk, first, second);
  else
    {
      emit (walk, no_key, first);
      emit (walk, no_key, second);
    }
}

static void
walk_structure (Walk *walk)
{
  const HsJavaView *view = &walk->view;
  const HsObject store = hs_java_object (view, HS_JAVA_STORE);

  switch (hs_java_structure (view))
    {
    case HS_JAVA_ARRAY:
    case HS_JAVA_PAIRS:
    case HS_JAVA_PROBED:
      walk_slots (walk, store, hs_java_structure (view) == HS_JAVA_PROBED);
      break;
    case HS_JAVA_RING:
      walk_ring (walk, store, (uint64_t) hs_java_integer (view, 1));
      break;
    case HS_JAVA_COUNTED_RING:
      walk_ring (walk, store, (uint64_t) hs_java_integer (view, HS_JAVA_THIRD));
      break;
    case HS_JAVA_PARALLEL:
    case HS_JAVA_ENUM_MAP:
      walk_parallel (walk, store);
      break;
    case HS_JAVA_ENUM_SET:
      walk_enum_set (walk, store);
      break;
    case HS_JAVA_CHAINED:
    case HS_JAVA_CONCURRENT:
      walk_chain (walk, hs_java_object (view, HS_JAVA_FOURTH), NEXT, HS_NO_OBJECT);
      walk_table (walk, store);
      break;
    case HS_JAVA_ORDERED:
      walk_list (walk, hs_java_object (view, HS_JAVA_FOURTH), NEXT_IN_ORDER);
      break;
    case HS_JAVA_SEGMENTED:
      walk_segments (walk, store);
      break;
    case HS_JAVA_LINKED:
      walk_list (walk, store, NEXT);
      break;
    case HS_JAVA_LOCK_FREE:
      walk_lock_free (walk, store);
      break;
    case HS_JAVA_TREE:
      walk_tree (walk, store);
      break;
    case HS_JAVA_SKIP_LIST:
      walk_bin (walk, store);
      break;
    case HS_JAVA_INLINE:
      walk_inline (walk);
      break;
    case HS_JAVA_WRAPPER:
    default:
      break;
    }
}

uint64_t
hs_java_walk_uncounted (const HsJavaView *view, HsEntryFunc func, void *data)
{
  Walk walk = { view->dump, *view, .n_left = UINT64_MAX, .func = func, .data = data };

  walk_structure (&walk);
  return walk.n_nodes;
}

void
hs_java_entries (const HsHeap *heap, HsObject object, HsEntryFunc func, void *data)
{
  const HsHprof *dump = hs_hprof_of (heap);
  const HsJavaView outer = hs_java_view_collection (dump, object);
  Walk walk = { .dump = dump, .view = hs_java_unwrap (outer), .func = func, .data = data };
  HsCollection collection;

  if (outer.match == NULL || !hs_java_measure (&walk.view, &collection))
    return;
  walk.n_left = collection.size;
  walk.keys_only = collection.kind == HS_COLLECTION_MAP && !(outer.match->form & HS_JAVA_MAP);
  walk_structure (&walk);
}
