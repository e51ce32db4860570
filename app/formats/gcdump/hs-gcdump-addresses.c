/* Finds an object by its address, in an open hash table of 4-byte slots. The addresses themselves
 * stay in the file. */

#include "formats/gcdump/hs-gcdump-private.h"

#include <glib/gi18n.h>

/* Where the file ends before its addresses, a node's number stands in. */
uint64_t
hs_gcdump_address (const HsHeap *heap, HsObject object)
{
  const HsGcdump *dump = heap->runtime_data;
  const uint32_t node = dump->object_nodes[object];
  const uint64_t address = hs_gcdump_file_address (&dump->file, node);

  return address != 0 ? address : (uint64_t) node + 1;
}

/* Returns the slot that holds @address, or else the free one where it belongs. */
static uint32_t *
find_slot (const HsHeap *heap, uint64_t address)
{
  const HsGcdump *dump = heap->runtime_data;
  const uint64_t mask = ((uint64_t) 1 << dump->address_bits) - 1;
  const uint64_t mixed = address * dump->address_seed;
  uint64_t slot = (mixed ^ mixed >> 32) * dump->address_seed >> (64 - dump->address_bits);

  while (dump->address_slots[slot] != 0 &&
         hs_gcdump_address (heap, dump->address_slots[slot] - 1) != address)
    slot = (slot + 1) & mask;
  return &dump->address_slots[slot];
}

HsObject
hs_gcdump_find (const HsHeap *heap, uint64_t address)
{
  const uint32_t found = *find_slot (heap, address);

  return found != 0 ? found - 1 : HS_NO_OBJECT;
}

bool
hs_gcdump_index_addresses (HsHeap *heap, HsProgress *progress, GError **error)
{
  HsGcdump *dump = heap->runtime_data;

  /* A file cannot make its addresses collide under a seed that it does not know. */
  dump->address_seed = (uint64_t) g_random_int () << 32 | g_random_int () | 1;
  dump->address_bits = g_bit_storage (heap->n_objects + heap->n_objects / 2 + 1);
  dump->address_slots = hs_big_new (uint32_t, (uint64_t) 1 << dump->address_bits, error);
  if (dump->address_slots == NULL)
    return false;
  hs_progress_begin (progress, _ ("Indexing addresses"), heap->n_objects);
  for (HsObject object = 0; object < heap->n_objects; object++)
    {
      if (!hs_progress_step (progress, object, error))
        return false;
      *find_slot (heap, hs_gcdump_address (heap, object)) = object + 1;
    }
  return true;
}
