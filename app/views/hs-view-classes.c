/* Classes, flat or as a tree of packages, superclasses or loaders. An HsClassTree has all the
 * figures. Where rows open, a class opens to its instances. */

#include "base/hs-tree-rows.h"
#include "heap/hs-type-search.h"
#include "views/hs-object-rows.h"

/* A filter that leaves no more classes than this unfolds the tree to show them. */
#define MOST_UNFOLDED_MATCHES 300

/* Under a package, loader or superclass. The top level is always whole. */
#define CLASSES_AT_FIRST 8

#define PADDING_COLUMN                                                                         \
  .key = "padding", .title = N_ ("Padding"), .style = HS_COLUMN_FIGURE, HS_SORTS_BY (PADDING), \
  .rank = 5, .width = 8,                                                                       \
  .tooltip = N_ ("The part of the shallow size that holds nothing: gaps between fields, and "  \
                 "padding at the end")

static const HsColumn columns[] = {
  { .key = "class" },
  { .key = "name", .title = N_ ("Class"), .only = HS_FOR_TEXT, .is_indented = true },
  { HS_COUNT_COLUMN },
  { HS_SHALLOW_COLUMN },
  { PADDING_COLUMN, .needs = HS_HAS_RETAINED },
  { HS_RETAINED_COLUMN, .needs = HS_HAS_RETAINED },
  { HS_NATIVE_COLUMN },
  { HS_RETAINED_NATIVE_COLUMN (HS_HAS_RETAINED) },
  { .key = "kind", .needs = HS_HAS_EXTRAS },
  { .key = "depth", .needs = HS_HAS_EXTRAS },
  { 0 },
};

static const HsColumn table_columns[] = {
  { .key = "name", .title = N_ ("Class"), .style = HS_COLUMN_LABEL, HS_SORTS_BY (NAME) },
  { HS_COUNT_COLUMN },
  { HS_SHALLOW_COLUMN },
  { PADDING_COLUMN },
  { HS_NATIVE_COLUMN },
  { HS_RETAINED_NATIVE_COLUMN (0) },
  { HS_RETAINED_COLUMN },
  { 0 },
};

/* The children of @parent or, flattened, all that is under it. */
typedef struct
{
  HsView view;
  HsClassTree *tree;
  const HsClassNode *parent;
  GArray *flattened; /* HsTreeRow, or NULL. */
  bool is_unfolded;
} Classes;

static const HsViewFuncs funcs;

static HsTreeRow
row_at (const HsView *view, uint64_t index)
{
  const Classes *self = (const Classes *) view;

  return self->flattened != NULL ? g_array_index (self->flattened, HsTreeRow, index)
                                 : (HsTreeRow){ .node = self->parent->children->pdata[index] };
}

static Classes *
new_classes (HsViewParams *params, HsClassTree *tree, const HsClassNode *parent, bool with_retained)
{
  Classes *self = hs_view_new (&funcs, params, columns);

  self->tree = HS_VIEW_KEEP (self, hs_class_tree_ref (tree), hs_class_tree_unref);
  self->parent = parent;
  self->view.table_columns = table_columns;
  self->view.length = parent->children->len;
  self->view.traits = (self->view.traits & HS_HAS_NATIVE) | (with_retained ? HS_HAS_RETAINED : 0) |
                      (params->grouping != HS_GROUP_FLAT ? HS_HAS_EXTRAS : 0);
  return self;
}

static HsView *
open_node (HsView *view, uint64_t index, HsProgress *progress, GError **error)
{
  const Classes *self = (const Classes *) view;
  const HsClassNode *node = row_at (view, index).node;

  if (node->kind == HS_CLASS_NODE_CLASS)
    {
      g_autoptr (HsViewParams) params =
          hs_view_params_new (&hs_instances_view, hs_selection_of_type (view->dump, node->type));

      params->order = view->params->order;
      params->space = view->params->space;
      return hs_view_open (params, progress, error);
    }

  Classes *children = new_classes (view->params, self->tree, node, view->traits & HS_HAS_RETAINED);
  children->is_unfolded = self->is_unfolded;
  children->view.page_length = self->is_unfolded ? 0 : CLASSES_AT_FIRST;
  return &children->view;
}

static void
describe_node (const HsView *view, uint64_t index, HsRow *row)
{
  static const char *const kinds[] = {
    [HS_CLASS_NODE_ALL] = "all",       [HS_CLASS_NODE_PACKAGE] = "package",
    [HS_CLASS_NODE_LOADER] = "loader", [HS_CLASS_NODE_FAMILY] = "family",
    [HS_CLASS_NODE_CLASS] = "class",
  };
  const HsClassNode *node = row_at (view, index).node;
  const bool is_class = node->kind == HS_CLASS_NODE_CLASS;

  row->depth = row_at (view, index).depth;
  row->target = hs_selection_of_type (view->dump, node->type);
  row->title = g_strdup (node->label);
  if (node->kind == HS_CLASS_NODE_FAMILY)
    /* Translators: Follows the name of a class. */
    row->detail = g_strdup (_ ("and subclasses"));
  row->has_children = !is_class || node->totals.count > 0;
  row->starts_open = !is_class && (((const Classes *) view)->is_unfolded || view->length == 1);
  hs_row_set (row, "class",
              hs_cell_text (node->type != HS_NO_TYPE ? hs_heap_type (view->heap, node->type)->name
                                                     : node->label));
  hs_row_set (row, "name", hs_cell_text (node->label));
  hs_row_set (row, "kind", hs_cell_text (kinds[node->kind]));
  hs_row_set (row, "depth", hs_cell_count (row->depth));
  hs_row_set_totals (row, &node->totals, view->traits & HS_HAS_RETAINED);
}

/* Classes can retain each other's instances, so their retained sizes cannot just be added. */
static bool
total_nodes (const HsView *view, const HsVector *indices, HsRow *row, HsProgress *progress,
             GError **error)
{
  g_autoptr (GPtrArray) nodes = g_ptr_array_new ();
  HsTotals totals;

  for (uint64_t i = 0; i < indices->length; i++)
    g_ptr_array_add (nodes, (void *) row_at (view, hs_vector_at (indices, uint32_t, i)).node);
  if (!hs_class_tree_total (((const Classes *) view)->tree, view->analysis, nodes, &totals,
                            progress, error))
    return false;
  hs_row_set_totals (row, &totals, view->traits & HS_HAS_RETAINED);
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
key_at (const HsView *view, uint64_t index)
{
  return key_of (view->heap, row_at (view, index).node);
}

static HsLocated
locate_class (const HsView *view, HsSelection target, uint64_t *key)
{
  const Classes *self = (const Classes *) view;
  const HsClassNode *node = hs_class_tree_find (self->tree, target.type);

  while (node != NULL && node->parent != self->parent)
    node = node->parent;
  if (node == NULL)
    return HS_LOCATED_NOWHERE;
  *key = key_of (view->heap, node);
  return node->kind == HS_CLASS_NODE_CLASS ? HS_LOCATED_AT_ROW : HS_LOCATED_BELOW_ROW;
}

static const HsViewFuncs funcs = {
  .size = sizeof (Classes),
  .describe = describe_node,
  .open = open_node,
  .key = key_at,
  .total = total_nodes,
  .locate = locate_class,
};

static const GPtrArray *
children_of (const void *node)
{
  return ((const HsClassNode *) node)->children;
}

static uint64_t
weight_of (const void *node, const void *key)
{
  return hs_totals_figure (&((const HsClassNode *) node)->totals, *(const HsSortKey *) key);
}

static void
flatten (Classes *self)
{
  const HsViewParams *params = self->view.params;
  GArray *rows = HS_VIEW_KEEP (self, hs_tree_rows_new (self->parent, children_of), g_array_unref);
  const guint n_rows = rows->len;

  if (!params->order.ascending)
    hs_tree_rows_keep_heaviest (rows, params->limit, weight_of, &params->order.key);
  self->flattened = rows;
  self->view.length = rows->len;
  self->view.n_left_out = n_rows - rows->len;
}

static void
explain_if_empty (HsView *view)
{
  const char *filter = view->params->filter;
  g_auto (GStrv) names =
      view->length == 0 && filter != NULL ? hs_heap_suggest_names (view->heap, filter, 1) : NULL;

  view->if_empty = names != NULL && *names != NULL
                       ? hs_view_printf (view, _ ("No class matches. The nearest is %s."), *names)
                       : _ ("No class matches.");
}

static HsClassQuery
query_of (const HsViewParams *params)
{
  return (HsClassQuery){ .grouping = params->grouping,
                         .space = params->space,
                         .filter = params->filter,
                         .with_empty = params->with_empty,
                         .order = params->order };
}

static HsView *
new_top (HsViewParams *params, HsClassTree *tree, bool with_retained)
{
  Classes *self = new_classes (params, tree, hs_class_tree_root (tree), with_retained);
  uint32_t n_matches = 0;

  if (!params->is_interactive && params->grouping != HS_GROUP_FLAT)
    flatten (self);
  for (HsTypeId type = 0; params->filter != NULL && type < hs_heap_n_types (self->view.heap);
       type++)
    n_matches += hs_class_tree_find (tree, type) != NULL;
  self->is_unfolded = params->filter != NULL && n_matches <= MOST_UNFOLDED_MATCHES;
  explain_if_empty (&self->view);
  return &self->view;
}

static HsView *
open_histogram (HsViewParams *params, HsProgress *progress, GError **error)
{
  const HsAnalysis *analysis = hs_dump_get_analysis (params->target.dump);
  const HsClassQuery query = query_of (params);
  g_autoptr (HsClassTree) tree =
      hs_class_tree_new (params->target.dump->heap, analysis, &query, progress, error);

  return tree != NULL ? new_top (params, tree, analysis != NULL) : NULL;
}

const HsViewKind hs_histogram_view = { .open = open_histogram };

/* The start of a saved index may spare the analysis. */
static HsView *
open_classes (HsViewParams *params, HsProgress *progress, GError **error)
{
  HsDump *dump = params->target.dump;
  const HsClassQuery query = query_of (params);
  g_autoptr (HsClassTree) tree =
      dump->index_use == HS_INDEX_USE ? hs_class_tree_from_index (dump->heap, &query) : NULL;

  if (tree != NULL)
    return new_top (params, tree, true);
  return hs_dump_analyse (dump, progress, error) ? open_histogram (params, progress, error) : NULL;
}

const HsViewKind hs_classes_view = { .open = open_classes };
