#pragma once

#include "formats/clr/runtime/hs-clr-method-table.h"
#include "formats/clr/runtime/hs-clr-modules.h"

/* Every loaded type, with its name and fields. All of it is worked out while loading. */

typedef struct HsClrType HsClrType;

/* A type where it is used: for a field, or as a generic argument. It need not be loaded. */
typedef struct
{
  const char *name;

  /* Its name as an argument of the instantiation that has the layout: System.__Canon for any
   * reference type. */
  const char *shared_name;

  HsClrType *value_type; /* NULL unless it is a value type whose layout is known. */
} HsClrTypeUse;

/* For what cannot be read. */
extern const HsClrTypeUse hs_clr_unknown_type;

typedef struct
{
  const char *name;
  const char *type_name;
  HsClrKind kind;
  const HsClrType *members;     /* The struct whose fields are shown inside it, or NULL. */
  const HsClrType *enumeration; /* The enum that names its values, or NULL. */
  uint32_t row;                 /* In the metadata, where fields are in the order of the source. */
  uint32_t offset;              /* From its owner's first field. */
  uint32_t size;
  uint32_t count; /* More than 1 in an inline array or fixed buffer; @size is that of one. */
  bool is_per_thread;
} HsClrField;

/* So many references in a row, from an offset in an object or in one element of an array. */
typedef struct
{
  uint32_t offset;
  uint32_t count;
} HsClrRun;

typedef enum
{
  HS_CLR_FIELDS_UNREAD,
  HS_CLR_FIELDS_BEING_READ,
  HS_CLR_FIELDS_READ,
} HsClrFieldsState;

struct HsClrType
{
  HsClrMethodTable table;
  HsClrRun *runs;
  uint32_t n_runs;
  uint64_t incidental_words;   /* A bit for each word of an object or element that is incidental. */
  bool has_outside_references; /* Some instance is a thread, or the key of a dependent handle. */
  HsTypeId id;                 /* HS_NO_TYPE unless the heap lists it. */
  uint32_t number;             /* Among all types, from 1: the value_type of an HsValue. */

  HsClrClass class;
  HsClrModule *module;
  HsClrTypeUse use;
  const char *definition; /* "System.Collections.Generic.List`1"; "" for an array. */
  HsClrTypeUse *arguments;
  uint32_t n_arguments;
  HsClrTypeUse element;
  HsClrType *parent;   /* Following it ends within HS_MAX_INHERITANCE_DEPTH. */
  HsClrType *namesake; /* The next value type of the same name, from another assembly. */

  HsClrFieldsState state;
  HsClrField *fields; /* Its own instance fields, by offset. */
  uint32_t n_fields;
  HsClrField *statics;
  uint32_t n_statics;

  /* With those of its ancestors and of the structs inside it. */
  uint32_t fields_end;
  uint32_t used_bytes;
  uint32_t n_members;
  uint32_t nesting;
  bool is_estimated; /* A field is missing, or the size of one had to be guessed. */
};

typedef struct
{
  HsHeap *heap;
  const HsMemory *memory;
  const HsClrVersion *version;
  HsClrModules *modules;

  GPtrArray *all;
  GPtrArray *by_id;
  GHashTable *by_address;
  GHashTable *values_by_name;

  /* How many more bytes they may take. Small tables can describe names and structs that grow
   * exponentially, so the work is bounded by the size of the dump. */
  int64_t allowance;
} HsClrTypes;

void hs_clr_types_init (HsClrTypes *types, HsClrModules *modules);
void hs_clr_types_clear (HsClrTypes *types);

/* Returns NULL unless a type has its MethodTable at @address. */
const HsClrType *hs_clr_types_find (const HsClrTypes *types, uint64_t address);

static inline const HsClrType *
hs_clr_types_get (const HsClrTypes *types, HsTypeId id)
{
  return types->by_id->pdata[id];
}

static inline const HsClrType *
hs_clr_types_by_number (const HsClrTypes *types, uint32_t number)
{
  return types->all->pdata[number - 1];
}

/* NULL unless the library knows @type as a struct that stands for one value. */
static inline const HsScalar *
hs_clr_scalar_of (const HsClrTypes *types, const HsClrType *type)
{
  const HsScalar *scalar =
      type->id != HS_NO_TYPE ? hs_heap_type (types->heap, type->id)->scalar : NULL;

  return scalar != NULL && scalar->size == type->class.value_size &&
                 type->table.category == HS_CLR_CATEGORY_STRUCT
             ? scalar
             : NULL;
}

/* Returns @type or its nearest ancestor with that definition, or NULL. */
const HsClrType *hs_clr_type_as (const HsClrType *type, const char *definition);

/* The rest is for use while the dump is being read. */

/* The result has no name yet, and the heap does not list it. */
HsClrType *hs_clr_types_add (HsClrTypes *types, const HsClrMethodTable *table,
                             const HsClrClass *class);

/* Lets signatures find a value type by its name. */
void hs_clr_types_index_value (HsClrTypes *types, HsClrType *type);

/* Takes @bytes from the allowance, and returns false once it is spent. */
bool hs_clr_types_spend (HsClrTypes *types, uint64_t bytes);

/* Frees @name, and returns a copy that is fit to show and lives as long as the heap. */
const char *hs_clr_types_keep (HsClrTypes *types, char *name);

/* Returns another type with the layout of @shared, for an instantiation that is not loaded. */
HsClrType *hs_clr_types_add_alias (HsClrTypes *types, const HsClrType *shared, HsClrTypeUse use,
                                   const HsClrTypeUse *arguments, uint32_t n_arguments);
