/* Predicts from one dump, and holds the result against a JVM that was run with the flag. */

#include "formats/hs-what-if.h"
#include "heap/hs-object.h"
#include "runtimes/jvm/hs-jvm-tests.h"
#include "runtimes/jvm/hs-truth.h"

typedef struct
{
  const char *id;
  const HsJvm *(*jvm) (void);
  const char *flags; /* Those of the dump. The setting's own are added to them. */
} Case;

static const Case cases[] = {
  { "uncompressed-references", hs_jvm_default, "" },
  { "compressed-references", hs_jvm_default, "-XX:-UseCompressedOops" },
  { "compressed-class-pointers", hs_jvm_default, "-XX:-UseCompressedClassPointers" },
  { "alignment-8", hs_jvm_default, "-XX:ObjectAlignmentInBytes=16" },
  { "alignment-16", hs_jvm_default, "" },
  { "alignment-32", hs_jvm_default, "" },
  { "compact-headers", hs_jvm_with_compact_headers, "" },
  { "standard-headers", hs_jvm_with_compact_headers, "-XX:+UseCompactObjectHeaders" },
};

/* Only with "-m thorough": every setting that is offered for a dump with these flags. */
static const Case unusual_starts[] = {
  { "wide", hs_jvm_with_compact_headers,
    "-XX:-UseCompressedOops -XX:-UseCompressedClassPointers -XX:ObjectAlignmentInBytes=64" },
  { "compact", hs_jvm_with_compact_headers, "-XX:+UseCompactObjectHeaders" },
};

static bool
has_test (const char *id)
{
  for (size_t i = 0; i < G_N_ELEMENTS (cases); i++)
    if (g_str_equal (cases[i].id, id))
      return true;
  return false;
}

static HsWhatIf
find_setting (const HsHeap *heap, const char *id)
{
  g_autoptr (GArray) list = hs_what_if_list (heap);
  const HsWhatIf *found = NULL;

  for (guint i = 0; i < list->len; i++)
    {
      const HsWhatIf *setting = &g_array_index (list, HsWhatIf, i);

      if (!has_test (setting->id))
        g_error ("%s is offered, and never run against a JVM", setting->id);
      if (g_str_equal (setting->id, id))
        found = setting;
    }
  if (found == NULL)
    g_error ("%s is not offered", id);
  return *found;
}

static HsHeap *
predict (const HsHeap *heap, const HsWhatIf *setting)
{
  g_autoptr (GError) error = NULL;
  HsHeap *predicted = hs_what_if_open (heap, NULL, &setting->shape, NULL, &error);

  g_assert_no_error (error);

  g_autoptr (HsLayout) layout = hs_object_layout (predicted, 0);
  g_assert_cmpmem (predicted->object_types, predicted->n_objects * sizeof (HsTypeId),
                   heap->object_types, heap->n_objects * sizeof (HsTypeId));
  g_assert_cmpint (layout->confidence, ==, HS_CONFIDENCE_ESTIMATED);
  g_assert_cmpuint (predicted->warnings->len, ==, 0);
  return predicted;
}

static HsHeap *
open_dump (const HsJvm *jvm, const char *flags)
{
  return hs_run_open (hs_jvm_run (jvm, "truth", flags), "heap.hprof");
}

static void
check_prediction (const HsHeap *heap, const char *flags, const HsWhatIf *setting, const HsJvm *jvm)
{
  const bool with_jdk = g_test_thorough () && hs_heap_shape (heap)->version == jvm->release;
  g_autofree char *all_flags = g_strchug (g_strjoin (" ", flags, setting->flag, NULL));
  const char *folder = hs_jvm_run (jvm, with_jdk ? "truth" : "short-truth", all_flags);
  g_autoptr (HsHeap) predicted = predict (heap, setting);
  g_autoptr (HsTruth) truth =
      hs_truth_new (predicted, folder, with_jdk ? HS_SAME_JDK : HS_SAME_PROGRAM);

  g_test_message ("%s", all_flags);
  hs_truth_check_layouts (truth);
}

static void
test_prediction_comes_true (const void *data)
{
  const Case *run = data;

  if (!hs_jvm_require (run->jvm ()))
    return;

  g_autoptr (HsHeap) heap = open_dump (run->jvm (), run->flags);
  const HsWhatIf setting = find_setting (heap, run->id);
  check_prediction (heap, run->flags, &setting, run->jvm ());
}

static void
test_every_prediction_comes_true (const void *data)
{
  const Case *run = data;

  if (!hs_jvm_require (run->jvm ()))
    return;

  g_autoptr (HsHeap) heap = open_dump (run->jvm (), run->flags);
  g_autoptr (GArray) list = hs_what_if_list (heap);
  g_assert_cmpuint (list->len, >, 0);
  for (guint i = 0; i < list->len; i++)
    check_prediction (heap, run->flags, &g_array_index (list, HsWhatIf, i), run->jvm ());
}

static void
test_compact_headers_after_an_upgrade (void)
{
  const HsJvm *newer = hs_jvm_with_compact_headers ();

  if (!hs_jvm_require (newer))
    return;

  g_autoptr (HsHeap) heap = open_dump (hs_jvm_default (), "");
  const HsWhatIf setting = find_setting (heap, "compact-headers");
  check_prediction (heap, "", &setting, newer);
  g_assert_true ((setting.assumption != NULL) == (newer != hs_jvm_default ()));
}

static void
add_cases (const char *prefix, const Case *list, size_t count, GTestDataFunc func)
{
  for (size_t i = 0; i < count; i++)
    {
      g_autofree char *path = g_strconcat (prefix, list[i].id, NULL);

      g_test_add_data_func (path, &list[i], func);
    }
}

void
hs_add_what_if_tests (void)
{
  add_cases ("/what-if/", cases, G_N_ELEMENTS (cases), test_prediction_comes_true);
  g_test_add_func ("/what-if/compact-headers-after-upgrade", test_compact_headers_after_an_upgrade);
  if (g_test_thorough ())
    add_cases ("/what-if/from-", unusual_starts, G_N_ELEMENTS (unusual_starts),
               test_every_prediction_comes_true);
}
