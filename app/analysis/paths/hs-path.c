#include "analysis/paths/hs-path.h"

#include "analysis/hs-analysis-private.h"
#include "analysis/paths/hs-path-folding.h"
#include "heap/hs-describe.h"

#include <glib/gi18n.h>

static void
clear_step (void *data)
{
  HsPathStep *step = data;

  hs_reference_clear (&step->reference);
  g_free (step->via);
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
      step = (HsPathStep){ .object = g_array_index (objects, HsObject, i),
                           .referrer = step.object,
                           .reference.target = HS_NO_OBJECT };
      g_array_append_val (steps, step);
    }
  return steps;
}

/* A path that starts at no root says what it starts at. */
static void
assume_root (HsPathStep *step, const HsAnalysis *analysis)
{
  const HsStrength strength = hs_analysis_strength (analysis, step->object);
  const char *name = strength == HS_STRENGTH_UNREACHABLE
                         ? _ ("not reachable from any root")
                         : hs_describe_lost_root (hs_analysis_heap (analysis));

  step->reference = (HsReference){
    .target = step->object, .strength = strength, .is_root = true, .name = g_strdup (name)
  };
}

static bool
find_reference (HsPathStep *step, bool is_first, const HsAnalysis *analysis, HsProgress *progress,
                GError **error)
{
  const HsStrength strength = hs_analysis_strength (analysis, step->object);

  if (step->reference.target == HS_NO_OBJECT &&
      !hs_find_reference (analysis, is_first ? HS_NODE_TOP : step->referrer, step->object,
                          &step->reference, progress, error))
    return false;
  if (is_first && step->reference.target == HS_NO_OBJECT)
    assume_root (step, analysis);

  /* Folding must not hide the reference at which a path stops being strong. */
  if (!is_first && strength != hs_analysis_strength (analysis, step[-1].object))
    step->reference.strength = MAX (step->reference.strength, strength);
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

      if (!find_reference (step, i == 0, analysis, progress, error))
        return NULL;
      step->via = hs_describe_reference (heap, &step->reference);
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
