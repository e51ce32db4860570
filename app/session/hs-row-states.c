#include "session/hs-row-states.h"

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

static HsRowState *
add_state (GHashTable *states, const HsRowState *model)
{
  HsRowState *state = g_memdup2 (model, sizeof *model);

  g_hash_table_replace (states, &state->id, state);
  return state;
}

GHashTable *
hs_row_states_new (void)
{
  GHashTable *states = g_hash_table_new_full (g_int64_hash, g_int64_equal, NULL, g_free);

  /* Its own id cannot be its parent's, or it would count as a row of the top level. */
  add_state (states, &(HsRowState){ .id = HS_TOP_ROW, .parent = ~HS_TOP_ROW, .open = true });
  return states;
}

GHashTable *
hs_row_states_copy (GHashTable *states)
{
  GHashTable *copy = hs_row_states_new ();
  GHashTableIter iter;
  void *state;

  g_hash_table_iter_init (&iter, states);
  while (g_hash_table_iter_next (&iter, NULL, &state))
    add_state (copy, state);
  return copy;
}

HsRowState *
hs_row_states_find (GHashTable *states, HsRowId id)
{
  return g_hash_table_lookup (states, &id);
}

HsRowState *
hs_row_states_set_open (GHashTable *states, HsRowId parent, uint64_t key, bool open)
{
  const HsRowId id = hs_row_id (parent, key);
  HsRowState *state = hs_row_states_find (states, id);

  if (state == NULL)
    state = add_state (states, &(HsRowState){ .id = id, .parent = parent, .key = key });
  state->open = open;
  return state;
}

HsRowState *
hs_row_states_top (GHashTable *states)
{
  return hs_row_states_find (states, HS_TOP_ROW);
}
