#pragma once

#include "analysis/hs-analysis.h"
#include "heap/hs-object.h"

/* Checks that every edge which a view of paths shows is in the dump, by reading the dump's own
 * references again. Where there are more than @n_samples things to ask about, some are left out. */
void check_merged_paths (HsAnalysis *analysis, uint32_t n_samples);
void check_single_paths (HsAnalysis *analysis, uint32_t n_samples);

typedef struct
{
  HsObject target;
  HsStrength strength;
  HsReference reference; /* It owns its name. */
  char *text;            /* As it is shown. */
} Edge;

/* Every Edge from @holder. */
GArray *list_edges (const HsHeap *heap, HsObject holder);

/* Whether @edge is a reason for its target to be as alive as it is. */
static inline bool
keeps_alive (const HsAnalysis *analysis, HsObject holder, const Edge *edge)
{
  return MAX (hs_analysis_strength (analysis, holder), edge->strength) ==
         hs_analysis_strength (analysis, edge->target);
}

/* Whether a path that says so may start at @object. */
bool is_start (const HsAnalysis *analysis, HsObject object, const char *via);

/* How often the checks have met what is easy to get wrong, so that a test can insist on each. */
typedef struct
{
  uint64_t n_merged_chains, n_merged_rounds, n_merged_collections;
  uint64_t n_folded_entries, n_folded_chains, n_weak_steps, n_other_paths, n_waste_holders;
} Coverage;

extern Coverage coverage;
