/* A row keeps its cells by name, in the order they were set. There are about a dozen, so a linear
 * search beats any table. */

#include "views/hs-row.h"

#define CELLS_AT_ONCE 16U

HsRow *
hs_row_new (HsMedium medium, uint64_t index)
{
  HsRow *row = g_atomic_rc_box_new (HsRow);

  *row = (HsRow){ .medium = medium,
                  .index = index,
                  .key = index,
                  .target = HS_NO_SELECTION,
                  .map_key = HS_NO_OBJECT };
  return row;
}

void
hs_row_set (HsRow *row, const char *key, HsViewCell cell)
{
  if (row->n_cells % CELLS_AT_ONCE == 0)
    row->cells = g_renew (HsNamedCell, row->cells, row->n_cells + CELLS_AT_ONCE);
  row->cells[row->n_cells++] = (HsNamedCell){ .key = key, .cell = cell };
}

HsViewCell
hs_row_get (const HsRow *row, const char *key)
{
  for (uint32_t i = row->n_cells; i > 0; i--)
    {
      const char *name = row->cells[i - 1].key;

      if (name == key || (*name == *key && strcmp (name, key) == 0))
        return row->cells[i - 1].cell;
    }
  return HS_NULL_CELL;
}

void
hs_row_set_totals (HsRow *row, const HsTotals *totals, bool with_retained)
{
  hs_row_set (row, "count", hs_cell_count (totals->count));
  hs_row_set (row, "shallow", hs_cell_size (totals->shallow));
  hs_row_set (row, "padding", hs_cell_size (totals->padding));
  hs_row_set (row, "native", hs_cell_size (totals->native));
  if (!with_retained)
    return;
  hs_row_set (row, "retained", hs_cell_size (totals->retained));
  hs_row_set (row, "retained_native", hs_cell_size (totals->retained_native));
}

char *
hs_row_text (const HsRow *row)
{
  const char *const parts[] = { row->holder, row->title, row->detail };
  GString *text = g_string_new (NULL);

  for (size_t i = 0; i < G_N_ELEMENTS (parts); i++)
    if (parts[i] != NULL && *parts[i] != '\0')
      g_string_append_printf (text, "%s%s", text->len > 0 ? HS_ROW_SEPARATOR : "", parts[i]);
  return g_string_free (text, false);
}

/* FNV-1a. Short obfuscated names collide under g_str_hash (). */
uint64_t
hs_row_key_for_name (const char *name)
{
  uint64_t hash = 0xcbf29ce484222325U;

  for (const char *next = name; *next != '\0'; next++)
    hash = (hash ^ (uint8_t) *next) * 0x100000001b3U;
  return hash;
}
