#include "formats/hprof/mapping/hs-mapping-apply.h"

#include "base/hs-units.h"
#include "formats/hprof/mapping/hs-mapping-loaders.h"

#include <glib/gi18n.h>

/* Among the classes that both the mapping and the dump have. */
typedef struct
{
  uint64_t n_classes;
  uint64_t n_fields_listed;
  uint64_t n_fields_found;
  uint64_t n_namesakes; /* Classes of other loaders, which the other figures leave out. */
} Matches;

static uint32_t
rename_fields (HsHeap *heap, const HsMapping *mapping, const char *class_name, HsHprofField *fields,
               uint32_t n_fields)
{
  uint32_t n_found = 0;

  for (uint32_t i = 0; i < n_fields; i++)
    {
      HsHprofField *field = &fields[i];
      const char *original =
          hs_mapping_field (mapping, class_name, field->name, hs_mapping_primitive_of (field));

      if (original == NULL)
        continue;
      field->shown_name = hs_heap_keep_name (heap, original);
      n_found++;
    }
  return n_found;
}

/* A class that the dump has no record of seems to be the boot loader's, and so may an array class:
 * that goes with its elements. */
static bool
is_chosen (const HsHprof *dump, const HsIdMap *loaders, const HsHprofClass *klass)
{
  if (klass->loader_id == 0 && klass->element != HS_HPROF_NO_BASIC)
    {
      g_autofree char *name = g_strndup (klass->name, strcspn (klass->name, "["));
      const HsTypeId element = hs_hprof_find_class (dump, name);

      if (element == HS_NO_TYPE)
        return true;
      klass = &dump->classes[element];
    }
  return klass->is_placeholder || hs_id_map_get (loaders, klass->loader_id) != 0;
}

static void
rename_class (HsHprof *dump, const HsMapping *mapping, const HsIdMap *loaders, HsTypeId type,
              Matches *matches)
{
  const HsHprofClass *klass = &dump->classes[type];
  g_autofree char *original = hs_mapping_class (mapping, klass->name);

  if (original == NULL)
    return;
  if (!is_chosen (dump, loaders, klass))
    {
      matches->n_namesakes++;
      return;
    }
  hs_heap_rename_type (dump->heap, type, original);
  matches->n_classes++;
  matches->n_fields_listed += hs_mapping_count_fields (mapping, klass->name);
  matches->n_fields_found +=
      rename_fields (dump->heap, mapping, klass->name, klass->fields, klass->n_fields) +
      rename_fields (dump->heap, mapping, klass->name, klass->statics, klass->n_statics);
}

/* Nothing ties a mapping to a dump, and the wrong one gives wrong names that look right. */
static void
report (HsHeap *heap, const char *path, const Matches *matches)
{
  g_autofree char *name = g_filename_display_basename (path);
  g_autofree char *count = hs_format_count (matches->n_classes);
  g_autofree char *summary = g_strdup_printf (
      ngettext ("%s, matching %s class", "%s, matching %s classes", hs_plural (matches->n_classes)),
      name, count);

  hs_heap_add_fact (heap, "mapping", _ ("Mapping"), summary);
  if (matches->n_namesakes > 0)
    {
      g_autofree char *n_namesakes = hs_format_count (matches->n_namesakes);

      hs_heap_add_fact (heap, "mapping_namesakes", _ ("Namesakes in other loaders, not renamed"),
                        n_namesakes);
    }
  if (matches->n_classes == 0)
    hs_heap_warn (heap, _ ("The mapping “%s” names none of the dump’s classes."), name);
  else if (matches->n_fields_found * 4 < matches->n_fields_listed * 3)
    hs_heap_warn (
        heap,
        _ ("Many fields in the mapping “%s” are not in the dump. It may belong to another build."),
        name);
}

bool
hs_mapping_apply (HsHprof *dump, const char *path, HsProgress *progress, GError **error)
{
  g_autoptr (HsMapping) mapping = hs_mapping_load (path, progress, error);
  g_auto (HsIdMap) loaders = { 0 };
  Matches matches = { 0 };

  if (mapping == NULL || !hs_mapping_choose_loaders (mapping, dump, &loaders, error))
    return false;
  for (HsTypeId type = 0; type < dump->n_classes; type++)
    rename_class (dump, mapping, &loaders, type, &matches);
  report (dump->heap, path, &matches);
  return true;
}
