/* Changes a dump's file between the steps of its analysis, and then asks every question. Each must
 * get the answer that it would have got before, or be told that the file has changed. */

#include "exercise.h"
#include "seeds.h"

#include "analysis/classes/hs-breakdown.h"
#include "analysis/classes/hs-largest-class.h"
#include "analysis/compare/hs-comparison.h"
#include "analysis/dominators/hs-chain.h"
#include "analysis/dominators/hs-outline.h"
#include "analysis/objects/hs-search.h"
#include "analysis/paths/hs-all-paths.h"
#include "analysis/paths/hs-freed.h"
#include "analysis/paths/hs-merged-paths.h"
#include "analysis/suspects/hs-suspects.h"
#include "analysis/waste/hs-waste.h"
#include "base/hs-error.h"
#include "heap/hs-describe.h"
#include "support/hs-test-checks.h"
#include "support/hs-test-entries.h"
#include "support/hs-test-files.h"

#include <fcntl.h>
#include <inttypes.h>
#include <sys/stat.h>
#include <unistd.h>

#define N_SAMPLES 6U
#define N_SEEDS_OF_A_KIND 3U

typedef struct
{
  HsHeap *heap;
  HsAnalysis *analysis;
  HsWaste *waste; /* From before the change, or NULL. */
  HsObject object;
  GArray *types;
  GString *answer;
} Asker;

static void
note (const Asker *asker, uint64_t number, const char *text)
{
  g_string_append_printf (asker->answer, "%" PRIu64 " %s\n", number, text != NULL ? text : "");
}

static bool
note_and_free_list (const Asker *asker, HsObjectList *list)
{
  g_autoptr (HsObjectList) owned = list;

  for (uint32_t i = 0; owned != NULL && i < owned->length; i++)
    note (asker, owned->objects[i], NULL);
  return owned != NULL;
}

static bool
note_and_free_path (const Asker *asker, GArray *path)
{
  g_autoptr (GArray) owned = path;

  for (guint i = 0; owned != NULL && i < owned->len; i++)
    note (asker, g_array_index (owned, HsPathStep, i).object,
          g_array_index (owned, HsPathStep, i).via);
  return owned != NULL;
}

static bool
ask_path (const Asker *asker, GError **error)
{
  return note_and_free_path (
      asker, hs_path_to (asker->analysis, asker->object, HS_PATH_FOLDED, NULL, error));
}

static bool
ask_last_path (const Asker *asker, GError **error)
{
  g_autoptr (HsAllPaths) paths = hs_all_paths_new (asker->analysis, asker->object, NULL, error);

  return paths != NULL &&
         note_and_free_path (asker, hs_all_paths_get (paths, hs_all_paths_count (paths) - 1,
                                                      HS_PATH_FOLDED, NULL, error));
}

static bool
ask_referrers (const Asker *asker, GError **error)
{
  return note_and_free_list (asker,
                             hs_list_referrers (asker->analysis, asker->object, NULL, error));
}

static bool
ask_chain (const Asker *asker, GError **error)
{
  return note_and_free_list (asker, hs_list_chain (asker->analysis, asker->object, NULL, error));
}

static bool
ask_entries (const Asker *asker, GError **error)
{
  g_autoptr (GArray) entries = hs_list_entries (asker->heap, asker->object, 0, 100, NULL, error);

  if (entries != NULL)
    note (asker, entries->len, NULL);
  return entries != NULL;
}

static bool
ask_search (const Asker *asker, GError **error)
{
  return note_and_free_list (asker, hs_search (asker->heap, "o", NULL, error));
}

static bool
ask_instances (const Asker *asker, GError **error)
{
  g_autoptr (HsObjectList) list =
      hs_list_instances (asker->heap, asker->types, HS_ALL_SPACES, NULL, error);
  HsTotals totals;

  if (list == NULL ||
      !hs_object_list_total (list, 0, asker->heap, asker->analysis, &totals, NULL, error) ||
      !hs_object_list_sort (list, asker->heap, NULL, (HsSortOrder){ HS_SORT_NAME, true }, NULL,
                            error))
    return false;
  note (asker, totals.padding, NULL);
  return note_and_free_list (asker, g_steal_pointer (&list));
}

static bool
ask_merged_paths (const Asker *asker, GError **error)
{
  g_autoptr (HsMergedPaths) paths =
      hs_merged_paths_new (asker->analysis, asker->types, NULL, error);
  g_autoptr (GArray) rows = paths != NULL ? hs_merged_paths_rows (paths) : NULL;

  for (guint i = 0; rows != NULL && i < rows->len; i++)
    {
      const HsMergedStep *step = g_array_index (rows, HsTreeRow, i).node;

      note (asker, step->n_instances, step->via);
    }
  return rows != NULL;
}

static bool
ask_freed (const Asker *asker, GError **error)
{
  HsTotals freed;

  if (!hs_freed_with_classes (asker->analysis, asker->types, &freed, NULL, error))
    return false;
  note (asker, freed.shallow, NULL);
  return true;
}

/* These cannot fail, and may show what the file now holds. */
static void
describe_waste (const HsWaste *waste)
{
  const uint32_t n_items = hs_waste_n_items (waste);

  for (uint32_t i = 0; i < n_items; i += sample_step (n_items, N_SAMPLES))
    {
      check_and_free_text (hs_waste_preview (waste, hs_waste_item (waste, i)));
      check_and_free_text (hs_waste_advice (waste, hs_waste_item (waste, i)));
      check_and_free_text (hs_waste_describe_holders (waste, hs_waste_item (waste, i)));
    }
}

static bool
ask_waste (const Asker *asker, GError **error)
{
  g_autoptr (HsWaste) waste = hs_waste_new (asker->analysis, NULL, error);

  if (waste == NULL)
    return false;
  note (asker, hs_waste_total (waste), NULL);
  describe_waste (waste);
  return true;
}

static bool
ask_suspects (const Asker *asker, GError **error)
{
  g_autoptr (GArray) suspects = hs_find_suspects (asker->analysis, NULL, error);

  for (guint i = 0; suspects != NULL && i < suspects->len; i++)
    note (asker, i, g_array_index (suspects, HsSuspect, i).reason);
  return suspects != NULL;
}

static bool
ask_outline (const Asker *asker, GError **error)
{
  g_autoptr (HsOutline) outline = hs_outline_new (asker->analysis, NULL, error);

  for (guint i = 0; outline != NULL && i < outline->entries->len; i++)
    note (asker, hs_outline_entry (outline, i)->retained, hs_outline_entry (outline, i)->label);
  return outline != NULL;
}

static bool
ask_breakdown (const Asker *asker, GError **error)
{
  HsUseTotals totals;

  if (!hs_heap_breakdown (asker->heap, &totals, NULL, error))
    return false;
  for (HsUse use = 0; use < HS_N_USES; use++)
    note (asker, totals.bytes[use], NULL);
  return true;
}

static bool
ask_threads (const Asker *asker, GError **error)
{
  g_autoptr (GArray) threads = hs_heap_threads (asker->heap, NULL, error);

  for (guint i = 0; threads != NULL && i < threads->len; i++)
    note (asker, g_array_index (threads, HsThread, i).frames->len,
          g_array_index (threads, HsThread, i).name);
  return threads != NULL;
}

static bool
ask_comparison (const Asker *asker, GError **error)
{
  g_autoptr (HsComparison) comparison = hs_comparison_new (
      asker->heap, asker->analysis, asker->heap, asker->analysis, NULL, NULL, error);

  if (comparison != NULL)
    note (asker, hs_comparison_whole (comparison)->after.retained, NULL);
  return comparison != NULL;
}

static const struct
{
  const char *name;
  bool (*ask) (const Asker *asker, GError **error);
} questions[] = {
  { "path", ask_path },           { "referrers", ask_referrers },   { "chain", ask_chain },
  { "entries", ask_entries },     { "search", ask_search },         { "instances", ask_instances },
  { "merged", ask_merged_paths }, { "freed", ask_freed },           { "waste", ask_waste },
  { "suspects", ask_suspects },   { "outline", ask_outline },       { "breakdown", ask_breakdown },
  { "threads", ask_threads },     { "comparison", ask_comparison }, { "all paths", ask_last_path },
};

/* How far the work has come when the file changes. */
typedef enum
{
  AFTER_OPENING,
  AFTER_ANALYSIS,
  AFTER_GRAPH,
  AFTER_EVERYTHING,
  N_MOMENTS,
} Moment;

typedef enum
{
  CUT_TO_NOTHING,
  CUT_IN_HALF,
  SCRAMBLE,

  /* With the file's time put back, which stands in for a change that comes in the middle of a
   * question: no check has seen it yet. The answers are worthless, but must come to an end. */
  ZERO_UNSEEN,
  SCRAMBLE_UNSEEN,
  N_CHANGES,
} Change;

static void
set_old_time (const char *path)
{
  g_assert_no_errno (utimensat (AT_FDCWD, path, (struct timespec[]){ { 1, 0 }, { 1, 0 } }, 0));
}

/* Copying pieces about makes references, lengths and tags that look right but are not. */
static void
change_file (const char *path, GBytes *dump, Change change, uint32_t seed)
{
  const size_t size = g_bytes_get_size (dump);
  g_autofree uint8_t *bytes = g_memdup2 (g_bytes_get_data (dump, NULL), size);
  g_autoptr (GRand) random = g_rand_new_with_seed (seed);

  if (change <= CUT_IN_HALF)
    {
      g_assert_no_errno (truncate (path, change == CUT_IN_HALF ? (off_t) size / 2 : 0));
      return;
    }
  if (change == ZERO_UNSEEN)
    memset (bytes + size / 2, 0, size - size / 2);
  for (size_t i = 0; change != ZERO_UNSEEN && i < size / 64; i++)
    {
      const int32_t to = g_rand_int_range (random, 0, (int32_t) size - 8);
      const int32_t from = g_rand_int_range (random, 0, (int32_t) size - 8);

      memmove (bytes + to, bytes + from, 1 + i % 8);
    }

  const int fd = open (path, O_WRONLY | O_CLOEXEC);
  g_assert_cmpint (write (fd, bytes, size), ==, (ssize_t) size);
  close (fd);
  if (change >= ZERO_UNSEEN)
    set_old_time (path);
}

static void
clear_asker (Asker *asker)
{
  g_clear_pointer (&asker->waste, hs_waste_unref);
  g_clear_pointer (&asker->analysis, hs_analysis_unref);
  g_array_unref (asker->types);
  hs_heap_unref (asker->heap);
  g_string_free (asker->answer, TRUE);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (Asker, clear_asker)

static HsObject
find_collection (const HsHeap *heap)
{
  HsCollection collection;
  HsObject object = heap->n_objects - 1;

  while (object > 0 && !(hs_object_collection (heap, object, &collection) && collection.size > 0))
    object--;
  return object;
}

static Asker
start_asking (const char *path, Moment moment)
{
  Asker asker = { .heap = hs_test_open (path, NULL), .answer = g_string_new (NULL) };

  asker.object = find_collection (asker.heap);
  asker.types = hs_type_array_of (hs_largest_class (asker.heap, NULL));
  if (moment >= AFTER_ANALYSIS)
    asker.analysis = hs_analysis_new (asker.heap, HS_INDEX_IGNORE, NULL, NULL);
  if (moment >= AFTER_GRAPH)
    g_assert_true (ask_referrers (&asker, NULL));
  if (moment >= AFTER_EVERYTHING)
    asker.waste = hs_waste_new (asker.analysis, NULL, NULL);
  return asker;
}

/* Returns NULL if the answer is that the file has changed. */
static char *
answer_question (Asker *asker, size_t question)
{
  g_autoptr (GError) error = NULL;

  g_string_truncate (asker->answer, 0);
  if (asker->analysis == NULL)
    asker->analysis = hs_analysis_new (asker->heap, HS_INDEX_IGNORE, NULL, &error);
  if (asker->analysis != NULL && questions[question].ask (asker, &error))
    return g_strdup (asker->answer->str);
  g_assert_error (error, HS_ERROR, HS_ERROR_CHANGED);
  return NULL;
}

static void
look_at_objects (const HsHeap *heap)
{
  for (HsObject object = 0; object < heap->n_objects; object += sample_step (heap->n_objects, 200))
    {
      hs_layout_free (hs_object_layout (heap, object));
      check_and_free_text (hs_describe_object (heap, object));
      g_array_unref (hs_object_fields (heap, object));
      g_array_unref (hs_object_elements (heap, object, 0, N_SAMPLES));
    }
}

static char *
write_dump (GBytes *dump)
{
  char *path =
      hs_test_write_file ("changing", g_bytes_get_data (dump, NULL), g_bytes_get_size (dump));

  set_old_time (path);
  return path;
}

static void
try_change (GBytes *dump, const GPtrArray *right_answers, Moment moment, Change change)
{
  g_autofree char *path = write_dump (dump);
  g_auto (Asker) asker = start_asking (path, moment);

  change_file (path, dump, change, moment);
  for (size_t i = 0; i < G_N_ELEMENTS (questions); i++)
    {
      g_autofree char *answer = answer_question (&asker, i);

      if (answer != NULL && change < ZERO_UNSEEN && !g_str_equal (answer, right_answers->pdata[i]))
        g_test_fail_printf ("%s is wrong after change %d at moment %d", questions[i].name, change,
                            moment);
    }
  if (asker.waste != NULL)
    describe_waste (asker.waste);
  look_at_objects (asker.heap);
}

static void
try_every_change (GBytes *dump)
{
  g_autofree char *path = write_dump (dump);
  g_auto (Asker) asker = start_asking (path, AFTER_OPENING);
  g_autoptr (GPtrArray) right_answers = g_ptr_array_new_with_free_func (g_free);

  for (size_t i = 0; i < G_N_ELEMENTS (questions); i++)
    {
      g_ptr_array_add (right_answers, answer_question (&asker, i));
      g_assert_nonnull (right_answers->pdata[i]);
    }
  for (Moment moment = 0; moment < N_MOMENTS; moment++)
    for (Change change = 0; change < N_CHANGES; change++)
      try_change (dump, right_answers, moment, change);
}

static void
test_seeds (const void *data)
{
  const SeedKind *kind = data;

  for (uint32_t number = 0; number < MIN (kind->count, N_SEEDS_OF_A_KIND); number++)
    {
      g_autoptr (GBytes) dump = kind->make (number);

      try_every_change (dump);
    }
}

static void
try_file (const char *path)
{
  char *contents = NULL;
  gsize size = 0;

  g_assert_true (g_file_get_contents (path, &contents, &size, NULL));

  g_autoptr (GBytes) dump = g_bytes_new_take (contents, size);
  try_every_change (dump);
}

static void
test_sample (void)
{
  g_autofree char *path = hs_test_sample_dump ();

  try_file (path);
}

static void
test_named_file (const void *path)
{
  try_file (path);
}

/* Any dumps that are named after the options are tried too, in copies. */
int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  for (const SeedKind *kind = seed_kinds; kind->name != NULL; kind++)
    {
      g_autofree char *name = g_strconcat ("/changing-file/", kind->name, NULL);

      if (kind->exercise == exercise_dump)
        g_test_add_data_func (name, kind, test_seeds);
    }
  g_test_add_func ("/changing-file/sample", test_sample);
  for (int i = 1; i < argc; i++)
    {
      g_autofree char *name = g_strdup_printf ("/changing-file/named/%d", i);

      g_test_add_data_func (name, argv[i], test_named_file);
    }
  return g_test_run ();
}
