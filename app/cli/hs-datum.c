#include "cli/hs-datum.h"

#include "analysis/hs-analysis.h"
#include "base/hs-csv.h"
#include "base/hs-units.h"
#include "heap/hs-describe.h"

#include <glib/gi18n.h>
#include <inttypes.h>
#include <math.h>

HsDatum
hs_datum_text (const char *text)
{
  return (HsDatum){ .kind = text != NULL ? HS_DATUM_TEXT : HS_DATUM_NULL, .text = text };
}

HsDatum
hs_datum_share (uint64_t part, uint64_t whole)
{
  return (HsDatum){ .kind = HS_DATUM_SHARE, .number = part, .whole = whole };
}

HsDatum
hs_datum_object (const HsHeap *heap, HsObject node)
{
  return hs_node_is_object (node) ? hs_datum_address (hs_object_address (heap, node))
                                  : HS_NULL_DATUM;
}

static HsDatum
real_datum (const HsHeap *heap, HsValue value, char **storage)
{
  if (isnan (value.real))
    return hs_datum_text ("NaN");
  if (isinf (value.real))
    return hs_datum_text (value.real < 0 ? "-Infinity" : "Infinity");
  *storage = hs_describe_value (heap, value);
  return (HsDatum){ .kind = HS_DATUM_LITERAL, .text = *storage };
}

static HsDatum
character_datum (uint64_t unit, char **storage)
{
  const uint8_t bytes[] = { (uint8_t) unit, (uint8_t) (unit >> 8) };

  *storage = hs_text_decode (bytes, sizeof bytes, HS_ENCODING_UTF16_LE, 1);
  return hs_datum_text (*storage);
}

HsDatum
hs_datum_value (const HsHeap *heap, HsValue value, char **storage)
{
  switch (value.kind)
    {
    case HS_VALUE_OBJECT:
      return hs_datum_object (heap, value.object);
    case HS_VALUE_DANGLING:
    case HS_VALUE_RAW:
      return hs_datum_address (value.bits);
    case HS_VALUE_BOOLEAN:
      return hs_datum_boolean (value.bits != 0);
    case HS_VALUE_CHAR:
      return character_datum (value.bits, storage);
    case HS_VALUE_SIGNED:
      return hs_datum_integer (value.integer);
    case HS_VALUE_UNSIGNED:
      return hs_datum_count (value.bits);
    case HS_VALUE_FLOAT:
    case HS_VALUE_DOUBLE:
      return real_datum (heap, value, storage);
    default:
      return HS_NULL_DATUM;
    }
}

char *
hs_datum_to_text (const HsDatum *datum)
{
  switch (datum->kind)
    {
    case HS_DATUM_TEXT:
    case HS_DATUM_LITERAL:
      return hs_text_is_plain (datum->text) ? g_strdup (datum->text) : hs_text_escape (datum->text);
    case HS_DATUM_BOOLEAN:
      return g_strdup (datum->number != 0 ? _ ("yes") : _ ("no"));
    case HS_DATUM_ADDRESS:
      return hs_format_address (datum->number);
    case HS_DATUM_COUNT:
      return hs_format_count (datum->number);
    case HS_DATUM_SIZE:
      return hs_format_size (datum->number);
    case HS_DATUM_INTEGER:
      return g_strdup_printf ("%" PRId64, datum->integer);
    case HS_DATUM_COUNT_CHANGE:
      return hs_format_count_change (datum->integer);
    case HS_DATUM_SIZE_CHANGE:
      return hs_format_size_change (datum->integer);
    case HS_DATUM_SHARE:
      return hs_format_share (datum->number, datum->whole);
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
append_for_scripts (const HsDatum *datum, GString *out)
{
  switch (datum->kind)
    {
    case HS_DATUM_LITERAL:
      g_string_append (out, datum->text);
      break;
    case HS_DATUM_BOOLEAN:
      g_string_append (out, datum->number != 0 ? "true" : "false");
      break;
    case HS_DATUM_ADDRESS:
      g_string_append (out, "0x");
      append_digits (out, datum->number, 16);
      break;
    case HS_DATUM_INTEGER:
    case HS_DATUM_COUNT_CHANGE:
    case HS_DATUM_SIZE_CHANGE:
      if (datum->integer < 0)
        g_string_append_c (out, '-');
      append_digits (out, datum->integer < 0 ? 0 - datum->number : datum->number, 10);
      break;
    default:
      append_digits (out, datum->number, 10);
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
hs_datum_append_json (const HsDatum *datum, GString *out)
{
  if (datum->kind == HS_DATUM_NULL)
    g_string_append (out, "null");
  else if (datum->kind == HS_DATUM_TEXT)
    append_json_string (datum->text, out);
  else if (datum->kind == HS_DATUM_ADDRESS)
    {
      g_string_append_c (out, '"');
      append_for_scripts (datum, out);
      g_string_append_c (out, '"');
    }
  else
    append_for_scripts (datum, out);
}

void
hs_datum_append_csv (const HsDatum *datum, GString *out)
{
  if (datum->kind == HS_DATUM_TEXT)
    hs_csv_append_text (out, datum->text);
  else if (datum->kind != HS_DATUM_NULL)
    append_for_scripts (datum, out);
}
