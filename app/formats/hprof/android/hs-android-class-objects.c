/* Works out the size of each Class object and where its statics lie. The size is the sum of the
 * fields and arrays that the dumper makes up for it. ART puts the statics last, so their start is
 * found by counting back from the end. */

#include "formats/hprof/android/hs-android.h"

/* A static of Dalvik's is a description of the field that ends with 8 bytes for the value. */
#define DALVIK_VALUE_SIZE 8U

static uint32_t
count_real_statics (const HsHprofClass *klass)
{
  uint32_t count = 0;

  for (uint32_t i = 0; i < klass->n_statics; i++)
    count += klass->statics[i].flags == 0;
  return count;
}

/* Returns false if the dump lacks the overhead array, as after "hprof-conv -z". */
static bool
add_up_size (const HsHprof *dump, const HsAndroid *android, const HsHprofClass *klass,
             uint64_t *size)
{
  const bool is_itemized = android->version.overhead == HS_ANDROID_OVERHEAD_ITEMIZED;
  bool is_whole = true;

  *size = is_itemized ? 0 : android->instances[dump->class_type].size;
  for (const HsHprofField *field = klass->statics; field < klass->statics + klass->n_statics;
       field++)
    {
      if (is_itemized)
        *size += hs_hprof_basic_size (field->basic, 4);
      if (field->basic == HS_HPROF_OBJECT && hs_android_is_overhead (field))
        {
          const HsObject array = hs_hprof_follow (dump, hs_hprof_read_static (dump, field));

          is_whole = is_whole && array != HS_NO_OBJECT;
          *size += hs_hprof_record (dump, array).length;
        }
    }
  return is_whole;
}

static void
measure_size (const HsHprof *dump, const HsAndroid *android, HsTypeId type,
              HsAndroidClassObject *object)
{
  const HsAndroidVersion *version = &android->version;
  const HsHprofClass *klass = &dump->classes[type];

  if (!add_up_size (dump, android, klass, &object->size))
    {
      const HsHprofField *stated =
          hs_hprof_find_static (dump, type, HS_ANDROID_CLASS_FIELD_PREFIX "classSize");
      const int64_t size = hs_value_integer (hs_hprof_read_static (dump, stated), 0);

      if (size > 0 && size <= INT32_MAX)
        object->size = (uint64_t) size;
      else
        object->doubt = HS_ANDROID_DOUBT_CLASS_SIZE;
    }

  /* These versions count 8 bytes for each static, which can be more than there is room for. */
  if (version->vm == HS_ANDROID_VM_ART && version->overhead <= HS_ANDROID_OVERHEAD_STATICS)
    {
      object->size = MIN (object->size, hs_hprof_distance (dump, klass->object));
      object->doubt = HS_ANDROID_DOUBT_CLASS_SIZE;
    }
  object->size = MAX (object->size, android->instances[dump->class_type].size);
}

static void
place_dalvik_statics (const HsHprofClass *klass, uint64_t base, HsAndroidClassObject *object)
{
  const uint64_t stride = (object->size - base) / MAX (count_real_statics (klass), 1);
  uint64_t end = base;

  object->statics_start = object->size;
  if (stride < DALVIK_VALUE_SIZE)
    return;
  for (uint32_t i = 0; i < klass->n_statics; i++)
    if (klass->statics[i].flags == 0)
      {
        end += stride;
        object->statics[i].offset = end - DALVIK_VALUE_SIZE;
        object->statics[i].size = DALVIK_VALUE_SIZE;
      }
}

/* ART's statics end where the object does, and start at a multiple of the pointer size. Returns
 * the start that is @residue more than a multiple of 8, or 0 if that cannot end there. */
static uint64_t
find_statics_start (const HsAndroid *android, const HsHprofClass *klass, uint64_t base,
                    HsAndroidClassObject *object, uint64_t residue)
{
  const uint64_t length = hs_android_place (android->version.rules, residue, klass->statics,
                                            klass->n_statics, object->statics) -
                          residue;
  const uint64_t start = object->size - length;

  return length <= object->size - base && start % HS_ANDROID_ALIGNMENT == residue ? start : 0;
}

/* Only with 4-byte pointers can the method tables end off a multiple of 8. */
static bool
has_short_pointers (const HsHprof *dump, HsAndroid *android, uint64_t base)
{
  for (HsTypeId type = 0; type < dump->n_classes; type++)
    {
      const HsHprofClass *klass = &dump->classes[type];
      HsAndroidClassObject *object = &android->class_objects[type];

      if (find_statics_start (android, klass, base, object, 0) == 0 &&
          find_statics_start (android, klass, base, object, 4) > base)
        return true;
    }
  return false;
}

static void
place_art_statics (const HsAndroid *android, const HsHprofClass *klass, uint64_t base,
                   bool short_pointers, HsAndroidClassObject *object)
{
  const uint64_t even = find_statics_start (android, klass, base, object, 0);
  const uint64_t odd = find_statics_start (android, klass, base, object, 4);
  uint64_t start = even != 0 && odd != base ? even : odd;
  const bool is_ambiguous = short_pointers && even != 0 && odd != 0 && start != base;

  if (object->doubt == HS_ANDROID_SURE && (start == 0 || is_ambiguous))
    object->doubt = HS_ANDROID_DOUBT_STATICS;
  if (start == 0)
    start = base;
  hs_android_place (android->version.rules, start, klass->statics, klass->n_statics,
                    object->statics);

  object->statics_start = start;
  object->unused += object->size - start;
  for (HsAndroidField *field = object->statics; field < object->statics + klass->n_statics; field++)
    {
      if (field->offset + field->size > object->size)
        *field = (HsAndroidField){ 0 };
      object->unused -= field->size;
    }
}

void
hs_android_measure_class_objects (const HsHprof *dump, HsAndroid *android)
{
  const HsAndroidInstances *base = &android->instances[dump->class_type];
  const bool is_art = android->version.vm == HS_ANDROID_VM_ART;

  for (HsTypeId type = 0; type < dump->n_classes; type++)
    measure_size (dump, android, type, &android->class_objects[type]);

  const bool short_pointers = is_art && has_short_pointers (dump, android, base->size);
  for (HsTypeId type = 0; type < dump->n_classes; type++)
    {
      HsAndroidClassObject *object = &android->class_objects[type];

      object->unused = base->unused;
      if (is_art)
        place_art_statics (android, &dump->classes[type], base->size, short_pointers, object);
      else
        place_dalvik_statics (&dump->classes[type], base->size, object);
    }
}
