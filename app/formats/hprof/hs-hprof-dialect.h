#pragma once

#include "formats/hprof/hs-hprof.h"
#include "formats/hs-open-options.h"

typedef struct
{
  uint64_t size;
  uint64_t unused; /* Gaps and padding. */
} HsHprofSize;

/* What HPROF leaves to the runtime that wrote it. The reader calls the steps in this order, and
 * all of hs-hprof.h works in each. A step that has nothing to do may be NULL. */
struct HsHprofDialect
{
  /* Whether its runtime wrote the dump. NULL takes every dump that no other dialect claims. */
  bool (*claims) (const HsHprof *dump);

  /* Flags fields and statics, and calls hs_hprof_mark_synthetic () or hs_hprof_drop_records ().
   * Objects are then numbered anew, so it must keep no HsObject. */
  bool (*find_synthetic) (HsHprof *dump, HsProgress *progress, GError **error);

  /* Sets the heap's runtime, version, alignment and traits, and every class's size_rule. Each
   * class's fit has n_objects and smallest_distance by now. Class objects follow the rule of
   * dump->class_type.
   */
  bool (*measure) (HsHprof *dump, const HsOpenOptions *options, HsProgress *progress,
                   GError **error);

  /* For the objects of classes with HS_HPROF_SIZE_ASK. Runs on any thread, also after loading. */
  HsHprofSize (*size) (const HsHprof *dump, HsObject object);

  /* Objects have their sizes and each fit is whole. The place for warnings about overlaps, for
   * native sizes and for renaming; loaders are named afterwards. */
  bool (*finish) (HsHprof *dump, const HsOpenOptions *options, HsProgress *progress,
                  GError **error);

  /* As in HsRuntimeOps. */
  HsLayout *(*layout) (const HsHeap *heap, HsTypeId type, HsObject object);

  /* Frees dump->dialect_data, if that is set. */
  void (*free) (void *dialect_data);
};

extern const HsHprofDialect hs_android_dialect;
extern const HsHprofDialect hs_hotspot_dialect;
extern const HsHprofDialect hs_native_image_dialect;

/* For a dialect that has changed the roots. */
void hs_hprof_sort_roots (HsHprof *dump);

/* Says that the array @record is really a part of the object @owner. Its elements then count as
 * references from @owner, through the field or static that holds it. Does nothing unless @record
 * is an array and @owner is not. */
bool hs_hprof_mark_synthetic (HsHprof *dump, HsObject record, HsObject owner, GError **error);

/* Forgets @records, which ascend and are no objects of the program. Not after any was marked. */
bool hs_hprof_drop_records (HsHprof *dump, const HsObject *records, uint64_t count, GError **error);
