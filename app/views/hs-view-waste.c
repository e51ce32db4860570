/* Bytes that could be saved: the kinds of waste, their items, and the fields that hold those. Where
 * rows do not open, the items of all kinds are one list. Naming an item's holders takes about a
 * millisecond, so each medium gets only what it shows. */

#include "analysis/waste/hs-waste.h"
#include "base/hs-units.h"
#include "views/hs-views.h"

#define ITEMS_AT_FIRST 4
#define HOLDERS_AT_FIRST 10

#define WASTED_COLUMN                                                                       \
  .key = "bytes", .title = N_ ("Wasted"), .style = HS_COLUMN_BAR, .only = HS_FOR_PEOPLE,    \
  .tooltip = N_ ("What could be saved. No byte counts twice in a total, so it can be less " \
                 "than the sum of its rows.")
#define OBJECTS_COLUMN                                                                       \
  .key = "count", .title = N_ ("Objects"), .style = HS_COLUMN_FIGURE, .only = HS_FOR_PEOPLE, \
  .rank = 1

static const HsColumn kind_columns[] = {
  { WASTED_COLUMN },
  { HS_SHARE_COLUMN ("bytes") },
  { .key = "kind", .title = N_ ("Kind") },
  { .key = "advice", .title = N_ ("What to do") },
  { 0 },
};

static const HsColumn item_columns[] = {
  { WASTED_COLUMN },
  { OBJECTS_COLUMN },
  { .key = "kind", .title = N_ ("Kind") },
  { .key = "what", .title = N_ ("What"), .only = HS_FOR_TEXT },
  { .key = "where", .title = N_ ("Where to change it"), .only = HS_FOR_TEXT },
  { .key = "class" },
  { .key = "count" },
  { .key = "bytes" },
  { .key = "preview" },
  { .key = "counted" },
  { .key = "example" },
  { .key = "advice" },
  { .key = "held_by", .only = HS_FOR_CSV },
  { .key = "holders_sampled", .only = HS_FOR_JSON },
  { .key = "holders", .style = HS_COLUMN_CHILDREN, .only = HS_FOR_JSON },
  { 0 },
};

static const HsColumn holder_columns[] = { { .key = "field" }, { .key = "count" }, { 0 } };

static const HsColumn table_columns[] = {
  { .key = "name", .title = N_ ("Cause"), .style = HS_COLUMN_LABEL, .width = 30 },
  { OBJECTS_COLUMN },
  { WASTED_COLUMN },
  { 0 },
};

/* The kinds, or the items. */
typedef struct
{
  HsView view;
  HsWaste *waste;
  HsWasteKind kinds[HS_N_WASTE_KINDS]; /* Those with any items, largest first. */
  uint32_t *indices;                   /* Into the waste's items; NULL for all of them. */
} Waste;

static Waste *
new_waste (const HsViewFuncs *funcs, HsViewParams *params, const HsColumn *columns, HsWaste *waste)
{
  Waste *self = hs_view_new (funcs, params, columns);

  self->waste = HS_VIEW_KEEP (self, hs_waste_ref (waste), hs_waste_unref);
  return self;
}

static const HsWasteItem *
item_at (const HsView *view, uint64_t index)
{
  const Waste *self = (const Waste *) view;

  return hs_waste_item (self->waste,
                        self->indices != NULL ? self->indices[index] : (uint32_t) index);
}

static bool
total_holders (const HsView *view, const HsVector *indices, HsRow *row, HsProgress *progress,
               GError **error)
{
  uint64_t count = 0;

  for (uint64_t i = 0; i < indices->length; i++)
    count += hs_row_get (view->rows->pdata[hs_vector_at (indices, uint32_t, i)], "count").number;
  hs_row_set (row, "count", hs_cell_count (count));
  return true;
}

static HsView *
list_holders (const HsView *items, uint64_t index)
{
  static const HsViewFuncs funcs = { .size = sizeof (HsView), .total = total_holders };
  const HsWasteItem *item = item_at (items, index);
  g_autoptr (GArray) holders = hs_waste_holders (((const Waste *) items)->waste, item);
  HsView *view = hs_view_new (&funcs, items->params, holder_columns);

  view->page_length = HOLDERS_AT_FIRST;
  for (guint i = 0; i < holders->len; i++)
    {
      const HsWasteHolder *holder = &g_array_index (holders, HsWasteHolder, i);
      HsRow *row = hs_view_add_row (view);

      /* Translators: Comes before the name of a field. */
      row->holder = g_strdup (_ ("held by"));
      row->title = g_strdup (holder->name);
      row->detail = item->count > HS_WASTE_SAMPLE ? g_strdup (_ ("estimated from a sample")) : NULL;
      row->target = hs_selection_of_object (view->dump, holder->example);
      hs_row_set (row, "field", hs_cell_text (row->title));
      hs_row_set (row, "count", hs_cell_count (holder->count));
    }
  return view;
}

static HsView *
open_item (HsView *view, uint64_t index, HsProgress *progress, GError **error)
{
  return list_holders (view, index);
}

static void
label_item (const HsView *view, const HsWasteItem *item, HsRow *row, const char *preview,
            const char *holders)
{
  const char *class_name = hs_heap_type (view->heap, item->type)->simple_name;
  const bool is_duplicate =
      item->kind == HS_WASTE_DUPLICATE_STRING || item->kind == HS_WASTE_DUPLICATE_ARRAY;
  const char *value = is_duplicate ? "" : preview;

  row->title = g_strdup (is_duplicate ? preview : class_name);
  row->detail = g_strconcat (value, *value != '\0' && *holders != '\0' ? " · " : "", holders, NULL);
  row->target = item->example != HS_NO_OBJECT ? hs_selection_of_object (view->dump, item->example)
                                              : hs_selection_of_type (view->dump, item->type);
  row->has_children = *holders != '\0';
  hs_row_set (
      row, "what",
      hs_cell_take_text (g_strconcat (row->title, *value != '\0' ? ", " : "", value, NULL)));
  hs_row_set (row, "where", hs_cell_text (item->kind == HS_WASTE_PADDING ? row->note : holders));
}

static void
describe_item (const HsView *view, uint64_t index, HsRow *row)
{
  const HsWaste *waste = ((const Waste *) view)->waste;
  const HsWasteItem *item = item_at (view, index);
  char *preview = hs_waste_preview (waste, item);
  char *holders = row->medium != HS_FOR_JSON ? hs_waste_describe_holders (waste, item) : NULL;

  if (row->medium != HS_FOR_TEXT || item->kind == HS_WASTE_PADDING)
    row->note = hs_waste_advice (waste, item);
  hs_row_set (row, "kind", hs_cell_text (hs_waste_kind_id (item->kind)));
  hs_row_set (row, "class", hs_cell_text (hs_heap_type (view->heap, item->type)->name));
  hs_row_set (row, "count", hs_cell_count (item->count));
  hs_row_set (row, "bytes", hs_cell_size (item->bytes));
  hs_row_set (row, "preview", hs_cell_take_text (preview));
  hs_row_set (row, "counted", hs_cell_size (item->counted));
  hs_row_set (row, "example", hs_cell_object (view->heap, item->example));
  hs_row_set (row, "advice", hs_cell_text (row->note));
  hs_row_set (row, "held_by", hs_cell_take_text (holders));
  if (holders != NULL)
    {
      label_item (view, item, row, preview, holders);
      return;
    }
  row->children = list_holders (view, index);
  row->has_children = row->children->length > 0;
  hs_row_set (row, "holders_sampled",
              hs_cell_boolean (row->has_children && item->count > HS_WASTE_SAMPLE));
}

static bool
total_items (const HsView *view, const HsVector *indices, HsRow *row, HsProgress *progress,
             GError **error)
{
  uint64_t count = 0;
  uint64_t bytes = 0;

  for (uint64_t i = 0; i < indices->length; i++)
    {
      count += item_at (view, hs_vector_at (indices, uint32_t, i))->count;
      bytes += item_at (view, hs_vector_at (indices, uint32_t, i))->bytes;
    }
  hs_row_set (row, "count", hs_cell_count (count));
  hs_row_set (row, "bytes", hs_cell_size (bytes));
  return true;
}

/* @kind may be HS_NO_CHOICE. */
static HsView *
list_items (HsViewParams *params, HsWaste *waste, uint32_t kind, GError **error)
{
  static const HsViewFuncs funcs = {
    .size = sizeof (Waste), .describe = describe_item, .open = open_item, .total = total_items
  };
  Waste *self = new_waste (&funcs, params, item_columns, waste);
  g_autoptr (HsView) view = &self->view;

  view->page_length = ITEMS_AT_FIRST;
  view->length = kind == HS_NO_CHOICE ? hs_waste_n_items (waste) : 0;
  if (kind == HS_NO_CHOICE)
    return g_steal_pointer (&view);

  self->indices = HS_VIEW_KEEP (
      view, hs_big_new (uint32_t, hs_waste_kind_total (waste, kind).n_items, error), hs_big_free);
  if (self->indices == NULL)
    return NULL;
  for (uint32_t i = 0; i < hs_waste_n_items (waste); i++)
    if (hs_waste_item (waste, i)->kind == kind)
      self->indices[view->length++] = i;
  return g_steal_pointer (&view);
}

static HsView *
open_kind (HsView *view, uint64_t index, HsProgress *progress, GError **error)
{
  const Waste *self = (const Waste *) view;

  return list_items (view->params, self->waste, self->kinds[index], error);
}

static int
compare_kinds (const void *left, const void *right, void *waste)
{
  return HS_COMPARE (hs_waste_kind_total (waste, *(const HsWasteKind *) right).bytes,
                     hs_waste_kind_total (waste, *(const HsWasteKind *) left).bytes);
}

static HsView *
list_kinds (HsViewParams *params, HsWaste *waste)
{
  static const HsViewFuncs funcs = { .size = sizeof (Waste), .open = open_kind };
  Waste *self = new_waste (&funcs, params, kind_columns, waste);
  int n_kinds = 0;

  self->view.whole = hs_waste_whole (self->view.heap);
  for (HsWasteKind kind = 0; kind < HS_N_WASTE_KINDS; kind++)
    if (hs_waste_kind_total (waste, kind).n_items > 0)
      self->kinds[n_kinds++] = kind;
  g_qsort_with_data (self->kinds, n_kinds, sizeof (HsWasteKind), compare_kinds, waste);
  for (int i = 0; i < n_kinds; i++)
    {
      HsRow *row = hs_view_add_row (&self->view);

      row->style = HS_ROW_HEADING;
      row->title = g_strdup (hs_waste_kind_label (self->kinds[i]));
      row->note = g_strdup (hs_waste_kind_advice (self->kinds[i]));
      row->has_children = row->starts_open = true;
      hs_row_set (row, "bytes", hs_cell_size (hs_waste_kind_total (waste, self->kinds[i]).bytes));
      hs_row_set (row, "kind", hs_cell_text (hs_waste_kind_id (self->kinds[i])));
      hs_row_set (row, "advice", hs_cell_text (row->note));
    }
  return &self->view;
}

static HsView *
open_waste (HsViewParams *params, HsProgress *progress, GError **error)
{
  g_autoptr (HsWaste) waste =
      hs_waste_new (hs_dump_get_analysis (params->target.dump), progress, error);
  HsView *view = waste == NULL            ? NULL
                 : params->is_interactive ? list_kinds (params, waste)
                                          : list_items (params, waste, params->choice, error);

  if (view == NULL)
    return NULL;

  g_autofree char *size = hs_format_size (hs_waste_total (waste));
  g_autofree char *share = hs_format_share (hs_waste_total (waste), hs_waste_whole (view->heap));
  /* Translators: A size and a percentage. */
  view->caption = hs_view_printf (view, _ ("Up to %s could be saved, %s of the heap"), size, share);
  view->table_columns = table_columns;
  view->whole = hs_waste_total (waste);
  view->caveat = hs_waste_caveat (waste);
  view->if_empty = params->choice == HS_NO_CHOICE ? _ ("No waste was found.")
                                                  : _ ("No waste of this kind was found.");
  if (!params->is_interactive && params->choice == HS_NO_CHOICE && view->length > 0)
    {
      view->preface = list_kinds (params, waste);

      HsRow *total = hs_view_add_row (view->preface);
      hs_row_set (total, "bytes", hs_cell_size (view->whole));
      hs_row_set (total, "kind", hs_cell_text (_ ("in all")));
    }
  return view;
}

const HsViewKind hs_waste_view = { .open = open_waste, .needs_analysis = true };
