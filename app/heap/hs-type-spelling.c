/* First drops what tools write around a name, then parses the name by recursive descent. */

#include "heap/hs-type-spelling.h"

#include <glib.h>
#include <stdint.h>

#define MAX_NESTING 32U
#define DELIMITERS "<,>[]"

/* The primitive types of Java and C#, each under its name in .NET. */
static const struct
{
  const char *keyword;
  char descriptor;
  const char *name;
} primitives[] = {
  { "boolean", 'Z', "System.Boolean" }, { "bool", 0, "System.Boolean" },
  { "byte", 'B', "System.Byte" },       { "sbyte", 0, "System.SByte" },
  { "char", 'C', "System.Char" },       { "short", 'S', "System.Int16" },
  { "ushort", 0, "System.UInt16" },     { "int", 'I', "System.Int32" },
  { "uint", 0, "System.UInt32" },       { "long", 'J', "System.Int64" },
  { "ulong", 0, "System.UInt64" },      { "float", 'F', "System.Single" },
  { "double", 'D', "System.Double" },   { "decimal", 0, "System.Decimal" },
  { "nint", 0, "System.IntPtr" },       { "nuint", 0, "System.UIntPtr" },
  { "string", 0, "System.String" },     { "object", 0, "System.Object" },
};

static const char *
expand_keyword (const char *word)
{
  for (size_t i = 0; i < G_N_ELEMENTS (primitives); i++)
    if (g_str_equal (word, primitives[i].keyword))
      return primitives[i].name;
  return word;
}

static const char *parse_type (const char *at, GString *out, uint32_t depth);

/* "<A, B>", "[A,B]" or "[[A, assembly],[B, assembly]]" */
static const char *
parse_arguments (const char *at, GString *arguments, uint32_t depth)
{
  do
    {
      at += 1 + strspn (at + 1, " ");

      const bool has_assembly = *at == '[';
      if (arguments->len > 0)
        g_string_append_c (arguments, ',');
      at = parse_type (at + has_assembly, arguments, depth + 1);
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

/* The brackets in a name that the C# compiler made, "<Main>d__0", hold no arguments. */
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
parse_type (const char *at, GString *out, uint32_t depth)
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
        at = parse_arguments (at, arguments, depth);
      else if (*at == '`')
        at += 1 + strspn (at + 1, "0123456789");
      else if (*at++ != ' ')
        g_string_append_c (name, strchr ("$+/", at[-1]) != NULL ? '.' : at[-1]);
    }
  g_string_append (out, expand_keyword (name->str));
  if (arguments->len > 0)
    g_string_append_printf (out, "<%s>", arguments->str);
  g_string_append (out, dimensions->str);
  return at;
}

/* "[[I" or "Ljava/lang/String;" as source code has it; else NULL. */
static char *
decode_descriptor (const char *text)
{
  const size_t n_dimensions = strspn (text, "[");
  const char *element = text + n_dimensions;
  g_autoptr (GString) name = g_string_new (NULL);

  if (*element == 'L' && (n_dimensions > 0 || g_str_has_suffix (element, ";")))
    g_string_append_len (name, element + 1, (gssize) strcspn (element + 1, ";"));
  for (size_t i = 0; i < G_N_ELEMENTS (primitives) && n_dimensions > 0; i++)
    if (*element != '\0' && *element == primitives[i].descriptor && element[1] == '\0')
      g_string_assign (name, primitives[i].keyword);
  if (name->len == 0)
    return NULL;
  for (size_t i = 0; i < n_dimensions; i++)
    g_string_append (name, "[]");
  return g_string_free (g_steal_pointer (&name), FALSE);
}

static void
cut_at (char *end)
{
  if (end != NULL)
    *end = '\0';
}

/* Leaves the name in "class java.base/java.lang.String", "[B (java.base@17)", "Order@1b6d3586",
 * "Order.class" and the like, also between quotes. */
static char *
trim_decorations (char *text)
{
  static const char *const prefixes[] = { "class ", "interface ", "enum ", "struct ", "global::" };

  text = g_strstrip (text);
  text += strspn (text, "\"'");
  text[strcspn (text, "\"'")] = '\0';
  for (size_t i = 0; i < G_N_ELEMENTS (prefixes); i++)
    if (g_str_has_prefix (text, prefixes[i]))
      text += strlen (prefixes[i]);
  cut_at (strstr (text, " ("));
  if (g_str_has_suffix (text, ".class"))
    cut_at (strrchr (text, '.'));

  /* Where packages have dots, a slash before them ends a module or a loader. */
  for (char *slash; (slash = strchr (text, '/')) != NULL && strchr (slash, '.') != NULL &&
                    !g_ascii_isdigit (slash[1]);)
    text = slash + 1;
  cut_at (strchr (text, '@'));
  cut_at (strstr (text, " 0x"));
  return g_strstrip (text);
}

char *
hs_type_spelling_new (const char *text)
{
  g_autofree char *copy = g_strdup (text);
  const char *name = trim_decorations (copy);
  g_autofree char *decoded = decode_descriptor (name);
  GString *spelling = g_string_new (NULL);

  parse_type (decoded != NULL ? decoded : name, spelling, 0);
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
