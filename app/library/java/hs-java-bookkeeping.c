/* The objects that the collector or the dumper keeps for itself, and the finalizer's queue. */

#include "library/java/hs-java.h"

static HsObject
read_first (const HsInstance *self)
{
  return hs_instance_object (self, 0);
}

/* A reference's queue is replaced by the marker while it waits there, and by another object of that
 * class while its finalizer runs. The referent is cleared after that. */
static HsObject
read_if_enqueued (const HsInstance *self)
{
  const HsObject queue = hs_instance_object (self, 1);
  const HsObject marker = self->match->marker;

  return queue != HS_NO_OBJECT && marker != HS_NO_OBJECT &&
                 hs_heap_type_id (self->heap, queue) == hs_heap_type_id (self->heap, marker)
             ? read_first (self)
             : HS_NO_OBJECT;
}

const HsPattern hs_java_bookkeeping_patterns[] = {
  { "java.lang.ref.FinalReference", .fields = "referent queue",
    .marker = "java.lang.ref.ReferenceQueue.ENQUEUED", .queued_for_finalizer = read_if_enqueued },
  { "java.lang.ref.FinalizerReference", .fields = "zombie", .queued_for_finalizer = read_first },
  { .definition = "sun.misc.Cleaner" },
  { .definition = "jdk.internal.ref.Cleaner" },
  { .definition = "android.graphics.Bitmap$DumpData" },
  { 0 },
};
