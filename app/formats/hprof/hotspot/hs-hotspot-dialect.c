#include "base/hs-cursor.h"
#include "formats/hprof/hotspot/hs-hotspot.h"

#include <glib/gi18n.h>

/* Later updates of JDK 8 end the statics with the class's lock, an int[], and write no brackets. */
static bool
is_init_lock (const HsHprof *dump, const HsHprofField *field)
{
  if (!g_str_equal (field->name, "init_lock"))
    return false;

  const HsObject lock = hs_hprof_follow (dump, hs_hprof_read_static (dump, field));
  return hs_hprof_record (dump, lock).element == HS_HPROF_INT;
}

/* The dumper lists what else a class holds, such as <resolved_references>, among its statics. */
static bool
find_synthetic (HsHprof *dump, HsProgress *progress, GError **error)
{
  HsHotspot *hotspot = g_new0 (HsHotspot, 1);

  dump->dialect_data = hotspot;
  for (HsTypeId type = 0; type < dump->n_classes; type++)
    {
      HsHprofClass *klass = &dump->classes[type];

      for (uint32_t i = 0; i < klass->n_statics; i++)
        if (klass->statics[i].name[0] == '<' ||
            (i + 1 == klass->n_statics && is_init_lock (dump, &klass->statics[i])))
          klass->statics[i].flags |= HS_HPROF_FIELD_SYNTHETIC;
    }
  return hs_hotspot_drop_fillers (dump, &hotspot->fillers, progress, error);
}

static void
find_stack_chunks (const HsHprof *dump, HsHotspot *hotspot)
{
  const HsTypeId type = hs_hprof_find_class (dump, "jdk.internal.vm.StackChunk");

  hotspot->stack_words = hs_hprof_find_field (dump, type, "size");
  hotspot->stack_chunk = hotspot->stack_words != NULL ? type : HS_NO_TYPE;
}

static HsHprofSizeRule
make_size_rule (const HsHprof *dump, HsTypeId type)
{
  const HsHotspot *hotspot = hs_hotspot_of (dump);
  const HsShape *shape = &hotspot->vm.shape;
  const HsHotspotPlacement *placement = &hotspot->measures[type].placement;
  const uint32_t element_size =
      hs_hprof_basic_size (dump->classes[type].element, shape->reference_size);

  if (element_size != 0)
    {
      const uint32_t base = hs_hotspot_array_base (&hotspot->vm, element_size);

      return (HsHprofSizeRule){
        .kind = HS_HPROF_SIZE_ARRAY,
        .base = base,
        .unused = base - shape->header_size - HS_HOTSPOT_ARRAY_LENGTH_SIZE,
        .element_size = element_size,
        .alignment = shape->alignment,
      };
    }
  return (HsHprofSizeRule){
    .kind = type == dump->class_type || type == hotspot->stack_chunk ? HS_HPROF_SIZE_ASK
                                                                     : HS_HPROF_SIZE_FIXED,
    .base = hotspot->measures[type].size,
    .unused = placement->size - placement->used,
  };
}

static void
describe_vm (HsHeap *heap, const HsHotspot *hotspot, const char *version)
{
  const HsShape *shape = &hotspot->vm.shape;

  heap->runtime = &hs_hotspot_runtime;
  heap->version = hs_heap_keep_name (heap, version != NULL ? version : "");
  heap->alignment = shape->alignment;
  heap->traits =
      hs_heap_keep_printf (heap, _ ("%u-byte header · %u-byte references · %u-byte alignment"),
                           shape->header_size, shape->reference_size, shape->alignment);
}

static bool
measure (HsHprof *dump, const HsOpenOptions *options, HsProgress *progress, GError **error)
{
  g_autofree char *version = hs_hotspot_read_version (dump);
  const uint32_t release = hs_hotspot_find_release (dump, version);
  HsHotspot *hotspot = dump->dialect_data;

  dump->lists_backwards = hs_hotspot_lists_backwards (dump, release);
  find_stack_chunks (dump, hotspot);
  hotspot->measures = hs_big_new (HsHotspotMeasure, dump->n_classes, error);
  if (hotspot->measures == NULL || !hs_hotspot_check_shape (&options->shape, error) ||
      !hs_hotspot_check_shape (&options->what_if, error) ||
      !hs_hotspot_find_vm (dump, hotspot, release, progress, error))
    return false;

  hs_hotspot_correct_vm (dump, hotspot, &options->shape);
  hs_hotspot_measure_classes (dump, hotspot);
  if (hs_shape_is_set (&options->what_if))
    {
      hs_hotspot_predict_vm (hotspot, &options->what_if);
      hs_hotspot_remeasure_classes (dump, hotspot);
    }
  for (HsTypeId type = 0; type < dump->n_classes; type++)
    dump->classes[type].size_rule = make_size_rule (dump, type);
  describe_vm (dump->heap, hotspot, version);
  return true;
}

/* For Class objects and stack chunks. */
static HsHprofSize
size_of (const HsHprof *dump, HsObject object)
{
  const HsHotspot *hotspot = hs_hotspot_of (dump);
  const HsHprofSizeRule *rule = &hs_hprof_class_of (dump, object)->size_rule;
  const HsTypeId represented = hs_hprof_represented_class (dump, object);

  if (represented != HS_NO_TYPE)
    return hotspot->measures[represented].class_object;
  if (hs_heap_type_id (dump->heap, object) != hotspot->stack_chunk)
    return (HsHprofSize){ rule->base, rule->unused };

  const HsHotspotStack stack = hs_hotspot_stack_of (dump, object);
  const uint64_t end = rule->base + stack.frames + stack.bitmap;
  const uint64_t size = hs_align (end, hotspot->vm.shape.alignment);
  return (HsHprofSize){ size, rule->unused + size - end };
}

static bool
finish (HsHprof *dump, const HsOpenOptions *options, HsProgress *progress, GError **error)
{
  hs_hotspot_judge_heap (dump);
  return hs_hotspot_report_fillers (dump, &hs_hotspot_of (dump)->fillers, error);
}

static void
free_hotspot (void *data)
{
  HsHotspot *hotspot = data;

  hs_big_free (hotspot->measures);
  hs_vector_clear (&hotspot->fillers.tails);
  g_free (hotspot);
}

const HsHprofDialect hs_hotspot_dialect = {
  .find_synthetic = find_synthetic,
  .measure = measure,
  .size = size_of,
  .finish = finish,
  .layout = hs_hotspot_layout,
  .free = free_hotspot,
};
