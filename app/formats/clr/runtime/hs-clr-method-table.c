/* Decodes a MethodTable, which every object points at, and the EEClass behind it. Any word may be
 * offered as one, so a table is accepted only if its sizes are plausible and its class points back
 * at it. */

#include "formats/clr/runtime/hs-clr-method-table.h"

enum
{
  TABLE_BASE_SIZE = 4,
  TABLE_FLAGS_2 = 8,
  TABLE_N_VIRTUALS = 12,
  TABLE_PARENT = 16,
  TABLE_MODULE = 24,
  TABLE_AUXILIARY = 32,
  TABLE_CLASS = 40,
  TABLE_INSTANTIATION = 48,
  TABLE_SIZE = 64,

  AUXILIARY_LOADER_MODULE = 8,

  CLASS_TABLE = 16,
  CLASS_FIELDS = 24,
  CLASS_ATTRIBUTES = 40,
  CLASS_FLAGS = 44,
  CLASS_KIND = 48,
};

#define HAS_COMPONENT_SIZE 0x80000000U
#define HAS_REFERENCES 0x01000000U
#define GENERICS_MASK 0x30U
#define GENERICS_CLOSED 0x10U
#define CLASS_IS_INLINE_ARRAY 0x10000U
#define MAX_RANK 32U

/* In .NET 8 each of five flags claims a slot: two within the table, the rest after its virtuals. */
#define SLOTS_MASK 0x1fU
#define SLOT_MODULE_OVERRIDE 0x10U

static HsClrCategory
categorize (uint32_t flags)
{
  switch (flags >> 16 & 0xf)
    {
    case 0x4:
    case 0x5:
      return HS_CLR_CATEGORY_STRUCT;
    case 0x6:
      return HS_CLR_CATEGORY_ENUM;
    case 0x7:
      return HS_CLR_CATEGORY_PRIMITIVE;
    case 0x8:
      return HS_CLR_CATEGORY_ARRAY;
    case 0xa:
      return HS_CLR_CATEGORY_VECTOR;
    case 0xc:
      return HS_CLR_CATEGORY_INTERFACE;
    default:
      return flags & HAS_COMPONENT_SIZE ? HS_CLR_CATEGORY_STRING : HS_CLR_CATEGORY_CLASS;
    }
}

static bool
has_plausible_size (const HsClrMethodTable *table)
{
  if (table->category == HS_CLR_CATEGORY_STRING)
    return table->component_size == 2 && table->base_size == 22;
  if (table->category == HS_CLR_CATEGORY_INTERFACE)
    return table->component_size == 0;
  if (table->base_size < HS_CLR_SMALLEST_OBJECT || table->base_size % 8 != 0)
    return false;
  if (hs_clr_is_array (table))
    return table->component_size > 0 && hs_clr_rank (table) <= MAX_RANK &&
           (hs_clr_rank (table) == 0) == (table->category == HS_CLR_CATEGORY_VECTOR);
  return table->component_size == 0;
}

bool
hs_clr_method_table_read (const HsMemory *memory, uint64_t address, HsClrMethodTable *table)
{
  const uint8_t *bytes = hs_memory_bytes (memory, address, TABLE_INSTANTIATION);

  if (bytes == NULL || address == 0 || address % 8 != 0)
    return false;

  const uint32_t flags = hs_load_le32 (bytes);
  const uint64_t link = hs_load_le64 (bytes + TABLE_CLASS);
  *table = (HsClrMethodTable){ .address = address,
                               .canonical = link & 3 ? link & ~3ULL : address,
                               .flags = flags,
                               .base_size = hs_load_le32 (bytes + TABLE_BASE_SIZE),
                               .component_size = flags & HAS_COMPONENT_SIZE ? flags & 0xffff : 0,
                               .category = categorize (flags) };
  if (link == 0)
    {
      table->category = HS_CLR_CATEGORY_FREE;
      return table->component_size == 1 && table->base_size == HS_CLR_SMALLEST_OBJECT;
    }
  table->ee_class = hs_memory_u64 (memory, table->canonical + TABLE_CLASS);
  return table->canonical != 0 && has_plausible_size (table) &&
         hs_memory_u64 (memory, table->ee_class + CLASS_TABLE) == table->canonical;
}

static uint32_t
count_slots (const HsMemory *memory, uint64_t table)
{
  return (uint32_t) __builtin_popcount (hs_memory_u16 (memory, table + TABLE_FLAGS_2) & SLOTS_MASK);
}

uint64_t
hs_clr_optional_members (const HsMemory *memory, uint64_t table)
{
  const uint64_t n_chunks = (hs_memory_u16 (memory, table + TABLE_N_VIRTUALS) + 7U) / 8;

  return table + TABLE_SIZE + 8 * (n_chunks + MAX (count_slots (memory, table), 2) - 2);
}

static uint64_t
read_overridden_module (const HsMemory *memory, uint64_t canonical)
{
  if (!(hs_memory_u16 (memory, canonical + TABLE_FLAGS_2) & SLOT_MODULE_OVERRIDE))
    return hs_memory_u64 (memory, canonical + TABLE_MODULE);
  if (count_slots (memory, canonical) <= 2)
    return hs_memory_u64 (memory, canonical + TABLE_SIZE - 8);
  return hs_memory_u64 (memory, hs_clr_optional_members (memory, canonical) - 8);
}

static void
read_modules (const HsMemory *memory, const HsClrVersion *version, const HsClrMethodTable *table,
              HsClrClass *class)
{
  const uint64_t named = hs_memory_u64 (memory, table->address + TABLE_MODULE);

  if (version->method_table.names_loader_module)
    {
      class->module = read_overridden_module (memory, table->canonical);
      class->loader_module = named;
    }
  else
    {
      class->module = named;
      class->loader_module = hs_memory_u64 (memory, class->auxiliary + AUXILIARY_LOADER_MODULE);
    }
}

/* There is a dictionary for each generic class in the chain. The last begins with the arguments. */
static void
read_arguments (const HsMemory *memory, uint64_t dictionaries, HsClrClass *class)
{
  const uint64_t n_dictionaries = hs_memory_u16 (memory, dictionaries - 4);

  class->n_arguments = hs_memory_u16 (memory, dictionaries - 2);
  class->arguments = hs_memory_u64 (memory, dictionaries + 8 * n_dictionaries - 8);
}

static uint64_t
find_counts (const HsMemory *memory, const HsClrVersion *version, uint64_t ee_class)
{
  const uint32_t offset = version->ee_class.counts_offset;

  return ee_class + (offset != 0 ? hs_memory_u8 (memory, ee_class + offset) : 0);
}

static void
count_fields (const HsMemory *memory, const HsClrVersion *version, const HsClrMethodTable *table,
              HsClrClass *class)
{
  const uint64_t counts = find_counts (memory, version, table->ee_class);
  const uint32_t n_all = hs_memory_u16 (memory, counts + version->ee_class.n_instance_fields);
  uint32_t n_inherited = 0;
  HsClrMethodTable parent;

  if (hs_clr_method_table_read (memory, class->parent, &parent))
    n_inherited = hs_memory_u16 (memory, find_counts (memory, version, parent.ee_class) +
                                             version->ee_class.n_instance_fields);
  class->field_descs = hs_memory_u64 (memory, table->ee_class + CLASS_FIELDS);
  class->n_instance_fields = n_all - MIN (n_all, n_inherited);
  class->n_static_fields = hs_memory_u16 (memory, counts + version->ee_class.n_static_fields);
}

HsClrClass
hs_clr_class_read (const HsMemory *memory, const HsClrVersion *version,
                   const HsClrMethodTable *table)
{
  const uint64_t instantiation = hs_memory_u64 (memory, table->address + TABLE_INSTANTIATION);
  const uint32_t generics = table->component_size == 0 ? table->flags & GENERICS_MASK : 0;
  const uint32_t visibility = hs_memory_u32 (memory, table->ee_class + CLASS_ATTRIBUTES) & 7;
  const uint8_t padding =
      hs_memory_u8 (memory, table->ee_class + version->ee_class.base_size_padding);
  HsClrClass class = {
    .parent = hs_memory_u64 (memory, table->address + TABLE_PARENT),
    .auxiliary = hs_memory_u64 (memory, table->address + TABLE_AUXILIARY),
    .row =
        hs_memory_u32 (memory, table->address + TABLE_FLAGS_2) >> version->method_table.row_shift,
    .kind = HS_CLR_CLASS,
    .value_size = 8,
    .is_open = generics > GENERICS_CLOSED,
    .is_public = visibility == 1 || visibility == 2,
    .is_collectible = table->flags & version->method_table.collectible_flag,
    .is_inline_array =
        hs_memory_u32 (memory, table->ee_class + CLASS_FLAGS) & CLASS_IS_INLINE_ARRAY,
    .has_references = table->flags & HAS_REFERENCES,
  };

  read_modules (memory, version, table, &class);
  if (hs_clr_is_array (table))
    class.element = instantiation;
  else
    count_fields (memory, version, table, &class);
  if (generics != 0)
    read_arguments (memory, instantiation, &class);
  if (hs_clr_is_value (table))
    {
      class.kind = hs_memory_u8 (memory, table->ee_class + CLASS_KIND);
      class.value_size = table->base_size - MIN (padding, table->base_size - 1);
    }
  return class;
}

uint32_t
hs_clr_kind_size (HsClrKind kind)
{
  switch (kind)
    {
    case HS_CLR_BOOLEAN:
    case HS_CLR_I1:
    case HS_CLR_U1:
      return 1;
    case HS_CLR_CHAR:
    case HS_CLR_I2:
    case HS_CLR_U2:
      return 2;
    case HS_CLR_I4:
    case HS_CLR_U4:
    case HS_CLR_R4:
      return 4;
    default:
      return 8;
    }
}

/* A FieldDesc is its owner and two words of bit fields. */
HsClrFieldDesc
hs_clr_field_desc_parse (const uint8_t *bytes)
{
  const uint32_t identity = hs_load_le32 (bytes + 8);
  const uint32_t placement = hs_load_le32 (bytes + 12);

  return (HsClrFieldDesc){ .row = identity & 0xffffffU,
                           .offset = placement & ((1U << 27) - 1),
                           .kind = placement >> 27,
                           .is_per_thread = identity & 0x02000000U,
                           .is_in_image = identity & 0x04000000U };
}
