/* Loads the types that the heap's objects use, then all others that the modules list, and adds them
 * to the heap. Every step draws on an allowance in proportion to the dump's size, so damaged tables
 * cannot make it run without end. */

#include "formats/clr/types/hs-clr-type-loader.h"

#include "base/hs-error.h"
#include "base/hs-limits.h"
#include "formats/clr/types/hs-clr-fields.h"
#include "formats/clr/types/hs-clr-gc-desc.h"
#include "formats/clr/types/hs-clr-names.h"
#include "formats/clr/types/hs-clr-ranks.h"

#include <glib/gi18n.h>

#define TYPE_DEF_TOKEN 0x02000000U

/* A type handle with this bit is a TypeDesc, which stands for a pointer or a type variable. */
#define IS_TYPE_DESC 2U

enum
{
  HASH_BUCKETS = 16,
  BUCKETS_FIRST = 24, /* After their count, the next array and the end mark. */
  ENTRY_NEXT = 8,
};

static HsClrType *load_type (HsClrTypes *types, uint64_t address, uint32_t depth);

static HsClrTypeUse
load_handle (HsClrTypes *types, uint64_t handle, uint32_t depth)
{
  if (depth > HS_MAX_STRUCT_NESTING)
    return hs_clr_unknown_type;
  if (!(handle & IS_TYPE_DESC))
    {
      const HsClrType *type = load_type (types, handle, depth);

      return type != NULL ? type->use : hs_clr_unknown_type;
    }

  const uint64_t desc = handle - IS_TYPE_DESC;
  const HsClrKind kind = hs_memory_u8 (types->memory, desc);
  if (kind == HS_CLR_FUNCTION_POINTER)
    return hs_clr_name_pointer (types, kind, hs_clr_unknown_type);
  if (kind != HS_CLR_POINTER && kind != HS_CLR_BY_REFERENCE)
    return hs_clr_unknown_type;
  const uint64_t target = hs_memory_u64 (types->memory, desc + types->version->pointer_target);
  return hs_clr_name_pointer (types, kind, load_handle (types, target, depth + 1));
}

/* Without metadata, strings and primitives are still known for what they are. */
static char *
name_definition (const HsClrType *type)
{
  const HsClrMetadata *metadata = type->module->metadata;
  const HsClrKind kind = type->table.category == HS_CLR_CATEGORY_STRING      ? HS_CLR_STRING
                         : type->table.category == HS_CLR_CATEGORY_PRIMITIVE ? type->class.kind
                                                                             : HS_CLR_CLASS;
  char *name = metadata != NULL
                   ? hs_clr_metadata_type_name (metadata, HS_CLR_TABLE_TYPE_DEF, type->class.row)
                   : g_strdup (hs_clr_kind_name (kind));

  if (name != NULL)
    return name;
  return g_strdup_printf ("%s!0x%08x", type->module->name, TYPE_DEF_TOKEN | type->class.row);
}

static void
name_class (HsClrTypes *types, HsClrType *type, uint32_t depth)
{
  const uint32_t n_arguments = MIN (type->class.n_arguments, HS_CLR_MAX_ARGUMENTS);

  type->arguments = g_new (HsClrTypeUse, n_arguments);
  for (uint64_t i = 0; i < n_arguments; i++)
    type->arguments[i] = load_handle (
        types, hs_memory_u64 (types->memory, type->class.arguments + 8 * i), depth + 1);
  type->n_arguments = n_arguments;
  type->definition = hs_clr_types_keep (types, name_definition (type));
  type->use = hs_clr_name_type (types, type->definition, hs_clr_is_value (&type->table),
                                type->arguments, n_arguments);
  if (hs_clr_is_value (&type->table))
    hs_clr_types_index_value (types, type);
}

/* Parents are left for later: that of an argument may be the very type that is being named. */
static HsClrType *
load_type (HsClrTypes *types, uint64_t address, uint32_t depth)
{
  HsClrType *type = g_hash_table_lookup (types->by_address, &address);
  HsClrMethodTable table;

  if (type != NULL || types->allowance < 0 ||
      !hs_clr_method_table_read (types->memory, address, &table) ||
      table.category == HS_CLR_CATEGORY_FREE)
    return type;

  const HsClrClass class = hs_clr_class_read (types->memory, types->version, &table);
  type = hs_clr_types_add (types, &table, &class);
  g_hash_table_insert (types->by_address, &type->table.address, type);
  if (hs_clr_is_array (&table))
    {
      type->element = load_handle (types, class.element, depth + 1);
      type->use = hs_clr_name_array (types, type->element, hs_clr_rank (&table));

      const HsClrType *element = g_hash_table_lookup (types->by_address, &class.element);
      type->module = element != NULL && element->module != NULL
                         ? element->module
                         : hs_clr_modules_get (types->modules, class.module);
      return type;
    }
  type->module = hs_clr_modules_get (types->modules, class.module);
  name_class (types, type, depth);
  return type;
}

static bool
load_listed_type (uint64_t address, uint64_t word, void *data)
{
  load_type (data, word, 0);
  return hs_clr_types_spend (data, 8);
}

static void
load_definitions (HsClrTypes *types, uint64_t module)
{
  for (uint64_t map = module + types->version->module.type_definitions; map != 0;
       map = hs_memory_u64 (types->memory, map + HS_CLR_MAP_NEXT))
    {
      const uint64_t items = hs_memory_u64 (types->memory, map + HS_CLR_MAP_ITEMS);
      const uint64_t count = hs_memory_u32 (types->memory, map + HS_CLR_MAP_COUNT) & 0xffffff;

      if (!hs_clr_types_spend (types, 64 + count))
        return;
      hs_memory_each_word (types->memory, items, items + 8 * count, load_listed_type, types);
    }
}

/* A chain ends with an odd number. */
static bool
load_bucket (uint64_t address, uint64_t entry, void *data)
{
  HsClrTypes *types = data;

  for (; entry != 0 && entry % 2 == 0 && hs_clr_types_spend (types, 64);
       entry = hs_memory_u64 (types->memory, entry + ENTRY_NEXT))
    load_type (types, hs_memory_u64 (types->memory, entry) & ~1ULL, 0);
  return types->allowance >= 0;
}

static void
load_constructed_types (HsClrTypes *types, uint64_t module)
{
  const uint64_t table =
      hs_memory_u64 (types->memory, module + types->version->module.constructed_types);
  const uint64_t buckets = hs_memory_u64 (types->memory, table + HASH_BUCKETS);
  const uint64_t count = hs_memory_u32 (types->memory, buckets) & 0xffffff;

  if (hs_clr_types_spend (types, count))
    hs_memory_each_word (types->memory, buckets + BUCKETS_FIRST,
                         buckets + BUCKETS_FIRST + 8 * count, load_bucket, types);
}

/* A class is at least as big as its parent, so no inherited field lies outside an instance. */
static void
link_parent (HsClrTypes *types, HsClrType *type)
{
  HsClrType *parent = load_type (types, type->class.parent, 0);

  if (parent != NULL && parent->table.category == HS_CLR_CATEGORY_CLASS &&
      (type->table.category != HS_CLR_CATEGORY_CLASS ||
       parent->table.base_size <= type->table.base_size))
    type->parent = parent;
}

/* Cutting the chain of every type that is too deep ends cycles as well. */
static void
limit_inheritance (HsClrTypes *types, HsClrType *type)
{
  uint32_t depth = 1;

  for (const HsClrType *at = type->parent; at != NULL && depth <= HS_MAX_INHERITANCE_DEPTH;
       at = at->parent)
    depth++;
  if (!hs_clr_types_spend (types, depth) || depth > HS_MAX_INHERITANCE_DEPTH)
    {
      type->parent = NULL;
      type->is_estimated = true;
    }
}

static bool
load_all (HsClrTypes *types, const GArray *used, HsProgress *progress, GError **error)
{
  for (guint i = 0; i < used->len; i++)
    load_type (types, g_array_index (used, uint64_t, i), 0);
  for (guint i = 0; i < types->modules->all->len; i++)
    {
      const HsClrModule *module = types->modules->all->pdata[i];

      load_definitions (types, module->address);
      load_constructed_types (types, module->address);
      if (!hs_progress_check (progress, error))
        return false;
    }
  for (guint i = 0; i < types->all->len; i++)
    link_parent (types, types->all->pdata[i]);
  for (guint i = 0; i < types->all->len; i++)
    limit_inheritance (types, types->all->pdata[i]);
  return true;
}

static HsTypeFlags
choose_flags (const HsClrType *type)
{
  const HsClrType *element = type->element.value_type;

  if (type->table.category == HS_CLR_CATEGORY_STRING)
    return HS_TYPE_VARIABLE_SIZE | HS_TYPE_STRING;
  if (type->table.category == HS_CLR_CATEGORY_PRIMITIVE)
    return HS_TYPE_BOX;
  if (type->table.category == HS_CLR_CATEGORY_VECTOR && element != NULL &&
      element->table.category == HS_CLR_CATEGORY_PRIMITIVE)
    return HS_TYPE_VARIABLE_SIZE | HS_TYPE_ARRAY | HS_TYPE_PRIMITIVE_ARRAY;
  return hs_clr_is_array (&type->table) ? HS_TYPE_VARIABLE_SIZE | HS_TYPE_ARRAY : 0;
}

static bool
list_type (HsClrTypes *types, HsClrType *type, GError **error)
{
  if (type == NULL || type->id != HS_NO_TYPE)
    return true;
  type->id = hs_heap_add_type (types->heap, type->use.name, error);
  if (type->id == HS_NO_TYPE)
    return false;
  g_ptr_array_add (types->by_id, type);
  return true;
}

static void
describe_type (HsClrTypes *types, HsClrType *type)
{
  HsType *listed = hs_heap_edit_type (types->heap, type->id);

  hs_clr_fields_read (types, type);
  type->incidental_words = hs_clr_find_incidental_words (type);
  if (!hs_clr_is_array (&type->table))
    listed->definition = type->definition;
  listed->super = type->parent != NULL ? type->parent->id : HS_NO_TYPE;
  listed->loader = type->module->loader;
  listed->flags = choose_flags (type);
  if (!(listed->flags & HS_TYPE_VARIABLE_SIZE))
    listed->padding = (uint32_t) hs_clr_aligned_size (&type->table, 0) - HS_CLR_HEADER_SIZE -
                      HS_CLR_FIELDS_OFFSET - type->used_bytes;
}

/* An interface is of interest only for its statics. */
static bool
is_worth_listing (const HsClrType *type)
{
  return !type->class.is_open &&
         (type->table.category != HS_CLR_CATEGORY_INTERFACE || type->class.n_static_fields > 0);
}

static bool
list_all (HsClrTypes *types, const GArray *used, HsProgress *progress, GError **error)
{
  const guint n_loaded = types->all->len;
  const HsClrType *unreadable = NULL;

  for (guint i = 0; i < used->len; i++)
    {
      HsClrType *type = g_hash_table_lookup (types->by_address, &g_array_index (used, uint64_t, i));

      if (!list_type (types, type, error))
        return false;
      if (type != NULL && !hs_clr_gc_desc_read (types, type))
        unreadable = type;
    }
  for (guint i = 0; i < n_loaded; i++)
    if (is_worth_listing (types->all->pdata[i]) && !list_type (types, types->all->pdata[i], error))
      return false;
  for (guint i = 0; i < types->by_id->len; i++)
    {
      describe_type (types, types->by_id->pdata[i]);
      if (i % 1024 == 0 && !hs_progress_check (progress, error))
        return false;
    }
  if (unreadable != NULL)
    hs_heap_report_damage (types->heap,
                           _ ("The references in some types, such as %s, cannot be read. What "
                              "their instances hold may appear unreachable."),
                           unreadable->use.name);
  return true;
}

bool
hs_clr_types_load (HsClrTypes *types, HsClrModules *modules, const GArray *used,
                   HsProgress *progress, GError **error)
{
  hs_clr_types_init (types, modules);
  hs_progress_begin (progress, _ ("Reading classes"), 0);
  if (!load_all (types, used, progress, error) || !list_all (types, used, progress, error))
    return false;
  if (types->allowance < 0)
    g_set_error_literal (
        error, HS_ERROR, HS_ERROR_LIMIT,
        _ ("The dump describes more types, fields and names than a dump of its size can hold"));
  return types->allowance >= 0;
}
