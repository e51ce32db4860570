#include "formats/hprof/hotspot/hs-hotspot.h"

#define MAX_VERSION_CHARS 32U
#define MAX_RELEASE 999U
#define USUAL_RELEASE 17U
#define FIRST_RELEASE_IN_DECLARED_ORDER 21U

typedef struct
{
  const char *class_name;
  const char *field;
  uint32_t release; /* Of a landmark. */
} Member;

static const Member version_statics[] = {
  { .class_name = "java.lang.VersionProps", .field = "VERSION_NUMBER" },
  { .class_name = "java.lang.VersionProps", .field = "java_version" },
  { .class_name = "sun.misc.Version", .field = "java_version" },
};

/* Fields of classes that are in every dump, newest first, and a release that has them. */
static const Member landmarks[] = {
  { .class_name = "java.lang.Class", .field = "modifiers", .release = 25 },
  { .class_name = "java.lang.Thread", .field = "holder", .release = 21 },
  { .class_name = "java.lang.Class", .field = "classData", .release = 17 },
  { .class_name = "java.lang.String", .field = "coder", .release = 11 },
  { .class_name = "java.lang.Thread", .field = "threadLocalRandomSeed", .release = 8 },
  { .class_name = "java.lang.Class", .field = "classValueMap", .release = 7 },
  { .class_name = "java.lang.Thread", .field = "nativeParkEventPointer", .release = 6 },
  { .class_name = "java.lang.Thread", .field = "parkBlocker", .release = 6 },
  { .class_name = "java.lang.Thread", .field = "threadQ", .release = 5 },
};

/* Returns 0 for anything that is not a version. Up to JDK 8 the release follows "1.". */
static uint32_t
parse_release (const char *version)
{
  const char *digits = g_str_has_prefix (version, "1.") ? version + 2 : version;
  const uint64_t release = g_ascii_isdigit (*digits) ? g_ascii_strtoull (digits, NULL, 10) : 0;

  return release >= HS_JDK_OLDEST && release <= MAX_RELEASE ? (uint32_t) release : 0;
}

char *
hs_hotspot_read_version (const HsHprof *dump)
{
  for (size_t i = 0; i < G_N_ELEMENTS (version_statics); i++)
    {
      const Member *member = &version_statics[i];
      const HsValue value = hs_hprof_get_static (dump, member->class_name, member->field);
      g_autofree char *text = hs_value_text (dump->heap, value, MAX_VERSION_CHARS);

      if (text != NULL && parse_release (text) != 0)
        return g_steal_pointer (&text);
    }
  return NULL;
}

uint32_t
hs_hotspot_find_release (const HsHprof *dump, const char *version)
{
  if (version != NULL)
    return parse_release (version);
  for (size_t i = 0; i < G_N_ELEMENTS (landmarks); i++)
    if (hs_hprof_find_field (dump, hs_hprof_find_class (dump, landmarks[i].class_name),
                             landmarks[i].field) != NULL)
      return landmarks[i].release;
  return USUAL_RELEASE;
}

/* The order changed within the updates of JDK 21, so it is read off a class that we know: String
 * has always declared its value before its hash. */
bool
hs_hotspot_lists_backwards (const HsHprof *dump, uint32_t release)
{
  const HsHprofField *value = hs_hprof_find_field (dump, dump->string_type, "value");
  const HsHprofField *hash = hs_hprof_find_field (dump, dump->string_type, "hash");

  if (value == NULL || hash == NULL || value->owner != hash->owner)
    return release < FIRST_RELEASE_IN_DECLARED_ORDER;
  return hash < value;
}
