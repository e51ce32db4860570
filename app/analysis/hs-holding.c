#include "analysis/hs-holding.h"

#include "analysis/hs-analysis.h"

#include <glib/gi18n.h>

bool
hs_is_wrapper_of (const HsHeap *heap, HsObject outer, HsObject inner)
{
  HsCollection collection;

  return hs_object_collection (heap, outer, &collection) && collection.delegate == inner;
}

char *
hs_name_static_field (const HsHeap *heap, HsObject holder, const char *via)
{
  if (holder == HS_NODE_TOP)
    {
      g_autofree char *prefix = g_strdup_printf (_ ("static %s"), "");

      if (!g_str_has_prefix (via, prefix) || g_str_equal (via, _ ("static field")))
        return NULL;

      /* Without its class, a name needs the word in front. */
      return g_strdup (strchr (via, '.') != NULL ? via + strlen (prefix) : via);
    }

  const HsTypeId represented = hs_object_represented_type (heap, holder);
  if (represented == HS_NO_TYPE || !g_str_has_prefix (via, "static "))
    return NULL;
  return g_strconcat (hs_heap_type (heap, represented)->simple_name, ".", via + strlen ("static "),
                      NULL);
}

char *
hs_name_field (const HsHeap *heap, HsObject holder, const char *via)
{
  char *name = hs_name_static_field (heap, holder, via);

  if (name != NULL || holder == HS_NODE_TOP || *via == '\0' || strpbrk (via, "[( ") != NULL ||
      (hs_heap_type_of (heap, holder)->flags & HS_TYPE_ARRAY))
    return name;
  return g_strconcat (hs_heap_type_of (heap, holder)->simple_name, ".", via, NULL);
}
