/* Decodes a type's GCDesc, which tells the collector where an instance holds references. The graph
 * is built from it, so references are exact even where the metadata is missing. */

#include "formats/clr/types/hs-clr-gc-desc.h"

/* Below the MethodTable: a count and, going down, a start and a length for each series. The length
 * has the size of the object taken off, which lets one series cover an array of any size. */
static bool
read_series (HsClrType *type, const uint8_t *top)
{
  const bool is_array = hs_clr_is_array (&type->table);
  const uint64_t first = is_array ? hs_clr_elements_offset (&type->table) : 0;
  const uint64_t room = is_array ? type->table.component_size : type->table.base_size - 8;
  uint64_t total = 0;

  for (size_t i = 0; i < type->n_runs; i++)
    {
      const uint64_t offset = hs_load_le64 (top - 16 - 16 * i) - first;
      const uint64_t size = hs_load_le64 (top - 24 - 16 * i) + hs_clr_stated_size (&type->table, 1);

      total += size;
      if (offset > room || size > room - offset || total > room)
        return false;
      type->runs[i] = (HsClrRun){ (uint32_t) offset, (uint32_t) size / 8 };
    }
  return true;
}

/* For an array of structs: a start, then a count of references and a gap for each series. */
static bool
read_repeating_series (HsClrType *type, const uint8_t *top)
{
  uint64_t offset = hs_load_le64 (top - 16) - hs_clr_elements_offset (&type->table);

  for (size_t i = 0; i < type->n_runs; i++)
    {
      const uint64_t count = hs_load_le32 (top - 24 - 8 * i);

      if (offset > type->table.component_size || offset + 8 * count > type->table.component_size)
        return false;
      type->runs[i] = (HsClrRun){ (uint32_t) offset, (uint32_t) count };
      offset += 8 * count + hs_load_le32 (top - 20 - 8 * i);
    }
  return true;
}

bool
hs_clr_gc_desc_read (HsClrTypes *types, HsClrType *type)
{
  if (!type->class.has_references)
    return true;

  const uint64_t stated = hs_memory_u64 (types->memory, type->table.address - 8);
  const bool repeats = stated > INT64_MAX;
  const uint64_t count = repeats ? -stated : stated;
  const uint64_t size = repeats ? 16 + 8 * count : 8 + 16 * count;
  const uint8_t *bottom = hs_memory_bytes (types->memory, type->table.address - size, size);
  if (bottom == NULL || count == 0 || type->table.category == HS_CLR_CATEGORY_STRING ||
      count >
          (hs_clr_is_array (&type->table) ? type->table.component_size : type->table.base_size) /
              8 ||
      !hs_clr_types_spend (types, size))
    return false;
  type->n_runs = (uint32_t) count;
  type->runs = g_new (HsClrRun, count);
  if (!(repeats ? read_repeating_series : read_series) (type, bottom + size))
    type->n_runs = 0;
  return type->n_runs > 0;
}
