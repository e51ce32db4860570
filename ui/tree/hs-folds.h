#pragma once

#include <glib.h>
#include <stdbool.h>
#include <stdint.h>

/* A row's place in a tree: a hash of the keys that lead to it. It outlives sorting, filtering and
 * the arrival of retained sizes. */
typedef uint64_t HsRowId;

#define HS_TOP_ROW ((HsRowId) 0)

HsRowId hs_row_id (HsRowId parent, uint64_t key);

/* What the user has done to one row. */
typedef struct
{
  HsRowId id;
  HsRowId parent;
  uint64_t key;
  bool open;
  uint32_t n_wanted; /* How many children to show; 0 for the first page. */
} HsFold;

/* A table from HsRowId to HsFold. Rows that were never touched are absent. */
GHashTable *hs_folds_new (void);
GHashTable *hs_folds_copy (GHashTable *folds);
HsFold *hs_folds_find (GHashTable *folds, HsRowId id);
HsFold *hs_folds_set_open (GHashTable *folds, HsRowId parent, uint64_t key, bool open);

/* The fold of the unseen row above the top level. */
HsFold *hs_folds_top (GHashTable *folds);
