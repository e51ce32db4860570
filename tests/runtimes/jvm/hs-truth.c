#include "runtimes/jvm/hs-truth.h"

#include "formats/hs-open-options.h"
#include "support/hs-test-layout.h"
#include "support/hs-test-table.h"

#define MAX_REPORTED 20U
#define TOTAL_TOLERANCE 0.002
#define FIRST_WITH_HIDDEN_CLASSES 15U
#define APPLICATION "gen."
#define STACK_CHUNK "jdk.internal.vm.StackChunk"

struct HsTruth
{
  const HsHeap *heap;
  const char *folder;
  HsOrigin origin;
  GHashTable *types; /* From a name, as the JVM spells it, to its HsType. */
  uint32_t n_compared;
  uint32_t n_wrong;
};

/* A dump has "+0x" in the name of a hidden class, where the JVM has "/0x". */
static char *
spell_like_jvm (const char *name)
{
  return g_strdelimit (g_strdup (name), "+", '/');
}

HsTruth *
hs_truth_new (const HsHeap *heap, const char *folder, HsOrigin origin)
{
  HsTruth *truth = g_new (HsTruth, 1);

  *truth = (HsTruth){ .heap = heap, .folder = folder, .origin = origin };
  truth->types = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, NULL);
  for (HsTypeId type = 0; type < hs_heap_n_types (heap); type++)
    g_hash_table_insert (truth->types, spell_like_jvm (hs_heap_type (heap, type)->name),
                         (void *) hs_heap_type (heap, type));
  return truth;
}

void
hs_truth_free (HsTruth *truth)
{
  g_hash_table_unref (truth->types);
  g_free (truth);
}

static HsTypeId
find_type (const HsTruth *truth, const char *name)
{
  const HsType *type = g_hash_table_lookup (truth->types, name);

  if (type == NULL)
    g_error ("the dump lacks the class %s", name);
  return (HsTypeId) (type - hs_heap_type (truth->heap, 0));
}

static bool
is_comparable (const HsTruth *truth, const char *name)
{
  /* A dump of an older JDK lacks the number that tells anonymous classes apart. */
  if (hs_heap_shape (truth->heap)->version < FIRST_WITH_HIDDEN_CLASSES &&
      strchr (name, '/') != NULL)
    return false;
  return truth->origin == HS_SAME_RUN || g_str_has_prefix (name, APPLICATION) ||
         (truth->origin == HS_SAME_JDK && strchr (name, '/') == NULL &&
          strstr (name, "$Proxy") == NULL && g_hash_table_contains (truth->types, name));
}

static void
compare (HsTruth *truth, char **row, uint64_t ours, const char *expected)
{
  truth->n_compared++;
  if (ours != hs_test_number (expected) && truth->n_wrong++ < MAX_REPORTED)
    {
      g_autofree char *line = g_strjoinv (" ", row);

      g_test_message ("%s: we have %" G_GUINT64_FORMAT ", not %s", line, ours, expected);
    }
}

/* Returns the layout of the class in a row, or of its Class object. */
typedef HsLayout *(*LayoutFunc) (const HsHeap *heap, HsTypeId type);
typedef void (*RowFunc) (HsTruth *truth, char **row, const HsLayout *layout);

static HsLayout *
class_object_layout (const HsHeap *heap, HsTypeId type)
{
  return hs_object_layout (heap, hs_heap_type (heap, type)->class_object);
}

static void
check_table (HsTruth *truth, const char *name, LayoutFunc make_layout, RowFunc check_row)
{
  g_autoptr (GPtrArray) rows = hs_run_table (truth->folder, name);
  g_autoptr (HsLayout) layout = NULL;
  const char *class_name = "";

  truth->n_compared = truth->n_wrong = 0;
  for (guint i = 0; i < rows->len; i++)
    {
      char **row = rows->pdata[i];

      if (!is_comparable (truth, row[0]))
        continue;
      if (layout == NULL || !g_str_equal (row[0], class_name))
        {
          class_name = row[0];
          g_clear_pointer (&layout, hs_layout_free);
          layout = make_layout (truth->heap, find_type (truth, class_name));
        }
      check_row (truth, row, layout);
    }
  g_test_message ("%s: %u of %u differ", name, truth->n_wrong, truth->n_compared);
  g_assert_cmpuint (truth->n_compared, >, 100);
}

static uint64_t
offset_of (const HsLayout *layout, const char *owner, const char *name)
{
  for (guint i = 0; i < layout->spans->len; i++)
    {
      const HsSpan *span = &g_array_index (layout->spans, HsSpan, i);

      if (span->kind == HS_SPAN_FIELD && g_str_equal (span->name, name))
        {
          g_autofree char *spelled = spell_like_jvm (span->owner);

          if (g_str_equal (spelled, owner))
            return (uint64_t) span->offset;
        }
    }
  return 0;
}

static void
check_size (HsTruth *truth, char **row, const HsLayout *layout)
{
  compare (truth, row, layout->size, row[1]);
}

static void
check_offset (HsTruth *truth, char **row, const HsLayout *layout)
{
  compare (truth, row, offset_of (layout, row[1], row[2]), row[3]);
}

static void
check_static (HsTruth *truth, char **row, const HsLayout *layout)
{
  g_autofree char *name = g_strconcat ("static ", row[1], NULL);

  compare (truth, row, offset_of (layout, row[0], name), row[2]);
}

/* Returns a table from "int[] 3" to the heap's array of that class and length. */
static GHashTable *
index_arrays (const HsHeap *heap)
{
  GHashTable *arrays = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, g_free);

  for (HsObject object = 0; object < heap->n_objects; object++)
    if (hs_heap_type_of (heap, object)->flags & HS_TYPE_ARRAY)
      g_hash_table_insert (arrays,
                           g_strdup_printf ("%s %u", hs_heap_type_of (heap, object)->name,
                                            (uint32_t) hs_object_length (heap, object)),
                           g_memdup2 (&object, sizeof object));
  return arrays;
}

static void
check_arrays (HsTruth *truth)
{
  g_autoptr (GPtrArray) rows = hs_run_table (truth->folder, "arrays.tsv");
  g_autoptr (GHashTable) arrays = index_arrays (truth->heap);

  truth->n_compared = truth->n_wrong = 0;
  for (guint i = 0; i < rows->len; i++)
    {
      char **row = rows->pdata[i];
      g_autofree char *key = g_strjoin (" ", row[0], row[1], NULL);
      const HsObject *array = g_hash_table_lookup (arrays, key);

      g_assert_nonnull (array);
      g_autoptr (HsLayout) layout = hs_object_layout (truth->heap, *array);
      compare (truth, row, hs_heap_shallow (truth->heap, *array), row[2]);
      if (hs_test_number (row[1]) > 0)
        compare (truth, row, (uint64_t) hs_test_find_span (layout, NULL, "elements")->offset,
                 row[3]);
    }
  g_test_message ("arrays.tsv: %u of %u differ", truth->n_wrong, truth->n_compared);
}

void
hs_truth_check_layouts (HsTruth *truth)
{
  static const struct
  {
    const char *name;
    LayoutFunc make_layout;
    RowFunc check_row;
  } tables[] = {
    { "sizes.tsv", hs_type_layout, check_size },
    { "offsets.tsv", hs_type_layout, check_offset },
    { "mirrors.tsv", class_object_layout, check_size },
    { "statics.tsv", class_object_layout, check_static },
  };

  const size_t n_tables = truth->origin == HS_SAME_PROGRAM ? 2 : G_N_ELEMENTS (tables);
  uint32_t n_wrong = 0;

  for (size_t i = 0; i < n_tables; i++)
    {
      /* JDK 8 reports the size of a class's metadata for its Class object. */
      if (hs_heap_shape (truth->heap)->version == 8 && g_str_equal (tables[i].name, "mirrors.tsv"))
        continue;
      check_table (truth, tables[i].name, tables[i].make_layout, tables[i].check_row);
      n_wrong += truth->n_wrong;
    }
  check_arrays (truth);
  g_assert_cmpuint (n_wrong + truth->n_wrong, ==, 0);
}

void
hs_truth_check_shape (HsTruth *truth)
{
  g_autoptr (GPtrArray) rows = hs_run_table (truth->folder, "vm.tsv");
  const HsHeap *heap = truth->heap;
  char **vm = rows->pdata[0];

  g_assert_cmpstr (heap->runtime->id, ==, "hotspot");
  g_autofree char *number = g_strndup (vm[0], strcspn (vm[0], "-"));
  g_assert_cmpstr (heap->version, ==, number);
  g_assert_cmpuint (hs_heap_shape (heap)->header_size, ==, hs_test_number (vm[1]));
  g_assert_cmpuint (hs_heap_shape (heap)->reference_size, ==, hs_test_number (vm[2]));
  g_assert_cmpuint (hs_heap_shape (heap)->alignment, ==, hs_test_number (vm[3]));
}

void
hs_truth_check_totals (HsTruth *truth)
{
  g_autoptr (GPtrArray) rows = hs_run_table (truth->folder, "histogram.tsv");
  uint64_t total = 0;

  for (guint i = 0; i < rows->len; i++)
    {
      char **row = rows->pdata[i];

      total += hs_test_number (row[2]);
      if (g_str_equal (row[0], STACK_CHUNK))
        {
          const HsTally ours =
              hs_heap_tally (truth->heap, find_type (truth, STACK_CHUNK), HS_ALL_SPACES);

          g_assert_cmpuint (ours.count, ==, hs_test_number (row[1]));
          g_assert_cmpuint (ours.shallow, ==, hs_test_number (row[2]));
        }
    }

  /* The histogram counts the collector's fillers. */
  const double ratio =
      (double) (truth->heap->total.shallow + truth->heap->free_bytes) / (double) total;
  g_test_message ("the total differs from the histogram's by %+.3f%%", 100 * (ratio - 1));
  g_assert_cmpfloat_with_epsilon (ratio, 1, TOTAL_TOLERANCE);
}

static void
check_confidence (HsTruth *truth, char **row, const HsLayout *layout)
{
  check_size (truth, row, layout);
  if (layout->size != hs_test_number (row[1]) && layout->confidence != HS_CONFIDENCE_ESTIMATED)
    g_error ("the wrong size of %s is called confirmed", row[0]);
}

uint32_t
hs_truth_check_honesty (HsTruth *truth)
{
  check_table (truth, "sizes.tsv", hs_type_layout, check_confidence);
  return truth->n_wrong;
}
