/* Marks the objects on the instances' paths, then follows those paths from the roots down and gives
 * each object its step in an HsMergedTree. An object is read once, however many paths lead through
 * it. */

#include "analysis/hs-analysis-private.h"
#include "analysis/paths/hs-holding.h"
#include "analysis/paths/hs-merged-tree.h"
#include "base/hs-error.h"
#include "heap/hs-describe.h"

#include <glib/gi18n.h>

/* Of an object that has no step yet. */
typedef enum
{
  AWAITED_NOT,
  AWAITED_AS_END,
  AWAITED_AS_HOLDER,
} Awaited;

/* What an object is to the step that it is counted in. */
typedef enum
{
  ROLE_SHOWN,
  ROLE_STORAGE, /* A table or node of that collection. */
  ROLE_WRAPPED, /* A collection to which that one delegates. */
  ROLE_BEYOND,  /* The tree ends there. */
} Role;

typedef struct
{
  HsObject object;
  Role role;
  HsMergedStep *step;
} Visit;

typedef struct
{
  HsMergedTree *tree;
  const HsHeap *heap;
  const uint8_t *strengths;
  const bool *is_wanted; /* By type. */
  const HsObject *parents;
  uint8_t *awaited; /* An Awaited for each object. */
  HsVector pending; /* Visit */

  Visit holder;
  uint32_t worst_rank; /* Of the references that this pass over the holder follows. */
  uint32_t next_rank;  /* The best of those that it leaves, or HS_N_RANKS. */
  HsProgress *progress;
  uint64_t n_added;
  GError *error;
} Merger;

static bool
is_instance (const Merger *merger, HsObject object)
{
  return merger->is_wanted[hs_heap_type_id (merger->heap, object)];
}

/* A collection's subclass may have arrays and collections of its own, and an array that a node or a
 * table holds is an entry's value. None of those is part of the collection. */
static Role
find_role (const Merger *merger, const HsReference *reference)
{
  const HsHeap *heap = merger->heap;
  const Visit *holder = &merger->holder;
  const HsObject object = reference->target;
  const HsTypeFlags flags = hs_heap_type_of (heap, object)->flags;
  HsCollection collection;

  if (holder->role == ROLE_BEYOND)
    return ROLE_BEYOND;
  if (is_instance (merger, object) || reference->strength != HS_STRENGTH_STRONG ||
      !(holder->role == ROLE_STORAGE ||
        (hs_heap_type_of (heap, holder->object)->flags & HS_TYPE_COLLECTION)))
    return ROLE_SHOWN;
  if (flags & HS_TYPE_COLLECTION)
    return hs_is_wrapper_of (heap, holder->object, object) ? ROLE_WRAPPED : ROLE_SHOWN;
  if (flags & HS_TYPE_COLLECTION_PART)
    return ROLE_STORAGE;
  return hs_is_storage (heap, object) && hs_object_collection (heap, holder->object, &collection) &&
                 collection.storage == object
             ? ROLE_STORAGE
             : ROLE_SHOWN;
}

/* @visit has the step of the object's holder. */
static bool
add_to_tree (Merger *merger, Visit visit, const HsReference *reference, GError **error)
{
  const bool leads_on = merger->awaited[visit.object] == AWAITED_AS_HOLDER;

  merger->awaited[visit.object] = AWAITED_NOT;
  if (visit.role == ROLE_SHOWN)
    {
      const Role from = reference->is_root ? ROLE_SHOWN : merger->holder.role;
      const HsMergedExit exit = from == ROLE_STORAGE   ? HS_EXIT_FROM_STORAGE
                                : from == ROLE_WRAPPED ? HS_EXIT_FROM_WRAPPED
                                                       : HS_EXIT_DIRECT;
      HsMergedStep *own = hs_merged_tree_follow (merger->tree, visit.step, exit, reference);

      if (own == NULL)
        visit.role = ROLE_BEYOND;
      else
        {
          visit.step = own;
          own->n_objects++;
        }
    }
  if (is_instance (merger, visit.object))
    {
      visit.step->n_instances++;
      visit.step->n_beyond += visit.role == ROLE_BEYOND;
      visit.step->shallow += hs_heap_shallow (merger->heap, visit.object);
    }
  return hs_progress_step (merger->progress, merger->n_added++, error) &&
         (!leads_on || hs_vector_append (&merger->pending, &visit, 1, sizeof visit, error));
}

static bool
follow_reference (const HsReference *reference, void *data)
{
  Merger *merger = data;
  const HsObject holder = merger->holder.object;
  const HsObject target = reference->target;

  if (!merger->awaited[target] || merger->parents[target] != holder ||
      MAX (merger->strengths[holder], reference->strength) != merger->strengths[target])
    return true;
  if (reference->rank > merger->worst_rank)
    {
      merger->next_rank = MIN (merger->next_rank, reference->rank);
      return true;
    }
  return add_to_tree (merger, (Visit){ target, find_role (merger, reference), merger->holder.step },
                      reference, &merger->error);
}

/* Of several references to one object, that of the best rank gives the name. */
static void
follow_references (Merger *merger, Visit holder)
{
  merger->holder = holder;
  for (merger->worst_rank = 0; merger->worst_rank < HS_N_RANKS && merger->error == NULL;
       merger->worst_rank = merger->next_rank)
    {
      merger->next_rank = HS_N_RANKS;
      hs_object_each_reference (merger->heap, holder.object, follow_reference, merger);
    }
}

static bool
add_start (Merger *merger, HsReference root, GError **error)
{
  const HsObject object = root.target;

  return !merger->awaited[object] || merger->parents[object] != HS_NO_OBJECT ||
         add_to_tree (merger, (Visit){ object, ROLE_SHOWN, hs_merged_tree_top (merger->tree) },
                      &root, error);
}

static bool
add_starts (Merger *merger, GError **error)
{
  const HsHeap *heap = merger->heap;
  const char *garbage = _ ("not reachable from any root");
  const char *assumed = hs_describe_lost_root (heap);

  for (HsRank rank = 0; rank < HS_N_RANKS; rank++)
    for (uint64_t i = 0; i < heap->roots.length; i++)
      {
        const HsRoot *root = &hs_vector_at (&heap->roots, HsRoot, i);

        if (root->rank == rank && merger->strengths[root->object] == root->strength &&
            !add_start (merger, hs_root_reference (root), error))
          return false;
      }
  for (HsObject object = 0; object < heap->n_objects; object++)
    if (!add_start (merger,
                    (HsReference){ .target = object,
                                   .is_root = true,
                                   .name = merger->strengths[object] == HS_STRENGTH_UNREACHABLE
                                               ? garbage
                                               : assumed },
                    error))
      return false;
  return true;
}

/* Returns how many objects were not awaited before. */
static uint32_t
await_path (Merger *merger, HsObject instance)
{
  uint32_t count = 0;

  for (HsObject at = instance; at != HS_NO_OBJECT; at = merger->parents[at], count++)
    {
      const Awaited before = merger->awaited[at];

      merger->awaited[at] = MAX (before, at == instance ? AWAITED_AS_END : AWAITED_AS_HOLDER);
      if (before != AWAITED_NOT)
        break;
    }
  return count;
}

static bool
merge (Merger *merger, GError **error)
{
  uint64_t n_awaited = 0;

  for (HsObject object = 0; object < merger->heap->n_objects; object++)
    {
      if (is_instance (merger, object))
        n_awaited += await_path (merger, object);
      if (!hs_progress_step (merger->progress, object, error))
        return false;
    }

  hs_progress_begin (merger->progress, _ ("Merging paths"), n_awaited);
  if (!add_starts (merger, error))
    return false;
  while (merger->pending.length > 0 && merger->error == NULL)
    follow_references (merger, hs_vector_at (&merger->pending, Visit, --merger->pending.length));
  if (merger->error != NULL)
    {
      g_propagate_error (error, g_steal_pointer (&merger->error));
      return false;
    }
  return merger->n_added == n_awaited ? hs_heap_check_file (merger->heap, error)
                                      : hs_fail_as_changed (error);
}

HsMergedPaths *
hs_merged_paths_new (HsAnalysis *analysis, const GArray *types, HsProgress *progress,
                     GError **error)
{
  const HsHeap *heap = hs_analysis_heap (analysis);
  const HsObject *parents = hs_analysis_path_parents (analysis, progress, error);
  hs_autobig uint8_t *awaited =
      parents != NULL ? hs_big_new (uint8_t, heap->n_objects, error) : NULL;

  if (awaited == NULL || !hs_progress_check (progress, error))
    return NULL;

  g_autofree bool *is_wanted = hs_heap_mark_types (heap, types);
  g_autoptr (HsMergedTree) tree = hs_merged_tree_new (heap);
  Merger merger = { .tree = tree,
                    .heap = heap,
                    .strengths = hs_analysis_strengths (analysis),
                    .is_wanted = is_wanted,
                    .parents = parents,
                    .awaited = awaited,
                    .progress = progress };
  const bool merged = merge (&merger, error);

  hs_vector_clear (&merger.pending);
  return merged ? hs_merged_tree_finish (tree) : NULL;
}
