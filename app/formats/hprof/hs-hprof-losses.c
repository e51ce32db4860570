/* Says what a damaged dump lacks, and which figures suffer. */

#include "base/hs-parallel.h"
#include "base/hs-units.h"
#include "formats/hprof/hs-hprof-walk.h"

#include <glib/gi18n.h>

/* Enough to judge all strings by. */
#define SAMPLED_STRINGS 256U
#define SAMPLED_BYTES 64U
#define FEWEST_STRINGS 16U

/* In a whole dump only arrays refer to objects that were left out, about a thousand times: since
 * JDK 17, for one, to the archived classes that were never loaded. */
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
hs_hprof_check_found (const HsHprofScan *scan, const HsHprofLosses *losses, GError **error)
{
  if (scan->n_objects > 0)
    return true;
  if (losses->n_holes > 0)
    return hs_hprof_fail (error, HS_ERROR_MALFORMED, losses->first_hole,
                          _ ("The dump is damaged, and none of its objects can be read"));
  if (losses->is_cut)
    return hs_hprof_fail (error, HS_ERROR_MALFORMED, losses->stop,
                          _ ("The dump breaks off before its first object"));
  return hs_hprof_fail (error, HS_ERROR_MALFORMED, losses->size,
                        _ ("The file ends without any objects: it is cut short, or is a profile "
                           "and not a heap dump"));
}

static void
report_cut (HsHeap *heap, const HsHprofLosses *losses)
{
  g_autofree char *offset = hs_hprof_format_offset (losses->stop);
  g_autofree char *read = hs_format_size (losses->stop);
  g_autofree char *rest = hs_format_size (losses->size - losses->stop);

  if (losses->has_zero_tail)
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
report_holes (HsHeap *heap, const HsHprofLosses *losses)
{
  g_autofree char *places = hs_format_count (losses->n_holes);
  g_autofree char *offset = hs_hprof_format_offset (losses->first_hole);
  g_autofree char *skipped = hs_format_size (losses->hole_bytes);
  g_autofree char *read =
      hs_format_size ((losses->is_cut ? losses->stop : losses->size) - losses->hole_bytes);

  hs_heap_report_damage (heap,
                         ngettext ("The dump is damaged in %s place, at byte %s: %s were skipped "
                                   "and %s read. Counts, totals and retained sizes may be too low.",
                                   "The dump is damaged in %s places, from byte %s on: %s were "
                                   "skipped and %s read. Counts, totals and retained sizes may be "
                                   "too low.",
                                   hs_plural (losses->n_holes)),
                         places, offset, skipped, read);
}

static void
report_class_flaws (HsHeap *heap, const HsHprofTables *tables)
{
  if (tables->n_missing_classes > 0)
    {
      g_autofree char *count = hs_format_count (tables->n_missing_classes);

      hs_heap_report_damage (
          heap,
          ngettext ("The record of %s class is missing, so its fields are unknown. The sizes of "
                    "its instances are estimates, and their references are guessed.",
                    "The records of %s classes are missing, so their fields are unknown. The sizes "
                    "of their instances are estimates, and their references are guessed.",
                    hs_plural (tables->n_missing_classes)),
          count);
    }
  if (tables->n_missing_names > 0)
    {
      g_autofree char *count = hs_format_count (tables->n_missing_names);

      hs_heap_report_damage (heap,
                             ngettext ("The name of %s class or field is missing. Sizes and "
                                       "layouts that depend on it may be wrong.",
                                       "The names of %s classes or fields are missing. Sizes and "
                                       "layouts that depend on them may be wrong.",
                                       hs_plural (tables->n_missing_names)),
                             count);
    }
  if (tables->n_super_cycles > 0)
    {
      g_autofree char *count = hs_format_count (tables->n_super_cycles);

      hs_heap_report_damage (
          heap,
          ngettext (
              "%s class inherits from itself. Its inherited fields, and so its size, may be wrong.",
              "%s classes inherit from themselves. Their inherited fields, and so their sizes, may "
              "be wrong.",
              hs_plural (tables->n_super_cycles)),
          count);
    }
}

static void
report_object_flaws (HsHeap *heap, const HsHprofTables *tables)
{
  if (tables->n_misfit_instances > 0)
    {
      g_autofree char *count = hs_format_count (tables->n_misfit_instances);

      hs_heap_report_damage (heap,
                             ngettext ("%s object does not match the fields of its class. Its "
                                       "values and references may be wrong.",
                                       "%s objects do not match the fields of their classes. Their "
                                       "values and references may be wrong.",
                                       hs_plural (tables->n_misfit_instances)),
                             count);
    }
  if (tables->n_stripped_arrays > 0)
    {
      g_autofree char *count = hs_format_count (tables->n_stripped_arrays);

      hs_heap_report_damage (heap,
                             ngettext ("The contents of %s array were stripped from the dump. "
                                       "Sizes are right, but text and duplicates are missing.",
                                       "The contents of %s arrays were stripped from the dump. "
                                       "Sizes are right, but text and duplicates are missing.",
                                       hs_plural (tables->n_stripped_arrays)),
                             count);
    }
  if (tables->n_repeated_objects > 0)
    {
      g_autofree char *count = hs_format_count (tables->n_repeated_objects);

      hs_heap_warn (
          heap,
          ngettext ("%s record repeats the address of an earlier object and was left out.",
                    "%s records repeat the address of an earlier object and were left out.",
                    hs_plural (tables->n_repeated_objects)),
          count);
    }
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
is_blanked (const HsContents *contents)
{
  for (uint64_t i = 0; i < MIN (contents->size, SAMPLED_BYTES); i++)
    if (contents->bytes[i] != '\0' && contents->bytes[i] != '?')
      return false;
  return true;
}

/* Tools that shrink or anonymise a dump drop its arrays, or overwrite them, and leave no mark. */
static void
report_stripped_strings (const HsHprof *dump)
{
  HsHeap *heap = dump->heap;
  uint32_t n_strings = 0;
  uint32_t n_lost = 0;
  uint32_t n_blank = 0;

  for (HsObject object = 0; object < heap->n_objects && n_strings < SAMPLED_STRINGS; object++)
    if (heap->object_types[object] == dump->string_type)
      {
        HsContents contents;

        n_strings++;
        if (hs_hprof_contents (dump, object, &contents))
          n_blank += is_blanked (&contents);
        else
          n_lost += hs_hprof_read_field (dump, object, dump->tables->string_fields.value).kind ==
                    HS_VALUE_DANGLING;
      }
  if (n_strings < FEWEST_STRINGS || n_lost + n_blank < n_strings - n_strings / 8)
    return;
  if (n_lost > n_blank)
    hs_heap_report_damage (heap, "%s",
                           _ ("Arrays were stripped from the dump. Text is missing, and counts, "
                              "totals and retained sizes are too low."));
  else
    hs_heap_report_damage (
        heap, "%s",
        _ ("The contents of arrays were erased from the dump. Text and "
           "duplicates are wrong, and so are the sizes of any that were emptied."));
}

/* Every runtime has roots for its own classes, and some write them last of all. */
static bool
has_class_roots (const HsHprof *dump)
{
  const HsHprofRoot *roots = dump->roots.items;

  for (uint64_t i = 0; i < dump->roots.length; i++)
    if (roots[i].tag == HS_HPROF_ROOT_STICKY_CLASS && roots[i].object != HS_NO_OBJECT)
      return true;
  return false;
}

/* The boot loader's classes were roots for certain. Analysis adds what nothing refers to. */
static bool
replace_roots (HsHprof *dump, GError **error)
{
  const char *label = _ ("system class (assumed)");

  dump->heap->roots_lost = true;
  hs_heap_report_damage (dump->heap, "%s",
                         _ ("The dump’s roots are missing. System classes and objects that nothing "
                            "refers to stand in for them, so garbage counts as live, and retained "
                            "sizes and paths are estimates."));
  for (HsTypeId type = 0; type < dump->n_classes; type++)
    if (dump->classes[type].loader_id == 0 &&
        !hs_heap_add_root (dump->heap, dump->classes[type].object, HS_STRENGTH_GUESSED, label,
                           error))
      return false;
  return true;
}

bool
hs_hprof_report_losses (HsHprof *dump, const HsHprofLosses *losses, HsProgress *progress,
                        GError **error)
{
  HsHeap *heap = dump->heap;

  if (losses->is_cut)
    report_cut (heap, losses);
  if (losses->n_holes > 0)
    report_holes (heap, losses);
  if (heap->complete && losses->may_lack_objects && !report_missing_objects (dump, progress, error))
    return false;

  const bool lacks_records = !heap->complete;
  if (losses->stray_bytes > 0)
    {
      g_autofree char *size = hs_format_size (losses->stray_bytes);

      hs_heap_warn (heap, _ ("%s after the end of the dump could not be read."), size);
    }
  report_class_flaws (heap, dump->tables);
  report_object_flaws (heap, dump->tables);
  if (!lacks_records && dump->tables->n_stripped_arrays == 0)
    report_stripped_strings (dump);
  if (heap->roots.length == 0 || (lacks_records && !has_class_roots (dump)))
    return replace_roots (dump, error);
  return true;
}
