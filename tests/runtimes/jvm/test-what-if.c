#include "formats/hs-what-if.h"
#include "heap/hs-object.h"
#include "runtimes/jvm/hs-jvm-tests.h"
#include "runtimes/jvm/hs-truth.h"

typedef struct
{
  const char *path;
  const char *id;
  const HsJvm *(*before) (void);
  const char *flags_before;
  const HsJvm *(*after) (void);
  bool undoes_flags; /* The JVM is then run with no flag, else with the alternative's. */
} Case;

static const Case cases[] = {
  { "/what-if/uncompressed-references", "uncompressed-references", hs_jvm_default, "",
    hs_jvm_default, false },
  { "/what-if/compressed-references", "compressed-references", hs_jvm_default,
    "-XX:-UseCompressedOops", hs_jvm_default, true },
  { "/what-if/compressed-class-pointers", "compressed-class-pointers", hs_jvm_default,
    "-XX:-UseCompressedClassPointers", hs_jvm_default, true },
  { "/what-if/alignment-16", "alignment-16", hs_jvm_default, "", hs_jvm_default, false },
  { "/what-if/alignment-8", "alignment-8", hs_jvm_default, "-XX:ObjectAlignmentInBytes=16",
    hs_jvm_default, true },
  { "/what-if/compact-headers", "compact-headers", hs_jvm_with_compact_headers, "",
    hs_jvm_with_compact_headers, false },
  { "/what-if/standard-headers", "standard-headers", hs_jvm_with_compact_headers,
    "-XX:+UseCompactObjectHeaders", hs_jvm_with_compact_headers, true },
  { "/what-if/compact-headers-after-upgrade", "compact-headers", hs_jvm_default, "",
    hs_jvm_with_compact_headers, false },
};

static HsWhatIf
find_alternative (const HsHeap *heap, const char *id)
{
  g_autoptr (GArray) list = hs_what_if_list (heap);

  for (guint i = 0; i < list->len; i++)
    if (g_str_equal (g_array_index (list, HsWhatIf, i).id, id))
      return g_array_index (list, HsWhatIf, i);
  g_error ("%s is not offered", id);
}

static void
assert_is_prediction_of (const HsHeap *predicted, const HsHeap *heap)
{
  g_autoptr (HsLayout) layout = hs_object_layout (predicted, 0);

  g_assert_cmpmem (predicted->object_types, predicted->n_objects * sizeof (HsTypeId),
                   heap->object_types, heap->n_objects * sizeof (HsTypeId));
  g_assert_cmpint (layout->confidence, ==, HS_CONFIDENCE_ESTIMATED);
  g_assert_cmpuint (predicted->warnings->len, ==, 0);
}

static void
test_prediction_comes_true (const void *data)
{
  const Case *run = data;
  const HsJvm *before = run->before ();
  const HsJvm *after = run->after ();

  if (!hs_jvm_require (before) || !hs_jvm_require (after))
    return;

  g_autoptr (GError) error = NULL;
  g_autoptr (HsHeap) heap =
      hs_run_open (hs_jvm_run (before, "truth", run->flags_before), "heap.hprof");
  const HsWhatIf alternative = find_alternative (heap, run->id);
  g_autoptr (HsHeap) predicted = hs_what_if_open (heap, NULL, &alternative.shape, NULL, &error);
  g_assert_no_error (error);
  assert_is_prediction_of (predicted, heap);

  const char *folder = hs_jvm_run (after, "truth", run->undoes_flags ? "" : alternative.flag);
  g_autoptr (HsTruth) truth = hs_truth_new (
      predicted, folder, before == after && g_test_thorough () ? HS_SAME_JDK : HS_SAME_PROGRAM);
  hs_truth_check_layouts (truth);
  if (before != after)
    g_assert_nonnull (alternative.assumption);
}

void
hs_add_what_if_tests (void)
{
  for (size_t i = 0; i < G_N_ELEMENTS (cases); i++)
    g_test_add_data_func (cases[i].path, &cases[i], test_prediction_comes_true);
}
