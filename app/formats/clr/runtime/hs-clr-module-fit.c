/* Checks that a file is the assembly that the process had loaded. gcore and the kernel leave out
 * the pages of a file that the process has not written to, and so the header that identifies an
 * assembly's build. What the runtime made of the metadata is there, though, and a file must agree
 * with all of that. It takes one pass over the loaded fields. */

#include "formats/clr/runtime/hs-clr-module-fit.h"

#include "formats/clr/runtime/hs-clr-method-table.h"

/* The name lies after all the tables and, as a rule, the code, so nearly any change moves it. */
static bool
name_fits (const HsProcess *process, uint64_t name, uint64_t offset_in_file)
{
  const HsProcessMapping *mapping = hs_process_mapping_at (process, name);

  return mapping != NULL && hs_process_mapping_offset (mapping, name) == offset_in_file;
}

static bool
is_primitive (uint32_t kind)
{
  return kind >= HS_CLR_BOOLEAN && kind <= HS_CLR_R8;
}

/* A signature has its calling convention and then the type. An enum is a primitive only to the
 * runtime, so nothing follows from a FieldDesc alone. */
static bool
kind_fits (const HsClrMetadata *metadata, HsClrFieldDesc field)
{
  HsCursor signature = hs_clr_metadata_field_signature (metadata, field.row);

  hs_cursor_u8 (&signature);

  const uint32_t kind = hs_cursor_u8 (&signature);
  if (kind == HS_CLR_STRING || kind == HS_CLR_CLASS || kind == HS_CLR_OBJECT ||
      kind == HS_CLR_VECTOR || kind == HS_CLR_ARRAY)
    return field.kind == HS_CLR_CLASS;
  return !is_primitive (kind) || field.kind == kind;
}

static bool
fields_fit (const HsMemory *memory, const HsClrClass *class, const HsClrMetadata *metadata)
{
  const uint64_t count = class->n_instance_fields + class->n_static_fields;
  const uint8_t *descs =
      hs_memory_bytes (memory, class->field_descs, count * HS_CLR_FIELD_DESC_SIZE);
  uint32_t first;
  uint32_t end;

  hs_clr_metadata_type_fields (metadata, class->row, &first, &end);
  if (count > 0 && first + count > end)
    return false;
  for (uint64_t i = 0; descs != NULL && i < count; i++)
    {
      const HsClrFieldDesc field = hs_clr_field_desc_parse (descs + i * HS_CLR_FIELD_DESC_SIZE);

      if (field.row < first || field.row >= end || !kind_fits (metadata, field))
        return false;
    }
  return true;
}

bool
hs_clr_module_fits (const HsProcess *process, const HsClrVersion *version, uint64_t module,
                    const HsClrMetadata *metadata, const uint8_t *file_start)
{
  const HsMemory *memory = &process->memory;
  const uint64_t map = module + version->module.type_definitions;
  const uint64_t tables = hs_memory_u64 (memory, map + HS_CLR_MAP_ITEMS);
  const uint32_t n_rows = hs_clr_metadata_n_rows (metadata, HS_CLR_TABLE_TYPE_DEF);

  if (!name_fits (process, hs_memory_u64 (memory, module + version->module.simple_name),
                  (uint64_t) (hs_clr_metadata_locate_assembly_name (metadata) - file_start)) ||
      hs_memory_u32 (memory, map + HS_CLR_MAP_COUNT) != n_rows + 1)
    return false;
  for (uint64_t row = 1; row <= n_rows; row++)
    {
      HsClrMethodTable table;

      if (!hs_clr_method_table_read (memory, hs_memory_u64 (memory, tables + 8 * row), &table))
        continue;

      const HsClrClass class = hs_clr_class_read (memory, version, &table);
      if (class.row != row || !fields_fit (memory, &class, metadata))
        return false;
    }
  return true;
}
