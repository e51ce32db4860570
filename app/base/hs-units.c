#include "base/hs-units.h"

#include <glib/gi18n.h>
#include <inttypes.h>
#include <locale.h>

char *
hs_format_size (uint64_t bytes)
{
  static const char *const units[] = { "kB", "MB", "GB", "TB", "PB", "EB" };
  double amount = (double) bytes / 1000;
  size_t unit = 0;

  if (bytes < 1000)
    return g_strdup_printf ("%" PRIu64 " B", bytes);
  for (; amount >= 999.95 && unit + 1 < G_N_ELEMENTS (units); unit++)
    amount /= 1000;
  return g_strdup_printf ("%.1f %s", amount, units[unit]);
}

char *
hs_bind_sizes (const char *text)
{
  g_auto (GStrv) pieces =
      g_regex_split_simple ("(?<=[0-9]) (?=[kMGTPE]?B(?![A-Za-z]))", text, 0, 0);

  return g_strjoinv ("\u00a0", pieces);
}

char *
hs_format_count (uint64_t count)
{
  const char *separator = localeconv ()->thousands_sep;
  g_autofree char *digits = g_strdup_printf ("%" PRIu64, count);
  GString *text = g_string_new (digits);

  /* The C locale groups nothing, but long figures are unreadable that way. */
  if (*separator == '\0' || !g_utf8_validate (separator, -1, NULL))
    separator = *localeconv ()->decimal_point == ',' ? "." : ",";
  for (gssize at = (gssize) text->len - 3; at > 0; at -= 3)
    g_string_insert (text, at, separator);
  return g_string_free (text, FALSE);
}

static char *
format_change (int64_t change, char *(*format) (uint64_t))
{
  g_autofree char *amount = format (change < 0 ? 0 - (uint64_t) change : (uint64_t) change);

  if (change == 0)
    return g_steal_pointer (&amount);
  return g_strconcat (change < 0 ? "−" : "+", amount, NULL);
}

char *
hs_format_size_change (int64_t bytes)
{
  return format_change (bytes, hs_format_size);
}

char *
hs_format_count_change (int64_t count)
{
  return format_change (count, hs_format_count);
}

char *
hs_format_share (uint64_t part, uint64_t all)
{
  const double percent = all == 0 ? 0.0 : 100.0 * (double) part / (double) all;

  if (percent > 0 && percent < 0.05)
    /* Translators: a percentage that is too small to show. */
    return g_strdup_printf (_ ("<%.1f%%"), 0.1);
  /* Translators: a percentage. */
  return g_strdup_printf (_ ("%.1f%%"), percent);
}

char *
hs_format_address (uint64_t address)
{
  return g_strdup_printf ("0x%" PRIx64, address);
}

unsigned long
hs_plural (uint64_t count)
{
  const uint64_t million = 1000000;

  return (unsigned long) (count < million ? count : million + count % million);
}

bool
hs_parse_size (const char *text, uint64_t *bytes)
{
  static const char prefixes[] = "kmgt";
  const size_t n_digits = strspn (text, "0123456789.");
  char *rest = NULL;
  double amount = g_ascii_strtod (text, &rest);

  if (n_digits == 0 || rest != text + n_digits)
    return false;
  while (*rest == ' ')
    rest++;

  const char *prefix = *rest != '\0' ? strchr (prefixes, g_ascii_tolower (*rest)) : NULL;
  if (prefix != NULL)
    {
      const bool binary = g_ascii_tolower (rest[1]) == 'i';

      for (const char *each = prefixes; each <= prefix; each++)
        amount *= binary ? 1024 : 1000;
      rest += binary ? 2 : 1;
    }
  if ((*rest != '\0' && g_ascii_strcasecmp (rest, "b") != 0) || amount >= 0x1p63)
    return false;
  *bytes = (uint64_t) amount + (amount - (double) (uint64_t) amount >= 0.5);
  return true;
}

bool
hs_parse_address (const char *text, uint64_t *address)
{
  /* An address with its 0x may follow a description, as in "Order @ 0x7c0411a28". */
  static const char pattern[] = "^(?:.*[\\s@=(\\[](?=0x)|[\\s@\"'(\\[]*)(?:0x)?"
                                "([0-9a-f][0-9a-f`_]*)h?[\\s\"')\\],:;.]*$";
  g_autofree char *valid = g_utf8_make_valid (text, -1);
  g_autoptr (GRegex) regex = g_regex_new (pattern, G_REGEX_CASELESS, 0, NULL);
  g_autoptr (GMatchInfo) match = NULL;
  uint64_t value = 0;

  if (!g_regex_match (regex, valid, 0, &match))
    return false;

  g_autofree char *digits = g_match_info_fetch (match, 1);
  for (const char *at = digits; *at != '\0'; at++)
    if (g_ascii_isxdigit (*at))
      {
        if (value >> 60 != 0)
          return false;
        value = value << 4 | (uint64_t) g_ascii_xdigit_value (*at);
      }
  *address = value;
  return true;
}
