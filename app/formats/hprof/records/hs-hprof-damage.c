/* Says which parts of a damaged file are lost, and which figures suffer. */

#include "formats/hprof/records/hs-hprof-damage.h"

#include "base/hs-parallel.h"
#include "base/hs-units.h"

#include <glib/gi18n.h>

/* In a whole dump only arrays refer to objects that were left out, about a thousand times. Since
 * JDK 17 these are the archived classes that were never loaded. */
#define MAX_DANGLING_ELEMENTS 4096U

char *
hs_hprof_format_offset (uint64_t position)
{
  return g_strdup_printf ("%" G_GUINT64_FORMAT, position);
}

bool
hs_hprof_fail (GError **error, HsError code, uint64_t position, const char *message)
{
  g_autofree char *offset = hs_hprof_format_offset (position);

  /* Translators: What is wrong with a file, and where. */
  g_set_error (error, HS_ERROR, (int) code, _ ("%s (at byte %s)"), message, offset);
  return false;
}

bool
hs_hprof_check_found (const HsHprofScan *scan, const HsHprofDamage *damage, GError **error)
{
  if (scan->n_objects > 0)
    return true;
  if (damage->n_holes > 0)
    return hs_hprof_fail (error, HS_ERROR_MALFORMED, damage->first_hole,
                          _ ("The dump is damaged, and none of its objects can be read"));
  if (damage->is_cut)
    return hs_hprof_fail (error, HS_ERROR_MALFORMED, damage->stop,
                          _ ("The dump breaks off before its first object"));
  return hs_hprof_fail (error, HS_ERROR_MALFORMED, damage->size,
                        _ ("The file ends without any objects: it is cut short, or is a profile "
                           "and not a heap dump"));
}

static void
report_cut (HsHeap *heap, const HsHprofDamage *damage)
{
  g_autofree char *offset = hs_hprof_format_offset (damage->stop);
  g_autofree char *read = hs_format_size (damage->stop);
  g_autofree char *rest = hs_format_size (damage->size - damage->stop);

  if (damage->has_zero_tail)
    hs_heap_report_damage (heap,
                           _ ("The dump turns to zeroes at byte %s: %s were read, and the last %s "
                              "hold nothing. Later objects are missing, so counts, totals and "
                              "retained sizes are too low."),
                           offset, read, rest);
  else
    hs_heap_report_damage (heap,
                           _ ("The dump is cut short at byte %s, after %s were read. Later objects "
                              "are missing, so counts, totals and retained sizes are too low."),
                           offset, read);
}

static void
report_holes (HsHeap *heap, const HsHprofDamage *damage)
{
  g_autofree char *places = hs_format_count (damage->n_holes);
  g_autofree char *offset = hs_hprof_format_offset (damage->first_hole);
  g_autofree char *skipped = hs_format_size (damage->hole_bytes);
  g_autofree char *read =
      hs_format_size ((damage->is_cut ? damage->stop : damage->size) - damage->hole_bytes);

  hs_heap_report_damage (heap,
                         ngettext ("The dump is damaged in %s place, at byte %s: %s were skipped "
                                   "and %s read. Counts, totals and retained sizes may be too low.",
                                   "The dump is damaged in %s places, from byte %s on: %s were "
                                   "skipped and %s read. Counts, totals and retained sizes may be "
                                   "too low.",
                                   hs_plural (damage->n_holes)),
                         places, offset, skipped, read);
}

typedef struct
{
  const HsHprof *dump;
  _Atomic uint64_t in_arrays;
  _Atomic uint64_t in_fields;
} Dangling;

static bool
count_dangling (const HsSlice *slice, void *data, GError **error)
{
  Dangling *dangling = data;
  const HsHprof *dump = dangling->dump;

  for (HsObject object = (HsObject) slice->first; object < slice->end && dangling->in_fields == 0;
       object++)
    {
      const uint64_t count = hs_hprof_count_dangling (dump, object);

      if (count > 0 && hs_hprof_class_of (dump, object)->element == HS_HPROF_OBJECT)
        dangling->in_arrays += count;
      else if (count > 0)
        dangling->in_fields += count;
    }
  return true;
}

/* A dump that is cut between two segments looks just like one that lacks only its end record, but
 * for the references into the lost part. There may be only one, so a sample would not do. */
static bool
report_missing_objects (const HsHprof *dump, HsProgress *progress, GError **error)
{
  Dangling dangling = { .dump = dump };
  g_autofree char *offset = hs_hprof_format_offset (dump->heap->file->size);

  hs_progress_begin (progress, _ ("Looking for missing objects"), dump->heap->n_objects);
  if (!hs_parallel_for (dump->heap->n_objects, HS_SLICE_OBJECTS, count_dangling, &dangling,
                        progress, error))
    return false;
  if (dangling.in_fields > 0 || dangling.in_arrays > MAX_DANGLING_ELEMENTS)
    hs_heap_report_damage (dump->heap,
                           _ ("The file was read to its end at byte %s, but references lead to "
                              "objects that are not in it. Part of the dump is missing, so counts, "
                              "totals and retained sizes are too low."),
                           offset);
  return true;
}

static bool
has_root (const HsHprof *dump, HsHprofTag tag)
{
  const HsHprofRoot *roots = dump->roots.items;

  for (uint64_t i = 0; i < dump->roots.length; i++)
    if (roots[i].tag == tag && roots[i].object != HS_NO_OBJECT)
      return true;
  return false;
}

/* The serviceability agent reads a JVM from outside, and of its roots knows only the threads and
 * the JNI handles. */
static bool
is_from_serviceability_agent (const HsHprof *dump)
{
  return hs_hprof_find_class (dump, "java.lang.System") != HS_NO_TYPE &&
         has_root (dump, HS_HPROF_ROOT_THREAD) && !has_root (dump, HS_HPROF_ROOT_STICKY_CLASS) &&
         !has_root (dump, HS_HPROF_ROOT_JAVA_FRAME);
}

/* The boot loader's classes were roots for certain. Analysis adds what nothing refers to. */
static bool
replace_roots (HsHprof *dump, const char *warning, GError **error)
{
  const char *label = _ ("system class (assumed)");

  dump->heap->roots_lost = true;
  hs_heap_report_damage (dump->heap, "%s", warning);
  for (HsTypeId type = 0; type < dump->n_classes; type++)
    if (dump->classes[type].loader_id == 0 &&
        !hs_heap_add_root (dump->heap, dump->classes[type].object, HS_STRENGTH_GUESSED, label,
                           error))
      return false;
  return true;
}

bool
hs_hprof_report_damage (HsHprof *dump, const HsHprofDamage *damage, HsProgress *progress,
                        GError **error)
{
  HsHeap *heap = dump->heap;

  if (damage->is_cut)
    report_cut (heap, damage);
  if (damage->n_holes > 0)
    report_holes (heap, damage);
  if (heap->complete && damage->may_lack_objects && !report_missing_objects (dump, progress, error))
    return false;

  const bool lacks_records = !heap->complete;
  if (damage->stray_bytes > 0)
    {
      g_autofree char *size = hs_format_size (damage->stray_bytes);

      hs_heap_warn (heap, _ ("%s after the end of the dump could not be read."), size);
    }
  hs_hprof_report_bad_records (heap, &dump->tables->bad_records);
  if (!lacks_records && dump->tables->bad_records.n_stripped_arrays == 0 &&
      !hs_hprof_report_stripped_strings (dump, progress, error))
    return false;
  if (!lacks_records && is_from_serviceability_agent (dump))
    return replace_roots (
        dump,
        _ ("The dump has no roots for classes or local variables, as “jhsdb jmap” "
           "and “jmap -F” write none. System classes and objects that nothing refers to "
           "stand in for them, so garbage counts as live, and retained sizes and "
           "paths are estimates. “jcmd PID GC.heap_dump” writes all roots."),
        error);

  /* Every runtime has roots for its own classes, and some write them last of all. */
  if (heap->roots.length == 0 || (lacks_records && !has_root (dump, HS_HPROF_ROOT_STICKY_CLASS)))
    return replace_roots (
        dump,
        _ ("The dump’s roots are missing. System classes and objects that nothing "
           "refers to stand in for them, so garbage counts as live, and retained "
           "sizes and paths are estimates."),
        error);
  return true;
}
