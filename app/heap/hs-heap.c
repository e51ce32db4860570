#include "base/hs-bisect.h"
#include "base/hs-error.h"
#include "base/hs-ref-count.h"
#include "heap/hs-heap-builder.h"

#include <glib/gi18n.h>

static void
clear_heap (void *data)
{
  HsHeap *heap = data;

  if (heap->library_data != NULL)
    heap->library->free (heap->library_data);
  if (heap->ops != NULL && heap->runtime_data != NULL)
    heap->ops->free (heap->runtime_data);
  hs_big_free (heap->object_types);
  hs_size_column_clear (&heap->object_sizes);
  hs_big_free (heap->object_spaces);
  hs_big_free (heap->tallies);
  hs_vector_clear (&heap->roots);
  hs_vector_clear (&heap->native);
  hs_vector_clear (&heap->tails);
  g_array_unref (heap->facts);
  g_ptr_array_unref (heap->warnings);
  g_ptr_array_unref (heap->dump_names);
  g_array_unref (heap->types);
  g_array_unref (heap->loaders);
  g_array_unref (heap->spaces);
  g_string_chunk_free (heap->strings);
  hs_mapped_file_unref (heap->file);
}

HS_DEFINE_REF_COUNTED (HsHeap, heap, hs_heap, clear_heap)

HsTally
hs_heap_tally (const HsHeap *heap, HsTypeId type, HsSpaceId space)
{
  HsTally sum = { 0 };

  if (space != HS_ALL_SPACES)
    return heap->tallies[hs_heap_tally_index (heap, type, space)];
  for (uint32_t each = 0; each < MAX (heap->spaces->len, 1); each++)
    hs_tally_add (&sum, heap->tallies[hs_heap_tally_index (heap, type, (HsSpaceId) each)]);
  return sum;
}

uint64_t
hs_heap_native (const HsHeap *heap, HsObject object)
{
  const HsNativeSize *sizes = heap->native.items;
  uint64_t bytes = 0;

  for (uint64_t i = hs_count_below (HsNativeSize, sizes, heap->native.length, object, object);
       i < heap->native.length && sizes[i].object == object; i++)
    bytes += sizes[i].bytes;
  return bytes;
}

uint64_t
hs_heap_tail_bytes (const HsHeap *heap)
{
  uint64_t bytes = 0;

  for (uint64_t i = 0; i < heap->tails.length; i++)
    bytes += hs_vector_at (&heap->tails, HsTail, i).bytes;
  return bytes;
}

char *
hs_heap_runtime_name (const HsHeap *heap)
{
  return g_strconcat (gettext (heap->runtime->name), *heap->version != '\0' ? " " : "",
                      heap->version, NULL);
}

GArray *
hs_type_array_of (HsTypeId type)
{
  return g_array_append_val (g_array_new (FALSE, FALSE, sizeof (HsTypeId)), type);
}

bool *
hs_heap_mark_types (const HsHeap *heap, const GArray *types)
{
  bool *marks = g_new0 (bool, hs_heap_n_types (heap));

  for (guint i = 0; i < types->len; i++)
    marks[g_array_index (types, HsTypeId, i)] = true;
  return marks;
}

bool
hs_heap_check_file (const HsHeap *heap, GError **error)
{
  return !hs_mapped_file_has_changed (heap->file) || hs_fail_as_changed (error);
}
