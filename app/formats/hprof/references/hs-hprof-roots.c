#include "formats/hprof/hs-hprof-private.h"

#include <glib/gi18n.h>

static const char *
root_label (HsHprofTag tag)
{
  switch (tag)
    {
    case HS_HPROF_ROOT_JNI_GLOBAL:
      return _ ("JNI global");
    case HS_HPROF_ROOT_JNI_LOCAL:
      return _ ("JNI local");
    case HS_HPROF_ROOT_JAVA_FRAME:
      return _ ("local variable");
    case HS_HPROF_ROOT_NATIVE_STACK:
      return _ ("native stack");
    case HS_HPROF_ROOT_STICKY_CLASS:
      return _ ("system class");
    case HS_HPROF_ROOT_THREAD_BLOCK:
      return _ ("thread block");
    case HS_HPROF_ROOT_MONITOR:
      return _ ("busy monitor");
    case HS_HPROF_ROOT_THREAD:
      return _ ("thread");
    case HS_HPROF_ROOT_INTERNED_STRING:
      return _ ("interned string");
    case HS_HPROF_ROOT_FINALIZING:
      return _ ("awaiting finalization");
    case HS_HPROF_ROOT_DEBUGGER:
      return _ ("debugger");
    case HS_HPROF_ROOT_REFERENCE_CLEANUP:
      return _ ("reference cleanup");
    case HS_HPROF_ROOT_VM_INTERNAL:
      return _ ("VM internal");
    case HS_HPROF_ROOT_JNI_MONITOR:
      return _ ("JNI monitor");
    default:
      return _ ("unknown root");
    }
}

/* From Android 8 on, all that the zygote made is a "VM internal" root. Its classes stay lasting,
 * so that a path still starts at the static field. */
static HsRank
root_rank (const HsHprof *dump, const HsHprofRoot *root)
{
  switch (root->tag)
    {
    case HS_HPROF_ROOT_JNI_GLOBAL:
    case HS_HPROF_ROOT_STICKY_CLASS:
    case HS_HPROF_ROOT_THREAD:
      return HS_RANK_LASTING;
    case HS_HPROF_ROOT_JNI_LOCAL:
    case HS_HPROF_ROOT_JAVA_FRAME:
    case HS_HPROF_ROOT_NATIVE_STACK:
    case HS_HPROF_ROOT_THREAD_BLOCK:
    case HS_HPROF_ROOT_MONITOR:
    case HS_HPROF_ROOT_JNI_MONITOR:
      return HS_RANK_LOCAL;
    default:
      return root->object != HS_NO_OBJECT &&
                     hs_hprof_represented_class (dump, root->object) != HS_NO_TYPE
                 ? HS_RANK_LASTING
                 : HS_RANK_INTERNAL;
    }
}

static int
compare_roots (const void *left, const void *right)
{
  const HsHprofRoot *a = left;
  const HsHprofRoot *b = right;

  if (a->thread != b->thread)
    return HS_COMPARE (a->thread, b->thread);
  if (a->tag != b->tag)
    return HS_COMPARE (a->tag, b->tag);
  return a->detail != b->detail ? HS_COMPARE (a->detail, b->detail) : HS_COMPARE (a->id, b->id);
}

static int
compare_locals (const void *left, const void *right)
{
  const HsHprofLocal *a = left;
  const HsHprofLocal *b = right;

  if (a->thread != b->thread)
    return HS_COMPARE (a->thread, b->thread);
  return a->target != b->target ? HS_COMPARE (a->target, b->target) : HS_COMPARE (a->tag, b->tag);
}

static void
sort_uniquely (HsVector *vector, size_t item_size, GCompareFunc compare)
{
  uint8_t *items = vector->items;
  uint64_t n_kept = 0;

  hs_vector_sort (vector, item_size, compare);
  for (uint64_t i = 0; i < vector->length; i++)
    if (n_kept == 0 || compare (items + (n_kept - 1) * item_size, items + i * item_size) != 0)
      memmove (items + n_kept++ * item_size, items + i * item_size, item_size);
  vector->length = n_kept;
}

void
hs_hprof_sort_roots (HsHprof *dump)
{
  sort_uniquely (&dump->roots, sizeof (HsHprofRoot), compare_roots);
}

void
hs_hprof_find_root_objects (HsHprof *dump)
{
  HsHprofRoot *roots = dump->roots.items;

  for (uint64_t i = 0; i < dump->roots.length; i++)
    roots[i].object = hs_hprof_find (dump, roots[i].id);
}

bool
hs_hprof_next_stack (const HsHprof *dump, HsHprofStack *stack)
{
  if (dump->roots.length == 0)
    return false;

  const HsHprofRoot *roots = dump->roots.items;
  const HsHprofRoot *end = roots + dump->roots.length;
  const HsHprofRoot *root = stack->end != NULL ? stack->end : roots;

  for (stack->thread = NULL; root < end && stack->thread == NULL; stack->end = root)
    for (stack->first = root; root < end && root->thread == stack->first->thread; root++)
      if (root->tag == HS_HPROF_ROOT_THREAD && stack->thread == NULL)
        stack->thread = root;
  return stack->thread != NULL;
}

static bool
find_threads (const HsHprof *dump, HsIdMap *threads, GError **error)
{
  const HsHprofRoot *roots = dump->roots.items;

  for (uint64_t i = 0; i < dump->roots.length; i++)
    if (roots[i].tag == HS_HPROF_ROOT_THREAD && roots[i].object != HS_NO_OBJECT &&
        !hs_id_map_set (threads, roots[i].thread, roots[i].object + 1ULL, error))
      return false;
  return true;
}

bool
hs_hprof_add_roots (HsHprof *dump, HsProgress *progress, GError **error)
{
  const HsHprofRoot *roots = dump->roots.items;
  HsVector *locals = &dump->tables->locals;
  const char *labels[UINT8_MAX + 1] = { NULL };
  g_auto (HsIdMap) threads = { 0 };

  if (!find_threads (dump, &threads, error))
    return false;
  for (uint64_t i = 0; i < dump->roots.length; i++)
    {
      const HsHprofRoot *root = &roots[i];
      const uint64_t thread =
          hs_hprof_is_local (root->tag) ? hs_id_map_get (&threads, root->thread) : 0;
      const HsHprofLocal local = { (HsObject) (thread - 1), root->object, root->tag, false };
      bool added = true;

      if (labels[root->tag] == NULL)
        labels[root->tag] = root_label (root->tag);
      if (thread == 0)
        added = hs_heap_add_ranked_root (dump->heap,
                                         (HsRoot){ .object = root->object,
                                                   .strength = HS_STRENGTH_STRONG,
                                                   .rank = root_rank (dump, root),
                                                   .name = labels[root->tag] },
                                         error);
      else if (local.target != HS_NO_OBJECT && local.target != local.thread)
        added = hs_vector_append (locals, &local, 1, sizeof local, error);
      if (!added || !hs_progress_step (progress, i, error))
        return false;
    }
  sort_uniquely (locals, sizeof (HsHprofLocal), compare_locals);
  return true;
}
