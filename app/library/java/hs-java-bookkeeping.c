/* The objects that the collector or the dumper keeps for itself, and the finalizer's queue.
 *
 * The collection that precedes a dump finds dead objects too, but the dump is written before they
 * reach the queue. They are no backlog, nor are those that no collection has looked at. */

#include "library/java/hs-java.h"

static HsObject
read_first (const HsInstance *self)
{
  return hs_instance_object (self, 0);
}

/* The marker stands for the queue once the reference is in it. */
static HsObject
read_if_enqueued (const HsInstance *self)
{
  return hs_instance_is_marker (self, hs_instance_value (self, 1)) ? read_first (self)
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
