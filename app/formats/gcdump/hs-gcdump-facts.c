#include "base/hs-units.h"
#include "formats/gcdump/hs-gcdump-private.h"

#include <glib/gi18n.h>

/* dotnet-gcdump stops at this many nodes, and leaves no note of it in the file. */
#define NODE_CAP 10000000U
#define PERFVIEW_CAP_NOTE "exceeded the maximum number of node"

/* No sample leaves out more; a larger multiplier is a damaged number. */
#define LARGEST_MULTIPLIER 1e6

/* A shared framework's folder is named after its version. */
static void
set_version (HsHeap *heap, const HsGcdumpCensus *census)
{
  static const char framework[] = "Microsoft.NETCore.App";
  const HsGcdump *dump = heap->runtime_data;
  g_autofree char *path = hs_gcdump_file_text (&dump->file, census->core_library);
  const char *folder = strstr (path, framework);

  if (folder != NULL && strspn (folder + strlen (framework), "/\\") == 1)
    {
      const char *start = folder + strlen (framework) + 1;
      g_autofree char *version = g_strndup (start, strcspn (start, "/\\"));

      if (g_ascii_isdigit (*version))
        heap->version = hs_heap_keep_name (heap, version);
    }
  else if (heap->runtime == &hs_clr_runtime && strstr (path, "v4.0_") != NULL)
    heap->version = "Framework 4";
  heap->traits =
      dump->pointer_size == 8 ? _ ("64-bit · object graph only") : _ ("32-bit · object graph only");
}

static void
add_text_fact (HsHeap *heap, const char *id, const char *label, HsGcdumpText text)
{
  const HsGcdump *dump = heap->runtime_data;
  g_autofree char *value = hs_gcdump_file_text (&dump->file, text);

  if (*value != '\0')
    hs_heap_add_fact (heap, id, label, value);
}

static void
report_sampling (HsHeap *heap, const HsGcdumpCensus *census)
{
  const HsGcdumpFile *file = &((const HsGcdump *) heap->runtime_data)->file;
  const double by_count = file->count_multiplier;
  const double by_size = file->size_multiplier;

  if (!(by_count > 1 && by_count < LARGEST_MULTIPLIER && by_size > 0 &&
        by_size < LARGEST_MULTIPLIER))
    return;

  const double bytes = MIN ((double) census->stated_bytes * by_size, (double) INT64_MAX);
  g_autofree char *whole_count = hs_format_count ((uint64_t) (heap->n_objects * by_count));
  g_autofree char *whole_size = hs_format_size ((uint64_t) bytes);
  g_autofree char *share = hs_format_share (1000000, (uint64_t) (1000000 * by_count));
  hs_heap_report_damage (heap,
                         _ ("This is a sample with %s of the heap’s objects, and every figure "
                            "counts the sample only. The whole heap had about %s objects in %s."),
                         share, whole_count, whole_size);
}

static void
report_missing_objects (HsHeap *heap, const HsGcdumpCensus *census)
{
  const HsGcdump *dump = heap->runtime_data;

  /* A COM object refers to its native part, which no tool describes. */
  const uint32_t n_missing = census->n_undefined - MIN (census->n_undefined, census->n_com_objects);
  const bool is_from_events = hs_gcdump_is_from_dotnet_gcdump (dump);
  g_autofree char *n_read = hs_format_count (heap->n_objects);
  g_autofree char *n_lost = hs_format_count (n_missing);

  if ((is_from_events && dump->file.n_nodes >= NODE_CAP) ||
      hs_gcdump_file_text_holds (&dump->file, dump->file.log, PERFVIEW_CAP_NOTE))
    hs_heap_report_damage (
        heap,
        _ ("The tool that took this dump reached its limit and stopped after %s objects, so all "
           "counts and sizes are too low. A dump from “dotnet-dump collect” has no such limit."),
        n_read);
  else if (is_from_events && n_missing > 0)
    hs_heap_report_damage (
        heap,
        ngettext (
            "%s object is referred to but was not recorded, so counts and sizes are too low.",
            "%s objects are referred to but were not recorded, so counts and sizes are too low.",
            hs_plural (n_missing)),
        n_lost);
}

static void
report_damage (HsHeap *heap, const HsGcdumpCensus *census)
{
  const HsGcdumpFile *file = &((const HsGcdump *) heap->runtime_data)->file;
  const bool adds_up = census->stated_bytes == (uint64_t) file->stated_bytes;
  g_autofree char *read = hs_format_size (census->stated_bytes);
  g_autofree char *stated = hs_format_size ((uint64_t) file->stated_bytes);

  if (census->n_unreadable > 0 || !adds_up)
    hs_heap_report_damage (
        heap,
        _ ("The file is cut short or damaged. The objects that could be read take %s of the %s "
           "that it states, so counts and sizes are not reliable."),
        read, stated);
  else if (!file->is_whole)
    hs_heap_report_damage (heap,
                           _ ("The end of the file is missing or damaged. Every object was read, "
                              "but the part that tells a sample from a whole heap may be lost."));

  if (heap->roots_lost)
    hs_heap_report_damage (heap, _ ("The roots are lost. Objects that nothing refers to stand in "
                                    "for them, so retained sizes and paths are estimates."));
  if (census->n_without_address > 0 && !file->is_whole)
    hs_heap_report_damage (
        heap, _ ("Addresses are lost, and the objects without one are numbered instead."));
}

void
hs_gcdump_add_facts (HsHeap *heap, const HsGcdumpCensus *census)
{
  const HsGcdumpFile *file = &((const HsGcdump *) heap->runtime_data)->file;
  g_autofree char *stated = g_strdup_printf ("%" G_GINT64_FORMAT, file->stated_bytes);

  set_version (heap, census);
  hs_heap_add_fact (heap, "format", _ ("Format"), ".gcdump");
  add_text_fact (heap, "tool", _ ("Taken with"), file->creator);
  add_text_fact (heap, "process", _ ("Process"), file->process);
  hs_heap_add_fact (heap, "stated_bytes", _ ("Bytes as stated, unrounded"), stated);
  report_sampling (heap, census);
  report_missing_objects (heap, census);
  report_damage (heap, census);
}
