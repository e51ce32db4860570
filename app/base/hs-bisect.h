#pragma once

#include <stddef.h>
#include <stdint.h>

static inline uint64_t
hs_bisect (const void *items, uint64_t length, size_t item_size, size_t key_offset, size_t key_size,
           uint64_t wanted)
{
  uint64_t low = 0;

  for (uint64_t high = length; low < high;)
    {
      const uint64_t middle = low + (high - low) / 2;
      const void *key = (const uint8_t *) items + middle * item_size + key_offset;

      if ((key_size == sizeof (uint32_t) ? *(const uint32_t *) key : *(const uint64_t *) key) <
          wanted)
        low = middle + 1;
      else
        high = middle;
    }
  return low;
}

/* Of @length items in the order of @member, a uint32_t or uint64_t: how many have it below @wanted,
 * which is also the index of the first that does not. */
#define hs_count_below(Type, items, length, member, wanted)             \
  hs_bisect ((items), (length), sizeof (Type), offsetof (Type, member), \
             sizeof ((Type *) NULL)->member, (wanted))
