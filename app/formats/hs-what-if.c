#include "formats/hs-what-if.h"

#include "base/hs-error.h"
#include "formats/hprof/hotspot/hs-hotspot.h"

#include <glib/gi18n.h>

static void
offer (GArray *list, HsWhatIf what_if)
{
  g_array_append_val (list, what_if);
}

static void
offer_headers (GArray *list, HsShape shape)
{
  const bool needs_upgrade = shape.version < HS_JDK_COMPACT_HEADERS;

  if (shape.header_size == 8)
    {
      shape.header_size = 12;
      offer (list, (HsWhatIf){ "standard-headers", _ ("Standard object headers"),
                               "-XX:-UseCompactObjectHeaders", NULL, shape });
      return;
    }

  /* The JVM ignores the flag while class pointers are uncompressed. */
  const char *flag = shape.header_size == 16
                         ? "-XX:+UseCompressedClassPointers -XX:+UseCompactObjectHeaders"
                         : "-XX:+UseCompactObjectHeaders";

  shape.header_size = 8;
  shape.version = MAX (shape.version, HS_JDK_COMPACT_HEADERS);
  offer (list, (HsWhatIf){ "compact-headers", _ ("Compact object headers"), flag,
                           needs_upgrade ? _ ("Needs JDK 25. Its own classes are taken to have the "
                                              "fields that they have in this dump.")
                                         : NULL,
                           shape });
}

static void
offer_references (GArray *list, HsShape shape)
{
  const bool compress = shape.reference_size == 8;

  shape.reference_size = compress ? 4 : 8;
  if (shape.version < HS_JDK_INDEPENDENT_CLASS_POINTERS)
    shape.header_size = 8 + shape.reference_size;
  if (compress)
    offer (list, (HsWhatIf){ "compressed-references", _ ("Compressed references"),
                             "-XX:+UseCompressedOops",
                             _ ("Needs a collector other than ZGC, and a maximum heap size under "
                                "32 GiB at 8-byte alignment."),
                             shape });
  else
    offer (list, (HsWhatIf){ "uncompressed-references", _ ("Uncompressed references"),
                             "-XX:-UseCompressedOops", NULL, shape });
}

static void
offer_class_pointers (GArray *list, HsShape shape)
{
  if (shape.header_size != 16 || shape.version < HS_JDK_INDEPENDENT_CLASS_POINTERS)
    return;
  shape.header_size = 12;
  offer (list, (HsWhatIf){ "compressed-class-pointers", _ ("Compressed class pointers"),
                           "-XX:+UseCompressedClassPointers", NULL, shape });
}

static void
offer_alignments (GArray *list, HsShape shape)
{
  const HsWhatIf choices[] = {
    { "alignment-8",
      _ ("8-byte alignment"),
      "-XX:ObjectAlignmentInBytes=8",
      NULL,
      { .alignment = 8 } },
    { "alignment-16",
      _ ("16-byte alignment"),
      "-XX:ObjectAlignmentInBytes=16",
      NULL,
      { .alignment = 16 } },
    { "alignment-32",
      _ ("32-byte alignment"),
      "-XX:ObjectAlignmentInBytes=32",
      NULL,
      { .alignment = 32 } },
  };

  for (size_t i = 0; i < G_N_ELEMENTS (choices); i++)
    {
      HsWhatIf choice = choices[i];
      const uint32_t alignment = choice.shape.alignment;

      choice.shape = shape;
      choice.shape.alignment = alignment;
      if (alignment < shape.alignment && shape.reference_size == 4)
        choice.assumption = _ ("References stay compressed only while the maximum heap size is "
                               "under 4 GiB for each byte of alignment.");
      if (alignment != shape.alignment)
        offer (list, choice);
    }
}

/* A 32-bit JVM has none of the flags. */
static void
offer_64_bits (GArray *list, HsShape shape)
{
  shape.header_size = 12;
  offer (list, (HsWhatIf){ "64-bit", _ ("A 64-bit JVM"), "-XX:+UseCompressedOops",
                           _ ("Needs a maximum heap size under 32 GiB."), shape });
}

GArray *
hs_what_if_list (const HsHeap *heap)
{
  GArray *list = g_array_new (FALSE, FALSE, sizeof (HsWhatIf));

  if (heap->runtime != &hs_hotspot_runtime)
    return list;
  if (hs_hotspot_of (hs_hprof_of (heap))->vm.word_size == 4)
    {
      offer_64_bits (list, *hs_heap_shape (heap));
      return list;
    }
  offer_headers (list, *hs_heap_shape (heap));
  if (hs_heap_shape (heap)->version == HS_JDK_OLDEST)
    return list; /* It had neither compression nor a choice of alignment. */
  offer_class_pointers (list, *hs_heap_shape (heap));
  offer_references (list, *hs_heap_shape (heap));
  offer_alignments (list, *hs_heap_shape (heap));
  return list;
}

HsHeap *
hs_what_if_open (const HsHeap *heap, const HsOpenOptions *options, const HsShape *shape,
                 HsProgress *progress, GError **error)
{
  HsOpenOptions changed = options != NULL ? *options : (HsOpenOptions){ 0 };

  if (heap->runtime != &hs_hotspot_runtime)
    {
      g_set_error_literal (error, HS_ERROR, HS_ERROR_UNSUPPORTED,
                           _ ("Sizes can be predicted only for a dump of a HotSpot JVM"));
      return NULL;
    }

  changed.dump_index = heap->dump_index;
  changed.what_if = hs_shape_merge (hs_heap_shape (heap), shape);
  return hs_heap_open_mapped (heap->file, heap->display_name, &changed, progress, error);
}
