#include "base/hs-csv.h"

#include "base/hs-text.h"

void
hs_csv_append_text (GString *out, const char *text)
{
  g_autofree char *escaped = hs_text_is_plain (text) ? NULL : hs_text_escape (text);
  const char *safe = escaped != NULL ? escaped : text;
  const char first = safe[strspn (safe, " ")];

  /* Spreadsheets in many countries split at semicolons. */
  const bool needs_quotes = strpbrk (safe, "\",;") != NULL;

  if (needs_quotes)
    g_string_append_c (out, '"');
  if (first != '\0' && strchr ("=+-@", first) != NULL)
    g_string_append_c (out, '\'');
  for (const char *at = safe; *at != '\0'; at++)
    {
      if (*at == '"')
        g_string_append_c (out, '"');
      g_string_append_c (out, *at);
    }
  if (needs_quotes)
    g_string_append_c (out, '"');
}
