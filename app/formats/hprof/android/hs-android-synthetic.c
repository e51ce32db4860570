/* Marks the records that are no objects, in one pass over all of them. To fit into HPROF, Android's
 * dumpers make up fields that point to made-up arrays. Such an array has an id inside its owner,
 * where no real object can start. */

#include "formats/hprof/android/hs-android.h"

#include <glib/gi18n.h>

#define OVERHEAD_ID_OFFSET 1U
#define INTERNAL_OBJECTS_ID_OFFSET 4U

bool
hs_android_is_overhead (const HsHprofField *field)
{
  return g_str_equal (field->name, "$staticOverhead") ||
         g_str_equal (field->name, "$classOverhead") ||
         g_str_equal (field->name, "$classOverhead2");
}

static bool
is_header (const char *name)
{
  return g_str_equal (name, "shadow$_klass_") || g_str_equal (name, "shadow$_monitor_");
}

static bool
mark_if_inside (HsHprof *dump, HsValue value, HsObject owner, uint64_t end_offset, GError **error)
{
  const HsObject record = hs_hprof_follow (dump, value);

  if (record == HS_NO_OBJECT || owner == HS_NO_OBJECT ||
      hs_hprof_address (dump, record) - hs_hprof_address (dump, owner) > end_offset)
    return true;
  return hs_hprof_mark_synthetic (dump, record, owner, error);
}

static bool
flag_statics (HsHprof *dump, HsHprofClass *klass, GError **error)
{
  for (HsHprofField *field = klass->statics; field < klass->statics + klass->n_statics; field++)
    if (g_str_has_prefix (field->name, HS_ANDROID_CLASS_FIELD_PREFIX))
      {
        field->shown_name = field->name + strlen (HS_ANDROID_CLASS_FIELD_PREFIX);
        field->flags |=
            is_header (field->shown_name) ? HS_HPROF_FIELD_HEADER : HS_HPROF_FIELD_SYNTHETIC;
      }
    else if (hs_android_is_overhead (field))
      {
        field->flags |= HS_HPROF_FIELD_SYNTHETIC;
        if (!mark_if_inside (dump, hs_hprof_read_static (dump, field), klass->object,
                             OVERHEAD_ID_OFFSET, error))
          return false;
      }
  return true;
}

/* Up to Android 5.1 a string has an offset into a real array. */
static bool
holds_characters (const HsHprof *dump, HsTypeId type)
{
  return type == dump->string_type && hs_hprof_find_field (dump, type, "offset") == NULL;
}

/* Returns the class's own made-up field, or NULL. */
static const HsHprofField *
flag_fields (const HsHprof *dump, HsTypeId type)
{
  const HsHprofClass *klass = &dump->classes[type];
  const char *made_up_name = NULL;
  const HsHprofField *made_up = NULL;

  if (holds_characters (dump, type))
    made_up_name = "value";
  else if (g_str_equal (klass->name, "java.lang.ClassLoader") ||
           g_str_equal (klass->name, "java.lang.DexCache"))
    made_up_name = "runtimeInternalObjects";

  for (HsHprofField *field = klass->fields; field < klass->fields + klass->n_fields; field++)
    if (klass->super == HS_NO_TYPE && is_header (field->name))
      field->flags |= HS_HPROF_FIELD_HEADER;
    else if (g_strcmp0 (field->name, made_up_name) == 0)
      {
        field->flags |= HS_HPROF_FIELD_SYNTHETIC;
        made_up = field;
      }
  return made_up;
}

bool
hs_android_find_synthetic (HsHprof *dump, HsProgress *progress, GError **error)
{
  hs_autobig const HsHprofField **made_up =
      hs_big_new (const HsHprofField *, dump->n_classes, error);

  if (made_up == NULL)
    return false;
  for (uint32_t i = 0; i < dump->n_classes; i++)
    {
      const HsTypeId type = dump->supers_first[i];
      HsHprofClass *klass = &dump->classes[type];

      made_up[type] = flag_fields (dump, type);
      if (made_up[type] == NULL && klass->super != HS_NO_TYPE)
        made_up[type] = made_up[klass->super];
      if (!flag_statics (dump, klass, error))
        return false;
    }

  hs_progress_begin (progress, _ ("Joining strings"), dump->heap->n_objects);
  for (HsObject object = 0; object < dump->heap->n_objects; object++)
    {
      const HsTypeId type = hs_heap_type_id (dump->heap, object);
      const uint64_t end_offset =
          type == dump->string_type ? HS_ANDROID_STRING_DATA_OFFSET : INTERNAL_OBJECTS_ID_OFFSET;

      if (!hs_progress_step (progress, object, error))
        return false;
      if (made_up[type] != NULL &&
          !mark_if_inside (dump, hs_hprof_read_field (dump, object, made_up[type]), object,
                           end_offset, error))
        return false;
    }
  return true;
}
