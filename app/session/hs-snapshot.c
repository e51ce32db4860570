/* Builds the lines of a tree from the top down. Views and rows that the earlier snapshot has are
 * used again, so opening a row costs only that row's children. */

#include "session/hs-snapshot.h"

#include "base/hs-ref-count.h"
#include "export/hs-export.h"
#include "session/hs-row-batch.h"

typedef struct
{
  const HsSnapshotPlan *plan;
  HsSnapshot *snapshot;
  HsProgress *progress;
  GError **error;
} Builder;

/* A row whose children are to be added. */
typedef struct
{
  HsView *siblings; /* NULL for the top level, like @row. */
  const HsRow *row;
  HsRowId id;
  uint32_t line;
  uint32_t child_depth;
  bool leads_to_revealed;
} Parent;

static HsRowBatch *
find_batch (const HsSnapshot *snapshot, HsRowId id)
{
  return g_hash_table_lookup (snapshot->batches, &id);
}

static HsRowBatch *
find_earlier_batch (const HsSnapshotPlan *plan, HsRowId id)
{
  if (plan->earlier == NULL || plan->earlier->top->params != plan->params)
    return NULL;
  return find_batch (plan->earlier, id);
}

/* The children that stay in sight however they are sorted: the open ones and the kept one. */
static GArray *
list_needed_keys (const HsSnapshotPlan *plan, const HsView *view, HsRowId parent)
{
  GArray *keys = g_array_new (false, false, sizeof (uint64_t));
  GHashTableIter iter;
  const HsRowState *state;

  if (view->page_length == 0)
    return keys;
  g_hash_table_iter_init (&iter, plan->states);
  while (g_hash_table_iter_next (&iter, NULL, (void **) &state))
    if (state->parent == parent && state->open)
      g_array_append_val (keys, state->key);
  if (plan->has_kept && plan->kept_parent == parent)
    g_array_append_val (keys, plan->kept_key);
  return keys;
}

static const HsRowBatch *
add_batch (Builder *builder, const Parent *parent, HsLocated *located, uint64_t *located_key)
{
  const HsSnapshotPlan *plan = builder->plan;
  const HsRowState *state = hs_row_states_find (plan->states, parent->id);
  HsRowBatch *earlier = find_earlier_batch (plan, parent->id);
  g_autoptr (HsView) view =
      earlier != NULL ? hs_view_ref (earlier->view)
      : parent->row != NULL
          ? hs_view_open_row (parent->siblings, parent->row, builder->progress, builder->error)
          : hs_view_open (plan->params, builder->progress, builder->error);

  if (view == NULL)
    return NULL;

  g_autoptr (GArray) keys = list_needed_keys (plan, view, parent->id);
  if (parent->leads_to_revealed && view->funcs->locate != NULL)
    *located = view->funcs->locate (view, plan->reveal, located_key);
  if (*located != HS_LOCATED_NOWHERE)
    g_array_append_val (keys, *located_key);

  HsRowBatch *batch = hs_row_batch_new (view, state != NULL ? state->n_wanted : 0, keys, earlier,
                                        builder->progress, builder->error);
  if (batch != NULL)
    g_hash_table_insert (builder->snapshot->batches, g_memdup2 (&parent->id, sizeof parent->id),
                         batch);
  return batch;
}

static bool
is_open (GHashTable *states, const HsRow *row, HsRowId id)
{
  const HsRowState *state = hs_row_states_find (states, id);

  return row->has_children && (state != NULL ? state->open : row->starts_open);
}

/* Recurses as deep as the user has unfolded the tree, not as deep as the dump is. */
static bool
add_children (Builder *builder, const Parent *parent)
{
  HsSnapshot *snapshot = builder->snapshot;
  HsLocated located = HS_LOCATED_NOWHERE;
  uint64_t located_key = 0;
  const HsRowBatch *batch = add_batch (builder, parent, &located, &located_key);

  if (batch == NULL)
    return false;
  if (located == HS_LOCATED_BELOW_ROW)
    hs_row_states_set_open (builder->plan->states, parent->id, located_key, true);

  for (guint i = 0; i < batch->rows->len; i++)
    {
      const HsRow *row = batch->rows->pdata[i];
      const HsRowId id = hs_row_id (parent->id, row->key);
      const HsLocated here = row->key == located_key ? located : HS_LOCATED_NOWHERE;
      const HsLine line = { .row = row,
                            .id = id,
                            .parent = parent->line,
                            .depth = parent->child_depth,
                            .open = is_open (builder->plan->states, row, id) };
      const uint32_t position = snapshot->lines->len;

      g_array_append_val (snapshot->lines, line);
      if (here == HS_LOCATED_AT_ROW)
        snapshot->revealed = position;
      if (line.open &&
          !add_children (builder, &(Parent){ .siblings = batch->view,
                                             .row = row,
                                             .id = id,
                                             .line = position,
                                             .child_depth = line.depth + 1,
                                             .leads_to_revealed = here == HS_LOCATED_BELOW_ROW }))
        return false;
    }
  return true;
}

HsSnapshot *
hs_snapshot_new (const HsSnapshotPlan *plan, HsProgress *progress, GError **error)
{
  HsSnapshot *snapshot = g_atomic_rc_box_new0 (HsSnapshot);
  Builder builder = { .plan = plan, .snapshot = snapshot, .progress = progress, .error = error };
  const Parent top = { .id = HS_TOP_ROW,
                       .line = HS_NO_LINE,
                       .leads_to_revealed = plan->reveal.type != HS_NO_TYPE &&
                                            plan->reveal.dump == plan->params->target.dump };

  snapshot->lines = g_array_new (false, false, sizeof (HsLine));
  snapshot->batches = g_hash_table_new_full (g_int64_hash, g_int64_equal, g_free,
                                             (GDestroyNotify) hs_row_batch_unref);
  snapshot->revealed = HS_NO_LINE;
  if (!add_children (&builder, &top))
    {
      hs_snapshot_unref (snapshot);
      return NULL;
    }
  snapshot->top = find_batch (snapshot, HS_TOP_ROW)->view;
  return snapshot;
}

static void
clear_snapshot (void *data)
{
  HsSnapshot *snapshot = data;

  g_array_unref (snapshot->lines);
  g_hash_table_unref (snapshot->batches);
}

HS_DEFINE_REF_COUNTED (HsSnapshot, snapshot, hs_snapshot, clear_snapshot)

const HsLine *
hs_snapshot_line (const HsSnapshot *snapshot, uint32_t position)
{
  if (snapshot == NULL || position >= snapshot->lines->len)
    return NULL;
  return &g_array_index (snapshot->lines, HsLine, position);
}

HsRowId
hs_snapshot_parent_id (const HsSnapshot *snapshot, const HsLine *line)
{
  return line->parent == HS_NO_LINE ? HS_TOP_ROW : hs_snapshot_line (snapshot, line->parent)->id;
}

uint32_t
hs_snapshot_n_first_siblings (const HsSnapshot *snapshot, const HsLine *line)
{
  return find_batch (snapshot, hs_snapshot_parent_id (snapshot, line))->n_first;
}

uint32_t
hs_snapshot_find_id (const HsSnapshot *snapshot, HsRowId id)
{
  for (uint32_t i = 0; i < snapshot->lines->len; i++)
    if (hs_snapshot_line (snapshot, i)->id == id)
      return i;
  return HS_NO_LINE;
}

uint32_t
hs_snapshot_find_target (const HsSnapshot *snapshot, HsSelection target)
{
  for (uint32_t i = 0; i < snapshot->lines->len && target.type != HS_NO_TYPE; i++)
    if (hs_selection_equal (hs_snapshot_line (snapshot, i)->row->target, target))
      return i;
  return HS_NO_LINE;
}

static void
append_cell (GString *csv, HsViewCell cell)
{
  g_string_append_c (csv, ',');
  hs_cell_append_csv (cell, csv);
}

/* Without a @row it is the head. A share is the figure of another column, shown differently. */
static void
end_line (GString *csv, const GPtrArray *columns, const HsRow *row)
{
  for (guint i = 0; i < columns->len; i++)
    {
      const HsColumn *column = columns->pdata[i];

      if (column->style != HS_COLUMN_LABEL && column->style != HS_COLUMN_SHARE)
        append_cell (csv, row != NULL ? hs_row_get (row, column->key) : hs_cell_text (column->key));
    }
  g_string_append_c (csv, '\n');
}

GString *
hs_snapshot_to_csv (const HsSnapshot *snapshot)
{
  g_autoptr (GPtrArray) columns = hs_view_list_columns (snapshot->top, HS_FOR_TABLE);
  GString *csv = g_string_new ("level,holder,name,detail,class,address");

  end_line (csv, columns, NULL);
  for (uint32_t i = 0; i < snapshot->lines->len; i++)
    {
      const HsRow *row = hs_snapshot_line (snapshot, i)->row;
      const HsHeap *heap = row->target.type != HS_NO_TYPE ? row->target.dump->heap : NULL;

      if (row->is_aside)
        continue;
      hs_cell_append_csv (hs_cell_count (hs_snapshot_line (snapshot, i)->depth), csv);
      append_cell (csv, hs_cell_text (row->holder));
      append_cell (csv, hs_cell_text (row->title));
      append_cell (csv, hs_cell_text (row->detail));
      append_cell (
          csv, hs_cell_text (heap != NULL ? hs_heap_type (heap, row->target.type)->name : NULL));
      append_cell (csv, hs_cell_object (heap, row->target.object));
      end_line (csv, columns, row);
    }
  return csv;
}
