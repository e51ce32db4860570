/* A hash table from 64-bit ids to values, with open addressing, about half full at most. Its seed
 * is random, so a dump cannot choose ids that collide. */

#include "formats/hprof/hs-id-map.h"

#define FIRST_CAPACITY 64U

static bool
grow (HsIdMap *map, GError **error)
{
  const uint64_t old_capacity = map->slots != NULL ? map->mask + 1 : 0;
  const uint64_t capacity = MAX (old_capacity * 2, FIRST_CAPACITY);
  const HsIdMap grown = {
    .slots = hs_big_new (HsIdPair, capacity, error),
    .mask = capacity - 1,
    .length = map->length,
    .seed = old_capacity > 0 ? map->seed : (uint64_t) g_random_int () << 32 | g_random_int () | 1,
  };

  if (grown.slots == NULL)
    return false;
  for (uint64_t i = 0; i < old_capacity; i++)
    if (map->slots[i].value != 0)
      *hs_id_map_slot (&grown, map->slots[i].id) = map->slots[i];
  hs_big_free (map->slots);
  *map = grown;
  return true;
}

bool
hs_id_map_set (HsIdMap *map, uint64_t id, uint64_t value, GError **error)
{
  if ((map->slots == NULL || map->length > map->mask / 2) && !grow (map, error))
    return false;

  HsIdPair *slot = hs_id_map_slot (map, id);
  map->length += slot->value == 0;
  *slot = (HsIdPair){ id, value };
  return true;
}

void
hs_id_map_clear (HsIdMap *map)
{
  hs_big_free (map->slots);
  *map = (HsIdMap){ 0 };
}
