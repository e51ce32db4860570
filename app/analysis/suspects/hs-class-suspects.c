/* One pass over the subtrees weighs each class, and a second fills in the suspects. */

#include "analysis/suspects/hs-suspects-private.h"

#include <math.h>

typedef struct
{
  uint32_t count;
  uint64_t weight;
  double squared_weights;

  /* For one that is a suspect. */
  uint32_t number; /* From 1. */
  double example_error;
} Group;

typedef struct
{
  const HsAnalysis *analysis;
  const HsWeights *weights;
  GArray *suspects;
} Search;

static HsTypeId
type_at (const Search *search, HsPlace place)
{
  return hs_heap_type_id (hs_analysis_heap (search->analysis),
                          hs_dominator_tree_node (search->weights->tree, place));
}

/* The example is the instance nearest in weight to the one that an average byte belongs to. Among
 * equals the middle one is likelier to be ordinary than the first. */
static void
add_member (const Search *search, Group *group, HsPlace place)
{
  const HsObject object = hs_dominator_tree_node (search->weights->tree, place);
  const double typical = group->squared_weights / (double) group->weight;
  const double example_error = fabs ((double) hs_weight_at (search->weights, place) - typical);

  if (group->number == 0)
    {
      const HsSuspect suspect = { .kind = HS_SUSPECT_CLASS,
                                  .type = type_at (search, place),
                                  .weight = group->weight };

      group->number = g_array_append_val (search->suspects, suspect)->len;
      group->example_error = INFINITY;
    }

  HsSuspect *suspect = &g_array_index (search->suspects, HsSuspect, group->number - 1);
  if (suspect->count <= group->count / 2 ? example_error <= group->example_error
                                         : example_error < group->example_error)
    {
      suspect->object = object;
      group->example_error = example_error;
    }
  hs_suspect_add_subtree (suspect, search->weights, place);
}

bool
hs_find_class_suspects (const HsAnalysis *analysis, const HsWeights *weights,
                        const HsVector *subtrees, GArray *suspects, HsProgress *progress,
                        GError **error)
{
  const Search *search = &(Search){ analysis, weights, suspects };
  const HsPlace *places = subtrees->items;
  hs_autobig Group *groups =
      hs_big_new (Group, hs_heap_n_types (hs_analysis_heap (analysis)), error);

  if (groups == NULL)
    return false;
  for (uint64_t i = 0; i < subtrees->length; i++)
    {
      Group *group = &groups[type_at (search, places[i])];
      const uint64_t weight = hs_weight_at (search->weights, places[i]);

      group->count++;
      group->weight += weight;
      group->squared_weights += (double) weight * (double) weight;
      if (!hs_progress_step (progress, i, error))
        return false;
    }

  /* That classes add up is no news. */
  const HsTypeId class_type = hs_heap_class_of_classes (hs_analysis_heap (analysis));
  if (class_type != HS_NO_TYPE)
    groups[class_type].weight = 0;
  for (uint64_t i = 0; i < subtrees->length; i++)
    {
      Group *group = &groups[type_at (search, places[i])];

      if (group->weight >= weights->least)
        add_member (search, group, places[i]);
      if (!hs_progress_check_at (progress, i, error))
        return false;
    }
  return true;
}
