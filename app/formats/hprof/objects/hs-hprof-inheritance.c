/* Orders the classes so that each follows its superclass, cuts any cycle among them, and works out
 * where each field's value is in a record. Each class is visited once. */

#include "base/hs-limits.h"
#include "formats/hprof/hs-hprof-model.h"

#include <glib/gi18n.h>

typedef enum
{
  UNSEEN,
  ON_PATH,
  RESOLVED,
} Mark;

/* Nothing says how many bytes a missing class declares, but its instances show it. */
static void
size_placeholders (HsHprof *dump, const HsHprofScan *scan)
{
  for (uint64_t i = 0; i < scan->runs.length; i++)
    {
      const HsHprofRun *run = hs_hprof_run_at (scan, i);

      for (uint32_t j = 0; j < run->batch.n_entries; j++)
        {
          const HsIdEntry *entry = &run->batch.entries[j];
          const HsHprofKind *kind = &hs_hprof_run_kinds (run)[entry->kind];

          if (kind->tag != HS_HPROF_INSTANCE)
            continue;

          HsHprofClass *klass = &dump->classes[kind->type];
          if (klass->is_placeholder)
            klass->values_size = MAX (klass->values_size, MIN (entry->length, G_MAXINT32));
        }
    }
}

static HsTypeFlags
type_flags (const HsHprof *dump, HsTypeId type)
{
  const HsHprofBasic element = dump->classes[type].element;

  if (element == HS_HPROF_NO_BASIC)
    return type == dump->string_type ? HS_TYPE_STRING : 0;
  return HS_TYPE_ARRAY | (element != HS_HPROF_OBJECT ? HS_TYPE_PRIMITIVE_ARRAY : 0);
}

/* Its superclass is resolved already. */
static bool
inherit (HsHprof *dump, HsTypeId type, GError **error)
{
  HsHprofClass *klass = &dump->classes[type];
  HsType *shown = hs_heap_edit_type (dump->heap, type);

  klass->lacks_fields = klass->is_placeholder;
  if (klass->super != HS_NO_TYPE)
    {
      const HsHprofClass *super = &dump->classes[klass->super];

      klass->depth = super->depth + 1;
      klass->lacks_fields |= super->lacks_fields && klass->element == HS_HPROF_NO_BASIC;
      klass->values_size = MAX (klass->values_size, super->values_size);
    }
  for (uint32_t i = klass->n_fields; i-- > 0;)
    {
      klass->values_size += hs_hprof_basic_size (klass->fields[i].basic, dump->id_size);
      klass->fields[i].offset_from_end = klass->values_size;
    }
  shown->super = klass->super;
  shown->flags = type_flags (dump, type);
  return hs_check_limit (klass->depth, HS_MAX_INHERITANCE_DEPTH, error,
                         _ ("A class has more superclasses than the limit of %s"));
}

bool
hs_hprof_resolve_inheritance (HsHprof *dump, const HsHprofScan *scan, GError **error)
{
  hs_autobig uint8_t *marks = hs_big_new (uint8_t, dump->n_classes, error);
  hs_autobig HsTypeId *path = marks != NULL ? hs_big_new (HsTypeId, dump->n_classes, error) : NULL;
  uint32_t n_resolved = 0;

  if (path == NULL || (dump->supers_first = hs_big_new (HsTypeId, dump->n_classes, error)) == NULL)
    return false;
  if (dump->tables->bad_records.n_missing_classes > 0)
    size_placeholders (dump, scan);
  for (HsTypeId start = 0; start < dump->n_classes; start++)
    {
      uint32_t length = 0;

      for (HsTypeId at = start; at != HS_NO_TYPE && marks[at] == UNSEEN;)
        {
          HsHprofClass *klass = &dump->classes[at];

          marks[at] = ON_PATH;
          path[length++] = at;
          if (klass->super != HS_NO_TYPE && marks[klass->super] == ON_PATH)
            {
              klass->super = HS_NO_TYPE;
              dump->tables->bad_records.n_super_cycles++;
            }
          at = klass->super;
        }
      while (length-- > 0)
        {
          marks[path[length]] = RESOLVED;
          dump->supers_first[n_resolved++] = path[length];
          if (!inherit (dump, path[length], error))
            return false;
        }
    }
  return true;
}

bool
hs_hprof_is_subclass (const HsHprof *dump, HsTypeId type, HsTypeId ancestor)
{
  while (type != HS_NO_TYPE && type != ancestor)
    type = dump->classes[type].super;
  return type != HS_NO_TYPE;
}

static const HsHprofField *
find_named (const HsHprofField *fields, uint32_t count, const char *name)
{
  for (uint32_t i = 0; i < count; i++)
    if (g_str_equal (fields[i].name, name))
      return &fields[i];
  return NULL;
}

const HsHprofField *
hs_hprof_find_field (const HsHprof *dump, HsTypeId type, const char *name)
{
  const HsHprofField *found = NULL;

  for (; type != HS_NO_TYPE && found == NULL; type = dump->classes[type].super)
    found = find_named (dump->classes[type].fields, dump->classes[type].n_fields, name);
  return found;
}

const HsHprofField *
hs_hprof_find_static (const HsHprof *dump, HsTypeId type, const char *name)
{
  const HsHprofField *found = NULL;

  for (; type != HS_NO_TYPE && found == NULL; type = dump->classes[type].super)
    found = find_named (dump->classes[type].statics, dump->classes[type].n_statics, name);
  return found;
}
