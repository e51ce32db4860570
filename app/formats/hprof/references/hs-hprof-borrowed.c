/* Finds the locals and iterators that merely borrow a part of another object.
 *
 * A thread that is caught inside ArrayList.grow (), as it often is at an OutOfMemoryError, has the
 * list's array in a local. With two holders the array would fall to the thread, and the list would
 * retain nothing. The same goes for a hash table, a node of a linked list or tree, and the buffer
 * of a StringBuilder or of a program's own class. An iterator's hold on a node has the same effect.
 *
 * Such a reference gets HS_RANK_BORROWED and stays strong. Whether an owner really holds the part
 * is for the analysis to find out, so a wrong verdict here changes no object's strength.
 *
 * The cost is one record for each local. The heap's collections are read only if library code holds
 * a long array whose owner is not on its stack. */

#include "base/hs-bisect.h"
#include "formats/hprof/hs-hprof-private.h"

#define MAX_OWNER_REFERENCES 256U
#define LONG_ARRAY_ELEMENTS 1024U

/* An array among the locals of one thread. */
typedef struct
{
  HsObject object;
  uint32_t frame; /* The outermost that holds it. */
  bool is_lent;
} HeldArray;

/* What is known of a long array that library code holds. */
enum
{
  NO_COLLECTION_YET = 1,
  IN_COLLECTION,
};

typedef struct
{
  const HsHprof *dump;
  HsVector arrays;  /* HeldArray, of the thread at hand, by object and then outermost first. */
  HsIdMap doubtful; /* By array. */
  HsVector waiting; /* The HsHprofLocal * that hold those. */
} Finder;

static void
clear_finder (Finder *finder)
{
  hs_vector_clear (&finder->arrays);
  hs_id_map_clear (&finder->doubtful);
  hs_vector_clear (&finder->waiting);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (Finder, clear_finder)

static bool
is_frame_local (const HsHprofRoot *root)
{
  return root->tag == HS_HPROF_ROOT_JAVA_FRAME && root->object != HS_NO_OBJECT;
}

static bool
has_flag (const HsHprof *dump, HsObject object, HsTypeFlags flag)
{
  return (hs_heap_type_of (dump->heap, object)->flags & flag) != 0;
}

static int
compare_arrays (const void *left, const void *right)
{
  const HeldArray *a = left;
  const HeldArray *b = right;

  return a->object != b->object ? HS_COMPARE (a->object, b->object)
                                : HS_COMPARE (b->frame, a->frame);
}

static bool
list_arrays (Finder *finder, const HsHprofStack *stack, GError **error)
{
  finder->arrays.length = 0;
  for (const HsHprofRoot *root = stack->first; root < stack->end; root++)
    if (is_frame_local (root) && has_flag (finder->dump, root->object, HS_TYPE_ARRAY) &&
        !hs_vector_append (&finder->arrays, &(HeldArray){ root->object, root->detail, false }, 1,
                           sizeof (HeldArray), error))
      return false;
  hs_vector_sort (&finder->arrays, sizeof (HeldArray), compare_arrays);
  return true;
}

static HeldArray *
find_array (const Finder *finder, HsObject object)
{
  HeldArray *arrays = finder->arrays.items;
  const uint64_t index = hs_count_below (HeldArray, arrays, finder->arrays.length, object, object);

  return index < finder->arrays.length && arrays[index].object == object ? &arrays[index] : NULL;
}

typedef struct
{
  const Finder *finder;
  const HsHprofRoot *owner;
  uint32_t trace;
  uint32_t n_references;
} Lender;

/* Android records no frames, and there only a collection is trusted to own its array. */
static bool
runs_own_method (const Lender *lender)
{
  const HsHprof *dump = lender->finder->dump;
  const HsObject owner = lender->owner->object;
  const HsTypeId type = hs_hprof_stack_frame (dump, lender->trace, lender->owner->detail).type;

  return type == HS_NO_TYPE
             ? has_flag (dump, owner, HS_TYPE_COLLECTION)
             : hs_hprof_is_subclass (dump, hs_heap_type_id (dump->heap, owner), type);
}

/* A caller that has the array too may have made it and handed it in, and then keeps its claim. */
static bool
lend (const HsReference *reference, void *data)
{
  Lender *lender = data;
  HeldArray *array = find_array (lender->finder, reference->target);

  if (array != NULL && reference->strength == HS_STRENGTH_STRONG &&
      reference->kind != HS_REFERENCE_LOCAL)
    array->is_lent |= array->frame < lender->owner->detail ||
                      (array->frame == lender->owner->detail && runs_own_method (lender));
  return ++lender->n_references < MAX_OWNER_REFERENCES;
}

static void
find_lent_arrays (const Finder *finder, const HsHprofStack *stack)
{
  const HsHprof *dump = finder->dump;

  for (const HsHprofRoot *root = stack->first; root < stack->end; root++)
    if (is_frame_local (root) && hs_hprof_record (dump, root->object).tag == HS_HPROF_INSTANCE)
      hs_hprof_references (dump->heap, root->object, false, lend,
                           &(Lender){ finder, root, stack->thread->detail, 0 });
}

/* Compiled code forgets "this" once it has read the array, so the owner may be on no stack. */
static bool
is_long_array_in_library (const HsHprof *dump, const HeldArray *array, uint32_t trace)
{
  const HsTypeId type = hs_hprof_stack_frame (dump, trace, array->frame).type;

  return type != HS_NO_TYPE && dump->classes[type].loader_id == 0 &&
         !has_flag (dump, array->object, HS_TYPE_PRIMITIVE_ARRAY) &&
         hs_hprof_record (dump, array->object).length >= LONG_ARRAY_ELEMENTS;
}

static bool
judge_local (Finder *finder, HsHprofLocal *local, uint32_t trace, GError **error)
{
  const HeldArray *array = find_array (finder, local->target);

  local->is_borrowed = has_flag (finder->dump, local->target, HS_TYPE_COLLECTION_PART) ||
                       (array != NULL && array->is_lent);
  if (local->is_borrowed || array == NULL || !is_long_array_in_library (finder->dump, array, trace))
    return true;
  return hs_id_map_set (&finder->doubtful, local->target, NO_COLLECTION_YET, error) &&
         hs_vector_append (&finder->waiting, (const void *) &local, 1, sizeof (HsHprofLocal *),
                           error);
}

static bool
judge_stack (Finder *finder, const HsHprofStack *stack, GError **error)
{
  const HsVector *all = &finder->dump->tables->locals;
  HsHprofLocal *locals = all->items;
  const HsObject thread = stack->thread->object;

  if (!list_arrays (finder, stack, error))
    return false;
  if (finder->arrays.length > 0)
    find_lent_arrays (finder, stack);
  for (uint64_t i = hs_count_below (HsHprofLocal, locals, all->length, thread, thread);
       i < all->length && locals[i].thread == thread; i++)
    if (locals[i].tag == HS_HPROF_ROOT_JAVA_FRAME &&
        !judge_local (finder, &locals[i], stack->thread->detail, error))
      return false;
  return true;
}

static bool
claim (const HsReference *reference, void *data)
{
  HsIdPair *slot = hs_id_map_slot (data, reference->target);

  if (slot->value != 0)
    slot->value = IN_COLLECTION;
  return true;
}

static bool
settle_doubts (Finder *finder, HsProgress *progress, GError **error)
{
  const HsHeap *heap = finder->dump->heap;

  for (HsObject object = 0; object < heap->n_objects; object++)
    {
      if (has_flag (finder->dump, object, HS_TYPE_COLLECTION))
        hs_hprof_references (heap, object, false, claim, &finder->doubtful);
      if (!hs_progress_check_at (progress, object, error))
        return false;
    }
  for (uint64_t i = 0; i < finder->waiting.length; i++)
    {
      HsHprofLocal *local = hs_vector_at (&finder->waiting, HsHprofLocal *, i);

      local->is_borrowed = hs_id_map_get (&finder->doubtful, local->target) == IN_COLLECTION;
    }
  return true;
}

static bool
is_iterator (const HsHprofClass *klass)
{
  static const char *const endings[] = { "Iterator", "Spliterator", "Itr", "Traverser",
                                         "Enumerator" };

  if (klass->loader_id == 0 && g_str_has_prefix (klass->name, "java.util."))
    for (size_t i = 0; i < G_N_ELEMENTS (endings); i++)
      if (g_str_has_suffix (klass->name, endings[i]))
        return true;
  return false;
}

bool
hs_hprof_find_borrowers (HsHprof *dump, HsProgress *progress, GError **error)
{
  g_auto (Finder) finder = { .dump = dump };
  g_auto (HsIdMap) judged = { 0 }; /* A damaged dump can give one thread any number of stacks. */

  for (HsTypeId type = 0; type < dump->n_classes; type++)
    if (is_iterator (&dump->classes[type]))
      dump->tables->plans[type].flags |= HS_HPROF_PLAN_ITERATOR;
  for (HsHprofStack stack = { 0 }; hs_hprof_next_stack (dump, &stack);)
    if (hs_id_map_get (&judged, stack.thread->object) == 0 &&
        !(hs_id_map_set (&judged, stack.thread->object, true, error) &&
          judge_stack (&finder, &stack, error) &&
          hs_progress_check_at (progress, judged.length, error)))
      return false;
  return finder.waiting.length == 0 || settle_doubts (&finder, progress, error);
}
