#include "analysis/classes/hs-name-filter.h"

#include "heap/hs-type-spelling.h"

char *
hs_name_filter_new (const char *text)
{
  return g_strstrip (g_utf8_make_valid (text != NULL ? text : "", -1));
}

static char *
fold_case (const char *text)
{
  return g_str_is_ascii (text) ? g_ascii_strdown (text, -1) : g_utf8_casefold (text, -1);
}

/* Source code has a dot before a nested class, and the JVM a slash after a package. */
static bool
stands_for (char typed, char own)
{
  const bool starts_nested = own == '$' || own == '+';

  return typed == own || (typed == '/' && own == '.') ||
         (starts_nested && (typed == '.' || typed == '$' || typed == '+'));
}

static bool
holds_text (const char *name, const char *text)
{
  for (; *name != '\0'; name++)
    {
      size_t i = 0;

      while (text[i] != '\0' && stands_for (text[i], name[i]))
        i++;
      if (text[i] == '\0')
        return true;
    }
  return false;
}

bool
hs_name_filter_matches (const HsLanguage *language, const char *filter, const char *name)
{
  if (*filter == '\0')
    return true;

  g_autofree char *folded_filter = fold_case (filter);
  g_autofree char *folded_name = fold_case (name);
  if (holds_text (folded_name, folded_filter))
    return true;

  g_autofree char *wanted = hs_type_spelling_new (language, filter);
  if (g_str_equal (wanted, filter) && strchr (filter, '<') == NULL)
    return false;

  g_autofree char *own = hs_type_spelling_new (language, name);
  return *wanted != '\0' && hs_type_spelling_matches (wanted, own);
}
