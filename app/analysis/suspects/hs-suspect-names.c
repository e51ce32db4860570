#include "analysis/suspects/hs-suspects-private.h"
#include "heap/hs-describe.h"

/* "App.INSTANCE.cache.map" says more than "Cache.map", but a longer one says less. */
#define MAX_STEPS_FROM_STATIC 3U

/* Too little to take in another suspect. */
#define MAX_OWNER_EXTRA_PERCENT 4U

static const HsPathStep *
step_at (const GArray *path, guint index)
{
  return &g_array_index (path, HsPathStep, index);
}

static HsObject
holder_at (const GArray *path, guint index)
{
  return index > 0 ? step_at (path, index - 1)->object : HS_NODE_TOP;
}

static bool
is_in_collection (const HsHeap *heap, const GArray *path, guint index)
{
  HsCollection collection;

  return hs_reference_is_entry (&step_at (path, index)->reference) ||
         (index > 0 && step_at (path, index)->n_folded > 0 &&
          hs_object_collection (heap, holder_at (path, index), &collection));
}

/* Names the field of the step at @index, and the steps after it. Returns NULL unless all are fields
 * or entries. */
static char *
name_from (const HsHeap *heap, const GArray *path, guint index, HsNaming naming)
{
  g_autofree char *field =
      hs_name_field (heap, holder_at (path, index), &step_at (path, index)->reference);
  g_autoptr (GString) name = g_string_new (field);

  if (field == NULL)
    return NULL;
  while (++index < path->len)
    {
      const HsPathStep *step = step_at (path, index);
      const HsReferenceKind kind = step->reference.kind;
      const bool has_subscript = kind == HS_REFERENCE_ELEMENT || kind == HS_REFERENCE_MAP_VALUE;

      if (is_in_collection (heap, path, index))
        g_string_append (name, has_subscript && naming != HS_NAME_ANY_WAY ? step->via : "[…]");
      else if (kind == HS_REFERENCE_FIELD && step->reference.name != NULL &&
               step->reference.strength == HS_STRENGTH_STRONG && step->n_folded == 0)
        g_string_append_printf (name, ".%s", step->via);
      else
        return NULL;
    }
  return g_string_free (g_steal_pointer (&name), FALSE);
}

/* A collection owns what its own fields hold, whoever else does. Android makes a root of everything
 * that it preloaded, so there the path has to be believed. */
bool
hs_path_step_is_owned (const HsAnalysis *analysis, const GArray *path, guint index)
{
  const HsHeap *heap = hs_analysis_heap (analysis);
  const HsPathStep *step = step_at (path, index);
  const HsObject holder = holder_at (path, index);

  return hs_analysis_dominates (analysis, holder, step->object) ||
         hs_heap_is_in_platform_space (heap, step->object) ||
         (step->reference.kind == HS_REFERENCE_FIELD && step->n_folded == 0 &&
          (hs_heap_type_of (heap, holder)->flags & HS_TYPE_COLLECTION));
}

char *
hs_name_path_end (const HsAnalysis *analysis, const GArray *path, HsNaming naming)
{
  const HsHeap *heap = hs_analysis_heap (analysis);
  const guint earliest = path->len - MIN (path->len, MAX_STEPS_FROM_STATIC + 1);

  for (guint index = path->len; index-- > earliest;)
    {
      const bool is_static = step_at (path, index)->reference.kind == HS_REFERENCE_STATIC;
      char *name = is_static ? name_from (heap, path, index, naming) : NULL;

      if (name != NULL)
        return name;
      if (naming == HS_NAME_OWNER && !hs_path_step_is_owned (analysis, path, index))
        break;
    }
  for (guint index = path->len; index-- > earliest;)
    if (!is_in_collection (heap, path, index))
      return step_at (path, index)->reference.strength == HS_STRENGTH_STRONG
                 ? name_from (heap, path, index, naming)
                 : NULL;
  return NULL;
}

void
hs_suspect_move_to_named_owner (HsSuspect *suspect, const HsAnalysis *analysis)
{
  const HsHeap *heap = hs_analysis_heap (analysis);
  const uint64_t most = suspect->retained + suspect->retained / 100 * MAX_OWNER_EXTRA_PERCENT;

  for (guint length = suspect->path->len - 1; length > 0; length--)
    {
      const HsPathStep *owner = step_at (suspect->path, length - 1);
      const uint64_t retained = hs_analysis_retained (analysis, owner->object);

      if (retained > most || !hs_analysis_dominates (analysis, owner->object, suspect->object))
        return;
      if (owner->reference.kind != HS_REFERENCE_STATIC)
        continue;
      suspect->name = hs_name_field (heap, owner->referrer, &owner->reference);
      suspect->object = owner->object;
      suspect->type = hs_heap_type_id (heap, owner->object);
      suspect->retained = retained;
      suspect->native = hs_analysis_retained_native (analysis, owner->object);
      g_array_set_size (suspect->path, length);
      return;
    }
}
