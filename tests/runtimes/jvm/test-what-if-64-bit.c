/* The prediction for a dump of a 32-bit JVM. Few machines can still run one, so this takes a public
 * dump of JDK 6, and asks 64-bit JVMs about classes with the same fields. */

#include "formats/hprof/hs-hprof.h"
#include "formats/hs-what-if.h"
#include "runtimes/jvm/hs-jvm-tests.h"
#include "runtimes/jvm/hs-jvm.h"
#include "support/hs-test-checks.h"
#include "support/hs-test-files.h"
#include "support/hs-test-layout.h"

/* Returns NULL, with the test skipped, if the dump is absent. */
static HsHeap *
predict (HsWhatIf *setting)
{
  g_autoptr (HsHeap) heap = hs_test_open_public ("hotspot/mat_sun_jdk6_32bit.hprof");

  if (heap == NULL)
    return NULL;

  g_autoptr (GArray) list = hs_what_if_list (heap);
  g_assert_cmpuint (list->len, ==, 1);
  *setting = g_array_index (list, HsWhatIf, 0);
  g_assert_cmpstr (setting->id, ==, "64-bit");

  g_autoptr (GError) error = NULL;
  HsHeap *predicted = hs_what_if_open (heap, NULL, &setting->shape, NULL, &error);
  g_assert_no_error (error);
  return predicted;
}

static const HsHprofField *
declared_field (const HsHprof *dump, const HsHprofClass *klass, uint32_t index)
{
  return &klass->fields[dump->lists_backwards ? klass->n_fields - 1 - index : index];
}

/* Appends "int Object " for a class that declares two such fields. */
static void
append_fields (const HsHprof *dump, const HsHprofClass *klass, GString *text)
{
  for (uint32_t i = 0; i < klass->n_fields; i++)
    g_string_append_printf (text, "%s ",
                            hs_hprof_basic_name (declared_field (dump, klass, i)->basic));
}

/* Today's JVMs place fields as JDK 6 did unless some are inherited, or the class is one of the core
 * ones, which had an order of their own. */
static bool
can_be_copied (const HsHprof *dump, const HsHprofClass *klass)
{
  return klass->n_fields > 0 && klass->super != HS_NO_TYPE &&
         dump->classes[klass->super].values_size == 0 &&
         !g_str_has_prefix (klass->name, "java.lang.");
}

static void
ask_for_copies (const HsHprof *dump)
{
  g_autoptr (GString) table = g_string_new (NULL);

  for (const HsHprofClass *klass = dump->classes; klass < dump->classes + dump->n_classes; klass++)
    if (can_be_copied (dump, klass))
      {
        g_string_append_printf (table, "%s\t", klass->name);
        append_fields (dump, klass, table);
        g_string_append_c (table, '\n');
      }
  g_free (hs_test_write_file ("originals.tsv", table->str, table->len));
}

/* Like a row of copies.tsv. */
static char *
describe_class (const HsHprof *dump, const char *name)
{
  const HsTypeId type = hs_hprof_find_class (dump, name);
  const HsHprofClass *klass = &dump->classes[type];
  g_autoptr (HsLayout) layout = hs_type_layout (dump->heap, type);
  GString *row = g_string_new (name);

  g_string_append_printf (row, "\t%" G_GUINT64_FORMAT, layout->size);
  for (uint32_t i = 0; i < klass->n_fields; i++)
    g_string_append_printf (
        row, "\t%" G_GINT64_FORMAT,
        hs_test_find_span (layout, NULL, declared_field (dump, klass, i)->name)->offset);
  return g_string_free (row, FALSE);
}

static void
test_copies_in_a_running_jvm (void)
{
  HsWhatIf setting;
  g_autoptr (HsHeap) heap = predict (&setting);
  uint32_t n_own = 0;

  if (heap == NULL || !hs_jvm_require (hs_jvm_default ()))
    return;
  ask_for_copies (hs_hprof_of (heap));

  g_autoptr (GPtrArray) rows =
      hs_run_table (hs_jvm_run (hs_jvm_default (), "copies", setting.flag), "copies.tsv");
  for (guint i = 0; i < rows->len; i++)
    {
      char **row = rows->pdata[i];
      g_autofree char *expected = g_strjoinv ("\t", row);
      g_autofree char *ours = describe_class (hs_hprof_of (heap), row[0]);

      g_assert_cmpstr (ours, ==, expected);
      n_own += g_str_has_prefix (row[0], "org.eclipse.mat.");
    }
  g_test_message ("%u classes match, %u of them the application's", rows->len, n_own);
  g_assert_cmpuint (n_own, >, 10);
}

static char *
list_all_fields (const HsHprof *dump, HsTypeId type)
{
  GString *text = g_string_new (NULL);

  for (; type != HS_NO_TYPE; type = dump->classes[type].super)
    {
      append_fields (dump, &dump->classes[type], text);
      g_string_append_c (text, '\n');
    }
  return g_string_free (text, FALSE);
}

static bool
has_same_fields (const HsHprof *dump, HsTypeId type, const HsHprof *other, HsTypeId namesake)
{
  g_autofree char *fields = list_all_fields (dump, type);
  g_autofree char *other_fields = list_all_fields (other, namesake);

  return g_str_equal (fields, other_fields);
}

/* JDK 7 had the rules of JDK 6 for inherited fields too, and its dump shows the sizes. */
static void
test_namesakes_in_a_dump (void)
{
  HsWhatIf setting;
  g_autoptr (HsHeap) heap = predict (&setting);
  g_autoptr (HsHeap) wide = hs_test_open_public ("hotspot/mat_oracle_jdk7_21_x64.hprof");
  uint32_t n_matches = 0;
  uint32_t n_heirs = 0;

  if (heap == NULL || wide == NULL)
    return;

  const HsHprof *dump = hs_hprof_of (heap);
  const HsHprof *other = hs_hprof_of (wide);
  for (HsTypeId namesake = 0; namesake < other->n_classes; namesake++)
    {
      const HsHprofClass *klass = &other->classes[namesake];
      const HsTypeId type = hs_hprof_find_class (dump, klass->name);

      if (klass->fit.n_objects == 0 || klass->size_rule.kind != HS_HPROF_SIZE_FIXED ||
          !has_same_fields (dump, type, other, namesake))
        continue;

      g_autoptr (HsLayout) layout = hs_type_layout (heap, type);
      if (layout->size != klass->fit.smallest_distance)
        g_error ("the size of %s is not its distance in the 64-bit dump", klass->name);
      n_matches++;
      n_heirs += klass->super != HS_NO_TYPE && other->classes[klass->super].values_size > 0;
    }
  g_test_message ("%u classes match, %u of them with inherited fields", n_matches, n_heirs);
  g_assert_cmpuint (n_heirs, >, 20);
}

void
hs_add_64_bit_tests (void)
{
  g_test_add_func ("/what-if/64-bit/copies", test_copies_in_a_running_jvm);
  g_test_add_func ("/what-if/64-bit/namesakes", test_namesakes_in_a_dump);
}
