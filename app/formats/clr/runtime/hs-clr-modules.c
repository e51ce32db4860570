/* Finds the metadata of each loaded assembly. It comes from the dump if it is there. Otherwise it
 * comes from the user's folder or the path that the process had mapped, and only if that file is
 * the same build. */

#include "formats/clr/runtime/hs-clr-modules.h"

#include "base/hs-units.h"
#include "formats/clr/metadata/hs-clr-image.h"
#include "formats/clr/runtime/hs-clr-module-fit.h"

#include <glib/gi18n.h>
#include <sys/stat.h>

#define MAX_NAME_BYTES 255U
#define MAX_FILES 10000U

/* What Linux puts after the path of a file that was replaced while in use. */
#define REPLACED_SUFFIX " (deleted)"

static HsClrImage
find_image (const HsClrModules *modules, uint64_t module)
{
  const uint32_t *hops = modules->version->module.image;
  HsClrImage image = { &modules->process->memory, module };

  for (size_t i = 0; i < HS_CLR_MAX_HOPS && hops[i] != 0; i++)
    image.base = hs_memory_u64 (image.memory, image.base + hops[i]);
  return image;
}

/* Reflection.Emit keeps a copy for debuggers. */
static HsClrMetadata *
read_emitted_metadata (const HsClrModules *modules, uint64_t module)
{
  const HsMemory *memory = &modules->process->memory;
  const uint32_t pointer = modules->version->module.emitted_bytes;
  const uint64_t buffer =
      hs_memory_u64 (memory, module + modules->version->module.emitted_metadata);
  const uint64_t start = pointer != 0 ? hs_memory_u64 (memory, buffer + pointer) : buffer + 4;
  const uint32_t size = hs_memory_u32 (memory, buffer);

  return hs_clr_metadata_new (hs_memory_bytes (memory, start, size), size);
}

/* The dump chose @path, and merely opening a device or a pipe can have an effect. */
static HsMappedFile *
open_regular_file (const char *path)
{
  struct stat status;

  if (stat (path, &status) != 0 || !S_ISREG (status.st_mode) || status.st_size == 0)
    return NULL;
  return hs_mapped_file_open (path, NULL);
}

/* In a single-file application the image starts at some @offset within the executable. */
static bool
try_file (const HsClrModules *modules, HsClrModule *module, HsClrImage loaded, const char *path,
          uint64_t offset)
{
  g_autoptr (HsMappedFile) file = open_regular_file (path);

  if (file == NULL)
    return false;

  const HsMemory contents = { &(HsMemoryRange){ 0, file->size, file->data }, 1 };
  const HsClrImage stored = { &contents, offset };
  HsClrMetadata *metadata = hs_clr_image_read_metadata (stored);
  if (metadata == NULL)
    return false;

  const bool has_header = hs_clr_image_has_header (loaded);
  if (!(has_header ? hs_clr_image_matches (loaded, stored)
                   : hs_clr_module_fits (modules->process, modules->version, module->address,
                                         metadata, file->data)))
    {
      hs_clr_metadata_free (metadata);
      return false;
    }
  module->metadata = metadata;
  module->file = g_steal_pointer (&file);
  module->is_matched_by_tables = !has_header;
  return true;
}

static void
look_in_files (const HsClrModules *modules, HsClrModule *module, HsClrImage image,
               const HsProcessMapping *mapping)
{
  const uint64_t offset = hs_process_mapping_offset (mapping, image.base);

  if (modules->folder != NULL)
    {
      g_autofree char *name = g_path_get_basename (mapping->path);

      if (g_str_has_suffix (name, REPLACED_SUFFIX))
        name[strlen (name) - strlen (REPLACED_SUFFIX)] = '\0';

      g_autofree char *path = g_build_filename (modules->folder, name, NULL);
      if (try_file (modules, module, image, path, offset))
        return;
    }
  if (g_path_is_absolute (mapping->path))
    try_file (modules, module, image, mapping->path, offset);
}

static char *
name_module (const HsClrModules *modules, const HsClrModule *module,
             const HsProcessMapping *mapping)
{
  const HsMemory *memory = &modules->process->memory;
  char *name = module->metadata != NULL ? hs_clr_metadata_assembly_name (module->metadata) : NULL;

  if (name == NULL)
    name = hs_memory_string (
        memory, hs_memory_u64 (memory, module->address + modules->version->module.simple_name),
        MAX_NAME_BYTES);
  if (name == NULL && mapping != NULL && g_str_has_suffix (mapping->path, ".dll"))
    {
      name = g_path_get_basename (mapping->path);
      name[strlen (name) - strlen (".dll")] = '\0';
    }
  return name != NULL ? name : hs_format_address (module->address);
}

HsClrModule *
hs_clr_modules_get (HsClrModules *modules, uint64_t address)
{
  HsClrModule *module = g_hash_table_lookup (modules->by_address, &address);

  if (module != NULL)
    return module;

  const HsClrImage image = find_image (modules, address);
  const HsProcessMapping *mapping = hs_process_mapping_at (modules->process, image.base);
  module = g_new0 (HsClrModule, 1);
  module->address = address;
  module->metadata = hs_clr_image_read_metadata (image);
  if (module->metadata == NULL && mapping != NULL && modules->all->len < MAX_FILES)
    look_in_files (modules, module, image, mapping);
  if (module->metadata == NULL && image.base == 0)
    module->metadata = read_emitted_metadata (modules, address);

  g_autofree char *name = name_module (modules, module, mapping);
  module->name = hs_heap_keep_name (modules->heap, name);
  if (modules->all->len == 0)
    g_array_index (modules->heap->loaders, HsLoader, 0).name = module->name;
  else
    module->loader = hs_heap_add_loader (modules->heap, module->name, HS_NO_OBJECT);
  g_ptr_array_add (modules->all, module);
  g_hash_table_insert (modules->by_address, &module->address, module);
  return module;
}

static void
free_module (void *data)
{
  HsClrModule *module = data;

  g_clear_pointer (&module->metadata, hs_clr_metadata_free);
  g_clear_pointer (&module->file, hs_mapped_file_unref);
  g_free (module);
}

void
hs_clr_modules_read (HsClrModules *modules, HsHeap *heap, const HsProcess *process,
                     const HsClrRuntime *runtime, const char *folder)
{
  g_autoptr (GArray) addresses = g_array_new (FALSE, FALSE, sizeof (uint64_t));

  *modules = (HsClrModules){ .heap = heap,
                             .process = process,
                             .version = runtime->version,
                             .folder = folder,
                             .all = g_ptr_array_new_with_free_func (free_module),
                             .by_address = g_hash_table_new (g_int64_hash, g_int64_equal) };
  hs_clr_runtime_list_modules (runtime, &process->memory, addresses);
  for (guint i = 0; i < addresses->len; i++)
    hs_clr_modules_get (modules, g_array_index (addresses, uint64_t, i));
}

void
hs_clr_modules_clear (HsClrModules *modules)
{
  g_clear_pointer (&modules->by_address, g_hash_table_unref);
  g_clear_pointer (&modules->all, g_ptr_array_unref);
}

static bool
has_instances (const HsHeap *heap, HsTypeId type)
{
  return hs_heap_tally (heap, type, HS_ALL_SPACES).count > 0;
}

void
hs_clr_modules_report (const HsClrModules *modules)
{
  HsHeap *heap = modules->heap;
  g_autofree bool *is_used = g_new0 (bool, heap->loaders->len);
  const char *example = NULL;
  uint32_t n_missing = 0;
  uint32_t n_from_files = 0;
  uint32_t n_by_tables = 0;

  for (HsTypeId type = 0; type < hs_heap_n_types (heap); type++)
    is_used[hs_heap_type (heap, type)->loader] |= has_instances (heap, type);
  for (guint i = 0; i < modules->all->len; i++)
    {
      const HsClrModule *module = modules->all->pdata[i];

      n_from_files += module->file != NULL;
      n_by_tables += module->is_matched_by_tables;
      if (module->metadata == NULL && is_used[module->loader] && n_missing++ == 0)
        example = module->name;
    }

  g_autofree char *count = hs_format_count (modules->all->len);
  g_autofree char *from_files = hs_format_count (n_from_files);
  g_autofree char *by_tables = hs_format_count (n_by_tables);
  g_autofree char *missing = hs_format_count (n_missing);
  hs_heap_add_fact (heap, "assemblies", _ ("Assemblies"), count);
  if (n_from_files > 0)
    hs_heap_add_fact (heap, "assemblies_from_files", _ ("Assemblies named from their files"),
                      from_files);
  if (n_by_tables > 0)
    hs_heap_add_fact (heap, "assemblies_matched_by_tables", _ ("Files matched without a build id"),
                      by_tables);
  heap->lacks = n_missing > 0 ? HS_ACCEPTS_ASSEMBLIES : 0;
  if (n_missing > 0)
    hs_heap_warn (
        heap,
        ngettext ("The names in %s assembly, %s, are not in the dump, and no file of the same "
                  "build was found. Its types and fields are shown by their tokens, and its "
                  "padding is an estimate; sizes and references are exact. Name the folder that "
                  "has the assembly, or take a Full dump.",
                  "The names in %s assemblies, such as %s, are not in the dump, and no files of "
                  "the same build were found. Their types and fields are shown by their tokens, "
                  "and their padding is an estimate; sizes and references are exact. Name the "
                  "folder that has the assemblies, or take a Full dump.",
                  n_missing),
        missing, example);
}
