#include "analysis/paths/hs-path.h"

#include "analysis/hs-analysis-private.h"
#include "analysis/paths/hs-path-folding.h"
#include "heap/hs-describe.h"

#include <glib/gi18n.h>

/* The best name found so far for each wanted object. */
typedef struct
{
  const uint8_t *strengths; /* If set, a reference that is weaker than its target is passed over. */
  GHashTable *names;
  GHashTable *unsettled; /* The grade of each object that may yet get a better name. */
  HsProgress *progress;
  uint64_t n_seen;
} Naming;

#define BEST_GRADE 0U
#define NO_GRADE (HS_N_STRENGTHS * HS_N_RANKS)

/* Returns whether the caller is to supply the name. */
static bool
is_best_so_far (Naming *naming, HsObject object, HsStrength strength, HsRank rank)
{
  void *key = GUINT_TO_POINTER (object);
  const uint32_t grade = strength * HS_N_RANKS + rank;

  if (grade >= GPOINTER_TO_UINT (g_hash_table_lookup (naming->unsettled, key)) ||
      (naming->strengths != NULL && strength > naming->strengths[object]))
    return false;
  if (grade == BEST_GRADE)
    g_hash_table_remove (naming->unsettled, key);
  else
    g_hash_table_insert (naming->unsettled, key, GUINT_TO_POINTER (grade));
  return true;
}

static bool
goes_on (Naming *naming)
{
  return g_hash_table_size (naming->unsettled) > 0 &&
         hs_progress_check_at (naming->progress, ++naming->n_seen, NULL);
}

static bool
name_reference (const HsReference *reference, void *data)
{
  Naming *naming = data;

  if (is_best_so_far (naming, reference->target, reference->strength, reference->rank))
    g_hash_table_insert (naming->names, GUINT_TO_POINTER (reference->target),
                         hs_describe_reference (reference));
  return goes_on (naming);
}

static void
name_roots (Naming *naming, const HsHeap *heap)
{
  for (uint64_t i = 0; i < heap->roots.length && goes_on (naming); i++)
    {
      const HsRoot *root = &hs_vector_at (&heap->roots, HsRoot, i);

      if (is_best_so_far (naming, root->object, root->strength, root->rank))
        g_hash_table_insert (naming->names, GUINT_TO_POINTER (root->object),
                             hs_text_escape (root->label != NULL ? root->label : ""));
    }
}

static GStrv
name_targets (const HsHeap *heap, const uint8_t *strengths, HsObject holder,
              const HsObject *targets, uint32_t n_targets, HsProgress *progress, GError **error)
{
  g_autoptr (GHashTable) names = g_hash_table_new_full (NULL, NULL, NULL, g_free);
  g_autoptr (GHashTable) unsettled = g_hash_table_new (NULL, NULL);
  Naming naming = { strengths, names, unsettled, progress, 0 };

  for (uint32_t i = 0; i < n_targets; i++)
    if (hs_node_is_object (targets[i]))
      g_hash_table_insert (unsettled, GUINT_TO_POINTER (targets[i]), GUINT_TO_POINTER (NO_GRADE));
  if (holder == HS_NODE_TOP)
    name_roots (&naming, heap);
  else if (holder != HS_NODE_UNREACHABLE)
    hs_object_each_reference (heap, holder, name_reference, &naming);
  if (!hs_progress_check (progress, error))
    return NULL;

  GStrv result = g_new0 (char *, n_targets + 1ULL);
  for (uint32_t i = 0; i < n_targets; i++)
    {
      const char *name = g_hash_table_lookup (names, GUINT_TO_POINTER (targets[i]));

      result[i] = g_strdup (name != NULL ? name : "");
    }
  return result;
}

GStrv
hs_name_references (const HsAnalysis *analysis, HsObject holder, const HsObject *targets,
                    uint32_t n_targets, HsProgress *progress, GError **error)
{
  return name_targets (hs_analysis_heap (analysis), hs_analysis_strengths (analysis), holder,
                       targets, n_targets, progress, error);
}

char *
hs_name_reference (const HsHeap *heap, HsObject holder, HsObject target, HsProgress *progress,
                   GError **error)
{
  g_auto (GStrv) names = name_targets (heap, NULL, holder, &target, 1, progress, error);

  return names != NULL ? g_strdup (names[0]) : NULL;
}

static bool
name_start (HsPathStep *step, const HsAnalysis *analysis, HsProgress *progress, GError **error)
{
  const HsHeap *heap = hs_analysis_heap (analysis);

  if (hs_analysis_strength (analysis, step->object) == HS_STRENGTH_UNREACHABLE)
    {
      step->via = g_strdup (_ ("not reachable from any root"));
      return true;
    }

  g_auto (GStrv) names =
      hs_name_references (analysis, HS_NODE_TOP, &step->object, 1, progress, error);
  if (names == NULL)
    return false;
  step->via =
      g_strdup (*names[0] == '\0' && heap->roots_lost ? hs_describe_lost_root (heap) : names[0]);
  return true;
}

static void
clear_step (void *data)
{
  g_free (((HsPathStep *) data)->via);
}

GArray *
hs_path_objects (const HsObject *parents, HsObject object)
{
  guint length = 0;

  for (HsObject at = object; at != HS_NO_OBJECT; at = parents[at])
    length++;

  GArray *objects = g_array_set_size (g_array_new (FALSE, FALSE, sizeof (HsObject)), length);
  for (HsObject at = object; at != HS_NO_OBJECT; at = parents[at])
    g_array_index (objects, HsObject, --length) = at;
  return objects;
}

static GArray *
unnamed_steps (const GArray *objects)
{
  GArray *steps = g_array_sized_new (FALSE, TRUE, sizeof (HsPathStep), objects->len);
  HsPathStep step = { .object = HS_NO_OBJECT };

  g_array_set_clear_func (steps, clear_step);
  for (guint i = 0; i < objects->len; i++)
    {
      step =
          (HsPathStep){ .object = g_array_index (objects, HsObject, i), .referrer = step.object };
      g_array_append_val (steps, step);
    }
  return steps;
}

/* Folding must not hide the reference at which a path stops being strong. */
static void
name_folded_strength (HsPathStep *step, const HsAnalysis *analysis, HsObject before)
{
  const HsStrength strength = hs_analysis_strength (analysis, step->object);

  if (strength == hs_analysis_strength (analysis, before))
    return;

  g_autofree char *via = step->via;
  step->via = hs_describe_reference (&(HsReference){ step->object, strength, via, .index = -1 });
}

static bool
name_step (HsPathStep *step, const HsAnalysis *analysis, HsProgress *progress, GError **error)
{
  if (step->via == NULL)
    {
      step->via = hs_name_reference (hs_analysis_heap (analysis), step->referrer, step->object,
                                     progress, error);
      if (step->via == NULL)
        return false;

      /* A last reference that is itself the weakest has that in its name. */
      if (hs_analysis_strength (analysis, step->referrer) !=
          hs_analysis_strength (analysis, step->object))
        return true;
    }
  name_folded_strength (step, analysis, step[-1].object);
  return true;
}

GArray *
hs_path_through (const HsAnalysis *analysis, const GArray *objects, HsPathStyle style,
                 HsProgress *progress, GError **error)
{
  const HsHeap *heap = hs_analysis_heap (analysis);
  g_autoptr (GArray) steps = unnamed_steps (objects);

  if (style == HS_PATH_FOLDED && !hs_path_fold (steps, heap, progress, error))
    return NULL;
  for (guint i = 0; i < steps->len; i++)
    {
      HsPathStep *step = &g_array_index (steps, HsPathStep, i);

      if (i == 0 ? !name_start (step, analysis, progress, error)
                 : !name_step (step, analysis, progress, error))
        return NULL;
    }
  return hs_heap_check_file (heap, error) ? g_steal_pointer (&steps) : NULL;
}

GArray *
hs_path_to (HsAnalysis *analysis, HsObject object, HsPathStyle style, HsProgress *progress,
            GError **error)
{
  const HsObject *parents = hs_analysis_path_parents (analysis, progress, error);

  if (parents == NULL)
    return NULL;

  g_autoptr (GArray) objects = hs_path_objects (parents, object);
  return hs_path_through (analysis, objects, style, progress, error);
}
