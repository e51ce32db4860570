#include "formats/clr/hs-clr-format.h"

#include "base/hs-error.h"
#include "base/hs-units.h"
#include "formats/clr/hs-clr-ops.h"
#include "formats/clr/hs-clr-roots.h"
#include "formats/clr/hs-clr-walk.h"

#include <glib/gi18n.h>

#define MINIDUMP_SIGNATURE "MDMP\x93\xa7"
#define MACH_O_SIGNATURE "\xcf\xfa\xed\xfe"
#define MACH_O_FILE_TYPE 12U
#define MACH_O_CORE 4U

static const struct
{
  const char *id;
  const char *label;
} spaces[] = {
  [HS_CLR_GEN0] = { "gen0", N_ ("Generation 0") },
  [HS_CLR_GEN1] = { "gen1", N_ ("Generation 1") },
  [HS_CLR_GEN2] = { "gen2", N_ ("Generation 2") },
  [HS_CLR_LARGE] = { "large", N_ ("Large object heap") },
  [HS_CLR_PINNED] = { "pinned", N_ ("Pinned object heap") },
  [HS_CLR_FROZEN] = { "frozen", N_ ("Frozen object heap") },
};

/* Says why the dump of a process on another system is refused, or returns NULL for anything else.
 */
static const char *
explain_foreign (const uint8_t *start, size_t size)
{
  if (size < MACH_O_FILE_TYPE + 4)
    return NULL;
  if (memcmp (start, MINIDUMP_SIGNATURE, strlen (MINIDUMP_SIGNATURE)) == 0)
    return _ ("This is a Windows minidump, and only process dumps from Linux can be read. For a "
              ".NET process on Windows, take a dump with “dotnet-gcdump collect” instead");
  if (memcmp (start, MACH_O_SIGNATURE, strlen (MACH_O_SIGNATURE)) == 0 &&
      hs_load_le32 (start + MACH_O_FILE_TYPE) == MACH_O_CORE)
    return _ ("This is a macOS core dump, and only process dumps from Linux can be read. For a "
              ".NET process on macOS, take a dump with “dotnet-gcdump collect” instead");
  return NULL;
}

static bool
probe (const uint8_t *start, size_t size)
{
  return hs_clr_core_probe (start, size) || explain_foreign (start, size) != NULL;
}

static void
describe_collector (const HsClrDump *dump)
{
  HsHeap *heap = dump->heap;
  const HsClrGc gc = hs_clr_gc_read (dump->memory, dump->runtime.gc_variables);

  heap->traits = _ ("workstation GC");
  if (gc.is_server)
    heap->traits = hs_heap_keep_printf (
        heap, ngettext ("server GC, %u heap", "server GC, %u heaps", gc.n_heaps), gc.n_heaps);
  hs_heap_add_fact (heap, "garbage_collector", _ ("Garbage collector"), heap->traits);
  hs_heap_add_fact (heap, "heap_organization", _ ("Heap organization"),
                    gc.uses_regions ? _ ("regions") : _ ("segments"));
  if (gc.is_collecting)
    hs_heap_report_damage (
        heap, _ ("The dump was taken during a garbage collection. Objects that were being moved "
                 "may be missing, counted twice or cut off from their holders."));
}

static void
describe (const HsClrDump *dump)
{
  HsHeap *heap = dump->heap;

  heap->runtime = HS_RUNTIME_CLR;
  heap->accepts = HS_ACCEPTS_ASSEMBLIES;
  heap->version = hs_heap_keep_name (heap, dump->runtime.release);
  for (size_t i = 0; i < G_N_ELEMENTS (spaces); i++)
    hs_heap_add_space (heap, spaces[i].id, gettext (spaces[i].label));
  if (hs_clr_core_is_cut (&dump->core))
    {
      g_autofree char *size = hs_format_size (dump->core.file_size);
      g_autofree char *full_size = hs_format_size (dump->core.full_size);

      heap->roots_lost = true;
      hs_heap_report_damage (heap,
                             _ ("The dump is cut short at %s of %s. Stacks and other roots may be "
                                "lost, so objects that nothing refers to stand in for them."),
                             size, full_size);
    }
  describe_collector (dump);
}

static bool
read_dump (HsHeap *heap, const HsOpenOptions *options, HsProgress *progress, GError **error)
{
  if (!hs_clr_core_probe (heap->file->data, heap->file->size))
    {
      const char *reason = explain_foreign (heap->file->data, heap->file->size);

      g_set_error_literal (error, HS_ERROR, HS_ERROR_UNSUPPORTED,
                           reason != NULL ? reason : _ ("This is not a heap dump"));
      return false;
    }

  HsClrDump *dump = g_new0 (HsClrDump, 1);
  dump->heap = heap;
  dump->memory = &dump->core.memory;
  heap->ops = &hs_clr_ops;
  heap->runtime_data = dump;
  if (!hs_clr_core_read (&dump->core, heap->file, error) ||
      !hs_clr_runtime_find (&dump->runtime, &dump->core, error))
    return false;
  if (!hs_clr_core_is_cut (&dump->core) &&
      !hs_clr_gc_has_heap (dump->memory, dump->runtime.gc_variables))
    return hs_clr_refuse_heapless (&dump->core, error);

  describe (dump);
  hs_clr_modules_read (&dump->modules, heap, &dump->core, &dump->runtime, options->assembly_path);
  if (!hs_clr_walk (dump, progress, error) || !hs_clr_add_roots (dump, progress, error))
    return false;
  hs_clr_modules_report (&dump->modules);
  return true;
}

const HsFormat hs_clr_format = { .probe = probe, .read = read_dump };
