#include "ui/tree/hs-folds.h"

static uint64_t
scramble (uint64_t bits)
{
  bits = (bits ^ (bits >> 30)) * 0xbf58476d1ce4e5b9U;
  bits = (bits ^ (bits >> 27)) * 0x94d049bb133111ebU;
  return bits ^ (bits >> 31);
}

HsRowId
hs_row_id (HsRowId parent, uint64_t key)
{
  return scramble (scramble (parent + 1) + key);
}

static HsFold *
add_fold (GHashTable *folds, const HsFold *model)
{
  HsFold *fold = g_memdup2 (model, sizeof *model);

  g_hash_table_replace (folds, &fold->id, fold);
  return fold;
}

GHashTable *
hs_folds_new (void)
{
  GHashTable *folds = g_hash_table_new_full (g_int64_hash, g_int64_equal, NULL, g_free);

  /* Its own id cannot be its parent's, or it would count as a row of the top level. */
  add_fold (folds, &(HsFold){ .id = HS_TOP_ROW, .parent = ~HS_TOP_ROW, .open = true });
  return folds;
}

GHashTable *
hs_folds_copy (GHashTable *folds)
{
  GHashTable *copy = hs_folds_new ();
  GHashTableIter iter;
  void *fold;

  g_hash_table_iter_init (&iter, folds);
  while (g_hash_table_iter_next (&iter, NULL, &fold))
    add_fold (copy, fold);
  return copy;
}

HsFold *
hs_folds_find (GHashTable *folds, HsRowId id)
{
  return g_hash_table_lookup (folds, &id);
}

HsFold *
hs_folds_set_open (GHashTable *folds, HsRowId parent, uint64_t key, bool open)
{
  const HsRowId id = hs_row_id (parent, key);
  HsFold *fold = hs_folds_find (folds, id);

  if (fold == NULL)
    fold = add_fold (folds, &(HsFold){ .id = id, .parent = parent, .key = key });
  fold->open = open;
  return fold;
}

HsFold *
hs_folds_top (GHashTable *folds)
{
  return hs_folds_find (folds, HS_TOP_ROW);
}
