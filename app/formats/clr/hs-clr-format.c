#include "formats/clr/hs-clr-format.h"

#include "base/hs-units.h"
#include "formats/clr/gc/hs-clr-walk.h"
#include "formats/clr/hs-clr-ops.h"
#include "formats/clr/roots/hs-clr-roots.h"
#include "formats/clr/runtime/hs-clr-refusals.h"
#include "formats/process/hs-elf-core.h"
#include "formats/runtimes/hs-runtimes.h"

#include <glib/gi18n.h>

static const struct
{
  const char *id;
  const char *label;
} spaces[] = {
  [HS_CLR_GEN0] = { .id = "gen0", .label = N_ ("Generation 0") },
  [HS_CLR_GEN1] = { .id = "gen1", .label = N_ ("Generation 1") },
  [HS_CLR_GEN2] = { .id = "gen2", .label = N_ ("Generation 2") },
  [HS_CLR_LARGE] = { .id = "large", .label = N_ ("Large object heap") },
  [HS_CLR_PINNED] = { .id = "pinned", .label = N_ ("Pinned object heap") },
  [HS_CLR_FROZEN] = { .id = "frozen", .label = N_ ("Frozen object heap") },
};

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

  heap->runtime = &hs_clr_runtime;
  heap->accepts = HS_ACCEPTS_ASSEMBLIES;
  heap->version = hs_heap_keep_name (heap, dump->runtime.release);
  for (size_t i = 0; i < G_N_ELEMENTS (spaces); i++)
    hs_heap_add_space (heap, spaces[i].id, gettext (spaces[i].label));
  if (hs_process_is_cut (&dump->process))
    {
      g_autofree char *size = hs_format_size (dump->process.file_size);
      g_autofree char *full_size = hs_format_size (dump->process.full_size);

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
  HsClrDump *dump = g_new0 (HsClrDump, 1);
  dump->heap = heap;
  dump->memory = &dump->process.memory;
  heap->ops = &hs_clr_ops;
  heap->runtime_data = dump;
  if (!hs_elf_core_read (&dump->process, heap->file, error) ||
      !hs_clr_runtime_find (&dump->runtime, &dump->process, error))
    return false;
  if (!hs_process_is_cut (&dump->process) &&
      !hs_clr_gc_has_heap (dump->memory, dump->runtime.gc_variables))
    return hs_clr_refuse_heapless (&dump->process, error);

  describe (dump);
  hs_clr_modules_read (&dump->modules, heap, &dump->process, &dump->runtime,
                       options->assembly_path);
  if (!hs_clr_walk (dump, progress, error) || !hs_clr_add_roots (dump, progress, error))
    return false;
  hs_clr_modules_report (&dump->modules);
  return true;
}

const HsFormat hs_clr_format = { .probe = hs_elf_core_probe, .read = read_dump };
