#include "formats/clr/roots/hs-clr-roots.h"

#include "formats/clr/roots/hs-clr-handles.h"
#include "formats/clr/roots/hs-clr-statics.h"
#include "formats/clr/roots/hs-clr-threads.h"

#include <glib/gi18n.h>

typedef struct
{
  HsClrDump *dump;
  const char *label;
  GError **error;
} Queue;

static bool
add_finalizable (uint64_t address, uint64_t word, void *data)
{
  const Queue *queue = data;
  HsClrDump *dump = queue->dump;
  const HsObject object = hs_clr_object_at (&dump->objects, word);

  if (object == HS_NO_OBJECT)
    return true;
  if (dump->finalizable == NULL &&
      (dump->finalizable = hs_big_new (bool, dump->heap->n_objects, queue->error)) == NULL)
    return false;
  dump->finalizable[object] = true;
  return hs_heap_add_ranked_root (dump->heap,
                                  (HsRoot){ .object = object,
                                            .strength = HS_STRENGTH_FINALIZER,
                                            .rank = HS_RANK_INTERNAL,
                                            .name = queue->label },
                                  queue->error);
}

/* String literals and the like, which are never collected. */
static bool
add_frozen_objects (HsClrDump *dump, GError **error)
{
  const char *label = _ ("frozen object");

  for (uint32_t i = 0; i < dump->objects.n_regions; i++)
    {
      const HsClrRegion *region = &dump->objects.regions[i];

      for (HsObject object = region->first;
           region->generation == HS_CLR_FROZEN && object < region->end; object++)
        if (!hs_heap_add_ranked_root (dump->heap,
                                      (HsRoot){ .object = object,
                                                .strength = HS_STRENGTH_STRONG,
                                                .rank = HS_RANK_INTERNAL,
                                                .name = label },
                                      error))
          return false;
    }
  return true;
}

static HsObject
find_loader_allocator (const HsClrDump *dump, uint64_t module)
{
  const HsClrVersion *version = dump->runtime.version;
  const uint64_t native = hs_memory_u64 (dump->memory, module + version->module.loader_allocator);

  return hs_clr_dereference (
      dump, hs_memory_u64 (dump->memory, native + version->loader_allocator_handle));
}

static void
link_collectible_types (HsClrDump *dump)
{
  for (HsTypeId id = 0; id < hs_heap_n_types (dump->heap); id++)
    {
      const HsClrType *type = hs_clr_types_get (&dump->types, id);

      if (!type->class.is_collectible)
        continue;

      const HsObject allocator = find_loader_allocator (dump, type->class.loader_module);
      hs_heap_edit_type (dump->heap, id)->class_object = allocator;
      if (type->module->address == type->class.loader_module)
        g_array_index (dump->heap->loaders, HsLoader, type->module->loader).object = allocator;
    }
}

/* An object is labelled by its first root, so those that say most come first. The finalizer's
 * queue tells which stack slots and handles to pass over, so it comes before them. */
bool
hs_clr_add_roots (HsClrDump *dump, HsProgress *progress, GError **error)
{
  Queue queue = { dump, _ ("finalizer queue"), error };

  hs_progress_begin (progress, _ ("Finding roots"), 0);
  link_collectible_types (dump);

  const bool added = hs_clr_gc_each_finalizable (dump->memory, dump->runtime.gc_variables,
                                                 add_finalizable, &queue) &&
                     hs_clr_add_static_roots (dump, error) &&
                     hs_clr_add_thread_roots (dump, progress, error) &&
                     add_frozen_objects (dump, error) && hs_clr_add_handle_roots (dump, error);
  g_clear_pointer (&dump->finalizable, hs_big_free);
  return added;
}
