#include "base/hs-units.h"
#include "formats/hprof/hs-hprof-private.h"

#include <glib/gi18n.h>

#define MAX_NAME_CHARS 80U

/* No real loader is larger, and searching endless fields for each of many would be quadratic. */
#define MAX_LOADER_BYTES 2048U

/* Where the common loaders keep what their users know them by. */
static const char *const name_fields[] = {
  "webappName", "contextName", "_name", "name", "dexPath", "path",
};

static char *
find_own_name (const HsHprof *dump, HsObject loader)
{
  if (hs_hprof_class_of (dump, loader)->values_size > MAX_LOADER_BYTES)
    return NULL;
  for (size_t i = 0; i < G_N_ELEMENTS (name_fields); i++)
    {
      const HsValue name = hs_value_field (dump->heap, hs_value_of_object (loader), name_fields[i]);
      char *text = hs_value_text (dump->heap, name, MAX_NAME_CHARS);

      if (text != NULL && *text != '\0')
        return text;
      g_free (text);
    }
  return NULL;
}

/* The address tells apart the many loaders of one kind and name that a leak leaves behind. */
static char *
name_loader (const HsHprof *dump, uint64_t id, HsObject loader)
{
  g_autofree char *address = hs_format_address (id);

  if (loader == HS_NO_OBJECT)
    return g_strdup_printf (_ ("Missing class loader %s"), address);

  const char *kind = hs_heap_type_of (dump->heap, loader)->simple_name;
  g_autofree char *name = find_own_name (dump, loader);
  return name != NULL ? g_strdup_printf ("%s \"%s\" %s", kind, name, address)
                      : g_strdup_printf ("%s %s", kind, address);
}

bool
hs_hprof_add_loaders (HsHprof *dump, GError **error)
{
  g_auto (HsIdMap) loaders = { 0 };

  for (HsTypeId type = 0; type < dump->n_classes; type++)
    {
      const uint64_t id = dump->classes[type].loader_id;

      if (id != 0 && hs_id_map_get (&loaders, id) == 0 &&
          !hs_id_map_set (&loaders, id,
                          hs_heap_add_loader (dump->heap, "", hs_hprof_find (dump, id)), error))
        return false;
      hs_heap_edit_type (dump->heap, type)->loader = (HsLoaderId) hs_id_map_get (&loaders, id);
    }
  return true;
}

bool
hs_hprof_name_loaders (HsHprof *dump, HsProgress *progress, GError **error)
{
  for (HsTypeId type = 0; type < dump->n_classes; type++)
    {
      HsLoader *loader =
          &g_array_index (dump->heap->loaders, HsLoader, hs_heap_type (dump->heap, type)->loader);

      if (*loader->name != '\0')
        continue;

      g_autofree char *name = name_loader (dump, dump->classes[type].loader_id, loader->object);
      loader->name = hs_heap_keep_name (dump->heap, name);
      if (!hs_progress_check (progress, error))
        return false;
    }
  return true;
}
