#include "runtimes/jvm/hs-jvm-tests.h"
#include "runtimes/jvm/hs-truth.h"
#include "support/hs-test-layout.h"

typedef struct
{
  const char *name;
  const char *flags;
} Setting;

typedef struct
{
  const HsJvm *jvm; /* Or NULL if it is not installed. */
  const char *flags;
} Case;

static const Setting usual[] = {
  { "default", "" },
  { "uncompressed-references", "-XX:-UseCompressedOops" },
  { "uncompressed-class-pointers", "-XX:-UseCompressedClassPointers" },
  { "alignment-16", "-XX:ObjectAlignmentInBytes=16" },
  { "zgc", "-XX:+UseZGC" },
};

static const Setting newest[] = {
  { "default", "" },
  { "compact-headers", "-XX:+UseCompactObjectHeaders" },
};

/* Only with "-m thorough". */
static const Setting rare[] = {
  { "uncompressed", "-XX:-UseCompressedOops -XX:-UseCompressedClassPointers" },
  { "alignment-256", "-XX:ObjectAlignmentInBytes=256" },
  { "serial", "-XX:+UseSerialGC -XX:MarkSweepAlwaysCompactCount=1" },
  { "parallel", "-XX:+UseParallelGC" },
  { "shenandoah", "-XX:+UseShenandoahGC" },
  { "no-sharing", "-Xshare:off" },
};

static const Setting rare_compact[] = {
  { "compact-headers-zgc", "-XX:+UseCompactObjectHeaders -XX:+UseZGC" },
  { "compact-headers-alignment-16", "-XX:+UseCompactObjectHeaders -XX:ObjectAlignmentInBytes=16" },
};

static void
test_sizes_match_the_jvm (const void *data)
{
  const Case *run = data;

  if (!hs_jvm_require (run->jvm))
    return;

  const char *folder = hs_jvm_run (run->jvm, "truth", run->flags);
  g_autoptr (HsHeap) heap = hs_run_open (folder, "heap.hprof");
  g_autoptr (HsTruth) truth = hs_truth_new (heap, folder, HS_SAME_RUN);

  hs_truth_check_shape (truth);
  hs_truth_check_layouts (truth);
  hs_truth_check_totals (truth);
  hs_test_assert_layouts_cover (heap);
  g_assert_true (heap->complete);
  g_assert_cmpuint (heap->warnings->len, ==, 0);
}

/* Returns how many instance sizes are wrong, which all say that they are estimates. */
static uint32_t
check_unusual_jvm (const char *flags)
{
  const char *folder = hs_jvm_run (hs_jvm_default (), "short-truth", flags);
  g_autoptr (HsHeap) heap = hs_run_open (folder, "heap.hprof");
  g_autoptr (HsTruth) truth = hs_truth_new (heap, folder, HS_SAME_RUN);

  hs_test_assert_layouts_cover (heap);
  return hs_truth_check_honesty (truth);
}

static void
test_addresses_reveal_an_applications_padding (void)
{
  if (hs_jvm_require (hs_jvm_default ()))
    g_assert_cmpuint (check_unusual_jvm ("-XX:+UseSerialGC -XX:-RestrictContended"), ==, 0);
}

static void
test_addresses_reveal_narrower_padding (void)
{
  if (hs_jvm_require (hs_jvm_default ()))
    g_assert_cmpuint (
        check_unusual_jvm ("-XX:+UseSerialGC -XX:ContendedPaddingWidth=64 -Xshare:off"), ==, 0);
}

static void
test_unknown_rules_give_estimates (void)
{
  const uint32_t last_with_flag = 22;

  if (!hs_jvm_require (hs_jvm_default ()))
    return;
  if (hs_jvm_default ()->release > last_with_flag)
    g_test_skip ("this JDK has no -XX:-UseEmptySlotsInSupers");
  else
    g_assert_cmpuint (check_unusual_jvm ("-XX:-UseEmptySlotsInSupers"), >, 0);
}

static void
add_cases (const char *jdk, const HsJvm *jvm, const Setting *settings, size_t count)
{
  for (size_t i = 0; i < count; i++)
    {
      g_autofree char *path = g_strdup_printf ("/sizes/%s/%s", jdk, settings[i].name);
      const Case run = { jvm, settings[i].flags };

      g_test_add_data_func_full (path, g_memdup2 (&run, sizeof run), test_sizes_match_the_jvm,
                                 g_free);
    }
}

static void
add_matrix (const char *jdk, const HsJvm *jvm)
{
  add_cases (jdk, jvm, usual, G_N_ELEMENTS (usual));
  if (g_test_thorough ())
    add_cases (jdk, jvm, rare, G_N_ELEMENTS (rare));
}

void
hs_add_size_tests (void)
{
  add_matrix ("default-jdk", hs_jvm_default ());
  for (guint i = 0; i < hs_jvm_others ()->len; i++)
    {
      const HsJvm *jvm = hs_jvm_others ()->pdata[i];
      g_autofree char *name = g_strdup_printf ("other-%u-jdk-%u", i + 1, jvm->release);

      add_matrix (name, jvm);
    }
  add_cases ("jdk-25", hs_jvm_with_compact_headers (), newest, G_N_ELEMENTS (newest));
  if (g_test_thorough ())
    add_cases ("jdk-25", hs_jvm_with_compact_headers (), rare_compact, G_N_ELEMENTS (rare_compact));

  g_test_add_func ("/unusual/application-padding", test_addresses_reveal_an_applications_padding);
  g_test_add_func ("/unusual/narrower-padding", test_addresses_reveal_narrower_padding);
  g_test_add_func ("/unusual/unknown-rules", test_unknown_rules_give_estimates);
}
