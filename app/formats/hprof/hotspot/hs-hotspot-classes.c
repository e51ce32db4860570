/* Works out the size of each class, superclasses first. HotSpot's rules give a size, which is then
 * compared with the smallest distance from an instance to the next object. That distance corrects a
 * class only if nearly all other classes agree with theirs. The cost follows the number of fields,
 * not of objects. */

#include "base/hs-cursor.h"
#include "formats/hprof/hotspot/hs-hotspot.h"
#include "layout/hotspot/hs-hotspot-core-classes.h"

#define MAX_CONTENDED_PADDING 8192U

/* The addresses correct a class only if they agree with this share of all classes, in percent. */
#define AGREEMENT_TO_CORRECT 90U

/* Room after every instance may also be dead objects, which ZGC and Shenandoah leave out of a
 * dump. It counts as a part of the instance only where nearly all classes are packed tightly. */
#define AGREEMENT_TO_ENLARGE 99U
#define MIN_OBJECTS_TO_ENLARGE 16U
#define MAX_UNEXPLAINED_BYTES 65536U

static void
list_fields (const HsHprof *dump, const HsHotspot *hotspot, const HsHprofField *listed,
             uint32_t count, GArray *fields)
{
  g_array_set_size (fields, 0);
  for (uint32_t i = 0; i < count; i++)
    {
      const HsHprofField *source = &listed[dump->lists_backwards ? count - 1 - i : i];
      const HsHotspotField field = {
        .name = source->name,
        .type = hs_hprof_basic_name (source->basic),
        .size = hs_hprof_basic_size (source->basic, hotspot->vm.shape.reference_size),
        .is_reference = source->basic == HS_HPROF_OBJECT,
        .source = source,
      };

      if ((source->flags & HS_HPROF_FIELD_SYNTHETIC) == 0)
        g_array_append_val (fields, field);
    }
}

HsHotspotPlacement
hs_hotspot_place_class (const HsHprof *dump, const HsHotspot *hotspot, HsTypeId type,
                        GArray *fields)
{
  const HsHprofClass *dumped = &dump->classes[type];
  const HsHotspotMeasure *measure = &hotspot->measures[type];
  HsHotspotClass klass = { .fields = fields };
  HsHotspotVm vm = hotspot->vm;

  vm.contended_padding = measure->contended_padding;
  list_fields (dump, hotspot, dumped->fields, dumped->n_fields, fields);
  if (dumped->loader_id == 0 && !dumped->is_placeholder)
    {
      hs_hotspot_mark_core_class (&vm, dumped->name, &klass);
      hs_hotspot_inject_fields (&vm, dumped->name, &klass);
      g_array_set_size (fields, fields->len - measure->n_omitted);
    }
  return hs_hotspot_place_instance (
      &vm, dumped->super != HS_NO_TYPE ? &hotspot->measures[dumped->super].placement : NULL,
      &klass);
}

HsHotspotPlacement
hs_hotspot_place_class_object (const HsHprof *dump, const HsHotspot *hotspot, HsTypeId type,
                               GArray *fields)
{
  const HsHprofClass *dumped = &dump->classes[type];
  const bool has_statics = hotspot->vm.shape.version >= HS_JDK_STATICS_IN_CLASS_OBJECTS;
  const HsHotspotMeasure *class_measure = &hotspot->measures[dump->class_type];
  HsHotspotPlacement instance = class_measure->placement;

  instance.used += class_measure->size - instance.size;
  instance.size = class_measure->size;
  list_fields (dump, hotspot, dumped->statics, has_statics ? dumped->n_statics : 0, fields);
  return hs_hotspot_place_statics (&hotspot->vm, &instance, fields);
}

HsHotspotStack
hs_hotspot_stack_of (const HsHprof *dump, HsObject chunk)
{
  const HsHotspot *hotspot = hs_hotspot_of (dump);
  const int64_t words =
      hs_value_integer (hs_hprof_read_field (dump, chunk, hotspot->stack_words), 0);

  return hs_hotspot_stack_size (&hotspot->vm, (uint32_t) CLAMP (words, 0, INT32_MAX));
}

/* Whether the smallest distance after its instances says anything about their size. It does for
 * java.lang.Class, as many classes have no statics. */
static bool
can_be_checked (const HsHprof *dump, const HsHotspot *hotspot, HsTypeId type)
{
  const HsHprofClass *klass = &dump->classes[type];

  return hotspot->has_addresses && klass->fit.smallest_distance != UINT64_MAX &&
         klass->element == HS_HPROF_NO_BASIC && type != hotspot->stack_chunk;
}

/* With the padding and the omissions that its measure has. */
static void
measure_by_rules (const HsHprof *dump, HsHotspot *hotspot, HsTypeId type, GArray *fields)
{
  const HsTypeId super = dump->classes[type].super;
  HsHotspotMeasure *measure = &hotspot->measures[type];

  measure->placement = hs_hotspot_place_class (dump, hotspot, type, fields);
  measure->size = measure->placement.size;
  measure->has_injected_fields =
      (super != HS_NO_TYPE && hotspot->measures[super].has_injected_fields) ||
      (fields->len > 0 && g_array_index (fields, HsHotspotField, fields->len - 1).is_injected);
}

static void
place_by_the_rules (const HsHprof *dump, HsHotspot *hotspot, HsTypeId type, GArray *fields)
{
  hotspot->measures[type] =
      (HsHotspotMeasure){ .contended_padding = hotspot->vm.contended_padding };
  measure_by_rules (dump, hotspot, type, fields);
}

HsHotspotFit
hs_hotspot_place_classes (const HsHprof *dump, HsHotspot *hotspot)
{
  g_autoptr (GArray) fields = g_array_new (FALSE, FALSE, sizeof (HsHotspotField));
  HsHotspotFit fit = { 0 };

  for (uint32_t i = 0; i < dump->n_classes; i++)
    {
      const HsTypeId type = dump->supers_first[i];
      const HsHprofClass *klass = &dump->classes[type];

      place_by_the_rules (dump, hotspot, type, fields);
      if (can_be_checked (dump, hotspot, type) && !klass->lacks_fields)
        {
          fit.n_classes++;
          fit.n_exact += hotspot->measures[type].size == klass->fit.smallest_distance;
          fit.n_overlaps += hotspot->measures[type].size > klass->fit.smallest_distance;
        }
    }
  return fit;
}

/* Keeps @changed if it makes the class exactly as large as the addresses say. */
static bool
try_adjustment (const HsHprof *dump, HsHotspot *hotspot, HsTypeId type,
                const HsHotspotMeasure *changed, GArray *fields)
{
  HsHotspotMeasure *measure = &hotspot->measures[type];
  const HsHotspotMeasure before = *measure;

  *measure = *changed;
  measure_by_rules (dump, hotspot, type, fields);
  if (measure->size == dump->classes[type].fit.smallest_distance)
    return true;
  *measure = before;
  return false;
}

/* -XX:ContendedPaddingWidth and -XX:-EnableContended do not reach the classes in a shared archive,
 * so each class has a width of its own. */
static bool
try_other_paddings (const HsHprof *dump, HsHotspot *hotspot, HsTypeId type, GArray *fields)
{
  HsHotspotMeasure changed = { .adjustment = HS_ADJUSTED_PADDING };

  if (!hotspot->measures[type].placement.is_padded)
    return false;
  while (!try_adjustment (dump, hotspot, type, &changed, fields))
    {
      changed.contended_padding = MAX (2 * changed.contended_padding, HS_HOTSPOT_MIN_ALIGNMENT);
      if (changed.contended_padding > MAX_CONTENDED_PADDING)
        return false;
    }
  return true;
}

static void
try_fewer_injected_fields (const HsHprof *dump, HsHotspot *hotspot, HsTypeId type, GArray *fields)
{
  HsHotspotMeasure changed = { .adjustment = HS_ADJUSTED_INJECTED,
                               .contended_padding = hotspot->vm.contended_padding };
  uint32_t n_injected = 0;

  hs_hotspot_place_class (dump, hotspot, type, fields);
  for (guint i = 0; i < fields->len; i++)
    n_injected += g_array_index (fields, HsHotspotField, i).is_injected;
  for (changed.n_omitted = 1; changed.n_omitted <= n_injected; changed.n_omitted++)
    if (try_adjustment (dump, hotspot, type, &changed, fields))
      return;
}

static void
enlarge (HsHotspotMeasure *measure, uint64_t size)
{
  if (size > measure->size && size - measure->size <= MAX_UNEXPLAINED_BYTES)
    {
      measure->size = (uint32_t) size;
      measure->adjustment = HS_ADJUSTED_SIZE;
    }
}

static void
follow_addresses (const HsHprof *dump, HsHotspot *hotspot, HsTypeId type, uint32_t agreement,
                  GArray *fields)
{
  const HsHprofFit *fit = &dump->classes[type].fit;
  HsHotspotMeasure *measure = &hotspot->measures[type];

  if (measure->size > fit->smallest_distance && agreement >= AGREEMENT_TO_CORRECT)
    {
      if (!try_other_paddings (dump, hotspot, type, fields))
        try_fewer_injected_fields (dump, hotspot, type, fields);
    }
  else if (measure->size < fit->smallest_distance && agreement >= AGREEMENT_TO_ENLARGE &&
           fit->n_objects >= MIN_OBJECTS_TO_ENLARGE)
    {
      if (!try_other_paddings (dump, hotspot, type, fields))
        enlarge (measure, fit->smallest_distance);
    }
}

/* Without its class record, an instance is taken to be as large as its values, where references
 * are as wide as ids, unless the next object is nearer than that. */
static void
estimate_from_values (const HsHprof *dump, HsHotspot *hotspot, HsTypeId type)
{
  const HsHprofClass *klass = &dump->classes[type];
  const HsShape *shape = &hotspot->vm.shape;
  const uint64_t size =
      hs_align ((uint64_t) shape->header_size + klass->values_size, shape->alignment);

  enlarge (&hotspot->measures[type],
           can_be_checked (dump, hotspot, type) ? MIN (size, klass->fit.smallest_distance) : size);
}

/* In percent. A shape that the user asked for is taken at its word. */
static uint32_t
find_agreement (const HsHprof *dump, HsHotspot *hotspot)
{
  if (hotspot->source != HS_SHAPE_FROM_STATICS && hotspot->source != HS_SHAPE_FROM_ADDRESSES)
    return 0;

  const HsHotspotFit fit = hs_hotspot_place_classes (dump, hotspot);
  return fit.n_classes > 0 ? (uint32_t) (100ULL * fit.n_exact / fit.n_classes) : 0;
}

static void
measure_class_objects (const HsHprof *dump, HsHotspot *hotspot, GArray *fields)
{
  for (HsTypeId type = 0; type < dump->n_classes; type++)
    {
      const HsHotspotPlacement placement =
          hs_hotspot_place_class_object (dump, hotspot, type, fields);

      hotspot->measures[type].class_object =
          (HsHprofSize){ placement.size, placement.size - placement.used };
    }
}

void
hs_hotspot_measure_classes (const HsHprof *dump, HsHotspot *hotspot)
{
  g_autoptr (GArray) fields = g_array_new (FALSE, FALSE, sizeof (HsHotspotField));
  const uint32_t agreement = find_agreement (dump, hotspot);

  for (uint32_t i = 0; i < dump->n_classes; i++)
    {
      const HsTypeId type = dump->supers_first[i];

      place_by_the_rules (dump, hotspot, type, fields);
      if (dump->classes[type].lacks_fields)
        estimate_from_values (dump, hotspot, type);
      else if (can_be_checked (dump, hotspot, type))
        follow_addresses (dump, hotspot, type, agreement, fields);
    }
  measure_class_objects (dump, hotspot, fields);
}

void
hs_hotspot_remeasure_classes (const HsHprof *dump, HsHotspot *hotspot)
{
  g_autoptr (GArray) fields = g_array_new (FALSE, FALSE, sizeof (HsHotspotField));

  for (uint32_t i = 0; i < dump->n_classes; i++)
    {
      HsHotspotMeasure *measure = &hotspot->measures[dump->supers_first[i]];
      const uint32_t unexplained = measure->size - measure->placement.size;

      measure_by_rules (dump, hotspot, dump->supers_first[i], fields);
      measure->size += (uint32_t) hs_align (unexplained, hotspot->vm.shape.alignment);
    }
  measure_class_objects (dump, hotspot, fields);
}
