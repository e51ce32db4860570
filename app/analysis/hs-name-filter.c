#include "analysis/hs-name-filter.h"

#include <glib.h>

char *
hs_name_filter_new (const char *text)
{
  g_autofree char *valid = g_utf8_make_valid (text != NULL ? text : "", -1);

  return g_utf8_casefold (g_strstrip (valid), -1);
}

bool
hs_name_filter_matches (const char *filter, const char *name)
{
  if (*filter == '\0')
    return true;

  g_autofree char *folded =
      g_str_is_ascii (name) ? g_ascii_strdown (name, -1) : g_utf8_casefold (name, -1);
  return strstr (folded, filter) != NULL;
}
