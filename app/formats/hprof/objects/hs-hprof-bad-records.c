/* Says what is wrong with the records that could be read. */

#include "base/hs-units.h"
#include "formats/hprof/hs-hprof-private.h"

#include <glib/gi18n.h>

/* Enough to judge all strings by. */
#define SAMPLED_STRINGS 256U
#define SAMPLED_BYTES 64U
#define FEWEST_STRINGS 16U

static const char *
keep_count (HsHeap *heap, uint64_t count)
{
  g_autofree char *text = hs_format_count (count);

  return hs_heap_keep (heap, text);
}

/* A macro, so that the compiler can check the @format, whose one argument is @count as text. */
#define REPORT_ANY(report, heap, count, format) \
  ((count) > 0 ? report (heap, format, keep_count (heap, count)) : (void) 0)

void
hs_hprof_report_bad_records (HsHeap *heap, const HsHprofBadRecords *bad_records)
{
  REPORT_ANY (
      hs_heap_report_damage, heap, bad_records->n_missing_classes,
      ngettext ("The record of %s class is missing, so its fields are unknown. The sizes of "
                "its instances are estimates, and their references are guessed.",
                "The records of %s classes are missing, so their fields are unknown. The sizes "
                "of their instances are estimates, and their references are guessed.",
                hs_plural (bad_records->n_missing_classes)));
  REPORT_ANY (hs_heap_report_damage, heap, bad_records->n_missing_names,
              ngettext ("The name of %s class or field is missing. Sizes and "
                        "layouts that depend on it may be wrong.",
                        "The names of %s classes or fields are missing. Sizes and "
                        "layouts that depend on them may be wrong.",
                        hs_plural (bad_records->n_missing_names)));
  REPORT_ANY (
      hs_heap_report_damage, heap, bad_records->n_super_cycles,
      ngettext (
          "%s class inherits from itself. Its inherited fields, and so its size, may be wrong.",
          "%s classes inherit from themselves. Their inherited fields, and so their sizes, may "
          "be wrong.",
          hs_plural (bad_records->n_super_cycles)));
  REPORT_ANY (hs_heap_report_damage, heap, bad_records->n_misfit_instances,
              ngettext ("%s object does not match the fields of its class. Its "
                        "values and references may be wrong.",
                        "%s objects do not match the fields of their classes. Their "
                        "values and references may be wrong.",
                        hs_plural (bad_records->n_misfit_instances)));
  REPORT_ANY (hs_heap_report_damage, heap, bad_records->n_stripped_arrays,
              ngettext ("The contents of %s array were stripped from the dump. "
                        "Sizes are right, but text and duplicates are missing.",
                        "The contents of %s arrays were stripped from the dump. "
                        "Sizes are right, but text and duplicates are missing.",
                        hs_plural (bad_records->n_stripped_arrays)));
  REPORT_ANY (hs_heap_warn, heap, bad_records->n_repeated_objects,
              ngettext ("%s record repeats the address of an earlier object and was left out.",
                        "%s records repeat the address of an earlier object and were left out.",
                        hs_plural (bad_records->n_repeated_objects)));
}

typedef struct
{
  uint32_t n_whole;
  uint32_t n_lost;  /* Their array is not in the dump. */
  uint32_t n_blank; /* It is empty, or holds only zeroes and question marks. */
} Sample;

static bool
is_blanked (const HsContents *contents)
{
  for (uint64_t i = 0; i < MIN (contents->size, SAMPLED_BYTES); i++)
    if (contents->bytes[i] != '\0' && contents->bytes[i] != '?')
      return false;
  return true;
}

static void
sample_string (const HsHprof *dump, HsObject string, Sample *sample)
{
  const HsValue array = hs_hprof_read_field (dump, string, dump->tables->string_fields.value);
  HsContents contents;
  const bool has_contents = hs_hprof_contents (dump, string, &contents);

  if (!has_contents && array.kind == HS_VALUE_DANGLING)
    sample->n_lost++;
  else if (has_contents && is_blanked (&contents))
    sample->n_blank++;
  else
    sample->n_whole++;
}

/* A program may hold any number of blank strings, but the runtime itself has many others. So blank
 * ones count only if the whole heap has too few of the rest. */
static bool
sample_strings (const HsHprof *dump, Sample *sample, HsProgress *progress, GError **error)
{
  for (HsObject object = 0; object < dump->heap->n_objects; object++)
    {
      if (!hs_progress_check_at (progress, object, error))
        return false;
      if (hs_heap_type_id (dump->heap, object) == dump->string_type)
        sample_string (dump, object, sample);
      if (sample->n_whole + sample->n_lost == SAMPLED_STRINGS)
        {
          sample->n_blank = 0;
          break;
        }
    }
  return true;
}

bool
hs_hprof_report_stripped_strings (const HsHprof *dump, HsProgress *progress, GError **error)
{
  Sample sample = { 0 };

  if (!sample_strings (dump, &sample, progress, error))
    return false;

  const uint32_t n_strings = sample.n_whole + sample.n_lost + sample.n_blank;
  if (n_strings < FEWEST_STRINGS || sample.n_whole > n_strings / 8)
    return true;
  if (sample.n_lost > sample.n_blank)
    hs_heap_report_damage (dump->heap, "%s",
                           _ ("Arrays were stripped from the dump. Text is missing, and counts, "
                              "totals and retained sizes are too low."));
  else
    hs_heap_report_damage (
        dump->heap, "%s",
        _ ("The contents of arrays were erased from the dump. Text and "
           "duplicates are wrong, and so are the sizes of any that were emptied."));
  return true;
}
