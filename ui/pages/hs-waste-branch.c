#include "ui/pages/hs-waste-branch.h"

#include "analysis/waste/hs-waste.h"

#include <glib/gi18n.h>

#define ITEMS_AT_FIRST 4
#define HOLDERS_AT_FIRST 10

typedef struct
{
  HsBranch branch;
  HsWaste *waste;
  HsWasteKind kinds[HS_N_WASTE_KINDS]; /* Those with any items, largest first. */
} Kinds;

typedef struct
{
  HsBranch branch;
  HsWaste *waste;
  HsVector indices; /* uint32_t, into the waste's items. */
} Items;

typedef struct
{
  HsBranch branch;
  GArray *holders; /* HsWasteHolder */
  bool sampled;
} Holders;

static const HsWasteHolder *
holder_at (const HsBranch *branch, uint32_t index)
{
  return &g_array_index (((const Holders *) branch)->holders, HsWasteHolder, index);
}

static void
add_holder_figures (const HsBranch *branch, uint32_t index, HsRow *row)
{
  hs_row_add (row, HS_FIGURE_COUNT, holder_at (branch, index)->count);
}

static void
describe_holder (const HsBranch *branch, uint32_t index, HsRow *row)
{
  const HsWasteHolder *holder = holder_at (branch, index);

  /* Translators: Comes before the name of a field. */
  row->holder = g_strdup (_ ("held by"));
  row->title = g_strdup (holder->name);
  row->target = hs_selection_of_object (branch->heap, holder->example);
  if (((const Holders *) branch)->sampled)
    row->detail = g_strdup (_ ("estimated from a sample"));
  add_holder_figures (branch, index, row);
}

static void
clear_holders (HsBranch *branch)
{
  g_array_unref (((Holders *) branch)->holders);
}

static const HsWasteItem *
item_at (const HsBranch *branch, uint32_t index)
{
  const Items *self = (const Items *) branch;

  return hs_waste_item (self->waste, hs_vector_at (&self->indices, uint32_t, index));
}

static HsBranch *
open_item (const HsBranch *branch, uint32_t index, HsProgress *progress, GError **error)
{
  static const HsBranchFuncs funcs = {
    .size = sizeof (Holders),
    .describe = describe_holder,
    .add_figures = add_holder_figures,
    .clear = clear_holders,
  };
  const HsWasteItem *item = item_at (branch, index);
  Holders *self = hs_branch_new (&funcs, branch->heap, branch->analysis);

  self->holders = hs_waste_holders (((const Items *) branch)->waste, item);
  self->sampled = item->count > HS_WASTE_SAMPLE;
  self->branch.length = self->holders->len;
  self->branch.page_length = HOLDERS_AT_FIRST;
  return &self->branch;
}

static void
add_item_figures (const HsBranch *branch, uint32_t index, HsRow *row)
{
  hs_row_add (row, HS_FIGURE_COUNT, item_at (branch, index)->count);
  hs_row_add (row, HS_FIGURE_RETAINED, (int64_t) item_at (branch, index)->bytes);
}

static void
describe_item (const HsBranch *branch, uint32_t index, HsRow *row)
{
  const HsWaste *waste = ((const Items *) branch)->waste;
  const HsWasteItem *item = item_at (branch, index);
  const char *class_name = hs_heap_type (branch->heap, item->type)->simple_name;
  g_autofree char *preview = hs_waste_preview (waste, item);
  g_autofree char *holders = hs_waste_describe_holders (waste, item);
  const bool is_duplicate =
      item->kind == HS_WASTE_DUPLICATE_STRING || item->kind == HS_WASTE_DUPLICATE_ARRAY;
  const char *value = is_duplicate ? "" : preview;

  row->title = g_strdup (is_duplicate ? preview : class_name);
  row->detail = g_strconcat (value, *value != '\0' && *holders != '\0' ? " · " : "", holders, NULL);
  row->note = hs_waste_advice (waste, item);
  row->target = item->example != HS_NO_OBJECT ? hs_selection_of_object (branch->heap, item->example)
                                              : hs_selection_of_type (item->type);
  row->has_children = *holders != '\0';
  add_item_figures (branch, index, row);
}

static void
clear_items (HsBranch *branch)
{
  hs_vector_clear (&((Items *) branch)->indices);
  hs_waste_unref (((Items *) branch)->waste);
}

static HsBranch *
open_kind (const HsBranch *branch, uint32_t index, HsProgress *progress, GError **error)
{
  static const HsBranchFuncs funcs = {
    .size = sizeof (Items),
    .open = open_item,
    .describe = describe_item,
    .add_figures = add_item_figures,
    .clear = clear_items,
  };
  const Kinds *kinds = (const Kinds *) branch;
  g_autoptr (HsBranch) items = hs_branch_new (&funcs, branch->heap, branch->analysis);
  Items *self = (Items *) items;

  self->waste = hs_waste_ref (kinds->waste);
  for (uint32_t i = 0; i < hs_waste_n_items (self->waste); i++)
    if (hs_waste_item (self->waste, i)->kind == kinds->kinds[index] &&
        !hs_vector_append_u32 (&self->indices, i, error))
      return NULL;
  items->length = (uint32_t) self->indices.length;
  items->page_length = ITEMS_AT_FIRST;
  return g_steal_pointer (&items);
}

static void
describe_kind (const HsBranch *branch, uint32_t index, HsRow *row)
{
  const Kinds *self = (const Kinds *) branch;
  const HsWasteKind kind = self->kinds[index];

  row->style = HS_ROW_HEADING;
  row->title = g_strdup (hs_waste_kind_label (kind));
  row->note = g_strdup (hs_waste_kind_advice (kind));
  row->has_children = row->starts_open = true;
  hs_row_set (row, HS_FIGURE_RETAINED, (int64_t) hs_waste_kind_total (self->waste, kind).bytes);
}

static void
clear_kinds (HsBranch *branch)
{
  hs_waste_unref (((Kinds *) branch)->waste);
}

static int
compare_kinds (const void *left, const void *right, void *waste)
{
  return HS_COMPARE (hs_waste_kind_total (waste, *(const HsWasteKind *) right).bytes,
                     hs_waste_kind_total (waste, *(const HsWasteKind *) left).bytes);
}

static HsBranch *
open_source (const HsBranch *branch, uint32_t index, HsProgress *progress, GError **error)
{
  static const HsBranchFuncs funcs = {
    .size = sizeof (Kinds),
    .open = open_kind,
    .describe = describe_kind,
    .clear = clear_kinds,
  };
  HsWaste *waste = hs_waste_new (branch->analysis, progress, error);

  if (waste == NULL)
    return NULL;

  Kinds *self = hs_branch_new (&funcs, branch->heap, branch->analysis);
  self->waste = waste;
  self->branch.whole = hs_waste_total (waste);
  for (HsWasteKind kind = 0; kind < HS_N_WASTE_KINDS; kind++)
    if (hs_waste_kind_total (waste, kind).n_items > 0)
      self->kinds[self->branch.length++] = kind;
  g_qsort_with_data (self->kinds, (int) self->branch.length, sizeof (HsWasteKind), compare_kinds,
                     waste);
  return &self->branch;
}

HsBranch *
hs_waste_source_new (HsAnalysis *analysis)
{
  static const HsBranchFuncs funcs = { .size = sizeof (HsBranch), .open = open_source };

  return hs_branch_new (&funcs, hs_analysis_heap (analysis), analysis);
}

const char *
hs_waste_branch_get_caveat (const HsBranch *top)
{
  return hs_waste_caveat (((const Kinds *) top)->waste);
}
