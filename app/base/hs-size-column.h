#pragma once

#include "base/hs-big-array.h"

/* 64-bit sizes in 32 bits each: the rare size of 2 GiB or more stands in a table of its own. */
typedef struct
{
  uint32_t *cells;
  HsVector large; /* uint64_t */
} HsSizeColumn;

#define HS_SIZE_COLUMN_LARGE 0x80000000U

bool hs_size_column_init (HsSizeColumn *column, uint32_t length, GError **error);
void hs_size_column_clear (HsSizeColumn *column);
bool hs_size_column_set_large (HsSizeColumn *column, uint32_t index, uint64_t size, GError **error);

/* Threads may set different cells at once, as long as none is read meanwhile. */
static inline bool
hs_size_column_set (HsSizeColumn *column, uint32_t index, uint64_t size, GError **error)
{
  if (G_UNLIKELY (size >= HS_SIZE_COLUMN_LARGE))
    return hs_size_column_set_large (column, index, size, error);
  column->cells[index] = (uint32_t) size;
  return true;
}

static inline uint64_t
hs_size_column_get (const HsSizeColumn *column, uint32_t index)
{
  const uint32_t cell = column->cells[index];

  if (G_UNLIKELY (cell >= HS_SIZE_COLUMN_LARGE))
    return hs_vector_at (&column->large, uint64_t, cell - HS_SIZE_COLUMN_LARGE);
  return cell;
}
