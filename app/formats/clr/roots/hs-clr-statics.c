/* Finds where the runtime keeps the static fields of each type, and makes a named root of each one
 * that holds an object. .NET 8 keeps them by module and later versions by type. Thread statics cost
 * one lookup for each thread and each type that has any. */

#include "formats/clr/roots/hs-clr-statics.h"

#include "formats/clr/values/hs-clr-members.h"

#include <glib/gi18n.h>

/* From .NET 9 on. The first four count back from a MethodTable's auxiliary data. */
enum
{
  BEFORE_THREAD_INDEX = 36,
  BEFORE_REFERENCES = 24,
  BEFORE_PRIMITIVES = 16,
  BEFORE_OWNER = 8,

  LOCAL_DATA_ARRAY = 8,
  LOCAL_DATA_THREAD = 24,
  FIRST_THREAD_INDEX = 2,
};

/* .NET 8 */
enum
{
  LOCAL_MODULE_CLASSES = 8,
  LOCAL_MODULE_N_CLASSES = 16,
  LOCAL_MODULE_REFERENCES = 32,
  CLASS_ENTRY_SIZE = 16,
  GENERIC_STATICS_ID = 8,
};

#define STATICS_MASK 0x6U
#define STATICS_OF_GENERIC 0x4U

/* Where the statics of a type begin; 0 if it has none yet. A struct is boxed, so it is among the
 * references. */
typedef struct
{
  uint64_t references;
  uint64_t primitives;
} Bases;

static uint64_t
find_auxiliary (const HsClrDump *dump, const HsClrType *type)
{
  const uint64_t auxiliary = type->class.auxiliary;

  return hs_memory_u64 (dump->memory, auxiliary - BEFORE_OWNER) == type->table.address ? auxiliary
                                                                                       : 0;
}

/* The lowest bit says that the static constructor has not run. */
static Bases
find_bases_by_type (const HsClrDump *dump, const HsClrType *type)
{
  const uint64_t auxiliary = find_auxiliary (dump, type);

  return (Bases){ hs_memory_u64 (dump->memory, auxiliary - BEFORE_REFERENCES) & ~1ULL,
                  hs_memory_u64 (dump->memory, auxiliary - BEFORE_PRIMITIVES) & ~1ULL };
}

static Bases
find_bases_by_module (const HsClrDump *dump, const HsClrType *type)
{
  const HsMemory *memory = dump->memory;
  const uint64_t local =
      hs_memory_u64 (memory, type->class.loader_module + dump->runtime.version->module.statics);

  if (type->class.is_collectible)
    return (Bases){ 0 };
  if (type->table.component_size != 0 || (type->table.flags & STATICS_MASK) == 0)
    return (Bases){ hs_memory_u64 (memory, local + LOCAL_MODULE_REFERENCES), local };

  const uint64_t id = hs_memory_u64 (memory, hs_clr_optional_members (memory, type->table.address) +
                                                 GENERIC_STATICS_ID);
  if (!(type->table.flags & STATICS_OF_GENERIC) ||
      id >= hs_memory_u64 (memory, local + LOCAL_MODULE_N_CLASSES))
    return (Bases){ 0 };

  const uint64_t entry = hs_memory_u64 (
      memory, hs_memory_u64 (memory, local + LOCAL_MODULE_CLASSES) + id * CLASS_ENTRY_SIZE);
  return (Bases){ hs_memory_u64 (memory, entry), entry };
}

static Bases
find_bases (const HsClrDump *dump, const HsClrType *type)
{
  if (type->n_statics == 0)
    return (Bases){ 0 };
  return dump->runtime.version->statics == HS_CLR_STATICS_BY_TYPE
             ? find_bases_by_type (dump, type)
             : find_bases_by_module (dump, type);
}

static bool
is_on_heap (const HsClrField *field)
{
  return field->kind == HS_CLR_CLASS || field->kind == HS_CLR_STRUCT;
}

void
hs_clr_statics (const HsHeap *heap, HsTypeId id, GArray *fields)
{
  const HsClrDump *dump = heap->runtime_data;
  const HsClrType *type = hs_clr_types_get (&dump->types, id);
  const Bases bases = find_bases (dump, type);

  for (uint32_t i = 0; i < type->n_statics; i++)
    {
      const HsClrField *field = &type->statics[i];
      HsClrLocation location = hs_clr_location_of_field (
          dump, is_on_heap (field) ? bases.references : bases.primitives, field);

      if (field->is_per_thread)
        continue;
      if (field->kind == HS_CLR_STRUCT)
        location = hs_clr_location_of_object (dump, hs_clr_dereference (dump, location.address));
      hs_clr_append_fields (location,
                            &(HsField){ .name = (char *) field->name,
                                        .type = field->type_name,
                                        .owner = type->use.name,
                                        .is_static = true },
                            fields);
    }
}

static bool
add_roots (HsClrDump *dump, const HsClrType *type, uint64_t base, bool per_thread, GError **error)
{
  for (uint32_t i = 0; base != 0 && i < type->n_statics; i++)
    {
      const HsClrField *field = &type->statics[i];
      const HsObject object = hs_clr_dereference (dump, base + field->offset);

      if (field->is_per_thread != per_thread || !is_on_heap (field) || object == HS_NO_OBJECT)
        continue;

      const HsRoot root = { .object = object,
                            .kind = per_thread ? HS_REFERENCE_THREAD_STATIC : HS_REFERENCE_STATIC,
                            .owner = type->id,
                            .name = field->name };
      if (!hs_heap_add_ranked_root (dump->heap, root, error))
        return false;
    }
  return true;
}

/* The statics of a collectible type live only as long as its LoaderAllocator, so are no roots. */
bool
hs_clr_add_static_roots (HsClrDump *dump, GError **error)
{
  for (HsTypeId id = 0; id < hs_heap_n_types (dump->heap); id++)
    {
      const HsClrType *type = hs_clr_types_get (&dump->types, id);

      if (!type->class.is_collectible &&
          !add_roots (dump, type, find_bases (dump, type).references, false, error))
        return false;
    }
  return true;
}

GPtrArray *
hs_clr_list_thread_static_types (const HsClrDump *dump)
{
  GPtrArray *types = g_ptr_array_new ();

  for (HsTypeId id = 0; id < hs_heap_n_types (dump->heap); id++)
    {
      const HsClrType *type = hs_clr_types_get (&dump->types, id);
      bool has_any = false;

      for (uint32_t i = 0; i < type->n_statics; i++)
        has_any |= type->statics[i].is_per_thread && is_on_heap (&type->statics[i]);
      if (has_any && !type->class.is_collectible)
        g_ptr_array_add (types, (void *) type);
    }
  return types;
}

/* A thread has an array with, for each type, an array of that type's statics. Their offsets count
 * from its address. */
bool
hs_clr_add_thread_static_roots (HsClrDump *dump, uint64_t thread, const GPtrArray *types,
                                GError **error)
{
  const HsClrVersion *version = dump->runtime.version;
  const uint64_t local = hs_memory_u64 (dump->memory, thread + version->thread.local_data);
  const HsObject all = hs_clr_dereference (dump, local + LOCAL_DATA_ARRAY);

  if (version->statics != HS_CLR_STATICS_BY_TYPE ||
      hs_memory_u64 (dump->memory, local + LOCAL_DATA_THREAD) != thread)
    return true;
  for (guint i = 0; i < types->len; i++)
    {
      const HsClrType *type = types->pdata[i];
      const uint32_t index =
          hs_memory_u32 (dump->memory, find_auxiliary (dump, type) - BEFORE_THREAD_INDEX);
      const HsClrLocation slot = hs_clr_element (dump, all, index - FIRST_THREAD_INDEX);

      if (hs_clr_types_spend (&dump->types, type->n_statics) &&
          !add_roots (dump, type, hs_memory_u64 (dump->memory, slot.address), true, error))
        return false;
    }
  return hs_heap_add_ranked_root (dump->heap,
                                  (HsRoot){ .object = all,
                                            .strength = HS_STRENGTH_STRONG,
                                            .rank = HS_RANK_INTERNAL,
                                            .name = _ ("thread statics") },
                                  error);
}
