#include "cli/hs-cell.h"

#include "analysis/hs-dominator-tree.h"
#include "base/hs-csv.h"
#include "base/hs-units.h"
#include "heap/hs-describe.h"

#include <glib/gi18n.h>
#include <inttypes.h>
#include <math.h>

HsCell
hs_cell_text (const char *text)
{
  return (HsCell){ .kind = text != NULL ? HS_CELL_TEXT : HS_CELL_NULL, .text = text };
}

HsCell
hs_cell_share (uint64_t part, uint64_t whole)
{
  return (HsCell){ .kind = HS_CELL_SHARE, .number = part, .whole = whole };
}

HsCell
hs_cell_object (const HsHeap *heap, HsObject node)
{
  return hs_node_is_object (node) ? hs_cell_address (hs_object_address (heap, node)) : HS_NULL_CELL;
}

static HsCell
real_cell (const HsHeap *heap, HsValue value, char **storage)
{
  if (isnan (value.real))
    return hs_cell_text ("NaN");
  if (isinf (value.real))
    return hs_cell_text (value.real < 0 ? "-Infinity" : "Infinity");
  *storage = hs_describe_value (heap, value);
  return (HsCell){ .kind = HS_CELL_LITERAL, .text = *storage };
}

static HsCell
character_cell (uint64_t unit, char **storage)
{
  const uint8_t bytes[] = { (uint8_t) unit, (uint8_t) (unit >> 8) };

  *storage = hs_text_decode (bytes, sizeof bytes, HS_ENCODING_UTF16_LE, 1);
  return hs_cell_text (*storage);
}

HsCell
hs_cell_value (const HsHeap *heap, HsValue value, char **storage)
{
  switch (value.kind)
    {
    case HS_VALUE_OBJECT:
      return hs_cell_object (heap, value.object);
    case HS_VALUE_DANGLING:
    case HS_VALUE_RAW:
      return hs_cell_address (value.bits);
    case HS_VALUE_BOOLEAN:
      return hs_cell_boolean (value.bits != 0);
    case HS_VALUE_CHAR:
      return character_cell (value.bits, storage);
    case HS_VALUE_SIGNED:
      return hs_cell_integer (value.integer);
    case HS_VALUE_UNSIGNED:
      return hs_cell_count (value.bits);
    case HS_VALUE_FLOAT:
    case HS_VALUE_DOUBLE:
      return real_cell (heap, value, storage);
    default:
      return HS_NULL_CELL;
    }
}

char *
hs_cell_to_text (const HsCell *cell)
{
  switch (cell->kind)
    {
    case HS_CELL_TEXT:
    case HS_CELL_LITERAL:
      return hs_text_is_plain (cell->text) ? g_strdup (cell->text) : hs_text_escape (cell->text);
    case HS_CELL_BOOLEAN:
      return g_strdup (cell->number != 0 ? _("yes") : _("no"));
    case HS_CELL_ADDRESS:
      return hs_format_address (cell->number);
    case HS_CELL_COUNT:
      return hs_format_count (cell->number);
    case HS_CELL_SIZE:
      return hs_format_size (cell->number);
    case HS_CELL_INTEGER:
      return g_strdup_printf ("%" PRId64, cell->integer);
    case HS_CELL_COUNT_CHANGE:
      return hs_format_count_change (cell->integer);
    case HS_CELL_SIZE_CHANGE:
      return hs_format_size_change (cell->integer);
    case HS_CELL_SHARE:
      return hs_format_share (cell->number, cell->whole);
    default:
      return g_strdup ("");
    }
}

/* printf () would take most of the time that a million rows need. */
static inline void
append_digits (GString *out, uint64_t number, uint32_t base)
{
  char digits[20];
  size_t first = sizeof digits;

  do
    digits[--first] = "0123456789abcdef"[number % base];
  while ((number /= base) != 0);
  g_string_append_len (out, digits + first, (gssize) (sizeof digits - first));
}

/* What JSON and CSV spell alike, but for the quotes around an address. */
static void
append_for_scripts (const HsCell *cell, GString *out)
{
  switch (cell->kind)
    {
    case HS_CELL_LITERAL:
      g_string_append (out, cell->text);
      break;
    case HS_CELL_BOOLEAN:
      g_string_append (out, cell->number != 0 ? "true" : "false");
      break;
    case HS_CELL_ADDRESS:
      g_string_append (out, "0x");
      append_digits (out, cell->number, 16);
      break;
    case HS_CELL_INTEGER:
    case HS_CELL_COUNT_CHANGE:
    case HS_CELL_SIZE_CHANGE:
      if (cell->integer < 0)
        g_string_append_c (out, '-');
      append_digits (out, cell->integer < 0 ? 0 - cell->number : cell->number, 10);
      break;
    default:
      append_digits (out, cell->number, 10);
      break;
    }
}

static void
append_json_string (const char *text, GString *out)
{
  if (!hs_text_is_plain (text))
    {
      /* Every escape that this writes is also one of JSON's. */
      g_autofree char *quoted = hs_text_quote (text);

      g_string_append (out, quoted);
      return;
    }
  g_string_append_c (out, '"');
  for (const char *at = text; *at != '\0'; at++)
    {
      if (*at == '"' || *at == '\\')
        g_string_append_c (out, '\\');
      g_string_append_c (out, *at);
    }
  g_string_append_c (out, '"');
}

void
hs_cell_append_json (const HsCell *cell, GString *out)
{
  if (cell->kind == HS_CELL_NULL)
    g_string_append (out, "null");
  else if (cell->kind == HS_CELL_TEXT)
    append_json_string (cell->text, out);
  else if (cell->kind == HS_CELL_ADDRESS)
    {
      g_string_append_c (out, '"');
      append_for_scripts (cell, out);
      g_string_append_c (out, '"');
    }
  else
    append_for_scripts (cell, out);
}

void
hs_cell_append_csv (const HsCell *cell, GString *out)
{
  if (cell->kind == HS_CELL_TEXT)
    hs_csv_append_text (out, cell->text);
  else if (cell->kind != HS_CELL_NULL)
    append_for_scripts (cell, out);
}
