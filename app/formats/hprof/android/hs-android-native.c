/* Finds the native memory that objects own, in one pass over the objects. From Android 7, whoever
 * owns native memory tells a NativeAllocationRegistry, which makes a Cleaner for the owner. The
 * Cleaner's thunk leads back to the registry, and that has the size. */

#include "formats/hprof/android/hs-android.h"

#include <glib/gi18n.h>

typedef struct
{
  HsTypeId cleaner_type, thunk_type, registry_type;
  const HsHprofField *referent, *next, *thunk, *registry, *size;
  int64_t size_mask;
} Registrations;

static Registrations
find_registrations (const HsHprof *dump)
{
  Registrations found = {
    .cleaner_type = hs_hprof_find_class (dump, "sun.misc.Cleaner"),
    .thunk_type = hs_hprof_find_class (dump, "libcore.util.NativeAllocationRegistry$CleanerThunk"),
    .registry_type = hs_hprof_find_class (dump, "libcore.util.NativeAllocationRegistry"),
  };

  found.referent = hs_hprof_find_field (dump, found.cleaner_type, "referent");
  found.next = hs_hprof_find_field (dump, found.cleaner_type, "next");
  found.thunk = hs_hprof_find_field (dump, found.cleaner_type, "thunk");
  found.registry = hs_hprof_find_field (dump, found.thunk_type, "this$0");
  found.size = hs_hprof_find_field (dump, found.registry_type, "size");

  /* Later versions keep a flag in the lowest bit. */
  found.size_mask =
      hs_hprof_find_static (dump, found.registry_type, "IS_MALLOCED") != NULL ? ~1 : ~0;
  return found;
}

/* HS_NO_OBJECT unless the field refers to an instance of @type. */
static HsObject
follow_to (const HsHprof *dump, HsObject object, const HsHprofField *field, HsTypeId type)
{
  const HsValue value = hs_hprof_read_field (dump, object, field);

  return value.kind == HS_VALUE_OBJECT &&
                 hs_hprof_is_subclass (dump, hs_heap_type_id (dump->heap, value.object), type)
             ? value.object
             : HS_NO_OBJECT;
}

static bool
add_cleaner (HsHprof *dump, const Registrations *found, HsObject cleaner, GError **error)
{
  const HsValue owner = hs_hprof_read_field (dump, cleaner, found->referent);
  const HsObject thunk = follow_to (dump, cleaner, found->thunk, found->thunk_type);
  const HsObject registry = follow_to (dump, thunk, found->registry, found->registry_type);
  const int64_t size =
      hs_value_integer (hs_hprof_read_field (dump, registry, found->size), 0) & found->size_mask;
  const bool has_run = follow_to (dump, cleaner, found->next, found->cleaner_type) == cleaner;

  if (owner.kind != HS_VALUE_OBJECT || size <= 0 || has_run)
    return true;
  return hs_heap_add_native (dump->heap, owner.object, (uint64_t) size, error);
}

bool
hs_android_add_native_sizes (HsHprof *dump, HsProgress *progress, GError **error)
{
  const Registrations found = find_registrations (dump);
  const HsHeap *heap = dump->heap;

  if (found.size == NULL)
    return true;
  hs_progress_begin (progress, _ ("Finding native allocations"), heap->n_objects);
  for (HsObject object = 0; object < heap->n_objects; object++)
    if (!hs_progress_step (progress, object, error) ||
        (hs_heap_type_id (heap, object) == found.cleaner_type &&
         !add_cleaner (dump, &found, object, error)))
      return false;
  return true;
}
