/* The objects that the collector or the dumper keeps for itself, and the finalizer's queue. */

#include "formats/hprof/java/hs-java-private.h"

#include <glib/gi18n.h>

/* Each comment lists the fields of its patterns. */
typedef enum
{
  FINALIZER,     /* the object, the queue; the marker stands for the queue once it is in it */
  ART_FINALIZER, /* the object, once it is dead */
  CLEANER,
  BITMAP_COPIES,
} Form;

const HsJavaPattern hs_java_bookkeeping_patterns[] = {
  { "java.lang.ref.FinalReference", FINALIZER, "referent queue",
    "java.lang.ref.ReferenceQueue.ENQUEUED" },
  { "java.lang.ref.FinalizerReference", ART_FINALIZER, "zombie", NULL },
  { "sun.misc.Cleaner", CLEANER, "", NULL },
  { "jdk.internal.ref.Cleaner", CLEANER, "", NULL },
  { "android.graphics.Bitmap$DumpData", BITMAP_COPIES, "", NULL },
  { 0 },
};

/* The collection that precedes a dump finds dead objects too, but the dump is written before they
 * reach the queue. They are no backlog, nor are those that no collection has looked at. */
HsObject
hs_java_queued_for_finalizer (const HsHeap *heap, HsObject record)
{
  const HsHprof *dump = hs_hprof_of (heap);
  const HsJavaView view = hs_java_view (dump, &dump->java->bookkeeping, record);

  if (view.match == NULL ||
      (view.match->form == FINALIZER &&
       (view.match->marker == HS_NO_OBJECT || hs_java_object (&view, 1) != view.match->marker)))
    return HS_NO_OBJECT;
  return hs_java_object (&view, 0);
}

void
hs_java_report_bitmap_copies (const HsHprof *dump)
{
  if (hs_hprof_get_static (dump, "android.graphics.Bitmap", "dumpData").kind == HS_VALUE_OBJECT)
    hs_heap_warn (dump->heap, "%s",
                  _ ("Bitmap.dumpData holds copies of the bitmaps that were made for this dump. "
                     "They count in the sizes, but the app does not keep them."));
}
