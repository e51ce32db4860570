#include "base/hs-units.h"
#include "formats/hprof/hotspot/hs-filler-search.h"
#include "formats/hprof/hs-id-map.h"

#include <glib/gi18n.h>

static bool
find_and_drop (HsHprof *dump, HsFillerSearch *search, HsHotspotFillers *found, GError **error)
{
  if (!hs_filler_search_find_tails (search, found, error) ||
      (found->region_size == 0 && !hs_filler_search_find_dead_wood (search, error)))
    return false;
  found->count = search->fillers.length;
  for (uint64_t i = 0; i < found->count; i++)
    dump->heap->free_bytes +=
        hs_filler_search_array_size (search, hs_vector_at (&search->fillers, HsObject, i));
  return hs_hprof_drop_records (dump, search->fillers.items, found->count, error);
}

bool
hs_hotspot_drop_fillers (HsHprof *dump, HsHotspotFillers *found, HsProgress *progress,
                         GError **error)
{
  HsFillerSearch search = { .dump = dump,
                            .int_array = hs_hprof_find_class (dump, "int[]"),
                            .progress = progress };

  if (!hs_hotspot_read_vm (dump, &search.vm))
    return true;

  const bool dropped = find_and_drop (dump, &search, found, error);
  hs_vector_clear (&search.fillers);
  return dropped;
}

static void
describe_tails (HsHeap *heap)
{
  const HsTail *tails = heap->tails.items;
  g_autofree uint64_t *by_type = g_new0 (uint64_t, hs_heap_n_types (heap));
  HsTypeId worst = hs_heap_type_id (heap, tails->array);

  for (uint64_t i = 0; i < heap->tails.length; i++)
    {
      const HsTypeId type = hs_heap_type_id (heap, tails[i].array);

      by_type[type] += tails[i].bytes;
      if (by_type[type] > by_type[worst])
        worst = type;
    }

  g_autofree char *size = hs_format_size (hs_heap_tail_bytes (heap));
  g_autofree char *count = hs_format_count (heap->tails.length);
  g_autofree char *half = hs_format_count (heap->region_size / 2);
  const gulong n = hs_plural (heap->tails.length);

  heap->tail_advice =
      hs_heap_keep_printf (heap,
                           _ ("Each has whole regions of %u MiB to itself. Size it so that it just "
                              "fills them. With G1 you can also keep "
                              "it to %s bytes, header included, or raise -XX:G1HeapRegionSize."),
                           (guint) (heap->region_size >> 20), half);
  hs_heap_add_fact (
      heap, "large_arrays", _ ("Space lost to large arrays"),
      hs_heap_keep_printf (
          heap,
          by_type[worst] == hs_heap_tail_bytes (heap)
              /* Translators: a size, a count, and a class such as byte[]. */
              ? ngettext ("%s after %s array of type %s", "%s after %s arrays of type %s", n)
              : ngettext ("%s after %s array, mostly of type %s",
                          "%s after %s arrays, mostly of type %s", n),
          size, count, hs_heap_type (heap, worst)->simple_name));
}

bool
hs_hotspot_report_fillers (const HsHprof *dump, const HsHotspotFillers *found, GError **error)
{
  HsHeap *heap = dump->heap;

  for (uint64_t i = 0; i < found->tails.length; i++)
    {
      const HsIdPair *pair = &hs_vector_at (&found->tails, HsIdPair, i);
      const HsTail tail = { hs_hprof_find (dump, pair->id), pair->value };

      if (tail.array != HS_NO_OBJECT &&
          !hs_vector_append (&heap->tails, &tail, 1, sizeof tail, error))
        return false;
    }
  heap->region_size = found->region_size;
  if (heap->tails.length > 0)
    describe_tails (heap);
  if (found->count > 0)
    {
      g_autofree char *size = hs_format_size (heap->free_bytes);
      g_autofree char *count = hs_format_count (found->count);

      hs_heap_add_fact (heap, "fillers", _ ("The collector’s fillers"),
                        hs_heap_keep_printf (heap,
                                             ngettext ("%s in %s filler, counted as free space",
                                                       "%s in %s fillers, counted as free space",
                                                       hs_plural (found->count)),
                                             size, count));
    }
  return true;
}
