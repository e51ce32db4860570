#include "support/hs-test-core-private.h"

#include <elf.h>

/* The offsets here are those that docs/contributing/dotnet-reader.md gives for .NET 10. */

#define AREA_SPACING 0x100000U

#define CLASS 0x12U
#define STRUCT 0x11U
#define INT32 0x08U

#define HAS_REFERENCES 0x01000000U
#define VECTOR 0x800a0000U
#define IS_STATIC 0x01000000U

typedef struct
{
  uint32_t row; /* With IS_STATIC. */
  uint32_t offset;
  uint32_t kind;
} Field;

typedef struct
{
  uint32_t flags;
  uint32_t base_size;
  uint32_t row;
  uint32_t kind;
  uint64_t parent;
  uint64_t instantiation;
  uint64_t gc_desc[2]; /* Of its one series; the last word is the one nearer the MethodTable. */
  int64_t n_series;
  Field fields[3];
} Type;

typedef struct
{
  uint64_t string, strings, pairs, colour;
} OtherTypes;

uint64_t
hs_test_core_area_address (HsArea area)
{
  if (area == HS_AREA_METADATA)
    return hs_test_core_area_address (HS_AREA_IMAGE_HEADER) + IMAGE_HEADER_SIZE;
  return 0x7f0000000000 + (uint64_t) area * AREA_SPACING;
}

static uint64_t
end_of (const HsTestCore *core, HsArea area)
{
  return hs_test_core_area_address (area) + core->areas[area]->len;
}

static uint64_t
allocate (HsTestCore *core, HsArea area, uint32_t size)
{
  hs_test_core_append (core->areas[area], size, 0);
  return end_of (core, area) - size;
}

void
hs_test_core_put (HsTestCore *core, uint64_t address, uint32_t size, uint64_t value)
{
  HsArea area = HS_N_AREAS - 1;

  while (hs_test_core_area_address (area) > address)
    area--;
  g_assert_cmphex (address + size, <=, end_of (core, area));
  for (uint32_t i = 0; i < size; i++)
    core->areas[area]->data[address - hs_test_core_area_address (area) + i] =
        (uint8_t) (value >> 8 * i);
}

static void
put (HsTestCore *core, uint64_t address, uint64_t word)
{
  hs_test_core_put (core, address, 8, word);
}

static uint64_t
add_word (HsTestCore *core, HsArea area, uint64_t word)
{
  hs_test_core_append (core->areas[area], 8, word);
  return end_of (core, area) - 8;
}

uint64_t
hs_test_core_add_word (HsTestCore *core, HsArea area, uint64_t word)
{
  return add_word (core, area, word);
}

static uint64_t
add_class (HsTestCore *core, const Type *type, uint64_t table)
{
  const uint64_t ee_class = allocate (core, HS_AREA_TYPES, 64);
  uint32_t counts[2] = { 0 };

  put (core, ee_class + 16, table);
  put (core, ee_class + 24, end_of (core, HS_AREA_TYPES));
  for (const Field *field = type->fields; field < type->fields + 3 && field->row != 0; field++)
    {
      add_word (core, HS_AREA_TYPES, table);
      add_word (core, HS_AREA_TYPES,
                field->row | (uint64_t) (field->kind << 27 | field->offset) << 32);
      counts[(field->row & IS_STATIC) != 0]++;
    }
  hs_test_core_put (core, ee_class + 48, 1, type->kind);
  hs_test_core_put (core, ee_class + 49, 1, type->kind == INT32 ? 20 : 16);
  hs_test_core_put (core, ee_class + 50, 2, counts[0]);
  hs_test_core_put (core, ee_class + 54, 2, counts[1]);
  return ee_class;
}

static uint64_t
add_type (HsTestCore *core, const Type *type)
{
  add_word (core, HS_AREA_TYPES, type->gc_desc[0]);
  add_word (core, HS_AREA_TYPES, type->gc_desc[1]);
  add_word (core, HS_AREA_TYPES, (uint64_t) type->n_series);

  const uint64_t table = allocate (core, HS_AREA_TYPES, 56);
  put (core, table, type->flags | (uint64_t) type->base_size << 32);
  put (core, table + 8, (uint64_t) type->row << 8);
  put (core, table + 16, type->parent);
  put (core, table + 24, core->module);
  put (core, table + 48, type->instantiation);
  if (type->kind != 0)
    put (core, table + 40, add_class (core, type, table));
  if (type->row != 0)
    put (core, hs_test_core_area_address (HS_AREA_TYPES) + 8ULL * type->row, table);
  return table;
}

/* One dictionary, with one argument. */
static uint64_t
add_instantiation (HsTestCore *core, uint64_t argument)
{
  const uint64_t dictionary = add_word (core, HS_AREA_TYPES, argument);

  add_word (core, HS_AREA_TYPES, 0x0001000100000000);
  return add_word (core, HS_AREA_TYPES, dictionary);
}

/* Unlike the namespace of that name, it is followed by an empty string. */
static uint64_t
find_assembly_name (const HsTestCore *core)
{
  const GByteArray *metadata = core->areas[HS_AREA_METADATA];
  const uint8_t *name = memmem (metadata->data, metadata->len, "Tiny\0", sizeof "Tiny\0");

  g_assert_nonnull (name);
  return hs_test_core_area_address (HS_AREA_METADATA) + (uint64_t) (name - metadata->data);
}

static OtherTypes
add_types (HsTestCore *core)
{
  OtherTypes types;

  core->module = allocate (core, HS_AREA_NATIVE, 856);
  put (core, core->module + 224, hs_test_core_area_address (HS_AREA_IMAGE_HEADER));
  put (core, core->module + 416 + 8, allocate (core, HS_AREA_TYPES, 8 * N_ROWS));
  put (core, core->module + 416 + 16, N_ROWS);
  put (core, core->module + 192, find_assembly_name (core));

  const uint64_t object =
      add_type (core, &(Type){ .base_size = 24, .row = ROW_OBJECT, .kind = CLASS });
  core->free_type = add_type (core, &(Type){ .flags = 0x80000001, .base_size = 24 });
  types.string = add_type (core, &(Type){ 0x80000002, 22, ROW_STRING, CLASS, .parent = object });
  types.colour = add_type (
      core, &(Type){ 0x60000, 24, ROW_COLOUR, INT32, .fields = { { FIELD_VALUE, 0, INT32 } } });
  core->pair_type =
      add_type (core, &(Type){ 0x40000 | HAS_REFERENCES, 32, ROW_PAIR, STRUCT,
                               .gc_desc = { 8 - 32, 8 }, .n_series = 1,
                               .fields = { { FIELD_KEY, 0, CLASS }, { FIELD_COUNT, 8, INT32 } } });
  core->node_type = add_type (core, &(Type){ HAS_REFERENCES, 40, ROW_NODE, CLASS, object,
                                             .gc_desc = { 16 - 40, 8 }, .n_series = 1,
                                             .fields = { { FIELD_NEXT, 0, CLASS },
                                                         { FIELD_PAIR, 8, STRUCT },
                                                         { FIELD_FIRST | IS_STATIC, 0, CLASS } } });
  core->list_type =
      add_type (core, &(Type){ HAS_REFERENCES | 0x10, 32, ROW_LIST, CLASS, object,
                               add_instantiation (core, types.string), .gc_desc = { 8 - 32, 8 },
                               .n_series = 1,
                               .fields = { { FIELD_ITEMS, 0, CLASS }, { FIELD_SIZE, 8, INT32 } } });
  types.strings = add_type (core, &(Type){ VECTOR | HAS_REFERENCES | 8, 24, 0, CLASS, object,
                                           types.string, .gc_desc = { -24, 16 }, .n_series = 1 });
  types.pairs =
      add_type (core, &(Type){ VECTOR | HAS_REFERENCES | 16, 24, 0, CLASS, object, core->pair_type,
                               .gc_desc = { 1 | 8ULL << 32, 16 }, .n_series = -1 });
  return types;
}

/* Its last 8 bytes are the header of the next. */
static uint64_t
add_object (HsTestCore *core, HsArea area, uint64_t type, uint32_t size, uint64_t first_word)
{
  const uint64_t object = allocate (core, area, size);

  put (core, object, type);
  put (core, object + 8, first_word);
  return object;
}

static void
add_objects (HsTestCore *core, const OtherTypes *types)
{
  allocate (core, HS_AREA_GEN2, 8);
  core->statics = add_object (core, HS_AREA_GEN2, types->strings, 32, 1);
  core->foo = add_object (core, HS_AREA_GEN2, types->string, 32, 3);
  core->first = add_object (core, HS_AREA_GEN2, core->node_type, 40, 0);
  core->items = add_object (core, HS_AREA_GEN2, types->strings, 56, 4);
  add_object (core, HS_AREA_GEN2, core->free_type, 48, 24);
  core->list = add_object (core, HS_AREA_GEN2, core->list_type, 32, core->items);

  allocate (core, HS_AREA_GEN0, 8);
  core->local = add_object (core, HS_AREA_GEN0, core->node_type, 40, 0);
  allocate (core, HS_AREA_GEN0, 64);
  core->pairs = add_object (core, HS_AREA_GEN0, types->pairs, 56, 2);
  core->green = add_object (core, HS_AREA_GEN0, types->colour, 24, 5);

  put (core, core->statics + 16, core->first);
  put (core, core->foo + 12, 'f' | 'o' << 16 | (uint64_t) 'o' << 32);
  put (core, core->first + 8, core->list);
  put (core, core->first + 16, core->foo);
  put (core, core->first + 24, 7);
  put (core, core->items + 16, core->foo);
  put (core, core->list + 16, 1);
  hs_test_core_put (core, core->pairs - 4, 4, 0x0c001234); /* A hash code. */
  put (core, core->pairs + 32, core->foo);
  put (core, core->pairs + 40, 2);

  add_word (core, HS_AREA_TYPES, core->statics + 16);
  add_word (core, HS_AREA_TYPES, 0);
  put (core, core->node_type + 32, add_word (core, HS_AREA_TYPES, core->node_type) + 8);
}

/* Three blocks: pinned handles, dependent ones, and the values of those. */
static uint64_t
add_handle_map (HsTestCore *core)
{
  const uint64_t segment = core->handle_segment = allocate (core, HS_AREA_HANDLES, 4096 + 3 * 512);
  const uint64_t table = allocate (core, HS_AREA_NATIVE, 64);
  const uint64_t tables = allocate (core, HS_AREA_NATIVE, 16);
  const uint64_t buckets = allocate (core, HS_AREA_NATIVE, 80);

  hs_test_core_put (core, segment + 1560, 3, 0x0c0603);
  hs_test_core_put (core, segment + 1680, 3, 0xff02ff);
  put (core, segment + 2006, table);
  hs_test_core_put (core, segment + 2016, 1, 3);
  put (core, segment + 4096, core->statics);
  put (core, segment + 4096 + 512, core->list);
  put (core, segment + 4096 + 1024, core->green);
  put (core, table + 56, segment);
  put (core, tables, table);
  put (core, buckets, add_word (core, HS_AREA_NATIVE, tables));
  return add_word (core, HS_AREA_NATIVE, buckets);
}

static uint64_t
add_segment (HsTestCore *core, uint64_t start, uint64_t end)
{
  const uint64_t segment = allocate (core, HS_AREA_NATIVE, 56);

  put (core, segment, end);
  put (core, segment + 16, start + AREA_SPACING - 8);
  put (core, segment + 32, start);
  return segment;
}

static void
add_collector (HsTestCore *core)
{
  const uint64_t variables = core->gc_variables = allocate (core, HS_AREA_RUNTIME, 256);
  const uint64_t generations = allocate (core, HS_AREA_NATIVE, 5 * 8);
  const uint64_t ephemeral = add_segment (core, core->local, core->local);
  const uint64_t offsets = allocate (core, HS_AREA_NATIVE, 16);

  core->gen2_segment = add_segment (core, core->statics, end_of (core, HS_AREA_GEN2));
  core->collecting = add_word (core, HS_AREA_NATIVE, 0);
  for (uint64_t i = 0; i < 5; i++)
    put (core, generations + 8 * i,
         i == 0   ? ephemeral
         : i == 2 ? core->gen2_segment
                  : add_segment (core, 8, 8));
  put (core, offsets + 8, UINT32_MAX);

  put (core, variables, 2);
  put (core, variables + 8, 8);
  put (core, variables + 16, 5);
  put (core, variables + 48, generations);
  put (core, variables + 56, add_word (core, HS_AREA_NATIVE, 2));
  put (core, variables + 80, add_word (core, HS_AREA_NATIVE, ephemeral));
  core->gen0_end = add_word (core, HS_AREA_NATIVE, end_of (core, HS_AREA_GEN0));
  put (core, variables + 120, core->gen0_end);
  core->finalizer_queue = allocate (core, HS_AREA_NATIVE, 64);
  put (core, variables + 144, add_word (core, HS_AREA_NATIVE, core->finalizer_queue));
  put (core, variables + 192, core->collecting);
  put (core, variables + 232, add_handle_map (core));
  put (core, variables + 248, offsets);
}

static void
add_domain (HsTestCore *core)
{
  const uint64_t domain = allocate (core, HS_AREA_NATIVE, 64);
  const uint64_t assembly = allocate (core, HS_AREA_NATIVE, 24);

  put (core, assembly + 16, core->module);
  put (core, domain, 1);
  put (core, domain + 16, 5);
  put (core, domain + 24, add_word (core, HS_AREA_NATIVE, assembly));
  add_word (core, HS_AREA_RUNTIME, domain);
}

static void
add_thread (HsTestCore *core)
{
  const uint64_t store = allocate (core, HS_AREA_NATIVE, 120);
  const uint64_t stack = core->stack = allocate (core, HS_AREA_STACK, 24);

  put (core, stack + 16, core->local + 16);
  core->thread_handle = add_word (core, HS_AREA_NATIVE, 0);
  core->thread = allocate (core, HS_AREA_NATIVE, 576);
  put (core, core->thread + 16, 1);
  put (core, core->thread + 120, stack + 24);
  put (core, core->thread + 128, stack);
  put (core, core->thread + 296, THREAD_ID);
  put (core, core->thread + 304, core->thread_handle);
  put (core, store + 88, core->thread + 112);
  put (core, store + 112, 1);
  add_word (core, HS_AREA_RUNTIME, store);
}

/* An ELF header, and one writable segment that covers the variables after it. */
static void
add_runtime_header (HsTestCore *core)
{
  const uint64_t base = allocate (core, HS_AREA_RUNTIME, sizeof (Elf64_Ehdr) + sizeof (Elf64_Phdr));
  const uint64_t segment = base + sizeof (Elf64_Ehdr);

  put (core, base, 0x010102464c457f);
  put (core, base + offsetof (Elf64_Ehdr, e_type), ET_DYN);
  put (core, base + offsetof (Elf64_Ehdr, e_phoff), sizeof (Elf64_Ehdr));
  put (core, base + offsetof (Elf64_Ehdr, e_phnum), 1);
  put (core, segment, PT_LOAD | (uint64_t) PF_W << 32);
  put (core, segment + offsetof (Elf64_Phdr, p_memsz), 4096);
}

HsTestCore *
hs_test_core_new_renamed (const char *const *renames)
{
  HsTestCore *core = g_new0 (HsTestCore, 1);

  for (HsArea area = 0; area < HS_N_AREAS; area++)
    core->areas[area] = g_byte_array_new ();
  core->runtime_path = "/nowhere/Microsoft.NETCore.App/10.0.1/libcoreclr.so";
  core->assembly_path = "/nowhere/Tiny.dll";
  hs_test_core_add_assembly (core, renames);

  const OtherTypes types = add_types (core);
  add_objects (core, &types);
  add_runtime_header (core);
  add_collector (core);
  add_domain (core);
  add_thread (core);
  return core;
}

HsTestCore *
hs_test_core_new (void)
{
  return hs_test_core_new_renamed ((const char *[]){ NULL });
}

void
hs_test_core_free (HsTestCore *core)
{
  for (HsArea area = 0; area < HS_N_AREAS; area++)
    g_byte_array_unref (core->areas[area]);
  g_free (core);
}
