#pragma once

#include <glib.h>
#include <stdbool.h>
#include <stdint.h>

/* Names a row in a tree. It is a hash of the keys that lead to it. It outlives sorting, filtering
 * and the arrival of retained sizes. */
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
} HsRowState;

/* A table from HsRowId to HsRowState. Rows that were never touched are absent. */
GHashTable *hs_row_states_new (void);
GHashTable *hs_row_states_copy (GHashTable *states);
HsRowState *hs_row_states_find (GHashTable *states, HsRowId id);
HsRowState *hs_row_states_set_open (GHashTable *states, HsRowId parent, uint64_t key, bool open);

/* The state of the unseen row above the top level. */
HsRowState *hs_row_states_top (GHashTable *states);
