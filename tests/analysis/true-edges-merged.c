/* Reads a tree of merged paths as a user would, and follows it through the dump. From the objects
 * that a step can mean come those that each of its children can. A step is true if those include
 * its example and are at least as many as it claims. */

#include "true-edges.h"

#include "analysis/paths/hs-merged-paths.h"
#include "heap/hs-describe.h"

static GHashTable *
set_new (void)
{
  return g_hash_table_new (NULL, NULL);
}

static char *
name_kind (const HsHeap *heap, const char *via, HsObject object)
{
  const HsTypeId represented = hs_object_represented_type (heap, object);

  return g_strjoin ("\n", via, hs_heap_type_of (heap, object)->name,
                    represented != HS_NO_TYPE ? hs_heap_type (heap, represented)->name : NULL,
                    NULL);
}

/* Where one step can lead: each kind of step, to a set of objects. */
typedef struct
{
  const HsAnalysis *analysis;
  GHashTable *targets;
  GHashTable *entered;
} Reach;

static void
add_target (Reach *reach, const char *prefix, const Edge *edge)
{
  const HsHeap *heap = hs_analysis_heap (reach->analysis);
  const char *member = edge->reference.name;
  const char *start = edge->reference.kind == HS_REFERENCE_ELEMENT ? "[]" : prefix;
  g_autofree char *name = g_strconcat (start, member != NULL ? "." : "", member, NULL);
  g_autofree char *via =
      *start == '\0' ? g_strdup (edge->text)
                     : hs_describe_reference (
                           heap, &(HsReference){ .strength = edge->strength, .name = name });
  char *kind = name_kind (heap, via, edge->target);
  GHashTable *set = g_hash_table_lookup (reach->targets, kind);

  if (set == NULL)
    g_hash_table_insert (reach->targets, kind, set = set_new ());
  else
    g_free (kind);
  g_hash_table_add (set, GUINT_TO_POINTER (edge->target));
}

/* The way that a step from inside a collection starts, if @edge leads there; else NULL. */
static const char *
prefix_inside (const HsHeap *heap, HsObject holder, bool is_inside, const Edge *edge)
{
  const HsTypeFlags flags = hs_heap_type_of (heap, edge->target)->flags;
  HsCollection collection;
  const bool is_decoded = hs_object_collection (heap, holder, &collection);

  if (edge->strength != HS_STRENGTH_STRONG ||
      !(is_inside || (hs_heap_type_of (heap, holder)->flags & HS_TYPE_COLLECTION)))
    return NULL;
  if (is_decoded && edge->target == collection.delegate)
    return "…";
  return (flags & HS_TYPE_COLLECTION_PART) || (is_decoded && edge->target == collection.storage)
             ? "[]"
             : NULL;
}

static void
add_holder (Reach *reach, HsObject start)
{
  const HsHeap *heap = hs_analysis_heap (reach->analysis);
  g_autoptr (GPtrArray) pending = g_ptr_array_new (); /* Objects, each with its prefix. */

  g_ptr_array_add (pending, GUINT_TO_POINTER (start));
  g_ptr_array_add (pending, (char *) "");
  for (guint next = 0; next < pending->len; next += 2)
    {
      const HsObject holder = GPOINTER_TO_UINT (pending->pdata[next]);
      const char *prefix = pending->pdata[next + 1];
      g_autoptr (GArray) edges = list_edges (heap, holder);

      for (guint i = 0; i < edges->len; i++)
        {
          const Edge *edge = &g_array_index (edges, Edge, i);
          const char *inside = prefix_inside (heap, holder, next > 0, edge);

          if (!keeps_alive (reach->analysis, holder, edge))
            continue;
          add_target (reach, prefix, edge);
          if (inside != NULL && g_hash_table_add (reach->entered, GUINT_TO_POINTER (edge->target)))
            {
              g_ptr_array_add (pending, GUINT_TO_POINTER (edge->target));
              g_ptr_array_add (pending, (char *) inside);
            }
        }
    }
}

static GHashTable *
step_from (const HsAnalysis *analysis, GHashTable *holders)
{
  g_autoptr (GHashTable) entered = set_new ();
  Reach reach = { analysis,
                  g_hash_table_new_full (g_str_hash, g_str_equal, g_free,
                                         (GDestroyNotify) g_hash_table_unref),
                  entered };
  GHashTableIter each;
  void *holder;

  for (g_hash_table_iter_init (&each, holders); g_hash_table_iter_next (&each, &holder, NULL);)
    add_holder (&reach, GPOINTER_TO_UINT (holder));
  return reach.targets;
}

/* Adds to @objects what further rounds lead to. @kinds are those of the steps so far. */
static void
go_round (const HsAnalysis *analysis, const GPtrArray *kinds, uint32_t n_repeating,
          GHashTable *objects)
{
  g_autoptr (GHashTable) seen = set_new ();
  g_autoptr (GHashTable) frontier = g_hash_table_ref (objects);

  g_assert_cmpuint (n_repeating, <, kinds->len);
  while (g_hash_table_size (frontier) > 0)
    {
      g_autoptr (GHashTable) targets = step_from (analysis, frontier);

      g_hash_table_unref (frontier);
      frontier = set_new ();
      for (guint i = kinds->len - n_repeating; i < kinds->len; i++)
        {
          GHashTable *set = g_hash_table_lookup (targets, kinds->pdata[i]);
          GHashTableIter each;
          void *object;

          if (set == NULL)
            continue;
          for (g_hash_table_iter_init (&each, set); g_hash_table_iter_next (&each, &object, NULL);)
            {
              if (g_hash_table_add (seen, object))
                g_hash_table_add (frontier, object);
              if (i + 1 == kinds->len)
                g_hash_table_add (objects, object);
            }
        }
    }
}

static GHashTable *
list_starts (const HsAnalysis *analysis, const HsMergedStep *step, const char *kind)
{
  const HsHeap *heap = hs_analysis_heap (analysis);
  const char *name = hs_heap_type (heap, step->type)->name;
  GHashTable *starts = set_new ();

  for (HsObject object = 0; object < heap->n_objects; object++)
    if (g_str_equal (hs_heap_type_of (heap, object)->name, name))
      {
        g_autofree char *own = name_kind (heap, step->via, object);

        if (g_str_equal (own, kind) && is_start (analysis, object, step->via))
          g_hash_table_add (starts, GUINT_TO_POINTER (object));
      }
  return starts;
}

/* @objects is NULL for the top. */
static void
check_children (const HsAnalysis *analysis, const HsMergedStep *step, const char *wanted,
                GHashTable *objects, GPtrArray *kinds)
{
  const HsHeap *heap = hs_analysis_heap (analysis);
  g_autoptr (GHashTable) targets =
      objects != NULL && step->children->len > 0 ? step_from (analysis, objects) : NULL;
  g_autoptr (GHashTable) lines = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, NULL);
  uint32_t n_ending_here = step->n_instances - step->n_beyond;

  for (guint i = 0; i < step->children->len; i++)
    {
      const HsMergedStep *child = step->children->pdata[i];
      g_autofree char *kind = name_kind (heap, child->via, child->example);
      g_autoptr (GHashTable) starts = objects == NULL ? list_starts (analysis, child, kind) : NULL;
      GHashTable *meant = objects == NULL ? starts : g_hash_table_lookup (targets, kind);

      if (meant == NULL)
        g_error ("no %s leads through “%s” to %s", step->what, child->via, child->what);
      g_ptr_array_add (kinds, kind);
      if (child->n_repeating > 0)
        go_round (analysis, kinds, child->n_repeating, meant);
      g_assert_true (g_hash_table_contains (meant, GUINT_TO_POINTER (child->example)));
      g_assert_cmpuint (child->n_objects, <=, g_hash_table_size (meant));
      g_assert_true (g_hash_table_add (lines, g_strconcat (child->via, "\n", child->what, NULL)));
      check_children (analysis, child, wanted, meant, kinds);
      g_ptr_array_set_size (kinds, (int) kinds->len - 1);
      n_ending_here -= child->n_instances;
      coverage.n_merged_chains += child->n_repeating == 1;
      coverage.n_merged_rounds += child->n_repeating > 1;
      coverage.n_merged_collections += g_str_has_prefix (child->via, "[].");
    }

  const bool is_wanted =
      objects != NULL && g_str_equal (hs_heap_type (heap, step->type)->name, wanted);
  g_assert_cmpuint (n_ending_here, ==, is_wanted ? step->n_objects : 0);
}

void
check_merged_paths (HsAnalysis *analysis, uint32_t n_samples)
{
  const HsHeap *heap = hs_analysis_heap (analysis);
  g_autoptr (GHashTable) asked = g_hash_table_new (g_str_hash, g_str_equal);

  for (HsObject object = 0; object < heap->n_objects; object += heap->n_objects / n_samples + 1)
    {
      const char *name = hs_heap_type_of (heap, object)->name;

      if (!g_hash_table_add (asked, (char *) name))
        continue;

      g_autoptr (GArray) types = hs_heap_find_types (heap, name);
      g_autoptr (HsMergedPaths) paths = hs_merged_paths_new (analysis, types, NULL, NULL);
      g_autoptr (GPtrArray) kinds = g_ptr_array_new ();
      uint64_t n_instances = 0;

      for (guint i = 0; i < types->len; i++)
        n_instances +=
            hs_heap_tally (heap, g_array_index (types, HsTypeId, i), HS_ALL_SPACES).count;
      g_assert_cmpuint (hs_merged_paths_top (paths)->n_instances, ==, n_instances);
      check_children (analysis, hs_merged_paths_top (paths), name, NULL, kinds);
    }
}
