#include "views/hs-cell.h"

#include "analysis/hs-analysis.h"
#include "base/hs-units.h"
#include "heap/hs-describe.h"

#include <glib/gi18n.h>
#include <inttypes.h>
#include <math.h>

HsViewCell
hs_cell_take_text (char *text)
{
  HsViewCell cell = hs_cell_text (text);

  cell.is_owned = text != NULL;
  return cell;
}

HsViewCell
hs_cell_object (const HsHeap *heap, HsObject node)
{
  return hs_node_is_object (node) ? hs_cell_address (hs_object_address (heap, node)) : HS_NULL_CELL;
}

static HsViewCell
real_cell (const HsHeap *heap, HsValue value)
{
  if (isnan (value.real))
    return hs_cell_text ("NaN");
  if (isinf (value.real))
    return hs_cell_text (value.real < 0 ? "-Infinity" : "Infinity");
  return (HsViewCell){ .kind = HS_CELL_LITERAL,
                       .is_owned = true,
                       .text = hs_describe_value (heap, value) };
}

HsViewCell
hs_cell_value (const HsHeap *heap, HsValue value)
{
  const uint8_t unit[] = { (uint8_t) value.bits, (uint8_t) (value.bits >> 8) };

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
      return hs_cell_take_text (hs_text_decode (unit, sizeof unit, HS_ENCODING_UTF16_LE, 1));
    case HS_VALUE_SIGNED:
      return hs_cell_integer (value.integer);
    case HS_VALUE_UNSIGNED:
      return hs_cell_count (value.bits);
    case HS_VALUE_FLOAT:
    case HS_VALUE_DOUBLE:
      return real_cell (heap, value);
    default:
      return HS_NULL_CELL;
    }
}

static char *
join_texts (const GPtrArray *texts)
{
  g_autoptr (GString) joined = g_string_new (NULL);

  for (guint i = 0; i < texts->len; i++)
    g_string_append_printf (joined, i > 0 ? " %s" : "%s", (const char *) texts->pdata[i]);
  return hs_text_escape (joined->str);
}

char *
hs_cell_to_text (HsViewCell cell)
{
  switch (cell.kind)
    {
    case HS_CELL_TEXT:
    case HS_CELL_LITERAL:
      return hs_text_is_plain (cell.text) ? g_strdup (cell.text) : hs_text_escape (cell.text);
    case HS_CELL_BOOLEAN:
      return g_strdup (cell.number != 0 ? _ ("yes") : _ ("no"));
    case HS_CELL_ADDRESS:
      return hs_format_address (cell.number);
    case HS_CELL_COUNT:
      return hs_format_count (cell.number);
    case HS_CELL_SIZE:
      return hs_format_size (cell.number);
    case HS_CELL_INTEGER:
      return g_strdup_printf ("%" PRId64, cell.integer);
    case HS_CELL_COUNT_CHANGE:
      return hs_format_count_change (cell.integer);
    case HS_CELL_SIZE_CHANGE:
      return hs_format_size_change (cell.integer);
    case HS_CELL_TEXTS:
      return join_texts (cell.texts);
    default:
      return g_strdup ("");
    }
}
