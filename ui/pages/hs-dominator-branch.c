#include "analysis/dominators/hs-chain.h"
#include "analysis/hs-analysis.h"
#include "analysis/paths/hs-path.h"
#include "base/hs-units.h"
#include "heap/hs-object.h"
#include "ui/pages/hs-dominator-private.h"
#include "ui/tree/hs-object-branch.h"

#include <glib/gi18n.h>

#define TOP_PAGE_LENGTH 100

/* Sets the keys of groups apart from those of objects. */
#define GROUP_KEY ((uint64_t) 1 << 32)

typedef struct
{
  HsBranch branch;
  HsDominatorQuery query;
} Source;

/* Some or all of the children of @query.top. */
typedef struct
{
  HsObjectBranch objects;
  HsDominatorQuery query;
  HsObjectNaming naming;
} Children;

/* The children of @query.top by class. A group of one is shown as its member. */
typedef struct
{
  HsBranch branch;
  HsDominatorQuery query;
  GArray *groups; /* HsObjectGroup */
} Groups;

static HsBranch *
open_node (const HsBranch *above, HsDominatorQuery query, HsObject node, HsProgress *progress,
           GError **error)
{
  g_autoptr (HsObjectList) chain = NULL;

  query.top = node;
  if (hs_node_is_object (node) &&
      (chain = hs_list_chain (above->analysis, node, progress, error)) == NULL)
    return NULL;
  if (chain != NULL && chain->length > 0)
    return hs_dominator_chain_new (above, query, chain, progress, error);
  return hs_dominator_children_new (above, query, HS_NO_OBJECT, progress, error);
}

/* Returns the levels between, and the child of @node that leads to @object. */
static unsigned
climb (const HsAnalysis *analysis, HsObject node, HsObject object, HsObject *child)
{
  *child = object;
  for (unsigned levels = 1; levels <= HS_DEEPEST_REVEALED && *child != HS_NODE_TOP; levels++)
    {
      const HsObject parent = hs_analysis_dominator (analysis, *child);

      if (parent == node)
        return levels;
      *child = parent;
    }
  return 0;
}

unsigned
hs_dominator_levels_between (const HsAnalysis *analysis, HsObject node, HsObject object)
{
  HsObject child;

  return climb (analysis, node, object, &child);
}

static HsLocated
locate_child (const HsBranch *branch, HsObject node, HsSelection target, uint64_t *key)
{
  HsObject child;
  const unsigned levels = climb (branch->analysis, node, target.object, &child);

  *key = child;
  return levels == 0 ? HS_LOCATED_NOWHERE : levels == 1 ? HS_LOCATED_AT_ROW : HS_LOCATED_BELOW_ROW;
}

static char *
count_objects (uint64_t n_objects)
{
  g_autofree char *count = hs_format_count (n_objects);

  return g_strdup_printf (ngettext ("%s object", "%s objects", hs_plural (n_objects)), count);
}

static void
describe_node (const HsBranch *branch, HsObject node, HsObjectNaming naming, HsRow *row)
{
  row->has_children = hs_analysis_has_children (branch->analysis, node);
  if (hs_node_is_object (node))
    {
      hs_row_describe_object (row, branch, node, naming);
      return;
    }
  row->style = HS_ROW_HEADING;
  row->title = g_strdup (_ ("Unreachable"));
  row->detail =
      count_objects (hs_analysis_strength_total (branch->analysis, HS_STRENGTH_UNREACHABLE).count);
  hs_row_set (row, HS_FIGURE_RETAINED, (int64_t) hs_analysis_retained (branch->analysis, node));
  hs_row_set (row, HS_FIGURE_RETAINED_NATIVE,
              (int64_t) hs_analysis_retained_native (branch->analysis, node));
}

/* Takes over @name. That a class is a root says little, so there it goes last. */
static void
set_holder (HsRow *row, char *name, bool goes_last)
{
  if (!goes_last || *name == '\0')
    {
      row->holder = name;
      return;
    }

  g_autofree char *detail = row->detail;
  row->detail = g_strconcat (detail != NULL ? detail : "", detail != NULL ? " · " : "", name, NULL);
  g_free (name);
}

static bool
name_holders (const HsAnalysis *analysis, HsObject holder, HsRow *rows, uint32_t n_rows,
              HsProgress *progress, GError **error)
{
  g_autofree HsObject *objects = g_new (HsObject, n_rows);
  uint32_t n_objects = 0;

  for (uint32_t i = 0; i < n_rows; i++)
    if (rows[i].target.object != HS_NO_OBJECT)
      objects[n_objects++] = rows[i].target.object;

  g_autofree char **names =
      hs_name_references (analysis, holder, objects, n_objects, progress, error);
  if (names == NULL)
    return false;
  for (uint32_t i = 0, next = 0; i < n_rows; i++)
    if (rows[i].target.object != HS_NO_OBJECT)
      set_holder (&rows[i], names[next++],
                  holder == HS_NODE_TOP &&
                      hs_object_represented_type (hs_analysis_heap (analysis),
                                                  rows[i].target.object) != HS_NO_TYPE);
  return true;
}

static bool
annotate_rows (const HsBranch *branch, HsObject holder, HsRow *rows, uint32_t n_rows,
               HsProgress *progress, GError **error)
{
  for (uint32_t i = 0; i < n_rows; i++)
    if (rows[i].target.object != HS_NO_OBJECT &&
        !hs_dominator_chain_mark (branch->analysis, &rows[i], progress, error))
      return false;
  return name_holders (branch->analysis, holder, rows, n_rows, progress, error);
}

static HsBranch *
open_child (const HsBranch *branch, uint32_t index, HsProgress *progress, GError **error)
{
  const Children *self = (const Children *) branch;

  return open_node (branch, self->query, self->objects.list->objects[index], progress, error);
}

static void
describe_child (const HsBranch *branch, uint32_t index, HsRow *row)
{
  const Children *self = (const Children *) branch;

  describe_node (branch, self->objects.list->objects[index], self->naming, row);
}

static bool
annotate_children (const HsBranch *branch, HsRow *rows, uint32_t n_rows, HsProgress *progress,
                   GError **error)
{
  return annotate_rows (branch, ((const Children *) branch)->query.top, rows, n_rows, progress,
                        error);
}

static HsLocated
locate_among_children (const HsBranch *branch, HsSelection target, uint64_t *key)
{
  return locate_child (branch, ((const Children *) branch)->query.top, target, key);
}

static HsBranch *
new_children (const HsBranch *above, HsDominatorQuery query, HsObjectList *list,
              HsObjectNaming naming)
{
  static const HsBranchFuncs funcs = {
    .size = sizeof (Children),
    .open = open_child,
    .describe = describe_child,
    .key = hs_object_branch_key,
    .annotate = annotate_children,
    .total_rest = hs_object_branch_total_rest,
    .locate = locate_among_children,
    .clear = hs_object_branch_clear,
  };
  Children *self = hs_branch_new (&funcs, above->heap, above->analysis);

  hs_object_branch_set_list (&self->objects, list);
  self->query = query;
  self->naming = naming;
  return &self->objects.branch;
}

static const HsObjectGroup *
group_at (const HsBranch *branch, uint32_t index)
{
  return &g_array_index (((const Groups *) branch)->groups, HsObjectGroup, index);
}

static HsBranch *
open_group (const HsBranch *branch, uint32_t index, HsProgress *progress, GError **error)
{
  const HsDominatorQuery query = ((const Groups *) branch)->query;
  HsObjectList *members = group_at (branch, index)->members;

  if (members->length == 1)
    return open_node (branch, query, members->objects[0], progress, error);
  return new_children (branch, query, members, HS_OBJECTS_OF_ONE_CLASS);
}

static void
describe_group (const HsBranch *branch, uint32_t index, HsRow *row)
{
  const HsObjectGroup *group = group_at (branch, index);

  if (group->members->length == 1)
    {
      describe_node (branch, group->members->objects[0], HS_OBJECTS_OF_ANY_CLASS, row);
      return;
    }
  row->title = g_strdup (hs_heap_type (branch->heap, group->type)->simple_name);
  row->detail = count_objects (group->totals.count);
  row->target = hs_selection_of_type (group->type);
  row->has_children = true;
  hs_row_add_totals (row, &group->totals, true);
}

static uint64_t
group_key (const HsBranch *branch, uint32_t index)
{
  const HsObjectGroup *group = group_at (branch, index);

  return group->members->length == 1 ? group->members->objects[0] : GROUP_KEY | group->type;
}

static bool
annotate_groups (const HsBranch *branch, HsRow *rows, uint32_t n_rows, HsProgress *progress,
                 GError **error)
{
  return annotate_rows (branch, ((const Groups *) branch)->query.top, rows, n_rows, progress,
                        error);
}

/* Siblings never dominate each other, so their figures simply add up. */
static void
add_group_figures (const HsBranch *branch, uint32_t index, HsRow *sum)
{
  hs_row_add_totals (sum, &group_at (branch, index)->totals, true);
}

static HsLocated
locate_among_groups (const HsBranch *branch, HsSelection target, uint64_t *key)
{
  const HsLocated located =
      locate_child (branch, ((const Groups *) branch)->query.top, target, key);

  if (located == HS_LOCATED_NOWHERE || !hs_node_is_object ((HsObject) *key))
    return located;

  const uint64_t key_of_group = GROUP_KEY | hs_heap_type_id (branch->heap, *key);
  for (uint32_t i = 0; i < branch->length; i++)
    if (group_key (branch, i) == key_of_group)
      {
        *key = key_of_group;
        return HS_LOCATED_BELOW_ROW;
      }
  return located;
}

static void
clear_groups (HsBranch *branch)
{
  g_array_unref (((Groups *) branch)->groups);
}

static int
compare_groups (const void *left, const void *right, void *data)
{
  const HsSortOrder *order = data;
  const uint64_t of_a = hs_totals_figure (&((const HsObjectGroup *) left)->totals, order->key);
  const uint64_t of_b = hs_totals_figure (&((const HsObjectGroup *) right)->totals, order->key);

  return of_a == of_b ? 0 : (of_a < of_b) == order->ascending ? -1 : 1;
}

static HsBranch *
new_groups (const HsBranch *above, HsDominatorQuery query, GArray *groups)
{
  static const HsBranchFuncs funcs = {
    .size = sizeof (Groups),
    .open = open_group,
    .describe = describe_group,
    .key = group_key,
    .annotate = annotate_groups,
    .add_figures = add_group_figures,
    .locate = locate_among_groups,
    .clear = clear_groups,
  };
  Groups *self = hs_branch_new (&funcs, above->heap, above->analysis);

  g_array_sort_with_data (groups, compare_groups, &query.order);
  self->branch.length = groups->len;
  self->branch.page_length = TOP_PAGE_LENGTH;
  self->query = query;
  self->groups = groups;
  return &self->branch;
}

HsBranch *
hs_dominator_children_new (const HsBranch *above, HsDominatorQuery query, HsObject left_out,
                           HsProgress *progress, GError **error)
{
  g_autoptr (HsObjectList) list = hs_list_children (above->analysis, query.top, progress, error);

  if (list == NULL)
    return NULL;
  hs_object_list_remove (list, left_out);
  if (!hs_object_list_sort (list, above->heap, above->analysis, query.order, progress, error))
    return NULL;
  if (!query.grouped)
    return new_children (above, query, list, HS_OBJECTS_OF_ANY_CLASS);

  GArray *groups = hs_object_list_group (list, above->analysis, progress, error);
  return groups != NULL ? new_groups (above, query, groups) : NULL;
}

static HsBranch *
open_source (const HsBranch *branch, uint32_t index, HsProgress *progress, GError **error)
{
  const HsDominatorQuery query = ((const Source *) branch)->query;
  HsBranch *top = open_node (branch, query, query.top, progress, error);

  if (top != NULL)
    top->page_length = TOP_PAGE_LENGTH;
  return top;
}

HsBranch *
hs_dominator_source_new (HsAnalysis *analysis, const HsDominatorQuery *query)
{
  static const HsBranchFuncs funcs = { .size = sizeof (Source), .open = open_source };
  Source *self = hs_branch_new (&funcs, hs_analysis_heap (analysis), analysis);

  self->query = *query;
  return &self->branch;
}
