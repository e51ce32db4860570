#include "analysis/suspects/hs-survivors.h"

#include "analysis/hs-analysis-private.h"
#include "base/hs-units.h"

#include <glib/gi18n.h>

/* A runtime's own tables hold a little in every dump, which is much of a tiny heap. */
#define NOTABLE_FRACTION 10U
#define NOTABLE_BYTES 1000000U

static bool
is_notable (const HsHeap *heap, uint64_t bytes)
{
  return bytes >= NOTABLE_BYTES && bytes > heap->total.shallow / NOTABLE_FRACTION;
}

char *
hs_explain_survivors (const HsAnalysis *analysis)
{
  const HsHeap *heap = hs_analysis_heap (analysis);
  const HsReachability *reachability = hs_analysis_reachability (analysis);
  uint64_t bytes = hs_analysis_strength_total (analysis, HS_STRENGTH_UNREACHABLE).shallow;

  if (!is_notable (heap, bytes) || !hs_reachability_follows_collection (reachability, heap))
    return NULL;
  for (uint32_t i = reachability->n_roots; i < reachability->n_entries; i++)
    if (heap->ops->garbage_kind (heap, reachability->entries[i]) == HS_GARBAGE_FILLER)
      bytes -= hs_heap_shallow (heap, reachability->entries[i]);
  if (!is_notable (heap, bytes))
    return NULL;

  g_autofree char *size = hs_format_size (bytes);
  g_autofree char *share = hs_format_share (bytes, heap->total.shallow);
  return g_strdup_printf (
      _ ("%s (%s) counts as unreachable but may well be live, as the dump seems to have been taken "
         "right after a collection. Dumps leave out some holders, such as a hidden class’s data "
         "and objects that the compiler has optimised away."),
      size, share);
}
