#include "formats/gcdump/hs-gcdump-format.h"

#include "base/hs-error.h"
#include "formats/gcdump/hs-gcdump-private.h"

#include <glib/gi18n.h>

static void
each_reference (const HsHeap *heap, HsObject object, bool named, HsReferenceFunc func, void *data)
{
  const HsGcdump *dump = heap->runtime_data;
  const HsGcdumpRankRule *holder = &dump->rank_rules[hs_heap_type_id (heap, object)];
  HsReference reference = { .kind = HS_REFERENCE_UNNAMED };
  HsGcdumpNode node;
  uint32_t child;

  if (!hs_gcdump_file_node (&dump->file, dump->object_nodes[object], &node))
    return;
  if (named)
    reference.name =
        hs_heap_type_of (heap, object)->flags & HS_TYPE_ARRAY ? _ ("an element") : _ ("a field");
  while (hs_gcdump_node_next_child (&node, &child))
    {
      reference.target = hs_gcdump_node_object (dump, child);
      if (reference.target >= heap->n_objects)
        continue;
      reference.rank = hs_gcdump_rank (heap, holder, reference.target);
      if (!func (&reference, data))
        return;
    }
}

static void
free_dump (void *data)
{
  HsGcdump *dump = data;

  hs_gcdump_file_clear (&dump->file);
  hs_big_free (dump->node_objects);
  hs_big_free (dump->object_nodes);
  hs_big_free (dump->address_slots);
  hs_big_free (dump->rank_rules);
  hs_vector_clear (&dump->smallest);
  g_free (dump);
}

static const HsRuntimeOps ops = {
  .free = free_dump,
  .address = hs_gcdump_address,
  .find = hs_gcdump_find,
  .references = each_reference,
  .layout = hs_gcdump_layout,
  .padding = hs_gcdump_object_padding,
};

static bool
probe (const uint8_t *start, size_t size)
{
  return size >= HS_GCDUMP_SIGNATURE_BYTES &&
         memcmp (start, HS_GCDUMP_SIGNATURE, HS_GCDUMP_SIGNATURE_BYTES) == 0;
}

static bool
check_found (const HsHeap *heap, const HsGcdumpFile *file, GError **error)
{
  if (heap->n_objects > 0)
    return true;
  g_set_error_literal (error, HS_ERROR, HS_ERROR_MALFORMED,
                       file->is_whole ? _ ("The dump holds no objects. Take it again, or take one "
                                           "with “dotnet-dump collect -p PID”")
                                      : _ ("The dump breaks off before its first object"));
  return false;
}

static bool
read_dump (HsHeap *heap, const HsOpenOptions *options, HsProgress *progress, GError **error)
{
  HsGcdump *dump = g_new0 (HsGcdump, 1);
  HsGcdumpCensus census = { .smallest_size = UINT32_MAX };

  heap->ops = &ops;
  heap->runtime_data = dump;
  if (!hs_gcdump_file_parse (&dump->file, heap->file, error) ||
      !hs_gcdump_read_objects (heap, &census, progress, error) ||
      !check_found (heap, &dump->file, error) || !hs_gcdump_read_roots (heap, progress, error) ||
      !hs_gcdump_find_rank_rules (heap, error) ||
      !hs_gcdump_index_addresses (heap, progress, error))
    return false;
  hs_gcdump_add_facts (heap, &census);
  return true;
}

const HsFormat hs_gcdump_format = { .probe = probe, .read = read_dump };
