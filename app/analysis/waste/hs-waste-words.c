/* What an item of waste is, and what to do about it. */

#include "analysis/waste/hs-waste-private.h"
#include "base/hs-cursor.h"
#include "base/hs-units.h"
#include "heap/hs-describe.h"

#include <glib/gi18n.h>

#define PREVIEW_ELEMENTS 6U

/* More of an array is not read to see whether it is all zeroes. */
#define MAX_INSPECTED_BYTES (1U << 24)

static bool
is_all_zeroes (const HsHeap *heap, HsObject array)
{
  HsContents contents;

  return hs_object_contents (heap, array, &contents) && contents.size > 0 &&
         contents.size <= MAX_INSPECTED_BYTES && contents.bytes[0] == 0 &&
         memcmp (contents.bytes, contents.bytes + 1, contents.size - 1) == 0;
}

static char *
preview_array (const HsHeap *heap, HsObject array)
{
  g_autofree char *kind = hs_describe_kind (heap, array);

  if (is_all_zeroes (heap, array))
    return g_strdup_printf (_ ("%s, all zeroes"), kind);

  g_autoptr (GArray) elements = hs_object_elements (heap, array, 0, PREVIEW_ELEMENTS);
  GString *text = g_string_new (kind);
  for (guint i = 0; i < elements->len; i++)
    {
      g_autofree char *value = hs_describe_value (heap, g_array_index (elements, HsField, i).value);

      g_string_append_printf (text, i > 0 ? ", %s" : " {%s", value);
    }
  if (elements->len > 0)
    g_string_append (text, hs_object_length (heap, array) > PREVIEW_ELEMENTS ? ", …}" : "}");
  return g_string_free (text, FALSE);
}

static char *
preview_padding (const HsHeap *heap, HsTypeId type)
{
  const HsTally tally = hs_heap_tally (heap, type, HS_ALL_SPACES);

  if (hs_heap_type (heap, type)->flags & HS_TYPE_VARIABLE_SIZE)
    return g_strdup ("");

  g_autofree char *unused = hs_format_count (tally.padding / tally.count);
  g_autofree char *size = hs_format_count (tally.shallow / tally.count);
  return g_strdup_printf (ngettext ("%s of %s byte each", "%s of %s bytes each",
                                    hs_plural (tally.shallow / tally.count)),
                          unused, size);
}

static char *
preview_spare (const HsHeap *heap, const HsWasteItem *item)
{
  HsCollection collection;

  if (!hs_object_collection (heap, item->example, &collection) ||
      collection.capacity <= collection.size)
    return g_strdup ("");

  g_autofree char *size = hs_format_count (collection.size);
  g_autofree char *capacity = hs_format_count (collection.capacity);
  /* Translators: the size and the capacity of a collection. */
  return g_strdup_printf (
      item->count == 1 ? _ ("%s in room for %s") : _ ("such as %s in room for %s"), size, capacity);
}

static char *
preview_tail (const HsHeap *heap, const HsWasteItem *item)
{
  const uint64_t bytes = hs_heap_shallow (heap, item->example);
  g_autofree char *size = hs_format_size (bytes);
  g_autofree char *room = hs_format_size (hs_align (bytes, heap->region_size));

  return g_strdup_printf (
      /* Translators: the size of an array, and that of the regions that it has to itself. */
      item->count == 1 ? _ ("%s that takes %s") : _ ("such as %s that takes %s"), size, room);
}

char *
hs_waste_preview (const HsWaste *waste, const HsWasteItem *item)
{
  const HsHeap *heap = hs_analysis_heap (waste->analysis);

  switch (item->kind)
    {
    case HS_WASTE_PADDING:
      return preview_padding (heap, item->type);
    case HS_WASTE_DUPLICATE_STRING:
      return hs_describe_preview (heap, item->example);
    case HS_WASTE_DUPLICATE_ARRAY:
      return preview_array (heap, item->example);
    case HS_WASTE_SPARE_CAPACITY:
      return preview_spare (heap, item);
    case HS_WASTE_LARGE_ARRAY:
      return preview_tail (heap, item);
    default:
      return g_strdup ("");
    }
}

/* That of the class at the top of the hierarchy, which has no fields. */
static uint64_t
least_size (const HsHeap *heap, HsTypeId type)
{
  HsTypeId top = type;

  while (hs_heap_type (heap, top)->super != HS_NO_TYPE)
    top = hs_heap_type (heap, top)->super;
  if (top == type)
    return 0;

  g_autoptr (HsLayout) layout = hs_type_layout (heap, top);
  return layout->size;
}

static char *
advise_on_fields (const HsHeap *heap, const HsWasteItem *item)
{
  const uint32_t alignment = heap->alignment;
  g_autoptr (HsLayout) layout = hs_type_layout (heap, item->type);
  const HsUseTotals totals = hs_layout_totals (layout);
  const uint64_t unused = totals.bytes[HS_USE_GAPS] + totals.bytes[HS_USE_PADDING];
  const uint64_t in_fields = totals.bytes[HS_USE_VALUES] + totals.bytes[HS_USE_REFERENCES];
  const guint loose = (guint) (unused - unused % alignment);
  g_autofree char *count = hs_format_count (item->count);

  if (layout->size <= least_size (heap, item->type) || unused + in_fields < alignment ||
      in_fields == 0)
    return g_strdup (
        _ ("No change to its fields would shrink it; only fewer instances would help."));
  if (unused >= alignment)
    return g_strdup_printf (
        ngettext ("Without the gaps that inheritance, structs or contention padding "
                  "leave, its fields would fit in %u byte less.",
                  "Without the gaps that inheritance, structs or contention padding "
                  "leave, its fields would fit in %u bytes less.",
                  loose),
        loose);

  const guint fewer = (guint) (alignment - unused);
  if (item->count == 1)
    return g_strdup_printf (ngettext ("%u fewer byte of fields would save %u.",
                                      "%u fewer bytes of fields would save %u.", fewer),
                            fewer, alignment);
  return g_strdup_printf (ngettext ("%u fewer byte of fields would save %u on each of %s.",
                                    "%u fewer bytes of fields would save %u on each of %s.", fewer),
                          fewer, alignment, count);
}

static char *
advise_on_padding (const HsHeap *heap, const HsWasteItem *item)
{
  const uint32_t alignment = heap->alignment;
  const HsTypeFlags flags = hs_heap_type (heap, item->type)->flags;

  if ((flags & HS_TYPE_VARIABLE_SIZE) && (flags & (HS_TYPE_ARRAY | HS_TYPE_STRING)))
    return g_strdup_printf (
        ngettext ("Each is rounded up to a multiple of %u byte, so fewer and longer "
                  "ones would waste less.",
                  "Each is rounded up to a multiple of %u bytes, so fewer and longer "
                  "ones would waste less.",
                  alignment),
        alignment);
  if (flags & (HS_TYPE_VARIABLE_SIZE | HS_TYPE_STRING | HS_TYPE_BOX | HS_TYPE_COLLECTION |
               HS_TYPE_COLLECTION_PART))
    return g_strdup (_ ("The platform sets its fields; only fewer instances would help."));
  return advise_on_fields (heap, item);
}

char *
hs_waste_advice (const HsWaste *waste, const HsWasteItem *item)
{
  if (item->kind == HS_WASTE_LARGE_ARRAY)
    return g_strdup (hs_analysis_heap (waste->analysis)->tail_advice);
  if (item->kind == HS_WASTE_PADDING)
    return advise_on_padding (hs_analysis_heap (waste->analysis), item);
  return g_strdup (hs_waste_kind_advice (item->kind));
}

const char *
hs_waste_kind_advice (HsWasteKind kind)
{
  switch (kind)
    {
    case HS_WASTE_PADDING:
      return _ ("Narrow or remove a field, so that the class fits the next smaller size.");
    case HS_WASTE_DUPLICATE_STRING:
      return _ ("Share one copy, by interning the string or looking it up in a map.");
    case HS_WASTE_DUPLICATE_ARRAY:
      return _ ("Share one copy if it never changes, or make each only when it is needed.");
    case HS_WASTE_EMPTY_COLLECTION:
      return _ ("Make each on first use, or share one empty collection.");
    case HS_WASTE_SPARE_CAPACITY:
      return _ ("Make them with the capacity they need, or trim them once filled.");
    case HS_WASTE_LARGE_ARRAY:
      return _ ("Split the arrays, or give the collector larger regions.");
    default:
      return _ ("Keep the values in primitive fields, arrays or collections.");
    }
}

const char *
hs_waste_caveat (const HsWaste *waste)
{
  if (hs_heap_has_contents (hs_analysis_heap (waste->analysis)))
    return NULL;
  return _ ("This kind of dump holds no values, so duplicates and spare room cannot be found.");
}
