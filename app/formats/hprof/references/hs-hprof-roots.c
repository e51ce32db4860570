/* Turns root records into the heap's roots. A local variable whose thread is known becomes a
 * reference from that thread instead, so that the thread retains what only its stack holds. */

#include "formats/hprof/hs-hprof-private.h"

#include <glib/gi18n.h>

typedef struct
{
  const char *label;
  HsRank rank;
} Kind;

static const Kind kinds[UINT8_MAX + 1] = {
  [HS_HPROF_ROOT_JNI_GLOBAL] = { .label = N_ ("JNI global"), .rank = HS_RANK_LASTING },
  [HS_HPROF_ROOT_JNI_LOCAL] = { .label = N_ ("JNI local"), .rank = HS_RANK_LOCAL },
  [HS_HPROF_ROOT_JAVA_FRAME] = { .label = N_ ("local variable"), .rank = HS_RANK_LOCAL },
  [HS_HPROF_ROOT_NATIVE_STACK] = { .label = N_ ("native stack"), .rank = HS_RANK_LOCAL },
  [HS_HPROF_ROOT_STICKY_CLASS] = { .label = N_ ("system class"), .rank = HS_RANK_LASTING },
  [HS_HPROF_ROOT_THREAD_BLOCK] = { .label = N_ ("thread block"), .rank = HS_RANK_LOCAL },
  [HS_HPROF_ROOT_MONITOR] = { .label = N_ ("busy monitor"), .rank = HS_RANK_LOCAL },
  [HS_HPROF_ROOT_THREAD] = { .label = N_ ("thread"), .rank = HS_RANK_LASTING },
  [HS_HPROF_ROOT_INTERNED_STRING] = { .label = N_ ("interned string"), .rank = HS_RANK_INTERNAL },
  [HS_HPROF_ROOT_FINALIZING] = { .label = N_ ("awaiting finalization"), .rank = HS_RANK_INTERNAL },
  [HS_HPROF_ROOT_DEBUGGER] = { .label = N_ ("debugger"), .rank = HS_RANK_INTERNAL },
  [HS_HPROF_ROOT_REFERENCE_CLEANUP] = { .label = N_ ("reference cleanup"),
                                        .rank = HS_RANK_INTERNAL },
  [HS_HPROF_ROOT_VM_INTERNAL] = { .label = N_ ("VM internal"), .rank = HS_RANK_INTERNAL },
  [HS_HPROF_ROOT_JNI_MONITOR] = { .label = N_ ("JNI monitor"), .rank = HS_RANK_LOCAL },
  [HS_HPROF_ROOT_UNKNOWN] = { .label = N_ ("unknown root"), .rank = HS_RANK_INTERNAL },
};

static const Kind *
kind_of (const HsHprofRoot *root)
{
  return &kinds[kinds[root->tag].label != NULL ? root->tag : HS_HPROF_ROOT_UNKNOWN];
}

/* From Android 8 on, all that the zygote made is a "VM internal" root. Its classes stay lasting,
 * so that a path still starts at the static field. */
static HsRank
root_rank (const HsHprof *dump, const HsHprofRoot *root)
{
  const HsRank rank = kind_of (root)->rank;

  return rank == HS_RANK_INTERNAL && hs_hprof_represented_class (dump, root->object) != HS_NO_TYPE
             ? HS_RANK_LASTING
             : rank;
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
        labels[root->tag] = gettext (kind_of (root)->label);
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
