#include "analysis/waste/hs-waste-private.h"

bool
hs_waste_append_item (HsWaste *waste, const HsWasteItem *item, GError **error)
{
  waste->totals[item->kind].n_items++;
  waste->totals[item->kind].bytes += item->counted;
  return hs_vector_append (&waste->items, item, 1, sizeof *item, error);
}

bool
hs_waste_add_item (HsWaste *waste, HsWasteKind kind, uint32_t count, uint64_t bytes, GError **error)
{
  const uint64_t first = waste->members.length - count;
  const HsObject example = hs_vector_at (&waste->members, HsObject, first + count / 2);
  const HsTypeId type = hs_heap_type_id (hs_analysis_heap (waste->analysis), example);

  return hs_waste_append_item (
      waste, &(HsWasteItem){ kind, type, example, count, bytes, bytes, first }, error);
}
