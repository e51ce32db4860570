#include "ui/tree/hs-row.h"

void
hs_row_add_totals (HsRow *row, const HsTotals *totals, bool analysed)
{
  hs_row_add (row, HS_FIGURE_COUNT, (int64_t) totals->count);
  hs_row_add (row, HS_FIGURE_SHALLOW, (int64_t) totals->shallow);
  hs_row_add (row, HS_FIGURE_PADDING, (int64_t) totals->padding);
  hs_row_add (row, HS_FIGURE_NATIVE, (int64_t) totals->native);
  if (!analysed)
    return;
  hs_row_add (row, HS_FIGURE_RETAINED, (int64_t) totals->retained);
  hs_row_add (row, HS_FIGURE_RETAINED_NATIVE, (int64_t) totals->retained_native);
}

char *
hs_row_text (const HsRow *row)
{
  GString *text = g_string_new (NULL);

  if (row->holder != NULL && *row->holder != '\0')
    g_string_append_printf (text, "%s" HS_ROW_SEPARATOR, row->holder);
  g_string_append (text, row->title);
  if (row->detail != NULL && *row->detail != '\0')
    g_string_append_printf (text, HS_ROW_SEPARATOR "%s", row->detail);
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

void
hs_row_clear (HsRow *row)
{
  g_free (row->holder);
  g_free (row->title);
  g_free (row->detail);
  g_free (row->note);
}
