/* Tells which Android runtime wrote a dump, and so which layout rules hold. It uses Build.VERSION
 * if the dump has it, and otherwise the fields that each version's dumper makes up. Only for Dalvik
 * does it pass over the objects, to tell the processor from the sizes of arrays. */

#include "formats/hprof/android/hs-android.h"

#include <glib/gi18n.h>

#define FIRST_API_WITHOUT_DALVIK 21U
#define FACT_CHARS 80U

static bool
has_field (const HsHprof *dump, const char *class_name, const char *field_name)
{
  return hs_hprof_find_field (dump, hs_hprof_find_class (dump, class_name), field_name) != NULL;
}

static bool
lists_header_as_fields (const HsHprof *dump)
{
  return has_field (dump, "java.lang.Object", "shadow$_klass_");
}

/* The dumper writes what it makes up before a class's real statics. */
static HsAndroidOverhead
detect_overhead (const HsHprof *dump)
{
  HsAndroidOverhead overhead = HS_ANDROID_OVERHEAD_NONE;

  for (const HsHprofClass *klass = dump->classes; klass < dump->classes + dump->n_classes; klass++)
    for (uint32_t i = 0; i < klass->n_statics && klass->statics[i].name[0] == '$'; i++)
      {
        const char *name = klass->statics[i].name;

        if (g_str_has_prefix (name, HS_ANDROID_CLASS_FIELD_PREFIX "shadow$"))
          return HS_ANDROID_OVERHEAD_ITEMIZED;
        if (g_str_equal (name, "$classOverhead"))
          overhead = HS_ANDROID_OVERHEAD_WHOLE;
        else if (g_str_equal (name, "$staticOverhead"))
          overhead = HS_ANDROID_OVERHEAD_STATICS;
        else if (g_str_has_prefix (name, HS_ANDROID_CLASS_FIELD_PREFIX) && dump->revision == 3)
          return HS_ANDROID_OVERHEAD_ITEMIZED;
      }
  return overhead;
}

/* hprof-conv changes the revision and Android's own records, and leaves the classes alone. The
 * mere presence of Android's classes proves nothing: tests load them into a JVM. */
bool
hs_android_claims (const HsHprof *dump)
{
  return dump->revision == 3 || lists_header_as_fields (dump) ||
         detect_overhead (dump) != HS_ANDROID_OVERHEAD_NONE;
}

static bool
is_dalvik (const HsHprof *dump, const HsAndroidVersion *version)
{
  if (version->api_level >= FIRST_API_WITHOUT_DALVIK ||
      version->overhead > HS_ANDROID_OVERHEAD_STATICS || lists_header_as_fields (dump) ||
      hs_hprof_find_class (dump, "java.lang.reflect.ArtMethod") != HS_NO_TYPE)
    return false;
  return version->api_level != 0 || version->overhead == HS_ANDROID_OVERHEAD_STATICS;
}

/* A dump does not name the processor, but the addresses show where array data starts. */
static HsAndroidVm
detect_dalvik_processor (const HsHprof *dump)
{
  int64_t votes_for_x86 = 0;

  for (HsObject object = 0; object < dump->heap->n_objects; object++)
    {
      const HsHprofBasic element = hs_hprof_class_of (dump, object)->element;

      if (element == HS_HPROF_NO_BASIC)
        continue;

      const uint32_t width = hs_hprof_basic_size (element, 4);
      const uint64_t bytes = (uint64_t) hs_hprof_record (dump, object).length * width;
      for (HsAndroidVm vm = HS_ANDROID_VM_DALVIK; vm <= HS_ANDROID_VM_DALVIK_X86; vm++)
        if (hs_android_room (vm, hs_android_array_data_offset (vm, width) + bytes) ==
            hs_hprof_distance (dump, object))
          votes_for_x86 += vm == HS_ANDROID_VM_DALVIK_X86 ? 1 : -1;
    }
  return votes_for_x86 > 0 ? HS_ANDROID_VM_DALVIK_X86 : HS_ANDROID_VM_DALVIK;
}

/* Up to 5.0 a class lists its fields as they lie in memory, with references first. */
static bool
lists_fields_by_name (const HsHprof *dump)
{
  for (const HsHprofClass *klass = dump->classes; klass < dump->classes + dump->n_classes; klass++)
    for (uint32_t i = 1; i < klass->n_fields; i++)
      if (klass->fields[i].basic == HS_HPROF_OBJECT &&
          klass->fields[i - 1].basic != HS_HPROF_OBJECT)
        return true;
  return false;
}

static void
infer_art_rules (const HsHprof *dump, HsAndroidVersion *version)
{
  if (version->overhead == HS_ANDROID_OVERHEAD_STATICS && lists_header_as_fields (dump))
    version->rules = HS_ANDROID_RULES_6;
  else if (version->overhead == HS_ANDROID_OVERHEAD_STATICS)
    version->rules = lists_fields_by_name (dump) ? HS_ANDROID_RULES_5_1 : HS_ANDROID_RULES_DALVIK;
  else if (has_field (dump, "java.lang.DexCache", "classLoader"))
    version->rules = HS_ANDROID_RULES_12;
  else
    version->rules = HS_ANDROID_RULES_7;

  const bool may_be_newer =
      version->rules == HS_ANDROID_RULES_7 && version->overhead != HS_ANDROID_OVERHEAD_WHOLE;
  version->other_rules = may_be_newer ? HS_ANDROID_RULES_12 : version->rules;
}

HsAndroidVersion
hs_android_detect_version (const HsHprof *dump)
{
  const int64_t api_level =
      hs_value_integer (hs_hprof_get_static (dump, "android.os.Build$VERSION", "SDK_INT"), 0);
  HsAndroidVersion version = { .api_level = (uint32_t) CLAMP (api_level, 0, INT32_MAX),
                               .overhead = detect_overhead (dump) };

  if (is_dalvik (dump, &version))
    version.vm = detect_dalvik_processor (dump);
  else if (version.api_level != 0)
    version.rules = version.other_rules = hs_android_rules_for_api (version.api_level);
  else
    infer_art_rules (dump, &version);
  return version;
}

/* NULL if the dump lacks it. */
static char *
read_static_text (const HsHprof *dump, const char *class_name, const char *name)
{
  const HsValue value = hs_hprof_get_static (dump, class_name, name);

  return hs_value_text (dump->heap, value, FACT_CHARS);
}

static const char *
describe_inferred_version (const HsAndroidVersion *version)
{
  static const char *const eras[] = {
    [HS_ANDROID_RULES_DALVIK] = N_ ("Android 5.0 or earlier"),
    [HS_ANDROID_RULES_5_1] = N_ ("Android 5.1"),
    [HS_ANDROID_RULES_6] = N_ ("Android 6"),
    [HS_ANDROID_RULES_7] = N_ ("Android 7 or later"),
    [HS_ANDROID_RULES_12] = N_ ("Android 12 or later"),
  };

  return gettext (eras[version->rules]);
}

static void
add_facts (HsHprof *dump, const HsAndroidVersion *version)
{
  HsHeap *heap = dump->heap;
  g_autofree char *model = read_static_text (dump, "android.os.Build", "MODEL");

  if (version->api_level != 0)
    hs_heap_add_fact (heap, "api_level", _ ("API level"),
                      hs_heap_keep_printf (heap, "%u", version->api_level));
  if (model != NULL)
    hs_heap_add_fact (heap, "device", _ ("Device"), model);
  if (dump->revision != 3)
    hs_heap_add_fact (heap, "converted", _ ("Converted"),
                      _ ("By hprof-conv, which drops the heap names and some kinds of root"));
}

void
hs_android_describe_version (HsHprof *dump, const HsAndroidVersion *version)
{
  HsHeap *heap = dump->heap;
  g_autofree char *release = read_static_text (dump, "android.os.Build$VERSION", "RELEASE");
  const char *platform = version->api_level != 0
                             ? hs_heap_keep_printf (heap, _ ("Android API %u"), version->api_level)
                             : describe_inferred_version (version);

  heap->runtime = version->vm == HS_ANDROID_VM_ART ? &hs_art_runtime : &hs_dalvik_runtime;
  heap->version = hs_heap_keep_name (heap, release != NULL ? release : "");
  heap->traits = hs_heap_keep_printf (heap, _ ("%s · 8-byte header · 4-byte references"), platform);
  add_facts (dump, version);
}
