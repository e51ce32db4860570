/* Builds the tree of classes that the class table shows. Shallow figures come from the heap's
 * tallies and take no pass over the objects. Retained sizes take one, unless the query is so plain
 * that those by type answer it. */

#include "analysis/classes/hs-class-tree.h"

#include "analysis/classes/hs-name-filter.h"
#include "analysis/dominators/hs-group-sum.h"
#include "analysis/dominators/hs-index.h"
#include "analysis/hs-analysis-private.h"
#include "base/hs-ref-count.h"

#include <glib/gi18n.h>

typedef struct
{
  HsClassNode node;
  HsGroupSum sum;
} Node;

struct HsClassTree
{
  HsHeap *heap;
  HsSpaceId space;
  GPtrArray *nodes; /* Node, each after its parent; the root is the first. */
  Node **classes;   /* By type; NULL if left out. */
};

static Node *
add_node (HsClassTree *tree, Node *parent, HsClassNodeKind kind, const char *label, HsTypeId type)
{
  Node *added = g_new0 (Node, 1);

  added->node = (HsClassNode){ .kind = kind, .label = label, .type = type };
  if (kind == HS_CLASS_NODE_CLASS)
    tree->classes[type] = added;
  else
    added->node.children = g_ptr_array_new ();
  if (parent != NULL)
    {
      added->node.parent = &parent->node;
      added->sum.parent = &parent->sum;
      g_ptr_array_add (parent->node.children, added);
    }
  g_ptr_array_add (tree->nodes, added);
  return added;
}

static void
free_node (void *data)
{
  Node *node = data;

  g_clear_pointer (&node->node.children, g_ptr_array_unref);
  g_free (node);
}

static Node *
root_of (const HsClassTree *tree)
{
  return g_ptr_array_index (tree->nodes, 0);
}

/* Returns the HsTypeId of the classes that match. */
static GArray *
select_types (const HsHeap *heap, const HsClassQuery *query)
{
  g_autofree char *filter = hs_name_filter_new (query->filter);
  GArray *types = g_array_new (FALSE, FALSE, sizeof (HsTypeId));

  for (HsTypeId type = 0; type < hs_heap_n_types (heap); type++)
    if ((query->with_empty || hs_heap_tally (heap, type, query->space).count > 0) &&
        hs_name_filter_matches (heap->runtime->language, filter, hs_heap_type (heap, type)->name))
      g_array_append_val (types, type);
  return types;
}

static Node *
find_group (HsClassTree *tree, GHashTable *groups, const void *key, HsClassNodeKind kind,
            const char *label)
{
  Node *group = g_hash_table_lookup (groups, key);

  if (group == NULL)
    {
      group = add_node (tree, root_of (tree), kind, label, HS_NO_TYPE);
      g_hash_table_insert (groups, (void *) key, group);
    }
  return group;
}

static void
group_in_one_level (HsClassTree *tree, const GArray *types, HsGrouping grouping)
{
  /* Equal package names are one string, so their addresses serve as keys. */
  g_autoptr (GHashTable) groups = g_hash_table_new (NULL, NULL);

  for (guint i = 0; i < types->len; i++)
    {
      const HsTypeId id = g_array_index (types, HsTypeId, i);
      const HsType *type = hs_heap_type (tree->heap, id);
      const HsLoader *loader = &g_array_index (tree->heap->loaders, HsLoader, type->loader);
      const bool in_package = grouping == HS_GROUP_BY_PACKAGE && *type->package != '\0';
      Node *parent = root_of (tree);

      if (in_package)
        parent = find_group (tree, groups, type->package, HS_CLASS_NODE_PACKAGE, type->package);
      else if (grouping == HS_GROUP_BY_LOADER)
        parent = find_group (tree, groups, loader, HS_CLASS_NODE_LOADER, loader->name);
      add_node (tree, parent, HS_CLASS_NODE_CLASS, in_package ? type->simple_name : type->name, id);
    }
}

/* Makes the family of @type and of its superclasses, outermost first, where they are missing. */
static void
add_families (HsClassTree *tree, Node **families, HsTypeId type, GArray *missing)
{
  for (; type != HS_NO_TYPE && families[type] == NULL;
       type = hs_heap_type (tree->heap, type)->super)
    g_array_append_val (missing, type);

  Node *parent = type != HS_NO_TYPE ? families[type] : root_of (tree);
  for (; missing->len > 0; g_array_set_size (missing, missing->len - 1))
    {
      type = g_array_index (missing, HsTypeId, missing->len - 1);
      parent = add_node (tree, parent, HS_CLASS_NODE_FAMILY, hs_heap_type (tree->heap, type)->name,
                         type);
      families[type] = parent;
    }
}

static void
group_by_inheritance (HsClassTree *tree, const GArray *types)
{
  g_autofree Node **families = g_new0 (Node *, hs_heap_n_types (tree->heap));
  g_autoptr (GArray) missing = g_array_new (FALSE, FALSE, sizeof (HsTypeId));

  for (guint i = 0; i < types->len; i++)
    add_families (tree, families,
                  hs_heap_type (tree->heap, g_array_index (types, HsTypeId, i))->super, missing);
  for (guint i = 0; i < types->len; i++)
    {
      const HsTypeId id = g_array_index (types, HsTypeId, i);
      const HsType *type = hs_heap_type (tree->heap, id);
      Node *parent = families[id];

      if (parent == NULL)
        parent = type->super != HS_NO_TYPE ? families[type->super] : root_of (tree);
      add_node (tree, parent, HS_CLASS_NODE_CLASS, type->name, id);
    }
}

static void
add_shallow (HsTotals *sum, const HsTotals *more)
{
  sum->count += more->count;
  sum->shallow += more->shallow;
  sum->padding += more->padding;
  sum->native += more->native;
}

static void
total_shallow (HsClassTree *tree)
{
  const HsHeap *heap = tree->heap;
  const HsSpaceId space = tree->space;

  for (uint64_t i = 0; i < heap->native.length; i++)
    {
      const HsNativeSize *native = &hs_vector_at (&heap->native, HsNativeSize, i);
      Node *class = tree->classes[hs_heap_type_id (heap, native->object)];

      if (class != NULL && hs_heap_is_in_space (heap, native->object, space))
        class->node.totals.native += native->bytes;
    }
  for (guint i = tree->nodes->len - 1; i > 0; i--)
    {
      HsClassNode *node = g_ptr_array_index (tree->nodes, i);

      if (node->kind == HS_CLASS_NODE_CLASS)
        {
          const HsTally tally = hs_heap_tally (heap, node->type, space);

          node->totals.count = tally.count;
          node->totals.shallow = tally.shallow;
          node->totals.padding = tally.padding;
        }
      add_shallow (&node->parent->totals, &node->totals);
    }
}

static bool
total_retained (HsClassTree *tree, const HsAnalysis *analysis, HsProgress *progress, GError **error)
{
  const HsDominatorTree *dominators = hs_analysis_tree (analysis);
  g_autofree HsGroupSum **by_type = g_new (HsGroupSum *, hs_heap_n_types (tree->heap));

  for (HsTypeId type = 0; type < hs_heap_n_types (tree->heap); type++)
    by_type[type] = tree->classes[type] != NULL ? &tree->classes[type]->sum : NULL;
  hs_progress_begin (progress, _ ("Adding up classes"), dominators->n_places);
  if (!hs_group_sum_by_type (by_type, tree->heap, dominators, tree->space, progress, error))
    return false;
  for (guint i = 0; i < tree->nodes->len; i++)
    {
      Node *node = g_ptr_array_index (tree->nodes, i);

      node->node.totals.retained = node->sum.retained;
      node->node.totals.retained_native = node->sum.retained_native;
    }
  return true;
}

/* Whether the retained sizes by type answer the query, which spares a pass over every object. */
static bool
is_plain (const HsHeap *heap, const HsClassQuery *query)
{
  return query->grouping == HS_GROUP_FLAT && query->space == HS_ALL_SPACES &&
         (query->filter == NULL || *query->filter == '\0') && heap->native.length == 0;
}

/* From @analysis or, without one, from @saved. */
static void
copy_retained (HsClassTree *tree, const HsAnalysis *analysis, const uint64_t *saved)
{
  HsClassNode *root = &root_of (tree)->node;

  root->totals.retained = root->totals.shallow;
  for (guint i = 0; i < root->children->len; i++)
    {
      HsClassNode *class = g_ptr_array_index (root->children, i);

      class->totals.retained =
          analysis != NULL ? hs_analysis_type_retained (analysis, class->type) : saved[class->type];
    }
}

static int
compare_nodes (const void *left, const void *right, void *data)
{
  const HsClassNode *a = *(HsClassNode *const *) left;
  const HsClassNode *b = *(HsClassNode *const *) right;
  const HsSortOrder *order = data;
  const uint64_t of_a = hs_totals_figure (&a->totals, order->key);
  const uint64_t of_b = hs_totals_figure (&b->totals, order->key);

  if (of_a != of_b)
    return (of_a < of_b) == order->ascending ? -1 : 1;

  const int by_name = g_ascii_strcasecmp (a->label, b->label);
  return order->key == HS_SORT_NAME && !order->ascending ? -by_name : by_name;
}

static void
sort_children (HsClassTree *tree, HsSortOrder order)
{
  for (guint i = 0; i < tree->nodes->len; i++)
    {
      const HsClassNode *node = g_ptr_array_index (tree->nodes, i);

      if (node->children != NULL)
        g_ptr_array_sort_with_data (node->children, compare_nodes, &order);
    }
}

static HsClassTree *
new_shallow_tree (HsHeap *heap, const HsClassQuery *query)
{
  HsClassTree *tree = g_atomic_rc_box_new0 (HsClassTree);
  g_autoptr (GArray) types = select_types (heap, query);

  tree->heap = hs_heap_ref (heap);
  tree->space = query->space;
  tree->nodes = g_ptr_array_new_with_free_func (free_node);
  tree->classes = g_new0 (Node *, hs_heap_n_types (heap));
  add_node (tree, NULL, HS_CLASS_NODE_ALL, _ ("All classes"), HS_NO_TYPE);
  if (query->grouping == HS_GROUP_BY_INHERITANCE)
    group_by_inheritance (tree, types);
  else
    group_in_one_level (tree, types, query->grouping);

  total_shallow (tree);
  return tree;
}

HsClassTree *
hs_class_tree_new (HsHeap *heap, const HsAnalysis *analysis, const HsClassQuery *query,
                   HsProgress *progress, GError **error)
{
  g_autoptr (HsClassTree) tree = new_shallow_tree (heap, query);

  if (analysis != NULL && is_plain (heap, query))
    copy_retained (tree, analysis, NULL);
  else if (analysis != NULL && !total_retained (tree, analysis, progress, error))
    return NULL;
  sort_children (tree, query->order);
  return g_steal_pointer (&tree);
}

HsClassTree *
hs_class_tree_from_index (HsHeap *heap, const HsClassQuery *query)
{
  g_autofree uint64_t *saved = is_plain (heap, query) ? hs_index_read_type_retained (heap) : NULL;

  if (saved == NULL)
    return NULL;

  HsClassTree *tree = new_shallow_tree (heap, query);
  copy_retained (tree, NULL, saved);
  sort_children (tree, query->order);
  return tree;
}

static void
clear_tree (void *data)
{
  HsClassTree *tree = data;

  g_ptr_array_unref (tree->nodes);
  g_free (tree->classes);
  hs_heap_unref (tree->heap);
}

HS_DEFINE_REF_COUNTED (HsClassTree, tree, hs_class_tree, clear_tree)

const HsClassNode *
hs_class_tree_root (const HsClassTree *tree)
{
  return &root_of (tree)->node;
}

const HsClassNode *
hs_class_tree_find (const HsClassTree *tree, HsTypeId type)
{
  return tree->classes[type] != NULL ? &tree->classes[type]->node : NULL;
}

/* Returns for each type @sum if it is at or under @nodes, and otherwise NULL. */
static HsGroupSum **
assign_classes (const HsClassTree *tree, const GPtrArray *nodes, HsGroupSum *sum)
{
  HsGroupSum **by_type = g_new0 (HsGroupSum *, hs_heap_n_types (tree->heap));
  g_autoptr (GPtrArray) pending = g_ptr_array_new ();

  g_ptr_array_extend (pending, (GPtrArray *) nodes, NULL, NULL);
  while (pending->len > 0)
    {
      const HsClassNode *node = g_ptr_array_steal_index_fast (pending, pending->len - 1);

      if (node->kind == HS_CLASS_NODE_CLASS)
        by_type[node->type] = sum;
      else
        g_ptr_array_extend (pending, node->children, NULL, NULL);
    }
  return by_type;
}

bool
hs_class_tree_total (const HsClassTree *tree, const HsAnalysis *analysis, const GPtrArray *nodes,
                     HsTotals *totals, HsProgress *progress, GError **error)
{
  *totals = (HsTotals){ 0 };
  for (guint i = 0; i < nodes->len; i++)
    add_shallow (totals, &((const HsClassNode *) nodes->pdata[i])->totals);
  if (analysis == NULL)
    return true;

  HsGroupSum sum = { 0 };
  g_autofree HsGroupSum **by_type = assign_classes (tree, nodes, &sum);
  const bool done = hs_group_sum_by_type (by_type, tree->heap, hs_analysis_tree (analysis),
                                          tree->space, progress, error);

  totals->retained = sum.retained;
  totals->retained_native = sum.retained_native;
  return done;
}
