#pragma once

#include "base/hs-progress.h"

typedef struct
{
  uint64_t key;
  uint32_t item;
} HsKeyed;

/* Sorts a big array by key and then by item, in linear time. It may replace *@array. */
bool hs_key_sort (HsKeyed **array, uint64_t length, HsProgress *progress, GError **error);
