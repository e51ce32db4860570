#include "ui/pages/hs-class-branch.h"

#include "ui/tree/hs-object-branch.h"

#include <glib/gi18n.h>

/* A filter that leaves no more classes than this unfolds the tree to show them. */
#define MOST_UNFOLDED_MATCHES 300

/* Under a package, loader or superclass. The top level is always whole. */
#define CLASSES_AT_FIRST 8

typedef struct
{
  HsBranch branch;
  HsClassQuery query;
} Source;

typedef struct
{
  HsBranch branch;
  HsClassTree *tree;
  const HsClassNode *node;
  HsSpaceId space;
  HsSortOrder order;
  bool unfolded;
} Nodes;

static const HsBranchFuncs nodes_funcs;

static const HsClassNode *
child_at (const HsBranch *branch, uint32_t index)
{
  return g_ptr_array_index (((const Nodes *) branch)->node->children, index);
}

static HsBranch *
new_nodes (const HsBranch *above, const Nodes *model, const HsClassNode *node)
{
  Nodes *self = hs_branch_new (&nodes_funcs, above->heap, above->analysis);

  self->branch.length = node->children->len;
  self->branch.page_length = node->parent == NULL || model->unfolded ? 0 : CLASSES_AT_FIRST;
  self->tree = hs_class_tree_ref (model->tree);
  self->node = node;
  self->space = model->space;
  self->order = model->order;
  self->unfolded = model->unfolded;
  return &self->branch;
}

static HsBranch *
open_node (const HsBranch *branch, uint32_t index, HsProgress *progress, GError **error)
{
  const Nodes *self = (const Nodes *) branch;
  const HsClassNode *node = child_at (branch, index);

  if (node->kind != HS_CLASS_NODE_CLASS)
    return new_nodes (branch, self, node);

  g_autoptr (HsObjectList) list =
      hs_list_instances (branch->heap, node->type, self->space, progress, error);
  if (list == NULL ||
      !hs_object_list_sort (list, branch->heap, branch->analysis, self->order, progress, error))
    return NULL;
  return hs_object_branch_new (branch, list, HS_OBJECTS_OF_ONE_CLASS);
}

static void
describe_node (const HsBranch *branch, uint32_t index, HsRow *row)
{
  const HsClassNode *node = child_at (branch, index);
  const bool is_class = node->kind == HS_CLASS_NODE_CLASS;

  row->title = g_strdup (node->label);
  if (node->kind == HS_CLASS_NODE_FAMILY)
    /* Translators: Follows the name of a class. */
    row->detail = g_strdup (_ ("and subclasses"));
  row->target = hs_selection_of_type (node->type);
  row->has_children = !is_class || node->totals.count > 0;
  row->starts_open = !is_class && (((const Nodes *) branch)->unfolded || branch->length == 1);
  hs_row_add_totals (row, &node->totals, branch->analysis != NULL);
}

/* Classes can retain each other's instances, so their retained sizes cannot just be added. */
static bool
total_other_nodes (const HsBranch *branch, const GArray *shown, HsRow *row, HsProgress *progress,
                   GError **error)
{
  g_autoptr (GPtrArray) nodes =
      g_ptr_array_copy (((const Nodes *) branch)->node->children, NULL, NULL);
  HsTotals totals;

  for (guint i = shown->len; i > 0; i--)
    g_ptr_array_remove_index_fast (nodes, g_array_index (shown, uint32_t, i - 1));
  if (!hs_class_tree_total (((const Nodes *) branch)->tree, branch->analysis, nodes, &totals,
                            progress, error))
    return false;
  hs_row_add_totals (row, &totals, branch->analysis != NULL);
  return true;
}

static uint64_t
key_of (const HsHeap *heap, const HsClassNode *node)
{
  uint32_t id = node->type;

  if (node->kind == HS_CLASS_NODE_PACKAGE)
    return hs_row_key_for_name (node->label);
  if (node->kind == HS_CLASS_NODE_LOADER)
    id = hs_heap_type (heap, ((const HsClassNode *) node->children->pdata[0])->type)->loader;
  return (uint64_t) node->kind << 32 | id;
}

static uint64_t
key_at (const HsBranch *branch, uint32_t index)
{
  return key_of (branch->heap, child_at (branch, index));
}

static HsLocated
locate_class (const HsBranch *branch, HsSelection target, uint64_t *key)
{
  const Nodes *self = (const Nodes *) branch;
  const HsClassNode *node = hs_class_tree_find (self->tree, target.type);

  while (node != NULL && node->parent != self->node)
    node = node->parent;
  if (node == NULL)
    return HS_LOCATED_NOWHERE;
  *key = key_of (branch->heap, node);
  return node->kind == HS_CLASS_NODE_CLASS ? HS_LOCATED_AT_ROW : HS_LOCATED_BELOW_ROW;
}

static void
clear_nodes (HsBranch *branch)
{
  hs_class_tree_unref (((Nodes *) branch)->tree);
}

static const HsBranchFuncs nodes_funcs = {
  .size = sizeof (Nodes),
  .open = open_node,
  .describe = describe_node,
  .key = key_at,
  .total_rest = total_other_nodes,
  .locate = locate_class,
  .clear = clear_nodes,
};

static uint32_t
count_classes (const HsHeap *heap, const HsClassTree *tree)
{
  uint32_t count = 0;

  for (HsTypeId type = 0; type < hs_heap_n_types (heap); type++)
    count += hs_class_tree_find (tree, type) != NULL;
  return count;
}

static HsBranch *
open_source (const HsBranch *branch, uint32_t index, HsProgress *progress, GError **error)
{
  const HsClassQuery *query = &((const Source *) branch)->query;
  g_autoptr (HsClassTree) tree =
      hs_class_tree_new (branch->heap, branch->analysis, query, progress, error);

  if (tree == NULL)
    return NULL;

  const Nodes model = {
    .tree = tree,
    .space = query->space,
    .order = query->order,
    .unfolded =
        query->filter != NULL && count_classes (branch->heap, tree) <= MOST_UNFOLDED_MATCHES,
  };
  return new_nodes (branch, &model, hs_class_tree_root (tree));
}

static void
clear_source (HsBranch *branch)
{
  g_free ((char *) ((Source *) branch)->query.filter);
}

HsBranch *
hs_class_source_new (HsHeap *heap, HsAnalysis *analysis, const HsClassQuery *query)
{
  static const HsBranchFuncs funcs = {
    .size = sizeof (Source),
    .open = open_source,
    .clear = clear_source,
  };
  Source *self = hs_branch_new (&funcs, heap, analysis);

  self->query = *query;
  self->query.filter = g_strdup (query->filter);
  return &self->branch;
}
