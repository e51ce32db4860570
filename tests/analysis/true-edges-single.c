/* The views that show the path to one object, or one step of it. */

#include "true-edges.h"

#include "analysis/objects/hs-object-list.h"
#include "analysis/paths/hs-all-paths.h"
#include "analysis/paths/hs-holding.h"
#include "analysis/suspects/hs-suspects.h"
#include "analysis/waste/hs-waste.h"
#include "heap/hs-describe.h"

#include <inttypes.h>

#define N_OTHER_PATHS 4U

static const HsPathStep *
step_at (const GArray *path, guint index)
{
  return &g_array_index (path, HsPathStep, index);
}

static void
report (const HsAnalysis *analysis, const char *view, HsObject holder, const char *via,
        HsObject target)
{
  const HsHeap *heap = hs_analysis_heap (analysis);
  g_autofree char *from = holder != HS_NO_OBJECT ? hs_describe_object (heap, holder) : NULL;
  g_autofree char *to = hs_describe_object (heap, target);

  g_error ("%s, %s: no “%s” leads from %s to %s", heap->display_name, view, via,
           from != NULL ? from : "the roots", to);
}

static bool
has_edge (const HsAnalysis *analysis, HsObject holder, const char *via, HsObject target,
          bool must_keep_alive)
{
  g_autoptr (GArray) edges = list_edges (hs_analysis_heap (analysis), holder);

  for (guint i = 0; i < edges->len; i++)
    {
      const Edge *edge = &g_array_index (edges, Edge, i);

      if (edge->target == target && g_str_equal (edge->text, via) &&
          (!must_keep_alive || keeps_alive (analysis, holder, edge)))
        return true;
    }
  return false;
}

static void
check_every_step (const HsAnalysis *analysis, const char *view, const GArray *path, HsObject end)
{
  g_autoptr (GHashTable) seen = g_hash_table_new (NULL, NULL);

  g_assert_cmpuint (step_at (path, path->len - 1)->object, ==, end);
  for (guint i = 0; i < path->len; i++)
    {
      const HsPathStep *step = step_at (path, i);
      const HsObject holder = i > 0 ? step[-1].object : HS_NO_OBJECT;

      if (i == 0 ? !is_start (analysis, step->object, step->via)
                 : !has_edge (analysis, holder, step->via, step->object, true))
        report (analysis, view, holder, step->via, step->object);
      g_assert_cmpuint (step->n_folded, ==, 0);
      g_assert_true (g_hash_table_add (seen, GUINT_TO_POINTER (step->object)));
    }
}

typedef struct
{
  const HsHeap *heap;
  HsObject target;
  const char *via;
  uint64_t index;
  const char *entry; /* A name for the entry that is being looked at. */
  bool is_found;
} EntrySearch;

static bool
match_member (const HsReference *reference, void *data)
{
  EntrySearch *search = data;

  if (reference->target == search->target)
    {
      g_autofree char *via = g_strjoin (".", search->entry, reference->name, NULL);

      search->is_found |= g_str_equal (via, search->via);
    }
  return !search->is_found;
}

static void
match_value (EntrySearch *search, HsValue value, const char *entry)
{
  search->entry = entry;
  hs_value_each_reference (search->heap, value, match_member, search);
}

static bool
match_entry (HsValue key, HsValue value, void *data)
{
  EntrySearch *search = data;
  const bool is_keyed = key.kind != HS_VALUE_NONE;
  const uint64_t index = search->index++;

  match_value (search, key, "key");
  if (value.kind == HS_VALUE_OBJECT && value.object != search->target)
    return !search->is_found;

  g_autofree char *inside =
      is_keyed ? hs_describe_value (search->heap, key) : g_strdup_printf ("%" PRIu64, index);
  g_autofree char *entry = g_strconcat ("[", inside, "]", NULL);
  match_value (search, value, entry);
  if (!is_keyed)
    match_value (search, value, "member");
  return !search->is_found;
}

static bool
has_entry (const HsHeap *heap, HsObject collection, const char *via, HsObject target)
{
  EntrySearch search = { heap, target, .via = via };

  hs_object_each_entry (heap, collection, match_entry, &search);
  return search.is_found;
}

/* @step stands for the steps of @whole after @from, up to @to. Its name is that of the last of them
 * or, if they end in a collection, that of the entry. It says where the path gets weaker. */
static void
check_folded_step (const HsAnalysis *analysis, const char *view, const GArray *whole, guint from,
                   guint to, const HsPathStep *step)
{
  const HsHeap *heap = hs_analysis_heap (analysis);
  const HsObject holder = step_at (whole, from)->object;
  const HsStrength strength = hs_analysis_strength (analysis, step->object);
  g_autofree char *suffix = g_strdup_printf ("(%s)", hs_strength_label (strength));
  g_autofree char *bare = g_strdup (step->via);

  if (strength != hs_analysis_strength (analysis, holder))
    {
      if (!g_str_has_suffix (bare, suffix))
        report (analysis, view, holder, step->via, step->object);
      bare[strlen (bare) - strlen (suffix)] = '\0';
      g_strchomp (bare);
      coverage.n_weak_steps++;
    }
  for (guint i = to; i-- > from;)
    if (has_entry (heap, step_at (whole, i)->object, bare, step->object))
      {
        coverage.n_folded_entries++;
        return;
      }
  if (!g_str_equal (step_at (whole, to)->via, step->via) &&
      !g_str_equal (step_at (whole, to)->via, bare))
    report (analysis, view, holder, step->via, step->object);
  coverage.n_folded_chains += step->n_folded > 0;
}

static void
check_folded (const HsAnalysis *analysis, const char *view, const GArray *folded,
              const GArray *whole)
{
  guint at = 0;

  g_assert_cmpuint (step_at (folded, 0)->object, ==, step_at (whole, 0)->object);
  g_assert_cmpstr (step_at (folded, 0)->via, ==, step_at (whole, 0)->via);
  for (guint i = 1; i < folded->len; i++)
    {
      const HsPathStep *step = step_at (folded, i);
      const guint next = at + 1 + step->n_folded;

      g_assert_cmpuint (next, <, whole->len);
      g_assert_cmpuint (step_at (whole, next)->object, ==, step->object);
      check_folded_step (analysis, view, whole, at, next, step);
      at = next;
    }
  g_assert_cmpuint (at, ==, whole->len - 1);
}

static void
check_best_path (HsAnalysis *analysis, const char *view, const GArray *folded, HsObject object)
{
  g_autoptr (GArray) whole = hs_path_to (analysis, object, HS_PATH_EVERY_STEP, NULL, NULL);

  check_every_step (analysis, view, whole, object);
  check_folded (analysis, view, folded, whole);
}

static void
check_all_paths (HsAnalysis *analysis, HsObject object)
{
  g_autoptr (HsAllPaths) paths = hs_all_paths_new (analysis, object, NULL, NULL);
  const uint32_t count = hs_all_paths_count (paths);

  for (uint32_t i = 0; i < count; i += count / N_OTHER_PATHS + 1)
    {
      g_autoptr (GArray) whole = hs_all_paths_get (paths, i, HS_PATH_EVERY_STEP, NULL, NULL);
      g_autoptr (GArray) folded = hs_all_paths_get (paths, i, HS_PATH_FOLDED, NULL, NULL);

      check_every_step (analysis, "all paths", whole, object);
      check_folded (analysis, "all paths", folded, whole);
      coverage.n_other_paths += i > 0;
    }
}

/* A dominator need not refer to its child. A name is that of a reference that keeps it. */
static void
check_dominator (const HsAnalysis *analysis, HsObject object)
{
  const HsObject holder = hs_analysis_dominator (analysis, object);
  g_auto (GStrv) names = hs_name_references (analysis, holder, &object, 1, NULL, NULL);
  const char *via = names[0];

  if (holder == HS_NODE_UNREACHABLE)
    g_assert_cmpstr (via, ==, "");
  else if (*via != '\0' &&
           (holder == HS_NODE_TOP ? !is_start (analysis, object, via)
                                  : !has_edge (analysis, holder, via, object, true)))
    report (analysis, "dominators", holder, via, object);
}

static void
check_referrers (HsAnalysis *analysis, HsObject object)
{
  g_autoptr (HsObjectList) list = hs_list_referrers (analysis, object, NULL, NULL);

  for (uint32_t i = 0; i < list->length; i += list->length / N_OTHER_PATHS + 1)
    {
      g_autofree char *via =
          hs_name_reference (hs_analysis_heap (analysis), list->objects[i], object, NULL, NULL);

      if (!has_edge (analysis, list->objects[i], via, object, false))
        report (analysis, "referrers", list->objects[i], via, object);
    }
}

static bool
is_root_named (const HsAnalysis *analysis, HsObject object, const char *name)
{
  g_autofree char *label = g_strconcat (HS_STATIC, name, NULL);

  if (g_str_equal (name, "an assumed root"))
    return is_start (analysis, object, hs_describe_lost_root (hs_analysis_heap (analysis)));
  return is_start (analysis, object, name) || is_start (analysis, object, label);
}

static bool
is_holder_named (const HsAnalysis *analysis, HsObject holder, HsObject object, const char *name)
{
  const HsHeap *heap = hs_analysis_heap (analysis);
  g_autoptr (GArray) edges = list_edges (heap, holder);

  for (guint i = 0; i < edges->len; i++)
    {
      const Edge *edge = &g_array_index (edges, Edge, i);
      g_autofree char *undeclared = g_strconcat (hs_heap_type_of (heap, holder)->simple_name, ".",
                                                 edge->reference.name, NULL);
      g_autofree char *field = hs_name_field (heap, holder, &edge->reference);

      if (edge->target == object && g_str_equal (field != NULL ? field : undeclared, name) &&
          keeps_alive (analysis, holder, edge))
        return true;
    }
  return false;
}

/* "Order.name" is the last step to the object, and "Shop.orders[]" an earlier one. A bare class
 * is one on the path. */
static void
check_waste_holder (HsAnalysis *analysis, const HsWasteHolder *holder)
{
  g_autoptr (GArray) path = hs_path_to (analysis, holder->example, HS_PATH_EVERY_STEP, NULL, NULL);
  const bool is_entry = g_str_has_suffix (holder->name, "[]");
  g_autofree char *name = g_strndup (holder->name, strlen (holder->name) - (is_entry ? 2 : 0));

  coverage.n_waste_holders++;
  for (guint i = 0; i < path->len; i++)
    {
      const HsPathStep *step = step_at (path, i);
      const char *class = hs_heap_type_of (hs_analysis_heap (analysis), step->object)->simple_name;

      if (i + 1 < path->len && (g_str_equal (class, name) || g_str_equal (class, holder->name)))
        return;
      if (!is_entry && i + 1 < path->len)
        continue;
      if (i == 0 ? is_root_named (analysis, step->object, name)
                 : is_holder_named (analysis, step[-1].object, step->object, name))
        return;
    }
  report (analysis, "waste", HS_NO_OBJECT, holder->name, holder->example);
}

static void
check_waste (HsAnalysis *analysis, uint32_t n_samples)
{
  g_autoptr (HsWaste) waste = hs_waste_new (analysis, NULL, NULL);
  const uint32_t n_items = hs_waste_n_items (waste);

  for (uint32_t i = 0; i < n_items; i += n_items / n_samples + 1)
    {
      g_autoptr (GArray) holders = hs_waste_holders (waste, hs_waste_item (waste, i));

      for (guint j = 0; j < holders->len; j++)
        check_waste_holder (analysis, &g_array_index (holders, HsWasteHolder, j));
    }
}

void
check_single_paths (HsAnalysis *analysis, uint32_t n_samples)
{
  const HsHeap *heap = hs_analysis_heap (analysis);
  g_autoptr (GArray) suspects = hs_find_suspects (analysis, NULL, NULL);

  for (HsObject object = 0; object < heap->n_objects; object += heap->n_objects / n_samples + 1)
    {
      g_autoptr (GArray) folded = hs_path_to (analysis, object, HS_PATH_FOLDED, NULL, NULL);

      check_best_path (analysis, "path", folded, object);
      check_all_paths (analysis, object);
      check_dominator (analysis, object);
      check_referrers (analysis, object);
    }
  for (guint i = 0; i < suspects->len; i++)
    {
      const HsSuspect *suspect = &g_array_index (suspects, HsSuspect, i);

      check_best_path (analysis, "suspects", suspect->path, suspect->object);
    }
  check_waste (analysis, n_samples);
}
