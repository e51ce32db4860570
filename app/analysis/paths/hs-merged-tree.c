/* The tree of merged paths. It is a trie of steps, with an edge back to an earlier step where a
 * chain comes round. A round is folded only if each of its steps is like one that is shown just
 * before it, so no field or class on a path is ever hidden. Following a step is one hash lookup. */

#include "analysis/paths/hs-merged-tree.h"

#include "base/hs-units.h"
#include "heap/hs-describe.h"

#include <glib/gi18n.h>

#define MAX_DEPTH 64U
#define MAX_STEPS 100000U
#define LONGEST_ROUND 8U

typedef struct Step Step;

/* Steps of one kind read the same. Each type is the first of those that share its name. */
typedef struct
{
  HsMergedExit exit;
  HsReference reference; /* Without what its words do not show. */
  HsTypeId type;
  HsTypeId represented;
} Kind;

struct Step
{
  HsMergedStep step;
  Step *parent;
  Kind kind;
  uint32_t depth;
  Step *returns_to; /* The earliest step to which a path goes back from here or further on. */
};

typedef struct
{
  const Step *from;
  Kind kind;
} Move;

struct HsMergedPaths
{
  GPtrArray *steps; /* Each after its parent; the top is the first. */
  GStringChunk *strings;
};

struct HsMergedTree
{
  const HsHeap *heap;
  HsMergedPaths *paths;
  HsTypeId *first_namesakes;
  GHashTable *moves; /* Move to the Step that it leads to. */
};

static bool
are_alike (const Kind *a, const Kind *b)
{
  return a->type == b->type && a->represented == b->represented && a->exit == b->exit &&
         a->reference.kind == b->reference.kind && a->reference.strength == b->reference.strength &&
         a->reference.owner == b->reference.owner &&
         g_str_equal (a->reference.name, b->reference.name);
}

static guint
hash_move (const void *data)
{
  const Move *move = data;

  return g_str_hash (move->kind.reference.name) + g_direct_hash (move->from) +
         31 * move->kind.type + move->kind.represented;
}

static gboolean
are_same_move (const void *left, const void *right)
{
  const Move *a = left;
  const Move *b = right;

  return a->from == b->from && are_alike (&a->kind, &b->kind);
}

static const char *
keep (HsMergedTree *tree, char *text)
{
  const char *kept = g_string_chunk_insert_const (tree->paths->strings, text);

  g_free (text);
  return kept;
}

static char *
describe_via (const HsHeap *heap, const Kind *kind)
{
  static const char *const exits[] = {
    [HS_EXIT_DIRECT] = "", [HS_EXIT_FROM_STORAGE] = "[]", [HS_EXIT_FROM_WRAPPED] = "…"
  };
  g_autofree char *words = hs_describe_reference (heap, &kind->reference);
  const char *joint = *kind->reference.name != '\0' ? "." : " ";

  return g_strconcat (exits[kind->exit],
                      kind->exit != HS_EXIT_DIRECT && *words != '\0' ? joint : "", words, NULL);
}

static Step *
add_step (HsMergedTree *tree, Step *parent, Kind kind, HsObject example)
{
  Step *added = g_new (Step, 1);

  *added = (Step){ .step = { .via = keep (tree, describe_via (tree->heap, &kind)),
                             .what = "",
                             .type = HS_NO_TYPE,
                             .example = example,
                             .children = g_ptr_array_new () },
                   .parent = parent,
                   .kind = kind };
  if (parent != NULL)
    {
      added->step.type = hs_heap_type_id (tree->heap, example);
      added->depth = parent->depth + 1;
      g_ptr_array_add (parent->step.children, added);
    }
  g_ptr_array_add (tree->paths->steps, added);
  return added;
}

/* How many of the steps that end in @last it takes to include one like @kind; 0 if too many. The
 * first level is that of the roots, and is no part of a chain. */
static uint32_t
count_back_to (const Step *last, const Kind *kind)
{
  for (uint32_t count = 1; count <= LONGEST_ROUND && last->depth > 1; count++, last = last->parent)
    if (are_alike (&last->kind, kind))
      return count;
  return 0;
}

/* How many of the steps that end in @head it takes to show all from there to @tail, or 0. */
static uint32_t
count_repeating (const Step *head, const Step *tail)
{
  uint32_t most = 1;

  for (; tail != head; tail = tail->parent)
    {
      const uint32_t count = count_back_to (head, &tail->kind);

      if (count == 0)
        return 0;
      most = MAX (most, count);
    }
  return most;
}

static Step *
earlier_of (Step *a, Step *b)
{
  return a == NULL || (b != NULL && b->depth < a->depth) ? b : a;
}

/* Returns the step at which a round closes if a path goes on from @tail by @kind, or NULL. */
static Step *
close_round (Step *tail, const Kind *kind)
{
  for (Step *head = tail; head->depth > 1 && tail->depth - head->depth < LONGEST_ROUND;
       head = head->parent)
    {
      const uint32_t n_repeating = are_alike (&head->kind, kind) ? count_repeating (head, tail) : 0;

      if (n_repeating > 0)
        {
          head->step.n_repeating = MAX (head->step.n_repeating, n_repeating);
          tail->returns_to = earlier_of (tail->returns_to, head);
          return head;
        }
    }
  return NULL;
}

static Kind
find_kind (const HsMergedTree *tree, HsMergedExit exit, const HsReference *reference)
{
  const HsTypeId represented = hs_object_represented_type (tree->heap, reference->target);
  const bool is_static =
      reference->kind == HS_REFERENCE_STATIC || reference->kind == HS_REFERENCE_THREAD_STATIC;
  const bool shows_owner = is_static && reference->is_root && reference->owner != HS_NO_TYPE;

  return (Kind){
    .exit = reference->kind == HS_REFERENCE_ELEMENT ? HS_EXIT_FROM_STORAGE : exit,
    .reference = { .kind = is_static ? reference->kind : HS_REFERENCE_UNNAMED,
                   .strength = reference->is_root ? HS_STRENGTH_STRONG : reference->strength,
                   .is_root = reference->is_root,
                   .name = reference->name != NULL ? reference->name : "",
                   .owner = shows_owner ? tree->first_namesakes[reference->owner] : HS_NO_TYPE },
    .type = tree->first_namesakes[hs_heap_type_id (tree->heap, reference->target)],
    .represented = represented != HS_NO_TYPE ? tree->first_namesakes[represented] : HS_NO_TYPE,
  };
}

HsMergedStep *
hs_merged_tree_follow (HsMergedTree *tree, HsMergedStep *from, HsMergedExit exit,
                       const HsReference *reference)
{
  Step *parent = (Step *) from;
  Move move = { parent, find_kind (tree, exit, reference) };
  Step *next = g_hash_table_lookup (tree->moves, &move);

  if (next != NULL)
    return &next->step;
  next = close_round (parent, &move.kind);
  if (next == NULL && (parent->depth == MAX_DEPTH || tree->paths->steps->len == MAX_STEPS))
    return NULL;
  move.kind.reference.name =
      g_string_chunk_insert_const (tree->paths->strings, move.kind.reference.name);
  if (next == NULL)
    next = add_step (tree, parent, move.kind, reference->target);
  g_hash_table_insert (tree->moves, g_memdup2 (&move, sizeof move), next);
  return &next->step;
}

static const char *
name_class (HsMergedTree *tree, const Step *step, bool in_full)
{
  const bool is_class = step->kind.represented != HS_NO_TYPE;
  const HsType *type =
      hs_heap_type (tree->heap, is_class ? step->kind.represented : step->kind.type);

  return keep (
      tree, g_strconcat (is_class ? "class " : "", in_full ? type->name : type->simple_name, NULL));
}

/* Siblings that would read the same get their packages. */
static void
name_children (HsMergedTree *tree, const GPtrArray *children)
{
  g_autoptr (GHashTable) by_text = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, NULL);

  for (guint i = 0; i < children->len; i++)
    {
      Step *child = children->pdata[i];
      const char *simple = name_class (tree, child, false);
      char *text = g_strconcat (child->step.via, "\n", simple, NULL);
      Step *twin = g_hash_table_lookup (by_text, text);

      child->step.what = twin != NULL ? name_class (tree, child, true) : simple;
      if (twin != NULL)
        twin->step.what = name_class (tree, twin, true);
      g_hash_table_insert (by_text, text, child);
    }
}

/* A round that passes through @step also hides what repeats at @step. */
static void
widen_outer_rounds (Step *step)
{
  const uint32_t first_depth = step->depth + 1 - step->step.n_repeating;

  if (step->returns_to == NULL || step->returns_to->depth >= step->depth)
    return;
  step->parent->returns_to = earlier_of (step->parent->returns_to, step->returns_to);
  for (Step *head = step->parent; head->depth >= MAX (step->returns_to->depth, first_depth);
       head = head->parent)
    if (head->step.n_repeating > 0)
      head->step.n_repeating = MAX (head->step.n_repeating, head->depth + 1 - first_depth);
}

static int
compare_steps (const void *left, const void *right)
{
  const HsMergedStep *a = *(HsMergedStep *const *) left;
  const HsMergedStep *b = *(HsMergedStep *const *) right;

  return a->shallow != b->shallow ? HS_COMPARE (b->shallow, a->shallow)
                                  : HS_COMPARE (b->n_instances, a->n_instances);
}

/* A step whose paths all go back to an earlier one is left out. */
HsMergedPaths *
hs_merged_tree_finish (HsMergedTree *tree)
{
  for (guint i = tree->paths->steps->len; i-- > 0;)
    {
      Step *at = g_ptr_array_index (tree->paths->steps, i);
      GPtrArray *children = at->step.children;

      g_ptr_array_sort (children, compare_steps);
      while (children->len > 0 &&
             ((HsMergedStep *) children->pdata[children->len - 1])->n_instances == 0)
        g_ptr_array_set_size (children, (int) children->len - 1);
      name_children (tree, children);
      if (at->parent != NULL)
        {
          widen_outer_rounds (at);
          at->parent->step.n_instances += at->step.n_instances;
          at->parent->step.shallow += at->step.shallow;
        }
    }
  return g_steal_pointer (&tree->paths);
}

static HsTypeId *
find_first_namesakes (const HsHeap *heap)
{
  g_autoptr (GHashTable) by_name = g_hash_table_new (g_str_hash, g_str_equal);
  HsTypeId *firsts = g_new (HsTypeId, hs_heap_n_types (heap));

  for (HsTypeId type = 0; type < hs_heap_n_types (heap); type++)
    {
      const char *name = hs_heap_type (heap, type)->name;
      const HsTypeId *first = g_hash_table_lookup (by_name, name);

      firsts[type] = first != NULL ? *first : type;
      if (first == NULL)
        g_hash_table_insert (by_name, (char *) name, &firsts[type]);
    }
  return firsts;
}

static void
free_step (void *data)
{
  g_ptr_array_unref (((HsMergedStep *) data)->children);
  g_free (data);
}

HsMergedTree *
hs_merged_tree_new (const HsHeap *heap)
{
  HsMergedTree *tree = g_new (HsMergedTree, 1);

  *tree = (HsMergedTree){ .heap = heap,
                          .paths = g_atomic_rc_box_new0 (HsMergedPaths),
                          .first_namesakes = find_first_namesakes (heap),
                          .moves = g_hash_table_new_full (hash_move, are_same_move, g_free, NULL) };
  tree->paths->steps = g_ptr_array_new_with_free_func (free_step);
  tree->paths->strings = g_string_chunk_new (4096);
  add_step (tree, NULL,
            (Kind){ .reference.name = "", .type = HS_NO_TYPE, .represented = HS_NO_TYPE },
            HS_NO_OBJECT);
  return tree;
}

void
hs_merged_tree_free (HsMergedTree *tree)
{
  g_clear_pointer (&tree->paths, hs_merged_paths_unref);
  g_hash_table_unref (tree->moves);
  g_free (tree->first_namesakes);
  g_free (tree);
}

HsMergedStep *
hs_merged_tree_top (HsMergedTree *tree)
{
  return g_ptr_array_index (tree->paths->steps, 0);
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

char *
hs_merged_step_annotate (const HsMergedStep *step, const char *text)
{
  g_autofree char *n_beyond = hs_format_count (step->n_beyond);
  g_autofree char *beyond = g_strdup_printf (
      ngettext ("(%s path goes on from here)", "(%s paths go on from here)", step->n_beyond),
      n_beyond);
  g_autofree char *repeating = g_strdup_printf (
      ngettext ("(the last %u step repeats)", "(the last %u steps repeat)", step->n_repeating),
      step->n_repeating);
  GString *annotated = g_string_new (text);

  if (step->n_repeating > 0)
    g_string_append_printf (annotated, " %s",
                            step->n_repeating == 1 ? _ ("(this step repeats)") : repeating);
  if (step->n_beyond > 0)
    g_string_append_printf (annotated, " %s", beyond);
  return g_string_free (annotated, FALSE);
}
