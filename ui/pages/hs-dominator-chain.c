#include "analysis/dominators/hs-chain.h"
#include "base/hs-units.h"
#include "ui/pages/hs-dominator-private.h"
#include "ui/tree/hs-object-branch.h"

#include <glib/gi18n.h>

typedef struct
{
  HsObjectBranch links;
  HsDominatorQuery query;
  uint32_t *positions; /* In the chain, by row. */
} Chain;

static uint64_t
link_key (const HsBranch *branch, uint32_t index)
{
  const Chain *self = (const Chain *) branch;

  return self->links.list->objects[self->positions[index]];
}

static HsTotals
link_totals (const HsBranch *branch, uint32_t index)
{
  const Chain *self = (const Chain *) branch;

  return hs_chain_link_totals (branch->analysis, self->links.list, self->positions[index]);
}

static HsBranch *
open_link (const HsBranch *branch, uint32_t index, HsProgress *progress, GError **error)
{
  const Chain *self = (const Chain *) branch;
  HsDominatorQuery query = self->query;

  query.top = (HsObject) link_key (branch, index);
  return hs_dominator_children_new (
      branch, query, hs_chain_next (self->links.list, self->positions[index]), progress, error);
}

static void
describe_link (const HsBranch *branch, uint32_t index, HsRow *row)
{
  const HsTotals totals = link_totals (branch, index);
  g_autofree char *number = hs_format_count (((const Chain *) branch)->positions[index] + 1ULL);

  hs_row_describe_object (row, branch, (HsObject) link_key (branch, index),
                          HS_OBJECTS_OF_ANY_CLASS);
  /* Translators: the place of an object in a chain of objects. %s is a number. */
  row->holder = g_strdup_printf (_ ("link %s"), number);
  row->note = g_strdup (_ ("The row counts what this link retains without the rest of the chain."));
  row->has_children = totals.count > 1;
  hs_row_set (row, HS_FIGURE_RETAINED, (int64_t) totals.retained);
  hs_row_set (row, HS_FIGURE_RETAINED_NATIVE, (int64_t) totals.retained_native);
}

static void
add_link_figures (const HsBranch *branch, uint32_t index, HsRow *sum)
{
  const HsTotals totals = link_totals (branch, index);

  hs_row_add_totals (sum, &totals, true);
}

static HsLocated
locate_among_links (const HsBranch *branch, HsSelection target, uint64_t *key)
{
  if (target.object == HS_NO_OBJECT)
    return HS_LOCATED_NOWHERE;
  *key =
      hs_chain_find_owner (branch->analysis, ((const Chain *) branch)->links.list, target.object);
  if (*key == HS_NO_OBJECT)
    return HS_LOCATED_NOWHERE;
  return *key == target.object ? HS_LOCATED_AT_ROW : HS_LOCATED_BELOW_ROW;
}

static void
clear_chain (HsBranch *branch)
{
  hs_big_free (((Chain *) branch)->positions);
  hs_object_branch_clear (branch);
}

HsBranch *
hs_dominator_chain_new (const HsBranch *above, HsDominatorQuery query, HsObjectList *chain,
                        HsProgress *progress, GError **error)
{
  static const HsBranchFuncs funcs = {
    .size = sizeof (Chain),
    .open = open_link,
    .describe = describe_link,
    .key = link_key,
    .add_figures = add_link_figures,
    .locate = locate_among_links,
    .clear = clear_chain,
  };
  uint32_t *positions = hs_chain_sort (above->analysis, chain, query.order, progress, error);

  if (positions == NULL)
    return NULL;

  Chain *self = hs_branch_new (&funcs, above->heap, above->analysis);
  hs_object_branch_set_list (&self->links, chain);
  self->query = query;
  self->positions = positions;
  return &self->links.branch;
}

bool
hs_dominator_chain_mark (const HsAnalysis *analysis, HsRow *row, HsProgress *progress,
                         GError **error)
{
  g_autoptr (HsObjectList) chain = hs_list_chain (analysis, row->target.object, progress, error);

  if (chain == NULL || chain->length == 0)
    return chain != NULL;

  g_autofree char *count = hs_format_count (chain->length);
  g_free (row->detail);
  row->detail = g_strdup_printf (
      ngettext ("chain of %s object", "chain of %s objects", hs_plural (chain->length)), count);
  return true;
}
