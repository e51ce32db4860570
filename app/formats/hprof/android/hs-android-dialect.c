#include "formats/hprof/android/hs-android.h"

#include "base/hs-units.h"

#include <glib/gi18n.h>

static void
free_android (void *data)
{
  HsAndroid *android = data;

  hs_big_free (android->instances);
  hs_big_free (android->class_objects);
  hs_big_free (android->placed_fields);
  g_free (android);
}

static bool
make_tables (const HsHprof *dump, HsAndroid *android, GError **error)
{
  uint64_t n_placed = 0;

  for (HsTypeId type = 0; type < dump->n_classes; type++)
    n_placed += dump->classes[type].n_fields + dump->classes[type].n_statics;
  if ((android->placed_fields = hs_big_new (HsAndroidField, n_placed, error)) == NULL ||
      (android->instances = hs_big_new (HsAndroidInstances, dump->n_classes, error)) == NULL ||
      (android->class_objects = hs_big_new (HsAndroidClassObject, dump->n_classes, error)) == NULL)
    return false;

  HsAndroidField *next = android->placed_fields;
  for (HsTypeId type = 0; type < dump->n_classes; type++)
    {
      android->instances[type].fields = next;
      next += dump->classes[type].n_fields;
      android->class_objects[type].statics = next;
      next += dump->classes[type].n_statics;
    }
  return true;
}

static HsHprofSize
round_up (HsAndroidVm vm, uint64_t size, uint64_t gaps)
{
  const uint64_t room = hs_android_room (vm, size);

  return (HsHprofSize){ room, gaps + room - size - hs_android_allocator_overhead (vm) };
}

static HsHprofSizeRule
choose_size_rule (const HsHprof *dump, HsTypeId type)
{
  const HsAndroid *android = hs_android_of (dump);
  const HsAndroidVm vm = android->version.vm;
  const uint32_t width = hs_hprof_basic_size (dump->classes[type].element, 4);

  if (width != 0)
    {
      const uint32_t data_offset = hs_android_array_data_offset (vm, width);

      return (HsHprofSizeRule){ .kind = HS_HPROF_SIZE_ARRAY,
                                .base = data_offset + hs_android_allocator_overhead (vm),
                                .unused = data_offset - HS_ANDROID_ARRAY_LENGTH_END,
                                .element_size = width,
                                .alignment = HS_ANDROID_ALIGNMENT };
    }
  if (type == dump->class_type || (type == dump->string_type && android->string_value != NULL) ||
      android->instances[type].doubt == HS_ANDROID_DOUBT_PRIMITIVE)
    return (HsHprofSizeRule){ .kind = HS_HPROF_SIZE_ASK };

  const HsHprofSize size =
      round_up (vm, android->instances[type].size, android->instances[type].unused);
  return (HsHprofSizeRule){ .kind = HS_HPROF_SIZE_FIXED,
                            .base = (uint32_t) size.size,
                            .unused = (uint32_t) size.unused };
}

static bool
measure (HsHprof *dump, const HsOpenOptions *options, HsProgress *progress, GError **error)
{
  HsAndroid *android = dump->dialect_data = g_new0 (HsAndroid, 1);
  const HsHprofField *value = hs_hprof_find_field (dump, dump->string_type, "value");

  if (!make_tables (dump, android, error))
    return false;
  android->version = hs_android_detect_version (dump);
  if (value != NULL && (value->flags & HS_HPROF_FIELD_SYNTHETIC))
    {
      android->string_value = value;
      android->string_count = hs_hprof_find_field (dump, dump->string_type, "count");
    }
  for (uint32_t i = 0; i < dump->n_classes; i++)
    {
      const HsTypeId type = dump->supers_first[i];

      hs_android_measure_instances (dump, android, type);
      dump->classes[type].size_rule = choose_size_rule (dump, type);
    }
  hs_android_measure_class_objects (dump, android);
  hs_android_describe_version (dump, &android->version);
  if (hs_shape_is_set (&options->shape))
    hs_heap_warn (dump->heap, "%s", _ ("JVM settings do not apply to Android and were ignored."));
  return hs_progress_check (progress, error);
}

static HsHprofSize
size_object (const HsHprof *dump, HsObject object)
{
  const HsAndroid *android = hs_android_of (dump);
  const HsTypeId type = hs_heap_type_id (dump->heap, object);
  const HsAndroidInstances *instances = &android->instances[type];

  if (type == dump->string_type)
    {
      const HsAndroidCharacters characters = hs_android_characters (dump, object);

      return round_up (android->version.vm,
                       instances->size + (uint64_t) characters.length * characters.width,
                       instances->unused);
    }

  const HsTypeId represented = hs_hprof_represented_class (dump, object);
  if (represented == HS_NO_TYPE)
    return round_up (android->version.vm, instances->size, instances->unused);
  return round_up (android->version.vm, android->class_objects[represented].size,
                   android->class_objects[represented].unused);
}

static void
check_addresses (HsHprof *dump)
{
  HsAndroid *android = dump->dialect_data;
  uint64_t n_overlaps = 0;

  for (const HsHprofClass *klass = dump->classes; klass < dump->classes + dump->n_classes; klass++)
    {
      n_overlaps += klass->fit.n_overlaps;
      if (klass->element != HS_HPROF_NO_BASIC && klass->fit.n_exact > 0)
        android->arrays_fit = true;
    }
  if (n_overlaps == 0)
    return;

  g_autofree char *count = hs_format_count (n_overlaps);
  hs_heap_warn (dump->heap,
                ngettext ("%s object would overlap the next one, so its size may be wrong.",
                          "%s objects would overlap the next one, so their sizes may be wrong.",
                          hs_plural (n_overlaps)),
                count);
}

static bool
finish (HsHprof *dump, const HsOpenOptions *options, HsProgress *progress, GError **error)
{
  check_addresses (dump);
  return hs_android_add_native_sizes (dump, progress, error);
}

const HsHprofDialect hs_android_dialect = {
  .claims = hs_android_claims,
  .find_synthetic = hs_android_find_synthetic,
  .measure = measure,
  .size = size_object,
  .finish = finish,
  .layout = hs_android_layout,
  .free = free_android,
};
