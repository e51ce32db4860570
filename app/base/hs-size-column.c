#include "base/hs-size-column.h"

bool
hs_size_column_init (HsSizeColumn *column, uint32_t length, GError **error)
{
  *column = (HsSizeColumn){ .cells = hs_big_new (uint32_t, length, error) };
  return column->cells != NULL;
}

void
hs_size_column_clear (HsSizeColumn *column)
{
  g_clear_pointer (&column->cells, hs_big_free);
  hs_vector_clear (&column->large);
}

bool
hs_size_column_set_large (HsSizeColumn *column, uint32_t index, uint64_t size, GError **error)
{
  static GMutex lock;

  g_mutex_lock (&lock);

  uint64_t *slot = hs_vector_push (&column->large, uint64_t, error);
  if (slot != NULL)
    {
      *slot = size;
      column->cells[index] = HS_SIZE_COLUMN_LARGE + (uint32_t) (column->large.length - 1);
    }
  g_mutex_unlock (&lock);
  return slot != NULL;
}
