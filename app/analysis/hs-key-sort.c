#include "analysis/hs-key-sort.h"

#include "base/hs-big-array.h"

#define DIGIT_BITS 11U
#define N_DIGITS (1U << DIGIT_BITS)

typedef struct
{
  HsKeyed *from;
  HsKeyed *to;
  uint64_t length;
  HsProgress *progress;
} Sorter;

static inline uint32_t
digit_of (const HsKeyed *keyed, bool of_item, uint32_t shift)
{
  return (uint32_t) ((of_item ? keyed->item : keyed->key) >> shift) % N_DIGITS;
}

static bool
sort_by_digit (Sorter *sorter, bool of_item, uint32_t shift, GError **error)
{
  HsKeyed *from = sorter->from;
  uint64_t ends[N_DIGITS] = { 0 };

  for (uint64_t i = 0; i < sorter->length; i++)
    ends[digit_of (&from[i], of_item, shift)]++;
  for (uint32_t digit = 1; digit < N_DIGITS; digit++)
    ends[digit] += ends[digit - 1];
  for (uint64_t i = sorter->length; i-- > 0;)
    {
      sorter->to[--ends[digit_of (&from[i], of_item, shift)]] = from[i];
      if (!hs_progress_step (sorter->progress, i, error))
        return false;
    }
  sorter->from = sorter->to;
  sorter->to = from;
  return true;
}

/* Lowest digit first, passing over the bits in which all are alike. */
static bool
sort_by_bits (Sorter *sorter, bool of_item, uint64_t varying, GError **error)
{
  while (varying != 0)
    {
      const uint32_t shift = (uint32_t) __builtin_ctzll (varying);

      if (!sort_by_digit (sorter, of_item, shift, error))
        return false;
      varying &= ~((uint64_t) (N_DIGITS - 1) << shift);
    }
  return true;
}

bool
hs_key_sort (HsKeyed **array, uint64_t length, HsProgress *progress, GError **error)
{
  Sorter sorter = { *array, hs_big_new (HsKeyed, length, error), length, progress };
  const HsKeyed *given = *array;
  uint64_t varying_keys = 0;
  uint32_t varying_items = 0;
  bool items_ascend = true;

  if (sorter.to == NULL)
    return false;
  for (uint64_t i = 1; i < length; i++)
    {
      varying_keys |= given[i].key ^ given[0].key;
      varying_items |= given[i].item ^ given[0].item;
      items_ascend &= given[i].item >= given[i - 1].item;
    }

  const bool sorted = sort_by_bits (&sorter, true, items_ascend ? 0 : varying_items, error) &&
                      sort_by_bits (&sorter, false, varying_keys, error);
  *array = sorter.from;
  hs_big_free (sorter.to);
  return sorted;
}
