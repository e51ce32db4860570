/* Predicts sizes under other JVM settings. A prediction reads the dump again with other layout
 * rules, so it costs as much as opening the dump. */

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
offer_alignment (GArray *list, HsShape shape, uint32_t alignment, HsWhatIf what_if)
{
  what_if.shape = shape;
  what_if.shape.alignment = alignment;
  if (alignment < shape.alignment && shape.reference_size == 4)
    what_if.assumption = _ ("References stay compressed only while the maximum heap size is "
                            "under 4 GiB for each byte of alignment.");
  if (alignment != shape.alignment)
    offer (list, what_if);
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
  const HsShape shape = *hs_heap_shape (heap);

  if (heap->runtime != &hs_hotspot_runtime)
    return list;
  if (hs_hotspot_of (hs_hprof_of (heap))->vm.word_size == 4)
    {
      offer_64_bits (list, shape);
      return list;
    }
  offer_headers (list, shape);
  if (shape.version == HS_JDK_OLDEST)
    return list; /* It had neither compression nor a choice of alignment. */
  offer_class_pointers (list, shape);
  offer_references (list, shape);
  offer_alignment (list, shape, 8,
                   (HsWhatIf){ .id = "alignment-8",
                               .label = _ ("8-byte alignment"),
                               .flag = "-XX:ObjectAlignmentInBytes=8" });
  offer_alignment (list, shape, 16,
                   (HsWhatIf){ .id = "alignment-16",
                               .label = _ ("16-byte alignment"),
                               .flag = "-XX:ObjectAlignmentInBytes=16" });
  offer_alignment (list, shape, 32,
                   (HsWhatIf){ .id = "alignment-32",
                               .label = _ ("32-byte alignment"),
                               .flag = "-XX:ObjectAlignmentInBytes=32" });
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
