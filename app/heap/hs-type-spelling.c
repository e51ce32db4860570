/* First drops what tools write around a name, then parses the name by recursive descent. */

#include "heap/hs-type-spelling.h"

#define MAX_NESTING 32U
#define DELIMITERS "<,>[]"

static const char *
expand_keyword (const HsLanguage *language, const char *word)
{
  for (const HsKeyword *each = language->keywords; each != NULL && each->keyword != NULL; each++)
    if (g_str_equal (word, each->keyword))
      return each->name;
  return word;
}

static const char *parse_type (const HsLanguage *language, const char *at, GString *out,
                               uint32_t depth);

/* "<A, B>", "[A,B]" or "[[A, assembly],[B, assembly]]" */
static const char *
parse_arguments (const HsLanguage *language, const char *at, GString *arguments, uint32_t depth)
{
  do
    {
      at += 1 + strspn (at + 1, " ");

      const bool has_assembly = *at == '[';
      if (arguments->len > 0)
        g_string_append_c (arguments, ',');
      at = parse_type (language, at + has_assembly, arguments, depth + 1);
      if (has_assembly)
        {
          at += strcspn (at, "]");
          at += (*at != '\0');
          at += strspn (at, " ");
        }
    }
  while (*at == ',');
  return at + (*at != '\0');
}

/* "[]", "[,]", or with lengths, "[512]". Returns NULL if there is none of those at @at. */
static const char *
parse_dimensions (const char *at, GString *dimensions)
{
  const char *end = at + 1 + strspn (at + 1, "0123456789, ");

  if (*at != '[' || *end != ']')
    return NULL;
  for (; at <= end; at++)
    if (strchr ("[,]", *at) != NULL)
      g_string_append_c (dimensions, *at);
  return at;
}

/* The brackets in a name that a compiler made, "<Main>d__0", hold no arguments. */
static const char *
parse_made_up_word (const char *at, GString *name)
{
  for (uint32_t n_open = 0; *at != '\0';)
    {
      n_open += (*at == '<') - (*at == '>');
      g_string_append_c (name, *at == '<' ? '(' : *at == '>' ? ')' : *at);
      at++;
      if (n_open == 0)
        break;
    }
  return at;
}

/* The arguments of outer and inner classes come out as one list, as reflection has them. */
static const char *
parse_type (const HsLanguage *language, const char *at, GString *out, uint32_t depth)
{
  g_autoptr (GString) name = g_string_new (NULL);
  g_autoptr (GString) arguments = g_string_new (NULL);
  g_autoptr (GString) dimensions = g_string_new (NULL);

  while (*at != '\0' && strchr (",>]", *at) == NULL)
    {
      const char *after_dimensions = *at == '[' ? parse_dimensions (at, dimensions) : NULL;

      if (after_dimensions != NULL)
        at = after_dimensions;
      else if (*at == '<' && (name->len == 0 || name->str[name->len - 1] == '.'))
        at = parse_made_up_word (at, name);
      else if ((*at == '<' || *at == '[') && depth < MAX_NESTING)
        at = parse_arguments (language, at, arguments, depth);
      else if (*at == '`')
        at += 1 + strspn (at + 1, "0123456789");
      else if (*at++ != ' ')
        g_string_append_c (name, strchr ("$+/", at[-1]) != NULL ? '.' : at[-1]);
    }
  g_string_append (out, expand_keyword (language, name->str));
  if (arguments->len > 0)
    g_string_append_printf (out, "<%s>", arguments->str);
  g_string_append (out, dimensions->str);
  return at;
}

static void
cut_at (char *end)
{
  if (end != NULL)
    *end = '\0';
}

/* Leaves the name in "class a.Order", "[B (java.base@17)", "Order@1b6d3586" and the like, also
 * between quotes. An @ before a slash belongs to a module's version. */
static char *
trim_decorations (const HsLanguage *language, char *text)
{
  text = g_strstrip (text);
  text += strspn (text, "\"'");
  text[strcspn (text, "\"'")] = '\0';
  for (const char *const *prefix = language->prefixes; prefix != NULL && *prefix != NULL; prefix++)
    if (g_str_has_prefix (text, *prefix))
      text += strlen (*prefix);
  cut_at (strstr (text, " ("));

  char *slash = strrchr (text, '/');
  cut_at (strchr (slash != NULL ? slash : text, '@'));
  cut_at (strstr (text, " 0x"));
  return g_strstrip (text);
}

char *
hs_type_spelling_new (const HsLanguage *language, const char *text)
{
  g_autofree char *copy = g_strdup (text);
  const char *name = trim_decorations (language, copy);
  g_autofree char *decoded = language->decode_name != NULL ? language->decode_name (name) : NULL;
  GString *spelling = g_string_new (NULL);

  parse_type (language, decoded != NULL ? decoded : name, spelling, 0);
  return g_string_free (spelling, FALSE);
}

static bool
ends_in (const char *name, size_t length, const char *end, size_t end_length)
{
  return end_length <= length && memcmp (name + length - end_length, end, end_length) == 0 &&
         (end_length == length || (end_length > 0 && name[length - end_length - 1] == '.'));
}

static const char *
skip_arguments (const char *at)
{
  const char *last = strrchr (at, '>');

  return *at == '<' && last != NULL ? last + 1 : at;
}

bool
hs_type_spelling_matches (const char *wanted, const char *own)
{
  for (bool is_argument = false;; is_argument = true, wanted++, own++)
    {
      const size_t wanted_length = strcspn (wanted, DELIMITERS);
      const size_t own_length = strcspn (own, DELIMITERS);

      /* Some dumps have no namespaces in arguments. */
      if (!ends_in (own, own_length, wanted, wanted_length) &&
          !(is_argument && ends_in (wanted, wanted_length, own, own_length)))
        return false;
      wanted += wanted_length;
      own += own_length;
      if (!is_argument && (*wanted == '<') != (*own == '<'))
        return g_str_equal (skip_arguments (wanted), skip_arguments (own));
      if (*wanted != *own || *wanted == '\0')
        return *wanted == *own;
    }
}
