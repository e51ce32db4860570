#include "formats/gcdump/hs-gcdump-names.h"

#include <glib.h>

HsGcdumpNameKind
hs_gcdump_name_kind (const char *stored)
{
  if (g_str_has_prefix (stored, HS_GCDUMP_COM_OBJECT_PREFIX))
    return HS_GCDUMP_NAME_COM_OBJECT;

  /* "[]c" is the compiler's "<>c". */
  if ((stored[0] == '[' && stored[1] != ']') || g_str_has_suffix (stored, " (static var)"))
    return HS_GCDUMP_NAME_GROUP;
  return HS_GCDUMP_NAME_CLASS;
}

/* Such as " (Bytes > 1K)" and " (Bytes > 10K,NoPtrs,ElemSize=2)". */
static void
remove_note (char *name)
{
  char *note = g_strrstr (name, " (");

  if (note != NULL && g_str_has_suffix (note, ")") &&
      (g_str_has_prefix (note, " (Bytes > ") || g_str_has_prefix (note, " (Ptrs") ||
       g_str_has_prefix (note, " (NoPtrs")))
    *note = '\0';
}

/* From "[RCW Name]" or "[RCW module!Name RefCnt: 1]". */
static char *
unwrap_com_object (char *name)
{
  char *count = g_strrstr (name, " RefCnt: ");
  char *end = count != NULL ? count : strrchr (name, ']');

  if (end != NULL)
    *end = '\0';

  char *module_end = strchr (name, '!');
  return module_end != NULL ? module_end + 1 : name + strlen (HS_GCDUMP_COM_OBJECT_PREFIX);
}

/* dotnet-gcdump turns every "[" and "]" into "<" and ">", and then every "<>" into "[]". */
static void
restore_brackets (char *name)
{
  for (char *at = name; *at != '\0'; at++)
    {
      const size_t rank = *at == '<' ? strspn (at + 1, ",*") : 0;

      if (rank > 0 && at[rank + 1] == '>')
        {
          at[0] = '[';
          at[rank + 1] = ']';
        }
      else if (at[0] == '[' && at[1] == ']' && (at == name || strchr (".+<,", at[-1]) != NULL))
        {
          at[0] = '<';
          at[1] = '>';
        }
    }
}

char *
hs_gcdump_class_name (const char *stored)
{
  g_autofree char *copy = g_strdup (stored);
  char *name = copy;

  remove_note (name);
  if (hs_gcdump_name_kind (name) == HS_GCDUMP_NAME_COM_OBJECT)
    name = unwrap_com_object (name);
  restore_brackets (name);
  return g_strdup (name);
}

char *
hs_gcdump_assembly_name (const char *module)
{
  const char *start = module + strlen (module);

  while (start > module && start[-1] != '/' && start[-1] != '\\')
    start--;

  const char *dot = strrchr (start, '.');
  if (dot != NULL &&
      (g_ascii_strcasecmp (dot, ".dll") == 0 || g_ascii_strcasecmp (dot, ".exe") == 0))
    return g_strndup (start, (size_t) (dot - start));
  return g_strdup (start);
}
