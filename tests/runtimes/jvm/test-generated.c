/* Compares two runs of probes/Generated.java, in which the same classes have different numbers. */

#include "analysis/compare/hs-comparison.h"
#include "runtimes/jvm/hs-jvm-tests.h"
#include "runtimes/jvm/hs-jvm.h"

/* The class of which the first run keeps @count. */
static const HsChange *
change_with (const HsComparison *comparison, const char *part_of_name, uint64_t count)
{
  const GPtrArray *classes = hs_comparison_whole (comparison)->classes;

  for (guint i = 0; i < classes->len; i++)
    {
      const HsChange *change = classes->pdata[i];

      if (strstr (change->name, part_of_name) != NULL && change->before.count == count)
        return change;
    }
  g_error ("no %s has %u instances", part_of_name, (guint) count);
}

static void
test_numbers_do_not_matter (void)
{
  const HsJvm *jvm = hs_jvm_default ();

  if (!hs_jvm_require (jvm))
    return;

  g_autoptr (HsHeap) first =
      hs_run_open (hs_jvm_run (jvm, "generated", "-Dsecond=false"), "generated.hprof");
  g_autoptr (HsHeap) second =
      hs_run_open (hs_jvm_run (jvm, "generated", "-Dsecond=true"), "generated.hprof");
  g_autoptr (HsComparison) comparison =
      hs_comparison_new (first, NULL, second, NULL, NULL, NULL, NULL);
  const HsChange *lambda = change_with (comparison, "probes.Generated$$Lambda", 1000);

  g_test_message ("%s", lambda->name);
  g_assert_cmpuint (lambda->after.count, ==, 1007);
  g_assert_cmpuint (change_with (comparison, "Generated$$Lambda", 50000)->after.count, ==, 50000);
  g_assert_cmpuint (change_with (comparison, "$Proxy (Runnable)", 20000)->after.count, ==, 20000);
  g_assert_cmpuint (change_with (comparison, "$Proxy (Callable)", 500)->after.count, ==, 503);
}

void
hs_add_generated_tests (void)
{
  g_test_add_func ("/generated/numbers-do-not-matter", test_numbers_do_not_matter);
}
