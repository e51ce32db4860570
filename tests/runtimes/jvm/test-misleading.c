/* The heaps of probes/Misleading.java, in which the obvious suspect is the wrong one. */

#include "analysis/paths/hs-all-paths.h"
#include "analysis/suspects/hs-suspects.h"
#include "runtimes/jvm/hs-jvm-tests.h"
#include "runtimes/jvm/hs-jvm.h"
#include "support/hs-test-checks.h"

#define COUNT 10000U
#define PLANTED_BYTES (COUNT * 1000ULL)

typedef void (*Check) (HsAnalysis *analysis, const GArray *suspects);

typedef struct
{
  const char *name;
  Check check;
} Case;

static const HsSuspect *
first_of (const GArray *suspects)
{
  g_assert_cmpuint (suspects->len, >, 0);
  return &g_array_index (suspects, HsSuspect, 0);
}

static void
assert_nothing_planted_is_suspected (const GArray *suspects, guint from)
{
  for (guint i = from; i < suspects->len; i++)
    {
      const HsSuspect *suspect = &g_array_index (suspects, HsSuspect, i);

      g_assert_cmpuint (suspect->retained, <, PLANTED_BYTES / 10);
      g_assert_null (strstr (suspect->reason, "inaliz"));
    }
}

static void
check_soft (HsAnalysis *analysis, const GArray *suspects)
{
  g_autofree char *left_out = hs_explain_left_out (analysis, suspects);

  assert_nothing_planted_is_suspected (suspects, 0);
  hs_test_assert_holds (left_out, "held only through soft references");
}

static void
check_nested (HsAnalysis *analysis, const GArray *suspects)
{
  g_assert_cmpstr (first_of (suspects)->name, ==, "Misleading.kept");
  hs_test_assert_holds (first_of (suspects)->detail, "a chain of 100,000 instances of ArrayList");
}

static char *
join_steps (const HsAllPaths *paths, uint32_t index)
{
  g_autoptr (GArray) steps = hs_all_paths_get (paths, index, HS_PATH_FOLDED, NULL, NULL);
  GString *text = g_string_new (NULL);

  for (guint i = 0; i < steps->len; i++)
    g_string_append_printf (text, "%s > ", g_array_index (steps, HsPathStep, i).via);
  return g_string_free (text, FALSE);
}

static void
check_bystanders (HsAnalysis *analysis, const GArray *suspects)
{
  g_autoptr (HsAllPaths) paths =
      hs_all_paths_new (analysis, first_of (suspects)->object, NULL, NULL);
  g_autofree char *best = join_steps (paths, 0);
  g_autoptr (GString) others = g_string_new (NULL);

  g_assert_cmpstr (first_of (suspects)->name, ==, "Misleading$Manager.sessions");
  hs_test_assert_holds (best, "static kept > ");
  g_assert_cmpuint (hs_all_paths_count (paths), ==, 5);
  for (uint32_t i = 1; i < hs_all_paths_count (paths); i++)
    {
      g_autofree char *other = join_steps (paths, i);

      g_assert_true ((strstr (other, "<local>") != NULL) == (i == 4));
      g_string_append (others, other);
    }
  hs_test_assert_holds (others->str, "static TOKENS > key > manager");
  hs_test_assert_holds (others->str, "static NOTES > ");
  hs_test_assert_holds (others->str, " > context > manager");
}

static void
check_cleared_keys (HsAnalysis *analysis, const GArray *suspects)
{
  g_assert_cmpstr (first_of (suspects)->name, ==, "Misleading.kept");
  g_assert_cmpuint (first_of (suspects)->retained, >, PLANTED_BYTES);
}

static void
check_idle_finalizer (HsAnalysis *analysis, const GArray *suspects)
{
  g_assert_cmpuint (hs_analysis_strength_total (analysis, HS_STRENGTH_FINALIZER).shallow, >,
                    PLANTED_BYTES);
  assert_nothing_planted_is_suspected (suspects, 0);
}

static void
check_blocked_finalizer (HsAnalysis *analysis, const GArray *suspects)
{
  const HsSuspect *backlog = first_of (suspects);

  g_assert_cmpint (backlog->kind, ==, HS_SUSPECT_FINALIZER_BACKLOG);
  g_assert_cmpuint (backlog->count, >=, COUNT);
  g_assert_cmpuint (backlog->retained, >, PLANTED_BYTES);
  hs_test_assert_holds (backlog->detail, "Misleading$Finalizable");
  assert_nothing_planted_is_suspected (suspects, 1);
}

static void
test_case (const void *data)
{
  const Case *test = data;

  if (!hs_jvm_require (hs_jvm_default ()))
    return;

  /* The young generation has room for all, so that nothing is collected unasked. */
  const char *folder = hs_jvm_run (hs_jvm_default (), "misleading", "-XX:+UseSerialGC -Xmn100m");
  g_autofree char *name = g_strconcat (test->name, ".hprof", NULL);
  g_autoptr (HsAnalysis) analysis = hs_run_analyse (folder, name);
  g_autoptr (GArray) suspects = hs_find_suspects (analysis, NULL, NULL);

  test->check (analysis, suspects);
}

void
hs_add_misleading_tests (void)
{
  static const Case cases[] = {
    { .name = "soft", .check = check_soft },
    { .name = "nested", .check = check_nested },
    { .name = "bystanders", .check = check_bystanders },
    { .name = "cleared-keys", .check = check_cleared_keys },
    { .name = "finalizer-stuck", .check = check_blocked_finalizer },
    { .name = "finalizer-unseen", .check = check_idle_finalizer },
    { .name = "finalizer-idle", .check = check_idle_finalizer },
    { .name = "finalizer-blocked", .check = check_blocked_finalizer },
  };

  for (size_t i = 0; i < G_N_ELEMENTS (cases); i++)
    {
      g_autofree char *path = g_strconcat ("/jvm/misleading/", cases[i].name, NULL);

      g_test_add_data_func (path, &cases[i], test_case);
    }
}
