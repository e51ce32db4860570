/* Finds the runtime in a process without any symbols. It scans the runtime's global variables, at
 * most 4 MiB of them, for the collector's table and for the list of assemblies. The version is the
 * one whose offsets make sense of the first assembly. */

#include "formats/clr/runtime/hs-clr-runtime.h"

#include "formats/clr/gc/hs-clr-gc.h"
#include "formats/clr/runtime/hs-clr-method-table.h"
#include "formats/clr/runtime/hs-clr-refusals.h"
#include "formats/clr/runtime/hs-clr-release.h"
#include "formats/process/hs-elf-core.h"

#define NATIVE_AOT_COOKIE 0x48444e44U /* DNDH, which begins DotNetRuntimeDebugHeader. */

/* Bounds on searches, each many times what a real runtime needs. */
#define MAX_DATA_BYTES (4U << 20)
#define MAX_EXECUTABLES 8U
#define MAX_DOMAIN_BYTES 4096U
#define MAX_CANDIDATES 10000U
#define MAX_MODULES 100000U
#define ROWS_TO_TRY 64U

/* An ArrayList is a count and a chain of blocks, the first of them inline with 5 items. */
enum
{
  LIST_FIRST_BLOCK = 8,
  BLOCK_SIZE = 8,
  BLOCK_ITEMS = 16,
  FIRST_BLOCK_SIZE = 5,
};

typedef struct
{
  const HsMemory *memory;
  HsClrRuntime *runtime;
  uint32_t n_candidates;
} Search;

static bool
search_data (const HsProcess *process, HsClrRuntime *runtime, HsMemoryWordFunc func)
{
  Search search = { &process->memory, runtime, 0 };

  return !hs_memory_each_word (&process->memory, runtime->data_start, runtime->data_end, func,
                               &search);
}

static bool
seek_gc_variables (uint64_t address, uint64_t word, void *data)
{
  Search *search = data;

  if (!hs_clr_gc_are_variables (search->memory, address, word, HS_CLR_GC_FROM_8))
    return true;
  search->runtime->gc_variables = address;
  return false;
}

static bool
seek_old_gc_variables (uint64_t address, uint64_t word, void *data)
{
  const Search *search = data;

  return !hs_clr_gc_are_variables (search->memory, address, word, HS_CLR_GC_UP_TO_7);
}

/* The host of a single file has the cookie too, but with a version of 0 after it. */
static bool
seek_native_aot (uint64_t address, uint64_t word, void *data)
{
  return (uint32_t) word != NATIVE_AOT_COOKIE || word == NATIVE_AOT_COOKIE;
}

static uint64_t
module_of (const HsMemory *memory, const HsClrVersion *version, uint64_t item)
{
  const uint64_t assembly = hs_memory_u64 (memory, hs_memory_u64 (memory, item));

  return assembly != 0 ? hs_memory_u64 (memory, assembly + version->module.in_assembly) : 0;
}

/* Whether, read as @version has it, the module lists a type that agrees on its module and row. */
static bool
version_fits (const HsMemory *memory, const HsClrVersion *version, uint64_t module)
{
  const uint64_t tables =
      hs_memory_u64 (memory, module + version->module.type_definitions + HS_CLR_MAP_ITEMS);
  HsClrMethodTable table;

  for (uint32_t row = 1; module != 0 && tables != 0 && row < ROWS_TO_TRY; row++)
    if (hs_clr_method_table_read (memory, hs_memory_u64 (memory, tables + 8ULL * row), &table))
      {
        const HsClrClass class = hs_clr_class_read (memory, version, &table);

        return class.module == module && class.row == row;
      }
  return false;
}

static bool
try_assembly_list (Search *search, uint64_t list)
{
  const uint64_t first = list + LIST_FIRST_BLOCK + BLOCK_ITEMS;

  for (const HsClrVersion *version = hs_clr_versions; version < hs_clr_versions + HS_CLR_N_VERSIONS;
       version++)
    if (version_fits (search->memory, version, module_of (search->memory, version, first)))
      {
        search->runtime->version = version;
        search->runtime->assemblies = list;
        return true;
      }
  return false;
}

/* One variable points at the application domain, which has the list somewhere inside it. */
static bool
seek_assemblies (uint64_t address, uint64_t word, void *data)
{
  Search *search = data;
  const HsMemoryRange domain = hs_memory_from (search->memory, word);
  const uint64_t size = domain.address == word ? MIN (domain.size, MAX_DOMAIN_BYTES) : 0;

  for (uint64_t at = 0; at + LIST_FIRST_BLOCK + BLOCK_ITEMS <= size; at += 8)
    if (hs_load_le32 (domain.bytes + at + LIST_FIRST_BLOCK + BLOCK_SIZE) == FIRST_BLOCK_SIZE &&
        hs_load_le32 (domain.bytes + at) - 1 < MAX_MODULES &&
        (search->n_candidates++ == MAX_CANDIDATES || try_assembly_list (search, word + at)))
      return false;
  return true;
}

void
hs_clr_runtime_list_modules (const HsClrRuntime *runtime, const HsMemory *memory, GArray *modules)
{
  const uint32_t count = hs_memory_u32 (memory, runtime->assemblies);
  uint32_t left = MIN (count, MAX_MODULES);

  for (uint64_t block = runtime->assemblies + LIST_FIRST_BLOCK; block != 0 && left > 0;
       block = hs_memory_u64 (memory, block))
    {
      const uint32_t capacity = hs_memory_u32 (memory, block + BLOCK_SIZE);
      const uint32_t size = CLAMP (capacity, 1, left);

      for (uint64_t i = 0; i < size; i++)
        {
          const uint64_t module = module_of (memory, runtime->version, block + BLOCK_ITEMS + 8 * i);

          if (module != 0)
            g_array_append_val (modules, module);
        }
      left -= size;
    }
}

static bool
find_data (const HsProcess *process, uint64_t base, HsClrRuntime *runtime)
{
  if (!hs_elf_module_data (process, base, &runtime->data_start, &runtime->data_end))
    return false;
  runtime->data_end = MIN (runtime->data_end, runtime->data_start + MAX_DATA_BYTES);
  return true;
}

/* A file that was replaced while in use has " (deleted)" after its name. */
static const HsProcessMapping *
find_library (const HsProcess *process)
{
  for (uint64_t i = 0; i < process->mappings.length; i++)
    {
      const HsProcessMapping *mapping = &hs_vector_at (&process->mappings, HsProcessMapping, i);

      if (mapping->file_offset == 0 && strstr (mapping->path, "/libcoreclr.so") != NULL)
        return mapping;
    }
  return NULL;
}

/* A single-file or NativeAOT application has its runtime in the executable. */
static bool
search_executables (const HsProcess *process, HsClrRuntime *runtime, HsMemoryWordFunc func)
{
  for (uint64_t i = 0, n_tried = 0; i < process->mappings.length && n_tried < MAX_EXECUTABLES; i++)
    {
      const HsProcessMapping *mapping = &hs_vector_at (&process->mappings, HsProcessMapping, i);

      if (mapping->file_offset != 0 || !find_data (process, mapping->start, runtime))
        continue;
      if (search_data (process, runtime, func))
        return true;
      n_tried++;
    }
  return false;
}

static bool
is_known_release (const char *release)
{
  const uint64_t major = g_ascii_strtoull (release, NULL, 10);

  return major >= hs_clr_versions[0].major && major <= hs_clr_versions[HS_CLR_N_VERSIONS - 1].major;
}

/* Only a Full dump is sure to state its release, so its absence proves nothing about the heap. */
static bool
refuse_without_collector (const HsProcess *process, HsClrRuntime *runtime, GError **error)
{
  if (runtime->release != NULL)
    return hs_clr_refuse_heapless (process, error);
  if (search_data (process, runtime, seek_old_gc_variables))
    return hs_clr_refuse_old_version (error);
  return hs_clr_refuse_unrecognized (process, error);
}

bool
hs_clr_runtime_find (HsClrRuntime *runtime, const HsProcess *process, GError **error)
{
  const HsProcessMapping *library = find_library (process);

  if (library == NULL && search_executables (process, runtime, seek_native_aot))
    return hs_clr_refuse_native_aot (error);
  if (library == NULL && !search_executables (process, runtime, seek_gc_variables) &&
      !search_executables (process, runtime, seek_old_gc_variables))
    return hs_clr_refuse_other_process (process, error);
  if (library != NULL && find_data (process, library->start, runtime))
    search_data (process, runtime, seek_gc_variables);

  runtime->release = hs_clr_find_release (&process->memory, library != NULL ? library->path : "",
                                          runtime->data_start, runtime->data_end);
  if (runtime->release != NULL && !is_known_release (runtime->release))
    return hs_clr_refuse_version (runtime->release, error);
  if (runtime->gc_variables == 0)
    return refuse_without_collector (process, runtime, error);
  search_data (process, runtime, seek_assemblies);
  if (runtime->version == NULL)
    return hs_process_is_cut (process) ||
                   !hs_clr_gc_has_heap (&process->memory, runtime->gc_variables)
               ? hs_clr_refuse_heapless (process, error)
               : hs_clr_refuse_version (runtime->release, error);
  if (runtime->release == NULL)
    runtime->release = g_strdup_printf ("%u", runtime->version->major);
  return true;
}

void
hs_clr_runtime_clear (HsClrRuntime *runtime)
{
  g_clear_pointer (&runtime->release, g_free);
}
