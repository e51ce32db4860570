#pragma once

#include "formats/hprof/hs-hprof.h"
#include "formats/hprof/hs-id-map.h"
#include "formats/hprof/mapping/hs-mapping.h"

/* Puts the id of each class loader whose classes @mapping is about into @chosen. */
bool hs_mapping_choose_loaders (const HsMapping *mapping, const HsHprof *dump, HsIdMap *chosen,
                                GError **error);

/* What hs_mapping_field () takes as the type of @field. */
static inline const char *
hs_mapping_primitive_of (const HsHprofField *field)
{
  return field->basic != HS_HPROF_OBJECT ? hs_hprof_basic_name (field->basic) : NULL;
}
