/* Objects are marked by their place in the dominator tree, and then summed by class in that order,
 * in which an object comes before those that it retains. So no byte counts twice. */

#include "analysis/dominators/hs-group-sum.h"
#include "analysis/hs-analysis-private.h"
#include "analysis/suspects/hs-suspects-private.h"
#include "base/hs-parallel.h"
#include "heap/hs-object.h"

typedef struct
{
  const HsAnalysis *analysis;
  uint8_t *marks;
} Marking;

/* Appends one suspect for each class, with its largest instance for the example. With
 * @across_classes, a byte counts once in all, and otherwise once in each class. */
static bool
group_by_class (const Marking *marking, HsSuspectKind kind, bool across_classes, GArray *suspects,
                GError **error)
{
  const HsHeap *heap = hs_analysis_heap (marking->analysis);
  const HsDominatorTree *tree = hs_analysis_tree (marking->analysis);
  hs_autobig struct
  {
    uint32_t number; /* Of its suspect, from 1. */
    HsGroupSum sum;
  } *classes = hs_big_alloc (hs_heap_n_types (heap), sizeof *classes, error);

  if (classes == NULL)
    return false;
  for (HsPlace place = 0; place < tree->n_places; place++)
    {
      if (!marking->marks[place])
        continue;

      const HsObject object = hs_dominator_tree_node (tree, place);
      const HsTypeId type = hs_heap_type_id (heap, object);
      const uint64_t retained = hs_dominator_tree_retained (tree, place);
      HsGroupSum *sum = &classes[across_classes ? 0 : type].sum;
      if (classes[type].number == 0)
        {
          g_array_append_vals (suspects,
                               &(HsSuspect){ .kind = kind, .object = object, .type = type }, 1);
          classes[type].number = suspects->len;
        }

      HsSuspect *suspect = &g_array_index (suspects, HsSuspect, classes[type].number - 1);
      suspect->count++;
      if (retained > hs_analysis_retained (marking->analysis, suspect->object))
        suspect->object = object;
      if (hs_group_sum_add (sum, tree, place))
        {
          suspect->retained += retained;
          suspect->native += hs_analysis_retained_native (marking->analysis, object);
          suspect->weight = suspect->retained + suspect->native;
        }
    }
  return true;
}

static bool
mark_destroyed (const HsSlice *slice, void *data, GError **error)
{
  const Marking *marking = data;
  const HsHeap *heap = hs_analysis_heap (marking->analysis);
  const uint8_t *strengths = hs_analysis_strengths (marking->analysis);
  const HsDominatorTree *tree = hs_analysis_tree (marking->analysis);

  for (HsObject object = (HsObject) slice->first; object < slice->end; object++)
    if (strengths[object] == HS_STRENGTH_STRONG && hs_object_destroyed_as (heap, object) != NULL)
      marking->marks[hs_dominator_tree_place (tree, object)] = true;
  return true;
}

bool
hs_find_destroyed (const HsAnalysis *analysis, GArray *suspects, HsProgress *progress,
                   GError **error)
{
  const HsHeap *heap = hs_analysis_heap (analysis);

  if (!hs_heap_has_lifecycles (heap))
    return true;

  hs_autobig uint8_t *marks = hs_big_new (uint8_t, hs_analysis_tree (analysis)->n_places, error);
  Marking marking = { analysis, marks };
  return marks != NULL &&
         hs_parallel_for (heap->n_objects, HS_SLICE_OBJECTS, mark_destroyed, &marking, progress,
                          error) &&
         group_by_class (&marking, HS_SUSPECT_DESTROYED, false, suspects, error);
}

static bool
mark_if_dead (const HsReference *reference, void *data)
{
  const Marking *marking = data;

  if (reference->strength == HS_STRENGTH_FINALIZER &&
      hs_analysis_strength (marking->analysis, reference->target) == HS_STRENGTH_FINALIZER)
    marking
        ->marks[hs_dominator_tree_place (hs_analysis_tree (marking->analysis), reference->target)] =
        true;
  return true;
}

/* .NET's queue lies outside the heap and gives roots. Java's is made of records, and there most
 * dead objects may not have reached it yet: the dump is written straight after the collection that
 * finds them. They are no backlog while the finalizer is idle, but join one if it is not. */
static bool
mark_backlog (Marking *marking, HsProgress *progress, GError **error)
{
  const HsHeap *heap = hs_analysis_heap (marking->analysis);
  bool is_busy = false;

  for (uint64_t i = 0; i < heap->roots.length; i++)
    {
      const HsReference root = hs_root_reference (&hs_vector_at (&heap->roots, HsRoot, i));

      mark_if_dead (&root, marking);
    }
  for (HsObject object = 0; object < heap->n_objects && !is_busy; object++)
    is_busy = hs_object_queued_for_finalizer (heap, object) != HS_NO_OBJECT;
  for (HsObject object = 0; object < heap->n_objects && is_busy; object++)
    {
      if (hs_heap_type_of (heap, object)->flags & HS_TYPE_BOOKKEEPING)
        hs_object_each_reference (heap, object, mark_if_dead, marking);
      if (!hs_progress_check_at (progress, object, error))
        return false;
    }
  return true;
}

bool
hs_find_finalizer_backlog (const HsAnalysis *analysis, uint64_t least, GArray *suspects,
                           HsProgress *progress, GError **error)
{
  if (hs_analysis_heap (analysis)->native.length == 0 &&
      hs_analysis_strength_total (analysis, HS_STRENGTH_FINALIZER).shallow < least)
    return true;

  g_autoptr (GArray) classes = g_array_new (FALSE, FALSE, sizeof (HsSuspect));
  hs_autobig uint8_t *marks = hs_big_new (uint8_t, hs_analysis_tree (analysis)->n_places, error);
  Marking marking = { analysis, marks };
  if (marks == NULL || !mark_backlog (&marking, progress, error) ||
      !group_by_class (&marking, HS_SUSPECT_FINALIZER_BACKLOG, true, classes, error))
    return false;

  HsSuspect backlog = { .kind = HS_SUSPECT_FINALIZER_BACKLOG };
  uint64_t heaviest = 0;
  for (guint i = 0; i < classes->len; i++)
    {
      const HsSuspect *part = &g_array_index (classes, HsSuspect, i);

      if (part->weight > heaviest)
        {
          heaviest = part->weight;
          backlog.object = part->object;
          backlog.type = part->type;
        }
      backlog.count += part->count;
      backlog.retained += part->retained;
      backlog.native += part->native;
      backlog.weight += part->weight;
    }
  if (backlog.weight >= least)
    g_array_append_val (suspects, backlog);
  return true;
}
