/* Places the fields of each class by the rules of the dump's Android version, and compares the
 * result with the size that the class record states. If they differ, a plausible stated size wins
 * and the layout is marked as an estimate. */

#include "formats/hprof/android/hs-android.h"

/* A runtime adds a few native words to some classes. Far more than that is damage. */
#define MAX_HIDDEN_BYTES 65536U

static HsAndroidType
android_type (HsHprofBasic basic)
{
  static const HsAndroidType types[HS_HPROF_N_BASICS] = {
    [HS_HPROF_OBJECT] = HS_ANDROID_REFERENCE, [HS_HPROF_BOOLEAN] = HS_ANDROID_BOOLEAN,
    [HS_HPROF_CHAR] = HS_ANDROID_CHAR,        [HS_HPROF_FLOAT] = HS_ANDROID_FLOAT,
    [HS_HPROF_DOUBLE] = HS_ANDROID_DOUBLE,    [HS_HPROF_BYTE] = HS_ANDROID_BYTE,
    [HS_HPROF_SHORT] = HS_ANDROID_SHORT,      [HS_HPROF_INT] = HS_ANDROID_INT,
    [HS_HPROF_LONG] = HS_ANDROID_LONG,
  };

  return types[basic];
}

uint64_t
hs_android_place (HsAndroidRules rules, uint64_t start, const HsHprofField *fields,
                  uint32_t n_fields, HsAndroidField *placed_fields)
{
  uint32_t n_real = 0;

  for (uint32_t i = 0; i < n_fields; i++)
    if (fields[i].flags == 0)
      placed_fields[n_real++].type = android_type (fields[i].basic);

  const uint64_t end = hs_android_place_fields (rules, start, placed_fields, n_real);
  for (uint32_t i = n_fields; i-- > 0;)
    placed_fields[i] = fields[i].flags == 0 ? placed_fields[--n_real] : (HsAndroidField){ 0 };
  return end;
}

static bool
depends_on_version (const HsAndroidVersion *version, const HsHprofClass *klass, uint64_t start,
                    const HsAndroidField *placed_fields)
{
  if (version->other_rules == version->rules)
    return false;

  g_autofree HsAndroidField *others = g_new0 (HsAndroidField, klass->n_fields);
  hs_android_place (version->other_rules, start, klass->fields, klass->n_fields, others);
  for (uint32_t i = 0; i < klass->n_fields; i++)
    if (others[i].offset != placed_fields[i].offset)
      return true;
  return false;
}

/* The values of an instance are all that is known of a class without a record. */
static uint64_t
guess_size (const HsAndroidVersion *version, const HsHprofClass *klass)
{
  const bool header_is_dumped = version->rules >= HS_ANDROID_RULES_6;

  return (uint64_t) MIN (klass->values_size, INT32_MAX) +
         (header_is_dumped ? 0 : HS_ANDROID_HEADER_SIZE);
}

/* Leaves out the fields that the rules put beyond the stated size, and counts the gaps. */
static void
fit_fields (const HsHprofClass *klass, uint64_t start, HsAndroidInstances *instances)
{
  uint64_t used = 0;

  instances->hidden_start = start;
  for (HsAndroidField *field = instances->fields; field < instances->fields + klass->n_fields;
       field++)
    {
      if (field->offset + field->size > instances->size)
        *field = (HsAndroidField){ 0 };
      used += field->size;
      instances->hidden_start = MAX (instances->hidden_start, field->offset + field->size);
    }
  instances->unused += instances->hidden_start - start - used;
}

static HsAndroidDoubt
judge (const HsHprof *dump, const HsAndroid *android, HsTypeId type,
       const HsAndroidInstances *super)
{
  const HsHprofClass *klass = &dump->classes[type];
  const HsAndroidInstances *instances = &android->instances[type];

  if (klass->lacks_fields)
    return HS_ANDROID_DOUBT_NO_RECORD;
  if (klass->super_id == 0 && klass->stated_size == 0 && klass->n_fields == 0 &&
      klass->fit.n_objects == 0)
    return HS_ANDROID_DOUBT_PRIMITIVE;

  /* java.lang.Class states 0, or the size of a structure of the runtime's own. */
  if (klass->stated_size != instances->computed_size && type != dump->class_type)
    return HS_ANDROID_DOUBT_SIZE;
  if (super->doubt == HS_ANDROID_DOUBT_VERSION ||
      depends_on_version (&android->version, klass, super->size, instances->fields))
    return HS_ANDROID_DOUBT_VERSION;
  return super->doubt != HS_ANDROID_SURE ? HS_ANDROID_DOUBT_SUPERCLASS : HS_ANDROID_SURE;
}

void
hs_android_measure_instances (const HsHprof *dump, HsAndroid *android, HsTypeId type)
{
  const HsHprofClass *klass = &dump->classes[type];
  const HsAndroidInstances super = klass->super != HS_NO_TYPE
                                       ? android->instances[klass->super]
                                       : (HsAndroidInstances){ .size = HS_ANDROID_HEADER_SIZE };
  const uint64_t start = super.size;
  HsAndroidInstances *instances = &android->instances[type];

  instances->computed_size = hs_android_place (android->version.rules, start, klass->fields,
                                               klass->n_fields, instances->fields);
  if (klass->is_placeholder)
    instances->size = MAX (start, guess_size (&android->version, klass));
  else if (klass->stated_size >= start &&
           klass->stated_size <= instances->computed_size + MAX_HIDDEN_BYTES)
    instances->size = klass->stated_size;
  else
    instances->size = instances->computed_size;

  instances->doubt = judge (dump, android, type, &super);
  instances->unused = super.unused;
  fit_fields (klass, start, instances);
}

HsAndroidCharacters
hs_android_characters (const HsHprof *dump, HsObject string)
{
  const HsAndroid *android = hs_android_of (dump);
  const HsObject record =
      hs_hprof_follow (dump, hs_hprof_read_field (dump, string, android->string_value));
  const HsHprofRecord array = hs_hprof_record (dump, record);

  if (array.element == HS_HPROF_BYTE || array.element == HS_HPROF_CHAR)
    {
      /* An array that is an object has its bytes counted there. */
      const uint32_t length = record >= dump->heap->n_objects ? array.length : 0;

      return (HsAndroidCharacters){ record, length, hs_hprof_basic_size (array.element, 0) };
    }

  /* A tool has removed the array. Where the runtime compresses strings, most are ASCII. */
  const int64_t count =
      hs_value_integer (hs_hprof_read_field (dump, string, android->string_count), 0);
  const bool compresses = string != HS_NO_OBJECT && hs_android_compresses (&android->version);
  return (HsAndroidCharacters){ HS_NO_OBJECT, (uint32_t) CLAMP (count, 0, INT32_MAX),
                                compresses ? 1 : 2 };
}
