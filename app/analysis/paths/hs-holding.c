#include "analysis/paths/hs-holding.h"

#include "analysis/hs-analysis-private.h"
#include "heap/hs-describe.h"

bool
hs_is_wrapper_of (const HsHeap *heap, HsObject outer, HsObject inner)
{
  HsCollection collection;

  return hs_object_collection (heap, outer, &collection) && collection.delegate == inner;
}

void
hs_reference_clear (HsReference *reference)
{
  g_free ((char *) reference->name);
  *reference = (HsReference){ .target = HS_NO_OBJECT };
}

typedef struct
{
  const uint8_t *strengths; /* If set, a reference that is weaker than its target is passed over. */
  GHashTable *unsettled;    /* For each target that may yet get a better reference, its best. */
  HsProgress *progress;
  uint64_t n_seen;
} Search;

static uint32_t
grade (const HsReference *reference)
{
  return reference->target != HS_NO_OBJECT ? reference->strength * HS_N_RANKS + reference->rank
                                           : UINT32_MAX;
}

static bool
offer_reference (const HsReference *reference, void *data)
{
  Search *search = data;
  HsReference *best = g_hash_table_lookup (search->unsettled, GUINT_TO_POINTER (reference->target));

  if (best != NULL && grade (reference) < grade (best) &&
      (search->strengths == NULL || reference->strength <= search->strengths[reference->target]))
    {
      hs_reference_clear (best);
      *best = *reference;
      best->name = g_strdup (reference->name);
      if (grade (best) == 0)
        g_hash_table_remove (search->unsettled, GUINT_TO_POINTER (best->target));
    }
  return g_hash_table_size (search->unsettled) > 0 &&
         hs_progress_check_at (search->progress, ++search->n_seen, NULL);
}

/* Fills @found, which has room for each of @targets. Those are distinct. */
static bool
find_references (const HsHeap *heap, const uint8_t *strengths, HsObject holder,
                 const HsObject *targets, uint32_t n_targets, HsReference *found,
                 HsProgress *progress, GError **error)
{
  g_autoptr (GHashTable) unsettled = g_hash_table_new (NULL, NULL);
  Search search = { strengths, unsettled, progress, 0 };

  for (uint32_t i = 0; i < n_targets; i++)
    {
      found[i] = (HsReference){ .target = HS_NO_OBJECT };
      if (hs_node_is_object (targets[i]))
        g_hash_table_insert (unsettled, GUINT_TO_POINTER (targets[i]), &found[i]);
    }
  if (hs_node_is_object (holder))
    hs_object_each_reference (heap, holder, offer_reference, &search);
  for (uint64_t i = 0; holder == HS_NODE_TOP && i < heap->roots.length; i++)
    {
      const HsReference root = hs_root_reference (&hs_vector_at (&heap->roots, HsRoot, i));

      if (!offer_reference (&root, &search))
        break;
    }
  return hs_progress_check (progress, error);
}

bool
hs_find_reference (const HsAnalysis *analysis, HsObject holder, HsObject target, HsReference *found,
                   HsProgress *progress, GError **error)
{
  return find_references (hs_analysis_heap (analysis), hs_analysis_strengths (analysis), holder,
                          &target, 1, found, progress, error);
}

GStrv
hs_name_references (const HsAnalysis *analysis, HsObject holder, const HsObject *targets,
                    uint32_t n_targets, HsProgress *progress, GError **error)
{
  const HsHeap *heap = hs_analysis_heap (analysis);
  g_autofree HsReference *found = g_new (HsReference, n_targets);
  g_auto (GStrv) names = g_new0 (char *, n_targets + 1ULL);
  const bool done = find_references (heap, hs_analysis_strengths (analysis), holder, targets,
                                     n_targets, found, progress, error);

  for (uint32_t i = 0; i < n_targets; i++)
    {
      names[i] = hs_describe_reference (heap, &found[i]);
      hs_reference_clear (&found[i]);
    }
  return done ? g_steal_pointer (&names) : NULL;
}

char *
hs_name_reference (const HsHeap *heap, HsObject holder, HsObject target, HsProgress *progress,
                   GError **error)
{
  g_auto (HsReference) found = { 0 };

  return find_references (heap, NULL, holder, &target, 1, &found, progress, error)
             ? hs_describe_reference (heap, &found)
             : NULL;
}

char *
hs_name_field (const HsHeap *heap, HsObject holder, const HsReference *reference)
{
  const bool is_static = reference->kind == HS_REFERENCE_STATIC;

  if ((!is_static && reference->kind != HS_REFERENCE_FIELD) || reference->name == NULL)
    return NULL;

  g_autofree char *name = hs_text_escape (reference->name);
  const HsTypeId type = is_static ? reference->owner : hs_heap_type_id (heap, holder);
  if (type != HS_NO_TYPE)
    return g_strconcat (hs_heap_type (heap, type)->simple_name, ".", name, NULL);

  /* Without its class, a static's name would read as any word. */
  return g_strconcat (strchr (name, '.') != NULL ? "" : HS_STATIC, name, NULL);
}
