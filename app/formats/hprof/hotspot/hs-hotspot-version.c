#include "formats/hprof/hotspot/hs-hotspot.h"

#define MAX_VERSION_CHARS 32U
#define MAX_RELEASE 999U
#define USUAL_RELEASE 17U
#define FIRST_RELEASE_IN_DECLARED_ORDER 21U

typedef struct
{
  const char *class_name;
  const char *field;
} Member;

static const Member version_statics[] = {
  { "java.lang.VersionProps", "VERSION_NUMBER" },
  { "java.lang.VersionProps", "java_version" },
  { "sun.misc.Version", "java_version" },
};

/* Fields of classes that are in every dump, newest first, and a release that has them. */
static const struct
{
  Member member;
  uint32_t release;
} landmarks[] = {
  { { "java.lang.Class", "modifiers" }, 25 },
  { { "java.lang.Thread", "holder" }, 21 },
  { { "java.lang.Class", "classData" }, 17 },
  { { "java.lang.String", "coder" }, 11 },
  { { "java.lang.Thread", "threadLocalRandomSeed" }, 8 },
  { { "java.lang.Class", "classValueMap" }, 7 },
  { { "java.lang.Thread", "nativeParkEventPointer" }, 6 },
  { { "java.lang.Thread", "parkBlocker" }, 6 },
  { { "java.lang.Thread", "threadQ" }, 5 },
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
      g_autofree char *text =
          hs_hprof_text (dump, hs_hprof_follow (dump, value), MAX_VERSION_CHARS);

      if (text != NULL && parse_release (text) != 0)
        return g_steal_pointer (&text);
    }
  return NULL;
}

static const HsHprofField *
find_member (const HsHprof *dump, Member member)
{
  return hs_hprof_find_field (dump, hs_hprof_find_class (dump, member.class_name), member.field);
}

uint32_t
hs_hotspot_find_release (const HsHprof *dump, const char *version)
{
  if (version != NULL)
    return parse_release (version);
  for (size_t i = 0; i < G_N_ELEMENTS (landmarks); i++)
    if (find_member (dump, landmarks[i].member) != NULL)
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
