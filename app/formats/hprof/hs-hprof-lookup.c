#include "formats/hprof/hs-hprof-private.h"

HsTypeId
hs_hprof_class_with_id (const HsHprof *dump, uint64_t id)
{
  return (HsTypeId) (hs_id_map_get (&dump->tables->classes_by_id, id) - 1);
}

HsTypeId
hs_hprof_find_class (const HsHprof *dump, const char *name)
{
  return GPOINTER_TO_UINT (g_hash_table_lookup (dump->tables->classes_by_name, name)) - 1;
}

HsObject
hs_hprof_find_record (const HsHprof *dump, uint64_t id)
{
  const HsObject object = hs_address_index_find (&dump->tables->index, id);

  if (object != HS_NO_OBJECT)
    return object;

  const HsObject number = hs_address_index_find (&dump->tables->synthetic_index, id);
  return number != HS_NO_OBJECT ? dump->heap->n_objects + number : HS_NO_OBJECT;
}
