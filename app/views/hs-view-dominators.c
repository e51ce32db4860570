/* The dominator tree, a level at a time. A level costs a sort of its objects, and naming the
 * references to the rows that are read costs one pass over their holder.
 *
 * A linked list would be a staircase without end. So where chains are folded, the level under a
 * chain's head has all its links side by side, each without the rest of the chain. */

#include "analysis/dominators/hs-chain.h"
#include "analysis/paths/hs-path.h"
#include "base/hs-units.h"
#include "views/hs-object-rows.h"

#define TOP_ROWS_AT_FIRST 100

/* Names take memory, so they are made for this many rows at once. */
#define NAMED_AT_ONCE (1U << 20)

static const HsColumn table_columns[] = {
  { .key = "name", .title = N_ ("Object"), .style = HS_COLUMN_LABEL, .width = 34 },
  { HS_SHALLOW_COLUMN },
  { HS_NATIVE_COLUMN },
  { HS_RETAINED_NATIVE_COLUMN (0) },
  { HS_RETAINED_COLUMN },
  { HS_SHARE_COLUMN ("retained") },
  { 0 },
};

/* Some or all of the children of @node, or the links of the chain that it heads. */
typedef struct
{
  HsObjectRows rows;
  HsObject node;
  const uint32_t *positions; /* In the chain, by row. */
} Level;

static const HsViewFuncs children_funcs;
static const HsViewFuncs chain_funcs;

static Level *
new_level (const HsViewFuncs *funcs, HsViewParams *params, HsObject node, HsObjectList *list)
{
  Level *self = (Level *) hs_object_rows_new (funcs, params, list);

  if (self == NULL)
    return NULL;
  self->node = node;
  self->rows.view.traits |= HS_HAS_EXTRAS;
  self->rows.view.table_columns = table_columns;
  return self;
}

/* @left_out may be HS_NO_OBJECT. */
static HsView *
open_children (HsViewParams *params, HsObject node, HsObject left_out, HsProgress *progress,
               GError **error)
{
  HsObjectList *list =
      hs_list_children (hs_dump_get_analysis (params->target.dump), node, progress, error);

  if (list != NULL && left_out != HS_NO_OBJECT)
    hs_object_list_remove (list, left_out);
  return hs_object_rows_arrange ((HsObjectRows *) new_level (&children_funcs, params, node, list),
                                 progress, error);
}

static HsView *
open_node (HsViewParams *params, HsObject node, HsProgress *progress, GError **error)
{
  const HsAnalysis *analysis = hs_dump_get_analysis (params->target.dump);
  g_autoptr (HsObjectList) chain = NULL;

  if (params->is_folded && hs_node_is_object (node) &&
      (chain = hs_list_chain (analysis, node, progress, error)) == NULL)
    return NULL;
  if (chain == NULL || chain->length == 0)
    return open_children (params, node, HS_NO_OBJECT, progress, error);

  uint32_t *positions = hs_chain_sort (analysis, chain, params->order, progress, error);
  if (positions == NULL)
    return NULL;

  Level *self = new_level (&chain_funcs, params, node, g_steal_pointer (&chain));
  self->positions = HS_VIEW_KEEP (self, positions, hs_big_free);
  return &self->rows.view;
}

static HsView *
open_child (HsView *view, uint64_t index, HsProgress *progress, GError **error)
{
  const Level *self = (const Level *) view;
  const HsObject node = hs_object_rows_node (view, index);

  if (node != HS_NO_OBJECT)
    return open_node (view->params, node, progress, error);

  HsObjectList *members = g_array_index (self->rows.groups, HsObjectGroup, index).members;
  Level *level =
      new_level (&children_funcs, view->params, self->node, hs_object_list_ref (members));
  level->rows.class_is_known = true;
  return &level->rows.view;
}

/* Makes the row of an object say so if it heads a chain. */
static bool
mark_chain (const HsView *view, HsRow *row, const HsRowReader *reader)
{
  g_autoptr (HsObjectList) chain =
      hs_list_chain (view->analysis, row->target.object, reader->progress, reader->error);

  if (chain == NULL || chain->length == 0)
    return chain != NULL;

  g_autofree char *count = hs_format_count (chain->length);
  g_free (row->detail);
  row->detail = g_strdup_printf (
      ngettext ("chain of %s object", "chain of %s objects", hs_plural (chain->length)), count);
  hs_row_set (row, "preview", hs_cell_take_text (g_strdup (row->detail)));
  return true;
}

/* That a class is a root says little, so in its label that goes last. */
static void
set_via (const HsView *view, HsRow *row, const char *via)
{
  hs_row_set (row, "via", hs_cell_take_text (g_strdup (via)));
  if (row->medium != HS_FOR_TABLE || via == NULL || *via == '\0')
    return;
  if (((const Level *) view)->node != HS_NODE_TOP ||
      hs_object_represented_type (view->heap, row->target.object) == HS_NO_TYPE)
    {
      row->holder = g_strdup (via);
      return;
    }

  g_autofree char *detail = row->detail;
  row->detail = g_strconcat (detail != NULL ? detail : "", detail != NULL ? " · " : "", via, NULL);
}

static GStrv
name_references (const HsView *view, uint64_t first, uint64_t end, const HsRowReader *reader)
{
  g_autofree HsObject *objects = g_new (HsObject, end - first);
  uint32_t n_objects = 0;

  for (uint64_t i = first; i < end; i++)
    if (hs_node_is_object (hs_object_rows_node (view, i)))
      objects[n_objects++] = hs_object_rows_node (view, i);
  if (n_objects == 0)
    return g_new0 (char *, 1);
  return hs_name_references (view->analysis, ((const Level *) view)->node, objects, n_objects,
                             reader->progress, reader->error);
}

static bool
read_children (const HsView *view, uint64_t first, uint64_t count, const HsRowReader *reader)
{
  g_auto (GStrv) names = NULL;
  uint32_t n_named = 0;

  for (uint64_t i = first; i < first + count; i++)
    {
      if ((i - first) % NAMED_AT_ONCE == 0)
        {
          g_strfreev (names);
          names = name_references (view, i, MIN (i + NAMED_AT_ONCE, first + count), reader);
          n_named = 0;
          if (names == NULL)
            return false;
        }

      const HsObject node = hs_object_rows_node (view, i);
      g_autoptr (HsRow) row = hs_view_begin_row (view, i, reader);
      hs_object_rows_describe (view, i, row);
      row->has_children = node == HS_NO_OBJECT || hs_analysis_has_children (view->analysis, node);
      if (view->params->is_folded && hs_node_is_object (node) && row->has_children &&
          !mark_chain (view, row, reader))
        return false;
      set_via (view, row, hs_node_is_object (node) ? names[n_named++] : "");
      if (!hs_view_offer (reader, g_steal_pointer (&row)))
        break;
    }
  return true;
}

/* Returns the levels between, and the child of @node that leads to @object. */
static uint32_t
climb (const HsAnalysis *analysis, HsObject node, HsObject object, HsObject *child)
{
  *child = object;
  for (uint32_t levels = 1; levels <= HS_DEEPEST_LOCATED && *child != HS_NODE_TOP; levels++)
    {
      const HsObject parent = hs_analysis_dominator (analysis, *child);

      if (parent == node)
        return levels;
      *child = parent;
    }
  return 0;
}

uint32_t
hs_dominator_levels_between (const HsAnalysis *analysis, HsObject node, HsObject object)
{
  HsObject child;

  return climb (analysis, node, object, &child);
}

static HsLocated
locate_child (const HsView *view, HsSelection target, uint64_t *key)
{
  const Level *self = (const Level *) view;
  HsObject child;
  const uint32_t levels = climb (view->analysis, self->node, target.object, &child);

  if (levels == 0)
    return HS_LOCATED_NOWHERE;
  *key = HS_GROUP_KEY (hs_selection_of_object (view->dump, child).type);
  for (uint64_t i = 0; self->rows.groups != NULL && i < view->length; i++)
    if (hs_object_rows_key (view, i) == *key)
      return HS_LOCATED_BELOW_ROW;
  *key = child;
  return levels == 1 ? HS_LOCATED_AT_ROW : HS_LOCATED_BELOW_ROW;
}

static const HsViewFuncs children_funcs = {
  .size = sizeof (Level),
  .read = read_children,
  .open = open_child,
  .key = hs_object_rows_key,
  .total = hs_object_rows_total,
  .locate = locate_child,
};

static uint64_t
link_key (const HsView *view, uint64_t index)
{
  return hs_object_rows_node (view, ((const Level *) view)->positions[index]);
}

static HsTotals
link_totals (const HsView *view, uint64_t index)
{
  const Level *self = (const Level *) view;

  return hs_chain_link_totals (view->analysis, self->rows.list, self->positions[index]);
}

static HsView *
open_link (HsView *view, uint64_t index, HsProgress *progress, GError **error)
{
  const Level *self = (const Level *) view;

  return open_children (view->params, (HsObject) link_key (view, index),
                        hs_chain_next (self->rows.list, self->positions[index]), progress, error);
}

static void
describe_link (const HsView *view, uint64_t index, HsRow *row)
{
  const HsTotals totals = link_totals (view, index);
  g_autofree char *number = hs_format_count (((const Level *) view)->positions[index] + 1ULL);

  hs_row_describe_object (row, view, (HsObject) link_key (view, index), false);
  /* Translators: the position of an object in a chain of objects. %s is a number. */
  row->holder = g_strdup_printf (_ ("link %s"), number);
  row->note = g_strdup (_ ("The row counts what this link retains without the rest of the chain."));
  row->has_children = totals.count > 1;
  hs_row_set (row, "via", hs_cell_text (row->holder));
  hs_row_set (row, "retained", hs_cell_size (totals.retained));
  hs_row_set (row, "retained_native", hs_cell_size (totals.retained_native));
}

static bool
total_links (const HsView *view, const HsVector *indices, HsRow *row, HsProgress *progress,
             GError **error)
{
  HsTotals sum = { 0 };

  for (uint64_t i = 0; i < indices->length; i++)
    {
      const HsTotals link = link_totals (view, hs_vector_at (indices, uint32_t, i));

      sum.shallow += link.shallow;
      sum.retained += link.retained;
      sum.native += link.native;
      sum.retained_native += link.retained_native;
    }
  hs_row_set_totals (row, &sum, true);
  return true;
}

static HsLocated
locate_link (const HsView *view, HsSelection target, uint64_t *key)
{
  if (target.object == HS_NO_OBJECT)
    return HS_LOCATED_NOWHERE;
  *key = hs_chain_find_owner (view->analysis, ((const Level *) view)->rows.list, target.object);
  if (*key == HS_NO_OBJECT)
    return HS_LOCATED_NOWHERE;
  return *key == target.object ? HS_LOCATED_AT_ROW : HS_LOCATED_BELOW_ROW;
}

static const HsViewFuncs chain_funcs = {
  .size = sizeof (Level),
  .describe = describe_link,
  .open = open_link,
  .key = link_key,
  .total = total_links,
  .locate = locate_link,
};

/* Where links do not open, nothing else would lead to what the head holds itself. */
static bool
preface_chain (HsView *view, HsProgress *progress, GError **error)
{
  HsView *own =
      open_children (view->params, view->params->target.object, HS_NO_OBJECT, progress, error);

  if (own == NULL)
    return false;
  own->n_left_out = own->length - MIN (own->length, view->params->limit);
  own->length -= own->n_left_out;
  view->preface = own;
  view->conclusion = _ ("The first table has the object’s own children. The second has the links "
                        "of its chain, each counted without the rest; --no-fold leaves it out.");
  return true;
}

static HsView *
open_dominators (HsViewParams *params, HsProgress *progress, GError **error)
{
  const HsObject node = params->target.object;
  g_autoptr (HsView) view = open_node (params, node, progress, error);

  if (view == NULL || (view->funcs == &chain_funcs && !params->is_interactive &&
                       !preface_chain (view, progress, error)))
    return NULL;
  view->page_length = TOP_ROWS_AT_FIRST;
  view->if_empty = node == HS_NODE_TOP           ? _ ("The heap is empty.")
                   : node == HS_NODE_UNREACHABLE ? _ ("No object is unreachable.")
                                                 : _ ("It keeps no other object alive.");
  return g_steal_pointer (&view);
}

const HsViewKind hs_dominators_view = { .open = open_dominators, .needs_analysis = true };
