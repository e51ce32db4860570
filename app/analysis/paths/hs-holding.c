#include "analysis/paths/hs-holding.h"

#include "analysis/hs-analysis.h"

bool
hs_is_wrapper_of (const HsHeap *heap, HsObject outer, HsObject inner)
{
  HsCollection collection;

  return hs_object_collection (heap, outer, &collection) && collection.delegate == inner;
}

char *
hs_name_static_field (const HsHeap *heap, HsObject holder, const char *via)
{
  if (!g_str_has_prefix (via, HS_STATIC))
    return NULL;

  const char *name = via + strlen (HS_STATIC);

  /* A root's name has its class, or else needs the word in front. */
  if (holder == HS_NODE_TOP)
    return g_strdup (strchr (name, '.') != NULL ? name : via);

  const HsTypeId represented = hs_object_represented_type (heap, holder);
  if (represented == HS_NO_TYPE)
    return NULL;
  return g_strconcat (hs_heap_type (heap, represented)->simple_name, ".", name, NULL);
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
