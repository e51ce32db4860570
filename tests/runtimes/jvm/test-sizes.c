#include "runtimes/jvm/hs-jvm-tests.h"
#include "runtimes/jvm/hs-truth.h"
#include "support/hs-test-layout.h"

typedef struct
{
  const char *name;
  const char *flags;
  uint32_t oldest; /* The first release in which every build has it. */
} Setting;

typedef struct
{
  const HsJvm *jvm; /* Or NULL if it is not installed. */
  const char *flags;
} Case;

static const Setting usual[] = {
  { .name = "default", .flags = "" },
  { .name = "uncompressed-references", .flags = "-XX:-UseCompressedOops" },
  { .name = "uncompressed-class-pointers", .flags = "-XX:-UseCompressedClassPointers" },
  { .name = "alignment-16", .flags = "-XX:ObjectAlignmentInBytes=16" },
  { .name = "zgc", .flags = "-XX:+UseZGC", .oldest = 15 },
};

static const Setting newest[] = {
  { .name = "default", .flags = "" },
  { .name = "compact-headers", .flags = "-XX:+UseCompactObjectHeaders" },
};

/* Only with "-m thorough". */
static const Setting rare[] = {
  { .name = "uncompressed", .flags = "-XX:-UseCompressedOops -XX:-UseCompressedClassPointers" },
  { .name = "alignment-256", .flags = "-XX:ObjectAlignmentInBytes=256" },
  { .name = "serial", .flags = "-XX:+UseSerialGC -XX:MarkSweepAlwaysCompactCount=1" },
  { .name = "parallel", .flags = "-XX:+UseParallelGC" },
  { .name = "shenandoah", .flags = "-XX:+UseShenandoahGC", .oldest = 15 },
  { .name = "no-sharing", .flags = "-Xshare:off" },
};

static const Setting rare_compact[] = {
  { .name = "compact-headers-zgc", .flags = "-XX:+UseCompactObjectHeaders -XX:+UseZGC" },
  { .name = "compact-headers-alignment-16",
    .flags = "-XX:+UseCompactObjectHeaders -XX:ObjectAlignmentInBytes=16" },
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

  /* The probe parks virtual threads, whose stacks JDK 21 does not dump. */
  const bool lacks_stacks = run->jvm->release == 21;
  g_assert_cmpint (heap->complete, ==, !lacks_stacks);
  g_assert_cmpuint (heap->warnings->len, ==, lacks_stacks);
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
add_cases (const char *folder, const HsJvm *jvm, const Setting *settings, size_t count)
{
  for (size_t i = 0; i < count; i++)
    {
      g_autofree char *path = g_strdup_printf ("%s/%s", folder, settings[i].name);
      const Case run = { jvm, settings[i].flags };

      if (jvm == NULL || jvm->release >= settings[i].oldest)
        g_test_add_data_func_full (path, g_memdup2 (&run, sizeof run), test_sizes_match_the_jvm,
                                   g_free);
    }
}

static void
add_matrix (const char *folder, const HsJvm *jvm)
{
  add_cases (folder, jvm, usual, G_N_ELEMENTS (usual));
  if (g_test_thorough ())
    add_cases (folder, jvm, rare, G_N_ELEMENTS (rare));
  hs_add_filler_tests (folder, jvm);
}

void
hs_add_size_tests (void)
{
  add_matrix ("/sizes/default-jdk", hs_jvm_default ());
  for (guint i = 0; i < hs_jvm_others_for_sizes ()->len; i++)
    {
      const HsJvm *jvm = hs_jvm_others_for_sizes ()->pdata[i];
      g_autofree char *name = g_strdup_printf ("/other-jdks/%u-jdk-%u", i + 1, jvm->release);

      add_matrix (name, jvm);
    }
  hs_add_filler_tests ("/sizes/jdk-25", hs_jvm_with_compact_headers ());
  add_cases ("/sizes/jdk-25", hs_jvm_with_compact_headers (), newest, G_N_ELEMENTS (newest));
  if (g_test_thorough ())
    add_cases ("/sizes/jdk-25", hs_jvm_with_compact_headers (), rare_compact,
               G_N_ELEMENTS (rare_compact));

  g_test_add_func ("/unusual/application-padding", test_addresses_reveal_an_applications_padding);
  g_test_add_func ("/unusual/narrower-padding", test_addresses_reveal_narrower_padding);
  g_test_add_func ("/unusual/unknown-rules", test_unknown_rules_give_estimates);
}
