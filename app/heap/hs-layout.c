/* A reader adds the spans that it knows, in any order. Finishing a layout sorts them, clips them to
 * the object and fills the bytes between them with gaps and padding, so every byte is accounted
 * for. */

#include "heap/hs-layout.h"

#include "base/hs-big-array.h"

#include <glib/gi18n.h>

typedef struct
{
  const char *id;
  const char *label;
} Term;

static const char *const span_kinds[] = {
  [HS_SPAN_HEADER] = "header",     [HS_SPAN_FIELD] = "field", [HS_SPAN_HIDDEN] = "hidden",
  [HS_SPAN_ELEMENTS] = "elements", [HS_SPAN_GAP] = "gap",     [HS_SPAN_PADDING] = "padding",
};

static const Term uses[HS_N_USES] = {
  [HS_USE_HEADER] = { .id = "header", .label = N_ ("Header") },
  [HS_USE_VALUES] = { .id = "values", .label = N_ ("Values") },
  [HS_USE_REFERENCES] = { .id = "references", .label = N_ ("References") },
  [HS_USE_HIDDEN] = { .id = "hidden", .label = N_ ("Hidden") },
  [HS_USE_ELEMENTS] = { .id = "elements", .label = N_ ("Elements") },
  [HS_USE_GAPS] = { .id = "gaps", .label = N_ ("Gaps") },
  [HS_USE_PADDING] = { .id = "padding", .label = N_ ("Padding") },
};

static const Term confidences[] = {
  [HS_CONFIDENCE_READ] = { .id = "read", .label = N_ ("offsets read from the dump") },
  [HS_CONFIDENCE_CONFIRMED] = { .id = "confirmed",
                                .label = N_ ("size confirmed, offsets computed") },
  [HS_CONFIDENCE_ESTIMATED] = { .id = "estimated", .label = N_ ("estimated") },
};

static void
clear_span (void *data)
{
  HsSpan *span = data;

  g_clear_pointer (&span->children, g_array_unref);
}

static GArray *
spans_new (void)
{
  GArray *spans = g_array_new (FALSE, FALSE, sizeof (HsSpan));

  g_array_set_clear_func (spans, clear_span);
  return spans;
}

HsLayout *
hs_layout_new (const char *type_name, HsObject object, int64_t start, uint64_t size)
{
  HsLayout *layout = g_new0 (HsLayout, 1);

  layout->strings = g_string_chunk_new (512);
  layout->spans = spans_new ();
  layout->type_name = hs_layout_keep (layout, type_name);
  layout->object = object;
  layout->start = start;
  layout->size = size;
  return layout;
}

void
hs_layout_free (HsLayout *layout)
{
  g_array_unref (layout->spans);
  g_string_chunk_free (layout->strings);
  g_free (layout);
}

const char *
hs_layout_keep (HsLayout *layout, const char *text)
{
  return text != NULL ? g_string_chunk_insert (layout->strings, text) : NULL;
}

HsSpan *
hs_layout_add (HsLayout *layout, HsSpan *parent, const HsSpan *span)
{
  HsSpan copy = *span;

  copy.name = hs_layout_keep (layout, span->name != NULL ? span->name : "");
  copy.type = hs_layout_keep (layout, span->type);
  copy.owner = hs_layout_keep (layout, span->owner);
  copy.children = NULL;
  if (parent != NULL && parent->children == NULL)
    parent->children = spans_new ();

  GArray *spans = parent != NULL ? parent->children : layout->spans;
  g_array_append_val (spans, copy);
  return &g_array_index (spans, HsSpan, spans->len - 1);
}

static int64_t
end_of (const HsSpan *span)
{
  return span->offset + (int64_t) span->size;
}

HS_DEFINE_COMPARE (compare_offsets, HsSpan, offset)

static void
append_unused (GArray *spans, int64_t start, int64_t end, HsSpanKind kind)
{
  const HsSpan span = { .offset = start,
                        .size = (uint64_t) (end - start),
                        .kind = kind,
                        .name = kind == HS_SPAN_GAP ? _ ("gap") : _ ("alignment padding") };

  if (start < end)
    g_array_append_val (spans, span);
}

/* Recurses as deep as structs nest, which readers keep within HS_MAX_STRUCT_NESTING. @tail is the
 * kind of the bytes after the last span, or ELEMENTS if those are further elements. */
static void
cover (GArray **spans, int64_t start, int64_t end, HsSpanKind tail)
{
  g_autoptr (GArray) given = *spans;
  int64_t covered = start;

  *spans = spans_new ();
  g_array_sort (given, compare_offsets);
  for (guint i = 0; i < given->len; i++)
    {
      HsSpan *span = &g_array_index (given, HsSpan, i);

      if (span->offset < start || span->offset >= end || span->size == 0)
        continue;
      span->size = MIN (span->size, (uint64_t) (end - span->offset));
      if (span->children != NULL)
        cover (&span->children, span->offset, end_of (span),
               span->kind == HS_SPAN_ELEMENTS ? HS_SPAN_ELEMENTS : HS_SPAN_GAP);
      append_unused (*spans, covered, span->offset, HS_SPAN_GAP);
      covered = MAX (covered, end_of (span));
      g_array_append_val (*spans, *span);
      span->children = NULL;
    }
  if (tail != HS_SPAN_ELEMENTS)
    append_unused (*spans, covered, end, tail);
}

void
hs_layout_finish (HsLayout *layout)
{
  cover (&layout->spans, layout->start, layout->start + (int64_t) layout->size, HS_SPAN_PADDING);
}

HsUse
hs_span_use (const HsSpan *span)
{
  static const HsUse by_kind[] = {
    [HS_SPAN_HEADER] = HS_USE_HEADER, [HS_SPAN_FIELD] = HS_USE_VALUES,
    [HS_SPAN_HIDDEN] = HS_USE_HIDDEN, [HS_SPAN_ELEMENTS] = HS_USE_ELEMENTS,
    [HS_SPAN_GAP] = HS_USE_GAPS,      [HS_SPAN_PADDING] = HS_USE_PADDING,
  };

  return span->kind == HS_SPAN_FIELD && span->is_reference ? HS_USE_REFERENCES
                                                           : by_kind[span->kind];
}

/* Where spans overlap, a byte goes to the first. */
static void
add_totals (const GArray *spans, int64_t *counted, HsUseTotals *totals)
{
  for (guint i = 0; i < spans->len; i++)
    {
      const HsSpan *span = &g_array_index (spans, HsSpan, i);
      const bool is_overlapped =
          span->offset < *counted ||
          (i + 1 < spans->len && g_array_index (spans, HsSpan, i + 1).offset < end_of (span));

      /* A gap in a struct that shares its bytes with another field is not known to be unused. */
      if (span->children != NULL && span->kind != HS_SPAN_ELEMENTS && !is_overlapped)
        add_totals (span->children, counted, totals);
      else if (end_of (span) > *counted)
        {
          totals->bytes[hs_span_use (span)] += (uint64_t) (end_of (span) - *counted);
          *counted = end_of (span);
        }
    }
}

HsUseTotals
hs_layout_totals (const HsLayout *layout)
{
  HsUseTotals totals = { 0 };
  int64_t counted = layout->start;

  add_totals (layout->spans, &counted, &totals);
  return totals;
}

const char *
hs_span_kind_id (HsSpanKind kind)
{
  return span_kinds[kind];
}

const char *
hs_use_id (HsUse use)
{
  return uses[use].id;
}

const char *
hs_use_label (HsUse use)
{
  return gettext (uses[use].label);
}

const char *
hs_confidence_id (HsConfidence confidence)
{
  return confidences[confidence].id;
}

const char *
hs_confidence_label (HsConfidence confidence)
{
  return gettext (confidences[confidence].label);
}
