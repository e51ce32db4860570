#include "formats/clr/types/hs-clr-types.h"

#include "base/hs-limits.h"

#define BASE_ALLOWANCE (16 << 20)

const HsClrTypeUse hs_clr_unknown_type = { "?", "?", NULL };

static void
free_type (void *data)
{
  HsClrType *type = data;

  g_free (type->runs);
  g_free (type->arguments);
  g_free (type->fields);
  g_free (type->statics);
  g_free (type);
}

void
hs_clr_types_init (HsClrTypes *types, HsClrModules *modules)
{
  *types = (HsClrTypes){ .heap = modules->heap,
                         .memory = &modules->process->memory,
                         .version = modules->version,
                         .modules = modules,
                         .all = g_ptr_array_new_with_free_func (free_type),
                         .by_id = g_ptr_array_new (),
                         .by_address = g_hash_table_new (g_int64_hash, g_int64_equal),
                         .values_by_name = g_hash_table_new (g_str_hash, g_str_equal),
                         .allowance = BASE_ALLOWANCE + 4 * (int64_t) modules->process->file_size };
}

void
hs_clr_types_clear (HsClrTypes *types)
{
  g_clear_pointer (&types->by_address, g_hash_table_unref);
  g_clear_pointer (&types->values_by_name, g_hash_table_unref);
  g_clear_pointer (&types->by_id, g_ptr_array_unref);
  g_clear_pointer (&types->all, g_ptr_array_unref);
}

const HsClrType *
hs_clr_types_find (const HsClrTypes *types, uint64_t address)
{
  return g_hash_table_lookup (types->by_address, &address);
}

const HsClrType *
hs_clr_type_as (const HsClrType *type, const char *definition)
{
  while (type != NULL && !g_str_equal (type->definition, definition))
    type = type->parent;
  return type;
}

bool
hs_clr_types_spend (HsClrTypes *types, uint64_t bytes)
{
  if (types->allowance >= 0)
    types->allowance -= (int64_t) MIN (bytes, INT64_MAX);
  return types->allowance >= 0;
}

const char *
hs_clr_types_keep (HsClrTypes *types, char *name)
{
  g_autofree char *owned = name;
  const size_t length = strlen (owned);

  if (!hs_clr_types_spend (types, length) || length > HS_MAX_NAME_BYTES)
    return hs_clr_unknown_type.name;
  return hs_heap_keep_name (types->heap, owned);
}

HsClrType *
hs_clr_types_add (HsClrTypes *types, const HsClrMethodTable *table, const HsClrClass *class)
{
  HsClrType *type = g_new0 (HsClrType, 1);

  hs_clr_types_spend (types, sizeof *type);
  type->table = *table;
  type->class = *class;
  type->id = HS_NO_TYPE;
  type->use = hs_clr_unknown_type;
  type->definition = "";
  g_ptr_array_add (types->all, type);
  type->number = types->all->len;
  return type;
}

void
hs_clr_types_index_value (HsClrTypes *types, HsClrType *type)
{
  type->use.value_type = type;
  type->namesake = g_hash_table_lookup (types->values_by_name, type->use.name);
  g_hash_table_insert (types->values_by_name, (void *) type->use.name, type);
}

HsClrType *
hs_clr_types_add_alias (HsClrTypes *types, const HsClrType *shared, HsClrTypeUse use,
                        const HsClrTypeUse *arguments, uint32_t n_arguments)
{
  HsClrType *alias = hs_clr_types_add (types, &shared->table, &shared->class);

  alias->module = shared->module;
  alias->definition = shared->definition;
  alias->use = use;
  alias->arguments = g_memdup2 (arguments, n_arguments * sizeof *arguments);
  alias->n_arguments = n_arguments;
  hs_clr_types_index_value (types, alias);
  return alias;
}
