#include "ui/tree/hs-sheet.h"

#include "ui/tree/hs-excerpt.h"

typedef struct
{
  const HsSheetPlan *plan;
  HsSheet *sheet;
  HsProgress *progress;
  GError **error;
} Builder;

/* A row whose children are to be added. */
typedef struct
{
  const HsBranch *siblings;
  uint32_t index;
  HsRowId id;
  uint32_t line;
  uint32_t child_depth;
  bool leads_to_revealed;
} Parent;

static HsExcerpt *
find_excerpt (const HsSheet *sheet, HsRowId id)
{
  return g_hash_table_lookup (sheet->excerpts, &id);
}

static HsExcerpt *
find_earlier_excerpt (const HsSheetPlan *plan, HsRowId id)
{
  if (plan->earlier == NULL || plan->earlier->source != plan->source)
    return NULL;
  return find_excerpt (plan->earlier, id);
}

/* The children that stay in sight however they are sorted: the open ones and the kept one. */
static GArray *
list_needed_keys (const HsSheetPlan *plan, const HsBranch *branch, HsRowId parent)
{
  GArray *keys = g_array_new (false, false, sizeof (uint64_t));
  GHashTableIter iter;
  const HsFold *fold;

  if (branch->page_length == 0)
    return keys;
  g_hash_table_iter_init (&iter, plan->folds);
  while (g_hash_table_iter_next (&iter, NULL, (void **) &fold))
    if (fold->parent == parent && fold->open)
      g_array_append_val (keys, fold->key);
  if (plan->has_kept && plan->kept_parent == parent)
    g_array_append_val (keys, plan->kept_key);
  return keys;
}

static const HsExcerpt *
add_excerpt (Builder *builder, const Parent *parent, HsLocated *located, uint64_t *located_key)
{
  const HsSheetPlan *plan = builder->plan;
  const HsFold *fold = hs_folds_find (plan->folds, parent->id);
  HsExcerpt *earlier = find_earlier_excerpt (plan, parent->id);
  g_autoptr (HsBranch) branch =
      earlier != NULL ? hs_branch_ref (earlier->branch)
                      : parent->siblings->funcs->open (parent->siblings, parent->index,
                                                       builder->progress, builder->error);

  if (branch == NULL)
    return NULL;

  g_autoptr (GArray) keys = list_needed_keys (plan, branch, parent->id);
  if (parent->leads_to_revealed && branch->funcs->locate != NULL)
    *located = branch->funcs->locate (branch, plan->reveal, located_key);
  if (*located != HS_LOCATED_NOWHERE)
    g_array_append_val (keys, *located_key);

  HsExcerpt *excerpt = hs_excerpt_new (branch, fold != NULL ? fold->n_wanted : 0, keys, earlier,
                                       builder->progress, builder->error);
  if (excerpt != NULL)
    g_hash_table_insert (builder->sheet->excerpts, g_memdup2 (&parent->id, sizeof parent->id),
                         excerpt);
  return excerpt;
}

static bool
is_open (GHashTable *folds, const HsRow *row, HsRowId id)
{
  const HsFold *fold = hs_folds_find (folds, id);

  return row->has_children && (fold != NULL ? fold->open : row->starts_open);
}

/* Recurses as deep as the user has unfolded the tree, not as deep as the dump is. */
static bool
add_children (Builder *builder, const Parent *parent)
{
  HsSheet *sheet = builder->sheet;
  HsLocated located = HS_LOCATED_NOWHERE;
  uint64_t located_key = 0;
  const HsExcerpt *excerpt = add_excerpt (builder, parent, &located, &located_key);

  if (excerpt == NULL)
    return false;
  if (located == HS_LOCATED_BELOW_ROW)
    hs_folds_set_open (builder->plan->folds, parent->id, located_key, true);

  for (guint i = 0; i < excerpt->rows->len; i++)
    {
      const HsRow *row = &g_array_index (excerpt->rows, HsRow, i);
      const HsRowId id = hs_row_id (parent->id, row->key);
      const HsLocated here = row->key == located_key ? located : HS_LOCATED_NOWHERE;
      const HsLine line = { row, id, parent->line, parent->child_depth,
                            is_open (builder->plan->folds, row, id) };
      const uint32_t position = sheet->lines->len;

      g_array_append_val (sheet->lines, line);
      if (here == HS_LOCATED_AT_ROW)
        sheet->revealed = position;
      if (line.open &&
          !add_children (builder,
                         &(Parent){ excerpt->branch, g_array_index (excerpt->indices, uint32_t, i),
                                    id, position, line.depth + 1, here == HS_LOCATED_BELOW_ROW }))
        return false;
    }
  return true;
}

HsSheet *
hs_sheet_new (const HsSheetPlan *plan, HsProgress *progress, GError **error)
{
  HsSheet *sheet = g_atomic_rc_box_new0 (HsSheet);
  Builder builder = { plan, sheet, progress, error };
  const Parent top = {
    plan->source, 0, HS_TOP_ROW, HS_NO_LINE, 0, plan->reveal.type != HS_NO_TYPE
  };

  sheet->source = hs_branch_ref (plan->source);
  sheet->lines = g_array_new (false, false, sizeof (HsLine));
  sheet->excerpts = g_hash_table_new_full (g_int64_hash, g_int64_equal, g_free,
                                           (GDestroyNotify) hs_excerpt_unref);
  sheet->revealed = HS_NO_LINE;
  if (!add_children (&builder, &top))
    {
      hs_sheet_unref (sheet);
      return NULL;
    }
  sheet->top = find_excerpt (sheet, HS_TOP_ROW)->branch;
  return sheet;
}

HsSheet *
hs_sheet_ref (HsSheet *sheet)
{
  return g_atomic_rc_box_acquire (sheet);
}

static void
clear_sheet (void *data)
{
  HsSheet *sheet = data;

  g_array_unref (sheet->lines);
  g_hash_table_unref (sheet->excerpts);
  hs_branch_unref (sheet->source);
}

void
hs_sheet_unref (HsSheet *sheet)
{
  g_atomic_rc_box_release_full (sheet, clear_sheet);
}

const HsLine *
hs_sheet_line (const HsSheet *sheet, uint32_t position)
{
  if (sheet == NULL || position >= sheet->lines->len)
    return NULL;
  return &g_array_index (sheet->lines, HsLine, position);
}

HsRowId
hs_sheet_parent_id (const HsSheet *sheet, const HsLine *line)
{
  return line->parent == HS_NO_LINE ? HS_TOP_ROW : hs_sheet_line (sheet, line->parent)->id;
}

uint32_t
hs_sheet_n_first_siblings (const HsSheet *sheet, const HsLine *line)
{
  return find_excerpt (sheet, hs_sheet_parent_id (sheet, line))->n_first;
}

uint32_t
hs_sheet_find_id (const HsSheet *sheet, HsRowId id)
{
  for (uint32_t i = 0; i < sheet->lines->len; i++)
    if (hs_sheet_line (sheet, i)->id == id)
      return i;
  return HS_NO_LINE;
}

uint32_t
hs_sheet_find_target (const HsSheet *sheet, HsSelection target)
{
  for (uint32_t i = 0; i < sheet->lines->len && target.type != HS_NO_TYPE; i++)
    if (hs_selection_equal (hs_sheet_line (sheet, i)->row->target, target))
      return i;
  return HS_NO_LINE;
}
