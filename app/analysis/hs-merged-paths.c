#include "analysis/hs-merged-paths.h"

#include "analysis/hs-analysis-private.h"
#include "analysis/hs-chain.h"
#include "analysis/hs-holding.h"
#include "heap/hs-describe.h"

#include <glib/gi18n.h>

/* Past these, the rest of a path is counted in the step where the tree ends. */
#define MAX_DEPTH 64U
#define MAX_STEPS 100000U

typedef struct Step Step;

struct Step
{
  HsMergedStep step;
  Step *parent;
  HsTypeId represented; /* Each class object is a step of its own. */
  uint32_t depth;
};

struct HsMergedPaths
{
  GPtrArray *steps; /* Each after its parent; the top is the first. */
  GStringChunk *strings;
};

/* Of an object that has no step yet. */
typedef enum
{
  AWAITED_NOT,
  AWAITED_AS_END,
  AWAITED_AS_HOLDER,
} Awaited;

typedef struct
{
  HsObject object;
  Step *step; /* Its own, or that of the collection which it is a part of. */
} Visit;

typedef struct
{
  HsMergedPaths *paths;
  const HsHeap *heap;
  HsTypeId type;
  const HsObject *parents;
  uint8_t *awaited; /* An Awaited for each object. */
  GHashTable *known;
  HsVector pending; /* Visit */

  Visit holder;
  GString *via;
  HsProgress *progress;
  uint64_t n_placed;
  GError *error;
} Merger;

static guint
hash_step (const void *data)
{
  const Step *step = data;

  return g_str_hash (step->step.via) + g_direct_hash (step->parent) + 31 * step->step.type +
         step->represented;
}

static bool
are_alike (const Step *a, const Step *b)
{
  return a->step.type == b->step.type && a->represented == b->represented &&
         g_str_equal (a->step.via, b->step.via);
}

static gboolean
are_same_step (const void *a, const void *b)
{
  return ((const Step *) a)->parent == ((const Step *) b)->parent && are_alike (a, b);
}

static Step *
add_step (HsMergedPaths *paths, const Step *wanted, const char *what)
{
  Step *added = g_memdup2 (wanted, sizeof *wanted);

  added->step.via = g_string_chunk_insert_const (paths->strings, wanted->step.via);
  added->step.what = g_string_chunk_insert_const (paths->strings, what);
  added->step.children = g_ptr_array_new ();
  if (added->parent != NULL)
    {
      added->depth = added->parent->depth + 1;
      g_ptr_array_add (added->parent->step.children, added);
    }
  g_ptr_array_add (paths->steps, added);
  return added;
}

/* Returns NULL once the tree is as large as it may be. */
static Step *
find_step (Merger *merger, Step *parent, const char *via, HsObject object)
{
  const HsHeap *heap = merger->heap;
  const Step wanted = {
    .step = { .via = via, .type = heap->object_types[object], .example = object },
    .parent = parent,
    .represented = hs_object_represented_type (heap, object)
  };
  Step *found = g_hash_table_lookup (merger->known, &wanted);

  for (Step *earlier = parent;
       found == NULL && earlier->depth > 0 && parent->depth - earlier->depth < HS_LONGEST_PATTERN;
       earlier = earlier->parent)
    if (are_alike (earlier, &wanted))
      found = earlier;
  if (found != NULL || parent->depth == MAX_DEPTH || merger->paths->steps->len == MAX_STEPS)
    return found;

  g_autofree char *what = wanted.represented != HS_NO_TYPE
                              ? hs_describe_kind (heap, object)
                              : g_strdup (hs_heap_type_of (heap, object)->simple_name);
  found = add_step (merger->paths, &wanted, what);
  g_hash_table_add (merger->known, found);
  return found;
}

static bool
is_inside_collection (const Merger *merger, const Step *step, HsObject object)
{
  const HsHeap *heap = merger->heap;

  if (step->depth == 0 || !(hs_heap_type (heap, step->step.type)->flags & HS_TYPE_COLLECTION) ||
      heap->object_types[object] == merger->type)
    return false;
  if (hs_heap_type_of (heap, object)->flags & HS_TYPE_COLLECTION)
    return hs_is_wrapper_of (heap, merger->parents[object], object);

  /* An array that a node holds is an entry's value, and no table. */
  return hs_is_plumbing (heap, object) &&
         ((hs_heap_type_of (heap, object)->flags & HS_TYPE_COLLECTION_PART) ||
          !hs_is_plumbing (heap, merger->parents[object]));
}

static bool
place_object (Merger *merger, Step *parent, const char *via, HsObject object, GError **error)
{
  Step *own = is_inside_collection (merger, parent, object)
                  ? NULL
                  : find_step (merger, parent, via, object);
  const Visit visit = { object, own != NULL ? own : parent };
  const bool leads_on = merger->awaited[object] == AWAITED_AS_HOLDER;

  merger->awaited[object] = AWAITED_NOT;
  if (own != NULL)
    own->step.n_objects++;
  if (merger->heap->object_types[object] == merger->type)
    {
      visit.step->step.n_instances++;
      visit.step->step.shallow += hs_heap_shallow (merger->heap, object);
    }
  return hs_progress_step (merger->progress, merger->n_placed++, error) &&
         (!leads_on || hs_vector_append (&merger->pending, &visit, 1, sizeof visit, error));
}

static bool
follow_reference (const HsReference *reference, void *data)
{
  Merger *merger = data;
  const HsObject holder = merger->holder.object;
  const char *via = reference->name != NULL ? reference->name : "";

  if (!merger->awaited[reference->target] || merger->parents[reference->target] != holder)
    return true;
  if (reference->index >= 0 ||
      (hs_is_plumbing (merger->heap, holder) &&
       merger->heap->object_types[holder] != merger->holder.step->step.type))
    {
      g_string_assign (merger->via, *via != '\0' ? "[]." : "[]");
      via = g_string_append (merger->via, via)->str;
    }
  return place_object (merger, merger->holder.step, via, reference->target, &merger->error);
}

static bool
place_starts (Merger *merger, const HsAnalysis *analysis, GError **error)
{
  const HsHeap *heap = merger->heap;
  const uint8_t *strengths = hs_analysis_strengths (analysis);
  Step *top = g_ptr_array_index (merger->paths->steps, 0);

  for (uint64_t i = 0; i < heap->roots.length; i++)
    {
      const HsRoot *root = &hs_vector_at (&heap->roots, HsRoot, i);

      if (merger->awaited[root->object] && merger->parents[root->object] == HS_NO_OBJECT &&
          strengths[root->object] == root->strength &&
          !place_object (merger, top, root->label != NULL ? root->label : "", root->object, error))
        return false;
    }
  for (HsObject object = 0; object < heap->n_objects; object++)
    if (merger->awaited[object] && merger->parents[object] == HS_NO_OBJECT &&
        !place_object (merger, top,
                       strengths[object] == HS_STRENGTH_UNREACHABLE
                           ? _ ("not reachable from any root")
                           : _ ("assumed, as the roots were lost"),
                       object, error))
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

/* Each object on a path is read once, however many paths lead through it. */
static bool
merge (Merger *merger, const HsAnalysis *analysis, GError **error)
{
  const HsHeap *heap = merger->heap;
  uint64_t n_awaited = 0;

  for (HsObject object = 0; object < heap->n_objects; object++)
    {
      if (heap->object_types[object] == merger->type)
        n_awaited += await_path (merger, object);
      if (!hs_progress_step (merger->progress, object, error))
        return false;
    }

  hs_progress_begin (merger->progress, _ ("Merging paths"), n_awaited);
  if (!place_starts (merger, analysis, error))
    return false;
  while (merger->pending.length > 0 && merger->error == NULL)
    {
      merger->holder = hs_vector_at (&merger->pending, Visit, --merger->pending.length);
      hs_object_each_reference (heap, merger->holder.object, follow_reference, merger);
    }
  if (merger->error == NULL)
    return true;
  g_propagate_error (error, g_steal_pointer (&merger->error));
  return false;
}

static int
compare_steps (const void *left, const void *right)
{
  const HsMergedStep *a = *(HsMergedStep *const *) left;
  const HsMergedStep *b = *(HsMergedStep *const *) right;

  return a->shallow != b->shallow ? HS_COMPARE (b->shallow, a->shallow)
                                  : HS_COMPARE (b->n_instances, a->n_instances);
}

/* A step whose paths all go on in an earlier step, as those of a chain do, is left out. */
static void
add_up (HsMergedPaths *paths)
{
  for (guint i = paths->steps->len; i-- > 0;)
    {
      Step *at = g_ptr_array_index (paths->steps, i);
      GPtrArray *children = at->step.children;

      g_ptr_array_sort (children, compare_steps);
      while (children->len > 0 &&
             ((HsMergedStep *) children->pdata[children->len - 1])->n_instances == 0)
        g_ptr_array_set_size (children, (int) children->len - 1);
      if (at->parent != NULL)
        {
          at->parent->step.n_instances += at->step.n_instances;
          at->parent->step.shallow += at->step.shallow;
        }
    }
}

static void
free_step (void *data)
{
  g_ptr_array_unref (((HsMergedStep *) data)->children);
  g_free (data);
}

HsMergedPaths *
hs_merged_paths_new (HsAnalysis *analysis, HsTypeId type, HsProgress *progress, GError **error)
{
  const HsHeap *heap = hs_analysis_heap (analysis);
  const HsObject *parents = hs_analysis_path_parents (analysis, progress, error);
  hs_autobig uint8_t *awaited =
      parents != NULL ? hs_big_new (uint8_t, heap->n_objects, error) : NULL;

  if (awaited == NULL || !hs_progress_check (progress, error))
    return NULL;

  g_autoptr (HsMergedPaths) paths = g_atomic_rc_box_new0 (HsMergedPaths);
  paths->steps = g_ptr_array_new_with_free_func (free_step);
  paths->strings = g_string_chunk_new (4096);
  add_step (paths, &(Step){ .step = { .via = "", .type = HS_NO_TYPE, .example = HS_NO_OBJECT } },
            "");

  g_autoptr (GHashTable) known = g_hash_table_new (hash_step, are_same_step);
  g_autoptr (GString) via = g_string_new (NULL);
  Merger merger = { paths, heap, type, parents, awaited, known, .via = via, .progress = progress };
  const bool merged = merge (&merger, analysis, error);

  hs_vector_clear (&merger.pending);
  if (!merged)
    return NULL;
  add_up (paths);
  return g_steal_pointer (&paths);
}

static void
clear_paths (void *data)
{
  HsMergedPaths *paths = data;

  g_ptr_array_unref (paths->steps);
  g_string_chunk_free (paths->strings);
}

void
hs_merged_paths_unref (HsMergedPaths *paths)
{
  g_atomic_rc_box_release_full (paths, clear_paths);
}

const HsMergedStep *
hs_merged_paths_top (const HsMergedPaths *paths)
{
  return g_ptr_array_index (paths->steps, 0);
}

static const GPtrArray *
children_of (const void *step)
{
  return ((const HsMergedStep *) step)->children;
}

GArray *
hs_merged_paths_rows (const HsMergedPaths *paths)
{
  return hs_tree_rows_new (hs_merged_paths_top (paths), children_of);
}
