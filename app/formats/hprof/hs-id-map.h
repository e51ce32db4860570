#pragma once

#include "base/hs-big-array.h"

typedef struct
{
  uint64_t id;
  uint64_t value;
} HsIdPair;

/* A hash table from any id to a value other than 0. Starts as all zeroes. Its hash is seeded at
 * random, so that no file can make its ids collide. */
typedef struct
{
  HsIdPair *slots;
  uint64_t mask;
  uint64_t length;
  uint64_t seed;
} HsIdMap;

/* Replaces any value that @id has. */
bool hs_id_map_set (HsIdMap *map, uint64_t id, uint64_t value, GError **error);
void hs_id_map_clear (HsIdMap *map);

/* The slot that holds @id or else would. The map must have slots. */
static inline HsIdPair *
hs_id_map_slot (const HsIdMap *map, uint64_t id)
{
  const uint64_t mixed = id * map->seed;
  uint64_t at = ((mixed ^ mixed >> 32) * map->seed >> 32) & map->mask;

  while (map->slots[at].id != id && map->slots[at].value != 0)
    at = (at + 1) & map->mask;
  return &map->slots[at];
}

/* Returns 0 if @id is absent. */
static inline uint64_t
hs_id_map_get (const HsIdMap *map, uint64_t id)
{
  return G_LIKELY (map->slots != NULL) ? hs_id_map_slot (map, id)->value : 0;
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (HsIdMap, hs_id_map_clear)
