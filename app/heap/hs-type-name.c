#include "heap/hs-type-name.h"

#include <glib.h>

/* A dot after one of these belongs to a nested, generic or hidden class, not to the package. */
#define ENDS_PACKAGE "<>[](),$+/ "

static size_t
package_length (const char *name)
{
  const char *dot = memrchr (name, '.', strcspn (name, ENDS_PACKAGE));

  return dot != NULL && dot[1] != '\0' ? (size_t) (dot - name) : 0;
}

char *
hs_type_name_package (const char *name)
{
  return g_strndup (name, package_length (name));
}

char *
hs_type_name_simple (const char *name)
{
  GString *simple = g_string_new (NULL);

  while (*name != '\0')
    {
      const size_t skipped = package_length (name);

      name += skipped > 0 ? skipped + 1 : 0;

      size_t length = strcspn (name, "<,");
      length += strspn (name + length, "<, ");
      g_string_append_len (simple, name, (gssize) length);
      name += length;
    }
  return g_string_free (simple, FALSE);
}
