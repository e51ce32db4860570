/* Matches the classes of two dumps by their stable names, and sums each side by class and package.
 * Retained sizes take one pass over each dominator tree. */

#include "analysis/compare/hs-comparison.h"

#include "analysis/classes/hs-name-filter.h"
#include "analysis/compare/hs-stable-names.h"
#include "analysis/dominators/hs-group-sum.h"
#include "analysis/hs-analysis-private.h"
#include "base/hs-ref-count.h"
#include "heap/hs-type-name.h"

#include <glib/gi18n.h>

typedef struct Change Change;

struct Change
{
  HsChange change;
  Change *parent;
  HsGroupSum sum; /* Of the heap that is being added. */
};

struct HsComparison
{
  Change whole;
  GPtrArray *packages;
  GHashTable *classes_by_name; /* These two own the changes. */
  GHashTable *packages_by_name;
  GStringChunk *strings;
};

static Change *
add_change (HsComparison *comparison, GHashTable *by_name, const char *name, Change *parent)
{
  Change *added = g_new0 (Change, 1);

  added->change.name = g_string_chunk_insert (comparison->strings, name);
  added->change.simple_name = added->change.name;
  added->change.type_before = added->change.type_after = HS_NO_TYPE;
  added->parent = parent;
  g_hash_table_insert (by_name, (char *) added->change.name, added);
  return added;
}

static Change *
find_package (HsComparison *comparison, const char *package)
{
  const char *name = *package != '\0' ? package : _ ("(no package)");
  Change *found = g_hash_table_lookup (comparison->packages_by_name, name);

  if (found == NULL)
    {
      found = add_change (comparison, comparison->packages_by_name, name, &comparison->whole);
      found->change.classes = g_ptr_array_new ();
      g_ptr_array_add (comparison->packages, found);
    }
  return found;
}

static Change *
find_class (HsComparison *comparison, const HsType *type, const char *name, bool matches)
{
  Change *found = g_hash_table_lookup (comparison->classes_by_name, name);

  if (found == NULL)
    {
      const bool is_renamed = !g_str_equal (name, type->name);
      g_autofree char *simple_name =
          is_renamed ? hs_type_name_simple (name) : g_strdup (type->simple_name);
      g_autofree char *package =
          is_renamed ? hs_type_name_package (name) : g_strdup (type->package);

      found = add_change (comparison, comparison->classes_by_name, name,
                          matches ? find_package (comparison, package) : &comparison->whole);
      found->change.simple_name = g_string_chunk_insert (comparison->strings, simple_name);
      for (Change *group = found->parent; group != NULL && matches; group = group->parent)
        g_ptr_array_add (group->change.classes, found);
    }
  return found;
}

static HsTotals *
side_of (Change *change, bool is_after)
{
  return is_after ? &change->change.after : &change->change.before;
}

/* Classes that merge may dominate each other, so their own retained sizes cannot be added up. */
static bool
add_retained (Change *const *classes, const HsAnalysis *analysis, bool is_after,
              HsProgress *progress, GError **error)
{
  const HsDominatorTree *tree = hs_analysis_tree (analysis);
  const HsHeap *heap = hs_analysis_heap (analysis);
  g_autofree HsGroupSum **by_type = g_new (HsGroupSum *, hs_heap_n_types (heap));

  for (HsTypeId type = 0; type < hs_heap_n_types (heap); type++)
    by_type[type] = &classes[type]->sum;
  hs_progress_begin (progress, _ ("Comparing"), tree->n_places);
  if (!hs_group_sum_by_type (by_type, heap, tree, HS_ALL_SPACES, progress, error))
    return false;
  for (HsTypeId type = 0; type < hs_heap_n_types (heap); type++)
    for (Change *at = classes[type]; at != NULL; at = at->parent)
      side_of (at, is_after)->retained = at->sum.retained;
  return true;
}

static bool
add_heap (HsComparison *comparison, const HsHeap *heap, const HsAnalysis *analysis,
          const GPtrArray *names, const char *filter, bool is_after, HsProgress *progress,
          GError **error)
{
  g_autofree Change **by_type = g_new0 (Change *, hs_heap_n_types (heap));
  g_autofree char *folded = hs_name_filter_new (filter);

  for (HsTypeId type = 0; type < hs_heap_n_types (heap); type++)
    {
      const HsTally tally = hs_heap_tally (heap, type, HS_ALL_SPACES);
      Change *class =
          find_class (comparison, hs_heap_type (heap, type), names->pdata[type],
                      hs_name_filter_matches (heap->runtime->language, folded, names->pdata[type]));
      HsTypeId *shown = is_after ? &class->change.type_after : &class->change.type_before;

      if (*shown == HS_NO_TYPE || tally.count > hs_heap_tally (heap, *shown, HS_ALL_SPACES).count)
        *shown = type;
      by_type[type] = class;
      for (Change *at = class; at != NULL; at = at->parent)
        {
          side_of (at, is_after)->count += tally.count;
          side_of (at, is_after)->shallow += tally.shallow;
          side_of (at, is_after)->padding += tally.padding;
          at->sum = (HsGroupSum){ .parent = at->parent != NULL ? &at->parent->sum : NULL };
        }
      if (!hs_progress_check (progress, error))
        return false;
    }
  return analysis == NULL || add_retained (by_type, analysis, is_after, progress, error);
}

static void
free_package (void *data)
{
  g_ptr_array_unref (((HsChange *) data)->classes);
  g_free (data);
}

HsComparison *
hs_comparison_new (const HsHeap *before, const HsAnalysis *before_analysis, const HsHeap *after,
                   const HsAnalysis *after_analysis, const char *filter, HsProgress *progress,
                   GError **error)
{
  g_autoptr (HsComparison) comparison = g_atomic_rc_box_new0 (HsComparison);
  HsChange *whole = &comparison->whole.change;
  g_auto (HsStableNames) names = { 0 };

  whole->name = whole->simple_name = _ ("All classes");
  whole->type_before = whole->type_after = HS_NO_TYPE;
  whole->classes = g_ptr_array_new ();
  comparison->packages = g_ptr_array_new ();
  comparison->classes_by_name = g_hash_table_new_full (g_str_hash, g_str_equal, NULL, g_free);
  comparison->packages_by_name =
      g_hash_table_new_full (g_str_hash, g_str_equal, NULL, free_package);
  comparison->strings = g_string_chunk_new (1 << 16);

  if (before_analysis == NULL || after_analysis == NULL)
    before_analysis = after_analysis = NULL;
  if (!hs_stable_names_init (&names, before, after, progress, error) ||
      !add_heap (comparison, before, before_analysis, names.before, filter, false, progress,
                 error) ||
      !add_heap (comparison, after, after_analysis, names.after, filter, true, progress, error))
    return NULL;
  return g_steal_pointer (&comparison);
}

static void
clear_comparison (void *data)
{
  HsComparison *comparison = data;

  g_ptr_array_unref (comparison->whole.change.classes);
  g_ptr_array_unref (comparison->packages);
  g_hash_table_unref (comparison->classes_by_name);
  g_hash_table_unref (comparison->packages_by_name);
  g_string_chunk_free (comparison->strings);
}

HS_DEFINE_REF_COUNTED (HsComparison, comparison, hs_comparison, clear_comparison)

const HsChange *
hs_comparison_whole (const HsComparison *comparison)
{
  return &comparison->whole.change;
}

const GPtrArray *
hs_comparison_packages (const HsComparison *comparison)
{
  return comparison->packages;
}

int64_t
hs_change_delta (const HsChange *change, HsSortKey key)
{
  const HsTotals *before = &change->before;
  const HsTotals *after = &change->after;

  switch (key)
    {
    case HS_SORT_COUNT:
      return (int64_t) (after->count - before->count);
    case HS_SORT_PADDING:
      return (int64_t) (after->padding - before->padding);
    case HS_SORT_RETAINED:
      return (int64_t) (after->retained - before->retained);
    default:
      return (int64_t) (after->shallow - before->shallow);
    }
}

/* A package's classes may change by amounts that cancel out. */
static bool
has_changed (const HsChange *change)
{
  bool changed = memcmp (&change->before, &change->after, sizeof (HsTotals)) != 0;

  for (guint i = 0; change->classes != NULL && i < change->classes->len && !changed; i++)
    {
      const HsChange *class = change->classes->pdata[i];

      changed = memcmp (&class->before, &class->after, sizeof (HsTotals)) != 0;
    }
  return changed;
}

static int
compare_changes (const void *left, const void *right, void *data)
{
  const HsChange *a = *(HsChange *const *) left;
  const HsChange *b = *(HsChange *const *) right;
  const HsSortOrder *order = data;
  const HsSortKey keys[] = { order->key, HS_SORT_RETAINED };
  const int direction = order->ascending ? 1 : -1;

  if (order->key == HS_SORT_NAME)
    return direction * g_ascii_strcasecmp (a->name, b->name);
  for (size_t i = 0; i < G_N_ELEMENTS (keys); i++)
    if (hs_change_delta (a, keys[i]) != hs_change_delta (b, keys[i]))
      return direction * HS_COMPARE (hs_change_delta (a, keys[i]), hs_change_delta (b, keys[i]));
  return strcmp (a->name, b->name);
}

GPtrArray *
hs_changes_select (const GPtrArray *changes, HsSortOrder order)
{
  GPtrArray *selected = g_ptr_array_new ();

  for (guint i = 0; i < changes->len; i++)
    if (has_changed (changes->pdata[i]))
      g_ptr_array_add (selected, changes->pdata[i]);
  g_ptr_array_sort_with_data (selected, compare_changes, &order);
  return selected;
}
