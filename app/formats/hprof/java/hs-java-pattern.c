#include "formats/hprof/java/hs-java-pattern.h"

/* Matching searches a class's inherited fields too, so it is not done without end for classes that
 * share a name. Even a library that every loader brings along stays below this. */
#define MAX_CLASSES_OF_ONE_NAME 256U

typedef struct
{
  const HsJavaPattern *first;
  uint32_t n_classes;
} Name;

static const HsHprofField *
find_shown (const HsHprofField *fields, uint32_t n_fields, const char *name)
{
  for (uint32_t i = 0; i < n_fields; i++)
    if (g_str_equal (fields[i].shown_name, name))
      return &fields[i];
  return NULL;
}

static const HsHprofField *
find_field (const HsHprof *dump, HsTypeId type, const char *alternatives)
{
  g_auto (GStrv) names = g_strsplit (alternatives, "|", -1);
  const HsHprofField *field = NULL;

  for (char **name = names; *name != NULL && field == NULL; name++)
    for (HsTypeId at = type; at != HS_NO_TYPE && field == NULL; at = dump->classes[at].super)
      field = find_shown (dump->classes[at].fields, dump->classes[at].n_fields, *name);
  return field;
}

static HsObject
find_marker (const HsHprof *dump, HsTypeId type, const char *marker)
{
  const HsHprofClass *klass = &dump->classes[type];
  const char *dot = strrchr (marker, '.');

  if (dot == NULL)
    return hs_java_object_of (
        hs_hprof_read_static (dump, find_shown (klass->statics, klass->n_statics, marker)));

  g_autofree char *class_name = g_strndup (marker, (size_t) (dot - marker));
  return hs_java_object_of (hs_hprof_get_static (dump, class_name, dot + 1));
}

static HsJavaMatch *
try_pattern (const HsHprof *dump, HsTypeId type, const HsJavaPattern *pattern)
{
  g_auto (GStrv) names = g_strsplit (pattern->fields, " ", HS_JAVA_MAX_FIELDS);
  HsJavaMatch match = { .form = pattern->form, .marker = HS_NO_OBJECT };

  for (uint32_t i = 0; names[i] != NULL; i++)
    {
      const bool is_optional = names[i][0] == '?';

      match.fields[i] = find_field (dump, type, names[i] + is_optional);
      if (match.fields[i] == NULL && !is_optional)
        return NULL;
    }
  if (pattern->marker != NULL)
    match.marker = find_marker (dump, type, pattern->marker);
  return g_memdup2 (&match, sizeof match);
}

static HsJavaMatch *
match_class (const HsHprof *dump, HsTypeId type, GHashTable *names)
{
  const char *class_name = hs_heap_type (dump->heap, type)->name;
  Name *name = g_hash_table_lookup (names, class_name);
  HsJavaMatch *match = NULL;

  if (name == NULL || name->n_classes++ >= MAX_CLASSES_OF_ONE_NAME)
    return NULL;
  for (const HsJavaPattern *pattern = name->first;
       match == NULL && g_strcmp0 (pattern->class_name, class_name) == 0; pattern++)
    match = try_pattern (dump, type, pattern);
  return match;
}

bool
hs_java_matches_init (HsJavaMatches *matches, const HsHprof *dump, const HsJavaPattern *patterns,
                      GError **error)
{
  g_autoptr (GHashTable) names = g_hash_table_new_full (g_str_hash, g_str_equal, NULL, g_free);

  matches->matches = g_ptr_array_new_with_free_func (g_free);
  matches->by_type = hs_big_new (const HsJavaMatch *, dump->n_classes, error);
  if (matches->by_type == NULL)
    return false;
  for (const HsJavaPattern *pattern = patterns; pattern->class_name != NULL; pattern++)
    if (!g_hash_table_contains (names, pattern->class_name))
      g_hash_table_insert (names, (char *) pattern->class_name,
                           g_memdup2 (&(Name){ pattern, 0 }, sizeof (Name)));

  for (uint32_t i = 0; i < dump->n_classes; i++)
    {
      const HsTypeId type = dump->supers_first[i];
      const HsTypeId super = dump->classes[type].super;
      HsJavaMatch *match = match_class (dump, type, names);

      if (match != NULL)
        g_ptr_array_add (matches->matches, match);
      matches->by_type[type] =
          match != NULL || super == HS_NO_TYPE ? match : matches->by_type[super];
    }
  return true;
}

void
hs_java_matches_clear (HsJavaMatches *matches)
{
  hs_big_free (matches->by_type);
  g_clear_pointer (&matches->matches, g_ptr_array_unref);
}
