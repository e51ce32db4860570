#pragma once

#include "formats/clr/runtime/hs-clr-version.h"
#include "formats/process/hs-memory.h"

/* The runtime's description of a type, which every object points at. */

#define HS_CLR_HEADER_SIZE 8U /* Before the object's address. */
#define HS_CLR_FIELDS_OFFSET 8U
#define HS_CLR_LENGTH_OFFSET 8U
#define HS_CLR_CHARS_OFFSET 12U
#define HS_CLR_SMALLEST_OBJECT 24U

/* ECMA-335 II.23.1.16 */
typedef enum
{
  HS_CLR_VOID = 0x01,
  HS_CLR_BOOLEAN,
  HS_CLR_CHAR,
  HS_CLR_I1,
  HS_CLR_U1,
  HS_CLR_I2,
  HS_CLR_U2,
  HS_CLR_I4,
  HS_CLR_U4,
  HS_CLR_I8,
  HS_CLR_U8,
  HS_CLR_R4,
  HS_CLR_R8,
  HS_CLR_STRING,
  HS_CLR_POINTER,
  HS_CLR_BY_REFERENCE,
  HS_CLR_STRUCT,
  HS_CLR_CLASS,
  HS_CLR_TYPE_VARIABLE,
  HS_CLR_ARRAY,
  HS_CLR_INSTANTIATION,
  HS_CLR_TYPED_REFERENCE,
  HS_CLR_NATIVE_INT = 0x18,
  HS_CLR_NATIVE_UINT,
  HS_CLR_FUNCTION_POINTER = 0x1b,
  HS_CLR_OBJECT,
  HS_CLR_VECTOR,
  HS_CLR_REQUIRED_MODIFIER = 0x1f,
  HS_CLR_OPTIONAL_MODIFIER,
} HsClrKind;

typedef enum
{
  HS_CLR_CATEGORY_CLASS,
  HS_CLR_CATEGORY_STRUCT,
  HS_CLR_CATEGORY_ENUM,
  HS_CLR_CATEGORY_PRIMITIVE,
  HS_CLR_CATEGORY_STRING,
  HS_CLR_CATEGORY_VECTOR, /* An array of one dimension that counts from 0. */
  HS_CLR_CATEGORY_ARRAY,
  HS_CLR_CATEGORY_INTERFACE,
  HS_CLR_CATEGORY_FREE, /* What the GC fills unused room with. */
} HsClrCategory;

typedef struct
{
  uint64_t address;
  uint64_t canonical; /* The MethodTable that owns the EEClass; instantiations may share one. */
  uint64_t ee_class;
  uint32_t flags;
  uint32_t base_size;
  uint32_t component_size;
  HsClrCategory category;
} HsClrMethodTable;

/* False unless there is one at @address: its EEClass must point back at it. Alike in all versions.
 */
bool hs_clr_method_table_read (const HsMemory *memory, uint64_t address, HsClrMethodTable *table);

/* Before it is aligned. */
static inline uint64_t
hs_clr_stated_size (const HsClrMethodTable *table, uint32_t length)
{
  return table->base_size + (uint64_t) table->component_size * length;
}

static inline uint64_t
hs_clr_aligned_size (const HsClrMethodTable *table, uint32_t length)
{
  return MAX (hs_align (hs_clr_stated_size (table, length), 8), HS_CLR_SMALLEST_OBJECT);
}

static inline bool
hs_clr_is_array (const HsClrMethodTable *table)
{
  return table->category == HS_CLR_CATEGORY_VECTOR || table->category == HS_CLR_CATEGORY_ARRAY;
}

static inline bool
hs_clr_is_value (const HsClrMethodTable *table)
{
  return table->category >= HS_CLR_CATEGORY_STRUCT && table->category <= HS_CLR_CATEGORY_PRIMITIVE;
}

/* The unused bytes of a string or array. An array has 4 after its length. */
static inline uint64_t
hs_clr_variable_padding (const HsClrMethodTable *table, uint32_t length)
{
  return hs_clr_aligned_size (table, length) - hs_clr_stated_size (table, length) +
         (hs_clr_is_array (table) ? 4 : 0);
}

/* Where an array's first element is. */
static inline uint32_t
hs_clr_elements_offset (const HsClrMethodTable *table)
{
  return table->base_size - HS_CLR_HEADER_SIZE;
}

/* An array that is no vector keeps a length and a lower bound for each dimension. */
static inline uint32_t
hs_clr_rank (const HsClrMethodTable *table)
{
  return (table->base_size - HS_CLR_SMALLEST_OBJECT) / 8;
}

/* The rest of what a MethodTable and its EEClass say, part of which moves between versions. */
typedef struct
{
  uint64_t parent;
  uint64_t element; /* The type handle of an array's elements. */
  uint64_t module;  /* The one that defines it. */
  uint64_t loader_module;
  uint64_t auxiliary; /* The part that the runtime writes to. */
  uint32_t row;       /* In that module's TypeDef table. */

  uint64_t arguments; /* Type handles, for a generic type. */
  uint32_t n_arguments;

  uint64_t field_descs; /* Its own instance fields, then its statics. */
  uint32_t n_instance_fields;
  uint32_t n_static_fields;

  HsClrKind kind;      /* Of a field of this type. */
  uint32_t value_size; /* Of a value that is not boxed. */
  bool is_open;        /* A generic definition, or one shared by instantiations. */
  bool is_public;
  bool is_collectible;
  bool is_inline_array;
  bool has_references;
} HsClrClass;

HsClrClass hs_clr_class_read (const HsMemory *memory, const HsClrVersion *version,
                              const HsClrMethodTable *table);

#define HS_CLR_FIELD_DESC_SIZE 16U

typedef struct
{
  uint32_t row; /* In the Field table. */
  uint32_t offset;
  HsClrKind kind;
  bool is_per_thread;
  bool is_in_image;
} HsClrFieldDesc;

HsClrFieldDesc hs_clr_field_desc_parse (const uint8_t *bytes);

/* Where the optional members of a .NET 8 MethodTable begin. */
uint64_t hs_clr_optional_members (const HsMemory *memory, uint64_t table);

/* The size of a primitive, pointer or reference. */
uint32_t hs_clr_kind_size (HsClrKind kind);
