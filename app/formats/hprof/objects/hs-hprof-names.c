#include "formats/hprof/hs-hprof-private.h"

/* By HsHprofBasic, from HS_HPROF_BOOLEAN on. */
static const char descriptors[] = "ZCFDBSIJ";

static void
append_element_name (GString *name, const char *descriptor)
{
  const size_t length = strlen (descriptor);
  const char *primitive = length == 1 ? strchr (descriptors, *descriptor) : NULL;

  if (primitive != NULL)
    g_string_append (name, hs_hprof_basic_name (HS_HPROF_BOOLEAN + (primitive - descriptors)));
  else if (length > 2 && descriptor[0] == 'L' && descriptor[length - 1] == ';')
    g_string_append_len (name, descriptor + 1, (gssize) length - 2);
  else
    g_string_append (name, descriptor);
}

/* HotSpot writes a hidden class as Name+0x…, where Class.getName () has a slash. Before JDK 15 a
 * lambda was Name/123, whose slash is no package's either, as no name starts with a digit. */
static void
respell (char *name)
{
  for (char *at = name; *at != '\0'; at++)
    if (*at == '/' && !g_ascii_isdigit (at[1]))
      *at = '.';
    else if (*at == '+' && at[1] == '0' && at[2] == 'x')
      *at = '/';
}

char *
hs_hprof_class_name (const char *written)
{
  const size_t n_dimensions = strspn (written, "[");
  GString *name = g_string_new (NULL);

  if (n_dimensions > 0)
    append_element_name (name, written + n_dimensions);
  else
    g_string_append (name, written);
  respell (name->str);
  for (size_t i = 0; i < n_dimensions; i++)
    g_string_append (name, "[]");
  return g_string_free (name, FALSE);
}

HsHprofBasic
hs_hprof_element_of (const char *name)
{
  if (!g_str_has_suffix (name, "[]"))
    return HS_HPROF_NO_BASIC;
  for (HsHprofBasic basic = HS_HPROF_BOOLEAN; basic <= HS_HPROF_LONG; basic++)
    {
      const char *element = hs_hprof_basic_name (basic);

      if (g_str_has_prefix (name, element) && g_str_equal (name + strlen (element), "[]"))
        return basic;
    }
  return HS_HPROF_OBJECT;
}
