#include "base/hs-cursor.h"
#include "formats/hprof/hotspot/hs-hotspot.h"
#include "formats/hprof/hs-hprof-spans.h"
#include "heap/hs-describe.h"

#include <glib/gi18n.h>

static void
add_span (HsLayout *layout, HsSpanKind kind, uint64_t offset, uint64_t size, const char *name)
{
  const HsSpan span = { .offset = (int64_t) offset, .size = size, .kind = kind, .name = name };

  hs_layout_add (layout, NULL, &span);
}

static void
add_header (const HsHotspotVm *vm, HsLayout *layout)
{
  if (hs_hotspot_has_compact_headers (vm))
    {
      add_span (layout, HS_SPAN_HEADER, 0, vm->word_size, _ ("compact header"));
      return;
    }
  add_span (layout, HS_SPAN_HEADER, 0, vm->word_size, _ ("mark word"));
  add_span (layout, HS_SPAN_HEADER, vm->word_size, vm->shape.header_size - vm->word_size,
            _ ("class pointer"));
}

static HsSpan
make_field_span (const HsHprof *dump, HsTypeId owner, const HsHotspotField *field)
{
  const HsHprofField *source = field->source;

  return (HsSpan){
    .offset = field->offset,
    .size = field->size,
    .kind = field->is_injected ? HS_SPAN_HIDDEN : HS_SPAN_FIELD,
    .name = field->is_injected ? field->name : source->shown_name,
    .type = field->type,
    .owner = hs_heap_type (dump->heap, owner)->name,
    .is_reference = field->is_reference,
  };
}

static void
add_instance_fields (const HsHprof *dump, HsTypeId type, HsLayout *layout)
{
  g_autoptr (GArray) fields = g_array_new (FALSE, FALSE, sizeof (HsHotspotField));

  for (HsTypeId owner = type; owner != HS_NO_TYPE; owner = dump->classes[owner].super)
    {
      hs_hotspot_place_class (dump, hs_hotspot_of (dump), owner, fields);
      for (guint i = 0; i < fields->len; i++)
        {
          const HsHotspotField *field = &g_array_index (fields, HsHotspotField, i);
          HsSpan span = make_field_span (dump, owner, field);

          span.value = hs_hprof_read_field (dump, layout->object, field->source);
          hs_layout_add (layout, NULL, &span);
        }
    }
}

static void
add_statics (const HsHprof *dump, HsTypeId type, HsLayout *layout)
{
  g_autoptr (GArray) fields = g_array_new (FALSE, FALSE, sizeof (HsHotspotField));

  hs_hotspot_place_class_object (dump, hs_hotspot_of (dump), type, fields);
  for (guint i = 0; i < fields->len; i++)
    {
      const HsHotspotField *field = &g_array_index (fields, HsHotspotField, i);
      HsSpan span = make_field_span (dump, type, field);
      g_autofree char *name = g_strconcat (HS_STATIC, span.name, NULL);

      span.name = name;
      span.value = hs_hprof_read_static (dump, field->source);
      hs_layout_add (layout, NULL, &span);
    }
}

static void
add_stack (const HsHprof *dump, uint32_t start, HsLayout *layout)
{
  const HsHotspotStack stack = hs_hotspot_stack_of (dump, layout->object);

  add_span (layout, HS_SPAN_HIDDEN, start, stack.frames, _ ("stack frames"));
  add_span (layout, HS_SPAN_HIDDEN, start + stack.frames, stack.bitmap, _ ("reference bitmap"));
}

/* In a finished layout, names what is @Contended padding: each unused run before the end that is
 * too long to come from aligning a field. */
static void
add_contended_padding (const HsHotspotMeasure *measure, HsLayout *layout)
{
  const uint64_t longest_hole = HS_HOTSPOT_MIN_ALIGNMENT - 1;
  const guint n_spans = layout->spans->len;

  for (guint i = 0; i < n_spans; i++)
    {
      HsSpan *span = &g_array_index (layout->spans, HsSpan, i);

      if ((span->kind != HS_SPAN_GAP && span->kind != HS_SPAN_PADDING) ||
          span->offset >= measure->placement.end)
        continue;

      const uint64_t run = MIN (span->size, (uint64_t) (measure->placement.end - span->offset));
      span->size = run & ~longest_hole;
      span->kind = HS_SPAN_GAP;
      span->name = _ ("@Contended padding");
    }
}

static void
add_instance (const HsHprof *dump, HsTypeId type, HsLayout *layout)
{
  const HsHotspot *hotspot = hs_hotspot_of (dump);
  const HsHotspotMeasure *measure = &hotspot->measures[type];
  const HsTypeId represented = hs_hprof_represented_class (dump, layout->object);

  add_instance_fields (dump, type, layout);
  add_span (layout, HS_SPAN_HIDDEN, measure->placement.size,
            measure->size - measure->placement.size,
            dump->classes[type].lacks_fields ? _ ("unknown fields") : _ ("unexplained"));
  if (represented != HS_NO_TYPE)
    add_statics (dump, represented, layout);
  if (type == hotspot->stack_chunk)
    add_stack (dump, measure->size, layout);
  if (measure->placement.is_padded)
    {
      hs_layout_finish (layout);
      add_contended_padding (measure, layout);
    }
}

HsLayout *
hs_hotspot_layout (const HsHeap *heap, HsTypeId type, HsObject object)
{
  const HsHprof *dump = hs_hprof_of (heap);
  const HsHotspotVm *vm = &hs_hotspot_of (dump)->vm;
  HsLayout *layout = hs_hprof_begin_layout (dump, type, object);

  add_header (vm, layout);
  if (dump->classes[type].size_rule.kind == HS_HPROF_SIZE_ARRAY)
    hs_hprof_add_length (vm->shape.header_size, hs_hprof_record (dump, object).length, layout);
  else
    add_instance (dump, type, layout);
  hs_layout_finish (layout);
  hs_hotspot_judge_layout (dump, type, layout);
  return layout;
}
