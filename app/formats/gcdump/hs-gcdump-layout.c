#include "formats/gcdump/hs-gcdump-private.h"

#include <glib/gi18n.h>

static uint64_t
pointer_size (const HsHeap *heap)
{
  return ((const HsGcdump *) heap->runtime_data)->pointer_size;
}

uint64_t
hs_gcdump_round_size (const HsHeap *heap, uint64_t stated)
{
  const uint64_t least_words = heap->runtime == &hs_mono_runtime ? 2 : 3;

  return hs_align (MAX (stated, least_words * pointer_size (heap)), heap->alignment);
}

/* Both runtimes have two words of header. Only of System.Object is it known that nothing follows.
 */
static uint64_t
used_size (const HsHeap *heap, HsTypeId type, uint64_t stated)
{
  const uint64_t header = 2 * pointer_size (heap);

  if (stated == 3 * pointer_size (heap) &&
      g_str_equal (hs_heap_type (heap, type)->name, "System.Object"))
    return header;
  return MAX (stated, header);
}

uint64_t
hs_gcdump_padding (const HsHeap *heap, HsTypeId type, uint64_t stated)
{
  return hs_gcdump_round_size (heap, stated) - used_size (heap, type, stated);
}

/* Falls back on the shallow size if the file has changed. */
static uint64_t
stated_size_of (const HsHeap *heap, HsObject object)
{
  const HsGcdump *dump = heap->runtime_data;
  const uint64_t shallow = hs_heap_shallow (heap, object);
  HsGcdumpNode node;

  if (!hs_gcdump_file_node (&dump->file, dump->object_nodes[object], &node))
    return shallow;

  const uint64_t stated = hs_gcdump_file_heap_size (&dump->file, &node);
  return hs_gcdump_round_size (heap, stated) == shallow ? stated : shallow;
}

uint64_t
hs_gcdump_object_padding (const HsHeap *heap, HsObject object)
{
  return hs_gcdump_padding (heap, hs_heap_type_id (heap, object), stated_size_of (heap, object));
}

static int64_t
add_header (HsLayout *layout, int64_t offset, uint64_t size, const char *name)
{
  hs_layout_add (layout, NULL,
                 &(HsSpan){ .offset = offset, .size = size, .kind = HS_SPAN_HEADER, .name = name });
  return offset + (int64_t) size;
}

/* Returns where the body starts. */
static int64_t
add_headers (HsLayout *layout, const HsHeap *heap, HsTypeFlags flags)
{
  const bool is_mono = heap->runtime == &hs_mono_runtime;
  const uint64_t word = pointer_size (heap);
  int64_t at = layout->start;

  at = add_header (layout, at, word, is_mono ? _ ("vtable pointer") : _ ("object header"));
  at = add_header (layout, at, word, is_mono ? _ ("sync block") : _ ("MethodTable pointer"));
  if (is_mono && (flags & HS_TYPE_ARRAY))
    at = add_header (layout, at, word, _ ("bounds pointer"));
  if (flags & (HS_TYPE_ARRAY | HS_TYPE_STRING))
    at = add_header (layout, at, flags & HS_TYPE_STRING ? 4 : word, _ ("length"));
  return at;
}

static uint64_t
stated_size_of_class (const HsHeap *heap, HsTypeId type)
{
  const HsGcdump *dump = heap->runtime_data;
  const HsTypeFlags flags = hs_heap_type (heap, type)->flags;
  const uint64_t word = pointer_size (heap);

  /* An empty string still has its terminator. */
  if (flags & HS_TYPE_STRING)
    return 2 * word + 4 + 2;
  if (flags & HS_TYPE_ARRAY)
    return (heap->runtime == &hs_mono_runtime ? 4 : 3) * word;
  return hs_vector_at (&dump->smallest, uint32_t, type);
}

HsLayout *
hs_gcdump_layout (const HsHeap *heap, HsTypeId id, HsObject object)
{
  const HsType *type = hs_heap_type (heap, id);
  const bool has_elements = type->flags & (HS_TYPE_ARRAY | HS_TYPE_STRING);
  const uint64_t stated =
      object != HS_NO_OBJECT ? stated_size_of (heap, object) : stated_size_of_class (heap, id);
  const int64_t start = heap->runtime == &hs_mono_runtime ? 0 : -(int64_t) pointer_size (heap);
  HsLayout *layout = hs_layout_new (type->name, object, start, hs_gcdump_round_size (heap, stated));
  const int64_t body = add_headers (layout, heap, type->flags);
  const int64_t end = start + (int64_t) used_size (heap, id, stated);

  if (body < end)
    hs_layout_add (layout, NULL,
                   &(HsSpan){ .offset = body,
                              .size = (uint64_t) (end - body),
                              .kind = has_elements ? HS_SPAN_ELEMENTS : HS_SPAN_FIELD,
                              .name = has_elements ? _ ("contents (not recorded)")
                                                   : _ ("fields (not recorded)") });
  layout->stated_size = stated;
  layout->confidence = HS_CONFIDENCE_ESTIMATED;
  layout->reason =
      heap->runtime == &hs_mono_runtime
          ? _ ("A .gcdump file records each object’s size, but no fields, offsets or values. The "
               "body may hold gaps and padding.")
          : _ ("A .gcdump file records each object’s size, but no fields, offsets or values. The "
               "body may hold gaps and padding. A dump from “dotnet-dump collect” has them all.");
  hs_layout_finish (layout);
  return layout;
}
