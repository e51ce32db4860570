/* Renames the classes and fields of the loaders that a mapping is about, and says how well it fits.
 * It costs a look-up in the mapping for each class and field. */

#include "library/mapping/hs-mapping-apply.h"

#include "base/hs-units.h"
#include "library/mapping/hs-mapping-loaders.h"

#include <glib/gi18n.h>

/* The figures are about the classes that both the mapping and the dump have. */
typedef struct
{
  const HsMapping *mapping;
  const bool *chosen_loaders;
  const char *class_name; /* The obfuscated name of the class at hand. */
  uint64_t n_classes;
  uint64_t n_fields_listed;
  uint64_t n_fields_found;
  uint64_t n_namesakes; /* Classes of other loaders, which the other figures leave out. */
} Renamer;

static const char *
rename_field (const char *name, const char *primitive, void *data)
{
  Renamer *renamer = data;
  const char *original = hs_mapping_field (renamer->mapping, renamer->class_name, name, primitive);

  renamer->n_fields_found += original != NULL;
  return original;
}

/* A class that the dump has no record of seems to be the boot loader's, and so may an array class:
 * that goes with its elements. */
static bool
is_chosen (const HsHeap *heap, const Renamer *renamer, HsTypeId id)
{
  if (hs_heap_type (heap, id)->loader == 0 && (hs_heap_type (heap, id)->flags & HS_TYPE_ARRAY))
    id = hs_library_find_element_type (heap, id, SIZE_MAX);
  return id == HS_NO_TYPE || hs_heap_type (heap, id)->class_object == HS_NO_OBJECT ||
         renamer->chosen_loaders[hs_heap_type (heap, id)->loader];
}

static void
rename_class (HsHeap *heap, Renamer *renamer, HsTypeId type)
{
  renamer->class_name = hs_heap_type (heap, type)->name;

  g_autofree char *original = hs_mapping_class (renamer->mapping, renamer->class_name);
  if (original == NULL)
    return;
  if (!is_chosen (heap, renamer, type))
    {
      renamer->n_namesakes++;
      return;
    }
  hs_heap_rename_type (heap, type, original);
  heap->ops->rename_fields (heap, type, rename_field, renamer);
  renamer->n_classes++;
  renamer->n_fields_listed += hs_mapping_count_fields (renamer->mapping, renamer->class_name);
}

/* Nothing ties a mapping to a dump, and the wrong one gives wrong names that look right. */
static void
report (HsHeap *heap, const char *path, const Renamer *renamer)
{
  g_autofree char *name = g_filename_display_basename (path);
  g_autofree char *count = hs_format_count (renamer->n_classes);
  g_autofree char *summary = g_strdup_printf (
      ngettext ("%s, matching %s class", "%s, matching %s classes", hs_plural (renamer->n_classes)),
      name, count);

  hs_heap_add_fact (heap, "mapping", _ ("Mapping"), summary);
  if (renamer->n_namesakes > 0)
    {
      g_autofree char *n_namesakes = hs_format_count (renamer->n_namesakes);

      hs_heap_add_fact (heap, "mapping_namesakes", _ ("Namesakes in other loaders, not renamed"),
                        n_namesakes);
    }
  if (renamer->n_classes == 0)
    hs_heap_warn (heap, _ ("The mapping “%s” names none of the dump’s classes."), name);
  else if (renamer->n_fields_found * 4 < renamer->n_fields_listed * 3)
    hs_heap_warn (
        heap,
        _ ("Many fields in the mapping “%s” are not in the dump. It may belong to another build."),
        name);
}

bool
hs_mapping_apply (HsHeap *heap, const char *path, HsProgress *progress, GError **error)
{
  g_autoptr (HsMapping) mapping = hs_mapping_load (path, progress, error);

  if (mapping == NULL)
    return false;

  g_autofree bool *chosen_loaders = hs_mapping_choose_loaders (mapping, heap);
  Renamer renamer = { .mapping = mapping, .chosen_loaders = chosen_loaders };
  for (HsTypeId type = 0; type < hs_heap_n_types (heap); type++)
    rename_class (heap, &renamer, type);
  report (heap, path, &renamer);
  return true;
}
