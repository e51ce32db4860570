#include "formats/hprof/mapping/hs-mapping-apply.h"

#include "base/hs-units.h"
#include "formats/hprof/mapping/hs-mapping.h"

#include <glib/gi18n.h>

/* Among the classes that both the mapping and the dump have. */
typedef struct
{
  uint64_t n_classes;
  uint64_t n_fields_listed;
  uint64_t n_fields_found;
} Matches;

static uint32_t
rename_fields (HsHeap *heap, const HsMapping *mapping, const char *class_name, HsHprofField *fields,
               uint32_t n_fields)
{
  uint32_t n_found = 0;

  for (uint32_t i = 0; i < n_fields; i++)
    {
      HsHprofField *field = &fields[i];
      const char *primitive =
          field->basic != HS_HPROF_OBJECT ? hs_hprof_basic_name (field->basic) : NULL;
      const char *original = hs_mapping_field (mapping, class_name, field->name, primitive);

      if (original == NULL)
        continue;
      field->shown_name = hs_heap_keep_name (heap, original);
      n_found++;
    }
  return n_found;
}

static void
rename_class (HsHprof *dump, const HsMapping *mapping, HsTypeId type, Matches *matches)
{
  const HsHprofClass *klass = &dump->classes[type];
  g_autofree char *original = hs_mapping_class (mapping, klass->name);

  if (original == NULL)
    return;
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
  Matches matches = { 0 };

  if (mapping == NULL)
    return false;
  for (HsTypeId type = 0; type < dump->n_classes; type++)
    rename_class (dump, mapping, type, &matches);
  report (dump->heap, path, &matches);
  return true;
}
