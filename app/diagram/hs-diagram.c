#include "diagram/hs-diagram.h"

#include "base/hs-ref-count.h"
#include "base/hs-units.h"
#include "diagram/hs-shares.h"
#include "heap/hs-describe.h"

#include <glib/gi18n.h>

static const char *
keep_escaped (HsDiagram *diagram, const char *text)
{
  g_autofree char *escaped = hs_text_escape (text);

  return g_string_chunk_insert (diagram->strings, escaped);
}

static void
add_object_facts (GPtrArray *facts, const HsHeap *heap, HsObject object)
{
  const uint64_t native = hs_heap_native (heap, object);
  g_autofree char *native_size = hs_format_size (native);

  if (native > 0)
    g_ptr_array_add (facts, g_strdup_printf (_ ("%s native"), native_size));
  if (heap->spaces->len > 0)
    g_ptr_array_add (facts, g_strdup (hs_heap_space_of (heap, object)->label));
}

static char *
describe_instances (uint64_t count)
{
  g_autofree char *number = hs_format_count (count);

  return g_strdup_printf (ngettext ("%s instance", "%s instances", hs_plural (count)), number);
}

static char *
describe_size (const HsLayout *layout, const HsType *type)
{
  const bool is_rounded = layout->stated_size != 0 && layout->stated_size < layout->size;
  g_autofree char *bytes = hs_describe_bytes (is_rounded ? layout->stated_size : layout->size);
  g_autofree char *aligned = hs_format_count (layout->size);
  g_autofree char *size = NULL;

  if (layout->object != HS_NO_OBJECT)
    size = g_strdup (bytes);
  else if (type->flags & HS_TYPE_VARIABLE_SIZE)
    size = g_strdup_printf (_ ("%s or more each"), bytes);
  else
    size = g_strdup_printf (_ ("%s each"), bytes);

  /* Translators: as in "21 bytes, 24 with alignment". */
  return is_rounded ? g_strdup_printf (_ ("%s, %s with alignment"), size, aligned)
                    : g_steal_pointer (&size);
}

static char *
summarize (const HsHeap *heap, const HsAnalysis *analysis, HsTypeId type, const HsLayout *layout)
{
  const HsObject object = layout->object;
  const bool is_object = object != HS_NO_OBJECT;
  g_autoptr (GPtrArray) facts = g_ptr_array_new_null_terminated (8, g_free, TRUE);

  g_ptr_array_add (
      facts, is_object ? hs_format_address (hs_object_address (heap, object))
                       : describe_instances (hs_heap_tally (heap, type, HS_ALL_SPACES).count));
  g_ptr_array_add (facts, describe_size (layout, hs_heap_type (heap, type)));
  if (analysis != NULL)
    {
      g_autofree char *retained =
          hs_format_size (is_object ? hs_analysis_retained (analysis, object)
                                    : hs_analysis_type_retained (analysis, type));

      g_ptr_array_add (facts, g_strdup_printf (_ ("retains %s"), retained));
    }
  if (is_object)
    add_object_facts (facts, heap, object);
  if (is_object && analysis != NULL &&
      hs_analysis_strength (analysis, object) != HS_STRENGTH_STRONG)
    g_ptr_array_add (facts, g_strdup (hs_strength_label (hs_analysis_strength (analysis, object))));
  return g_strjoinv (" · ", (char **) facts->pdata);
}

static char *
describe_unused (const HsHeap *heap, HsTypeId type, const HsLayout *layout, uint64_t unused)
{
  const HsTally tally = hs_heap_tally (heap, type, HS_ALL_SPACES);
  g_autofree char *part = hs_format_count (unused);
  g_autofree char *whole = hs_format_count (layout->size);

  if (unused == 0)
    return g_strdup (_ ("No byte is lost to gaps or padding."));
  if (tally.count < 2 || (hs_heap_type (heap, type)->flags & HS_TYPE_VARIABLE_SIZE))
    return g_strdup_printf (ngettext ("%s of %s bytes holds nothing.",
                                      "%s of %s bytes hold nothing.", hs_plural (unused)),
                            part, whole);

  g_autofree char *total = hs_format_size (tally.padding);
  g_autofree char *instances = describe_instances (tally.count);
  /* Translators: as in "5 of 40 bytes hold nothing: 3.0 MB over 603,177 instances." */
  return g_strdup_printf (ngettext ("%s of %s bytes holds nothing: %s over %s.",
                                    "%s of %s bytes hold nothing: %s over %s.", hs_plural (unused)),
                          part, whole, total, instances);
}

static bool
has_overlaps (const HsDiagram *diagram)
{
  uint64_t sum = 0;

  for (guint i = 0; i < diagram->parts->len; i++)
    {
      const HsPart *part = &g_array_index (diagram->parts, HsPart, i);

      sum += part->role != HS_PART_STRUCT ? part->size : 0;
    }
  return sum > diagram->size;
}

static GPtrArray *
make_notes (const HsHeap *heap, HsTypeId type, const HsLayout *layout, const HsUseTotals *totals)
{
  const uint64_t unused = totals->bytes[HS_USE_GAPS] + totals->bytes[HS_USE_PADDING];
  GPtrArray *notes = g_ptr_array_new_with_free_func (g_free);

  if (layout->object == HS_NO_OBJECT && (hs_heap_type (heap, type)->flags & HS_TYPE_VARIABLE_SIZE))
    g_ptr_array_add (notes,
                     g_strdup (_ ("Instances vary in size. This is the smallest possible.")));
  if (unused > 0 || layout->confidence != HS_CONFIDENCE_ESTIMATED)
    g_ptr_array_add (notes, describe_unused (heap, type, layout, unused));

  if (layout->formula != NULL)
    {
      g_autofree char *formula = hs_text_escape (layout->formula);

      g_ptr_array_add (notes, g_strdup_printf (_ ("Size: %s."), formula));
    }
  if (layout->reason != NULL)
    g_ptr_array_add (notes, hs_text_escape (layout->reason));
  return notes;
}

HsDiagram *
hs_diagram_new (const HsHeap *heap, const HsAnalysis *analysis, HsTypeId type,
                const HsLayout *layout)
{
  HsDiagram *diagram = g_atomic_rc_box_new0 (HsDiagram);
  const HsUseTotals totals = hs_layout_totals (layout);
  g_autofree char *summary = summarize (heap, analysis, type, layout);
  g_autofree char *runtime = hs_describe_runtime (heap);
  const HsTypeId represented = layout->object != HS_NO_OBJECT
                                   ? hs_object_represented_type (heap, layout->object)
                                   : HS_NO_TYPE;
  g_autofree char *title = represented != HS_NO_TYPE ? hs_describe_preview (heap, layout->object)
                                                     : g_strdup (layout->type_name);

  diagram->strings = g_string_chunk_new (4096);
  diagram->title = keep_escaped (diagram, title);
  diagram->summary = keep_escaped (diagram, summary);
  diagram->runtime = keep_escaped (diagram, runtime);
  diagram->confidence = layout->confidence;
  diagram->notes = make_notes (heap, type, layout, &totals);
  diagram->size = layout->size;
  diagram->shares = hs_shares_by_use (&totals);
  diagram->parts = hs_parts_new (heap, layout, diagram->strings);
  diagram->drawn = hs_parts_abridge (diagram->parts, diagram->strings, &diagram->first_omitted,
                                     &diagram->n_omitted);
  if (has_overlaps (diagram))
    g_ptr_array_add (diagram->notes,
                     g_strdup (_ ("Fields that share their bytes are drawn one under another.")));
  return diagram;
}

HsDiagram *
hs_diagram_new_for_object (const HsHeap *heap, const HsAnalysis *analysis, HsObject object)
{
  g_autoptr (HsLayout) layout = hs_object_layout (heap, object);

  return hs_diagram_new (heap, analysis, hs_heap_type_id (heap, object), layout);
}

HsDiagram *
hs_diagram_new_for_type (const HsHeap *heap, const HsAnalysis *analysis, HsTypeId type)
{
  g_autoptr (HsLayout) layout = hs_type_layout (heap, type);

  return hs_diagram_new (heap, analysis, type, layout);
}

static void
clear_diagram (void *data)
{
  HsDiagram *diagram = data;

  g_array_unref (diagram->drawn);
  g_array_unref (diagram->parts);
  g_array_unref (diagram->shares);
  g_ptr_array_unref (diagram->notes);
  g_string_chunk_free (diagram->strings);
}

HS_DEFINE_REF_COUNTED (HsDiagram, diagram, hs_diagram, clear_diagram)
