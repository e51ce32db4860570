/* Finds what probes/Planted.java plants, to the byte. */

#include "analysis/compare/hs-comparison.h"
#include "analysis/suspects/hs-suspects.h"
#include "analysis/waste/hs-waste.h"
#include "base/hs-units.h"
#include "runtimes/jvm/hs-jvm-tests.h"
#include "runtimes/jvm/hs-jvm.h"
#include "support/hs-test-checks.h"
#include "support/hs-test-entries.h"
#include "support/hs-test-table.h"

typedef struct
{
  const HsJvm *(*find_jvm) (void);
  const char *flags;
} Setting;

/* Returns NULL, with the test skipped, if the JVM is not installed. */
static const char *
plant (const Setting *setting)
{
  const HsJvm *jvm = setting->find_jvm ();

  return hs_jvm_require (jvm) ? hs_jvm_run (jvm, "planted", setting->flags) : NULL;
}

/* The path to a value in @map names its key, and folds the map's own nodes. */
static void
assert_path_names_key (HsAnalysis *analysis, HsObject map)
{
  const HsHeap *heap = hs_analysis_heap (analysis);
  g_autoptr (GArray) entries = hs_list_entries (heap, map, 12345, 1, NULL, NULL);
  const HsEntry *entry = &g_array_index (entries, HsEntry, 0);
  g_autoptr (GArray) path = hs_path_to (analysis, entry->value.object, HS_PATH_FOLDED, NULL, NULL);
  g_autofree char *key =
      hs_format_count ((uint64_t) hs_test_field (heap, entry->key.object, "value").integer);

  hs_test_assert_holds (g_array_index (path, HsPathStep, path->len - 1).via, key);
  g_assert_cmpuint (g_array_index (path, HsPathStep, path->len - 2).object, ==, map);
}

static void
test_leak_is_the_first_suspect (const void *setting)
{
  const char *folder = plant (setting);

  if (folder == NULL)
    return;

  g_autoptr (GPtrArray) rows = hs_run_table (folder, "leak.tsv");
  g_autoptr (HsAnalysis) analysis = hs_run_analyse (folder, "after.hprof");
  g_autoptr (GArray) suspects = hs_find_suspects (analysis, NULL, NULL);
  const HsHeap *heap = hs_analysis_heap (analysis);
  const HsObject holder = hs_heap_type (heap, hs_test_type (heap, "probes.Planted"))->class_object;
  char **leak = rows->pdata[0];
  g_autofree char *n_entries = hs_format_count (hs_test_number (leak[1]));

  g_assert_cmpuint (suspects->len, >, 0);
  const HsSuspect *first = &g_array_index (suspects, HsSuspect, 0);
  g_test_message ("%s", first->reason);
  g_assert_cmpuint (first->object, ==, hs_test_follow (heap, holder, "sessions"));
  g_assert_cmpuint (first->retained, ==, hs_test_number (leak[0]));
  g_assert_cmpstr (first->name, ==, "Planted.sessions");
  hs_test_assert_holds (first->reason, n_entries);
  assert_path_names_key (analysis, first->object);
}

/* The largest of that kind and class. */
static const HsWasteItem *
find_waste (const HsWaste *waste, const char *kind, HsTypeId type)
{
  for (uint32_t i = 0; i < hs_waste_n_items (waste); i++)
    {
      const HsWasteItem *item = hs_waste_item (waste, i);

      if (item->type == type && g_str_equal (hs_waste_kind_id (item->kind), kind))
        return item;
    }
  g_error ("no waste of the kind %s is found", kind);
}

static void
test_waste_is_found (const void *setting)
{
  const char *folder = plant (setting);

  if (folder == NULL)
    return;

  g_autoptr (GPtrArray) rows = hs_run_table (folder, "waste.tsv");
  g_autoptr (HsAnalysis) analysis = hs_run_analyse (folder, "after.hprof");
  g_autoptr (HsWaste) waste = hs_waste_new (analysis, NULL, NULL);

  for (guint i = 0; i < rows->len; i++)
    {
      char **row = rows->pdata[i];
      const HsWasteItem *item =
          find_waste (waste, row[0], hs_test_type (hs_analysis_heap (analysis), row[1]));
      g_autofree char *holders = hs_waste_describe_holders (waste, item);

      g_test_message ("%s of %s, in %s", row[0], row[1], holders);
      g_assert_cmpuint (item->count, ==, hs_test_number (row[2]));
      g_assert_cmpuint (item->bytes, ==, hs_test_number (row[3]));
      hs_test_assert_holds (holders, row[4]);
    }
}

static const HsChange *
find_change (const HsComparison *comparison, const char *name)
{
  const GPtrArray *classes = hs_comparison_whole (comparison)->classes;

  for (guint i = 0; i < classes->len; i++)
    if (g_str_equal (((const HsChange *) classes->pdata[i])->name, name))
      return classes->pdata[i];
  g_error ("%s is not compared", name);
}

static void
test_growth_is_measured (const void *setting)
{
  const char *folder = plant (setting);

  if (folder == NULL)
    return;

  g_autoptr (GPtrArray) rows = hs_run_table (folder, "growth.tsv");
  g_autoptr (HsAnalysis) before = hs_run_analyse (folder, "before.hprof");
  g_autoptr (HsAnalysis) after = hs_run_analyse (folder, "after.hprof");
  g_autoptr (HsComparison) comparison = hs_comparison_new (
      hs_analysis_heap (before), before, hs_analysis_heap (after), after, NULL, NULL, NULL);

  for (guint i = 0; i < rows->len; i++)
    {
      char **row = rows->pdata[i];
      const HsChange *change = find_change (comparison, row[0]);

      g_assert_cmpint (hs_change_delta (change, HS_SORT_COUNT), ==, hs_test_number (row[1]));
      g_assert_cmpint (hs_change_delta (change, HS_SORT_SHALLOW), ==, hs_test_number (row[2]));
      g_assert_cmpint (hs_change_delta (change, HS_SORT_RETAINED), ==, hs_test_number (row[3]));
    }
}

void
hs_add_planted_tests (void)
{
  static const Setting usual = { hs_jvm_default, "" };
  static const Setting compact = { hs_jvm_with_compact_headers, "-XX:+UseCompactObjectHeaders" };

  g_test_add_data_func ("/planted/leak", &usual, test_leak_is_the_first_suspect);
  g_test_add_data_func ("/planted/waste", &usual, test_waste_is_found);
  g_test_add_data_func ("/planted/growth", &usual, test_growth_is_measured);
  g_test_add_data_func ("/planted/compact-leak", &compact, test_leak_is_the_first_suspect);
  g_test_add_data_func ("/planted/compact-waste", &compact, test_waste_is_found);
  g_test_add_data_func ("/planted/compact-growth", &compact, test_growth_is_measured);
}
